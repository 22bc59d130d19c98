"""Checks that includes between the layers run one way, and that each outside library stays in its own."""

from __future__ import annotations

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]

# What each layer may include directly. It may also include what those may, and the public headers.
BELOW: dict[str, tuple[str, ...]] = {
    "core/base": (),
    "core/collation": ("core/base",),
    "core/sql": ("core/base",),
    "core/index": ("core/collation",),
    "core/catalog": ("core/collation", "core/sql"),
    "core/analysis": ("core/catalog",),
    "core/translate": ("core/catalog",),
    "core/migrate": ("core/analysis", "core/translate"),
    "core/sqlite": ("core/migrate",),
    "core/postgres": ("core/migrate",),
    "abi": ("core/index", "core/sqlite", "core/postgres"),
    "cli": (),
    "examples": (),
}

# The layers that may include each outside header. ICU's header-only UTF-8 macros are free to all.
OWNERS: dict[str, tuple[str, ...]] = {
    r"sqlite3(ext)?\.h": ("core/sqlite",),
    r"libpq-fe\.h": ("core/postgres",),
    r"unicode/(ucol|ucoleitr|usearch|uloc)\.h": ("core/collation",),
}


def reachable(layer: str) -> set[str]:
    return {layer}.union(*(reachable(lower) for lower in BELOW[layer]))


def layer_of(path: str) -> str | None:
    return next((layer for layer in BELOW if path.startswith(layer + "/")), None)


def allows(layer: str, header: str) -> bool:
    for pattern, owners in OWNERS.items():
        if re.fullmatch(pattern, header):
            return layer in owners
    if header.startswith(("tests/", "bench/")):
        return False
    included = layer_of(header)
    return included is None or included in reachable(layer)


def faults() -> list[str]:
    found = []
    for path in sorted(path for top in ("core", "abi", "cli", "examples") for path in (ROOT / top).rglob("*.[ch]")):
        name = path.relative_to(ROOT).as_posix()
        layer = layer_of(name)
        for header in re.findall(r'^#include [<"](.+)[>"]', path.read_text(encoding="utf-8"), re.MULTILINE):
            if layer is None or not allows(layer, header):
                found.append(f"{name}: {layer or 'a file outside every layer'} may not include {header}")
    return found


def main() -> int:
    found = faults()
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
