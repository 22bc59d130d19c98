"""collato check on a server."""

from __future__ import annotations

import pytest

from server import USERS, Database, psql

INDEXED = """
    CREATE TABLE t(id integer PRIMARY KEY, v text, w varchar(9) COLLATE "C", bare text);
    CREATE INDEX by_v ON t(v);
    CREATE INDEX by_w ON t(w COLLATE "sv-SE-x-icu");
    CREATE TABLE u(s text COLLATE "sv-SE-x-icu");
    INSERT INTO t VALUES (1, 'kept');
    CREATE TABLE p(id integer, v text) PARTITION BY LIST (id);
    CREATE TABLE p1 PARTITION OF p FOR VALUES IN (1);
    CREATE TABLE p2 PARTITION OF p DEFAULT;
    CREATE INDEX ON p(v);
"""


@pytest.mark.parametrize("query", [
    "SELECT * FROM t WHERE lower(v) = lower($1)",
    'SELECT * FROM t AS x WHERE :name COLLATE "C" = x.v',
    'DELETE FROM t WHERE (v COLLATE "de-x-icu") IN (?, ?)',
    "UPDATE t SET v = @a WHERE w=@b",
    'SELECT * FROM t ORDER BY v COLLATE "C" DESC',
    "SELECT * FROM t WHERE v LIKE 'ab%'",
    "SELECT * FROM p WHERE lower(v) = $1",
    "SELECT * FROM u LEFT JOIN t ON u.s = t.v"])
def test_the_fix_of_an_unusable_index_ends_the_finding(database: Database, query: str) -> None:
    database.sql(INDEXED)
    [finding] = database.findings(f"-- A comment; and then:\n{query};")
    assert (finding["code"], finding["line"]) == ("index-unusable", 2)
    database.sql(finding["fix"]["text"])
    assert database.findings(query) == []


def test_check_runs_nothing_and_does_not_cry_wolf(database: Database) -> None:
    database.sql(INDEXED)
    assert database.findings("""
        DELETE FROM t; DROP TABLE t; EXPLAIN ANALYZE DELETE FROM t;
        WITH gone AS (DELETE FROM t RETURNING *) SELECT * FROM gone;
        CREATE FUNCTION f() RETURNS void LANGUAGE plpgsql AS $$ BEGIN NULL; nonsense; END $$;
        CREATE FUNCTION g() RETURNS integer BEGIN ATOMIC SELECT 1; SELECT nonsense; END;
        SELECT E'\\';', '{}'::jsonb ? 'a', (ARRAY[1, 2])[id:id] /* a /* nested; */ comment */ FROM t;
        SELECT * FROM t WHERE v = $1 OR v LIKE '%a';
        SELECT * FROM t WHERE lower(bare) = $1 ORDER BY v;
        SELECT * FROM p ORDER BY v;
        SELECT * FROM t WHERE id = 1 AND lower(v) = 'a';
        UPDATE t SET w = 'a' WHERE w IS NULL;
        SELECT * FROM t WHERE :wanted IS NULL OR id = :wanted;
    """) == []
    assert database.sql("SELECT v FROM t") == "kept\n"


def test_check_goes_on_after_an_error_and_places_it(database: Database) -> None:
    database.sql(INDEXED)
    script = "SELECT 'é', :long_name::text, nmae FROM t;\nSELECT * FROM t WHERE v ILIKE $1;\n" \
             "SELECT * FROM t, u WHERE w = s"
    found = {finding["line"]: finding for finding in database.findings(script)}
    assert found[1]["column"] == script.index("nmae") + 1
    assert [found[line]["code"] for line in (2, 3)] == ["index-unusable", "collation-conflict"]
    assert found[3]["fix"]["text"] == 's COLLATE "C"'


def test_check_finds_a_pattern_that_the_server_would_refuse(database: Database) -> None:
    database.sql(USERS)
    database.run("migrate", "users.note", "sv_SE")
    like = "SELECT id FROM users WHERE note LIKE '%a'"
    # With a constant expression the server would fail while it plans, and so speak for itself.
    refused = ["SELECT id FROM users WHERE note ~ (SELECT 'a$')"]
    if database.version < 18:
        refused.append(like)
    else:
        assert database.findings(like) == [] and database.sql(like) == "1\n"
    for query in refused:
        assert "nondeterministic" in database.sql(query, status=3)
        [finding] = database.findings(query)
        assert database.sql(query.replace("note", finding["fix"]["text"])) == "1\n"


def test_the_schema_check_finds_drift_foreign_keys_and_views(database: Database) -> None:
    database.sql(USERS)
    database.run("migrate", "users.name", "sv_SE")
    assert database.findings() == []
    database.sql("CREATE VIEW loud AS SELECT id FROM users WHERE upper(name) = 'ZOË'")
    # From 18 the server itself refuses such a key.
    mismatch = ["foreign-key-mismatch"] if database.version < 18 else []
    database.sql("CREATE TABLE orders(buyer text REFERENCES users(name))", status=0 if mismatch else 3)
    psql(database.admin_url, "UPDATE pg_collation SET collversion = '1.0' WHERE collname = 'collato_sv_SE'")
    found = database.findings()
    assert [finding["code"] for finding in found] == ["version-drift", *mismatch, "index-unusable"]
    assert "users_name_key" in found[0]["message"]
    database.sql("\n".join(finding["fix"]["text"] for finding in found))
    assert database.findings() == []


def test_drift_of_the_default_names_each_index_that_rests_on_it(database: Database) -> None:
    psql(database.url, "CREATE DATABASE drifted TEMPLATE template0 LOCALE_PROVIDER icu ICU_LOCALE 'sv'")
    database.url = database.url.rsplit("/", 1)[0] + "/drifted"
    database.admin_url = database.admin_url.rsplit("/", 1)[0] + "/drifted"
    database.sql("""
        CREATE TABLE t(id integer PRIMARY KEY, v text, w text COLLATE "C" UNIQUE);
        CREATE INDEX plain ON t(v);
        CREATE INDEX partial ON t(id) WHERE v > 'm';
        CREATE COLLATION polish (provider = icu, locale = 'pl');
        CREATE INDEX named ON t(id) WHERE w COLLATE polish > 'm';
    """)
    assert database.findings() == []
    psql(database.admin_url, """
        UPDATE pg_database SET datcollversion = '1.0' WHERE datname = 'drifted';
        UPDATE pg_collation SET collversion = '1.0' WHERE collname = 'polish';
    """)
    found = database.findings()
    assert [finding["message"].split("out of order: ")[1] for finding in found] == ["plain, partial", "named"]
    database.sql("\n".join(finding["fix"]["text"] for finding in found))
    assert database.findings() == []
