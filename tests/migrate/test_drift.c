/* Drift, with files whose indexes really are in another order: Swedish, under the name of German. */
#include "tests/migrate/migration.h"

#include <sqlite3.h>
#include <stdlib.h>

#define WORDS "('zebra'), ('äpfel'), ('apfel'), ('birne'), ('öl'), ('pilz')"
#define GERMAN_ORDER "apfel\näpfel\nbirne\nöl\npilz\nzebra\n"

static const char *const TABLES[] = {
    "CREATE TABLE t(v TEXT COLLATE sv_SE UNIQUE, n)",
    "CREATE TABLE t(v TEXT COLLATE sv_SE, n); CREATE INDEX i ON t USING SORTKEY (v)",
    "CREATE TABLE t(v TEXT COLLATE sv_SE, n); CREATE UNIQUE INDEX i ON t USING HASH (v)",
    "CREATE TABLE t(v TEXT, n); CREATE INDEX i ON t(v COLLATE sv_SE)",
    "CREATE TABLE t(v TEXT COLLATE sv_SE, n); CREATE INDEX i ON t(n) WHERE v < 'c'",
    "CREATE TABLE t(v TEXT COLLATE sv_SE PRIMARY KEY, n) WITHOUT ROWID; CREATE INDEX i ON t(n)",
    "CREATE TABLE t(v TEXT, n, PRIMARY KEY (v COLLATE sv_SE)) WITHOUT ROWID"};

static const char *drifted_file(const char *schema, const char *rows, const char *now)
{
    const char *path = database_path();
    collato_connection *connection = database_open(path, COLLATO_OPEN_CREATE);
    database_run(connection, "PRAGMA synchronous = OFF; PRAGMA foreign_keys = OFF");
    database_run(connection, schema);
    database_run(connection, rows);
    collato_connection_close(connection);
    make_drift(path, "sv_SE", now);
    return path;
}

static const char *german_file(const char *schema)
{
    return drifted_file(schema, "INSERT INTO t(v) VALUES " WORDS, "de_DE");
}

static collato_connection *open_refusing(const char *path)
{
    collato_connection_options options = {.size = sizeof options, .drift = COLLATO_DRIFT_REFUSE};
    collato_connection *connection = NULL;
    assert_ok(collato_connection_open(path, strlen(path), &options, &connection, &error));
    return connection;
}

static void assert_warns(collato_connection *connection, const char *sql, const char *part)
{
    collato_diagnostics *diagnostics = NULL;
    assert_ok(collato_connection_execute(connection, sql, strlen(sql), &diagnostics, &error));
    const collato_diagnostic *first = collato_diagnostics_at(diagnostics, 0);
    if (part) {
        assert_non_null(first);
        assert_int_equal(first->code, COLLATO_CODE_VERSION_DRIFT);
        assert_text_holds(first->message, part);
    } else {
        assert_null(first);
    }
    collato_diagnostics_free(diagnostics);
}

/* What reindex would rebuild. */
static size_t stale_count(collato_connection *connection)
{
    collato_migration_outcome *outcome = reindex(connection, COLLATO_MIGRATION_DRY_RUN);
    size_t count = 0;
    while (collato_migration_plan_dependent_at(collato_migration_outcome_plan(outcome), count)) {
        count++;
    }
    collato_migration_outcome_free(outcome);
    return count;
}

static void assert_german(collato_connection *connection)
{
    assert_rows(connection, "SELECT v FROM t ORDER BY v COLLATE de_DE", GERMAN_ORDER);
    assert_rows(connection, "SELECT v FROM t WHERE v COLLATE de_DE IN ('öl', 'äpfel') ORDER BY length(v)",
                "öl\näpfel\n");
    assert_rows(connection, "SELECT count(*) FROM t WHERE n IS NULL AND v COLLATE de_DE < 'c'", "3\n");
}

static void a_writable_connection_repairs_by_itself_and_says_so_once(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        collato_connection *connection = database_open(german_file(TABLES[i]), 0);
        assert_warns(connection, "UPDATE t SET v = v", "rebuilt");
        assert_warns(connection, "UPDATE t SET v = v", NULL);
        assert_german(connection);
        assert_sound(connection);
        assert_int_equal(stale_count(connection), 0);
        collato_connection_close(connection);
    }
}

static void a_connection_that_refuses_writes_nothing_until_reindex(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        collato_connection *connection = open_refusing(german_file(TABLES[i]));
        assert_fails(connection, "INSERT INTO t(v) VALUES ('b')", COLLATO_ERROR_DRIFT, "reindex");
        assert_true(stale_count(connection) > 0);
        assert_fails(connection, "INSERT INTO t(v) VALUES ('b')", COLLATO_ERROR_DRIFT, "reindex");
        collato_migration_outcome *outcome = reindex(connection, 0);
        assert_true(collato_migration_outcome_applied(outcome));
        assert_german(connection);
        assert_sound(connection);
        collato_migration_outcome_free(outcome);
        collato_connection_close(connection);
    }
}

static void a_read_only_connection_answers_without_the_indexes_or_says_why_not(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        collato_connection *connection = database_open(german_file(TABLES[i]), COLLATO_OPEN_READ_ONLY);
        if (strstr(TABLES[i], "WITHOUT ROWID")) {
            assert_fails(connection, "SELECT v FROM t WHERE v = 'öl'", COLLATO_ERROR_DRIFT, "read-only");
        } else {
            assert_german(connection);
            assert_warns(connection, "SELECT v FROM t WHERE v = 'öl'", "read-only");
        }
        collato_connection_close(connection);
    }
    collato_connection *connection = database_open(german_file(TABLES[0]), COLLATO_OPEN_READ_ONLY);
    assert_rows(connection, "SELECT DISTINCT v FROM t ORDER BY v", GERMAN_ORDER);
    assert_rows(connection, "SELECT max(v) FROM (SELECT v FROM t WHERE v BETWEEN 'b' AND 'p')", "öl\n");
    collato_connection_close(connection);
}

static void a_host_that_only_has_our_collations_cant_use_a_drifted_index(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        sqlite3 *db = NULL;
        collato_connection *connection = NULL;
        assert_int_equal(sqlite3_open(german_file(TABLES[i]), &db), SQLITE_OK);
        assert_ok(collato_connection_adopt(db, NULL, &connection, &error));
        /* A dry run leaves no old name behind, though it may have needed one. */
        assert_true(stale_count(connection) > 0);
        assert_int_equal(sqlite3_exec(db, "INSERT INTO t(v) VALUES ('b')", NULL, NULL, NULL), SQLITE_ERROR);
        assert_int_equal(sqlite3_exec(db, "DELETE FROM t WHERE n IS NULL", NULL, NULL, NULL), SQLITE_ERROR);
        collato_connection_close(connection);
        assert_int_equal(sqlite3_close(db), SQLITE_OK);
    }
}

static void views_triggers_and_generated_columns_are_repaired_too(void **state)
{
    (void)state;
    collato_connection *connection = database_open(
        german_file("CREATE TABLE t(v TEXT, n, early AS (v < 'b' COLLATE sv_SE) STORED); CREATE TABLE u(v);"
                    "CREATE VIEW a AS SELECT v FROM u WHERE v < 'b' COLLATE sv_SE;"
                    "CREATE TRIGGER r AFTER INSERT ON u WHEN new.v > 'y' COLLATE sv_SE BEGIN DELETE FROM u; END"),
        0);
    assert_rows(connection, "INSERT INTO u VALUES ('ä'); SELECT * FROM a; SELECT sum(early) FROM t", "ä\n2\n");
    assert_int_equal(stale_count(connection), 0);
    collato_connection_close(connection);
}

static void an_attached_file_is_repaired(void **state)
{
    (void)state;
    collato_connection *connection = database_open(":memory:", 0);
    char *attach = sqlite3_mprintf("ATTACH %Q AS other", german_file(TABLES[5]));
    database_run(connection, attach);
    assert_german(connection);
    assert_sound(connection);
    sqlite3_free(attach);
    collato_connection_close(connection);
}

static void a_repair_that_is_rolled_back_or_locked_out_is_made_again(void **state)
{
    (void)state;
    const char *path = german_file(TABLES[0]);
    collato_connection *connection = database_open(path, 0);
    collato_connection *other = open_refusing(path);
    assert_warns(connection, "BEGIN; INSERT INTO t(v) VALUES ('b'); ROLLBACK", "rebuilt");
    database_run(other, "BEGIN IMMEDIATE");
    assert_warns(connection, "SELECT * FROM t", "locked");
    assert_german(connection);
    database_run(other, "COMMIT");
    assert_warns(connection, "SELECT * FROM t", "rebuilt");
    assert_sound(other);
    collato_connection_close(other);
    collato_connection_close(connection);
}

static void new_duplicates_are_listed_stop_only_their_table_and_can_be_mended(void **state)
{
    (void)state;
    const size_t unique_tables[] = {0, 2, 5};
    for (size_t i = 0; i < COUNT_OF(unique_tables); i++) {
        const char *path = drifted_file(TABLES[unique_tables[i]],
                                        "INSERT INTO t(v) VALUES ('Bär'), ('bar'), ('öl');"
                                        "CREATE TABLE u(v TEXT COLLATE sv_SE UNIQUE)",
                                        "UNICODE");
        collato_connection *connection = database_open(path, 0);
        assert_rows(connection, "INSERT INTO u VALUES ('ä'); SELECT v FROM u WHERE v = 'A'", "ä\n");
        assert_fails(connection, "INSERT INTO t(v) VALUES ('x')", COLLATO_ERROR_DRIFT, "'Bär'");
        collato_migration_outcome *outcome = reindex(connection, 0);
        assert_false(collato_migration_outcome_applied(outcome));
        assert_int_equal(collato_migration_outcome_violation_at(outcome, 0)->row_count, 2);
        assert_text_holds(samples_of(outcome, 0), "'bar'");
        assert_rows(connection,
                    "BEGIN; ALTER TABLE t MODIFY v COLLATE BINARY; DELETE FROM t WHERE v = 'bar';"
                    "ALTER TABLE t MODIFY v COLLATE UNICODE; COMMIT; SELECT v FROM t WHERE v = 'BAR'",
                    "Bär\n");
        assert_sound(connection);
        collato_migration_outcome_free(outcome);
        collato_connection_close(connection);
    }
}

static collato_status try_mending(collato_connection *connection, const char *sql)
{
    collato_migration_options options = {.size = sizeof options, .mend = text_of(sql)};
    collato_migration_outcome *outcome = NULL;
    collato_status status = collato_connection_reindex(connection, &options, NULL, NULL, &outcome, NULL);
    status = status == COLLATO_OK ? collato_migration_outcome_require(outcome, NULL) : status;
    collato_migration_outcome_free(outcome);
    return status;
}

static void a_reindex_runs_a_cure_for_duplicates_whole_or_not_at_all(void **state)
{
    (void)state;
    const size_t unique_tables[] = {0, 2, 5, 6};
    for (size_t i = 0; i < COUNT_OF(unique_tables); i++) {
        collato_connection *connection = open_refusing(drifted_file(
            TABLES[unique_tables[i]],
            "INSERT INTO t(v) VALUES ('Bär'), ('bar'), ('öl'), ('OL'); CREATE TABLE log(v);"
            "CREATE TRIGGER r AFTER DELETE ON t WHEN old.v LIKE '%r' BEGIN INSERT INTO log VALUES (old.v); END",
            "UNICODE"));
        char *before = schema_of(connection);
        assert_int_equal(try_mending(connection, "DELETE FROM t WHERE v = 'bar'"), COLLATO_ERROR_CONSTRAINT);
        assert_int_equal(try_mending(connection, "DELETE FROM t; COMMIT"), COLLATO_ERROR_ARGUMENT);
        assert_int_equal(try_mending(connection, "DELETE FROM t; DELETE FROM missing"), COLLATO_ERROR_NAME);
        char *after = schema_of(connection);
        assert_string_equal(before, after);
        assert_int_equal(try_mending(connection, "DELETE FROM t WHERE v = 'bar'; UPDATE t SET v = 'a' WHERE v = 'OL'"),
                         COLLATO_OK);
        assert_rows(connection, "SELECT v FROM t ORDER BY v COLLATE UNICODE; SELECT * FROM log", "a\nBär\nöl\nbar\n");
        assert_sound(connection);
        assert_int_equal(stale_count(connection), 0);
        free(before);
        free(after);
        collato_connection_close(connection);
    }
}

static void a_drifted_child_is_validated_when_its_parent_changes(void **state)
{
    (void)state;
    collato_connection *connection = open_refusing(
        drifted_file("CREATE TABLE p(v TEXT COLLATE NOCASE PRIMARY KEY);"
                     "CREATE TABLE c(v TEXT COLLATE sv_SE PRIMARY KEY REFERENCES p, n UNIQUE) WITHOUT ROWID",
                     "INSERT INTO p VALUES ('ä'); INSERT INTO c VALUES ('Ä', 1)", "de_DE"));
    assert_fails(connection, "ALTER TABLE p MODIFY v COLLATE BINARY", COLLATO_ERROR_CONSTRAINT, "'Ä'");
    collato_connection_close(connection);
}

static void a_users_own_collation_drifts_and_is_repaired_in_a_utf16_file(void **state)
{
    (void)state;
    const char *path = drifted_file("PRAGMA encoding = 'UTF-16le'; CREATE COLLATION mine (LOCALE = 'sv_SE');"
                                    "CREATE TABLE t(v TEXT COLLATE mine PRIMARY KEY, n) WITHOUT ROWID;"
                                    "CREATE INDEX i ON t USING SORTKEY (n, v)",
                                    "INSERT INTO t(v) VALUES " WORDS, "sv_SE");
    assert_string_equal(plain_rows(path, "UPDATE collato_user_collations SET locale = 'de_DE'"), "");
    collato_connection *connection = database_open(path, 0);
    assert_rows(connection, "SELECT v FROM t ORDER BY v", GERMAN_ORDER);
    assert_sound(connection);
    collato_connection_close(connection);
}

static void new_orphans_and_failed_checks_are_reported_but_stop_no_repair(void **state)
{
    (void)state;
    collato_connection *connection = open_refusing(
        drifted_file("CREATE TABLE t(v TEXT COLLATE sv_SE PRIMARY KEY CHECK (v > 'm')); CREATE TABLE c(v REFERENCES t)",
                     "INSERT INTO t VALUES ('ä'); INSERT INTO c VALUES ('ä'), ('x')", "de_DE"));
    collato_migration_outcome *outcome = reindex(connection, 0);
    assert_true(collato_migration_outcome_applied(outcome));
    assert_text(samples_of(outcome, 0), "1|rowid = 1|'ä'\n");
    assert_text(samples_of(outcome, 1), "1|rowid = 2|'x'\n");
    assert_int_equal(collato_migration_outcome_require(outcome, NULL), COLLATO_ERROR_CONSTRAINT);
    database_run(connection, "UPDATE t SET v = 'x'");
    assert_sound(connection);
    collato_migration_outcome_free(outcome);
    collato_connection_close(connection);
}

static void migrating_one_column_repairs_the_rest_of_its_table(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(TABLES); i++) {
        collato_connection *connection = open_refusing(german_file(TABLES[i]));
        database_run(connection, "ALTER TABLE t MODIFY n COLLATE NOCASE");
        assert_german(connection);
        assert_sound(connection);
        collato_connection_close(connection);
    }
}

static void giving_a_drifted_column_its_own_collation_repairs_it(void **state)
{
    (void)state;
    collato_connection *connection = open_refusing(german_file(TABLES[5]));
    database_run(connection, "ALTER TABLE t MODIFY v COLLATE de_DE");
    assert_german(connection);
    assert_int_equal(stale_count(connection), 0);
    collato_connection_close(connection);
}

static void reindex_finds_an_index_that_is_wrong_under_the_right_name(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v TEXT UNIQUE); INSERT INTO t VALUES ('a'), ('B'), ('c'), ('D');"
                     "PRAGMA writable_schema = ON;"
                     "UPDATE sqlite_master SET sql = replace(sql, 'TEXT', 'TEXT COLLATE ORDINAL_NOCASE')");
    collato_connection *connection = database_open(path, 0);
    assert_int_equal(stale_count(connection), 1);
    collato_migration_outcome_free(reindex(connection, 0));
    assert_rows(connection, "SELECT v FROM t ORDER BY v; PRAGMA integrity_check", "a\nB\nc\nD\nok\n");
    collato_connection_close(connection);
}

static void reindex_gives_an_unversioned_locale_its_fingerprint(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v TEXT UNIQUE, n); INSERT INTO t(v) VALUES " WORDS ";"
                     "PRAGMA writable_schema = ON;"
                     "UPDATE sqlite_master SET sql = replace(sql, 'TEXT', 'TEXT COLLATE de_DE')");
    collato_connection *connection = database_open(path, 0);
    collato_migration_outcome_free(reindex(connection, 0));
    assert_german(connection);
    assert_rows(connection, "SELECT sql GLOB '*de_DE@*' FROM sqlite_schema WHERE name = 't'", "1\n");
    collato_connection_close(connection);
}

static void pinned_collations_have_no_fingerprint_to_drift(void **state)
{
    (void)state;
    collato_connection *connection =
        database_with("CREATE TABLE t(a COLLATE NOCASE UNIQUE, b COLLATE RTRIM, c COLLATE CASEFOLD, d COLLATE ORDINAL);"
                      "CREATE INDEX h ON t USING HASH (a, b); CREATE INDEX k ON t USING SORTKEY (c, d)");
    assert_rows(connection, "SELECT count(*) FROM sqlite_schema WHERE instr(sql, '@')", "0\n");
    assert_int_equal(stale_count(connection), 0);
    collato_connection_close(connection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_writable_connection_repairs_by_itself_and_says_so_once),
        cmocka_unit_test(a_connection_that_refuses_writes_nothing_until_reindex),
        cmocka_unit_test(a_read_only_connection_answers_without_the_indexes_or_says_why_not),
        cmocka_unit_test(a_host_that_only_has_our_collations_cant_use_a_drifted_index),
        cmocka_unit_test(views_triggers_and_generated_columns_are_repaired_too),
        cmocka_unit_test(an_attached_file_is_repaired),
        cmocka_unit_test(a_repair_that_is_rolled_back_or_locked_out_is_made_again),
        cmocka_unit_test(new_duplicates_are_listed_stop_only_their_table_and_can_be_mended),
        cmocka_unit_test(a_reindex_runs_a_cure_for_duplicates_whole_or_not_at_all),
        cmocka_unit_test(a_drifted_child_is_validated_when_its_parent_changes),
        cmocka_unit_test(a_users_own_collation_drifts_and_is_repaired_in_a_utf16_file),
        cmocka_unit_test(new_orphans_and_failed_checks_are_reported_but_stop_no_repair),
        cmocka_unit_test(migrating_one_column_repairs_the_rest_of_its_table),
        cmocka_unit_test(giving_a_drifted_column_its_own_collation_repairs_it),
        cmocka_unit_test(reindex_finds_an_index_that_is_wrong_under_the_right_name),
        cmocka_unit_test(reindex_gives_an_unversioned_locale_its_fingerprint),
        cmocka_unit_test(pinned_collations_have_no_fingerprint_to_drift),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
