# shellcheck shell=bash
# The command line's tests, on the optimised build. Arguments go to pytest, such as `-k csv`.
need python3-pytest sqlite3
build_release
PYTHONDONTWRITEBYTECODE=1 "$PYTHON" -m pytest -q -p no:cacheprovider tests/cli "$@"
