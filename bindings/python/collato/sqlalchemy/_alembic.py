"""Alembic: autogenerate sees changed collations and index kinds, and ALTER TABLE … MODIFY migrates a column."""

from __future__ import annotations

import copy
from typing import Any

from alembic.autogenerate import comparators
from alembic.ddl import base, sqlite
from alembic.operations import ops
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.schema import Column, MetaData, Table
from sqlalchemy.types import String

from ._model import collation_of, describe_index, same_collation


def _without_collation(column: Any) -> Any:
    if not isinstance(column.type, String):
        return column
    plain = copy.copy(column.type)
    plain.collation = None
    return Column(column.name, plain)


def _changes_only_text(operation: tuple[str, Any, dict[str, Any]]) -> bool:
    """Whether a batch's operation is one that MODIFY makes in place, with its validation."""
    name, _, options = operation
    return (name == "alter_column" and options.get("server_default", False) is False
            and all(options.get(each) is None for each in ("name", "nullable"))
            and all(isinstance(options.get(each), String) for each in ("type_", "existing_type")))


class CollatoImpl(sqlite.SQLiteImpl):
    __dialect__ = "collato"

    def compare_type(self, inspector_column: Any, metadata_column: Any) -> bool:
        """Collations are compared by _compare_collation, which knows their spellings."""
        return bool(super().compare_type(_without_collation(inspector_column), _without_collation(metadata_column)))

    def requires_recreate_in_batch(self, batch_op: Any) -> bool:
        others = copy.copy(batch_op)
        others.batch = [operation for operation in batch_op.batch if not _changes_only_text(operation)]
        return bool(super().requires_recreate_in_batch(others))


def _modify_column(element: Any, compiler: Any, **options: Any) -> str:
    return " ".join([base.alter_table(compiler, element.table_name, element.schema), "MODIFY COLUMN",
                     base.format_column_name(compiler, element.column_name), base.format_type(compiler, element.type_),
                     *([] if collation_of(element.type_) else ["COLLATE BINARY"])])


def _compare_collation(context: Any, operation: Any, schema: str | None, table: str, name: str, live: Any,
                       wanted: Any) -> None:
    """It runs whatever `compare_type` is set to, since the collation decides what a query means."""
    if (context.dialect.name == "collato" and isinstance(live.type, String)
            and not same_collation(collation_of(live.type), collation_of(wanted.type))):
        operation.existing_type, operation.modify_type = live.type, wanted.type


def _same_form(live: Any, wanted: Any) -> bool:
    old, new = describe_index(live), describe_index(wanted)
    return not old or not new or old.kind == new.kind and all(
        bool(one.collation) == bool(other.collation) and same_collation(one.collation, other.collation)
        for one, other in zip(old.terms, new.terms))


def _compare_indexes(context: Any, operations: Any, schema: str | None, name: str, live: Any, wanted: Any) -> None:
    """Alembic itself compares only an index's columns and uniqueness."""
    if context.dialect.name != "collato" or live is None or wanted is None:
        return
    handled = {getattr(operation, "index_name", None) for operation in operations.ops}
    reflected = Table(name, MetaData(), schema=schema, autoload_with=context.connection, resolve_fks=False)
    existing = {index.name: index for index in reflected.indexes if index.name not in handled}
    for index in sorted(wanted.indexes, key=lambda index: str(index.name)):
        old = existing.get(index.name)
        if (old is not None and not _same_form(old, index)
                and context.run_object_filters(index, index.name, "index", False, old)):
            operations.ops += [ops.DropIndexOp.from_index(old), ops.CreateIndexOp.from_index(index)]


compiles(base.ColumnType, "collato")(_modify_column)
compiles(base.RenameTable, "collato")(sqlite.visit_rename_table)
comparators.dispatch_for("column")(_compare_collation)
comparators.dispatch_for("table")(_compare_indexes)
