# shellcheck shell=bash
# NOCASE beside strcasecmp, and the LIKE matcher beside that of SQLite.
run_bench pinned
