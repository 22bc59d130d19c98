# shellcheck shell=bash
# The xunit tests of every project in the solution. Arguments go to `dotnet test`, such as `--filter Dictionary`.
source tools/dev/dotnet.sh
need unicode-data
build_dotnet "$SOLUTION"
dotnet test "$SOLUTION" --no-build "$@"
