# shellcheck shell=bash
# A check of a large schema and many queries, against SQLite's own prepare.
run_bench check "$@"
