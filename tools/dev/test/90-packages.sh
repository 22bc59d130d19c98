# shellcheck shell=bash
# Makes every package, and uses each outside the checkout. Arguments go to pytest.
need python3-pytest python3-pip python3-venv python3-sqlalchemy git sqlite3 binutils
./dev package
PYTHONDONTWRITEBYTECODE=1 "$PYTHON" -m pytest -q -p no:cacheprovider tests/packages "$@"
