# shellcheck shell=bash
# Locale collations beside ICU. An argument runs one group: compare, keys, scripts or opening,
# or portable, which repeats the first two without vector instructions.
run_bench locale "$@"
