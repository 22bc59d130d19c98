"""Help, version and bad usage."""

import re

import pytest
from command import Collato


def test_help_lists_every_command_and_each_has_its_own(collato: Collato) -> None:
    names = re.findall(r"^  (\w+) ", collato("--help").out, re.MULTILINE)
    assert "sql" in names
    for name in names:
        assert f"usage: collato {name} DB" in collato(name, "--help").out
        assert collato("help", name).out == collato(name, "x", "-h").out


def test_version_names_the_library_and_sqlite(collato: Collato) -> None:
    assert re.fullmatch(r"collato \d+\.\d+\.\d+ \(SQLite 3\.[\d.]+\)\n", collato("--version").out)


@pytest.mark.parametrize(("arguments", "message"), [
    ([], "no command"),
    (["slq", "a.db"], "did you mean sql?"),
    (["sql"], "sql takes DB [SQL]"),
    (["sql", "a.db", "SELECT", "1"], "unexpected argument '1'"),
    (["sql", "a.db", "--fromat", "csv"], "did you mean --format?"),
    (["sql", "a.db", "--format=jsno"], "did you mean json?"),
    (["sql", "a.db", "--format"], "--format needs a value"),
    (["sql", "a.db", "--strict=no"], "--strict takes no value"),
    (["sql", "a.db", "--deny", "colation-conflict"], "did you mean collation-conflict?"),
    (["\x1b[2J"], "unknown command '\u241b[2J'"),
])
def test_bad_usage_exits_with_2_and_makes_no_file(collato: Collato, arguments: list[str], message: str) -> None:
    result = collato(*arguments, status=2)
    assert message in result.err
    assert "usage: collato" in result.err
    assert result.out == ""
    assert not list(collato.folder.iterdir())


def test_options_may_stand_anywhere_and_sql_may_start_with_a_comment(collato: Collato) -> None:
    assert collato("sql", "--format=list", ":memory:", "-- one\nSELECT 1", "--strict").rows == ["1"]
    assert collato("sql", "--format", "list", "--", "--odd.db", "SELECT 2").rows == ["2"]
    assert (collato.folder / "--odd.db").exists()


@pytest.mark.parametrize("secret", ["postgresql+psycopg://app:s3cret@db.invalid/app", "user=app Password=s3cret"])
@pytest.mark.parametrize("arguments", [["{}"], ["sql", "{}"], ["check", ":memory:", "{}", "--json"],
                                       ["check", "--db={}"], ["sql", "a.db", "--format", "{}"],
                                       ["reindex", "a.db", "{}"]])
def test_a_misplaced_or_misspelt_address_is_never_shown(collato: Collato, arguments: list[str], secret: str) -> None:
    result = collato(*(word.format(secret) for word in arguments), status=2)
    assert "s3cret" not in result.out + result.err
    assert not list(collato.folder.iterdir())


def test_sql_may_hold_an_address_and_a_file_in_its_place_gets_help(collato: Collato) -> None:
    assert collato("sql", ":memory:", "SELECT 'ftp://a:b@c password=d'", "--format=list").rows == [
        "ftp://a:b@c password=d"]
    (collato.folder / "setup.sql").write_text("SELECT 1")
    assert "< setup.sql" in collato("sql", ":memory:", "setup.sql", status=1).err
