"""What the catalog, translate, check and migrate work on: a connection, a file, or a PostgreSQL server."""

from __future__ import annotations

import contextlib
from typing import Iterator

from . import _native
from ._connection import Connection, Path
from ._interop import Handle

Database = Connection | Path


@contextlib.contextmanager
def connected(database: Database, *, writing: bool = False) -> Iterator[Connection]:
    """The connection itself, or one to a file that exists. Drift is left for the caller to see."""
    if isinstance(database, Connection):
        yield database
        return
    if writing:
        # A connection that writes would make a missing file.
        Connection(database, read_only=True, drift="refuse").close()
    with contextlib.closing(Connection(database, read_only=not writing, drift="refuse")) as connection:
        yield connection


@contextlib.contextmanager
def server_at(url: object) -> Iterator[Handle]:
    """A collato_postgres."""
    server = _native.collato_postgres_open(url)
    try:
        yield server
    finally:
        _native.collato_postgres_close(server)
