# shellcheck shell=bash
# mypy on the Python package, its backend, example and benchmark, and clang-tidy on its private module.
source tools/dev/python.sh
need mypy clang-tidy python3-sqlalchemy python3-alembic
"$PYTHON" -m mypy --config-file bindings/python/mypy.ini
build_python build/python/wheel
sources 'bindings/python/native/*.c' | xargs -P "$(nproc)" -n 1 clang-tidy -p build/python --quiet 2>&1 |
    { grep -v ' generated\.$' || true; }
