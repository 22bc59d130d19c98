"""Writes the C API's reference page."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Sequence

from .model import Api, Constant, Declaration, Enum, Function, Handle, Header, Shape, Signature, Struct, Value

PATH = "docs/c-reference.md"


def emit(api: Api) -> dict[str, str]:
    """The page's text by its path."""
    rows = [(f"[{each.name}](#{each.name.replace('.', '')})", _first_sentence(each.doc)) for each in api.headers]
    parts = [
        "<!-- Generated from abi/include/collato by `python3 -m generator`. -->\n# C API reference",
        "`#include <collato/collato.h>` declares all of it.",
        _table(("header", "about"), rows),
        *(part for header in api.headers for part in _section(api, header)),
    ]
    return {PATH: "\n\n".join(part for part in parts if part) + "\n"}


def _section(api: Api, header: Header) -> list[str]:
    parts = [f"## {header.name}", _prose(header.doc)]
    for declaration in header.declarations:
        parts += [f"### `{declaration.name}`", _prose(declaration.doc), *_details(api, declaration)]
    return parts


def _details(api: Api, declared: Declaration) -> list[str]:
    if isinstance(declared, Constant):
        return [f"Its value is {declared.value}."]
    if isinstance(declared, Enum):
        return [_table(("constant", "value", "meaning"),
                       [(f"`{each.name}`", str(each.value), each.doc) for each in declared.constants])]
    if isinstance(declared, Struct):
        return [_table(("field", "meaning"),
                       [(f"`{each.type.declare(each.name)}`", f"{each.doc} {_notes(api, each)}")
                        for each in declared.fields])]
    if isinstance(declared, Handle):
        release = api.release_of(declared.name)
        lifetime = f"released by `{release.name}`" if release else "which is only ever lent"
        return [f"An opaque handle, {lifetime}.{' Threads may share it.' if declared.thread_safe else ''}"]
    return [f"```c\n{_code(declared)}\n```", "\n".join(f"- {note}" for note in _signature_notes(api, declared))]


def _code(signature: Signature) -> str:
    # A no-break space keeps each parameter on one line.
    parameters = ", ".join(each.type.declare(each.name).replace(" ", "\xa0") for each in signature.parameters)
    if isinstance(signature, Function):
        head = signature.result.type.declare(signature.name)
    else:
        head = "typedef " + signature.result.type.declare(f"(*{signature.name})")
    return textwrap.fill(f"{head}({parameters or 'void'});", 110, subsequent_indent="    ").replace("\xa0", " ")


def _signature_notes(api: Api, signature: Signature) -> list[str]:
    named = [(f"`{each.name}`", each) for each in signature.parameters if each.shape is not Shape.ERROR]
    notes = [f"{name}: {note}" for name, each in (*named, ("Result", signature.result)) if (note := _notes(api, each))]
    if isinstance(signature, Function) and signature.blocking:
        notes.append("The call may wait or run long.")
    if isinstance(signature, Function) and signature.thread_safe:
        notes.append("Any thread may call it while another uses the handle.")
    return notes


def _notes(api: Api, value: Value) -> str:
    release = api.release_of(value.type.name) if value.owned else None
    notes = [
        (value.shape in (Shape.OUT_VALUE, Shape.OUT_ARRAY, Shape.OUT_HANDLE), "Written by the call."),
        # Text is a pointer and a length everywhere, which base.h says once.
        (bool(value.length) and value.type.name != "char", f"Has `{value.length}` elements."),
        (value.nullable, "May be NULL."),
        (value.retained, "Kept after the call."),
        (value.released, "Released by the call."),
    ]
    sentences = [note for applies, note in notes if applies]
    return " ".join([*sentences, *([f"Release it with `{release.name}`."] if release else [])])


def _prose(doc: str) -> str:
    """Markdown for a comment: outside its `code`, our names become code and the rest stays plain text."""
    parts = doc.split("`")
    for position in range(0, len(parts), 2):
        plain = re.sub(r"([*<|])", r"\\\1", parts[position])
        parts[position] = re.sub(r"\b(collato_\w+(?:\.\w+)?|COLLATO_\w+)", r"`\1`", plain)
    return "`".join(parts)


def _first_sentence(doc: str) -> str:
    return re.split(r"(?<=\.)\s", doc)[0]


def _table(head: tuple[str, ...], rows: Sequence[tuple[str, ...]]) -> str:
    cells = [head, ("---",) * len(head), *((*row[:-1], _prose(" ".join(row[-1].split()))) for row in rows)]
    return "\n".join(f"| {' | '.join(row)} |" for row in cells)
