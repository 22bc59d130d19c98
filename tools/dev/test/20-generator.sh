# shellcheck shell=bash
# The generator's tests. Arguments go to pytest.
need python3-clang python3-pytest
"$PYTHON" -m pytest -q -p no:cacheprovider generator/tests "$@"
