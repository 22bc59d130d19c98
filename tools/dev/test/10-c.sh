# shellcheck shell=bash
# The CMocka tests, under ASan and UBSan. Arguments go to CTest, such as `-R collation`.
configure_tests build/sanitize -DCMAKE_BUILD_TYPE=Debug -DCOLLATO_SANITIZE=address,undefined
cmake --build build/sanitize
ctest --test-dir build/sanitize --parallel "$(nproc)" --output-on-failure --no-tests=error "$@"
