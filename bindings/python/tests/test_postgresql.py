"""The catalog, translate, check and migrate on a throw-away server, with psql as the witness."""

import subprocess
from pathlib import Path

import pytest

import collato


def psql(url, sql):
    return subprocess.run(["psql", "--no-psqlrc", "-qAt", "--set", "ON_ERROR_STOP=1", url], input=sql, text=True,
                          capture_output=True, check=True).stdout.split()


@pytest.fixture(scope="module")
def url():
    script = Path(__file__).resolve().parents[3] / "tests" / "postgres" / "server.sh"
    with subprocess.Popen([script], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        owners, _ = (process.stdout.readline().strip() for _ in range(2))
        psql(owners, "CREATE TABLE users(name text UNIQUE, city text);"
                     "INSERT INTO users VALUES ('Öl', 'Örebro'), ('öl', 'Ystad'), ('b', 'Åre')")
        yield owners


def test_a_translation_runs_after_its_setup(url):
    catalog = collato.catalog(url)
    assert (catalog.dialect, catalog.has_helpers) == ("postgresql", False)
    translation = collato.translate(url, "users.name", "equals", "OrdinalIgnoreCase")
    assert collato.translate(catalog, "users.name", "equals", "OrdinalIgnoreCase") == translation
    condition = translation.sql.replace(":value", "'ÖL'")
    assert psql(url, f"{translation.setup_sql} SELECT count(*) FROM users WHERE {condition}") == ["2"]


def test_check_reads_the_servers_schema(url):
    report = collato.check(url, "SELECT * FROM users WHERE lower(name) = $1")
    assert [each.code for each in report.diagnostics] == ["index-unusable"]


def test_a_migration_is_all_or_nothing(url):
    with pytest.raises(collato.MigrationError, match="öl"):
        collato.migrate(url, "users.name", "UNICODE_CI")
    with pytest.raises(ZeroDivisionError):
        collato.migrate(url, "users.city", "sv_SE", progress=lambda *_: 1 / 0)
    assert collato.catalog(url).table("users").column("city").provenance == "default"
    assert collato.migrate(url, "users.city", "sv_SE").applied
    assert psql(url, "SELECT city FROM users ORDER BY city") == ["Ystad", "Åre", "Örebro"]


def test_what_needs_a_file_refuses_a_server_without_showing_its_password(url):
    for call in (collato.connect, collato.reindex):
        with pytest.raises(collato.NotSupportedError, match="^this opens an SQLite file, not a PostgreSQL server$"):
            call(url)
