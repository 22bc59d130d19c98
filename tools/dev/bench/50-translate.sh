# shellcheck shell=bash
# The time of one translation.
run_bench translate
