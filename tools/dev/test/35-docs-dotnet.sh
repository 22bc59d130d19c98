# shellcheck shell=bash
# The manual's examples in C#, after the .NET tests, whose build they reuse. Arguments go to pytest.
source tools/dev/dotnet.sh
need python3-pytest
build_release
PYTHONDONTWRITEBYTECODE=1 "$PYTHON" -m pytest -q -p no:cacheprovider tests/docs/test_dotnet_examples.py "$@"
