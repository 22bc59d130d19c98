"""Running the built command in a folder."""

from __future__ import annotations

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

BUILD = Path(os.environ.get("COLLATO_BUILD_DIR", Path(__file__).resolve().parents[2] / "build")).resolve()
SECONDS = 60


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def rows(self) -> list[str]:
        return self.out.split("\n")[:-1]


@dataclass
class Collato:
    folder: Path
    program: Path = BUILD / "bin" / "collato"
    extension: Path = BUILD / "lib" / "collato_sqlite.so"

    def __call__(self, *arguments: str | Path, stdin: str | bytes = "", status: int | None = 0) -> Result:
        """Run the command and, unless `status` is None, insist on that exit status."""
        done = subprocess.run([self.program, *arguments], input=stdin.encode() if isinstance(stdin, str) else stdin,
                              cwd=self.folder, capture_output=True, timeout=SECONDS)
        result = Result(done.returncode, done.stdout.decode(errors="surrogateescape"), done.stderr.decode())
        assert status in (None, result.status), result
        return result

    def sql(self, script: str | bytes, *options: str, database: str = "test.db", status: int | None = 0) -> Result:
        """Run a script, in the list format unless an option names another."""
        return self("sql", database, "--format", "list", *options, stdin=script, status=status)
