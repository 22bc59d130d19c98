# shellcheck shell=bash
# Shared collations and parallel connections, under ThreadSanitizer.
configure_tests build/threads -DCMAKE_BUILD_TYPE=Debug -DCOLLATO_SANITIZE=thread -DCOLLATO_CLI=OFF
cmake --build build/threads --target threads_parallel
# GCC 12's ThreadSanitizer can't cope with the address randomisation of newer kernels.
TSAN_OPTIONS="halt_on_error=1" \
    setarch --addr-no-randomize build/threads/tests/threads_parallel
