# shellcheck shell=bash
# A short seeded run of every fuzzer, under ASan and UBSan. For a long run, name a fuzzer and libFuzzer's options:
#   ./dev test fuzz sql -max_total_time=600
need clang libclang-rt-dev
configure build/fuzz -DCMAKE_C_COMPILER=clang -DCMAKE_BUILD_TYPE=Debug -DCOLLATO_SANITIZE=address,undefined \
    -DCOLLATO_FUZZ=ON -DCOLLATO_CLI=OFF
cmake --build build/fuzz --target fuzzers
(($# > 1)) || set -- "${1:-*}" -seed=1 -runs=1500

# Keywords and names are looked up in ways that libFuzzer can't follow, so it is told them.
{
    grep -oP 'X\(\K[A-Z_]+' core/sql/keywords.h
    grep -v '^#' tests/fuzz/words.txt | tr ' ' '\n'
} | sed 's/.*/"&"/' >build/fuzz/dictionary
# With ASan's own quarantine of 256 MB, half of the time goes to page faults.
export ASAN_OPTIONS=${ASAN_OPTIONS:-quarantine_size_mb=16:malloc_context_size=5}

# shellcheck disable=SC2231 # The name may be a pattern
for source in tests/fuzz/$1.c; do
    name=$(basename "$source" .c)
    corpus=build/fuzz/corpus/$name
    mkdir -p "$corpus"
    count=0
    while IFS= read -r seed; do
        count=$((count + 1))
        printf '%b' "$seed" >"$corpus/seed-$count"
    done <"tests/fuzz/seeds/$name.txt"
    "build/fuzz/fuzzers/fuzz_$name" -max_len=600 -timeout=60 -dict=build/fuzz/dictionary \
        -artifact_prefix="build/fuzz/$name-" "${@:2}" "$corpus" >"build/fuzz/$name.log" 2>&1 || {
        tail -n 60 "build/fuzz/$name.log"
        exit 1
    }
    echo "$name: $(tail -n 1 "build/fuzz/$name.log")"
done
