/* CREATE COLLATION and DROP COLLATION. */
#include "tests/sqlite/database.h"

#include "core/base/buffer.h"

#include <stdio.h>

#define Z_FIRST "CREATE COLLATION z_first (LOCALE = 'en', RULES = '&[before 1]a < z');"
#define TABLES "SELECT name FROM sqlite_schema ORDER BY rowid"

static void a_file_has_our_table_only_while_it_has_a_collation(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0);
    assert_rows(db, "CREATE TABLE t(v); INSERT INTO t VALUES (1);" TABLES, "t\n");
    assert_rows(db, Z_FIRST "CREATE COLLATION other (LOCALE = 'sv');" TABLES, "collato_user_collations\nt\n");
    assert_int_equal(collato_connection_last_row_id(db), 1);
    assert_string_equal(plain_rows(path, "PRAGMA integrity_check; VACUUM;" TABLES), "ok\ncollato_user_collations\nt\n");
    assert_rows(db, "DROP COLLATION Z_FIRST;" TABLES, "collato_user_collations\nt\n");
    assert_rows(db, "DROP COLLATION other;" TABLES, "t\n");
    assert_fails(db, "SELECT 'a' < 'z' COLLATE z_first", COLLATO_ERROR_COLLATION, "z_first");
    collato_connection_close(db);
}

static void a_bad_definition_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    const char *const names[] = {"nocase", "BINARY", "ORDINAL_NOCASE", "sv_SE", "de", "\"a@b\"", "\"\""};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char sql[100];
        snprintf(sql, sizeof sql, "CREATE COLLATION %s (LOCALE = 'sv')", names[i]);
        assert_fails(db, sql, COLLATO_ERROR_COLLATION, "name");
    }
    assert_fails(db, "CREATE COLLATION mine (LOCALE = 'qq')", COLLATO_ERROR_COLLATION, "qq");
    assert_fails(db, "CREATE COLLATION mine (RULES = '&a <<<<<< b')", COLLATO_ERROR_COLLATION, "rules");
    assert_fails(db, "CREATE COLLATION nowhere.mine (LOCALE = 'sv')", COLLATO_ERROR_NAME, "nowhere");
    assert_rows(db, TABLES, "");
    assert_fails(db, Z_FIRST Z_FIRST, COLLATO_ERROR_COLLATION, "already exists");
    assert_rows(db, "CREATE COLLATION IF NOT EXISTS z_first (LOCALE = 'de'); SELECT 'z' < 'a' COLLATE z_first", "1\n");
    assert_fails(db, "SELECT 'z' < 'a' COLLATE z_frist", COLLATO_ERROR_COLLATION, "did you mean z_first");
    assert_fails(db, "DROP COLLATION z_frist", COLLATO_ERROR_COLLATION, "did you mean z_first");
    database_run(db, "DROP COLLATION IF EXISTS z_frist");
    collato_connection_close(db);
}

static void a_collation_in_use_is_not_dropped(void **state)
{
    (void)state;
    static const char *const USES[][3] = {
        {"CREATE TABLE u(v COLLATE z_first)", "table u", "DROP TABLE u"},
        {"CREATE TEMP TABLE u(v COLLATE z_first)", "table u", "DROP TABLE u"},
        {"CREATE INDEX u ON t USING HASH (v COLLATE z_first)", "index u", "DROP INDEX u"},
        {"CREATE VIEW u AS SELECT v FROM t ORDER BY v COLLATE z_first", "view u", "DROP VIEW u"},
        {"CREATE TRIGGER u AFTER INSERT ON t BEGIN SELECT new.v COLLATE z_first LIKE 'a'; END", "trigger u",
         "DROP TRIGGER u"}};
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "CREATE TABLE t(v DEFAULT 'z_first', \"z_first\")");
    for (size_t i = 0; i < COUNT_OF(USES); i++) {
        database_run(db, Z_FIRST);
        database_run(db, USES[i][0]);
        assert_fails(db, "DROP COLLATION z_first", COLLATO_ERROR_COLLATION, USES[i][1]);
        database_run(db, USES[i][2]);
        database_run(db, "DROP COLLATION z_first");
    }
    collato_connection_close(db);
}

static void new_rules_under_an_old_name_reach_every_statement(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
    database_run(db, "CREATE TABLE t(v); INSERT INTO t VALUES ('ä'); CREATE COLLATION kept (LOCALE = 'en');"
                     "CREATE COLLATION mine (LOCALE = 'sv')");
    collato_statement *own = database_prepare(db, "SELECT 'ä' < 'z' COLLATE mine");
    collato_statement *others = database_prepare(other, "SELECT v < 'z' COLLATE mine FROM t");
    assert_string_equal(statement_rows(others), "0\n");
    database_run(db, "BEGIN; DROP COLLATION mine; CREATE COLLATION mine (LOCALE = 'de')");
    assert_string_equal(statement_rows(own), "1\n");
    database_run(db, "ROLLBACK");
    assert_string_equal(statement_rows(own), "0\n");
    database_run(db, "DROP COLLATION mine; CREATE COLLATION mine (LOCALE = 'de')");
    assert_string_equal(statement_rows(others), "1\n");
    collato_statement_close(own);
    collato_statement_close(others);
    collato_connection_close(other);
    collato_connection_close(db);
}

static void a_file_uses_only_its_own_collations(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, Z_FIRST "CREATE TABLE t(v COLLATE z_first); ATTACH '' AS x");
    assert_fails(db, "CREATE TABLE x.u(v COLLATE z_first)", COLLATO_ERROR_COLLATION, "another file");
    assert_fails(db, "CREATE TABLE x.u AS SELECT v FROM t", COLLATO_ERROR_COLLATION, "z_first");
    database_run(db, "CREATE COLLATION x.z_first (LOCALE = 'de')");
    assert_fails(db, "CREATE TABLE x.u AS SELECT v FROM t", COLLATO_ERROR_COLLATION, "z_first");
    assert_rows(db,
                "CREATE TABLE x.u(v COLLATE z_first); INSERT INTO u VALUES ('z'), ('a'); INSERT INTO t SELECT v FROM u;"
                "SELECT min(v) FROM t; SELECT min(v) FROM u",
                "z\na\n");
    collato_connection_close(db);
}

static void a_newer_format_is_refused(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0);
    database_run(db, Z_FIRST "CREATE TABLE t(v COLLATE z_first UNIQUE); CREATE TABLE u(n)");
    collato_connection_close(db);
    plain_rows(path,
               "UPDATE collato_user_collations SET format = 2; ALTER TABLE collato_user_collations DROP COLUMN rules");
    db = database_open(path, 0);
    assert_fails(db, "INSERT INTO t VALUES ('a')", COLLATO_ERROR_FORMAT, "newer Collato");
    assert_fails(db, "SELECT n FROM u", COLLATO_ERROR_FORMAT, "format 2");
    collato_connection_close(db);
}

/* The dump is made as sqlite3 makes it: tables with their rows in the order of sqlite_schema, then all else. */
static void a_dump_loads_with_its_collations_and_index_kinds(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0), *loaded = database_open(":memory:", 0);
    database_run(
        db, "CREATE TABLE t(a TEXT COLLATE NOCASE CHECK (a LIKE 'ö%'));" Z_FIRST
            "ALTER TABLE t ADD COLUMN b TEXT COLLATE z_first; CREATE UNIQUE INDEX i ON t USING HASH (b);"
            "CREATE VIEW v AS SELECT lower(a) FROM t WHERE trim(a) = 'öl'; CREATE TABLE copy AS SELECT a, b FROM t");
    struct buffer dump = {0}, schema = {0};
    buffer_add_string(
        &dump,
        plain_rows(
            path,
            "SELECT 'BEGIN;' UNION ALL SELECT sql || ';' || iif(name LIKE 'collato%', "
            "(SELECT format('INSERT INTO collato_user_collations VALUES(%Q,%Q,%Q,%d);', name, locale, rules, format) "
            "FROM collato_user_collations), '') FROM sqlite_schema UNION ALL SELECT 'COMMIT;'"));
    database_run(loaded, dump.data);
    buffer_add_string(&schema, database_rows(db, "SELECT sql FROM sqlite_schema WHERE name <> 'copy'"));
    assert_rows(loaded, "SELECT sql FROM sqlite_schema WHERE name <> 'copy'", schema.data);
    assert_rows(loaded, "SELECT collation FROM collato_columns WHERE table_name = 'copy'", "NOCASE\nz_first\n");
    assert_rows(loaded, "INSERT INTO t VALUES ('ÖL', 'a'), ('öl', 'z'); SELECT min(b), (SELECT count(*) FROM v) FROM t",
                "z|2\n");
    buffer_free(&dump);
    buffer_free(&schema);
    collato_connection_close(loaded);
    collato_connection_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_file_has_our_table_only_while_it_has_a_collation),
        cmocka_unit_test(a_bad_definition_is_refused_and_changes_nothing),
        cmocka_unit_test(a_collation_in_use_is_not_dropped),
        cmocka_unit_test(new_rules_under_an_old_name_reach_every_statement),
        cmocka_unit_test(a_file_uses_only_its_own_collations),
        cmocka_unit_test(a_newer_format_is_refused),
        cmocka_unit_test(a_dump_loads_with_its_collations_and_index_kinds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
