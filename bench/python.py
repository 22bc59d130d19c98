"""The Python package beside PyICU, locale.strxfrm and sqlite3.

The strings are seeded pairs of real words, half of them capitalised. Each figure is the best of three runs in processor
time, with the peers interleaved, and their results must agree. strxfrm takes part where glibc has the locale.
`executemany` and `fetchall` run on a table in memory with no index, where the driver's own cost shows most."""

from __future__ import annotations

import gc
import locale
import random
import sqlite3
import sys
import time
from pathlib import Path
from typing import Any, Callable, Iterable

import icu

import collato

ROUNDS = 3
Work = Callable[[], object]


def word_pairs(name: str, count: int) -> list[str]:
    words, seeded = Path("/usr/share/dict", name).read_text(encoding="utf-8").split(), random.Random(1)
    pairs = (" ".join(seeded.choices(words, k=2)) for _ in range(count))
    return [pair[0].upper() + pair[1:] if seeded.random() < 0.5 else pair for pair in pairs]


def race(works: dict[str, Work], unchecked: str = "") -> dict[str, float]:
    """Each one's best time."""
    best = dict.fromkeys(works, float("inf"))
    expected = None
    for _ in range(ROUNDS):
        for name, work in works.items():
            gc.collect()
            start = time.process_time()
            result = work()
            best[name] = min(best[name], time.process_time() - start)
            expected = result if expected is None else expected
            if result != expected and name != unchecked:
                sys.exit(f"bench: {name} gives another result")
            del result
    return best


def table(title: str) -> None:
    print(f"\n### {title}\n\n| what | measured | figure | target | |\n| --- | --- | --- | --- | --- |")


def report(what: str, detail: str, figure: float, at_least: float = 0, at_most: float = 0) -> None:
    met = figure >= at_least if at_least else figure <= at_most
    target = f"{'≥' if at_least else '≤'} {at_least or at_most:g} | {'met' if met else 'MISSED'}"
    print(f"| {what} | {detail} | {figure:.2f} | {target if at_least or at_most else '|'} |", flush=True)


def measure_sorting(name: str, strings: list[str]) -> None:
    collation, collator = collato.Collation(name), icu.Collator.createInstance(icu.Locale(name))
    works: dict[str, Work] = {"PyICU": lambda: sorted(strings, key=collator.getSortKey),
                              "key": lambda: sorted(strings, key=collation.key),
                              "bulk": lambda: collation.sorted(strings)}
    try:
        locale.setlocale(locale.LC_COLLATE, f"{name}.UTF-8")
        works["strxfrm"] = lambda: sorted(strings, key=locale.strxfrm)
    except locale.Error:
        print(f"bench: glibc has no {name}.UTF-8, so strxfrm is left out", file=sys.stderr)
    times = race(works, unchecked="strxfrm")
    peer = min(times.keys() - {"key", "bulk"}, key=times.__getitem__)
    for what, work, target in [("sorted(key=c.key)", "key", 2), ("c.sorted", "bulk", 4)]:
        report(f"`{what}`, {name}", f"{times[work]:.2f} s, {peer} {times[peer]:.2f} s", times[peer] / times[work],
               at_least=target)
    keys = race({"PyICU": lambda: len(list(map(collator.getSortKey, strings))),
                 "key": lambda: len(list(map(collation.key, strings)))})
    report(f"the keys alone, {name}", f"{keys['key']:.2f} s, PyICU {keys['PyICU']:.2f} s", keys["PyICU"] / keys["key"])


def filled(driver: Any, rows: Iterable[object]) -> Any:
    connection = driver.connect(":memory:")
    connection.execute("CREATE TABLE t(id INTEGER PRIMARY KEY, name TEXT, score REAL)")
    connection.executemany("INSERT INTO t VALUES (?, ?, ?)", rows)
    connection.commit()
    return connection


def measure_driver(strings: list[str]) -> None:
    rows = [(number, text, number / 8) for number, text in enumerate(strings)]
    full = {driver: filled(driver, rows) for driver in (collato, sqlite3)}

    def compare(what: str, work: Callable[[Any], object], at_most: float = 0) -> None:
        times = race({"ours": lambda: work(collato), "sqlite3": lambda: work(sqlite3)})
        report(what, f"{times['ours']:.2f} s, sqlite3 {times['sqlite3']:.2f} s", times["ours"] / times["sqlite3"],
               at_most=at_most)

    compare("`executemany` of a list", lambda driver: filled(driver, rows).total_changes, 1.25)
    compare("`executemany` of an iterator", lambda driver: filled(driver, iter(rows)).total_changes, 1.25)
    compare("`fetchall`", lambda driver: full[driver].execute("SELECT * FROM t").fetchall(), 1.25)
    compare("a loop over a cursor", lambda driver: sum(row[0] for row in full[driver].execute("SELECT * FROM t")))
    compare("`execute` and `fetchone` by key", lambda driver: [
        full[driver].execute("SELECT name FROM t WHERE id = ?", (key,)).fetchone() for key in range(0, len(rows), 5)])


def main(count: int = 1_000_000) -> None:
    german = word_pairs("ngerman", count)
    table(f"Python: sorting {count:,} strings, times as fast as the faster peer")
    measure_sorting("de_DE", german)
    measure_sorting("uk_UA", word_pairs("ukrainian", count))
    table(f"Python: {count:,} rows, times as long as with sqlite3")
    measure_driver(german)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
