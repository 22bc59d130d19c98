"""Cursors and rows. What runs once for each row is in native/cursor.c and native/row.c."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterable, Mapping, Sequence, TypeVar

from . import _native
from ._diagnostics import diagnostics_of, warn
from ._errors import ProgrammingError
from ._interop import require_str
from ._types import detect_type

if TYPE_CHECKING:
    from ._connection import Connection

Parameters = Sequence[Any] | Mapping[str, Any]
_Self = TypeVar("_Self", bound="Cursor")


class Cursor(_native.Cursor):
    """Runs statements and gives their rows, as sqlite3.Cursor does."""

    __slots__ = ("_connection", "__weakref__")

    def __init__(self, connection: Connection, /) -> None:
        try:
            session = connection._session
        except AttributeError:
            raise TypeError(f"expected a collato.Connection, not {type(connection).__name__}") from None
        self._attach(session)
        self._connection = connection

    @property
    def connection(self) -> Connection:
        """The connection that made the cursor."""
        return self._connection

    def execute(self: _Self, sql: str, parameters: Parameters = (), /) -> _Self:
        """Runs one statement, with a sequence for its `?` or a mapping for its `:name` parameters."""
        connection = self._connection
        statement = connection._statements.get(sql)
        told = 0
        if not self._claim(statement) or statement is None:
            statement, told = self._prepare(sql)
        if connection._trace is not None:
            connection._trace(sql)
        if self._run(parameters) > told:
            self._warn(statement, told)
        if connection._detect_types and self.description:
            self._detect_types(statement)
        return self

    def executemany(self: _Self, sql: str, parameters: Iterable[Parameters], /) -> _Self:
        """Runs one statement that changes the database, once for each set of parameters."""
        connection = self._connection
        statement = connection._statements.get(sql)
        told = 0
        if not self._claim(statement) or statement is None:
            statement, told = self._prepare(sql)
        with connection._session:
            if _native.collato_statement_is_read_only(statement.handle):
                self._claim(None)
                raise ProgrammingError("executemany() can only execute DML statements.")
        if connection._trace is not None:
            connection._trace(sql)
        if self._run_many(parameters) > told:
            self._warn(statement, told)
        return self

    def executescript(self: _Self, sql_script: str, /) -> _Self:
        """Runs every statement of a script, up to the first error. Unless `autocommit` is set, it commits first."""
        connection = self._connection
        if "\0" in require_str(sql_script, "the script"):
            raise ValueError("embedded null character")
        self._claim(None)
        connection._commit_before_script()
        if connection._trace is not None:
            connection._trace(sql_script)
        with connection._session as handle:
            found = _native.collato_connection_execute(handle, sql_script)
        warn(diagnostics_of(found))
        return self

    def setinputsizes(self, sizes: object, /) -> None:
        """Does nothing, as PEP 249 allows."""

    def setoutputsize(self, size: object, column: object = None, /) -> None:
        """Does nothing, as PEP 249 allows."""

    def _prepare(self, sql: str) -> tuple[_native.Statement, int]:
        """Warns before the statement first runs, so that a filter which makes that an error stops it."""
        statement = self._connection._prepare(sql)
        told = self._warn(statement, 0)
        self._claim(statement)
        self._connection._keep(sql, statement)
        return statement, told

    def _warn(self, statement: _native.Statement, told: int) -> int:
        with self._connection._session:
            found = diagnostics_of(_native.collato_statement_diagnostics(statement.handle))
        if found:
            warn(found[told:])
        return len(found)

    def _detect_types(self, statement: _native.Statement) -> None:
        with self._connection._session:
            columns = [detect_type(self._connection._detect_types, column[0],
                                   _native.collato_statement_column_declared_type(statement.handle, position))
                       for position, column in enumerate(self.description)]
        self._describe(tuple((name, *[None] * 6) for name, _ in columns))
        self._converters = tuple(converter for _, converter in columns)


class Row(_native.Row, Sequence[Any]):
    """A row factory whose rows are indexed by position or by name. An ASCII name may be given in any case."""

    __slots__ = ()

    def keys(self) -> list[str]:
        """The columns' names."""
        return [column[0] for column in self._description]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Row):
            return NotImplemented
        return (self._description, self._values) == (other._description, other._values)

    def __hash__(self) -> int:
        return hash((self._description, self._values))

    def __repr__(self) -> str:
        return f"<Row {', '.join(f'{name}={value!r}' for name, value in zip(self.keys(), self._values))}>"
