# shellcheck shell=bash
run_bench sql "$@"
