"""Python's casefold as SQL. The engine translates each comparison, and its nodes become SQLAlchemy's."""

from __future__ import annotations

import functools
import operator
from typing import Any, Callable

from sqlalchemy import and_, collate, func, literal, not_, or_
from sqlalchemy.schema import Column
from sqlalchemy.sql import operators
from sqlalchemy.sql.expression import ClauseElement
from sqlalchemy.types import Boolean, Integer, String

import collato

from .. import _native
from .._catalog import native_catalog
from .._diagnostics import diagnostics_of, warn
from .._interop import Struct, each
from .._translation import request_for
from ._model import describe_column, describe_indexes, is_known

_OPERATIONS = {operators.eq: "equals", operators.lt: "less", operators.le: "less-or-equal", operators.gt: "greater",
               operators.ge: "greater-or-equal", operators.in_op: "in", operators.startswith_op: "starts-with",
               operators.endswith_op: "ends-with", operators.contains_op: "contains"}
_NEGATIONS = {operators.ne: operators.eq, operators.not_in_op: operators.in_op}
_ORDERS = (operators.asc_op, operators.desc_op)

_TYPES = {_native.COLLATO_NODE_TYPE_TEXT: String, _native.COLLATO_NODE_TYPE_BOOLEAN: Boolean,
          _native.COLLATO_NODE_TYPE_INTEGER: Integer}
_BUILDERS: dict[int, Callable[..., Any]] = {
    _native.COLLATO_NODE_EQUAL: operator.eq, _native.COLLATO_NODE_LESS: operator.lt,
    _native.COLLATO_NODE_LESS_OR_EQUAL: operator.le, _native.COLLATO_NODE_GREATER: operator.gt,
    _native.COLLATO_NODE_GREATER_OR_EQUAL: operator.ge, _native.COLLATO_NODE_IN: operators.in_op,
    _native.COLLATO_NODE_AND: and_, _native.COLLATO_NODE_OR: or_}


class casefold(operators.ColumnOperators):
    """A column or expression that compares as Python's strings do once both sides are `str.casefold()`ed.

    It has `==`, `!=`, `<` and its kin, `in_`, `not_in`, `startswith`, `endswith`, `contains` and `find`, and is a key
    for `order_by`, `group_by` and an Index. The other side is plain text: `%` and `_` are no wildcards."""

    def __init__(self, expression: Any) -> None:
        self._expression = _element(expression)

    def __clause_element__(self) -> Any:
        return self._translate("order", None, quiet=True)

    def find(self, part: Any) -> Any:
        """`text.casefold().find(part.casefold())`."""
        return self._translate("index-of", _element(part))

    def operate(self, op: Any, *others: Any, **options: Any) -> Any:
        """How SQLAlchemy applies each operator."""
        if op in _ORDERS or (op in (operators.eq, operators.ne) and others[0] is None):
            return op(self.__clause_element__(), *others)
        if op in _NEGATIONS:
            return not_(self.operate(_NEGATIONS[op], *others))
        if op not in _OPERATIONS or options.get("escape"):
            raise NotImplementedError(f"casefold() has no {op.__name__}, and takes no escape")
        return self._translate(_OPERATIONS[op], others[0] if op is operators.in_op else _element(others[0]))

    def _translate(self, operation: str, right: Any, quiet: bool = False) -> Any:
        other = isinstance(right, ClauseElement) and right.__visit_name__ != "bindparam"
        nodes, diagnostics = _translation(operation, _table_of(self._expression), other)
        if not quiet:
            warn(diagnostics)
        stack: list[Any] = []
        for node in nodes:
            first = len(stack) - node["argument_count"]
            stack[first:] = [_build(node, stack[first:], self._expression, right)]
        return stack[0]


def _element(value: Any) -> Any:
    if isinstance(value, casefold):
        return value._expression
    if isinstance(value, str):
        return literal(value, String())
    element = value.__clause_element__() if hasattr(value, "__clause_element__") else value
    if not isinstance(element, ClauseElement):
        raise TypeError(f"expected str, a column or an SQL expression, not {type(value).__name__}")
    return element


def _table_of(expression: Any) -> collato.Table | None:
    """A table with only this column and the indexes on it alone, or None if only the database knows its collation."""
    table = getattr(expression, "table", None)
    if not isinstance(expression, Column) or table is None or not hasattr(table, "indexes"):
        return None
    indexes = describe_indexes(index for index in table.indexes if index.columns.keys() == [expression.key])
    return collato.Table(table.name, (describe_column(expression),), indexes)


@functools.lru_cache(maxsize=1024)
def _translation(operation: str, table: collato.Table | None,
                 right_is_expression: bool) -> tuple[tuple[Struct, ...], tuple[collato.Diagnostic, ...]]:
    request = {**request_for(operation, "casefold"), "host": _native.COLLATO_HOST_PYTHON,
               "flags": _native.COLLATO_REQUEST_TRUST_INDEXES}
    catalog, left = None, {"kind": _native.COLLATO_OPERAND_EXPRESSION, "sql": "expression"}
    if table is not None:
        column = table.columns[0]
        names = {column.collation, *(term.collation for index in table.indexes for term in index.terms)}
        unknown = tuple(collato.DefinedCollation(name, "application") for name in names if name and not is_known(name))
        catalog = native_catalog(collato.Catalog((table,), collations=unknown))
        left = {"kind": _native.COLLATO_OPERAND_COLUMN, "table": table.name, "column": column.name,
                "host_member": column.name}
    right = {"kind": _native.COLLATO_OPERAND_EXPRESSION, "sql": "other"} if right_is_expression else None
    handle = _native.collato_translate(catalog, request, left, right)
    return (tuple(each(_native.collato_translation_node_at, handle)),
            diagnostics_of(_native.collato_translation_diagnostics(handle)))


def _build(node: Struct, arguments: list[Any], left: Any, right: Any) -> Any:
    kind = node["kind"]
    if kind in (_native.COLLATO_NODE_LEFT, _native.COLLATO_NODE_RIGHT):
        return left if kind == _native.COLLATO_NODE_LEFT else right
    if kind == _native.COLLATO_NODE_COLLATE:
        return collate(arguments[0], node["name"])
    if kind == _native.COLLATO_NODE_FUNCTION:
        return getattr(func, node["name"])(*arguments, type_=_TYPES[node["type"]]())
    return _BUILDERS[kind](*arguments)
