"""How `collato sql` runs scripts, reports, and fails."""

import os
import signal
import subprocess

import pytest
from command import SECONDS, Collato

SCRIPT = "-- Größen\nCREATE TABLE t(v TEXT);\nINSERT INTO t VALUES ('Öl;\n😀');\nSELECT hex(v) FROM t"
CONFLICT = "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT COLLATE RTRIM);\nSELECT count(*) FROM t WHERE a = b;"
ENDLESS = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_script_means_the_same_however_it_was_saved(collato: Collato, encoding: str, line_end: str) -> None:
    assert collato.sql(SCRIPT.replace("\n", line_end).encode(encoding)).rows == ["Öl;\n😀".encode().hex().upper()]


def test_a_legacy_code_page_is_refused_and_never_stored(collato: Collato) -> None:
    result = collato.sql("CREATE TABLE t(v);\n\nINSERT INTO t VALUES ('Öl');".encode("cp1252"), status=1)
    assert "line 3 is not valid UTF-8" in result.err
    assert "--> <stdin>:3:24" in result.err
    assert "code page" in result.err
    assert collato.sql("SELECT count(*) FROM t").rows == ["0"]


def test_sql_in_an_argument_keeps_its_line_ends(collato: Collato) -> None:
    assert collato("sql", ":memory:", "SELECT hex('\r\n')", "--format", "list").rows == ["0D0A"]


def test_a_script_stops_at_its_first_error_and_shows_it(collato: Collato) -> None:
    result = collato.sql("SELECT 1;\n\nSELECT 2; SELECT '日本'\n  , v FORM t;\nSELECT 3;", status=1)
    assert result.rows == ["1", "2"]
    assert result.err == ('error: syntax error near "FORM"\n'
                          " --> <stdin>:4:7\n"
                          "  |\n"
                          "4 |   , v FORM t;\n"
                          "  |       ^^^^\n"
                          "  = help: did you mean FROM?\n")


def test_a_failure_while_running_names_its_statement(collato: Collato) -> None:
    result = collato.sql("CREATE TABLE t(v UNIQUE);\nBEGIN;\nINSERT INTO t VALUES (1), (1);", status=1)
    assert "UNIQUE" in result.err
    assert "<stdin>:3:" in result.err
    assert "rolled back" in result.err


def test_a_warning_goes_to_standard_error_once(collato: Collato) -> None:
    result = collato.sql(CONFLICT)
    assert result.rows == ["0"]
    assert result.err.count("warning[collation-conflict]") == 1
    assert "2 | SELECT count(*) FROM t WHERE a = b;" in result.err


@pytest.mark.parametrize("options", [["--strict"], ["--deny", "collation-conflict"]])
def test_a_conflict_can_be_an_error(collato: Collato, options: list[str]) -> None:
    result = collato.sql(CONFLICT, *options, status=1)
    assert result.err.startswith("error[collation-conflict]")
    assert result.out == ""


def test_a_conflict_can_be_allowed(collato: Collato) -> None:
    assert "collation-conflict" not in collato.sql(CONFLICT, "--allow", "collation-conflict").err


def test_sqlite_like_ignores_ascii_case(collato: Collato) -> None:
    assert collato.sql("SELECT 'a' LIKE 'A'").rows == ["0"]
    assert collato.sql("SELECT 'a' LIKE 'A'", "--sqlite-like").rows == ["1"]


def test_read_only_neither_makes_nor_changes_a_file(collato: Collato) -> None:
    collato.sql("SELECT 1", "--read-only", status=1)
    assert not (collato.folder / "test.db").exists()
    collato.sql("CREATE TABLE t(v)")
    collato.sql("DROP TABLE t", "--read-only", status=1)
    assert collato.sql("SELECT count(*) FROM t", "--read-only").rows == ["0"]


@pytest.mark.parametrize("format_name", ["table", "list", "csv", "json"])
def test_a_closed_pipe_stops_an_endless_query(collato: Collato, format_name: str) -> None:
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run([collato.program, "sql", ":memory:", ENDLESS + "SELECT i FROM n", "--format", format_name],
                          stdout=writing, stderr=subprocess.PIPE, timeout=SECONDS)
    os.close(writing)
    assert (done.returncode, done.stderr) == (1, b"error: can't write the output: Broken pipe\n")


def test_a_full_disk_stops_the_script(collato: Collato) -> None:
    with open("/dev/full", "wb") as full:
        done = subprocess.run([collato.program, "sql", "test.db", "CREATE TABLE t(v); SELECT 1; DROP TABLE t"],
                              cwd=collato.folder, stdout=full, stderr=subprocess.PIPE, timeout=SECONDS)
    assert (done.returncode, done.stderr) == (1, b"error: can't write the output: No space left on device\n")
    assert collato.sql("SELECT count(*) FROM t").rows == ["0"]


@pytest.mark.parametrize("rest", ["", ENDLESS + "INSERT INTO t SELECT i FROM n WHERE i < 5;"])
def test_ctrl_c_ends_a_wait_or_a_statement_and_rolls_back(collato: Collato, rest: str) -> None:
    with subprocess.Popen([collato.program, "sql", "test.db", "--format", "list"], cwd=collato.folder, text=True,
                          stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdin and process.stdout and process.stderr
        process.stdin.write("CREATE TABLE t(v); BEGIN; INSERT INTO t VALUES (0); SELECT 'ready';" + rest)
        process.stdin.flush()
        assert process.stdout.readline() == "ready\n"
        process.send_signal(signal.SIGINT)
        try:
            assert process.wait(SECONDS) == 1
        finally:
            process.kill()
        assert "interrupted" in process.stderr.read()
    assert collato.sql("SELECT count(*) FROM t").rows == ["0"]


def test_a_dump_larger_than_memory_is_streamed(collato: Collato) -> None:
    statement = b"SELECT 1 WHERE '" + b"x;" * 50000 + b"' = '';\n"
    with subprocess.Popen([collato.program, "sql", ":memory:", "--format", "list"], stdin=subprocess.PIPE,
                          stdout=subprocess.PIPE) as process:
        assert process.stdin and process.stdout
        for _ in range(1000):
            process.stdin.write(statement)
        process.stdin.write(b"SELECT 'done';")
        process.stdin.flush()
        assert process.stdout.readline() == b"done\n"
        with open(f"/proc/{process.pid}/status", encoding="ascii") as status:
            peak_kilobytes = next(int(line.split()[1]) for line in status if line.startswith("VmHWM"))
    assert peak_kilobytes < 40000
