"""Constants, enums, structs and safe handles in C#."""

from __future__ import annotations

from itertools import takewhile

from ..model import Api, Constant, Enum, Handle, Kind, Struct
from .names import PUBLIC_ENUMS, block, paragraphs, pascal, raw, summary, type_name

# The words that C runs together, and the names that .NET's own libraries spell in their own way.
_RESPELLED = {"Btree": "BTree", "Sortkey": "SortKey", "Postgresql": "PostgreSql", "Ilike": "ILike"}


def constant(declared: Constant) -> list[str]:
    return [*summary(declared.doc), f"public const long {pascal(declared.name)} = {declared.value};"]


def enum(declared: Enum) -> list[str]:
    members = [["/// <summary>No flag.</summary>", "None = 0,"]] if declared.is_flags else []
    for name, each in zip(_member_names(declared), declared.constants):
        members.append([*summary(each.doc or f"`{each.name}` of the C API."), f"{name} = {each.value},"])
    access = "public" if declared.name in PUBLIC_ENUMS else "internal"
    head = f"{access} enum {type_name(Kind.ENUM, declared.name)}{' : uint' if declared.is_flags else ''}"
    return [*summary(declared.doc), *(["[Flags]"] if declared.is_flags else []), *block(head, paragraphs(members))]


def _member_names(declared: Enum) -> list[str]:
    """The constants' names without the words that all of them start with."""
    names = [each.name.split("_") for each in declared.constants]
    columns = zip(*(words[:-1] for words in names))
    shared = len(list(takewhile(lambda column: len(set(column)) == 1, columns)))
    # A lone constant shares every word with itself, so there only the word for its kind goes.
    start = min(shared, 2) if len(names) == 1 else shared
    return [_RESPELLED.get(name, name) for name in (pascal("_".join(words[start:])) for words in names)]


def struct(api: Api, declared: Struct) -> list[str]:
    name = type_name(Kind.STRUCT, declared.name)
    members = [[*summary(each.doc), f"public {raw(api, each.type)} {pascal(each.name)};"] for each in declared.fields]
    if declared.is_sized:
        members.append([f"public {name}() => Size = (nuint)sizeof({name});"])
    body = block(f"internal unsafe partial struct {name}", paragraphs(members))
    return [*summary(declared.doc), "[StructLayout(LayoutKind.Sequential)]", *body]


def handle(api: Api, declared: Handle) -> list[str]:
    name = type_name(Kind.HANDLE, declared.name)
    release = api.release_of(declared.name)
    members = [
        [f"public static readonly {name} Null = new();"],
        [f"public {name}() {{ }}"],
        [f"public {name}(nint pointer, bool owned, SafeHandle? lender = null) : base(pointer, owned, lender) {{ }}"],
    ]
    if release:
        members.append([f"protected override void Release() => Imports.{release.name}(handle);"])
    return [*summary(declared.doc), *block(f"internal sealed partial class {name} : NativeHandle", paragraphs(members))]
