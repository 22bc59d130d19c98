# shellcheck shell=bash
# The library exports exactly what collato.h declares, under a symbol version, and has only grown since the baseline.
# After a release, `./dev lint abi --update` records the new baseline.
need abigail-tools binutils
build_release
library=build/lib/libcollato.so
baseline=tests/compatibility/libcollato.abi

exported=$(nm --dynamic --defined-only "$library" | awk '$2 != "A" { print $3 }' | sort)
if grep -v '^collato_[a-z0-9_]*@@COLLATO_[0-9.]*$' <<<"$exported"; then
    echo "these symbols must not be exported, or lack a version" >&2
    exit 1
fi
declared=$(cc -E -P -I abi/include abi/include/collato/collato.h | tr '\n' ' ' | tr ';' '\n' | grep visibility |
    grep -o 'collato_[a-z0-9_]*(' | tr -d '(' | sort)
diff <(echo "$declared") <(cut -d@ -f1 <<<"$exported" | sort)

record() {
    abidw --headers-dir abi/include --drop-private-types --exported-interfaces-only --no-corpus-path \
        --no-comp-dir-path --short-locs --no-show-locs --no-architecture --no-elf-needed --type-id-style hash "$library"
}
if [[ ${1:-} == --update ]]; then
    record >"$baseline"
fi
record >build/libcollato.abi
abidiff --no-added-syms --suppressions tests/compatibility/growth.abignore "$baseline" build/libcollato.abi
