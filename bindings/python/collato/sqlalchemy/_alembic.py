"""Alembic: autogenerate sees changed collations and index kinds, and ALTER TABLE … MODIFY migrates a column."""

from __future__ import annotations

import copy
import re
from typing import Any

from alembic import util
from alembic.autogenerate import comparators
from alembic.ddl import base, sqlite
from alembic.operations import ops
from sqlalchemy import literal_column
from sqlalchemy.ext.compiler import compiles
from sqlalchemy.schema import Column, Index, MetaData, Table
from sqlalchemy.sql.expression import TextClause
from sqlalchemy.types import String

from ._compilers import index_kind, index_terms
from ._model import COMPILER, collation_of, describe_index, same_collation
from ._reflection import live_table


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

    def render_type(self, column_type: Any, context: Any) -> Any:
        """A script has a type's repr, from which SQLAlchemy 1.4 leaves out the collation of Unicode and its kin."""
        written = repr(column_type)
        if (not isinstance(column_type, String) or not type(column_type).__module__.startswith("sqlalchemy.sql.")
                or not column_type.collation or "collation=" in written):
            return super().render_type(column_type, context)
        arguments = f"{'' if written.endswith('()') else ', '}collation={column_type.collation!r})"
        return f"{context.opts['sqlalchemy_module_prefix'] or ''}{written[:-1]}{arguments}"

    def requires_recreate_in_batch(self, batch_op: Any) -> bool:
        others = copy.copy(batch_op)
        others.batch = [operation for operation in batch_op.batch if not _changes_only_text(operation)]
        return bool(super().requires_recreate_in_batch(others))

    def prep_table_for_batch(self, batch_impl: Any, table: Any) -> None:
        """Runs before a batch copies a table, and refuses a copy that would lose something."""
        super().prep_table_for_batch(batch_impl, table)
        _require_index_columns(batch_impl)
        if batch_impl.reflected:
            _require_collated_types(batch_impl, self.connection)
        # Of a new index Alembic would copy only the columns, but of an old one the whole terms.
        for name, index in list(batch_impl.new_indexes.items()):
            if not all(isinstance(term, Column) for term in index.expressions):
                del batch_impl.new_indexes[name]
                batch_impl.indexes[name] = Index(name, *_movable_terms(index), unique=index.unique, **index.kwargs)

    def correct_for_autogen_constraints(self, live_uniques: Any, live_indexes: Any, wanted_uniques: Any,
                                        wanted_indexes: Any) -> None:
        """Leaves the indexes on expressions to _compare_indexes."""
        wanted_indexes -= {index for index in wanted_indexes if _is_on_expression(index)}


def _is_on_expression(index: Any) -> bool:
    columns = [term for term, _, _ in index_terms(index) if isinstance(term, Column)]
    return len(set(columns)) < len(index.expressions)


def _movable_terms(index: Any) -> list[Any]:
    """Alembic wraps text() in a way that ties it to one copy of the table, and then fails on the next."""
    return [literal_column(COMPILER.expression(term)) if isinstance(getattr(term, "text", None), (str, TextClause))
            else term for term in index.expressions]


def _require_index_columns(batch: Any) -> None:
    """SQL text can't follow a column, and SQLite reads the quoted name of a missing one as a string."""
    gone = [column.name for column in batch.table.columns
            if getattr(batch.columns.get(column.name), "name", None) != column.name]
    for index in batch.indexes.values():
        texts = [COMPILER.expression(part) for part in (*index.expressions, index.dialect_options["sqlite"]["where"])
                 if isinstance(part, TextClause) or getattr(part, "is_literal", False)]
        for name in gone:
            if re.search(rf"(?<!\w){re.escape(name)}(?!\w)", " ".join(texts), re.IGNORECASE):
                raise util.CommandError(
                    f"index {index.name} names the column {name}, which this batch drops or renames; "
                    "drop the index in the batch, and create it again afterwards")


def _require_collated_types(batch: Any, connection: Any) -> None:
    """Only SQLAlchemy's text types have a collation, while in SQLite a column of any type may."""
    live = live_table(connection, batch.table.name, batch.table.schema)
    for column in live.columns if live else ():
        new = batch.columns.get(column.name)
        if (column.collation != "BINARY" and new is not None and not isinstance(new.type, String)
                and isinstance(new.type, type(batch.table.columns[column.name].type))):
            raise util.CommandError(
                f"copying {batch.table.name} would lose the collation {column.collation} of {column.name}, whose type "
                f"{column.type} has none in SQLAlchemy; in the batch, give the column "
                f'type_=sa.String(collation="{column.collation}")')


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
    if (index_kind(live), bool(live.unique)) != (index_kind(wanted), bool(wanted.unique)):
        return False
    old, new = describe_index(live), describe_index(wanted)
    if not old or not new:
        return _outline(live) == _outline(wanted)
    return all(bool(one.collation) == bool(other.collation) and same_collation(one.collation, other.collation)
               for one, other in zip(old.terms, new.terms))


def _outline(index: Any) -> str:
    """Its terms without what two spellings of them may differ in."""
    return re.sub(r'\basc\b|[\s"()]', "", COMPILER.terms(index).lower().replace("-", "_"))


def _compare_indexes(context: Any, operations: Any, schema: str | None, name: str, live: Any, wanted: Any) -> None:
    """Alembic itself compares only an index's columns and uniqueness, and sees none that is on an expression."""
    if context.dialect.name != "collato":
        return
    existing = {index.name: index for index in _live_indexes(context.connection, live)}
    for position, operation in enumerate(operations.ops):
        # A downgrade undoes the drop, and Alembic's own copy of the index may lack its kind and collations.
        if isinstance(operation, ops.DropIndexOp) and operation.index_name in existing:
            operations.ops[position] = _drop_of(existing.pop(operation.index_name))
    if wanted is None:
        operations.ops += [_drop_of(old) for old in existing.values() if _is_on_expression(old)]
    else:
        _replace_indexes(context, operations, existing, wanted)


def _replace_indexes(context: Any, operations: Any, existing: dict[str, Any], wanted: Any) -> None:
    created = {each.index_name for each in operations.ops if isinstance(each, ops.CreateIndexOp)}
    for index in _by_name(wanted.indexes):
        old = existing.get(index.name)
        is_due = _is_on_expression(index) if old is None else index.name in created or not _same_form(old, index)
        if is_due and context.run_object_filters(index, index.name, "index", False, old):
            # An index is dropped before its columns are, and created after them.
            operations.ops[:0] = [] if old is None else [_drop_of(old)]
            operations.ops += [] if index.name in created else [_creation_of(index)]


def _drop_of(index: Any) -> Any:
    """Alembic 1.8 forgets that the index which a downgrade makes again was unique."""
    operation = ops.DropIndexOp.from_index(index)
    operation.kw["unique"] = bool(index.unique)
    return operation


def _creation_of(index: Any) -> Any:
    operation = ops.CreateIndexOp.from_index(index)
    operation.columns = _movable_terms(index)
    return operation


def _live_indexes(connection: Any, live: Any) -> list[Any]:
    """Alembic's own reflection of the table may lack its indexes."""
    if live is None:
        return []
    return _by_name(Table(live.name, MetaData(), schema=live.schema, autoload_with=connection,
                          resolve_fks=False).indexes)


def _by_name(indexes: Any) -> list[Any]:
    return sorted(indexes, key=lambda index: str(index.name))


compiles(base.ColumnType, "collato")(_modify_column)
compiles(base.RenameTable, "collato")(sqlite.visit_rename_table)
comparators.dispatch_for("column")(_compare_collation)
# From version 1.18, Alembic runs its own comparisons after those of others, unless told.
_LAST = {"priority": getattr(util, "DispatchPriority").LAST} if hasattr(util, "DispatchPriority") else {}
comparators.dispatch_for("table", **_LAST)(_compare_indexes)
