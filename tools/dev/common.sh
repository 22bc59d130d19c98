# shellcheck shell=bash
# What the scripts behind ./dev share. They run from the project's root.

# Debian's interpreter sees Debian's python3-* packages and can load SQLite extensions; others on PATH may not.
PYTHON=${PYTHON:-/usr/bin/python3}
export PYTHON

# need PACKAGE...: installs the Debian packages that are missing. On another system it lists them and goes on.
need() {
    local package missing=() as_root=()
    if ! command -v apt-get >/dev/null; then
        echo "dev: this step needs your system's equivalent of these Debian packages: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || as_root=(sudo)
    echo "dev: installing ${missing[*]}" >&2
    "${as_root[@]}" apt-get update -qq
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends \
        "${missing[@]}" >/dev/null
}

need_word_lists() {
    need wngerman wukrainian wpolish wfrench wamerican-huge
}

# configure FOLDER [CMAKE-OPTION...]
configure() {
    need gcc libc6-dev cmake ninja-build pkg-config libicu-dev libsqlite3-dev libxxhash-dev libedit-dev libpq-dev
    cmake -S . -B "$1" -G Ninja --log-level=WARNING "${@:2}" >/dev/null
}

# configure_tests FOLDER [CMAKE-OPTION...]
configure_tests() {
    need libcmocka-dev zlib1g-dev sqlite3
    configure "$@" -DCOLLATO_TESTS=ON
}

build_release() {
    configure build
    cmake --build build
}

# run_bench NAME [ARGUMENT...]: builds and runs bench/NAME.c or bench/NAME.cc.
run_bench() {
    need g++ libabsl-dev
    need_word_lists
    configure build/measure -DCOLLATO_BENCH=ON
    cmake --build build/measure --target "bench_$1" >&2
    "build/measure/bench/bench_$1" "${@:2}"
}

# sources PATTERN...: the project's files that match, one a line, new ones too.
sources() {
    git ls-files --cached --others --exclude-standard -- "$@"
}

export -f need need_word_lists configure configure_tests build_release run_bench sources
