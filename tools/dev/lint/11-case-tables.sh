# shellcheck shell=bash
# The pinned case tables are what their generator makes of Unicode 15.0.
need python3 unicode-data
tables=core/collation/case_tables_generated.c
fresh=$("$PYTHON" tools/case_tables.py "$@")
if [[ $fresh != "$(<"$tables")" ]]; then
    echo "$tables is stale; run: $PYTHON tools/case_tables.py >$tables" >&2
    exit 1
fi
