"""The interactive shell, on a pseudo-terminal."""

from __future__ import annotations

import os
import select
import signal
import stat
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from command import Collato

PROMPT = "collato> "
SECONDS = 20
UP = "\x1b[A"


@dataclass
class Terminal:
    process: subprocess.Popen[bytes]
    descriptor: int
    unread: bytes = b""

    def wait_for(self, text: str) -> str:
        """Return what the terminal showed up to the text."""
        while text.encode() not in self.unread:
            assert select.select([self.descriptor], [], [], SECONDS)[0], self.unread
            self.unread += os.read(self.descriptor, 4096)
        shown, _, self.unread = self.unread.partition(text.encode())
        return shown.decode()

    def type(self, keys: str, until: str = "\n" + PROMPT) -> str:
        os.write(self.descriptor, keys.encode())
        return self.wait_for(until)


@contextmanager
def shell(collato: Collato, **variables: str) -> Iterator[Terminal]:
    ours, theirs = os.openpty()
    environment = {"HOME": str(collato.folder), "TERM": "xterm", **variables}
    with subprocess.Popen([collato.program, "sql", "test.db", "--format", "list"], cwd=collato.folder, env=environment,
                          stdin=theirs, stdout=theirs, stderr=theirs) as process:
        try:
            terminal = Terminal(process, ours)
            terminal.wait_for(PROMPT)
            yield terminal
            os.write(ours, b".quit\n")
            assert process.wait(SECONDS) == 0
        finally:
            process.kill()
            os.close(ours)
            os.close(theirs)


def test_a_statement_may_span_lines_and_an_error_does_not_end_the_shell(collato: Collato) -> None:
    with shell(collato) as terminal:
        assert "did you mean FROM?" in terminal.type("SELECT v FORM t;\n")
        terminal.type("SELECT hex('é;\n", until="...> ")
        assert "C3A93B0A" in terminal.type("');\n")


def test_history_outlasts_the_shell_and_is_private(collato: Collato) -> None:
    with shell(collato) as terminal:
        terminal.type("SELECT 6 *\n", until="...> ")
        terminal.type("7;\n")
    with shell(collato) as terminal:
        terminal.type(UP + UP + "\n", until="\n42")
        terminal.wait_for(PROMPT)
    assert stat.S_IMODE((collato.folder / ".collato_history").stat().st_mode) == 0o600


def test_ctrl_c_cancels_a_running_statement(collato: Collato) -> None:
    with shell(collato) as terminal:
        terminal.type("WITH RECURSIVE n(i) AS (SELECT 6 * 7 UNION ALL SELECT i + 1 FROM n) "
                      "SELECT i FROM n WHERE i = 42;\n", until="\n42")
        terminal.process.send_signal(signal.SIGINT)
        assert "interrupted" in terminal.wait_for(PROMPT)
        assert "56" in terminal.type("SELECT 7 * 8;\n")


def test_dot_commands_read_files_and_change_the_format(collato: Collato) -> None:
    (collato.folder / "my script.sql").write_text("CREATE TABLE t(v TEXT COLLATE NOCASE)")
    with shell(collato) as terminal:
        terminal.type(".read my script.sql\n")
        terminal.type(".format csv\n")
        assert "t,v,NOCASE" in terminal.type(".tables\n")
        assert "did you mean .help?" in terminal.type(".hlep\n")
        assert ".read FILE" in terminal.type("help\n")


def test_a_terminal_gets_colour_unless_no_color_is_set(collato: Collato) -> None:
    with shell(collato) as terminal:
        assert "\x1b[1;31merror" in terminal.type("SELECT;\n")
    with shell(collato, NO_COLOR="1") as terminal:
        assert "\nerror: syntax error" in terminal.type("SELECT;\n")
