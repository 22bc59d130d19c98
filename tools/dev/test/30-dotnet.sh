# shellcheck shell=bash
# The xunit tests of every project in the solution. Arguments go to `dotnet test`, such as `--filter Dictionary`.
source tools/dev/dotnet.sh
need unicode-data postgresql
build_dotnet "$SOLUTION"
dotnet test "$SOLUTION" --no-build "$@"
if (($# == 0)); then
    # A process has one globalization mode, so the other one needs a run of its own.
    dotnet test bindings/dotnet/Collato.Tests --no-build --filter GlobalizationModeTests \
        --environment DOTNET_SYSTEM_GLOBALIZATION_INVARIANT=1
fi
