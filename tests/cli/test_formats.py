"""The four formats of `collato sql`, read back by Python and compared with the sqlite3 shell."""

import csv
import io
import json
import math
import subprocess

import pytest
from command import Collato

COUNT_TO = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < {}) "


def read_csv(collato: Collato, sql: str, *options: str) -> list[list[str]]:
    return list(csv.reader(io.StringIO(collato.sql(sql, "--format", "csv", *options).out, newline="")))


@pytest.mark.parametrize("sql", [
    "SELECT 1, -2.50, 1e100, 1.0, 0.1 + 0.2, 9e999, NULL, '', 'a|b', 'é' || char(10) || 'x', x'4142'; VALUES (1), (2);",
    "SELECT 1 WHERE 0;",
    "CREATE TABLE t(a PRIMARY KEY, b); EXPLAIN QUERY PLAN "
    "SELECT (SELECT b FROM t AS u WHERE u.a = t.b) FROM t UNION SELECT 1 FROM t ORDER BY 1;",
])
def test_list_prints_what_sqlite3_prints(collato: Collato, sql: str) -> None:
    expected = subprocess.run(["sqlite3", "-init", "/dev/null", ":memory:"], input=sql.replace("; ", ";\n"),
                              capture_output=True, encoding="utf-8", check=True).stdout
    assert collato.sql(sql).out == expected


def test_a_table_is_aligned_by_display_width(collato: Collato) -> None:
    sql = ("SELECT '日本語' AS word, 1 AS n, x'0aff' AS rest UNION ALL SELECT 'e' || char(0x301), 100, NULL "
           "UNION ALL SELECT 'a' || char(10, 27) || 'b', 2.5, 'x'; SELECT 1 AS nothing_ WHERE 0")
    assert collato("sql", ":memory:", sql).rows == [
        "word   | n   | rest",
        "-------+-----+--------",
        "日本語 |   1 | X'0AFF'",
        "e\u0301      | 100 | NULL",
        "a␊␛b   | 2.5 | x",
        "",
        "nothing_",
        "--------"]


def test_a_long_table_repeats_its_heading_when_a_column_widens(collato: Collato) -> None:
    rows = collato("sql", ":memory:", COUNT_TO.format(120000) + "SELECT i FROM n").rows
    assert [row for row in rows if row.startswith("-")] == ["-----", "------"]
    assert [int(row) for row in rows if row.strip().isdigit()] == list(range(1, 120001))


def test_json_holds_any_value(collato: Collato) -> None:
    sql = ("SELECT 9223372036854775807 AS big, 0.1 + 0.2 AS real, 2.0 AS whole, -9e999 AS low, NULL AS \"a\"\"b\", "
           "'\"\\é😀' || char(0, 10, 127) AS text, CAST(x'61ffc3' AS TEXT) AS broken, x'00ff' AS blob, '' AS empty")
    assert json.loads(collato.sql(sql, "--format", "json").out.encode()) == [{
        "big": 2 ** 63 - 1, "real": 0.1 + 0.2, "whole": 2.0, "low": -math.inf, 'a"b': None, "text": '"\\é😀\0\n\x7f',
        "broken": "a\ufffd\ufffd", "blob": "X'00FF'", "empty": ""}]


def test_json_keeps_columns_of_one_name_apart_and_has_an_array_for_no_rows(collato: Collato) -> None:
    result = collato.sql("CREATE TABLE t(a); SELECT 1 AS a, 2 AS a; SELECT a FROM t", "--format", "json")
    assert [json.loads(row) for row in result.rows] == [[{"a": 1, "a:2": 2}], []]


def test_json_stays_valid_when_a_later_row_fails(collato: Collato) -> None:
    sql = "SELECT abs(column1) AS a FROM (VALUES (1), (-9223372036854775807 - 1))"
    result = collato.sql(sql, "--format", "json", status=1)
    assert json.loads(result.out) == [{"a": 1}]
    assert "overflow" in result.err


def test_csv_reads_back_as_it_was(collato: Collato) -> None:
    sql = "SELECT 'a,\"b\"' AS \"x,y\", 'l' || char(13, 10) || 'm' AS b, NULL AS c, -1 AS d, -0.1 - 0.2 AS e"
    assert read_csv(collato, sql) == [["x,y", "b", "c", "d", "e"], ['a,"b"', "l\r\nm", "", "-1", repr(-0.1 - 0.2)]]
    assert read_csv(collato, "SELECT NULL AS a") == [["a"], [""]]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1+2", "@SUM(A1)", "\tx", " =1", "\n=1", "＝1", '=HYPERLINK("a","b")'])
def test_csv_keeps_a_formula_text_unless_raw(collato: Collato, text: str) -> None:
    sql = f"SELECT '{text}' AS '{text}'"
    assert read_csv(collato, sql) == [["'" + text]] * 2
    assert read_csv(collato, sql, "--raw") == [[text]] * 2


def test_csv_leaves_harmless_text_alone(collato: Collato) -> None:
    assert collato.sql("SELECT '-1.5', 'a=b', 'a;=1', ''", "--format", "csv").rows[1] == '-1.5,a=b,"a;=1",""'
