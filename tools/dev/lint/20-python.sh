# shellcheck shell=bash
# flake8 on all Python, and mypy on the tools' source. A package checks its own types in a script beside this one.
need flake8 mypy python3-clang
sources '*.py' | xargs -r "$PYTHON" -m flake8
sources 'tools/*.py' 'generator/*.py' | { grep -v '/test' || true; } |
    xargs -r "$PYTHON" -m mypy --strict --cache-dir build/mypy
