"""Makes the page of figures and its chart from what the benchmarks printed.

Usage: bench_report.py PRINTED-FOLDER OUTPUT-FOLDER
"""

from __future__ import annotations

import os
import platform
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.sax.saxutils import escape

CHARTED = ("ORDER BY", "GROUP BY", "DISTINCT", "building an index, by its best kind", "look-ups in a plain index")
ROW = re.compile(r"\| (.+?) \| BINARY (\d+) ms, Collato (\d+) ms, ICU callback (\d+) ms \|")
TITLE = re.compile(r"### SQL on \d+ rows, (.+?):")
SERIES = (("Collato", "#1f6fb2"), ("SQLite with an ICU callback", "#b8b8b8"))
LEFT, WIDTH, BAR, LINE = 250, 460, 9, 26


@dataclass
class Bars:
    group: str
    label: str
    ratios: tuple[float, float]


def read_bars(text: str) -> list[Bars]:
    bars, group = [], ""
    for line in text.splitlines():
        if title := TITLE.match(line):
            group = title[1]
        elif (row := ROW.match(line)) and row[1] in CHARTED:
            binary = max(int(row[2]), 1)
            bars.append(Bars(group, row[1], (int(row[3]) / binary, int(row[4]) / binary)))
    return bars


def label(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" {style}>{escape(text)}</text>'


def draw(bars: list[Bars]) -> str:
    scale = WIDTH / max(ratio for entry in bars for ratio in entry.ratios)
    parts = [label(10, 20, "Time against stock SQLite under BINARY, which is the line at 1", 'font-weight="bold"')]
    for position, (name, colour) in enumerate(SERIES):
        parts.append(f'<rect x="{LEFT + position * 90}" y="32" width="{BAR}" height="{BAR}" fill="{colour}"/>')
        parts.append(label(LEFT + position * 90 + 14, 41, name))
    y, group = 50, ""
    for entry in bars:
        if entry.group != group:
            group = entry.group
            parts.append(label(10, y + 16, group, 'font-weight="bold"'))
            y += LINE
        parts.append(label(LEFT - 8, y + 14, entry.label, 'text-anchor="end"'))
        for position, ratio in enumerate(entry.ratios):
            top = y + position * (BAR + 2)
            parts.append(f'<rect x="{LEFT}" y="{top}" width="{ratio * scale:.0f}" height="{BAR}" '
                         f'fill="{SERIES[position][1]}"/>')
            parts.append(label(LEFT + ratio * scale + 4, top + BAR, f"{ratio:.2f}", 'font-size="10"'))
        y += LINE
    parts.append(f'<path d="M{LEFT + scale:.0f} 70V{y}" stroke="black" stroke-dasharray="2 3"/>')
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 50}" height="{y + 10}" '
                      'font-family="sans-serif" font-size="12">',
                      '<rect width="100%" height="100%" fill="white"/>', *parts, "</svg>\n"])


def describe_machine() -> str:
    processor = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    icu, sqlite = subprocess.check_output(["pkg-config", "--modversion", "icu-i18n", "sqlite3"], text=True).split()
    return (f"{os.cpu_count()} cores of {processor[1] if processor else platform.machine()}, "
            f"{platform.freedesktop_os_release()['PRETTY_NAME']}, ICU {icu}, SQLite {sqlite}")


def main() -> None:
    printed, output = map(Path, sys.argv[1:])
    tables = "".join(line for path in sorted(printed.glob("*.txt")) for line in path.read_text().splitlines(True)
                     if line.startswith(("|", "### ")))
    tables = re.sub(r"^### (.*)\n", r"\n## \1\n\n", tables, flags=re.MULTILINE)
    page = (f"# Figures\n\nWritten by `./dev bench` on {describe_machine()}. [Performance](performance.md) has the "
            "method.\n")
    if bars := read_bars(tables.replace("\n## ", "\n### ")):
        (output / "figures.svg").write_text(draw(bars))
        page += "\n![Collated SQL against BINARY](figures.svg)\n"
    (output / "figures.md").write_text(page + tables)
    print(f"{tables.count('| met |')} targets met and {tables.count('| MISSED |')} missed: {output / 'figures.md'}")


if __name__ == "__main__":
    main()
