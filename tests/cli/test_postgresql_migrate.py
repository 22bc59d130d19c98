"""collato migrate on a server."""

from __future__ import annotations

import subprocess
import time

import pytest

from command import SECONDS
from server import USERS, Database, psql

DEPENDENTS = USERS + """
    CREATE SCHEMA "odd schema";
    CREATE VIEW "odd schema"."a""b" WITH (security_barrier) AS SELECT id, name FROM users WITH CHECK OPTION;
    CREATE VIEW top AS SELECT name FROM "odd schema"."a""b" WHERE name <> 'it''s \\';
    CREATE MATERIALIZED VIEW kept AS SELECT top.name FROM top JOIN users USING (name);
    CREATE INDEX kept_name ON kept(name);
    GRANT SELECT ON top TO reader WITH GRANT OPTION;
    GRANT UPDATE (name) ON "odd schema"."a""b" TO PUBLIC;
    ALTER DEFAULT PRIVILEGES GRANT SELECT ON TABLES TO reader;
    ALTER VIEW top ALTER name SET DEFAULT 'nobody';
    CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER renamed BEFORE UPDATE OF name ON users FOR EACH ROW EXECUTE FUNCTION pass();
    ALTER TABLE users DISABLE TRIGGER renamed;
    CREATE TRIGGER instead INSTEAD OF INSERT ON top FOR EACH ROW EXECUTE FUNCTION pass();
    CREATE RULE never AS ON DELETE TO top DO INSTEAD NOTHING;
    CREATE RULE idle AS ON UPDATE TO users WHERE new.name <> old.name DO INSTEAD NOTHING;
    ALTER TABLE users DISABLE RULE idle;
    CREATE POLICY own ON users AS RESTRICTIVE FOR SELECT TO reader USING (name = current_setting('app.user'));
    COMMENT ON VIEW top IS 'it''s a view';
    COMMENT ON COLUMN top.name IS 'a column';
    COMMENT ON TRIGGER renamed ON users IS 'a trigger';
"""

PARTITIONS = """
    CREATE TABLE users(id integer, name text, note text, PRIMARY KEY (id, name), CONSTRAINT filled CHECK (name <> ''))
        PARTITION BY RANGE (id);
    CREATE TABLE early PARTITION OF users FOR VALUES FROM (0) TO (10);
    CREATE TABLE late PARTITION OF users DEFAULT;
    INSERT INTO users VALUES (1, 'Zoë', 'a'), (20, 'Öl', 'b');
    CREATE INDEX ON users(name);
    CREATE INDEX ON users(lower(name));
    ALTER INDEX early_name_idx RENAME TO "my $collato$ index";
    ALTER INDEX late_lower_idx RENAME TO early_name_idx;
    ALTER INDEX early_pkey RENAME TO early_key;
    ALTER INDEX early_name_idx SET (fillfactor = 50);
    ALTER INDEX early_lower_idx ALTER 1 SET STATISTICS 7;
    ALTER TABLE early REPLICA IDENTITY USING INDEX early_key, CLUSTER ON early_lower_idx;
    ALTER TABLE users ALTER name SET STORAGE EXTERNAL, ALTER name SET COMPRESSION pglz, ALTER name SET STATISTICS 50;
    ALTER TABLE late ALTER name SET STORAGE MAIN;
    CREATE STATISTICS together ON id, name FROM late;
    ALTER STATISTICS together SET STATISTICS 9;
    CREATE FUNCTION pass() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NEW; END';
    CREATE TRIGGER renamed BEFORE UPDATE OF name ON users FOR EACH ROW EXECUTE FUNCTION pass();
    ALTER TABLE early DISABLE TRIGGER renamed;
    COMMENT ON TRIGGER renamed ON late IS 'a copy';
    COMMENT ON INDEX early_name_idx IS 'an index';
    COMMENT ON CONSTRAINT early_key ON early IS 'a key';
    COMMENT ON CONSTRAINT filled ON early IS 'a check';
    CREATE MATERIALIZED VIEW kept WITH (fillfactor = 60, toast.autovacuum_enabled = false) AS
        SELECT name, note, date '2020-03-04' AS day FROM users;
    CREATE INDEX kept_name ON kept(name);
    ALTER MATERIALIZED VIEW kept CLUSTER ON kept_name, ALTER note SET STATISTICS 5, ALTER note SET (n_distinct = 3);
    CREATE MATERIALIZED VIEW unfilled AS SELECT name FROM kept WITH NO DATA;
"""


def test_nocase_goes_ahead_with_a_warning_and_installs_the_helpers(database: Database) -> None:
    database.sql(USERS)
    assert "helper" in database.run("translate", "users.note", "equals", "casefold").err
    result = database.run("migrate", "users.name", "NOCASE")
    assert "warning[inexact]" in result.err and "soft hyphen" in result.err
    assert database.sql("SELECT id FROM users WHERE name = 'ZOË'") == "1\n"
    assert "duplicate key" in database.sql("INSERT INTO users VALUES (3, 'öL')", status=3)
    expression = database.run("translate", "users.name", "contains", "OrdinalIgnoreCase").out
    assert database.sql("SELECT id FROM users WHERE " + expression.replace(":value", "'Ë'")) == "1\n"
    assert "nothing to change" in database.run("migrate", "users.name", "nocase").out


def test_views_triggers_policies_and_grants_survive_a_round_trip(database: Database) -> None:
    database.sql(DEPENDENTS)
    database.run("migrate", "users.note", "sv_SE")
    before = database.dump()
    result = database.run("migrate", "users.name", "sv_SE")
    assert result.err == ""
    assert "view top" in result.out and "index users_name_key" in result.out
    assert database.sql("SELECT name FROM top ORDER BY name; SELECT count(*) FROM kept") == "Zoë\nÖl\n2\n"
    database.run("migrate", "users.name", "default")
    assert sorted(database.dump()) == sorted(before)


def test_what_the_server_would_reset_survives_a_script_from_another_session(
        database: Database, monkeypatch: pytest.MonkeyPatch) -> None:
    database.sql(PARTITIONS)
    database.run("migrate", "users.note", "sv_SE")
    before = database.dump()
    with monkeypatch.context() as patch:
        patch.setenv("PGOPTIONS", "-c DateStyle=SQL,DMY -c quote_all_identifiers=on")
        script = database.run("migrate", "users.name", "sv_SE", "--script").out
    assert "pg_attver" not in script
    database.sql("SET search_path = ''; SET standard_conforming_strings = off;\n" + script)
    assert database.sql("SELECT name FROM kept ORDER BY name") == "Zoë\nÖl\n"
    database.run("migrate", "users.name", "default")
    assert sorted(database.dump()) == sorted(before)


def test_a_materialized_view_gets_only_the_rows_that_its_owner_may_see(database: Database) -> None:
    database.sql(USERS + """
        ALTER TABLE users ENABLE ROW LEVEL SECURITY;
        CREATE POLICY some_rows ON users USING (name <> 'Öl');
        GRANT SELECT ON users TO colleague;
        GRANT CREATE ON SCHEMA public TO colleague;
        SET ROLE colleague;
        CREATE MATERIALIZED VIEW kept AS SELECT name FROM users;
    """)
    database.run("migrate", "users.name", "sv_SE")
    assert database.sql("TABLE kept") == "Zoë\n"


@pytest.mark.parametrize("table", ["", "PARTITION BY HASH (id)"])
def test_a_suggested_index_still_serves_after_its_column_leaves_c(database: Database, table: str) -> None:
    database.sql(f'CREATE TABLE t(id integer, "A(b" varchar(9) COLLATE "C") {table};')
    database.sql("CREATE TABLE part PARTITION OF t FOR VALUES WITH (MODULUS 1, REMAINDER 0)" if table else "")
    translate = ("translate", "t.A(b", "equals", "casefold")
    index = database.run(*translate).err.split("fix: ")[1].splitlines()[0]
    database.sql(database.run(*translate, "--setup").out + (index if table else index.replace("INDEX", "UNIQUE INDEX")))
    database.sql("INSERT INTO t VALUES (1, 'a'), (2, 'ä')")
    database.run("migrate", "t.A(b", "en_US_NOACCENT")
    result = database.run(*translate)
    query = "SET enable_seqscan = off; EXPLAIN SELECT * FROM t WHERE " + result.out.replace(":value", "'a'")
    assert result.err == "" and "Index Cond" in database.sql(query)


def test_a_script_does_the_same_in_psql_and_a_dry_run_does_nothing(database: Database) -> None:
    database.sql(DEPENDENTS)
    before = database.dump()
    script = database.run("migrate", "users.name", "UNICODE", "--script").out
    assert "would be changed" in database.run("migrate", "users.name", "UNICODE", "--dry-run").out
    assert database.dump() == before
    database.sql(script)
    assert database.sql("SELECT name FROM top WHERE name = 'zoe'; SELECT collato_nocase('é')") == "Zoë\nÉ\n"
    database.sql("BEGIN;" + script.split("-- To undo it:\n")[1].replace("--   ", "") + "COMMIT;")
    assert database.sql("SELECT name FROM top WHERE name = 'zoe'") == ""


def test_duplicates_are_listed_with_a_query_that_runs(database: Database) -> None:
    database.sql(USERS + """
        INSERT INTO users SELECT 10 + i, (ARRAY['n', 'N'])[1 + i % 2] || i / 2, 'c' || i FROM generate_series(0, 59) i;
        CREATE TABLE tags(tag text, kind integer, live boolean);
        CREATE UNIQUE INDEX live_tags ON tags(btrim(tag), kind) WHERE live;
        CREATE UNIQUE INDEX exact_tags ON tags(tag COLLATE "C", kind);
        INSERT INTO tags VALUES ('a', 1, true), ('A', 1, false), ('b', NULL, true), ('B', NULL, true);
    """)
    before = database.dump()
    message = database.run("migrate", "users.name", "NOCASE", status=1).err
    assert "60 rows of users would be duplicates, in 30 groups" in message and "'n0' (id = 10)" in message
    assert database.dump() == before
    query = message[message.index("CREATE COLLATION"):message.index("ORDER BY 1, key1") + len("ORDER BY 1, key1")]
    assert len(database.sql(query).splitlines()) == 60
    database.sql("INSERT INTO tags VALUES ('A ', 1, true)")
    assert "live_tags" in database.run("migrate", "tags.tag", "sv_SE_NOSYMBOLS_NOCASE", status=1).err
    database.sql("DELETE FROM tags WHERE tag = 'A '")
    database.run("migrate", "tags.tag", "NOCASE")


def test_rows_that_would_exclude_each_other_are_listed(database: Database) -> None:
    database.sql("""
        CREATE EXTENSION btree_gist;
        CREATE TABLE stays(id integer PRIMARY KEY, room text, days int4range,
            EXCLUDE USING gist (room WITH =, days WITH &&));
        INSERT INTO stays VALUES (1, 'a', '[1,3)'), (2, 'A', '[2,4)'), (3, 'A', '[5,6)');
    """)
    message = database.run("migrate", "stays.room", "NOCASE", "--dry-run", status=1).err
    assert "(id = 1)" in message and "(id = 2)" in message and "(id = 3)" not in message
    database.run("migrate", "stays.room", "sv_SE")


def test_a_failed_check_is_listed_and_a_pattern_is_warned_of(database: Database) -> None:
    database.sql(USERS + """
        ALTER TABLE users ADD CONSTRAINT no_oil CHECK (name <> 'öl');
        CREATE VIEW noted AS SELECT * FROM users WHERE note LIKE 'a%';
        CREATE VIEW parts AS SELECT split_part(note, ' ', 1) FROM users;
        CREATE VIEW safe AS SELECT note FROM users WHERE note COLLATE "C" LIKE 'a%';
    """)
    message = database.run("migrate", "users.name", "NOCASE", status=1).err
    assert "no_oil" in message and "'Öl' (id = 2)" in message
    message = database.run("migrate", "users.note", "sv_SE", "--dry-run").err
    would_fail = database.version < 18
    assert ("view public.noted" in message) == ("view public.parts" in message) == would_fail
    assert "public.safe" not in message
    if would_fail:
        database.run("migrate", "users.note", "sv_SE", "--deny", "inexact", status=1)
    database.sql("CREATE VIEW matched AS SELECT id FROM users WHERE note ~ 'a'")
    assert "view public.matched" in database.run("migrate", "users.note", "sv_SE", "--deny", "inexact", status=1).err
    database.sql("CREATE POLICY plain ON users USING (note !~ 'x')")
    assert "policy plain" in database.run("migrate", "users.note", "sv_SE", status=1).err


def test_citext_becomes_text_under_its_checks_and_views(database: Database) -> None:
    database.sql("""
        CREATE EXTENSION citext;
        CREATE TABLE t(v citext UNIQUE CHECK (v <> 'bad'));
        CREATE VIEW zeds AS SELECT v FROM t WHERE v = 'z';
        INSERT INTO t VALUES ('Z'), ('y');
    """)
    database.run("migrate", "t.v", "NOCASE")
    assert database.sql("SELECT v, pg_typeof(v) FROM zeds") == "Z|text\n"
    assert "t_v_check" in database.sql("INSERT INTO t VALUES ('BAD')", status=3)


@pytest.mark.parametrize("holder, part", [
    ("CREATE POLICY own ON users USING (name = current_user)", "policy own"),
    ("CREATE VIEW pairs AS SELECT id FROM users JOIN other ON name IN (code, code || 'x')", "view pairs")])
def test_a_comparison_that_would_lose_its_collation_is_refused(database: Database, holder: str, part: str) -> None:
    database.sql(f'{USERS} CREATE TABLE other(code text COLLATE "C"); {holder}')
    message = database.run("migrate", "users.name", "sv_SE", status=1).err
    assert part in message and "two collations" in message
    assert part in database.sql(database.run("migrate", "users.name", "sv_SE", "--script").out, status=3)
    database.run("migrate", "users.name", "BINARY")


@pytest.mark.parametrize("type_", ['text COLLATE loose', "citext"])
def test_no_child_loses_its_parent(database: Database, type_: str) -> None:
    database.sql(f"""
        CREATE EXTENSION citext;
        CREATE COLLATION loose (provider = icu, locale = 'und-u-ks-level2', deterministic = false);
        CREATE TABLE parent(code {type_} PRIMARY KEY);
        CREATE TABLE child(code {type_} CONSTRAINT link REFERENCES parent ON UPDATE CASCADE DEFERRABLE);
        COMMENT ON CONSTRAINT link ON child IS 'kept';
        INSERT INTO parent VALUES ('abc');
        INSERT INTO child VALUES ('abc'), ('ABC'), (NULL);
    """)
    arguments = ("parent.code", "BINARY", "--foreign-keys")
    assert "1 row of child would lose the parent" in database.run("migrate", *arguments, status=1).err
    assert "lose the parent" in database.sql(database.run("migrate", *arguments, "--script").out, status=3)
    database.sql("DELETE FROM child WHERE code::text COLLATE \"C\" = 'ABC'")
    assert "foreign-key-mismatch" in database.run("migrate", "parent.code", "BINARY", "--dry-run").err
    assert database.run("migrate", *arguments).err == ""
    assert database.findings() == []
    key = database.sql("SELECT pg_get_constraintdef(oid), obj_description(oid) FROM pg_constraint WHERE contype = 'f'")
    assert key == "FOREIGN KEY (code) REFERENCES parent(code) ON UPDATE CASCADE DEFERRABLE|kept\n"


def test_partitions_follow_their_table(database: Database) -> None:
    database.sql("""
        CREATE TABLE events(day integer, name text, UNIQUE (day, name)) PARTITION BY RANGE (day);
        CREATE TABLE early PARTITION OF events DEFAULT;
        CREATE VIEW names AS SELECT name FROM early;
        INSERT INTO events VALUES (1, 'a'), (1, 'A');
    """)
    assert "2 rows of events" in database.run("migrate", "events.name", "NOCASE", status=1).err
    database.run("migrate", "events.name", "en_US")
    assert database.sql("SELECT name FROM names ORDER BY 1") == "a\nA\n"


def test_a_bare_name_never_picks_one_of_two_schemas_off_the_path(database: Database) -> None:
    database.sql("CREATE SCHEMA a CREATE TABLE t(v text); CREATE SCHEMA b CREATE TABLE t(v text)")
    assert "both a and b" in database.run("migrate", "t.v", "sv_SE", status=1).err
    database.run("migrate", "b.t.v", "sv_SE")
    assert database.sql("SELECT table_schema FROM information_schema.columns WHERE collation_name ~ 'sv_SE'") == "b\n"


def test_older_helpers_are_installed_again(database: Database) -> None:
    database.sql(USERS + "CREATE FUNCTION collato_helpers_version() RETURNS integer RETURN 0")
    database.run("migrate", "users.name", "BINARY")
    assert database.sql("SELECT collato_helpers_version(), collato_casefold('ẞ')") == "1|ss\n"


def test_a_held_lock_times_out(database: Database, monkeypatch: pytest.MonkeyPatch) -> None:
    database.sql(USERS)
    monkeypatch.setenv("PGOPTIONS", "-c lock_timeout=200ms")
    with database.holding_lock("users"):
        message = database.run("migrate", "users.name", "NOCASE", status=1).err
    assert "lock timeout" in message and "nothing was changed" in message


def test_a_connection_cut_midway_leaves_the_old_schema(database: Database) -> None:
    """The materialized view is filled last, after the column has changed, and waits there until it is cut off."""
    database.sql(USERS + """
        CREATE FUNCTION slow() RETURNS void LANGUAGE sql
            RETURN pg_sleep(CASE current_setting('application_name') WHEN 'collato' THEN 60 ELSE 0 END);
        CREATE MATERIALIZED VIEW kept AS SELECT name, slow()::text FROM users;
    """)
    before = database.dump()
    cut = "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE wait_event = 'PgSleep'"
    with subprocess.Popen([database.collato.program, "migrate", database.url, "users.name", "NOCASE"],
                          stderr=subprocess.PIPE, encoding="utf-8") as migration:
        while migration.poll() is None and not database.sql(cut):
            time.sleep(0.2)
        message = migration.communicate(timeout=SECONDS)[1]
    assert migration.returncode == 1
    assert "lost the connection" in message and "nothing was changed" in message
    assert database.dump() == before


@pytest.mark.parametrize("fault, column, part", [
    ("ALTER SCHEMA public OWNER TO reader", "users.name", "permission denied"),
    ('ALTER COLLATION "und-x-icu" RENAME TO hidden', "users.name", "no ICU"),
    ("", "users.id", "integer has none"),
    ("", "users.nmae", "did you mean name?")])
def test_a_refusal_is_clear_and_changes_nothing(database: Database, fault: str, column: str, part: str) -> None:
    database.sql(USERS)
    psql(database.admin_url, fault)
    before = database.dump()
    assert part in database.run("migrate", column, "NOCASE", status=1).err
    assert database.dump() == before


OBSTACLES = [
    ("ALTER TABLE t OWNER TO reader; GRANT ALL ON t TO app", "must be owner"),
    ("ALTER TABLE t ADD loud text GENERATED ALWAYS AS (upper(v)) STORED", "generated column loud"),
    ("CREATE FUNCTION least_v() RETURNS text RETURN (SELECT min(v) FROM t)", "least_v() uses the column"),
    ("CREATE PUBLICATION some_rows FOR TABLE t WHERE (v <> '')", "publication"),
    ("CREATE FUNCTION all_w() RETURNS SETOF w LANGUAGE sql AS 'TABLE w'", "all_w() depends on a view"),
    ("CREATE MATERIALIZED VIEW m AS SELECT v, 1 AS n FROM t; CREATE STATISTICS s ON v, n FROM m", "statistics object"),
    ("ALTER EXTENSION plpgsql ADD VIEW w", "its extension"),
    ("GRANT SELECT ON w TO reader WITH GRANT OPTION; SET ROLE reader; GRANT SELECT ON w TO PUBLIC", "has a grant"),
    ("CREATE INDEX ON t(v text_pattern_ops)", "pattern operators"),
    ("CREATE TABLE base(v text); ALTER TABLE t INHERIT base", "change that of base"),
    ("DROP TABLE t CASCADE; CREATE TABLE t(v text) PARTITION BY LIST (v)", "partition key"),
    ("DROP TABLE t CASCADE; CREATE EXTENSION citext; CREATE DOMAIN mail AS citext NOT NULL; CREATE TABLE t(v mail)",
     "rules of the domain mail")]


def test_a_dry_run_foresees_what_cannot_be_kept(database: Database) -> None:
    for fault, part in OBSTACLES:
        database.sql("CREATE TABLE t(v text); CREATE VIEW w AS TABLE t")
        psql(database.admin_url, fault)
        assert part in database.run("migrate", "t.v", "NOCASE", "--dry-run", status=1).err
        psql(database.admin_url, "DROP SCHEMA public CASCADE; CREATE SCHEMA public AUTHORIZATION app;"
                                 "GRANT USAGE ON SCHEMA public TO PUBLIC")
