"""The ABI as plain data. Every value has a shape, and an emitter needs to know no more C than the shapes."""

from __future__ import annotations

import enum
from dataclasses import dataclass, field

PREFIX = "collato_"
SCALARS = ("char", "uint8_t", "uint16_t", "int32_t", "uint32_t", "int64_t", "uint64_t", "size_t", "double")


class Unmappable(Exception):
    """A declaration that breaks the ABI's conventions, or that a binding can't express."""


class Kind(enum.Enum):
    """What a type's name stands for."""

    VOID = enum.auto()
    SCALAR = enum.auto()
    ENUM = enum.auto()
    STRUCT = enum.auto()
    HANDLE = enum.auto()
    CALLBACK = enum.auto()


class Shape(enum.Enum):
    """How a parameter, field or result crosses the ABI."""

    NOTHING = enum.auto()  # void
    VALUE = enum.auto()  # T
    COUNT = enum.auto()  # size_t, which counts an array that is passed in
    REFERENCE = enum.auto()  # const T *, to one struct
    ARRAY = enum.auto()  # const T *, with a length
    HANDLE = enum.auto()  # H *
    CALLBACK = enum.auto()
    OPAQUE = enum.auto()  # void *
    OUT_VALUE = enum.auto()  # T *
    OUT_ARRAY = enum.auto()  # T *, with a length
    OUT_HANDLE = enum.auto()  # H **, which the caller then owns
    ERROR = enum.auto()  # collato_error **


@dataclass(frozen=True)
class Type:
    """A named type behind `depth` pointers."""

    kind: Kind
    name: str
    depth: int = 0
    const: bool = False

    def declare(self, variable: str = "") -> str:
        """C's declaration of a variable of this type."""
        return f"{'const ' if self.const else ''}{self.name} {'*' * self.depth}{variable}".rstrip()


@dataclass(frozen=True)
class Value:
    """A parameter, a field or a result."""

    name: str
    type: Type
    shape: Shape
    nullable: bool = False
    owned: bool = False
    released: bool = False
    retained: bool = False
    length: str = ""
    doc: str = ""


@dataclass(frozen=True)
class Constant:
    name: str
    value: int
    doc: str


@dataclass(frozen=True)
class Enum:
    name: str
    doc: str
    constants: tuple[Constant, ...]

    @property
    def is_flags(self) -> bool:
        return self.name.endswith("_flags")


@dataclass(frozen=True)
class Struct:
    name: str
    doc: str
    fields: tuple[Value, ...]

    @property
    def is_sized(self) -> bool:
        """Whether it starts with its own size, which whoever passes it must set."""
        return self.fields[0].name == "size"


@dataclass(frozen=True)
class Handle:
    name: str
    doc: str
    thread_safe: bool


@dataclass(frozen=True)
class Signature:
    name: str
    doc: str
    result: Value
    parameters: tuple[Value, ...]

    def with_shape(self, *shapes: Shape) -> list[Value]:
        return [parameter for parameter in self.parameters if parameter.shape in shapes]

    def arrays_counted_by(self, count: str) -> list[Value]:
        return [parameter for parameter in self.parameters if parameter.length == count]


@dataclass(frozen=True)
class Callback(Signature):
    pass


@dataclass(frozen=True)
class Function(Signature):
    blocking: bool = False
    thread_safe: bool = False

    @property
    def can_fail(self) -> bool:
        return bool(self.with_shape(Shape.ERROR))

    @property
    def releases(self) -> str:
        """The name of the handle type that it releases, if any."""
        return next((parameter.type.name for parameter in self.parameters if parameter.released), "")

    def prototype(self) -> str:
        parameters = ", ".join(parameter.type.declare(parameter.name) for parameter in self.parameters)
        return f"{self.result.type.declare(self.name)}({parameters or 'void'})"


Declaration = Constant | Enum | Struct | Handle | Callback | Function


@dataclass
class Header:
    name: str
    doc: str
    declarations: list[Declaration] = field(default_factory=list)


@dataclass
class Api:
    """Every header, each after those that it includes."""

    headers: list[Header]

    @property
    def declarations(self) -> list[Declaration]:
        return [declaration for header in self.headers for declaration in header.declarations]

    @property
    def constants(self) -> list[Constant]:
        return [each for each in self.declarations if isinstance(each, Constant)]

    @property
    def enums(self) -> list[Enum]:
        return [each for each in self.declarations if isinstance(each, Enum)]

    @property
    def structs(self) -> list[Struct]:
        return [each for each in self.declarations if isinstance(each, Struct)]

    @property
    def handles(self) -> list[Handle]:
        return [each for each in self.declarations if isinstance(each, Handle)]

    @property
    def callbacks(self) -> list[Callback]:
        return [each for each in self.declarations if isinstance(each, Callback)]

    @property
    def functions(self) -> list[Function]:
        return [each for each in self.declarations if isinstance(each, Function)]

    def release_of(self, handle: str) -> Function | None:
        """The function that releases a type of handle. A type that is only ever lent has none."""
        return next((function for function in self.functions if function.releases == handle), None)
