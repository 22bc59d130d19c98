"""PEP 249's exceptions, and which of them each error of the engine is."""

from __future__ import annotations

from . import _native, _result_codes
from ._diagnostics import Diagnostic, Span, diagnostics_of, span_in
from ._interop import Handle, text_of


class Error(Exception):
    """The base of Collato's exceptions. One from the engine says what to try, and where in its SQL it went wrong."""

    hint: str | None = None
    source: str | None = None
    span: Span | None = None
    diagnostics: tuple[Diagnostic, ...] = ()
    sqlite_errorcode: int | None = None
    sqlite_errorname: str | None = None


class InterfaceError(Error):
    """The driver was misused in a way that is no fault of the database."""


class DatabaseError(Error):
    """The base of the database's errors; by itself, a damaged file or one in a newer format."""


class DataError(DatabaseError):
    """A value or a statement is past a limit."""


class OperationalError(DatabaseError):
    """SQL that can't be read or run, an unknown name, a lock, an interruption or a fault of the disk."""


class IntegrityError(DatabaseError):
    """A constraint is broken."""


class InternalError(DatabaseError):
    """A fault inside SQLite."""


class ProgrammingError(DatabaseError):
    """Wrong parameters, or a call at the wrong time, such as after `close`."""


class NotSupportedError(DatabaseError):
    """Something that can't be done exactly, or a feature of sqlite3's that this driver lacks."""


class CollationError(OperationalError, ValueError):
    """An unknown collation or locale, or invalid rules."""


class ArgumentError(ProgrammingError, ValueError):
    """The engine refused an argument."""


_BY_STATUS: dict[int, type[Error]] = {
    _native.COLLATO_ERROR_ARGUMENT: ArgumentError,
    _native.COLLATO_ERROR_COLLATION: CollationError,
    _native.COLLATO_ERROR_LIMIT: DataError,
    _native.COLLATO_ERROR_UNSUPPORTED: NotSupportedError,
    _native.COLLATO_ERROR_CONSTRAINT: IntegrityError,
    _native.COLLATO_ERROR_FORMAT: DatabaseError,
}

_SQLITE_NAMES = {code: name for name, code in vars(_result_codes).items() if name.startswith("SQLITE_")}

# Where sqlite3 has another class than the status suggests.
_BY_SQLITE_NAME: dict[str, type[Error]] = {
    "SQLITE_ERROR": OperationalError, "SQLITE_INTERNAL": InternalError, "SQLITE_NOTFOUND": InternalError,
    "SQLITE_MISMATCH": IntegrityError, "SQLITE_MISUSE": InterfaceError, "SQLITE_RANGE": InterfaceError}


def _sqlite_name(code: int) -> str:
    return _SQLITE_NAMES.get(code if code in _SQLITE_NAMES else code & 0xFF, "SQLITE_UNKNOWN")


def exception_for(handle: Handle) -> Exception:
    """What to raise for a collato_error. The private module calls this."""
    return MemoryError() if _native.collato_error_status(handle) == _native.COLLATO_ERROR_MEMORY else error_of(handle)


def error_of(handle: Handle) -> Error:
    """Copies a collato_error. Its `str` is the message alone, as in sqlite3, and a traceback shows the rest."""
    status, code = _native.collato_error_status(handle), _native.collato_error_sqlite_code(handle)
    name = _sqlite_name(code) if code else None
    kind = _BY_STATUS.get(status, OperationalError)
    if name and kind is not CollationError:
        kind = _BY_SQLITE_NAME.get(name, kind)
    error = kind(_native.collato_error_message(handle))
    if not code and status in (_native.COLLATO_ERROR_SYNTAX, _native.COLLATO_ERROR_NAME):
        code, name = _result_codes.SQLITE_ERROR, "SQLITE_ERROR"
    error.sqlite_errorcode, error.sqlite_errorname = code or None, name
    error.hint = _native.collato_error_hint(handle)
    error.source = _native.collato_error_source(handle)
    error.span = None if error.source is None else span_in(error.source, _native.collato_error_span(handle))
    error.diagnostics = diagnostics_of(_native.collato_error_diagnostics(handle))
    details = text_of(_native.collato_error_render(handle, None)).split("\n")[str(error).count("\n") + 1:]
    if any(details):
        error.add_note("\n".join(details).rstrip())
    return error
