"""collato translate on a server."""

from __future__ import annotations

from server import USERS, Database


def test_translate_prints_its_own_setup(database: Database) -> None:
    database.sql(USERS)
    for arguments in (["equals", "casefold"], ["equals", "CurrentCulture", "--culture", "sv-SE"]):
        database.sql(database.run("translate", "users.name", *arguments, "--setup").out)
        expression = database.run("translate", "users.name", *arguments).out
        assert database.sql("SELECT id FROM users WHERE " + expression.replace(":value", "'Öl'")) == "2\n"
    assert "kana" in database.run("translate", "users.name", "equals", "InvariantCultureIgnoreCase", status=1).err
    assert "warning[inexact]" in database.run("translate", "users.name", "equals", "InvariantCultureIgnoreCase",
                                              "--allow-inexact").err


def test_a_domain_over_padded_text_is_refused(database: Database) -> None:
    database.sql("CREATE DOMAIN code AS character(3); CREATE TABLE t(v code)")
    assert "trailing spaces" in database.run("translate", "t.v", "equals", "Ordinal", status=1).err
