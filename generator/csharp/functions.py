"""Each function twice: its LibraryImport, and a method that takes spans and throws instead of returning a status."""

from __future__ import annotations

from dataclasses import dataclass, field

from ..model import Api, Function, Shape, Value
from .names import block, element, pascal, raw, summary, variable

# Threads would contend for the reference count of a handle that they all compare with. These are passed without one,
# which is safe because only their finalizer releases them.
_NEVER_DISPOSED = frozenset({"collato_collation"})


def library_import(api: Api, function: Function) -> list[str]:
    parameters = ", ".join(f"{_import_type(api, each)} {variable(each.name)}" for each in function.parameters)
    result = raw(api, function.result.type)
    return ["[LibraryImport(NativeModule.Name)]", f"public static partial {result} {function.name}({parameters});"]


def _import_type(api: Api, parameter: Value) -> str:
    if parameter.shape is Shape.OUT_HANDLE:
        return f"out {element(parameter.type)}"
    if parameter.shape is Shape.HANDLE and not parameter.released and parameter.type.name not in _NEVER_DISPOSED:
        return element(parameter.type)
    return raw(api, parameter.type)


@dataclass
class _Call:
    """The pieces of a method, in the order of its text."""

    parameters: list[str] = field(default_factory=list)
    before: list[str] = field(default_factory=list)
    pinned: list[str] = field(default_factory=list)
    arguments: list[str] = field(default_factory=list)
    after: list[str] = field(default_factory=list)


def method(api: Api, function: Function) -> list[str]:
    call = _Call()
    for parameter in function.parameters:
        _pass(api, function, parameter, call)
    result, statements = _invoke(api, function, call)
    if call.pinned:
        statements = [*call.pinned[:-1], *block(call.pinned[-1], statements)]
    head = f"public static {result} {pascal(function.name)}({', '.join(call.parameters)})"
    return [*summary(function.doc), *block(head, [*call.before, *statements])]


def _pass(api: Api, function: Function, parameter: Value, call: _Call) -> None:
    name, type_, shape = variable(parameter.name), element(parameter.type), parameter.shape
    pointer = variable(f"{parameter.name}_pointer")
    if arrays := function.arrays_counted_by(parameter.name):
        _pass_length(arrays, call)
    elif shape in (Shape.ARRAY, Shape.OUT_ARRAY):
        call.parameters.append(f"{'ReadOnlySpan' if shape is Shape.ARRAY else 'Span'}<{type_}> {name}")
        # Unlike pinning the span itself, this keeps an empty array apart from a missing one.
        call.pinned.append(f"fixed ({type_}* {pointer} = &MemoryMarshal.GetReference({name}))")
        call.arguments.append(pointer)
    elif shape is Shape.REFERENCE and parameter.nullable:
        value = variable(f"{parameter.name}_value")
        call.parameters.append(f"{type_}? {name}")
        call.before.append(f"var {value} = {name}.GetValueOrDefault();")
        call.arguments.append(f"{name}.HasValue ? &{value} : null")
    elif shape in (Shape.REFERENCE, Shape.OUT_VALUE):
        call.parameters.append(f"{'in' if shape is Shape.REFERENCE else 'out'} {type_} {name}")
        call.before += [f"{name} = default;"] if shape is Shape.OUT_VALUE else []
        call.pinned.append(f"fixed ({type_}* {pointer} = &{name})")
        call.arguments.append(pointer)
    elif shape is Shape.HANDLE:
        _pass_handle(parameter, call)
    elif shape is Shape.OUT_HANDLE:
        call.parameters.append(f"out {type_} {name}")
        call.arguments.append(f"out {name}")
    elif shape is Shape.ERROR:
        call.before.append(f"nint {name} = 0;")
        call.arguments.append(f"&{name}")
    else:
        call.parameters.append(f"{raw(api, parameter.type)} {name}")
        call.arguments.append(name)


def _pass_length(arrays: list[Value], call: _Call) -> None:
    first, *others = sorted(arrays, key=lambda array: array.nullable)
    length = f"{variable(first.name)}.Length"
    for other in others:
        name = variable(other.name)
        check = f"ArgumentOutOfRangeException.ThrowIfNotEqual({name}.Length, {length});"
        call.before.append(f"if ({name} != default) {check}" if other.nullable else check)
    call.arguments.append(f"(nuint){length}")


def _pass_handle(parameter: Value, call: _Call) -> None:
    name, type_ = variable(parameter.name), element(parameter.type)
    call.parameters.append(f"{type_}{'?' if parameter.nullable else ''} {name}")
    argument = f"({name} ?? {type_}.Null)" if parameter.nullable else name
    if parameter.type.name in _NEVER_DISPOSED:
        argument += ".DangerousGetHandle()"
        call.after.append(f"GC.KeepAlive({name});")
    call.arguments.append(argument)


def _invoke(api: Api, function: Function, call: _Call) -> tuple[str, list[str]]:
    """The method's result type, and its statements from the call on."""
    result = function.result
    invocation = f"Imports.{function.name}({', '.join(call.arguments)});"
    if result.shape is Shape.NOTHING:
        return "void", [invocation, *call.after]
    statements = [f"var returned = {invocation}", *call.after]
    if function.can_fail:
        error = variable(function.parameters[-1].name)
        return "void", [*statements, f"if (returned != CollatoStatus.Ok) throw Failure.Take(returned, {error});"]
    if result.shape is Shape.REFERENCE and result.nullable:
        return f"{element(result.type)}?", [*statements, "return returned is null ? null : *returned;"]
    if result.shape is Shape.REFERENCE:
        return element(result.type), [*statements, "return *returned;"]
    if result.shape is not Shape.HANDLE:
        return raw(api, result.type), [*statements, "return returned;"]
    lenders = [variable(each.name) for each in function.parameters[:1] if each.shape is Shape.HANDLE]
    ownership = ["owned: true"] if result.owned else ["owned: false", *lenders]
    handle = f"new(returned, {', '.join(ownership)})"
    if result.nullable:
        return f"{element(result.type)}?", [*statements, f"return returned == 0 ? null : {handle};"]
    return element(result.type), [*statements, f"return {handle};"]
