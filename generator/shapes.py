"""The ABI's conventions: which combinations of a type and annotations are allowed, and the shape of each."""

from __future__ import annotations

import enum
from dataclasses import dataclass, replace

from .model import Api, Function, Kind, Shape, Type, Unmappable, Value

_DATA = (Kind.SCALAR, Kind.ENUM, Kind.STRUCT)
_ANNOTATIONS = {
    Shape.NOTHING: "",
    Shape.VALUE: "",
    Shape.REFERENCE: "nullable retained",
    Shape.ARRAY: "nullable retained length",
    Shape.HANDLE: "nullable retained released owned",
    Shape.CALLBACK: "nullable retained",
    Shape.OPAQUE: "nullable retained",
    Shape.OUT_VALUE: "out nullable",
    Shape.OUT_ARRAY: "out nullable length",
    Shape.OUT_HANDLE: "out nullable owned",
    Shape.ERROR: "out nullable owned",
}


class Place(enum.Enum):
    """Where a value stands, with the shapes that it may have there."""

    PARAMETER = frozenset(Shape) - {Shape.NOTHING}
    FIELD = frozenset({Shape.VALUE, Shape.ARRAY})
    RESULT = frozenset({Shape.NOTHING, Shape.VALUE, Shape.REFERENCE, Shape.HANDLE, Shape.OPAQUE})


@dataclass(frozen=True)
class Annotated:
    """A value as the header has it. An annotation maps to its argument, or to ""."""

    name: str
    type: Type
    annotations: dict[str, str]
    doc: str = ""


def classify(value: Annotated, place: Place) -> Value:
    annotations = value.annotations
    shape = _shape_of(value.type, annotations)
    what = f"`{value.type.declare(value.name)}`"
    if shape is None:
        raise Unmappable(f"{what} fits no convention; a pointer to data needs const, COLLATO_OUT or COLLATO_LENGTH")
    if shape not in place.value:
        raise Unmappable(f"{what} can't be a {place.name.lower()}")
    for annotation in annotations:
        if annotation not in _ANNOTATIONS[shape].split():
            raise Unmappable(f"COLLATO_{annotation.upper()} means nothing on {what}")
    flags = {name: name in annotations for name in ("nullable", "owned", "released", "retained")}
    return Value(value.name, value.type, shape, length=annotations.get("length", ""), doc=value.doc, **flags)


def classify_all(values: list[Annotated], place: Place) -> tuple[Value, ...]:
    """Classifies a function's parameters or a struct's fields, and ties each array to its length."""
    by_name = {value.name: classify(value, place) for value in values}
    for array in [value for value in by_name.values() if value.length]:
        count = by_name.get(array.length)
        if count is None or count.type != Type(Kind.SCALAR, "size_t"):
            raise Unmappable(f"the length of `{array.name}` is `{array.length}`, which is no size_t beside it")
        if array.shape is Shape.ARRAY:
            by_name[count.name] = replace(count, shape=Shape.COUNT)
    return tuple(by_name.values())


def _shape_of(type_: Type, annotations: dict[str, str]) -> Shape | None:
    out, counted = "out" in annotations, "length" in annotations
    if type_.depth == 0:
        return {Kind.VOID: Shape.NOTHING, Kind.CALLBACK: Shape.CALLBACK, Kind.HANDLE: None}.get(type_.kind, Shape.VALUE)
    if type_.depth == 2 and type_.kind is Kind.HANDLE and out and "owned" in annotations:
        return Shape.ERROR if type_.name == "collato_error" else Shape.OUT_HANDLE
    if type_.depth > 1:
        return None
    if type_.kind not in _DATA:
        return {Kind.VOID: Shape.OPAQUE, Kind.HANDLE: Shape.HANDLE}.get(type_.kind)
    if out == type_.const:
        return None
    if counted:
        return Shape.OUT_ARRAY if out else Shape.ARRAY
    if out:
        return Shape.OUT_VALUE
    return Shape.REFERENCE if type_.kind is Kind.STRUCT else None


def check_function(function: Function) -> None:
    if function.can_fail and function.result.type != Type(Kind.ENUM, "collato_status"):
        raise Unmappable("a function with an error parameter must return collato_status")
    if function.can_fail and function.with_shape(Shape.ERROR) != [function.parameters[-1]]:
        raise Unmappable("the error must be the last parameter")
    if function.releases and (len(function.parameters) > 1 or function.result.shape is not Shape.NOTHING):
        raise Unmappable("a function that releases a handle must take nothing else and return nothing")


def check_api(api: Api) -> None:
    """Whatever a caller comes to own must have exactly one way to be released."""
    for function in api.functions:
        if function.releases and api.release_of(function.releases) is not function:
            raise Unmappable(f"{function.name}: another function already releases {function.releases}")
        for value in (function.result, *function.parameters):
            if value.owned and api.release_of(value.type.name) is None:
                raise Unmappable(f"{function.name}: no function releases the {value.type.name} that it gives")
