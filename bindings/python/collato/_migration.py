"""Changing the collations of columns, and rebuilding indexes after ICU has changed."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Callable, Literal, Mapping

from . import _native
from ._catalog import native_catalog
from ._collation import Collation
from ._connection import is_server
from ._database import Database, connected, server_at
from ._diagnostics import Diagnostic, diagnostics_of
from ._errors import IntegrityError
from ._interop import Handle, Struct, Words, each, require_str
from ._translation import column_at

Progress = Callable[[str, int, int], object]
_Wanted = Mapping[str, Collation | str | None]
_DEPENDENT_KINDS = Words("DEPENDENT")
_VALIDATION_KINDS = Words("VALIDATION")


@dataclass(frozen=True)
class ColumnChange:
    """A column whose collation changes, with one statement that does that alone and one that undoes it."""

    schema: str | None
    table: str
    column: str
    type: str | None
    old_collation: str
    new_collation: str
    forward_sql: str
    reverse_sql: str


@dataclass(frozen=True)
class Dependent:
    """An object that is rebuilt, or whose meaning may change."""

    kind: Literal["index", "view", "trigger", "generated-column", "table"]
    schema: str | None
    table: str
    name: str


@dataclass(frozen=True)
class ViolatingRow:
    """A row at fault: its group of duplicates from 1, the condition that finds it, and its values as SQL."""

    group: int
    key: str
    values: str


@dataclass(frozen=True)
class Violation:
    """A constraint that the new rules break. `query` lists all its rows, and `samples` has the first."""

    kind: Literal["duplicates", "orphans", "check"]
    schema: str | None
    table: str
    constraint: str
    query: str
    group_count: int
    row_count: int
    samples: tuple[ViolatingRow, ...]
    blocking: bool


@dataclass(frozen=True)
class Migration:
    """What a migration or a reindex did, or would do. `sql` makes all its changes and `reverse_sql` undoes them."""

    applied: bool
    changes: tuple[ColumnChange, ...]
    dependents: tuple[Dependent, ...]
    violations: tuple[Violation, ...]
    diagnostics: tuple[Diagnostic, ...]
    sql: str
    reverse_sql: str


class MigrationError(IntegrityError):
    """Rows stand in the way of a migration, so nothing was changed. `migration.violations` lists them."""

    migration: Migration


def migrate(database: Database, column: str | Mapping[str, Collation | str], collation: Collation | str | None = None,
            *, dry_run: bool = False, follow_foreign_keys: bool = False, progress: Progress | None = None) -> Migration:
    """Gives a column such as "users.name" a collation, or each column of a mapping its own, all or nothing.

    It runs inside the connection's transaction if there is one. Rows in the way raise MigrationError; a dry run lists
    them instead. `progress` is told the activity, and how much of what total is done; raising in it undoes all."""
    if isinstance(column, str) == (collation is None):
        raise TypeError("give a column and its collation, or a mapping of columns to collations")
    wanted: _Wanted = {column: collation} if isinstance(column, str) else column
    flags = (bool(dry_run) * _native.COLLATO_MIGRATION_DRY_RUN
             | bool(follow_foreign_keys) * _native.COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS)
    if is_server(database):
        outcome = _migrate_server(database, wanted, {"flags": flags}, progress)
    else:
        with connected(database, writing=not dry_run) as connection, connection._session as handle:
            outcome = _native.collato_connection_migrate(handle, _request(native_catalog(connection), wanted),
                                                         {"flags": flags}, (connection._session, progress))
    migration = _migration(outcome)
    try:
        if not dry_run:
            _native.collato_migration_outcome_require(outcome)
    except IntegrityError as cause:
        error = MigrationError(*cause.args)
        vars(error).update(vars(cause), migration=migration)
        raise error from None
    return migration


def reindex(database: Database, *, dry_run: bool = False, mend: str | None = None,
            progress: Progress | None = None) -> Migration:
    """Rebuilds what was built under other collation rules, and any other index that is wrong.

    A table that would get duplicates is left as it is, and listed in `violations`. `mend` is SQL that removes them."""
    options = {"flags": bool(dry_run) * _native.COLLATO_MIGRATION_DRY_RUN, "mend": mend}
    with connected(database, writing=not dry_run) as connection, connection._session as handle:
        outcome = _native.collato_connection_reindex(handle, options, (connection._session, progress))
    return _migration(outcome)


def _request(catalog: Handle, wanted: _Wanted) -> Handle:
    request = _native.collato_migration_create()
    for path, new in wanted.items():
        found = column_at(catalog, path)
        name = new.name if isinstance(new, Collation) else require_str(new, "a collation")
        _native.collato_migration_add_column(request, found["schema"] or "", found["table"], found["column"], name)
    return request


def _migrate_server(url: object, wanted: _Wanted, options: Struct, progress: Progress | None) -> Handle:
    raised: list[BaseException] = []
    with server_at(url) as server:
        request = _request(_native.collato_postgres_catalog(server), wanted)
        try:
            return _native.collato_postgres_migrate(server, request, options, (raised, progress))
        finally:
            if raised:
                raise raised.pop() from None


def _migration(outcome: Handle) -> Migration:
    plan = _native.collato_migration_outcome_plan(outcome)
    violations = tuple(
        Violation(_VALIDATION_KINDS.word(found["kind"]), found["schema"], found["table"], found["constraint"],
                  found["query"], found["group_count"], found["row_count"],
                  tuple(ViolatingRow(**row) for row in each(_native.collato_migration_outcome_sample_at, outcome, at)),
                  bool(found["blocking"]))
        for at, found in enumerate(each(_native.collato_migration_outcome_violation_at, outcome)))
    return Migration(
        bool(_native.collato_migration_outcome_applied(outcome)),
        tuple(ColumnChange(**change) for change in each(_native.collato_migration_plan_change_at, plan)),
        tuple(Dependent(**{**found, "kind": _DEPENDENT_KINDS.word(found["kind"])})
              for found in each(_native.collato_migration_plan_dependent_at, plan)),
        violations, diagnostics_of(_native.collato_migration_plan_diagnostics(plan)),
        _native.collato_migration_plan_sql(plan, _native.COLLATO_MIGRATION_FORWARD) or "",
        _native.collato_migration_plan_sql(plan, _native.COLLATO_MIGRATION_REVERSE) or "")
