"""The fixtures: the command in an empty folder, and a new database on a throw-away server."""

from __future__ import annotations

import itertools
import subprocess
from collections.abc import Iterator
from pathlib import Path

import pytest

from command import Collato
from server import Database, psql

NUMBERS = itertools.count()


@pytest.fixture
def collato(tmp_path: Path) -> Collato:
    return Collato(tmp_path)


@pytest.fixture(scope="session")
def server() -> Iterator[list[str]]:
    script = Path(__file__).resolve().parents[1] / "postgres" / "server.sh"
    with subprocess.Popen([script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout
        urls = [process.stdout.readline().strip() for _ in range(2)]
        psql(urls[1], "CREATE ROLE reader; CREATE ROLE colleague ROLE app")
        yield urls


@pytest.fixture
def database(collato: Collato, server: list[str]) -> Database:
    suffix = f"_{next(NUMBERS)}"
    psql(server[0], f"CREATE DATABASE app{suffix}")
    return Database(collato, server[0] + suffix, server[1] + suffix)
