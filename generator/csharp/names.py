"""C#'s names for the ABI's declarations, and the layout of its source text."""

from __future__ import annotations

from html import escape

from ..model import PREFIX, Api, Kind, Type

# The enums that the package's own API uses as they are. The others are internal.
PUBLIC_ENUMS = {
    "collato_status": "CollatoStatus",
    "collato_code": "DiagnosticCode",
    "collato_severity": "DiagnosticSeverity",
    "collato_fix_kind": "FixKind",
    "collato_drift_policy": "DriftPolicy",
    "collato_dialect": "SqlDialect",
    "collato_table_kind": "TableKind",
    "collato_provenance": "CollationProvenance",
    "collato_provider": "CollationProvider",
    "collato_index_kind": "IndexKind",
    "collato_index_role": "IndexRole",
    "collato_operation": "StringOperation",
    "collato_comparison": "ComparisonRule",
    "collato_mapping": "ComparisonMapping",
    "collato_request_flags": "TranslationOptions",
    "collato_operand_kind": "OperandKind",
    "collato_node_kind": "NodeKind",
    "collato_node_type": "NodeType",
    "collato_translation_flags": "TranslationTraits",
    "collato_match": "MatchKind",
    "collato_dependent_kind": "DependentKind",
    "collato_validation_kind": "ValidationKind",
}
_SCALARS = {
    "void": "void",
    "char": "byte",
    "uint8_t": "byte",
    "uint16_t": "char",  # The ABI uses it for UTF-16 alone.
    "int32_t": "int",
    "uint32_t": "uint",
    "int64_t": "long",
    "uint64_t": "ulong",
    "size_t": "nuint",
    "double": "double",
}
_KEYWORDS = frozenset(
    "as base checked class decimal delegate event explicit fixed implicit in interface internal is lock namespace new "
    "null object operator out override params private public readonly ref string this using virtual".split()
)


def pascal(name: str) -> str:
    return "".join(word.capitalize() for word in name.lower().removeprefix(PREFIX).split("_"))


def variable(name: str) -> str:
    first, _, rest = name.partition("_")
    camel = first + pascal(rest)
    return f"@{camel}" if camel in _KEYWORDS else camel


def type_name(kind: Kind, name: str) -> str:
    if kind in (Kind.VOID, Kind.SCALAR):
        return _SCALARS[name]
    if kind is Kind.HANDLE:
        return f"{pascal(name)}Handle"
    return PUBLIC_ENUMS.get(name, f"Native{pascal(name)}")


def element(type_: Type) -> str:
    """The type without its pointers."""
    return type_name(type_.kind, type_.name)


def raw(api: Api, type_: Type) -> str:
    """The type as the machine passes it."""
    if type_.kind is Kind.HANDLE:
        return "nint" + "*" * (type_.depth - 1)
    if type_.kind is Kind.CALLBACK:
        callback = next(each for each in api.callbacks if each.name == type_.name)
        types = (raw(api, value.type) for value in (*callback.parameters, callback.result))
        return f"delegate* unmanaged<{', '.join(types)}>"
    return element(type_) + "*" * type_.depth


def summary(doc: str) -> list[str]:
    parts = escape(" ".join(doc.split()), quote=False).split("`")
    text = "".join(f"<c>{part}</c>" if position % 2 else part for position, part in enumerate(parts))
    return [f"/// <summary>{text}</summary>"] if doc else []


def block(head: str, body: list[str]) -> list[str]:
    return [head, "{", *(f"    {line}" if line else "" for line in body), "}"]


def paragraphs(parts: list[list[str]]) -> list[str]:
    """Joins groups of lines with a blank line between them."""
    return [line for part in parts for line in ("", *part)][1:]
