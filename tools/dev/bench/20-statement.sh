# shellcheck shell=bash
# Preparing a statement and running it again, against SQLite alone.
run_bench statement
