# shellcheck shell=bash
# A small EF Core application.
source tools/dev/dotnet.sh
build_dotnet examples/efcore
dotnet run --project examples/efcore --no-build
