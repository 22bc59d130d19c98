# shellcheck shell=bash
# The EF Core example, and the commands of `dotnet ef` on a copy of it.
source tools/dev/dotnet.sh
configure build
cmake --build build --target collato_cli collato_sqlite >&2
tests/efcore/tools.sh
