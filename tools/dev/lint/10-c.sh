# shellcheck shell=bash
# clang-format and clang-tidy on all C, or on the files and folders named.
need clang-format clang-tidy g++ libabsl-dev
configure_tests build/lint -DCOLLATO_BENCH=ON
files=$(sources "${@:-.}" | grep -E '\.(c|h|cc)$' | grep -v generated)
xargs clang-format --dry-run --Werror <<<"$files"
# The Python package is a CMake project of its own, and its script runs clang-tidy there.
{ grep '\.c$' <<<"$files" | grep -v '^bindings/' || true; } |
    xargs -r -P "$(nproc)" -n 1 clang-tidy -p build/lint --quiet 2>&1 |
    { grep -v ' generated\.$' || true; }
