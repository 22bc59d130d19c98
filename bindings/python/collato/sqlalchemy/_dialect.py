"""The dialect: SQLite's, on Collato's driver, with reflection that keeps collations and the kinds of indexes."""

from __future__ import annotations

import re
from types import ModuleType
from typing import Any, Callable

from sqlalchemy import exc
from sqlalchemy.dialects.sqlite.pysqlite import SQLiteDialect_pysqlite
from sqlalchemy.schema import Index, PrimaryKeyConstraint, UniqueConstraint
from sqlalchemy.types import String
from sqlalchemy.util import asbool

import collato

from ._compilers import SchemaCompiler, StatementCompiler, TypeCompiler
from ._reflection import CollatoInspector, column_names, describe_plain, is_plain, live_table

_URL_OPTIONS: dict[str, Callable[[str], object]] = {
    "strict": asbool, "read_only": asbool, "sqlite_like": asbool, "drift": str}
_COLLATE_CLAUSE = re.compile(r'\s+COLLATE\s+("[^"]*"|\w+)', re.IGNORECASE)


def _as_written(connection: Any, sql: str | None) -> str | None:
    return sql and str(connection.exec_driver_sql("SELECT collato_source(?)", (sql,)).scalar())


class CollatoDialect(SQLiteDialect_pysqlite):
    """What `create_engine("collato:///app.db")` uses. The options of SQLite's dialect, such as `sqlite_where`, hold."""

    name = "collato"
    driver = "collato"
    supports_statement_cache = True
    statement_compiler = StatementCompiler
    ddl_compiler = SchemaCompiler
    type_compiler = TypeCompiler
    inspector = CollatoInspector
    construct_arguments = [(Index, {"using": None, "collations": None}), (UniqueConstraint, {"collations": None}),
                           (PrimaryKeyConstraint, {"collations": None})]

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
        table = live_table(connection, table_name, schema, options.get("info_cache"))
        collations = {column.name: column.collation for column in (table.columns if table else ())
                      if column.provenance == "declared" or column.collation != "BINARY"}
        for column in columns:
            if isinstance(column["type"], String):
                column["type"].collation = collations.get(column["name"])
        return columns

    def get_indexes(self, connection: Any, table_name: str, schema: str | None = None,
                    **options: Any) -> list[dict[str, Any]]:
        """Reads the catalog, since to SQLite a hash or sort-key index is one on expressions."""
        table = live_table(connection, table_name, schema, options.get("info_cache"))
        if table is None:
            return list(super().get_indexes(connection, table_name, schema=schema, **options))
        return [describe_plain(index) for index in sorted(table.indexes, key=lambda index: index.name)
                if is_plain(index) and (index.role in ("index", "unique-index") or options.get("include_auto_indexes"))]

    def get_unique_constraints(self, connection: Any, table_name: str, schema: str | None = None,
                               **options: Any) -> list[dict[str, Any]]:
        """Those of the catalog, with the names that SQLite's dialect finds. It misses some that have a COLLATE."""
        parsed = list(super().get_unique_constraints(connection, table_name, schema=schema, **options))
        table = live_table(connection, table_name, schema, options.get("info_cache"))
        if table is None:
            return parsed
        names = {tuple(each["column_names"]): each["name"] for each in parsed}
        return [{"name": names.pop(tuple(column_names(index)), None), "column_names": column_names(index)}
                for index in table.indexes if index.role == "unique-constraint"]

    def get_view_definition(self, connection: Any, view_name: str, schema: str | None = None,
                            **options: Any) -> str | None:
        """The view as its author wrote it."""
        return _as_written(connection, super().get_view_definition(connection, view_name, schema=schema, **options))

    def _find_cols_in_sig(self, signature: str) -> Any:
        """SQLite's dialect takes every word in a constraint's parentheses for a column, and then loses its name."""
        return super()._find_cols_in_sig(_COLLATE_CLAUSE.sub("", signature))

    def _get_table_sql(self, connection: Any, table_name: str, schema: str | None = None,
                       **options: Any) -> str | None:
        """SQLite's dialect reads constraints and generated columns from this text."""
        return _as_written(connection, super()._get_table_sql(connection, table_name, schema=schema, **options))
