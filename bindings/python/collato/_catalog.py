"""A database's schema, or a model of one, as dataclasses."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from . import _native
from ._connection import is_server
from ._database import Database, connected, server_at
from ._diagnostics import Diagnostic, diagnostics_of
from ._interop import Handle, Struct, Words, each

Provenance = Literal["default", "declared", "inherited"]
_PROVENANCES = Words("PROVENANCE")
_TABLE_KINDS = {_native.COLLATO_TABLE_ORDINARY: "table", _native.COLLATO_TABLE_VIEW: "view",
                _native.COLLATO_TABLE_VIRTUAL: "virtual"}
_INDEX_KINDS = Words("KIND")
_ROLES = Words("ROLE")
_PROVIDERS = Words("PROVIDER")
_DIALECTS = Words("DIALECT")


@dataclass(frozen=True)
class Column:
    """A column. `provenance` says where its collation comes from."""

    name: str
    type: str | None = None
    collation: str | None = None
    provenance: Provenance = "declared"
    nullable: bool = True
    generated: bool = False
    hidden: bool = False
    rowid: bool = False


@dataclass(frozen=True)
class IndexTerm:
    """A column or an expression of an index."""

    column: str | None
    expression: str | None = None
    collation: str | None = None
    provenance: Provenance = "declared"
    descending: bool = False


@dataclass(frozen=True)
class Index:
    """An index, a unique constraint or a primary key."""

    name: str
    terms: tuple[IndexTerm, ...]
    kind: Literal["btree", "hash", "sortkey"] = "btree"
    role: Literal["index", "unique-index", "unique-constraint", "primary-key"] = "index"
    condition: str | None = None

    @property
    def unique(self) -> bool:
        """Whether it refuses equal rows."""
        return self.role != "index"


@dataclass(frozen=True)
class ForeignKey:
    """A foreign key. Parent columns of None stand for the parent's primary key, and a parent schema of None for the
    child's own."""

    columns: tuple[str, ...]
    parent: str
    parent_columns: tuple[str | None, ...]
    parent_schema: str | None = None


@dataclass(frozen=True)
class Table:
    """A table or a view. `sql` is its definition as its author wrote it."""

    name: str
    columns: tuple[Column, ...]
    indexes: tuple[Index, ...] = ()
    foreign_keys: tuple[ForeignKey, ...] = ()
    schema: str | None = None
    kind: Literal["table", "view", "virtual"] = "table"
    without_rowid: bool = False
    strict: bool = False
    sql: str | None = None

    def column(self, name: str) -> Column:
        """The column with exactly this name."""
        return {column.name: column for column in self.columns}[name]


@dataclass(frozen=True)
class Trigger:
    """A trigger."""

    schema: str | None
    name: str
    table: str
    sql: str


@dataclass(frozen=True)
class DefinedCollation:
    """A collation from CREATE COLLATION, one that the application made on its connection, or a server's.

    The fields from `nondeterministic` on are a server's. Its indexes have drifted if the two versions differ."""

    name: str
    provider: Literal["collato", "application", "icu", "libc", "builtin", "citext"]
    locale: str | None = None
    rules: str | None = None
    nondeterministic: bool = False
    server_name: str | None = None
    recorded_version: str | None = None
    actual_version: str | None = None


@dataclass(frozen=True)
class Catalog:
    """The tables, triggers and collations of every attached database, with names as users write them.

    For PostgreSQL, `server_version` is such as 150004, and `has_helpers` tells of Collato's helper functions."""

    tables: tuple[Table, ...]
    triggers: tuple[Trigger, ...] = ()
    collations: tuple[DefinedCollation, ...] = ()
    utf16: bool = False
    dialect: Literal["sqlite", "postgresql"] = "sqlite"
    server_version: int = 0
    has_helpers: bool = False

    def table(self, name: str, schema: str | None = None) -> Table:
        """The first table or view with exactly this name."""
        for table in self.tables:
            if table.name == name and schema in (None, table.schema):
                return table
        raise KeyError(name)


def catalog(database: Database) -> Catalog:
    """Reads the schema, without SQLite's and Collato's own tables."""
    handle = native_catalog(database)
    whole = _native.collato_catalog_describe(handle)
    tables = enumerate(each(_native.collato_catalog_table_at, handle))
    return Catalog(
        tuple(_table(handle, position, table) for position, table in tables),
        tuple(Trigger(**trigger) for trigger in each(_native.collato_catalog_trigger_at, handle)),
        tuple(map(_collation, each(_native.collato_catalog_collation_at, handle))),
        dialect=_DIALECTS.word(whole["dialect"]), server_version=whole["server_version"],
        **_read_flags(whole, _CATALOG_FLAGS))


def compare_catalogs(model: Catalog | Database, live: Catalog | Database) -> tuple[Diagnostic, ...]:
    """A model-mismatch for all that the model has and the live schema lacks, or has under another collation."""
    return diagnostics_of(_native.collato_catalog_compare(native_catalog(model), native_catalog(live)))


_CATALOG_FLAGS = {"utf16": _native.COLLATO_CATALOG_UTF16, "has_helpers": _native.COLLATO_CATALOG_HAS_HELPERS}
_COLLATION_FLAGS = {"nondeterministic": _native.COLLATO_COLLATION_NONDETERMINISTIC}
_COLUMN_FLAGS = {"generated": _native.COLLATO_COLUMN_GENERATED, "hidden": _native.COLLATO_COLUMN_HIDDEN,
                 "rowid": _native.COLLATO_COLUMN_ROWID}
_TABLE_FLAGS = {"without_rowid": _native.COLLATO_TABLE_WITHOUT_ROWID, "strict": _native.COLLATO_TABLE_STRICT}


def _read_flags(struct: Struct, flags: dict[str, int]) -> Struct:
    return {name: bool(struct["flags"] & flag) for name, flag in flags.items()}


def _write_flags(value: object, flags: dict[str, int]) -> int:
    return sum(flag for name, flag in flags.items() if getattr(value, name))


def _collation(found: Struct) -> DefinedCollation:
    texts = {name: found[name] for name in ("locale", "rules", "server_name", "recorded_version", "actual_version")}
    return DefinedCollation(found["name"], _PROVIDERS.word(found["provider"]), **texts,
                            **_read_flags(found, _COLLATION_FLAGS))


def _table(handle: Handle, at: int, table: Struct) -> Table:
    columns = tuple(
        Column(column["name"], column["type"], column["collation"], _PROVENANCES.word(column["provenance"]),
               not column["flags"] & _native.COLLATO_COLUMN_NOT_NULL, **_read_flags(column, _COLUMN_FLAGS))
        for column in each(_native.collato_catalog_column_at, handle, at))
    indexes = tuple(
        Index(index["name"], tuple(map(_term, each(_native.collato_catalog_term_at, handle, at, position))),
              _INDEX_KINDS.word(index["kind"]), _ROLES.word(index["role"]), index["condition"])
        for position, index in enumerate(each(_native.collato_catalog_index_at, handle, at)))
    keys = tuple(_foreign_key(key, list(each(_native.collato_catalog_reference_at, handle, at, position)))
                 for position, key in enumerate(each(_native.collato_catalog_foreign_key_at, handle, at)))
    facts: Struct = {"kind": _TABLE_KINDS[table["kind"]], **_read_flags(table, _TABLE_FLAGS)}
    return Table(table["name"], columns, indexes, keys, table["schema"], sql=table["sql"], **facts)


def _term(term: Struct) -> IndexTerm:
    return IndexTerm(term["column"], term["expression"], term["collation"], _PROVENANCES.word(term["provenance"]),
                     bool(term["flags"] & _native.COLLATO_TERM_DESCENDING))


def _foreign_key(key: Struct, references: list[Struct]) -> ForeignKey:
    return ForeignKey(tuple(reference["column"] for reference in references), key["parent"],
                      tuple(reference["parent_column"] for reference in references), key["parent_schema"])


def native_catalog(source: Catalog | Database) -> Handle:
    """A collato_catalog of a database or of dataclasses."""
    if is_server(source):
        with server_at(source) as server:
            return _native.collato_postgres_catalog(server)
    if not isinstance(source, Catalog):
        with connected(source) as connection, connection._session as native:
            return _native.collato_connection_catalog(native)
    handle = _native.collato_catalog_create({"dialect": _DIALECTS.number(source.dialect),
                                             "server_version": source.server_version,
                                             "flags": _write_flags(source, _CATALOG_FLAGS)})
    for collation in source.collations:
        _native.collato_catalog_add_collation(handle, {
            **vars(collation), "provider": _PROVIDERS.number(collation.provider),
            "flags": _write_flags(collation, _COLLATION_FLAGS)})
    for table in source.tables:
        _add_table(handle, table)
    for trigger in source.triggers:
        _native.collato_catalog_add_trigger(handle, vars(trigger))
    return handle


def _add_table(handle: Handle, table: Table) -> None:
    kind = {word: number for number, word in _TABLE_KINDS.items()}[table.kind]
    _native.collato_catalog_add_table(handle, {"schema": table.schema, "name": table.name, "kind": kind,
                                               "flags": _write_flags(table, _TABLE_FLAGS), "sql": table.sql})
    for column in table.columns:
        _native.collato_catalog_add_column(handle, {
            "name": column.name, "type": column.type,
            "collation": None if column.provenance == "default" else column.collation,
            "flags": _write_flags(column, _COLUMN_FLAGS) | (not column.nullable) * _native.COLLATO_COLUMN_NOT_NULL})
    for index in table.indexes:
        _native.collato_catalog_add_index(handle, {"name": index.name, "kind": _INDEX_KINDS.number(index.kind),
                                                   "role": _ROLES.number(index.role), "condition": index.condition})
        for term in index.terms:
            inherits = term.provenance != "declared" and term.column is not None
            _native.collato_catalog_add_term(handle, {
                "column": term.column, "expression": term.expression, "collation": None if inherits else term.collation,
                "flags": term.descending * _native.COLLATO_TERM_DESCENDING})
    for key in table.foreign_keys:
        _native.collato_catalog_add_foreign_key(handle, {"parent": key.parent, "parent_schema": key.parent_schema})
        for child, parent in zip(key.columns, key.parent_columns, strict=True):
            _native.collato_catalog_add_reference(handle, {"column": child, "parent_column": parent})
