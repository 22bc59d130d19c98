"""The command: `python3 -m generator` writes every output, and `--check` fails if one is stale."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from . import csharp, reference, swig
from .model import Unmappable
from .reader import read_api


def generate(root: Path) -> dict[Path, str | None]:
    """What each output should hold. None marks a file that is left over from a header that is gone."""
    api = read_api(root / "abi" / "include")
    outputs: dict[Path, str | None] = dict.fromkeys((root / csharp.FOLDER).glob("*.g.cs"))
    for emitted in (csharp.emit(api), swig.emit(api), reference.emit(api)):
        outputs.update((root / path, text) for path, text in emitted.items())
    return outputs


def _read(path: Path) -> str | None:
    return path.read_text(encoding="utf-8") if path.exists() else None


def _write(path: Path, text: str | None) -> None:
    if text is None:
        path.unlink()
    else:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="python3 -m generator", description=__doc__)
    parser.add_argument("--check", action="store_true", help="write nothing, and fail if an output is stale")
    parser.add_argument("--root", type=Path, default=Path(__file__).resolve().parent.parent, help="the project")
    options = parser.parse_args(arguments)
    try:
        stale = {path: text for path, text in generate(options.root).items() if _read(path) != text}
    except Unmappable as problem:
        print(f"generator: {problem}", file=sys.stderr)
        return 1
    for path, text in stale.items():
        name = path.relative_to(options.root)
        if options.check:
            print(f"generator: {name} is stale; run `{sys.executable} -m generator`", file=sys.stderr)
        else:
            _write(path, text)
            print(f"{'removed' if text is None else 'wrote'} {name}")
    return int(options.check and bool(stale))


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
