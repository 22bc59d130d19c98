# shellcheck shell=bash
# A migration against building its index, and its memory. An argument gives another number of rows than a million.
run_bench migrate "$@"
