#!/usr/bin/env bash
# A throw-away PostgreSQL server on loopback, in a temporary folder, for tests and benchmarks.
#
#   server.sh             prints two URLs, a line each, and stops the server when its standard input ends
#   server.sh COMMAND...  runs the command with the URLs in COLLATO_TEST_POSTGRES and COLLATO_TEST_POSTGRES_ADMIN
#
# The first URL is of a role that owns its database and may create more, but is no superuser. The second is the
# superuser's, for faults that only one can stage. POSTGRES_BIN chooses the server; the default is Debian's newest.
set -euo pipefail

bin=${POSTGRES_BIN:-$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | tail -1)}
if [[ ! -x $bin/initdb ]]; then
    echo "server.sh: no PostgreSQL server in $bin; install the postgresql package or set POSTGRES_BIN" >&2
    exit 1
fi

# The server refuses to run as root.
as_owner=()
((EUID != 0)) || as_owner=(runuser -u postgres --)

folder=$(mktemp -d /tmp/collato-postgres.XXXXXX)
server_tool() {
    (cd "$folder" && "${as_owner[@]}" "$bin/$1" --pgdata data "${@:2}" </dev/null >>"$folder/tools.log" 2>&1)
}
stop() {
    server_tool pg_ctl --mode immediate stop || true
    rm -rf "$folder"
}
trap stop EXIT
trap 'exit 1' HUP INT PIPE TERM

password=$(od -An -N12 -tx1 /dev/urandom | tr -d ' ')
echo "$password" >"$folder/password"
((EUID != 0)) || chown -R postgres "$folder"
server_tool initdb --username admin --pwfile password --auth scram-sha-256 --encoding UTF8 --locale C.UTF-8 --no-sync ||
    { cat "$folder/tools.log" >&2 && exit 1; }

# Only binding tells whether a port is free.
settings="-c listen_addresses=127.0.0.1 -c unix_socket_directories= -c fsync=off -c autovacuum=off -c jit=off"
for attempt in 1 2 3 4 5; do
    port=$((20000 + RANDOM % 12000))
    server_tool pg_ctl --wait --log server.log --options "$settings -p $port" start && break
    ((attempt < 5)) || { cat "$folder/server.log" >&2 && exit 1; }
done

export COLLATO_TEST_POSTGRES=postgresql://app:$password@127.0.0.1:$port/app
export COLLATO_TEST_POSTGRES_ADMIN=postgresql://admin:$password@127.0.0.1:$port/app
"$bin/psql" --no-psqlrc --quiet --set ON_ERROR_STOP=1 "${COLLATO_TEST_POSTGRES_ADMIN%/app}/postgres" <<SQL
CREATE ROLE app LOGIN CREATEDB PASSWORD '$password';
CREATE DATABASE app OWNER app;
SQL

if (($#)); then
    "$@"
else
    printf '%s\n' "$COLLATO_TEST_POSTGRES" "$COLLATO_TEST_POSTGRES_ADMIN"
    cat >/dev/null
fi
