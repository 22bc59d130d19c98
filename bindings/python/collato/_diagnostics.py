"""Diagnostics as values, and as Python warnings."""

from __future__ import annotations

import sys
import warnings
from dataclasses import dataclass, field
from types import FrameType
from typing import Iterable, Literal, NamedTuple

from . import _native
from ._interop import Handle, Struct, Words, each, text_of

Severity = Literal["silent", "note", "warning", "error"]
SEVERITIES = Words("SEVERITY")
_FIX_KINDS = Words("FIX")


class Span(NamedTuple):
    """A piece of SQL, as indices of its str: `source[span.start:span.end]`."""

    start: int
    end: int


@dataclass(frozen=True)
class Origin:
    """A collation that takes part in a diagnostic, and where it came from, such as "users.name"."""

    collation: str
    source: str | None
    span: Span


@dataclass(frozen=True)
class Diagnostic:
    """A finding about SQL or a schema. Its `str` shows the source line underlined.

    By `fix_kind`, `fix` replaces `fix_span` of the source, is SQL to execute, or is Python."""

    code: str
    severity: Severity
    message: str
    source: str | None
    span: Span
    object: str | None
    origins: tuple[Origin, ...]
    help: str | None
    fix_kind: Literal["none", "replace", "execute", "host-code"]
    fix: str | None
    fix_span: Span
    rendered: str = field(repr=False, compare=False)

    def __str__(self) -> str:
        return self.rendered


class Warning(Exception):
    """PEP 249's base of warnings."""


class CollationWarning(UserWarning, Warning):
    """A statement ran, or is about to, but may not do what its author meant. The message starts with the code."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic
        self.code = diagnostic.code
        self.span = diagnostic.span
        self.fix = diagnostic.fix

    def __str__(self) -> str:
        return f"{self.code}: {self.diagnostic.rendered.partition(': ')[2]}"


def span_in(source: str | None, span: Struct) -> Span:
    """The engine counts bytes, and Python code points."""
    if not source or source.isascii():
        return Span(span["start"], span["end"])
    encoded = source.encode(errors="surrogateescape")
    return Span(*(len(encoded[:span[end]].decode(errors="surrogateescape")) for end in ("start", "end")))


def diagnostics_of(handle: Handle) -> tuple[Diagnostic, ...]:
    """Copies a collato_diagnostics."""
    return tuple(_diagnostic(found) for found in each(_native.collato_diagnostics_at, handle))


def _as_bytes(struct: Struct) -> Struct:
    """Text from a file may be ill-formed, and goes back to the engine as it came."""
    return {name: value.encode(errors="surrogateescape") if isinstance(value, str)
            else _as_bytes(value) if isinstance(value, dict) else value for name, value in struct.items()}


def _diagnostic(found: Struct) -> Diagnostic:
    source = found["source"]
    origins = tuple(Origin(origin["collation"], origin["source"], span_in(source, origin["span"]))
                    for origin in (found["first"], found["second"]) if origin["collation"] is not None)
    return Diagnostic(
        _native.collato_code_name(found["code"]), SEVERITIES.word(found["severity"]), found["message"], source,
        span_in(source, found["span"]), found["object"], origins, found["help"], _FIX_KINDS.word(found["fix_kind"]),
        found["fix"], span_in(source, found["fix_span"]),
        text_of(_native.collato_diagnostic_render(_as_bytes(found), None)).rstrip())


def warn(diagnostics: Iterable[Diagnostic]) -> None:
    """Warns at the caller's own line, outside this package and SQLAlchemy."""
    level = 1
    frame: FrameType | None = sys._getframe()
    while frame and str(frame.f_globals.get("__name__")).partition(".")[0] in ("collato", "sqlalchemy"):
        level, frame = level + 1, frame.f_back
    for diagnostic in diagnostics:
        if diagnostic.severity != "note":
            warnings.warn(CollationWarning(diagnostic), stacklevel=level)
