"""A database as a script that makes it again."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Iterator

from ._cursor import Cursor

if TYPE_CHECKING:
    from ._connection import Connection

_ROWS_PER_FETCH = 256

# Collations are defined before their use, and the counters of AUTOINCREMENT are set after the rows that move them.
_TABLES = """SELECT name, collato_source(sql), rootpage = 0 FROM main.sqlite_master WHERE type = 'table'
             ORDER BY name <> 'collato_user_collations', name = 'sqlite_sequence', name"""
_OTHER_OBJECTS = "SELECT collato_source(sql) FROM main.sqlite_master WHERE type <> 'table' AND sql NOT NULL"
_STORED_COLUMNS = "SELECT name FROM pragma_table_xinfo(?, 'main') WHERE NOT hidden"

# SQLite's quote() cuts text at a NUL, and writes infinity as a word that SQL lacks.
_LITERAL = """CASE WHEN typeof({0}) = 'text' THEN '''' || replace({0}, '''', '''''') || ''''
              WHEN typeof({0}) = 'real' THEN replace(quote({0}), 'Inf', '9e999') ELSE quote({0}) END"""


def dump(connection: Connection) -> Iterator[str]:
    """The statements of Connection.iterdump."""
    tables = list(_rows(connection, _TABLES))
    yield "BEGIN TRANSACTION;"
    for name, sql, is_virtual in tables:
        if is_virtual:
            yield from _declare_virtual_table(name, sql)
        elif name == "sqlite_sequence":
            yield 'DELETE FROM "sqlite_sequence";'
        elif name == "sqlite_stat1":
            yield 'ANALYZE "sqlite_master";'
        elif name.startswith("sqlite_"):
            continue
        else:
            yield f"{sql};"
        if not is_virtual:
            yield from _inserts(connection, name)
    if any(is_virtual for _, _, is_virtual in tables):
        yield "PRAGMA writable_schema = RESET;"
    for sql, in list(_rows(connection, _OTHER_OBJECTS)):
        yield f"{sql};"
    yield "COMMIT;"


def _declare_virtual_table(name: str, sql: str) -> Iterator[str]:
    """Its content is in ordinary tables, which are dumped too, and which its CREATE statement would make again."""
    yield "PRAGMA writable_schema = ON;"
    name, sql = _quote(name, "'"), _quote(sql, "'")
    yield f"INSERT INTO sqlite_master(type, name, tbl_name, rootpage, sql) VALUES('table', {name}, {name}, 0, {sql});"


def _inserts(connection: Connection, table: str) -> Iterator[str]:
    literals = ", ".join(f"{_LITERAL.format(_quote(column))} AS literal"
                         for column, in _rows(connection, _STORED_COLUMNS, table))
    for row in _rows(connection, f"SELECT {literals} FROM main.{_quote(table)}"):
        values = ",".join(row).replace("\0", "'||char(0)||'")
        yield f"INSERT INTO {_quote(table)} VALUES({values});"


def _quote(text: str, mark: str = '"') -> str:
    return mark + text.replace(mark, mark * 2) + mark


def _rows(connection: Connection, sql: str, *parameters: str) -> Iterator[Any]:
    """Tuples with str in them, whatever factories the connection has."""
    cursor = Cursor(connection).execute(sql, parameters)
    while True:
        with connection._session:
            factory, connection.text_factory = connection.text_factory, str
            try:
                rows = cursor.fetchmany(_ROWS_PER_FETCH)
            finally:
                connection.text_factory = factory
        if not rows:
            return
        yield from rows
