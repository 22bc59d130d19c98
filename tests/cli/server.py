"""A database on a real PostgreSQL server, used as a role that is no superuser."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any
from urllib.parse import urlsplit

from command import SECONDS, Collato, Result

PSQL = ["psql", "--no-psqlrc", "--quiet", "--no-align", "--tuples-only", "--set", "ON_ERROR_STOP=1"]
# pg_dump refuses a server that is newer than itself.
PG_DUMP = os.path.join(os.environ.get("POSTGRES_BIN", ""), "pg_dump")
USERS = """
    CREATE TABLE users(id integer PRIMARY KEY, name varchar(20) NOT NULL UNIQUE, note text);
    INSERT INTO users VALUES (1, 'Zoë', 'a'), (2, 'Öl', 'b');
"""


def psql(url: str, script: str, status: int = 0) -> str:
    done = subprocess.run([*PSQL, url], input=script, capture_output=True, encoding="utf-8", timeout=SECONDS)
    assert done.returncode == status, done.stderr
    return done.stderr if status else done.stdout


@dataclass
class Database:
    collato: Collato
    url: str
    admin_url: str

    def sql(self, script: str, status: int = 0) -> str:
        return psql(self.url, script, status)

    @property
    def version(self) -> int:
        return int(self.sql("SHOW server_version_num")) // 10000

    def run(self, command: str, *arguments: str, status: int | None = 0) -> Result:
        result = self.collato(command, self.url, *arguments, status=status)
        assert str(urlsplit(self.url).password) not in result.out + result.err
        return result

    def dump(self) -> list[str]:
        text = subprocess.check_output([PG_DUMP, self.admin_url], encoding="utf-8")
        return [line for line in text.splitlines() if not line.startswith("\\")]

    def findings(self, script: str = "") -> Any:
        (self.collato.folder / "queries.sql").write_text(script, encoding="utf-8")
        result = self.run("check", "queries.sql", "--json", status=None)
        found = json.loads(result.out)
        assert result.status == (1 if found else 0), result
        return found

    @contextmanager
    def holding_lock(self, table: str) -> Iterator[None]:
        with subprocess.Popen([*PSQL, self.url], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as holder:
            assert holder.stdin and holder.stdout
            print(f"BEGIN; SELECT count(*) FROM {table};", file=holder.stdin, flush=True)
            holder.stdout.readline()
            yield
