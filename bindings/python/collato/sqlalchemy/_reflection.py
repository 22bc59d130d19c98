"""What reflection takes from Collato's catalog, where SQLite's dialect would miss it."""

from __future__ import annotations

import contextlib
import warnings
from typing import Any, Iterator

from sqlalchemy import exc, literal_column, text
from sqlalchemy.engine import Engine
from sqlalchemy.engine.reflection import Inspector
from sqlalchemy.schema import Index, UniqueConstraint

import collato


@contextlib.contextmanager
def driver_connection(bind: Any) -> Iterator[collato.Connection]:
    """The driver's connection under one of SQLAlchemy's, or one from an engine's pool."""
    with bind.connect() if isinstance(bind, Engine) else contextlib.nullcontext(bind) as connection:
        yield connection.connection.dbapi_connection


def live_table(bind: Any, name: str, schema: str | None, cache: dict[Any, Any] | None = None) -> collato.Table | None:
    """Finds a table as SQLite's dialect does. An inspector's cache keeps the catalog."""
    cache = {} if cache is None else cache
    if "collato" not in cache:
        with driver_connection(bind) as driver:
            tables = collato.catalog(driver).tables
        cache["collato"] = {(_fold(table.schema or "main"), _fold(table.name)): table for table in tables}
    found = [cache["collato"].get((_fold(each), _fold(name))) for each in ([schema] if schema else ["main", "temp"])]
    return next(filter(None, found), None)


def _fold(name: str) -> bytes:
    """SQL's names ignore the case of ASCII letters alone."""
    return name.encode(errors="surrogatepass").lower()


def column_names(index: collato.Index) -> list[str | None]:
    return [term.column for term in index.terms]


def is_plain(index: collato.Index) -> bool:
    """Whether a list of column names can describe it: it has no expression, and no column twice."""
    names = column_names(index)
    return None not in names and len(set(names)) == len(names)


def describe_plain(index: collato.Index) -> dict[str, Any]:
    """An item of `get_indexes`."""
    sorting = {term.column: ("desc",) for term in index.terms if term.descending}
    return {"name": index.name, "column_names": column_names(index), "unique": int(index.unique),
            "dialect_options": {**_options(index), **_collation_options(index)},
            **({"column_sorting": sorting} if sorting else {})}


def _options(index: collato.Index) -> dict[str, Any]:
    options: dict[str, Any] = {} if index.kind == "btree" else {"collato_using": index.kind}
    if index.condition is not None:
        options["sqlite_where"] = text(index.condition.replace(":", r"\:"))
    return options


def _collation_options(index: collato.Index) -> dict[str, Any]:
    declared = {term.column: term.collation for term in index.terms if term.provenance == "declared"}
    return {"collato_collations": declared} if declared else {}


class CollatoInspector(Inspector):
    """Gives a reflected Table what SQLAlchemy's descriptions have no place for."""

    _is_filling_table = False

    def get_indexes(self, table_name: str, schema: str | None = None, **options: Any) -> Any:
        """Warns of those that only a reflected Table has."""
        if not self._is_filling_table:
            for index in self._indexes(table_name, schema):
                if not is_plain(index):
                    warnings.warn(f"Skipped unsupported reflection of expression-based index {index.name}",
                                  exc.SAWarning, stacklevel=2)
        return super().get_indexes(table_name, schema, **options)

    def reflect_table(self, table: Any, include_columns: Any, *arguments: Any, **options: Any) -> None:
        """Adds the indexes on expressions, and the collations inside keys and unique constraints."""
        was_filling, self._is_filling_table = self._is_filling_table, True
        try:
            super().reflect_table(table, include_columns, *arguments, **options)
        finally:
            self._is_filling_table = was_filling
        indexes = self._indexes(table.name, table.schema)
        _add_constraint_collations(table, indexes)
        known = {index.name for index in table.indexes}
        for index in indexes:
            if not is_plain(index) and index.role in ("index", "unique-index") and index.name not in known:
                terms = [literal_column(self._term_sql(term)) for term in index.terms]
                table.append_constraint(Index(index.name, *terms, unique=index.unique, **_options(index)))

    def _indexes(self, name: str, schema: str | None) -> tuple[collato.Index, ...]:
        table = live_table(self.bind, name, schema, self.info_cache)
        return table.indexes if table else ()

    def _term_sql(self, term: collato.IndexTerm) -> str:
        preparer = self.dialect.identifier_preparer
        sql = str(term.expression if term.column is None else preparer.quote(term.column))
        if term.provenance == "declared":
            sql = f"{f'({sql})' if term.column is None else sql} COLLATE {preparer.format_collation(term.collation)}"
        return f"{sql} DESC" if term.descending else sql


def _add_constraint_collations(table: Any, indexes: tuple[collato.Index, ...]) -> None:
    uniques = sorted((each for each in table.constraints if isinstance(each, UniqueConstraint)),
                     key=lambda constraint: int(constraint._creation_order))
    waiting = {"primary-key": [table.primary_key], "unique-constraint": uniques}
    for index in indexes:
        candidates = waiting.get(index.role, [])
        for position, constraint in enumerate(candidates):
            if [column.name for column in constraint.columns] == column_names(index):
                constraint.dialect_kwargs.update(_collation_options(index))
                del candidates[position]
                break
