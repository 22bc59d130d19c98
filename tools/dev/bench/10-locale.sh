# shellcheck shell=bash
# Locale collations beside ICU. An argument runs one group: compare, keys, scripts or opening.
run_bench locale "$@"
