# shellcheck shell=bash
# What the scripts behind ./dev share. They run from the project's root.

# Debian's interpreter sees Debian's python3-* packages and can load SQLite extensions; others on PATH may not.
PYTHON=${PYTHON:-/usr/bin/python3}
export PYTHON

# need PACKAGE...: installs the Debian packages that are missing. On another system it lists them and goes on.
need() {
    local package missing=()
    if ! command -v apt-get >/dev/null; then
        echo "dev: this step needs your system's equivalent of these Debian packages: $*" >&2
        return
    fi
    for package; do
        [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed ]] || missing+=("$package")
    done
    ((${#missing[@]})) || return 0
    echo "dev: installing ${missing[*]}" >&2
    install_packages "${missing[@]}"
}

# install_packages PACKAGE...: leaves the C library as it is wherever the archive allows. Left to itself, apt takes the
# newest libc6-i386 or libc6-dev and upgrades libc6 to match. That restarts init, which a minimal VM may not survive.
install_packages() (
    as_root=()
    ((EUID == 0)) || as_root=(sudo)
    "${as_root[@]}" apt-get update -qq
    pins=$(mktemp)
    trap 'rm -f "$pins"' EXIT
    printf 'Package: src:glibc\nPin: version %s\nPin-Priority: 990\n\n' \
        "$(dpkg-query -W -f '${Version}' "libc6:$(dpkg --print-architecture)")" >"$pins"
    [[ ! -f /etc/apt/preferences ]] || cat /etc/apt/preferences >>"$pins"
    install=(apt-get install -y -qq --no-install-recommends "$@")
    if "${install[@]}" -o "Dir::Etc::Preferences=$pins" --simulate &>/dev/null; then
        install+=(-o "Dir::Etc::Preferences=$pins")
    else
        echo "dev: apt can't install these beside the present C library, and may upgrade it" >&2
    fi
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive "${install[@]}" >/dev/null
)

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

export -f need install_packages need_word_lists configure configure_tests build_release run_bench sources
