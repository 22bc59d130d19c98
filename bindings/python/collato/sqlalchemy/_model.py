"""SQLAlchemy's tables as a catalog, so that the engine can compare them with a database."""

from __future__ import annotations

from typing import Any, Iterable

from sqlalchemy.schema import Column
from sqlalchemy.types import TypeDecorator

import collato

from ._compilers import index_kind, index_terms
from ._dialect import CollatoDialect
from ._reflection import driver_connection

DIALECT = CollatoDialect()
COMPILER = DIALECT.ddl_compiler(DIALECT, None)


def collation_of(column_type: Any) -> str | None:
    """The collation that a type has here, through its variants and decorators."""
    column_type = column_type.dialect_impl(DIALECT)
    while isinstance(column_type, TypeDecorator):
        column_type = column_type.load_dialect_impl(DIALECT)
    return getattr(column_type, "collation", None) or None


def same_collation(one: str | None, other: str | None) -> bool:
    """Whether two names are spellings of one collation. None is the default."""
    def canonical(name: str) -> str:
        return (collato.Collation(name).name if is_known(name) else name).lower()

    return canonical(one or "BINARY") == canonical(other or "BINARY")


def is_known(name: str) -> bool:
    """False for a name that only a database or a connection can define."""
    try:
        collato.Collation(name)
    except collato.CollationError:
        return False
    return True


def describe_column(column: Any) -> collato.Column:
    return collato.Column(column.name, "TEXT", collation_of(column.type), nullable=bool(column.nullable))


def describe_index(index: Any) -> collato.Index | None:
    """None for an index on an expression."""
    terms = index_terms(index)
    if not all(isinstance(expression, Column) for expression, _, _ in terms):
        return None
    condition = index.dialect_options["sqlite"]["where"]
    kind: Any = index_kind(index)
    return collato.Index(
        index.name, tuple(collato.IndexTerm(column.name, None, collation, descending=descending)
                          for column, collation, descending in terms),
        kind, "unique-index" if index.unique else "index",
        None if condition is None else COMPILER.expression(condition))


def describe_indexes(indexes: Iterable[Any]) -> tuple[collato.Index, ...]:
    return tuple(sorted(filter(None, map(describe_index, indexes)), key=lambda index: index.name))


def check_model(bind: Any, metadata: Any) -> tuple[collato.Diagnostic, ...]:
    """A model-mismatch, with SQL that mends it, for each table, column or index of the metadata that the database of
    an engine or a connection lacks, or has under another collation or kind."""
    with driver_connection(bind) as driver:
        live = collato.catalog(driver)
    tables = tuple(collato.Table(table.name, tuple(map(describe_column, table.columns)),
                                 describe_indexes(table.indexes), schema=table.schema)
                   for table in metadata.tables.values())
    return collato.compare_catalogs(collato.Catalog(tables, collations=live.collations), live)
