"""`collato migrate` and `collato reindex`."""

from __future__ import annotations

import os
import pty
import sqlite3
import subprocess
from contextlib import closing

import pytest
from command import Collato

COLLATIONS = "SELECT collation FROM collato_columns WHERE column_name = 'v' ORDER BY table_name"
FAMILY = """CREATE TABLE p(v TEXT PRIMARY KEY); CREATE TABLE c(v TEXT REFERENCES p); CREATE INDEX by_v ON c(v);
            INSERT INTO p VALUES ('Öl'); INSERT INTO c VALUES ('Öl');"""


def drift(collato: Collato, rows: str, now: str) -> None:
    """Leave a file whose unique index is in Swedish order, under another collation's name."""
    collato.sql(f"CREATE TABLE t(v TEXT COLLATE sv_SE); CREATE UNIQUE INDEX u ON t(v); INSERT INTO t VALUES {rows}")
    with closing(sqlite3.connect(collato.folder / "test.db")) as plain:
        plain.execute("PRAGMA writable_schema = ON")
        plain.execute("UPDATE sqlite_master SET sql = replace(sql, 'sv_SE', ?)", [now])
        plain.commit()


def test_it_says_what_it_did_and_warns_of_a_foreign_key(collato: Collato) -> None:
    collato.sql(FAMILY)
    result = collato("migrate", "test.db", "c.v", "nocase")
    assert result.rows == ["c.v was changed from BINARY to NOCASE", "index by_v was rebuilt"]
    assert "warning[foreign-key-mismatch]" in result.err
    assert collato("migrate", "test.db", "c.v", "nocase").rows == ["nothing to change"]


@pytest.mark.parametrize("more", [["--foreign-keys"], ["c.v", "NOCASE"]])
def test_a_key_and_its_foreign_key_change_together(collato: Collato, more: list[str]) -> None:
    collato.sql(FAMILY)
    assert collato("migrate", "test.db", "p.v", "NOCASE", *more).err == ""
    assert collato.sql(COLLATIONS).rows == ["NOCASE", "NOCASE"]


@pytest.mark.parametrize("option", ["--dry-run", "--script"])
def test_a_dry_run_and_a_script_leave_every_byte(collato: Collato, option: str) -> None:
    collato.sql(FAMILY)
    before = (collato.folder / "test.db").read_bytes()
    assert "by_v" in collato("migrate", "test.db", "p.v", "NOCASE", "--foreign-keys", option).out
    assert (collato.folder / "test.db").read_bytes() == before


def test_a_script_runs_whatever_the_names_hold(collato: Collato) -> None:
    name = '"t\nDROP TABLE p; --"'
    collato.sql(f"{FAMILY} CREATE TABLE {name}(v TEXT UNIQUE)")
    collato.sql(collato("migrate", "test.db", f"{name}.v", "sv_SE", "c.v", "RTRIM", "--script").out)
    assert collato.sql(COLLATIONS).rows == ["RTRIM", "BINARY", "sv_SE"]


@pytest.mark.parametrize("options", [[], ["--dry-run"]])
def test_duplicates_fail_it_and_the_printed_query_lists_them(collato: Collato, options: list[str]) -> None:
    collato.sql("CREATE TABLE t(v TEXT UNIQUE); INSERT INTO t VALUES ('Möwe'), ('Wal'), ('MÖWE')")
    err = collato("migrate", "test.db", "t.v", "NOCASE", *options, status=1).err
    assert "'Möwe' (rowid = 1); 'MÖWE' (rowid = 3)" in err
    query = err.partition("to list them all: ")[2].partition("\n")[0]
    assert collato.sql(query).rows == ["1|1|Möwe", "1|3|MÖWE"]


@pytest.mark.parametrize("arguments, status, part", [
    (["missing.db", "p.v", "NOCASE"], 1, "missing.db"),
    (["test.db", "p.w", "NOCASE"], 1, "w"),
    (["test.db", "p.v", "NOCAS"], 1, "NOCASE"),
    (["test.db", "p.v"], 2, "usage"),
    (["test.db", "p.v", "NOCASE", "c.v"], 2, "COLLATION"),
    (["test.db", "p.v", "NOCASE", "--script", "--dry-run"], 2, "not both"),
])
def test_bad_requests_are_named(collato: Collato, arguments: list[str], status: int, part: str) -> None:
    collato.sql(FAMILY)
    assert part in collato("migrate", *arguments, status=status).err
    assert not (collato.folder / "missing.db").exists()


def test_a_terminal_gets_a_progress_bar_that_is_cleared(collato: Collato) -> None:
    collato.sql(FAMILY)
    terminal, side = pty.openpty()
    subprocess.run([collato.program, "migrate", "test.db", "p.v", "NOCASE", "--foreign-keys"], cwd=collato.folder,
                   stdout=subprocess.DEVNULL, stderr=side, env={**os.environ, "TERM": "xterm"}, check=True)
    shown = os.read(terminal, 4096).decode()
    os.close(side)
    os.close(terminal)
    assert "0% rebuilding " in shown and shown.endswith("\r\x1b[K")


def test_reindex_rebuilds_what_drifted_and_then_only_verifies(collato: Collato) -> None:
    drift(collato, "('z'), ('ä'), ('b')", "de_DE")
    assert "version-drift" in collato("check", "test.db", status=1).err
    assert collato("reindex", "test.db", "--dry-run").rows[0] == "index u would be rebuilt"
    assert collato("reindex", "test.db").rows == ["index u was rebuilt"]
    assert collato("reindex", "test.db").rows == ["every index is in order"]
    result = collato.sql("SELECT v FROM t ORDER BY v; PRAGMA integrity_check", "--read-only")
    assert result.rows == ["ä", "b", "z", "ok"]
    collato("check", "test.db")


def test_reindex_reports_new_duplicates_and_mends_them(collato: Collato) -> None:
    drift(collato, "('Bär'), ('bar')", "UNICODE")
    result = collato("reindex", "test.db", status=1)
    assert "'Bär' (rowid = 1); 'bar' (rowid = 2)" in result.err and result.out == ""
    assert "--mend" in collato.sql("DELETE FROM t WHERE rowid = 2", status=1).err
    assert collato("reindex", "test.db", "--mend", "DELETE FROM t WHERE rowid = 2").rows == ["index u was rebuilt"]
    assert collato.sql("SELECT v FROM t WHERE v = 'BAR'").rows == ["Bär"]


def test_the_extension_never_writes_to_a_drifted_index(collato: Collato) -> None:
    drift(collato, "('z'), ('ä')", "de_DE")
    done = subprocess.run(["sqlite3", "-cmd", f".load {collato.extension}", "test.db", "INSERT INTO t VALUES ('b')"],
                          cwd=collato.folder, capture_output=True, text=True)
    assert done.returncode != 0 and "de_DE@" in done.stderr
    assert collato.sql("SELECT v FROM t ORDER BY v").rows == ["ä", "z"]


def test_a_denied_warning_stops_the_migration(collato: Collato) -> None:
    collato.sql("CREATE TABLE p(v TEXT PRIMARY KEY); CREATE TABLE c(v TEXT REFERENCES p);")
    for options in [], ["--dry-run"]:
        result = collato("migrate", "test.db", "p.v", "NOCASE", "--deny", "foreign-key-mismatch", *options, status=1)
        assert "error[foreign-key-mismatch]" in result.err
    assert collato.sql("SELECT DISTINCT collation FROM collato_columns").rows == ["BINARY"]


def test_reindex_names_a_table_that_it_could_not_verify(collato: Collato) -> None:
    with closing(sqlite3.connect(collato.folder / "test.db")) as connection:
        connection.create_collation("mine", lambda a, b: (a > b) - (a < b))
        connection.execute("CREATE TABLE t(v TEXT COLLATE mine UNIQUE)")
    result = collato("reindex", "test.db")
    assert "the indexes of t were not verified" in result.err
    assert "in order" not in result.out
