# shellcheck shell=bash
# What the .NET scripts share. Sourcing it ends the script if there is no SDK: quietly for a user, as a failure in CI.

if ! grep -Eq '^[1-9][0-9]\.' <<<"$(dotnet --list-sdks 2>/dev/null)"; then
    if [[ -n ${CI:-} ]]; then
        echo "dev: CI needs the .NET 10 SDK, and 'dotnet --list-sdks' shows none" >&2
        exit 1
    fi
    echo "dev: skipped, because this step needs the .NET 10 SDK: https://dotnet.microsoft.com/download" >&2
    exit 0
fi

export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1 MSBUILDDISABLENODEREUSE=1 MSBUILDTERMINALLOGGER=off
SOLUTION=bindings/dotnet/Collato.slnx
export SOLUTION

# build_dotnet PROJECT [OPTION...]: builds the native library, which the projects copy, and then the project. Imports
# that no longer match the headers would corrupt memory, so they stop the build.
build_dotnet() {
    need python3-clang
    "$PYTHON" -m generator --check
    configure build
    cmake --build build --target collato_sqlite >&2
    dotnet build --verbosity quiet "$@" >&2
}
