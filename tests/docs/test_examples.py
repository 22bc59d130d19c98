"""The manual's SQL, commands and C give the output that it shows. pages.py has the conventions."""

from __future__ import annotations

import os
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from pages import LANGUAGES, ROOT, WRITTEN_PAGES, Block, assert_shown, blocks

BUILD = Path(os.environ.get("COLLATO_BUILD_DIR", ROOT / "build")).resolve()
PROGRAM = """#include <collato/collato.h>
#include <stdio.h>
#include <string.h>
int main(void)
{
    collato_error *error = NULL;
%s
    return error != NULL;
}
"""


@dataclass
class Reader:
    """Someone who follows a page in an empty folder, with Collato installed."""

    folder: Path
    variables: dict[str, str]

    def run(self, *command: str | Path, stdin: str = "") -> list[str]:
        done = subprocess.run(command, cwd=self.folder, env=self.variables, input=stdin, encoding="utf-8",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=120)
        says_why = re.search(r"^(error|found \d+ warning)", done.stdout, re.MULTILINE | re.IGNORECASE)
        assert done.returncode == 0 or (done.returncode == 1 and says_why), f"{command}\n{done.stdout}"
        return done.stdout.splitlines()

    def follow_sql(self, block: Block) -> None:
        printed = self.run("collato", "sql", "app.db", "--format", "list", stdin=block.text)
        outside_reports = re.sub(r"(?m)^((?:warning|error)\b.*\n)(?:[ \d].*\n)*\n?", r"\1", "\n".join([*printed, ""]))
        assert_shown(re.findall(r"(?m)^-- (.*)", block.text), outside_reports.splitlines(), block.place)

    def follow_console(self, block: Block) -> None:
        assert block.text.startswith("$ "), f"{block.place} must start with a command"
        assert not re.search(r"postgres(ql)?://[\w@]", block.text), f"{block.place} must name no server"
        for command, shown in re.findall(r"(?m)^\$ (.*\n(?:> .*\n)*)((?:(?!\$ ).*\n)*)", block.text):
            printed = self.run("bash", "-o", "pipefail", "-c", command.replace("\n> ", "\n"))
            assert_shown(shown.splitlines(), "\n".join(printed).rstrip().splitlines(), block.place)

    def follow_c(self, parts: list[Block]) -> None:
        (self.folder / "page.c").write_text(PROGRAM % "".join(part.source for part in parts))
        assert self.run("cc", "-std=c11", "-Wall", "-Wextra", "-Werror", "-fsanitize=leak", "page.c", "-o", "page",
                        "-I", ROOT / "abi/include", "-L", BUILD / "lib", "-lcollato") == []
        assert_shown([line for part in parts for line in part.prints], self.run("./page"), parts[0].place)


@pytest.fixture
def reader(tmp_path):
    return Reader(tmp_path, {"PATH": f"{BUILD / 'bin'}:{os.environ['PATH']}", "LD_LIBRARY_PATH": str(BUILD / "lib"),
                             "HOME": str(tmp_path), "LANG": "C.UTF-8"})


@pytest.fixture
def server():
    """The variables that lead libpq to a throw-away server."""
    with subprocess.Popen(ROOT / "tests/postgres/server.sh", stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as process:
        url = urlsplit(process.stdout.readline().strip())
        assert url.port, "the server did not start"
        yield {"PGHOST": url.hostname, "PGPORT": str(url.port), "PGUSER": url.username, "PGPASSWORD": url.password,
               "PGDATABASE": url.path[1:]}


def test_every_block_says_whether_it_runs():
    assert [block.place for page in WRITTEN_PAGES for block in blocks(page) if block.language not in LANGUAGES] == []


@pytest.mark.parametrize("page", [page for page in WRITTEN_PAGES if blocks(page, "sql", "console", "c")],
                         ids=lambda page: page.stem)
def test_a_page_shows_what_its_examples_print(page, reader, request):
    if any(re.search(r"postgresql://|psql", block.text) for block in blocks(page, "console")):
        reader.variables.update(request.getfixturevalue("server"))
    for block in blocks(page, "sql", "console"):
        (reader.follow_sql if block.language == "sql" else reader.follow_console)(block)
    if parts := blocks(page, "c"):
        reader.follow_c(parts)
