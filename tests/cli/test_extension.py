"""The loadable extension in SQLite's own shell."""

from __future__ import annotations

import subprocess

from command import SECONDS, Collato

SCHEMA = """
CREATE TABLE t(a TEXT COLLATE NOCASE UNIQUE CHECK (a LIKE '%l'), b TEXT COLLATE RTRIM);
CREATE COLLATION z_first (LOCALE = 'en', RULES = '&[before 1]a < z');
ALTER TABLE t ADD COLUMN c TEXT COLLATE z_first;
CREATE INDEX keyed ON t USING SORTKEY (c);
CREATE VIEW oil AS SELECT lower(a) AS a FROM t WHERE trim(a) = 'öl';
INSERT INTO t VALUES ('ÖL', 'Ä', 'a');
"""


def shell(collato: Collato, script: str, load: bool = True) -> subprocess.CompletedProcess[str]:
    command = ["sqlite3", "-bail", "-init", "/dev/null", "test.db"]
    start = f".load {collato.extension}\n" if load else ""
    return subprocess.run(command, input=start + script, cwd=collato.folder, capture_output=True, text=True,
                          timeout=SECONDS)


def test_the_shell_needs_the_extension_to_write(collato: Collato) -> None:
    collato.sql(SCHEMA)
    insert = "INSERT INTO t VALUES ('Wal', '', 'z');"
    assert shell(collato, insert, load=False).returncode == 1
    done = shell(collato, insert + "SELECT c FROM t ORDER BY c; SELECT * FROM oil; VACUUM; PRAGMA integrity_check;")
    assert (done.stderr, done.stdout) == ("", "z\na\nöl\nok\n")
    assert collato.sql("SELECT a FROM t INDEXED BY keyed WHERE c = 'z'").rows == ["Wal"]


def test_a_dump_loads_through_the_command_and_through_the_shell(collato: Collato) -> None:
    collato.sql(SCHEMA)
    describe = "SELECT * FROM collato_columns; SELECT * FROM collato_indexes; SELECT * FROM oil; PRAGMA integrity_check"
    expected = collato.sql(describe).rows
    dump = shell(collato, ".dump").stdout
    collato.sql(dump, database="copy.db")
    assert collato.sql(describe, database="copy.db").rows == expected
    (collato.folder / "test.db").unlink()
    assert shell(collato, dump).stderr == ""
    assert collato.sql(describe).rows == expected


def test_sqlites_own_nocase_survives_a_dump(collato: Collato) -> None:
    collato.sql("CREATE TABLE t(v TEXT COLLATE SQLITE_NOCASE UNIQUE); INSERT INTO t VALUES ('Ä'), ('ä')")
    collato.sql(shell(collato, ".dump", load=False).stdout, database="copy.db")
    describe = "SELECT collation FROM collato_columns WHERE table_name = 't'; SELECT count(*) FROM t WHERE v = 'ä'"
    assert collato.sql(describe, database="copy.db").rows == ["SQLITE_NOCASE", "1"]


def test_check_finds_a_conflict_in_a_view_of_plain_sqlite(collato: Collato) -> None:
    shell(collato, "CREATE TABLE t(a TEXT COLLATE RTRIM, b TEXT); CREATE VIEW same AS SELECT * FROM t WHERE a = b;",
          load=False)
    report = collato("check", "test.db", "--json", status=1).out
    assert "collation-conflict" in report
    assert "ALTER TABLE t MODIFY COLUMN b COLLATE SQLITE_RTRIM;" in report
