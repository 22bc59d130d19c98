"""The Debian packages, unpacked outside the checkout, and the source through CMake's FetchContent."""

import shutil

import pytest

SQL = "CREATE TABLE t(v TEXT COLLATE NOCASE UNIQUE); INSERT INTO t VALUES ('Öl'); SELECT v FROM t WHERE v = 'öL'"
PROJECT = """
cmake_minimum_required(VERSION 3.20)
project(user C)
{find}
add_executable(lookup lookup.c)
target_link_libraries(lookup Collato::collato)
"""


@pytest.fixture
def prefix(root, version, run, tmp_path):
    packages = sorted((root / "dist").glob(f"*_{version}_*.deb"))
    assert [package.name.split("_")[0] for package in packages] == [
        "collato-sqlite", "collato", "libcollato-dev", f"libcollato{version.split('.')[0]}"]
    for package in packages:
        run("dpkg-deb", "--extract", package, "system")
    return tmp_path / "system/usr"


@pytest.fixture
def libraries(prefix):
    return next(prefix.rglob("collato_sqlite.so")).parent


@pytest.fixture
def example(root, run, tmp_path):
    """Copies the C example, and gives what it prints when it is built in the checkout."""
    shutil.copy(root / "examples/lookup.c", tmp_path)
    run("cc", "lookup.c", "-I", root / "abi/include", "-L", root / "build/lib", "-lcollato", "-o", "reference")
    return run("./reference", LD_LIBRARY_PATH=str(root / "build/lib"))


def test_the_command_and_the_extension_share_a_file(prefix, libraries, run, version):
    collato = prefix / "bin/collato"
    assert version in run(collato, "--version", LD_LIBRARY_PATH=str(libraries))
    assert run(collato, "sql", "a.db", SQL, "--format", "list", LD_LIBRARY_PATH=str(libraries)) == "Öl\n"
    assert run("sqlite3", "-cmd", ".load collato_sqlite", "a.db", "SELECT v FROM t WHERE v = 'ÖL'",
               LD_LIBRARY_PATH=str(libraries)) == "Öl\n"


def test_nothing_installed_looks_for_the_build_folder(prefix, libraries, run):
    for binary in [prefix / "bin/collato", *libraries.glob("*.so*")]:
        assert "PATH)" not in run("readelf", "--dynamic", binary)


def test_the_manual_page_and_the_completion_know_the_commands(prefix, libraries, run):
    page = run("zcat", prefix / "share/man/man1/collato.1.gz")
    assert "COLLATO MIGRATE" in page and "dry\\-run" in page

    def complete(*words):
        script = f'source "$0"; COMP_WORDS=("$@"); COMP_CWORD={len(words)}; _collato "$1"; echo "${{COMPREPLY[*]}}"'
        return run("bash", "-c", script, prefix / "share/bash-completion/completions/collato", prefix / "bin/collato",
                   *words, LD_LIBRARY_PATH=str(libraries)).split()

    assert complete("mi") == ["migrate"]
    assert complete("sql", "a.db", "--stri") == ["--strict"]
    assert complete("sql", "a.db", "--format", "") == ["table", "list", "csv", "json"]


def test_a_program_builds_with_pkg_config(libraries, example, run):
    flags = run("pkg-config", "--cflags", "--libs", "collato", PKG_CONFIG_PATH=str(libraries / "pkgconfig"))
    run("cc", "lookup.c", *flags.split(), "-o", "lookup")
    assert run("./lookup", LD_LIBRARY_PATH=str(libraries)) == example


def build_and_run(run, tmp_path, find, *options):
    (tmp_path / "CMakeLists.txt").write_text(PROJECT.format(find=find))
    run("cmake", "-S", ".", "-B", "out", "-G", "Ninja", *options)
    run("cmake", "--build", "out", "--target", "lookup")
    return run("out/lookup")


def test_a_program_builds_with_find_package(prefix, example, run, tmp_path, version):
    find = f"find_package(Collato {version} REQUIRED)"
    assert build_and_run(run, tmp_path, find, f"-DCMAKE_PREFIX_PATH={prefix}") == example


def test_a_program_builds_with_fetch_content(root, example, run, tmp_path):
    commit = run("git", "-C", root, "rev-parse", "HEAD").strip()
    find = f"""include(FetchContent)
        FetchContent_Declare(Collato GIT_REPOSITORY "{root.as_uri()}" GIT_TAG {commit})
        FetchContent_MakeAvailable(Collato)"""
    assert build_and_run(run, tmp_path, find) == example
