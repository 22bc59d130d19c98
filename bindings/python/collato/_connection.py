"""Connections, as in the standard sqlite3 module."""

from __future__ import annotations

import inspect
import os
from types import TracebackType
from typing import Any, Callable, Iterable, Iterator, Literal, NoReturn, TypeVar, overload

from . import _diagnostics, _errors, _native
from ._backup import BackupProgress, copy_database
from ._cursor import Cursor, Parameters
from ._diagnostics import SEVERITIES, Severity
from ._dump import dump
from ._interop import Handle, Words, require_str
from ._sql_text import first_statement

Path = str | bytes | os.PathLike[str] | os.PathLike[bytes]
_Connection = TypeVar("_Connection", bound="Connection")
_Cursor = TypeVar("_Cursor", bound=Cursor)

_DRIFT_POLICIES = Words("DRIFT")
_TRANSACTION_MODES = Words("TRANSACTION")
_LONGEST_TIMEOUT = 2 ** 31 // 1000
_CHANGES = (_native.COLLATO_STATEMENT_INSERT, _native.COLLATO_STATEMENT_UPDATE, _native.COLLATO_STATEMENT_DELETE)

LEGACY_TRANSACTION_CONTROL = -1


def _unsupported(name: str, advice: str = "") -> Callable[..., NoReturn]:
    def method(self: Connection, /, *arguments: object, **keywords: object) -> NoReturn:
        """A method of sqlite3's that this driver lacks. It raises NotSupportedError."""
        raise _errors.NotSupportedError(f"collato has no {name}{advice and '; '}{advice}")

    return method


class Connection:
    """A connection to a database, which is made if it is missing. The parameters up to `autocommit` are sqlite3's.

    `strict` makes a collation conflict an error. `sqlite_like` keeps SQLite's LIKE, which ignores ASCII case, in
    queries. `drift` says what to do about indexes built under another ICU."""

    Warning = _diagnostics.Warning
    Error = _errors.Error
    InterfaceError = _errors.InterfaceError
    DatabaseError = _errors.DatabaseError
    DataError = _errors.DataError
    OperationalError = _errors.OperationalError
    IntegrityError = _errors.IntegrityError
    InternalError = _errors.InternalError
    ProgrammingError = _errors.ProgrammingError
    NotSupportedError = _errors.NotSupportedError

    row_factory: Callable[[Cursor, tuple[Any, ...]], object] | None = None

    def __init__(self, database: Path, timeout: float = 5.0, detect_types: int = 0, isolation_level: str | None = "",
                 check_same_thread: bool = True, factory: object = None, cached_statements: int = 128,
                 uri: bool = False, *, autocommit: int = LEGACY_TRANSACTION_CONTROL, strict: bool = False,
                 read_only: bool = False, sqlite_like: bool = False,
                 drift: Literal["repair", "refuse"] = "repair") -> None:
        if is_server(database):
            raise _errors.NotSupportedError("this opens an SQLite file, not a PostgreSQL server")
        self._isolation_level, self._autocommit = _checked_level(isolation_level), _checked_autocommit(autocommit)
        flags = _native.COLLATO_OPEN_READ_ONLY if read_only else _native.COLLATO_OPEN_CREATE
        flags |= (bool(uri) * _native.COLLATO_OPEN_URI | bool(strict) * _native.COLLATO_OPEN_STRICT
                  | bool(sqlite_like) * _native.COLLATO_OPEN_SQLITE_LIKE)
        options = {"flags": flags, "drift": _DRIFT_POLICIES.number(drift),
                   "busy_timeout": int(max(0, min(timeout, _LONGEST_TIMEOUT)) * 1000)}
        self._session = _native.Session(_native.collato_connection_open(os.fsencode(database), options),
                                        check_same_thread)
        self._detect_types = detect_types
        self._statements: dict[str, _native.Statement] = {}
        self._cached_statements = cached_statements
        self._trace: Callable[[str], object] | None = None
        self._follow_transaction_control()

    @property
    def isolation_level(self) -> str | None:
        """How INSERT, UPDATE and DELETE begin a transaction: "" or "DEFERRED", "IMMEDIATE", "EXCLUSIVE", or None for
        not at all. Setting None commits. It means nothing once `autocommit` is set."""
        return self._isolation_level

    @isolation_level.setter
    def isolation_level(self, level: str | None) -> None:
        self._isolation_level = _checked_level(level)
        self._follow_transaction_control()
        if level is None:
            self.commit()

    @property
    def autocommit(self) -> int:
        """As from Python 3.12: with False a transaction is always open, with True none is unless SQL begins it, and
        with LEGACY_TRANSACTION_CONTROL `isolation_level` decides. Setting True commits."""
        return self._autocommit

    @autocommit.setter
    def autocommit(self, mode: int) -> None:
        with self._session as handle:
            if _checked_autocommit(mode) is True and _native.collato_connection_in_transaction(handle):
                _native.collato_connection_commit(handle)
            self._autocommit = mode
            self._follow_transaction_control()

    @property
    def text_factory(self) -> Callable[[bytes], object]:
        """What makes an object of a text's bytes. The default is str."""
        return self._session.text_factory

    @text_factory.setter
    def text_factory(self, factory: Callable[[bytes], object]) -> None:
        self._session.text_factory = factory

    @property
    def in_transaction(self) -> bool:
        """Whether a transaction is open."""
        with self._session as handle:
            return bool(_native.collato_connection_in_transaction(handle))

    @property
    def total_changes(self) -> int:
        """How many rows were changed since the connection was opened."""
        with self._session as handle:
            return int(_native.collato_connection_total_changes(handle))

    @overload
    def cursor(self) -> Cursor:
        ...

    @overload
    def cursor(self: _Connection, factory: Callable[[_Connection], _Cursor]) -> _Cursor:
        ...

    def cursor(self, factory: Callable[[Any], Cursor] = Cursor) -> Cursor:
        """A new cursor."""
        cursor = factory(self)
        if not isinstance(cursor, Cursor):
            raise TypeError(f"factory must return a cursor, not {type(cursor).__name__}")
        if self.row_factory is not None:
            cursor.row_factory = self.row_factory
        return cursor

    def execute(self, sql: str, parameters: Parameters = (), /) -> Cursor:
        """Cursor.execute on a new cursor."""
        return self.cursor().execute(sql, parameters)

    def executemany(self, sql: str, parameters: Iterable[Parameters], /) -> Cursor:
        """Cursor.executemany on a new cursor."""
        return self.cursor().executemany(sql, parameters)

    def executescript(self, sql_script: str, /) -> Cursor:
        """Cursor.executescript on a new cursor."""
        return self.cursor().executescript(sql_script)

    def commit(self) -> None:
        """Commits the transaction, if there is one."""
        with self._session as handle:
            if self._autocommit is not True and _native.collato_connection_in_transaction(handle):
                _native.collato_connection_commit(handle)
            self._keep_transaction_open(handle)

    def rollback(self) -> None:
        """Rolls the transaction back, if there is one."""
        with self._session as handle:
            if self._autocommit is not True:
                _native.collato_connection_rollback(handle)
            self._keep_transaction_open(handle)

    def close(self) -> None:
        """Closes the connection, and rolls back what is not committed."""
        self._session.close()
        self._statements.clear()

    def interrupt(self) -> None:
        """Makes what is running fail with OperationalError. Any thread may call it."""
        self._session.interrupt()

    def create_function(self, name: str, narg: int, func: Callable[..., object] | None, *,
                        deterministic: bool = False) -> None:
        """Defines an SQL function of `narg` arguments, or of any number for -1. None removes it."""
        flags = _native.COLLATO_FUNCTION_DETERMINISTIC if deterministic else 0
        self._session.define_function(name, narg, flags, _callable_or_none(func))

    def create_aggregate(self, name: str, n_arg: int, aggregate_class: Callable[[], Any] | None) -> None:
        """Defines an aggregate by a class with `step` and `finalize`. None removes it."""
        self._session.define_aggregate(name, n_arg, False, _callable_or_none(aggregate_class))

    def create_window_function(self, name: str, num_params: int, aggregate_class: Callable[[], Any] | None, /) -> None:
        """Defines an aggregate by a class that also has `value` and `inverse`. None removes it."""
        self._session.define_aggregate(name, num_params, True, _callable_or_none(aggregate_class))

    def create_collation(self, name: str, callback: Callable[[str, str], float] | None, /, *,
                         key: Callable[[str], bytes] | None = None) -> None:
        """Defines a collation by a comparison that is negative, zero or positive. None removes it.

        With `key`, whose bytes order as the comparison does, hash and sort-key indexes work on it too."""
        self._session.define_collation(name, _callable_or_none(callback), _callable_or_none(key))

    def set_progress_handler(self, progress_handler: Callable[[], object] | None, n: int) -> None:
        """Calls the handler about every `n` instructions of SQLite's. A true result interrupts the statement."""
        self._session.set_progress(_callable_or_none(progress_handler), n)

    def set_trace_callback(self, trace_callback: Callable[[str], object] | None) -> None:
        """Calls back with the SQL of each `execute`, `executemany` and `executescript`, as it was written."""
        with self._session:
            self._trace = _callable_or_none(trace_callback)

    def set_severity(self, code: str, severity: Severity | Literal["default"]) -> None:
        """Silences a diagnostic such as "index-unusable", or makes it an error."""
        with self._session as handle:
            _native.collato_connection_set_severity(handle, _native.collato_code_parse(require_str(code, "the code")),
                                                    SEVERITIES.number(severity))
            self._statements.clear()

    def backup(self, target: Connection, *, pages: int = -1, progress: BackupProgress | None = None,
               name: str = "main", sleep: float = 0.25) -> None:
        """Replaces the target's database by a copy of this one, `pages` at a time or all at once.

        After each step `progress` is told SQLite's result code, the pages that remain and their total. While another
        connection's lock is in the way, it tries again every `sleep` seconds."""
        if not isinstance(target, Connection):
            raise TypeError(f"the target must be a collato.Connection, not {type(target).__name__}")
        if target is self:
            raise ValueError("a connection can't be its own target")
        with self._session as source_handle, target._session as target_handle:
            copy_database(source_handle, require_str(name, "the name"), target_handle, pages,
                          _callable_or_none(progress), sleep)

    def iterdump(self) -> Iterator[str]:
        """The statements that make the main database again through Collato, on any machine."""
        with self._session:
            return dump(self)

    blobopen = _unsupported("blobopen", "read a part of a blob with substr()")
    serialize = _unsupported("serialize", "use backup() or VACUUM INTO")
    deserialize = _unsupported("deserialize", "use backup() from a file")
    set_authorizer = _unsupported("set_authorizer", "read_only=True keeps a connection from writing")
    enable_load_extension = load_extension = _unsupported(
        "loading of extensions", "load collato_sqlite beside the others in a connection of sqlite3's")
    getlimit = setlimit = _unsupported("getlimit or setlimit")
    getconfig = setconfig = _unsupported("getconfig or setconfig")

    def __enter__(self: _Connection) -> _Connection:
        with self._session:
            return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None,
                 traceback: TracebackType | None) -> None:
        """Commits, or after an exception rolls back. It does not close."""
        if kind is not None:
            self.rollback()
            return
        try:
            self.commit()
        except BaseException:
            self.rollback()
            raise

    def _follow_transaction_control(self) -> None:
        level = self._isolation_level if self._autocommit == LEGACY_TRANSACTION_CONTROL else None
        with self._session as handle:
            self._session.begin_mode = -1 if level is None else _TRANSACTION_MODES.number(level or "deferred")
            self._keep_transaction_open(handle)

    def _keep_transaction_open(self, handle: Handle) -> None:
        if self._autocommit is False and not _native.collato_connection_in_transaction(handle):
            _native.collato_connection_begin(handle, _native.COLLATO_TRANSACTION_DEFERRED)

    def _commit_before_script(self) -> None:
        if self._autocommit == LEGACY_TRANSACTION_CONTROL:
            Connection.commit(self)

    def _prepare(self, sql: str) -> _native.Statement:
        if "\0" in require_str(sql, "the SQL"):
            raise _errors.ProgrammingError("the query contains a null character")
        encoded = sql.encode()
        with self._session as connection:
            handle, consumed = _native.collato_connection_prepare(connection, encoded)
            while consumed < len(encoded) and _kind(handle) == _native.COLLATO_STATEMENT_EMPTY:
                _native.collato_statement_close(handle)
                encoded = encoded[consumed:]
                handle, consumed = _native.collato_connection_prepare(connection, encoded)
            names = [_native.collato_statement_parameter_name(handle, number + 1)
                     for number in range(_native.collato_statement_parameter_count(handle))]
            # sqlite3 goes by the first word, and a program may count on WITH … INSERT committing itself.
            changes_rows = _kind(handle) in _CHANGES and first_statement(encoded)[:4].upper() != "WITH"
            statement = _native.Statement(self._session, handle, tuple(name and name[1:] for name in names),
                                          changes_rows)
        if consumed < len(encoded) and first_statement(encoded[consumed:]):
            raise _errors.ProgrammingError("You can only execute one statement at a time.")
        return statement

    def _keep(self, sql: str, statement: _native.Statement) -> None:
        with self._session:
            self._statements[sql] = statement
            if len(self._statements) > self._cached_statements:
                del self._statements[next(iter(self._statements))]


def _kind(statement: Handle) -> int:
    return int(_native.collato_statement_get_kind(statement))


def is_server(database: object) -> bool:
    """Whether it is the URL of a PostgreSQL server."""
    return isinstance(database, str) and bool(_native.collato_postgres_is_url(database.encode(errors="replace")))


def _checked_level(level: str | None) -> str | None:
    if level is None:
        return None
    if require_str(level, "isolation_level").upper() not in ("", "DEFERRED", "IMMEDIATE", "EXCLUSIVE"):
        raise ValueError("isolation_level string must be '', 'DEFERRED', 'IMMEDIATE', or 'EXCLUSIVE'")
    return level.upper()


def _checked_autocommit(mode: int) -> int:
    if not isinstance(mode, bool) and mode != LEGACY_TRANSACTION_CONTROL:
        raise ValueError("autocommit must be True, False, or LEGACY_TRANSACTION_CONTROL")
    return mode


def _callable_or_none(value: Any) -> Any:
    if value is not None and not callable(value):
        raise TypeError(f"expected a callable or None, not {type(value).__name__}")
    return value


def connect(database: Path, timeout: float = 5.0, detect_types: int = 0, isolation_level: str | None = "",
            check_same_thread: bool = True, factory: Callable[..., Connection] = Connection,
            cached_statements: int = 128, uri: bool = False, *, autocommit: int = LEGACY_TRANSACTION_CONTROL,
            strict: bool = False, read_only: bool = False, sqlite_like: bool = False,
            drift: Literal["repair", "refuse"] = "repair") -> Connection:
    """Opens a file or ":memory:". See Connection for the parameters."""
    given = dict(timeout=timeout, detect_types=detect_types, isolation_level=isolation_level,
                 check_same_thread=check_same_thread, cached_statements=cached_statements, uri=uri,
                 autocommit=autocommit, strict=strict, read_only=read_only, sqlite_like=sqlite_like, drift=drift)
    # A factory that was written for sqlite3 may know only the keywords that its program passes.
    return factory(database, **{name: value for name, value in given.items() if value != _DEFAULTS[name]})


_DEFAULTS = {name: parameter.default for name, parameter in inspect.signature(connect).parameters.items()}


def enable_callback_tracebacks(flag: bool, /) -> None:
    """Does nothing, since what a callback raises always reaches the caller, as an exception or as its cause."""
