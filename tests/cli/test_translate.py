"""collato translate."""

from __future__ import annotations

from typing import Callable

import pytest

from command import Collato

WORDS = ["Straße", "STRASSE", "strasse 😀 ﬁx", "FIX", "ǅ", "İ", "i̇", "ΟΔΟΣ", "οδος", "100%", "a_b", "o'Neil", "\\", ""]


def literal(text: str) -> str:
    return "'" + text.replace("'", "''") + "'"


@pytest.fixture
def users(collato: Collato) -> Collato:
    collato.sql("CREATE TABLE users(name TEXT, email TEXT COLLATE NOCASE, \"odd \"\"one\"\"\" TEXT);")
    return collato


@pytest.mark.parametrize("operation, python", [
    ("equals", lambda a, b: a == b), ("less", lambda a, b: a < b), ("greater", lambda a, b: a > b),
    ("starts-with", str.startswith), ("ends-with", str.endswith), ("contains", lambda a, b: b in a),
    ("index-of", str.find)])
def test_casefold_gives_pythons_answers(users: Collato, operation: str, python: Callable[[str, str], int]) -> None:
    users.sql("INSERT INTO users(email) VALUES " + ", ".join(f"({literal(word)})" for word in WORDS))
    expression = users("translate", "test.db", "users.email", operation, "casefold").out.strip()
    script = "".join(f"SELECT {expression.replace(':value', literal(value))} FROM users ORDER BY rowid;"
                     for value in WORDS)
    assert users.sql(script).rows == [str(int(python(word.casefold(), value.casefold())))
                                      for value in WORDS for word in WORDS]


def test_a_mismatch_is_a_warning_beside_the_expression(users: Collato) -> None:
    result = users("translate", "test.db", "users.name", "equals", "OrdinalIgnoreCase")
    assert result.out == "name COLLATE NOCASE = :value\n"
    assert "warning[host-mismatch]" in result.err
    assert "ALTER TABLE users MODIFY COLUMN name TEXT COLLATE NOCASE;" in result.err


def test_a_mismatch_can_be_allowed_or_denied(users: Collato) -> None:
    arguments = ("translate", "test.db", "users.name", "equals", "OrdinalIgnoreCase")
    assert users(*arguments, "--allow", "host-mismatch").err == ""
    assert users(*arguments, "--deny", "host-mismatch", status=1).out == ""


@pytest.mark.parametrize("arguments, expected", [
    (["users.email", "equals", "OrdinalIgnoreCase"], "email = :value"),
    (["users.name", "order", "CurrentCulture", "--culture", "sv-SE"], "name COLLATE sv_SE"),
    (["users.email", "equals", "InvariantCultureIgnoreCase", "--mapping", "simple"], "email = :value"),
    (["users.name", "order", "Culture", "--culture", "", "--compare-options", "IgnoreCase,IgnoreNonSpace"],
     "name COLLATE UNICODE"),
    (["users.name", "in", "Ordinal"], "name IN (SELECT value FROM json_each(:value))"),
    (['users.odd "one"', "equals", "Ordinal"], '"odd ""one""" = :value')])
def test_options_reach_the_expression(users: Collato, arguments: list[str], expected: str) -> None:
    assert users("translate", "test.db", *arguments).rows == [expected]


@pytest.mark.parametrize("locale, collation", [("tr_TR.UTF-8", "tr_TR_NOCASE"), ("C.UTF-8", "UNICODE_CI")])
def test_the_current_culture_defaults_to_the_environments(users: Collato, monkeypatch: pytest.MonkeyPatch, locale: str,
                                                          collation: str) -> None:
    monkeypatch.setenv("LC_ALL", locale)
    assert users("translate", "test.db", "users.name", "order", "CurrentCultureIgnoreCase").rows == [
        f"name COLLATE {collation}"]


@pytest.mark.parametrize("arguments, status, parts", [
    (["test.db", "users.nmae", "equals", "Ordinal"], 1, ["nmae", "did you mean name?"]),
    (["test.db", "usres.name", "equals", "Ordinal"], 1, ["usres", "did you mean users?"]),
    (["test.db", "users.name", "equals", "CurrentCulture", "--culture", "de-DEE"], 1, ["de-DEE"]),
    (["missing.db", "users.name", "equals", "Ordinal"], 1, ["missing.db"]),
    (["test.db", "users.name", "equal", "Ordinal"], 2, ["did you mean equals?"]),
    (["test.db", "users.name", "equals", "Ordnal"], 2, ["did you mean Ordinal?"]),
    (["test.db", "users.name", "equals", "Ordinal", "--compare-options", "IgnoreCase"], 2, ["Culture"])])
def test_a_slip_is_named(users: Collato, arguments: list[str], status: int, parts: list[str]) -> None:
    result = users("translate", *arguments, status=status)
    assert result.out == ""
    assert all(part in result.err for part in parts), result.err
    assert not (users.folder / "missing.db").exists()
