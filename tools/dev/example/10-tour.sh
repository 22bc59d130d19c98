# shellcheck shell=bash
need sqlite3 wngerman wfrench wamerican-huge
build_release >&2
examples/tour.sh build/bin/collato
