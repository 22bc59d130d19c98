# shellcheck shell=bash
# An ignore-case look-up on a PostgreSQL server. An argument gives another number of rows than a million.
need postgresql
run_bench postgres "$@"
