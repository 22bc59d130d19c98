"""Where Collato's SQL goes beyond SQLite's: ILIKE, the kinds of indexes, and collations in indexes and keys."""

from __future__ import annotations

from typing import Any

from sqlalchemy import exc
from sqlalchemy.dialects.sqlite.base import SQLiteCompiler, SQLiteDDLCompiler, SQLiteTypeCompiler
from sqlalchemy.sql import operators
from sqlalchemy.sql.expression import UnaryExpression
from sqlalchemy.types import String

INDEX_KINDS = ("btree", "hash", "sortkey")


class StatementCompiler(SQLiteCompiler):
    def visit_ilike_op_binary(self, binary: Any, operator: Any, **options: Any) -> str:
        return self._ilike(binary, "ILIKE", options)

    def visit_not_ilike_op_binary(self, binary: Any, operator: Any, **options: Any) -> str:
        return self._ilike(binary, "NOT ILIKE", options)

    def visit_ilike_case_insensitive_operand(self, element: Any, **options: Any) -> str:
        """SQLAlchemy 2 would wrap the operands of istartswith and its kin in lower()."""
        return str(self.process(element.element, **options))

    def visit_cast(self, cast: Any, **options: Any) -> str:
        """SQLAlchemy 1.4 would put a type's COLLATE inside the parentheses, where SQL has no place for it."""
        name, word, collation = self.process(cast.typeclause, **options).partition(" COLLATE ")
        sql = f"CAST({self.process(cast.clause, **options)} AS {name})"
        return f"({sql}{word}{collation})" if word else sql

    def _ilike(self, binary: Any, word: str, options: dict[str, Any]) -> str:
        sql = f"{self.process(binary.left, **options)} {word} {self.process(binary.right, **options)}"
        escape = binary.modifiers.get("escape")
        return f"{sql} ESCAPE {self.render_literal_value(escape, String())}" if escape else sql


class TypeCompiler(SQLiteTypeCompiler):
    def visit_CLOB(self, column_type: Any, **options: Any) -> str:
        """The one text type whose collation SQLAlchemy leaves out."""
        return f'CLOB COLLATE "{column_type.collation}"' if column_type.collation else "CLOB"


def index_kind(index: Any) -> str:
    """The kind that `collato_using` asks for."""
    kind = str(index.dialect_options["collato"]["using"] or "btree").lower()
    if kind not in INDEX_KINDS:
        raise exc.CompileError(f"index {index.name}: collato_using is one of {', '.join(INDEX_KINDS)}, not {kind!r}")
    return kind


def _named_collation(owner: Any, column: Any) -> str | None:
    """By `collato_collations`. A column that Alembic's batch renames keeps its old name as its key."""
    by_name: dict[str | None, str] = owner.dialect_options["collato"]["collations"] or {}
    return by_name.get(getattr(column, "key", None)) or by_name.get(getattr(column, "name", None))


def index_terms(index: Any) -> list[tuple[Any, str | None, bool]]:
    """Each term's expression, the collation that collate() or `collato_collations` names, and whether it descends."""
    terms = []
    for term in index.expressions:
        descending = isinstance(term, UnaryExpression) and term.modifier is operators.desc_op
        if isinstance(term, UnaryExpression) and term.modifier in (operators.asc_op, operators.desc_op):
            term = term.element
        term = term.element if term.__visit_name__ == "grouping" else term
        if getattr(term, "operator", None) is operators.collate:
            terms.append((term.left, term.right.collation, descending))
        else:
            terms.append((term, _named_collation(index, term), descending))
    return terms


class SchemaCompiler(SQLiteDDLCompiler):
    def visit_create_index(self, create: Any, *arguments: Any, **options: Any) -> str:
        index = create.element
        self._verify_index_table(index)
        kind, condition = index_kind(index), index.dialect_options["sqlite"]["where"]
        return " ".join(filter(None, [
            "CREATE UNIQUE INDEX" if index.unique else "CREATE INDEX",
            "IF NOT EXISTS" if create.if_not_exists else "",
            self._prepared_index_name(index, include_schema=True),
            f"ON {self.preparer.format_table(index.table, use_schema=False)}",
            "" if kind == "btree" else f"USING {kind.upper()}",
            f"({self.terms(index)})",
            "" if condition is None else f"WHERE {self.expression(condition)}"]))

    def visit_primary_key_constraint(self, constraint: Any, **options: Any) -> str | None:
        return self._with_collations(constraint, super().visit_primary_key_constraint(constraint, **options))

    def visit_unique_constraint(self, constraint: Any, **options: Any) -> str | None:
        return self._with_collations(constraint, super().visit_unique_constraint(constraint, **options))

    def _with_collations(self, constraint: Any, sql: str | None) -> str | None:
        if not sql or not constraint.dialect_options["collato"]["collations"]:
            return sql
        plain = ", ".join(self.preparer.quote(column.name) for column in constraint)
        collated = ", ".join(self._term(column, _named_collation(constraint, column), False) for column in constraint)
        before, found, after = sql.rpartition(f"({plain})")
        if not found:
            raise exc.CompileError(f"collato_collations can't be applied to {sql}; use a unique index")
        return f"{before}({collated}){after}"

    def terms(self, index: Any) -> str:
        """What stands between an index's parentheses."""
        return ", ".join(self._term(*term) for term in index_terms(index))

    def _term(self, expression: Any, collation: str | None, descending: bool) -> str:
        sql = self.expression(expression.self_group(against=operators.collate) if collation else expression)
        if collation:
            sql += f" COLLATE {self.preparer.format_collation(collation)}"
        return f"{sql} DESC" if descending else sql

    def expression(self, expression: Any) -> str:
        """An expression as a schema has it."""
        return str(self.sql_compiler.process(expression, include_table=False, literal_binds=True))
