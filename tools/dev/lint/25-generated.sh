# shellcheck shell=bash
# Fails if a header can't be mapped, or if a generated file no longer matches the headers.
need python3-clang
"$PYTHON" -m generator --check
