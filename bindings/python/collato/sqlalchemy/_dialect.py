"""The dialect: SQLite's, on Collato's driver, with reflection that keeps collations and the kinds of indexes."""

from __future__ import annotations

import contextlib
import warnings
from types import ModuleType
from typing import Any, Callable, Iterator

from sqlalchemy import exc, text
from sqlalchemy.dialects.sqlite.pysqlite import SQLiteDialect_pysqlite
from sqlalchemy.engine import Engine
from sqlalchemy.schema import Index
from sqlalchemy.types import String
from sqlalchemy.util import asbool

import collato

from ._compilers import SchemaCompiler, StatementCompiler

_URL_OPTIONS: dict[str, Callable[[str], object]] = {
    "strict": asbool, "read_only": asbool, "sqlite_like": asbool, "drift": str}


@contextlib.contextmanager
def driver_connection(bind: Any) -> Iterator[collato.Connection]:
    """The driver's connection under one of SQLAlchemy's, or one from an engine's pool."""
    with bind.connect() if isinstance(bind, Engine) else contextlib.nullcontext(bind) as connection:
        yield connection.connection.dbapi_connection


def _reflect(connection: Any, name: str, schema: str | None, options: dict[str, Any]) -> collato.Table | None:
    """Finds a table as SQLite's dialect does. An inspector's cache keeps the catalog."""
    cache = options.get("info_cache")
    cache = {} if cache is None else cache
    if "collato" not in cache:
        with driver_connection(connection) as driver:
            tables = collato.catalog(driver).tables
        cache["collato"] = {(_fold(table.schema or "main"), _fold(table.name)): table for table in tables}
    found = [cache["collato"].get((_fold(each), _fold(name))) for each in ([schema] if schema else ["main", "temp"])]
    return next(filter(None, found), None)


def _fold(name: str) -> bytes:
    """SQL's names ignore the case of ASCII letters alone."""
    return name.encode(errors="surrogatepass").lower()


def _as_written(connection: Any, sql: str | None) -> str | None:
    return sql and str(connection.exec_driver_sql("SELECT collato_source(?)", (sql,)).scalar())


def _describe_index(index: collato.Index) -> dict[str, Any]:
    declared = {term.column: term.collation for term in index.terms if term.provenance == "declared"}
    options = {"collato_using": None if index.kind == "btree" else index.kind, "collato_collations": declared or None,
               "sqlite_where": None if index.condition is None else text(index.condition.replace(":", r"\:"))}
    sorting = {term.column: ("desc",) for term in index.terms if term.descending}
    return {"name": index.name, "column_names": [term.column for term in index.terms], "unique": int(index.unique),
            "dialect_options": {name: value for name, value in options.items() if value is not None},
            **({"column_sorting": sorting} if sorting else {})}


class CollatoDialect(SQLiteDialect_pysqlite):
    """What `create_engine("collato:///app.db")` uses. The options of SQLite's dialect, such as `sqlite_where`, hold."""

    name = "collato"
    driver = "collato"
    supports_statement_cache = True
    statement_compiler = StatementCompiler
    ddl_compiler = SchemaCompiler
    construct_arguments = [(Index, {"using": None, "collations": None})]

    @classmethod
    def import_dbapi(cls) -> ModuleType:
        """The driver."""
        return collato

    dbapi = import_dbapi  # Its name before SQLAlchemy 2.

    def create_connect_args(self, url: Any) -> tuple[list[Any], dict[str, Any]]:
        """Takes the keywords of `collato.connect` from the URL's query too."""
        if url.username or url.password or url.host or url.port:
            raise exc.ArgumentError(f"{url!r} names a server; write collato:///relative.db, collato:////absolute.db, "
                                    "or collato:// for a database in memory")
        arguments, keywords = super().create_connect_args(url.difference_update_query(_URL_OPTIONS))
        ours = {name: parse(url.query[name]) for name, parse in _URL_OPTIONS.items() if name in url.query}
        return arguments, {**keywords, **ours}

    def get_table_names(self, connection: Any, schema: str | None = None, **options: Any) -> list[str]:
        """Leaves out Collato's own table, which Alembic would otherwise drop."""
        names = super().get_table_names(connection, schema=schema, **options)
        return [name for name in names if name != "collato_user_collations"]

    def get_columns(self, connection: Any, table_name: str, schema: str | None = None,
                    **options: Any) -> list[dict[str, Any]]:
        """Gives each text type its collation."""
        columns = list(super().get_columns(connection, table_name, schema=schema, **options))
        table = _reflect(connection, table_name, schema, options)
        collations = {column.name: column.collation for column in (table.columns if table else ())
                      if column.provenance == "declared" or column.collation != "BINARY"}
        for column in columns:
            if isinstance(column["type"], String):
                column["type"].collation = collations.get(column["name"])
        return columns

    def get_indexes(self, connection: Any, table_name: str, schema: str | None = None,
                    **options: Any) -> list[dict[str, Any]]:
        """Reads the catalog, since to SQLite a hash or sort-key index is one on expressions."""
        table = _reflect(connection, table_name, schema, options)
        if table is None:
            return list(super().get_indexes(connection, table_name, schema=schema, **options))
        indexes = []
        for index in sorted(table.indexes, key=lambda index: index.name):
            if index.role not in ("index", "unique-index") and not options.get("include_auto_indexes"):
                continue
            if all(term.column is not None for term in index.terms):
                indexes.append(_describe_index(index))
            else:
                warnings.warn(f"Skipped unsupported reflection of expression-based index {index.name}", exc.SAWarning)
        return indexes

    def get_unique_constraints(self, connection: Any, table_name: str, schema: str | None = None,
                               **options: Any) -> list[dict[str, Any]]:
        """Adds those that SQLite's dialect can't read, which have a COLLATE in their way."""
        found = list(super().get_unique_constraints(connection, table_name, schema=schema, **options))
        table = _reflect(connection, table_name, schema, options)
        for index in table.indexes if table else ():
            names = [term.column for term in index.terms]
            if index.role == "unique-constraint" and all(each["column_names"] != names for each in found):
                found.append({"name": None, "column_names": names})
        return found

    def get_view_definition(self, connection: Any, view_name: str, schema: str | None = None,
                            **options: Any) -> str | None:
        """The view as its author wrote it."""
        return _as_written(connection, super().get_view_definition(connection, view_name, schema=schema, **options))

    def _get_table_sql(self, connection: Any, table_name: str, schema: str | None = None,
                       **options: Any) -> str | None:
        """SQLite's dialect reads constraints and generated columns from this text."""
        return _as_written(connection, super()._get_table_sql(connection, table_name, schema=schema, **options))
