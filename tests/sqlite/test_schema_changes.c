/* The catalog and prepared statements follow every change of schema, whoever makes it. */
#include "tests/sqlite/database.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stdatomic.h>
#include <stdio.h>

/* SQLite drops a collation in trim(), so the answer shows which one the statement was lowered under. */
#define PROBE "SELECT trim(v) = 'öl' FROM t"
#define EXACT "CREATE TABLE t(v TEXT); INSERT INTO t VALUES ('ÖL');"
#define LOOSE "CREATE TABLE t(v TEXT COLLATE ORDINAL_NOCASE); INSERT INTO t VALUES ('ÖL');"

static void a_statement_follows_another_connection_and_keeps_its_bindings(void **state)
{
    (void)state;
    const char *const modes[] = {"PRAGMA journal_mode = DELETE", "PRAGMA journal_mode = WAL"};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        const char *path = database_path();
        collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
        database_run(db, modes[i]);
        database_run(db, EXACT);
        collato_statement *query = database_prepare(db, "SELECT trim(v) = ?, * FROM t");
        assert_ok(collato_statement_bind_text(query, 1, "öl", 3, &error));
        assert_string_equal(statement_rows(query), "0|ÖL\n");
        database_run(other, "DROP TABLE t;" LOOSE "ALTER TABLE t ADD COLUMN n DEFAULT 5");
        assert_string_equal(statement_rows(query), "1|ÖL|5\n");
        database_run(other, "DROP TABLE t");
        int32_t has_row = 0;
        assert_int_equal(collato_statement_step(query, &has_row, NULL), COLLATO_ERROR_NAME);
        database_run(other, EXACT);
        assert_string_equal(statement_rows(query), "0|ÖL\n");
        collato_statement_close(query);
        collato_connection_close(other);
        collato_connection_close(db);
    }
}

static void a_stale_catalog_causes_no_error(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, COLLATO_OPEN_STRICT), *other = database_open(path, 0);
    database_run(db, "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT)");
    database_run(other, "DROP TABLE t; CREATE TABLE t(a TEXT, b TEXT)");
    assert_rows(db, "SELECT a = b FROM t", "");
    database_run(other, "CREATE COLLATION mine (LOCALE = 'sv')");
    assert_rows(db, "SELECT 'ä' > 'z' COLLATE mine", "1\n");
    collato_connection_close(other);
    collato_connection_close(db);
}

/* Each change leaves t either exact or loose. The catalog is read inside those that are undone. */
static const struct change {
    const char *sql;
    int loose; /* -1 if it stays as it was. */
} CHANGES[] = {
    {"DROP TABLE t;" EXACT, 0},
    {"DROP TABLE t;" LOOSE, 1},
    {"BEGIN; DROP TABLE t;" LOOSE PROBE "; ROLLBACK", -1},
    {"BEGIN; DROP TABLE t;" EXACT PROBE "; ROLLBACK", -1},
    {"SAVEPOINT s; DROP TABLE t;" LOOSE PROBE "; ROLLBACK TO s; DROP TABLE t;" EXACT "RELEASE s", 0},
    {"BEGIN; DROP TABLE t;" EXACT PROBE "; ROLLBACK; BEGIN; DROP TABLE t;" LOOSE "COMMIT", 1},
    {"UPDATE t SET v = v", -1},
    {"BEGIN IMMEDIATE; COMMIT", -1},
    {"PRAGMA data_version", -1},
    {"SELECT count(*) FROM sqlite_schema", -1},
    {"CREATE TABLE IF NOT EXISTS u(v); CREATE INDEX IF NOT EXISTS i ON t(v)", -1},
    {"DROP TABLE IF EXISTS u", -1},
};

static void no_order_of_changes_leaves_a_stale_answer(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db[2] = {database_open(path, 0), database_open(path, 0)};
    database_run(db[0], "PRAGMA synchronous = OFF;" EXACT);
    database_run(db[1], "PRAGMA synchronous = OFF");
    collato_statement *prepared[2] = {database_prepare(db[0], PROBE), database_prepare(db[1], PROBE)};
    uint64_t seed = 1;
    bool loose = false;
    for (size_t round = test_rounds(600); round > 0; round--) {
        const struct change *change = &RANDOM_OF(&seed, CHANGES);
        database_run(RANDOM_OF(&seed, db), change->sql);
        loose = change->loose < 0 ? loose : change->loose;
        if (random_below(&seed, 2)) {
            const char *answer = random_below(&seed, 2) ? statement_rows(RANDOM_OF(&seed, prepared))
                                                        : database_rows(RANDOM_OF(&seed, db), PROBE);
            assert_string_equal(answer, loose ? "1\n" : "0\n");
        }
    }
    for (size_t i = 0; i < 2; i++) {
        collato_connection_close(db[i]);
        collato_statement_close(prepared[i]);
    }
}

struct writer {
    collato_connection *db;
    atomic_bool done;
    collato_status status;
};

static void *keep_changing(void *context)
{
    static const char *const SCRIPTS[] = {
        "BEGIN IMMEDIATE; DROP TABLE t;" EXACT "ALTER TABLE t ADD loose DEFAULT 0; COMMIT",
        "BEGIN IMMEDIATE; DROP TABLE t;" LOOSE "ALTER TABLE t ADD loose DEFAULT 1; COMMIT"};
    struct writer *writer = context;
    for (size_t round = test_rounds(100); round > 0 && writer->status == COLLATO_OK; round--) {
        const char *script = SCRIPTS[round % 2];
        writer->status = collato_connection_execute(writer->db, script, strlen(script), NULL, NULL);
    }
    writer->done = true;
    return NULL;
}

static void a_race_with_another_thread_leaves_no_stale_answer(void **state)
{
    (void)state;
    const char *path = database_path(), *sql = "SELECT (trim(v) = 'öl') = loose FROM t";
    struct writer writer = {.db = database_open(path, 0)};
    database_run(writer.db, "PRAGMA journal_mode = WAL; PRAGMA synchronous = OFF; PRAGMA busy_timeout = 60000;" EXACT
                            "ALTER TABLE t ADD loose DEFAULT 0");
    collato_connection *db = database_open(path, 0);
    collato_connection_set_busy_timeout(db, 60000);
    collato_statement *query = database_prepare(db, sql);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, keep_changing, &writer), 0);
    size_t wrong = 0;
    do {
        wrong += strcmp(statement_rows(query), "1\n") != 0;
        wrong += strcmp(database_rows(db, sql), "1\n") != 0;
    } while (!writer.done);
    pthread_join(thread, NULL);
    assert_int_equal(writer.status, COLLATO_OK);
    assert_int_equal(wrong, 0);
    collato_statement_close(query);
    collato_connection_close(db);
    collato_connection_close(writer.db);
}

static void a_rollback_by_a_conflict_is_noticed(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
    database_run(db, "CREATE TABLE once(n UNIQUE ON CONFLICT ROLLBACK); BEGIN;" LOOSE PROBE);
    assert_fails(db, "INSERT INTO once VALUES (1), (1)", COLLATO_ERROR_CONSTRAINT, "UNIQUE");
    database_run(other, EXACT);
    assert_rows(db, PROBE, "0\n");
    collato_connection_close(other);
    collato_connection_close(db);
}

static void a_temporary_table_hides_and_reveals_another(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, EXACT);
    collato_statement *query = database_prepare(db, PROBE);
    database_run(db, "CREATE TEMP TABLE t(v TEXT COLLATE NOCASE); INSERT INTO t VALUES ('ÖL')");
    assert_string_equal(statement_rows(query), "1\n");
    database_run(db, "DROP TABLE t");
    assert_string_equal(statement_rows(query), "0\n");
    collato_statement_close(query);
    collato_connection_close(db);
}

static void another_file_under_the_same_name_is_read_anew(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(
        db, "ATTACH ':memory:' AS first; ATTACH ':memory:' AS x; CREATE TABLE x.t(v); INSERT INTO t VALUES ('ÖL')");
    collato_statement *query = database_prepare(db, PROBE);
    assert_string_equal(statement_rows(query), "0\n");
    database_run(db, "DETACH first");
    assert_string_equal(statement_rows(query), "0\n");
    database_run(db,
                 "DETACH x; ATTACH ':memory:' AS x; CREATE TABLE x.t(v COLLATE NOCASE); INSERT INTO t VALUES ('ÖL')");
    assert_string_equal(statement_rows(query), "1\n");
    collato_statement_close(query);
    collato_connection_close(db);
}

static void an_adopted_handle_follows_what_its_host_does(void **state)
{
    (void)state;
    sqlite3 *handle = NULL;
    collato_connection *db = NULL;
    assert_int_equal(sqlite3_open(":memory:", &handle), SQLITE_OK);
    assert_ok(collato_connection_adopt(handle, NULL, &db, &error));
    database_run(db, EXACT);
    collato_statement *query = database_prepare(db, PROBE);
    static const char *const STEPS[][2] = {
        {"DROP TABLE t;" LOOSE, "1\n"},
        {"BEGIN; DROP TABLE t;" EXACT, "0\n"},
        {"ROLLBACK; BEGIN; DROP TABLE t;" LOOSE, "1\n"},
        {"SAVEPOINT s; DROP TABLE t;" EXACT, "0\n"},
        {"ROLLBACK TO s", "1\n"},
        {"COMMIT; CREATE TEMP TABLE t(v); INSERT INTO t VALUES ('ÖL')", "0\n"},
        {"DROP TABLE t; DROP TABLE t; ATTACH '' AS x; CREATE TABLE x.t(v); INSERT INTO t VALUES ('ÖL')", "0\n"},
        {"DETACH x; ATTACH '' AS x; CREATE TABLE x.t(v COLLATE ORDINAL_NOCASE); INSERT INTO t VALUES ('ÖL')", "1\n"}};
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        assert_int_equal(sqlite3_exec(handle, STEPS[i][0], NULL, NULL, NULL), SQLITE_OK);
        assert_rows(db, PROBE, STEPS[i][1]);
        assert_string_equal(statement_rows(query), STEPS[i][1]);
    }
    collato_connection_close(db);
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
    collato_statement_close(query);
}

static void a_copy_keeps_its_collations(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0);
    database_run(db, "CREATE TABLE t(a TEXT COLLATE NOCASE, b COLLATE \"de-u-co-phonebk\", c COLLATE SQLITE_NOCASE, d);"
                     "INSERT INTO t VALUES ('Ä', 'b', 'c', 4)");
    collato_statement *copy = database_prepare(db, "CREATE TABLE \"a copy\" AS SELECT trim(a), b, c, d, ? AS e FROM t");
    assert_ok(collato_statement_bind_integer(copy, 1, 5, &error));
    statement_rows(copy);
    collato_statement_close(copy);
    database_run(db, "CREATE TABLE IF NOT EXISTS \"a copy\" AS SELECT a, a, a, a, a FROM t");
    const char *list = "SELECT collation FROM collato_columns WHERE table_name = 'a copy'; SELECT * FROM \"a copy\"";
    const char *expected = "NOCASE\nde-u-co-phonebk\nSQLITE_NOCASE\nBINARY\nBINARY\nÄ|b|c|4|5\n";
    assert_rows(db, list, expected);
    assert_rows(db, "SELECT count(*) FROM \"a copy\" WHERE \"trim(a)\" = 'ä'", "1\n");
    collato_connection_close(db);
    db = database_open(path, 0);
    assert_rows(db, list, expected);
    collato_connection_close(db);
}

static void a_copy_works_in_defensive_mode_and_rolls_back(void **state)
{
    (void)state;
    sqlite3 *handle = NULL;
    collato_connection *db = NULL;
    int defensive = 0;
    assert_int_equal(sqlite3_open(":memory:", &handle), SQLITE_OK);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    assert_ok(collato_connection_adopt(handle, NULL, &db, &error));
    assert_rows(db, "BEGIN; CREATE TABLE t AS SELECT 'ÖL' COLLATE NOCASE AS v; SELECT v = 'öl' FROM t; ROLLBACK",
                "1\n");
    assert_rows(db, "CREATE TABLE t AS SELECT 'ÖL' AS v; SELECT v = 'öl' FROM t", "0\n");
    sqlite3_db_config(handle, SQLITE_DBCONFIG_DEFENSIVE, -1, &defensive);
    assert_true(defensive);
    assert_fails(db, "DELETE FROM sqlite_schema", COLLATO_ERROR_DATABASE, "may not be modified");
    collato_connection_close(db);
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
}

static void explain_runs_nothing(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "EXPLAIN CREATE TABLE t AS SELECT 'a' COLLATE NOCASE");
    assert_fails(db, "EXPLAIN CREATE COLLATION mine (LOCALE = 'sv')", COLLATO_ERROR_UNSUPPORTED, "EXPLAIN");
    assert_rows(db, "SELECT count(*) FROM sqlite_schema", "0\n");
    collato_connection_close(db);
}

static void views_and_triggers_follow_a_table_that_comes_later(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "CREATE VIEW outer_view AS SELECT trim(w) = 'öl' FROM inner_view;"
                     "CREATE VIEW inner_view AS SELECT v AS w FROM t;"
                     "CREATE TEMP VIEW passing AS " PROBE "; CREATE TABLE log(found);"
                     "CREATE TRIGGER noted AFTER INSERT ON log BEGIN UPDATE log SET found = (" PROBE "); END");
    const char *ask = "DELETE FROM log; INSERT INTO log VALUES (NULL); SELECT * FROM outer_view, passing, log";
    database_run(db, LOOSE);
    assert_rows(db, ask, "1|1|1\n");
    database_run(db, "DROP TABLE t;" EXACT);
    assert_rows(db, ask, "0|0|0\n");
    database_run(db, "PRAGMA legacy_alter_table = ON; CREATE TABLE new_t AS SELECT v COLLATE NOCASE AS v FROM t;"
                     "DROP TABLE t; ALTER TABLE new_t RENAME TO t");
    assert_rows(db, ask, "1|1|1\n");
    database_run(db, "DROP TABLE t; CREATE TABLE t(n); INSERT INTO t VALUES (1);"
                     "ALTER TABLE t ADD COLUMN v TEXT COLLATE UNICODE DEFAULT 'OL'");
    assert_rows(db, ask, "1|1|1\n");
    collato_connection_close(db);
}

static void temporary_views_and_triggers_follow_other_connections_and_files(void **state)
{
    (void)state;
    const char *path = database_path(), *loose_path = database_path();
    collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
    database_run(db,
                 EXACT "CREATE TEMP VIEW passing AS " PROBE "; CREATE TEMP TABLE log(found);"
                       "CREATE TEMP TRIGGER noted AFTER INSERT ON log BEGIN UPDATE log SET found = (" PROBE "); END");
    collato_statement *query = database_prepare(db, "SELECT * FROM passing");
    database_run(other, "DROP TABLE t;" LOOSE);
    assert_rows(db, "BEGIN; INSERT INTO log VALUES (NULL); SELECT * FROM log; ROLLBACK", "1\n");
    assert_string_equal(statement_rows(query), "1\n");
    database_run(other, "DROP TABLE t;" EXACT);
    assert_string_equal(statement_rows(query), "0\n");
    collato_connection_close(other);

    other = database_open(loose_path, 0);
    database_run(other, LOOSE);
    char sql[200];
    snprintf(sql, sizeof sql, "DROP TABLE t; SELECT 1; ATTACH '%s' AS x", loose_path);
    database_run(db, sql);
    assert_string_equal(statement_rows(query), "1\n");
    collato_statement_close(query);
    collato_connection_close(other);
    collato_connection_close(db);
}

static void a_table_that_breaks_a_strict_view_is_not_made(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", COLLATO_OPEN_STRICT);
    database_run(db, "CREATE VIEW v AS SELECT a = b FROM t; BEGIN; CREATE TABLE kept(n)");
    assert_fails(db, "CREATE TABLE t(a TEXT, b TEXT COLLATE NOCASE)", COLLATO_ERROR_DIAGNOSTIC, "conflict");
    assert_rows(db, "COMMIT; SELECT name FROM sqlite_schema ORDER BY 1", "kept\nv\n");
    collato_connection_close(db);
}

static size_t allocations_for_tables(int count)
{
    collato_connection *db = database_open(":memory:", 0);
    size_t before = allocations_made();
    database_run(db, "BEGIN");
    for (int i = 0; i < count; i++) {
        char sql[200];
        snprintf(sql, sizeof sql,
                 "CREATE TABLE t%d(v TEXT COLLATE NOCASE); CREATE INDEX i%d ON t%d USING HASH (v);"
                 "CREATE VIEW v%d AS SELECT trim(v) FROM t%d",
                 i, i, i, i, i);
        database_run(db, sql);
    }
    collato_connection_close(db);
    return allocations_made() - before;
}

/* Reading the schema anew for each statement would take more and more blocks of memory. */
static void each_create_costs_the_same_however_many_came_before(void **state)
{
    (void)state;
    assert_in_range(allocations_for_tables(200), 1, allocations_for_tables(20) * 10);
}

static size_t allocations_for_chain(int length)
{
    collato_connection *db = database_open(":memory:", 0);
    size_t before = allocations_made();
    database_run(db, LOOSE "CREATE VIEW v0 AS SELECT trim(v) AS v FROM t");
    char sql[100];
    for (int i = 1; i <= length; i++) {
        snprintf(sql, sizeof sql, "CREATE VIEW v%d AS SELECT v FROM v%d", i, i - 1);
        database_run(db, sql);
    }
    size_t made = allocations_made() - before;
    snprintf(sql, sizeof sql, "SELECT v = 'öl' FROM v%d", length);
    assert_rows(db, sql, "1\n");
    collato_connection_close(db);
    return made;
}

static void each_view_of_a_chain_costs_the_same(void **state)
{
    (void)state;
    assert_in_range(allocations_for_chain(200), 1, allocations_for_chain(20) * 10);
}

static void a_view_that_was_read_before_follows_what_it_reads(void **state)
{
    (void)state;
    const char *path = database_path(), *ask = "SELECT v = 'öl' FROM above";
    collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
    database_run(db, EXACT "CREATE VIEW below AS SELECT trim(v) AS v FROM t; CREATE VIEW whole AS SELECT * FROM t;"
                           "CREATE TEMP VIEW above AS SELECT v FROM below");
    assert_rows(db, ask, "0\n");
    database_run(other, "DROP TABLE t;" LOOSE);
    assert_rows(db, ask, "1\n");
    database_run(db, "CREATE TEMP TABLE below(v); INSERT INTO below VALUES ('ÖL')");
    assert_rows(db, ask, "0\n");
    database_run(db, "DROP TABLE temp.below");
    assert_rows(db, ask, "1\n");
    assert_rows(db, "SELECT v FROM whole; CREATE INDEX i ON t USING HASH (v)", "ÖL\n");
    assert_text_holds(text_of(database_rows(db, "EXPLAIN QUERY PLAN SELECT * FROM whole WHERE v = 'a'")), "SEARCH");
    collato_connection_close(other);
    collato_connection_close(db);
}

static void the_catalog_follows_drops_among_many_objects(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    char sql[256];
    for (int i = 0; i < 60; i++) {
        snprintf(sql, sizeof sql, "CREATE TABLE t%d(v TEXT COLLATE NOCASE); CREATE INDEX i%d ON t%d USING HASH (v)", i,
                 i, i);
        database_run(db, sql);
    }
    database_run(db, LOOSE "CREATE VIEW gone AS " PROBE "; CREATE VIEW kept AS " PROBE "; CREATE TABLE last(v)");
    assert_rows(db, "SELECT count(*) FROM collato_indexes", "60\n");
    for (int i = 0; i < 60; i += 4) {
        snprintf(sql, sizeof sql, "DROP TABLE t%d; DROP INDEX i%d", i, i + 1);
        database_run(db, sql);
    }
    assert_rows(db, "SELECT count(*) FROM collato_indexes", "30\n");
    assert_rows(db, "SELECT count(*) FROM collato_columns WHERE collation = 'NOCASE'", "46\n");
    assert_rows(db, "DROP TABLE last; DROP VIEW gone; DROP TABLE t;" EXACT "SELECT * FROM kept", "0\n");
    assert_rows(db, "BEGIN; DROP TABLE t; ROLLBACK; SELECT collation(v COLLATE RTRIM), collation(v) FROM t",
                "RTRIM|BINARY\n");
    assert_rows(db, "BEGIN; DROP TABLE t2; ROLLBACK; SELECT collation(max(v)) FROM t2", "NOCASE\n");
    collato_connection_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_statement_follows_another_connection_and_keeps_its_bindings),
        cmocka_unit_test(a_stale_catalog_causes_no_error),
        cmocka_unit_test(no_order_of_changes_leaves_a_stale_answer),
        cmocka_unit_test(a_race_with_another_thread_leaves_no_stale_answer),
        cmocka_unit_test(a_rollback_by_a_conflict_is_noticed),
        cmocka_unit_test(a_temporary_table_hides_and_reveals_another),
        cmocka_unit_test(another_file_under_the_same_name_is_read_anew),
        cmocka_unit_test(an_adopted_handle_follows_what_its_host_does),
        cmocka_unit_test(a_copy_keeps_its_collations),
        cmocka_unit_test(a_copy_works_in_defensive_mode_and_rolls_back),
        cmocka_unit_test(explain_runs_nothing),
        cmocka_unit_test(views_and_triggers_follow_a_table_that_comes_later),
        cmocka_unit_test(temporary_views_and_triggers_follow_other_connections_and_files),
        cmocka_unit_test(a_table_that_breaks_a_strict_view_is_not_made),
        cmocka_unit_test(the_catalog_follows_drops_among_many_objects),
        cmocka_unit_test(each_view_of_a_chain_costs_the_same),
        cmocka_unit_test(a_view_that_was_read_before_follows_what_it_reads),
        cmocka_unit_test(each_create_costs_the_same_however_many_came_before),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
