# shellcheck shell=bash
# The Python package's tests, then SQLAlchemy's compliance suite. Arguments go to pytest, and leave that suite out.
source tools/dev/python.sh
need python3-pytest python3-hypothesis python3-sqlalchemy python3-alembic python3-icu postgresql
use_python_package
export HYPOTHESIS_STORAGE_DIRECTORY=$PWD/build/python/hypothesis
# The debug allocator turns a use after free in the private module into a failure.
PYTHONMALLOC=debug "$PYTHON" -m pytest -q -p no:cacheprovider bindings/python/tests "$@"
if (($# == 0)); then
    databases=$PWD/build/python/compliance
    rm -rf "$databases"
    mkdir "$databases"
    cd bindings/python/compliance || exit
    "$PYTHON" -m pytest -q -p no:cacheprovider --dburi "collato:///$databases/main.db"
fi
