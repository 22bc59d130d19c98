# shellcheck shell=bash
# The analysers, whose warnings fail the build, and dotnet format.
source tools/dev/dotnet.sh
build_dotnet "$SOLUTION"
dotnet format whitespace "$SOLUTION" --no-restore --verify-no-changes
dotnet format style "$SOLUTION" --no-restore --verify-no-changes
