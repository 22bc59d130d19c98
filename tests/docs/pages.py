"""The manual's pages and their fenced blocks.

The blocks of a page run in order, in one empty folder. The word after the fence says how:

sql      through `collato sql app.db`. Lines that start with `-- ` are its rows and the first lines of its reports.
console  each `$ ` command through Bash, with `> ` continuing it. The lines below a command are its output.
c        joined, as the body of a `main` that has declared `error`, once the page's other blocks have run.
csharp   joined, as one program with its types. `csharp no-run` is only compiled.
pycon    as doctests, by the Python package's own tests.

A page that uses `postgresql://`, with no host, gets a throw-away server.

In C and C#, each `prints:` comment is a line of output. In any output, `…` stands for any text within a line, and a
line of only `…` for any lines. Blocks of text, sh and cmake are illustrations.
"""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# The reference is generated, and its blocks are the headers' declarations.
WRITTEN_PAGES = [page for page in PAGES if page.name != "c-reference.md"]
LANGUAGES = {"sql", "console", "c", "csharp", "csharp no-run", "pycon", "text", "sh", "cmake"}
FENCED = re.compile(r"^```(.*?)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Block:
    page: Path
    line: int
    language: str
    text: str

    @property
    def place(self) -> str:
        return f"{self.page.relative_to(ROOT)}:{self.line}"

    @property
    def source(self) -> str:
        """The text, after a directive that makes a C or C# compiler report the page's own lines."""
        return f'#line {self.line} "{self.page}"\n{self.text}'

    @property
    def prints(self) -> list[str]:
        return re.findall(r"(?://|/\*) prints: (.*?)(?: \*/)?$", self.text, re.MULTILINE)


def blocks(page: Path, *languages: str) -> list[Block]:
    """The page's blocks in the given languages, or all of them."""
    text = page.read_text()
    found = [Block(page, text.count("\n", 0, match.start(2)) + 1, match[1], match[2])
             for match in FENCED.finditer(text)]
    return [block for block in found if not languages or block.language in languages]


def prose(page: Path) -> str:
    return FENCED.sub("", page.read_text())


def assert_shown(shown: list[str], printed: list[str], place: str) -> None:
    """Insist that what a page shows is what was printed."""
    pattern = "".join(r"(?:.*\n)*" if line == "…" else re.escape(line.rstrip()).replace("…", ".*") + r"\n"
                      for line in shown)
    matches = re.fullmatch(pattern, "".join(line.rstrip() + "\n" for line in printed))
    assert matches, "\n".join([f"{place} shows:", *shown, "but the output is:", *printed])
