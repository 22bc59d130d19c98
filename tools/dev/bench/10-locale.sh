# shellcheck shell=bash
# Locale collations beside ICU. An argument runs one group: compare, keys, scripts, opening, or avx2, which
# repeats the first two without AVX-512. The group portable, which compares with no vectors, runs only when named.
run_bench locale "$@"
