"""Reaching a server, and keeping its password out of every message."""

from __future__ import annotations

from urllib.parse import urlsplit

import pytest

from command import Collato


@pytest.mark.parametrize("password, part", [
    ("s3cret", "authentication failed"), ("s3c@ret", "can't be read"), ("s3c/ret", "can't be read"),
    ("s3c%ret", "can't be read")])
def test_a_password_is_never_shown(collato: Collato, server: list[str], password: str, part: str) -> None:
    url = server[0].replace(str(urlsplit(server[0]).password), password)
    for command in (["check"], ["migrate", "t.c", "NOCASE"], ["translate", "t.c", "equals", "Ordinal"]):
        result = collato(command[0], url, *command[1:], status=1)
        assert part in result.err and "s3c" not in result.err + result.out and "ret@" not in result.err


@pytest.mark.parametrize("form", ["postgresql://app?password=s3c@{host}:{port}/app", "postgresql://{host}:s3cret/app"])
def test_a_password_that_libpq_would_misplace_is_not_shown(collato: Collato, server: list[str], form: str) -> None:
    url = urlsplit(server[0])
    message = collato("check", form.format(host=url.hostname, port=url.port), status=1).err
    assert "can't be read" in message and "s3c" not in message


def test_the_environment_can_say_where_to_connect(collato: Collato, server: list[str],
                                                  monkeypatch: pytest.MonkeyPatch) -> None:
    url = urlsplit(server[0])
    for name, value in (("HOST", url.hostname), ("PORT", url.port), ("USER", url.username), ("PASSWORD", url.password)):
        monkeypatch.setenv("PG" + name, str(value))
    assert collato("check", "postgresql:///app", "--json").out.strip() == "[]"
