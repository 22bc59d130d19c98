"""Writes the SWIG interface: converters for each struct, and for each function the typemaps of its parameters.

The typemaps themselves, and how the module looks from Python, are in bindings/python/swig/typemaps.i."""

from __future__ import annotations

from .model import Api, Function, Handle, Kind, Shape, Struct, Unmappable, Value

PATH = "bindings/python/swig/collato.generated.i"
_BYTES = ("char", "uint8_t")


def emit(api: Api) -> dict[str, str]:
    """The interface's text by its path."""
    constants = [*api.constants, *(constant for enum in api.enums for constant in enum.constants)]
    parts = [
        "/* Generated from abi/include/collato by `python3 -m generator`. */\n%module _native",
        _code([f"#include <collato/{header.name}>" for header in api.headers]),
        '%include "typemaps.i"',
        "\n".join(f"%constant long {each.name} = {each.value};" for each in constants),
        "\n".join(f"%collato_enum({enum.name})" for enum in api.enums),
        "\n".join(_handle(api, handle) for handle in api.handles),
        # collato_text is str to Python, so its converters are written by hand.
        *(_struct(struct) for struct in api.structs if struct.name != "collato_text"),
        *(_function(function) for function in api.functions),
    ]
    return {PATH: "\n\n".join(parts) + "\n"}


def _code(lines: list[str]) -> str:
    return "\n".join(["%{", *lines, "%}"])


def _handle(api: Api, handle: Handle) -> str:
    release = api.release_of(handle.name)
    return f"%collato_handle({handle.name}, {release.name})" if release else f"%collato_lent_handle({handle.name})"


def _struct(struct: Struct) -> str:
    if any(field.shape is not Shape.VALUE for field in struct.fields):
        raise Unmappable(f"{struct.name}: Python has no form for an array in a struct; give it an accessor")
    name, fields = struct.name, struct.fields[struct.is_sized:]
    writes = [f'put_field(&dict, "{each.name}", {each.type.name}_to_python(&value->{each.name}));' for each in fields]
    reads = [f"READ_FIELD({each.type.name}, {each.name})" for each in fields]
    return _code([
        f"static inline PyObject *{name}_to_python(const {name} *value)",
        "{",
        "    PyObject *dict = PyDict_New();",
        *(f"    {line}" for line in writes),
        "    return dict;",
        "}",
        f"static inline bool {name}_from_python(PyObject *object, {name} *value, PyObject **kept)",
        "{",
        f"    *value = ({name}){{{'.size = sizeof *value' if struct.is_sized else '0'}}};",
        "    return " + " &&\n           ".join(["require_dict(object)", *reads]) + ";",
        "}",
    ])


def _function(function: Function) -> str:
    # SWIG calls the wrapper's C arguments arg1, arg2 and so on.
    variables = {parameter.name: f"arg{number}" for number, parameter in enumerate(function.parameters, 1)}
    error = variables[function.parameters[-1].name] if function.can_fail else "NULL"
    declared = [parameter.type.declare(parameter.name) for parameter in function.parameters]
    lines = [
        *(_parameter(function, parameter, variables) for parameter in function.parameters),
        _result(function),
        f"%collato_{'blocking_call' if function.blocking else 'call'}({function.name}, {error})",
        f"{function.prototype()};",
        f"%clear {', '.join(declared)};" if declared else "",
    ]
    return "\n".join(line for line in lines if line)


def _parameter(function: Function, parameter: Value, variables: dict[str, str]) -> str:
    shape, extra = parameter.shape, []
    if shape in (Shape.CALLBACK, Shape.OPAQUE):
        return ""
    macro = shape.name.lower()
    if shape in (Shape.ARRAY, Shape.OUT_ARRAY):
        macro = macro.replace("array", "bytes") if parameter.type.name in _BYTES else macro
        extra.append(variables[parameter.length])
    if shape is Shape.ARRAY:
        first = next(each for each in function.arrays_counted_by(parameter.length) if each.shape is Shape.ARRAY)
        extra.append(str(parameter is first).lower())
    if shape in (Shape.ARRAY, Shape.REFERENCE, Shape.HANDLE):
        extra.append(str(parameter.nullable).lower())
    if parameter.released:
        macro, extra = "released", []
    return f"%collato_in_{macro}({', '.join([parameter.type.name, parameter.type.declare(parameter.name), *extra])})"


def _result(function: Function) -> str:
    result = function.result
    pattern = result.type.declare(function.name)
    if function.can_fail:
        return f"%collato_returns_status({pattern})"
    if result.shape is Shape.NOTHING:
        return f"%collato_returns_nothing({pattern})"
    if result.type.kind in (Kind.HANDLE, Kind.VOID):
        return f"%collato_returns_pointer({pattern}, {'SWIG_POINTER_OWN' if result.owned else '0'})"
    return f"%collato_returns_{result.shape.name.lower()}({result.type.name}, {pattern})"
