# shellcheck shell=bash
# The .NET package's benchmarks. An argument is the number of strings, a million by default.
source tools/dev/dotnet.sh
need_word_lists
build_dotnet bindings/dotnet/Collato.Benchmarks --configuration Release
dotnet run --project bindings/dotnet/Collato.Benchmarks --configuration Release --no-build -- "$@"
