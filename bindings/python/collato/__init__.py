"""String comparisons that mean the same in SQLite as in Python.

`Collation` compares and sorts as the database does. The module is also a PEP 249 driver that can stand in for sqlite3,
and `collato.sqlalchemy` is the dialect behind the URL collato:///app.db."""

from . import _native, _result_codes
from ._catalog import (Catalog, Column, DefinedCollation, ForeignKey, Index, IndexTerm, Table, Trigger, catalog,
                       compare_catalogs)
from ._check import Comparison, Explanation, PlanStep, Report, check, explain
from ._collation import Collation, collation_names
from ._connection import LEGACY_TRANSACTION_CONTROL, Connection, connect, enable_callback_tracebacks
from ._cursor import Cursor, Row
from ._diagnostics import CollationWarning, Diagnostic, Origin, Span, Warning
from ._errors import (ArgumentError, CollationError, DatabaseError, DataError, Error, IntegrityError, InterfaceError,
                      InternalError, NotSupportedError, OperationalError, ProgrammingError)
from ._mappings import CollatedDict, SortedCollatedDict
from ._migration import ColumnChange, Dependent, Migration, MigrationError, ViolatingRow, Violation, migrate, reindex
from ._result_codes import *  # noqa: F401, F403
from ._sql_text import complete_statement
from ._translation import Translation, translate
from ._types import (BINARY, DATETIME, NUMBER, PARSE_COLNAMES, PARSE_DECLTYPES, ROWID, STRING, Binary, Date,
                     DateFromTicks, PrepareProtocol, Time, TimeFromTicks, Timestamp, TimestampFromTicks,
                     register_adapter, register_converter)

__version__: str = _native.collato_version()
apilevel = "2.0"
paramstyle = "qmark"
threadsafety = 3
sqlite_version: str = _native.collato_sqlite_version()
sqlite_version_info = tuple(int(part) for part in sqlite_version.split("."))

__all__ = [
    "ArgumentError", "BINARY", "Binary", "Catalog", "CollatedDict", "Collation", "CollationError", "CollationWarning",
    "Column", "ColumnChange", "Comparison", "Connection", "Cursor", "DATETIME", "DataError", "DatabaseError", "Date",
    "DateFromTicks", "DefinedCollation", "Dependent", "Diagnostic", "Error", "Explanation", "ForeignKey", "Index",
    "IndexTerm", "IntegrityError", "InterfaceError", "InternalError", "LEGACY_TRANSACTION_CONTROL", "Migration",
    "MigrationError", "NUMBER", "NotSupportedError", "OperationalError", "Origin", "PARSE_COLNAMES", "PARSE_DECLTYPES",
    "PlanStep", "PrepareProtocol", "ProgrammingError", "ROWID", "Report", "Row", "STRING", "SortedCollatedDict", "Span",
    "Table", "Time", "TimeFromTicks", "Timestamp", "TimestampFromTicks", "Translation", "Trigger", "ViolatingRow",
    "Violation", "Warning", "apilevel", "catalog", "check", "collation_names", "compare_catalogs", "complete_statement",
    "connect", "enable_callback_tracebacks", "explain", "migrate", "paramstyle", "register_adapter",
    "register_converter", "reindex", "sqlite_version", "sqlite_version_info", "threadsafety", "translate",
]
__all__ += [name for name in vars(_result_codes) if name.startswith("SQLITE_")]

# Tracebacks and pickles should name a class as its users do.
for _class in map(globals().get, __all__):
    if isinstance(_class, type) and issubclass(_class, Exception):
        _class.__module__ = __name__
