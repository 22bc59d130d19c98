# shellcheck shell=bash
# The in-memory indexes and the sort, against Abseil and std::stable_sort on ICU's sort keys.
run_bench memory_index "$@"
