"""Parses the headers with libclang. Any declaration that the model has no place for is an error."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

from clang import cindex  # type: ignore[import]

from . import shapes
from .model import PREFIX, SCALARS, Api, Callback, Constant, Declaration, Enum, Function, Handle, Header, Kind
from .model import Struct, Type, Unmappable, Value
from .shapes import Annotated, Place

Cursor = Any
_CURSOR = cindex.CursorKind
_TYPE = cindex.TypeKind


def read_api(include: Path) -> Api:
    """Reads every header of `include`/collato."""
    folder = (include / "collato").resolve()
    paths = sorted(folder.glob("*.h"))
    unit = cindex.Index.create().parse(
        "all.c",
        args=["-std=c11", "-DCOLLATO_GENERATOR", f"-I{folder.parent}"],
        unsaved_files=[("all.c", "".join(f"#include <collato/{path.name}>\n" for path in paths))],
        options=cindex.TranslationUnit.PARSE_DETAILED_PROCESSING_RECORD,
    )
    for diagnostic in unit.diagnostics:
        raise Unmappable(f"{_place(diagnostic.location)}: {diagnostic.spelling}")
    reader = _Reader()
    for cursor in unit.cursor.get_children():
        if cursor.location.file and Path(cursor.location.file.name).parent == folder:
            reader.read(cursor)
    api = reader.finish()
    shapes.check_api(api)
    return api


class _Reader:
    def __init__(self) -> None:
        self._kinds = dict.fromkeys(SCALARS, Kind.SCALAR) | {"void": Kind.VOID}
        self._found: list[tuple[Path, Declaration]] = []

    def read(self, cursor: Cursor) -> None:
        try:
            declaration = self._declaration(cursor)
            if declaration is None:
                return
            if not declaration.name.lower().startswith(PREFIX):
                raise Unmappable(f"a public name must start with {PREFIX}")
            if not declaration.doc:
                raise Unmappable("it needs a /** comment */")
        except Unmappable as problem:
            raise Unmappable(f"{_place(cursor.location)}: {cursor.spelling}: {problem}") from None
        self._found.append((Path(cursor.location.file.name), declaration))

    def finish(self) -> Api:
        # libclang lists macros before all else, so they must not decide the order of the headers.
        headers = {path: Header(path.name, _file_comment(path))
                   for path, each in sorted(self._found, key=lambda found: isinstance(found[1], Constant))}
        for path, declaration in self._found:
            headers[path].declarations.append(declaration)
        return Api(list(headers.values()))

    def _declaration(self, cursor: Cursor) -> Declaration | None:
        if cursor.kind == _CURSOR.FUNCTION_DECL:
            return self._function(cursor)
        if cursor.kind == _CURSOR.TYPEDEF_DECL:
            # A header may name another's handle again instead of including it.
            return None if cursor.spelling in self._kinds else self._typedef(cursor)
        if cursor.kind == _CURSOR.MACRO_DEFINITION:
            return _macro(cursor)
        if cursor.kind.is_preprocessing():
            return None
        if cursor.kind in (_CURSOR.STRUCT_DECL, _CURSOR.ENUM_DECL) and cursor.spelling:
            return None  # Read with its typedef, without which nothing can use it.
        raise Unmappable("only functions, integer macros and typedefs of named structs, enums and callbacks are mapped")

    def _typedef(self, cursor: Cursor) -> Declaration:
        name, doc, target = cursor.spelling, _doc(cursor), cursor.underlying_typedef_type
        body = target.get_declaration()
        if target.kind == _TYPE.POINTER and target.get_pointee().get_canonical().kind == _TYPE.FUNCTIONPROTO:
            self._kinds[name] = Kind.CALLBACK
            return Callback(name, doc, *self._signature(cursor, target.get_pointee(), _annotations(cursor)))
        if body.kind == _CURSOR.ENUM_DECL:
            self._kinds[name] = Kind.ENUM
            constants = _children(body, _CURSOR.ENUM_CONSTANT_DECL)
            return Enum(name, doc, tuple(Constant(each.spelling, each.enum_value, _doc(each)) for each in constants))
        if body.kind != _CURSOR.STRUCT_DECL:
            raise Unmappable("a typedef must name a struct, an enum or a pointer to a function")
        if not body.is_definition():
            self._kinds[name] = Kind.HANDLE
            return Handle(name, doc, "thread_safe" in _annotations(body))
        fields = _children(body, _CURSOR.FIELD_DECL)
        if any(each.is_bitfield() for each in fields):
            raise Unmappable("a bitfield has no portable layout")
        self._kinds[name] = Kind.STRUCT
        return Struct(name, doc, shapes.classify_all([self._annotated(each) for each in fields], Place.FIELD))

    def _function(self, cursor: Cursor) -> Function:
        if not _children(cursor, _CURSOR.VISIBILITY_ATTR):
            raise Unmappable("it needs COLLATO_API")
        annotations = _annotations(cursor)
        blocking, thread_safe = (annotations.pop(name, None) is not None for name in ("blocking", "thread_safe"))
        result, parameters = self._signature(cursor, cursor.type, annotations)
        function = Function(cursor.spelling, _doc(cursor), result, parameters, blocking, thread_safe)
        shapes.check_function(function)
        return function

    def _signature(self, cursor: Cursor, type_: Any, annotations: dict[str, str]) -> tuple[Value, tuple[Value, ...]]:
        prototype = type_.get_canonical()
        if prototype.kind != _TYPE.FUNCTIONPROTO or prototype.is_function_variadic():
            raise Unmappable("it needs a fixed list of parameters")
        parameters = [self._annotated(each) for each in _children(cursor, _CURSOR.PARM_DECL)]
        result = shapes.classify(Annotated("", self._type(type_.get_result()), annotations), Place.RESULT)
        return result, shapes.classify_all(parameters, Place.PARAMETER)

    def _annotated(self, cursor: Cursor) -> Annotated:
        if not cursor.spelling:
            raise Unmappable("every parameter and field needs a name")
        return Annotated(cursor.spelling, self._type(cursor.type), _annotations(cursor), _doc(cursor))

    def _type(self, type_: Any) -> Type:
        depth = 0
        while type_.kind == _TYPE.POINTER:
            type_, depth = type_.get_pointee(), depth + 1
        name = type_.spelling.removeprefix("const ")
        if name not in self._kinds:
            raise Unmappable(f"the type `{name}` is neither one of ours nor one of {', '.join(SCALARS)}")
        return Type(self._kinds[name], name, depth, depth > 0 and type_.is_const_qualified())


def _macro(cursor: Cursor) -> Constant | None:
    """A macro with a /** comment */ is a constant of the API. The others are guards and annotations."""
    before = Path(cursor.location.file.name).read_bytes()[:cursor.extent.start.offset].decode()
    comment = re.search(r"/\*\*(?:(?!\*/).)*\*/\s*#define\s+$", before, re.DOTALL)
    if not comment:
        return None
    body = "".join(token.spelling for token in cursor.get_tokens()).removeprefix(cursor.spelling)
    try:
        value = int(body.strip("()").rstrip("uUlL"), 0)
    except ValueError:
        raise Unmappable("a documented macro must be one integer") from None
    return Constant(cursor.spelling, value, _comment_text(comment[0].partition("#define")[0]))


def _children(cursor: Cursor, kind: Any) -> list[Cursor]:
    return [child for child in cursor.get_children() if child.kind == kind]


def _annotations(cursor: Cursor) -> dict[str, str]:
    parts = (child.spelling.partition(":") for child in _children(cursor, _CURSOR.ANNOTATE_ATTR))
    return {name: argument for name, _, argument in parts}


def _doc(cursor: Cursor) -> str:
    return _comment_text(cursor.raw_comment or "")


def _file_comment(path: Path) -> str:
    return _comment_text(path.read_text(encoding="utf-8").partition("*/")[0])


def _comment_text(comment: str) -> str:
    """The comment's lines without their stars."""
    body = re.sub(r"^/\*+<?|\*/$", "", comment.strip())
    return "\n".join(re.sub(r"^\s*\*? ?", "", line).rstrip() for line in body.splitlines()).strip()


def _place(location: Any) -> str:
    return f"{Path(location.file.name).name}:{location.line}" if location.file else "the headers"
