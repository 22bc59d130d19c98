# shellcheck shell=bash
# The C tests that run SQL, again on the newer SQLite that Microsoft.Data.Sqlite brings. Arguments go to CTest.
source tools/dev/dotnet.sh
build_dotnet bindings/dotnet/Collato.Tests
configure_tests build/sanitize -DCMAKE_BUILD_TYPE=Debug -DCOLLATO_SANITIZE=address,undefined
cmake --build build/sanitize >&2

platform=$(dotnet msbuild bindings/dotnet/Collato.Tests -getProperty:NETCoreSdkPortableRuntimeIdentifier)
folder=$PWD/build/newer-sqlite
mkdir -p "$folder"
cp bindings/dotnet/Collato.Tests/bin/Debug/*/runtimes/"$platform"/native/libe_sqlite3.so "$folder/libsqlite3.so.0"
export LD_LIBRARY_PATH=$folder
grep -F "$folder/" <<<"$(ldd build/sanitize/tests/compatibility_format)"
ctest --test-dir build/sanitize --parallel "$(nproc)" --output-on-failure --no-tests=error \
    -R '^(sqlite|lowering|catalog|translate|check|migrate|compatibility)_' "$@"
