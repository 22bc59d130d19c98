"""Copying a database while it is in use."""

from __future__ import annotations

import time
from typing import Callable

from . import _native
from ._errors import OperationalError
from ._interop import Handle
from ._result_codes import SQLITE_BUSY, SQLITE_DONE, SQLITE_LOCKED, SQLITE_OK

BackupProgress = Callable[[int, int, int], object]


def copy_database(source: Handle, name: str, target: Handle, pages: int, progress: BackupProgress | None,
                  sleep: float) -> None:
    """The work of Connection.backup, on two native connections that the caller holds."""
    backup = _native.collato_backup_open(source, name, target)
    try:
        status = SQLITE_OK
        while status != SQLITE_DONE:
            status = _step(backup, pages)
            if progress is not None:
                progress(status, _native.collato_backup_remaining_pages(backup),
                         _native.collato_backup_total_pages(backup))
            if status in (SQLITE_BUSY, SQLITE_LOCKED):
                time.sleep(sleep)
    finally:
        _native.collato_backup_close(backup)


def _step(backup: Handle, pages: int) -> int:
    """SQLite's result code, which is what sqlite3 tells a progress callback."""
    try:
        _native.collato_backup_step(backup, pages)
    except OperationalError as error:
        code = (error.sqlite_errorcode or 0) & 0xFF
        if code not in (SQLITE_BUSY, SQLITE_LOCKED):
            raise
        return code
    return SQLITE_OK if _native.collato_backup_remaining_pages(backup) else SQLITE_DONE
