"""collato check and collato explain."""

from __future__ import annotations

import json
import os
import re
import sqlite3
import subprocess
from contextlib import closing

import pytest

from command import Collato

QUERIES = ("-- Größe\nSELECT * FROM users;\n\nSELECT 'é', * FROM users WHERE email = :e COLLATE NOCASE;"
           " SELECT * FROM usres;\nSELECT * FROM users\n WHERE name <> email;\n")


@pytest.fixture
def shop(collato: Collato) -> Collato:
    collato.sql("CREATE TABLE users(name TEXT COLLATE NOCASE, email TEXT); CREATE INDEX by_email ON users(email);")
    (collato.folder / "queries.sql").write_text(QUERIES, encoding="utf-8")
    return collato


def plain_sqlite(collato: Collato, script: str) -> None:
    with closing(sqlite3.connect(collato.folder / "test.db")) as connection:
        connection.executescript(script)


def test_a_clean_database_prints_nothing(shop: Collato) -> None:
    result = shop("check", "test.db", "-", stdin="SELECT * FROM users WHERE email = ?")
    assert (result.out, result.err) == ("", "")
    assert json.loads(shop("check", "test.db", "--json").out) == []


def test_every_finding_has_its_file_line_and_column(shop: Collato) -> None:
    result = shop("check", "test.db", "missing.sql", "queries.sql", status=1)
    assert re.findall(r"--> (\S+)", result.err) == ["queries.sql:4:32", "queries.sql:4:73", "queries.sql:6:8"]
    assert "missing.sql" in result.err and result.err.endswith("found 2 errors and 2 warnings\n")
    assert result.out == "" and "\x1b" not in result.err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_places_are_enough_to_apply_each_fix(shop: Collato, encoding: str) -> None:
    (shop.folder / "queries.sql").write_bytes(QUERIES.replace("\n", "\r\n").encode(encoding))
    unusable, error, conflict = json.loads(shop("check", "test.db", "queries.sql", "--json", status=1).out)
    assert (error["code"], error["line"], error["column"], error["help"]) == ("error", 4, 73, "did you mean users?")
    assert unusable["collations"][1] == {"collation": "BINARY", "from": "index by_email"}
    assert (unusable["code"], unusable["fix"]["kind"]) == ("index-unusable", "execute")
    shop.sql(unusable["fix"]["text"])
    fix = conflict["fix"]
    lines = QUERIES.replace("usres", "users").split("\n")
    line = lines[fix["line"] - 1]
    lines[fix["line"] - 1] = line[:fix["column"] - 1] + fix["text"] + line[fix["end_column"] - 1:]
    assert shop("check", "test.db", "-", stdin="\n".join(lines)).err == ""


def test_json_says_why_a_database_or_a_file_could_not_be_read(shop: Collato) -> None:
    (finding,) = json.loads(shop("check", "absent.db", "--json", status=1).out)
    assert finding["code"] == "error" and "absent.db" in finding["message"]
    script = "\nSELECT 'é'".encode("cp1252")
    (finding,) = json.loads(shop("check", "test.db", "-", "--json", stdin=script, status=1).out)
    assert "line 2 is not valid UTF-8" in finding["message"]


def test_allow_and_deny_decide_the_exit_status(shop: Collato) -> None:
    conflict = "SELECT * FROM users WHERE name <> email"
    assert shop("check", "test.db", "-", "--allow", "collation-conflict", stdin=conflict).err == ""
    note = "SELECT * FROM users WHERE trim(name) = 'x'"
    assert "note[sqlite-differs]" in shop("check", "test.db", "-", stdin=note).err
    assert "error[sqlite-differs]" in shop("check", "test.db", "-", "--deny=sqlite-differs", stdin=note, status=1).err
    assert "ascii-only" in shop("check", "test.db", "--deny", "ascii-onyl", status=2).err


def test_nothing_is_run_or_created(shop: Collato) -> None:
    before = (shop.folder / "test.db").read_bytes()
    script = "DROP TABLE users; PRAGMA journal_mode = WAL; ATTACH 'new.db' AS a; VACUUM INTO 'copy.db';"
    shop("check", "test.db", "-", stdin=script)
    shop("explain", "test.db", script)
    assert "absent.db" in shop("check", "absent.db", status=1).err
    assert "not a database" in shop("explain", "queries.sql", "SELECT 1", status=1).err
    assert sorted(os.listdir(shop.folder)) == ["queries.sql", "test.db"]
    assert (shop.folder / "test.db").read_bytes() == before


@pytest.mark.parametrize("name, code", [("sv_SE", "unversioned-collation"),
                                        ('"sv_SE@0123456789abcdef"', "version-drift")])
def test_the_command_offered_for_a_stale_name_works_in_a_shell(collato: Collato, name: str, code: str) -> None:
    plain_sqlite(collato, "CREATE TABLE t(v TEXT); CREATE INDEX i ON t(v COLLATE RTRIM);"
                          "PRAGMA writable_schema = ON;"
                          f"UPDATE sqlite_schema SET sql = replace(sql, 'RTRIM', '{name}')")
    (finding,) = json.loads(collato("check", "test.db", "--json", status=1).out)
    assert finding["code"] == code
    path = f"{collato.program.parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run(finding["fix"]["text"], shell=True, check=True, env={**os.environ, "PATH": path})
    assert collato("check", "test.db").err == ""


def test_explain_shows_the_collation_its_origin_the_lowered_sql_and_the_plan(shop: Collato) -> None:
    result = shop("explain", "test.db", "SELECT * FROM users WHERE trim(name)\n  = ? AND email = ?")
    assert result.rows[:3] == ["comparisons:", "  trim(name) = ?",
                               "    comparison under NOCASE: implicit, from users.name"]
    assert "ORDINAL_NOCASE" in result.out and "SEARCH users USING INDEX by_email" in result.out
    assert "note[sqlite-differs]" in result.err
    assert "did you mean email?" in shop("explain", "test.db", "SELECT emial FROM users", status=1).err
    assert "no statement" in shop("explain", "test.db", "/* nothing */", status=1).err


def test_a_missing_file_is_named_with_the_nearest_one(shop: Collato) -> None:
    assert "did you mean test.db?" in shop("check", "tset.db", status=1).err
    assert "did you mean ./queries.sql?" in shop("check", "test.db", "./querys.sql", status=1).err
    assert "did you mean" not in shop("check", "something-else.db", status=1).err
    assert "is a folder" in shop("check", ".", status=1).err


def test_explain_says_when_drift_keeps_a_plan_from_its_index(collato: Collato) -> None:
    collato.sql("CREATE TABLE t(v TEXT COLLATE sv_SE UNIQUE); CREATE TABLE u(v TEXT);")
    plain_sqlite(collato, "PRAGMA writable_schema = ON; UPDATE sqlite_master SET sql = replace(sql, 'sv_SE', 'de_DE')")
    assert "warning[version-drift]" in collato("explain", "test.db", "SELECT * FROM t WHERE v = 'a'").err
    assert collato("explain", "test.db", "SELECT * FROM u WHERE v = 'a'").err == ""
