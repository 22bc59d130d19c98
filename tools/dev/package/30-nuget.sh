# shellcheck shell=bash
# The NuGet packages. Collato's carries the native library, built for this machine's processor and ICU.
source tools/dev/dotnet.sh
for project in bindings/dotnet/*/*.csproj; do
    if grep -q '<IsPackable>true' "$project"; then
        build_dotnet "$project" --configuration Release
        dotnet pack "$project" --no-build --configuration Release --output dist
    fi
done
