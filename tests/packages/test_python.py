"""The wheel, the source package and a git URL, each installed with no index in a new virtual environment; and one file
shared by the packages for C, Python and .NET."""

import shutil
import sys

import pytest
from test_dotnet import SOURCES, sdk  # noqa: F401

EXAMPLE_OUTPUT = "Київ is in Ukraine\nORDER BY: Évora Köln Zürich Київ\nsorted:   Évora Köln Zürich Київ\n"
LIBRARIES = "import collato, sqlite3; print(*{line.split()[-1] for line in open('/proc/self/maps')}, sep='\\n')"
DIALECT = """import sqlalchemy
with sqlalchemy.create_engine('collato:///app.db').connect() as connection:
    print(connection.exec_driver_sql("SELECT 'Я' ILIKE 'я'").scalar())"""

SCHEMA = """CREATE COLLATION late_a (RULES = '&z < a');
CREATE TABLE word(v TEXT COLLATE "sv_SE" NOCASE UNIQUE, folded TEXT COLLATE CASEFOLD AS (v));
CREATE INDEX hashed ON word USING HASH (folded);
CREATE INDEX keyed ON word USING SORTKEY (v COLLATE late_a)"""
INSERT = "INSERT OR IGNORE INTO word VALUES "
ANSWERS = {
    "SELECT v FROM word ORDER BY v": "apa STRASSE Straße zebra Åsa Öl Дмитро",
    "SELECT v FROM word INDEXED BY hashed WHERE folded = 'strasse' ORDER BY rowid": "Straße STRASSE",
    "SELECT v FROM word INDEXED BY keyed WHERE v COLLATE late_a > 'z' ORDER BY v COLLATE late_a LIMIT 1": "zebra",
    "SELECT v FROM word WHERE v LIKE 'дм%'": "Дмитро",
    "PRAGMA integrity_check": "ok",
}
# Each host runs its arguments as SQL and prints the rows, and then sorts the words itself.
PYTHON_HOST = """import sys, collato
db = collato.connect("app.db", isolation_level=None)
for sql in sys.argv[1:]:
    print(*(value for value, in db.execute(sql)))
print(*collato.Collation("sv_SE_NOCASE").sorted(v for v, in db.execute("SELECT v FROM word NOT INDEXED")))"""
DOTNET_HOST = """using Collato;
using var db = new CollatoConnection("Data Source=app.db");
db.Open();
foreach (var sql in args) Console.WriteLine(string.Join(' ', Rows(sql)));
Console.WriteLine(string.Join(' ', Rows("SELECT v FROM word NOT INDEXED").Order(Collation.FromName("sv_SE_NOCASE"))));

IEnumerable<string> Rows(string sql)
{
    using var command = db.CreateCommand();
    command.CommandText = sql;
    using var reader = command.ExecuteReader();
    while (reader.Read()) yield return reader.GetString(0);
}"""
DOTNET_PROJECT = """<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <OutputType>Exe</OutputType><TargetFramework>net10.0</TargetFramework><ImplicitUsings>enable</ImplicitUsings>
  </PropertyGroup>
  <ItemGroup><PackageReference Include="Collato" Version="{version}" /></ItemGroup>
</Project>"""


@pytest.fixture
def install(run, tmp_path):
    """Installs from a source, and gives the environment's Python."""
    def install_from(source, *venv_options):
        run(sys.executable, "-m", "venv", "--without-pip", *venv_options, "venv")
        python = tmp_path / "venv/bin/python"
        # What is tested is that it builds, and without optimising that takes a third of the time.
        run(sys.executable, "-m", "pip", "--python", python, "install", "--no-index", "--no-cache-dir", source,
            CMAKE_BUILD_TYPE="Unoptimised")
        return python

    return install_from


@pytest.fixture
def wheel(root, version):
    return next((root / "dist").glob(f"collato-{version}-cp{sys.version_info.major}{sys.version_info.minor}-*.whl"))


@pytest.fixture
def example(root, tmp_path):
    return shutil.copy(root / "examples/lookup.py", tmp_path)


def test_the_wheel_runs_the_example_on_its_own_library_and_the_one_sqlite(install, wheel, example, run, tmp_path,
                                                                          version):
    python = install(wheel)
    assert run(python, example) == EXAMPLE_OUTPUT
    assert run(python, "-c", "import collato; print(collato.__version__)") == f"{version}\n"
    loaded = run(python, "-c", LIBRARIES).splitlines()
    assert [path.startswith(str(tmp_path.resolve())) for path in loaded if "libcollato" in path] == [True]
    assert len([path for path in loaded if "libsqlite3" in path]) == 1
    assert len(list(tmp_path.glob("venv/lib/*/site-packages/collato/py.typed"))) == 1


def test_sqlalchemy_finds_the_dialect_without_an_import(install, wheel, run):
    assert run(install(wheel, "--system-site-packages"), "-c", DIALECT) == "1\n"


def test_the_source_package_builds_and_runs_the_example(install, example, run, root, version):
    assert run(install(root / f"dist/collato-{version}.tar.gz"), example) == EXAMPLE_OUTPUT


def test_a_git_url_builds_and_runs_the_example(install, example, run, root):
    assert run(install(f"git+{root.as_uri()}"), example) == EXAMPLE_OUTPUT


@pytest.mark.usefixtures("sdk")
def test_a_file_written_from_c_python_and_dotnet_answers_alike_in_all_three(install, wheel, run, root, version,
                                                                            tmp_path):
    (tmp_path / "App.csproj").write_text(DOTNET_PROJECT.format(version=version))
    (tmp_path / "Program.cs").write_text(DOTNET_HOST)
    others = run("dotnet", "nuget", "locals", "global-packages", "--list").partition(": ")[2].strip()
    (tmp_path / "nuget.config").write_text(SOURCES.format(dist=root / "dist", others=others))
    run("dotnet", "build", "--packages", "packages", "--disable-build-servers", "--output", "out")
    c = (root / "build/bin/collato", "sql", "--format", "list", "app.db")
    python, dotnet = (install(wheel), "-c", PYTHON_HOST), ("dotnet", "out/App.dll")

    # Each later host tries a word that an earlier one wrote in another case.
    run(*c, f"{SCHEMA}; {INSERT} ('Öl'), ('Straße'), ('apa')")
    run(*python, f"{INSERT} ('öL'), ('Дмитро'), ('STRASSE')")
    run(*dotnet, f"{INSERT} ('ДМИТРО'), ('APA'), ('Åsa'), ('zebra')", LC_ALL="C.UTF-8")

    expected = list(ANSWERS.values())
    assert [" ".join(run(*c, sql).split()) for sql in ANSWERS] == expected
    for host in (python, dotnet):
        assert run(*host, *ANSWERS, LC_ALL="C.UTF-8").splitlines() == [*expected, expected[0]]
