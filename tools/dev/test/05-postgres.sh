# shellcheck shell=bash
# The server that tests/postgres/server.sh starts, for the C tests and those of the command line.
need postgresql
tests/postgres/server.sh true
