"""Translating a host's string comparison to SQL that returns the same rows."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from . import _native
from ._catalog import Catalog, native_catalog
from ._database import Database
from ._diagnostics import Diagnostic, diagnostics_of
from ._interop import Handle, Struct, Words, require_str, text_of

_MAPPINGS = Words("MAPPING")


@dataclass(frozen=True)
class Translation:
    """One SQL expression over the column and the parameter `:value`, which takes the string as it is.

    `collation` is the one that decides, and `indexed` says whether an index has the column in that form. For
    PostgreSQL, `setup_sql` creates the functions and the collation that it needs, and can be run again."""

    sql: str
    collation: str | None
    indexed: bool
    diagnostics: tuple[Diagnostic, ...]
    setup_sql: str = ""


def request_for(operation: str, comparison: str) -> Struct:
    """A collato_request."""
    return {"operation": _native.collato_operation_parse(require_str(operation, "the operation")),
            "comparison": _native.collato_comparison_parse(require_str(comparison, "the comparison"))}


def column_at(catalog: Handle, path: str) -> Struct:
    """The schema, table and column that TABLE.COLUMN or SCHEMA.TABLE.COLUMN names."""
    table_at, position = _native.collato_catalog_find_column(catalog, require_str(path, "the column"))
    table = _native.collato_catalog_table_at(catalog, table_at)
    return {"schema": table["schema"], "table": table["name"],
            "column": _native.collato_catalog_column_at(catalog, table_at, position)["name"]}


def translate(database: Catalog | Database, column: str, operation: str, comparison: str = "casefold", *,
              culture: str | None = None, options: str | None = None,
              mapping: Literal["exact", "simple"] = "exact", allow_inexact: bool = False) -> Translation:
    """Translates a comparison of a column, such as "users.name", or raises NotSupportedError if it can't be exact.

    `operation` is "equals", "starts-with", "less", "order" and so on. `comparison` is "casefold", "codepoint",
    "column" or the name of a .NET StringComparison, with its `culture` and its CompareOptions as `options`. Where
    PostgreSQL can only come near, `allow_inexact` takes that with a diagnostic."""
    request = {**request_for(operation, comparison), "culture": culture, "mapping": _MAPPINGS.number(mapping),
               "compare_options": _native.collato_compare_options_parse(options) if options else 0,
               "flags": bool(allow_inexact) * _native.COLLATO_REQUEST_ALLOW_INEXACT}
    catalog = native_catalog(database)
    left = {"kind": _native.COLLATO_OPERAND_COLUMN, **column_at(catalog, column)}
    handle = _native.collato_translate(catalog, request, left, None)
    found = _native.collato_translation_describe(handle)
    return Translation(found["sql"], found["collation"], bool(found["flags"] & _native.COLLATO_TRANSLATION_INDEXED),
                       diagnostics_of(_native.collato_translation_diagnostics(handle)),
                       _setup_sql(found, _native.collato_catalog_describe(catalog)))


def _setup_sql(translation: Struct, server: Struct) -> str:
    statements = []
    if (translation["flags"] & _native.COLLATO_TRANSLATION_NEEDS_HELPERS
            and not server["flags"] & _native.COLLATO_CATALOG_HAS_HELPERS):
        statements.append(_native.collato_postgres_helpers_sql())
    if translation["flags"] & _native.COLLATO_TRANSLATION_NEEDS_COLLATION:
        statements.append(_native.collato_postgres_collation_sql(
            {"server_version": server["server_version"], "collation": translation["collation"]}))
    return "".join(map(text_of, statements))
