"""Questions about SQL text, which the engine's reader of scripts answers."""

from __future__ import annotations

from . import _native
from ._interop import require_str


def complete_statement(statement: str) -> bool:
    """Whether the text is one or more whole statements, each with its semicolon."""
    script = _native.collato_script_open(None)
    _native.collato_script_feed(script, require_str(statement, "the statement") + "\n")
    whole = False
    while _native.collato_script_next(script) is not None:
        whole = True
    return whole and not _native.collato_script_is_unfinished(script)


def first_statement(sql: bytes) -> str:
    """The first statement from its first word on, or "" if there are only comments and semicolons."""
    script = _native.collato_script_open(None)
    _native.collato_script_feed(script, sql)
    _native.collato_script_finish(script)
    return _native.collato_script_next(script) or ""
