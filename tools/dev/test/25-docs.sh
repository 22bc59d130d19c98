# shellcheck shell=bash
# The manual's links, and its examples in SQL, the shell and C. Arguments go to pytest, such as `-k migrations`.
need python3-pytest sqlite3 postgresql
build_release
PYTHONDONTWRITEBYTECODE=1 "$PYTHON" -m pytest -q -p no:cacheprovider tests/docs \
    --ignore tests/docs/test_dotnet_examples.py "$@"
