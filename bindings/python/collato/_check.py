"""Checking a schema and queries, and explaining a statement. Nothing here runs the SQL that it is given."""

from __future__ import annotations

import contextlib
from dataclasses import dataclass
from typing import Iterator

from . import _native
from ._connection import is_server
from ._database import Database, connected
from ._diagnostics import Diagnostic, Span, diagnostics_of, span_in
from ._errors import Error, error_of
from ._interop import Handle, each, require_str


@dataclass(frozen=True)
class Report:
    """What a check found. `errors` has one for each statement or schema object that could not be read."""

    diagnostics: tuple[Diagnostic, ...]
    errors: tuple[Error, ...]

    @property
    def ok(self) -> bool:
        """Whether there is nothing but notes."""
        return not self.errors and all(found.severity == "note" for found in self.diagnostics)


@dataclass(frozen=True)
class Comparison:
    """A place where a statement compares, sorts or groups text, with the reason for its collation."""

    span: Span
    operation: str
    collation: str
    reason: str


@dataclass(frozen=True)
class PlanStep:
    """A line of SQLite's query plan."""

    depth: int
    detail: str


@dataclass(frozen=True)
class Explanation:
    """What one statement compares, the SQL that SQLite is given, and how it would run that."""

    comparisons: tuple[Comparison, ...]
    lowered_sql: str | None
    plan: tuple[PlanStep, ...]
    diagnostics: tuple[Diagnostic, ...]


@contextlib.contextmanager
def _checker(database: Database) -> Iterator[Handle]:
    with contextlib.ExitStack() as stack:
        if is_server(database):
            checker = _native.collato_checker_open(database)
        else:
            connection = stack.enter_context(connected(database))
            checker = _native.collato_checker_open_on(stack.enter_context(connection._session))
        stack.callback(_native.collato_checker_close, checker)
        yield checker


def check(database: Database, *scripts: str) -> Report:
    """Checks the schema, and then each statement of the scripts, which may have parameters."""
    with _checker(database) as checker:
        reports = [_native.collato_checker_check_schema(checker),
                   *(_native.collato_checker_check_sql(checker, require_str(sql, "a script")) for sql in scripts)]
    return Report(
        tuple(found for report in reports for found in diagnostics_of(_native.collato_report_diagnostics(report))),
        tuple(error_of(error) for report in reports for error in each(_native.collato_report_error_at, report)))


def explain(database: Database, sql: str) -> Explanation:
    """Explains exactly one statement."""
    with _checker(database) as checker:
        handle = _native.collato_checker_explain(checker, require_str(sql, "the SQL"))
    return Explanation(
        tuple(Comparison(span_in(sql, found["span"]), found["operation"], found["collation"], found["reason"])
              for found in each(_native.collato_explanation_comparison_at, handle)),
        _native.collato_explanation_lowered_sql(handle),
        tuple(PlanStep(**step) for step in each(_native.collato_explanation_step_at, handle)),
        diagnostics_of(_native.collato_explanation_diagnostics(handle)))
