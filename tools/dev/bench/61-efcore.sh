# shellcheck shell=bash
# EF Core's look-ups. An argument is the number of rows, a million by default.
source tools/dev/dotnet.sh
need_word_lists
project=bindings/dotnet/Collato.EntityFrameworkCore.Benchmarks
build_dotnet "$project" --configuration Release
dotnet run --project "$project" --configuration Release --no-build -- "$@"
