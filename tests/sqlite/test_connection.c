/* Opening, closing, transactions, locks, interrupts and errors. */
#include "tests/sqlite/database.h"

#include <pthread.h>
#include <sqlite3.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#include "core/base/buffer.h"

#define ENDLESS "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) "

static void assert_open_fails(const char *path, uint32_t flags, collato_status status, const char *part)
{
    collato_connection_options options = {.size = sizeof options, .flags = flags};
    collato_connection *connection = NULL;
    collato_error *error = NULL;
    assert_int_equal(collato_connection_open(path, strlen(path), &options, &connection, &error), status);
    assert_null(connection);
    assert_text_holds(collato_error_message(error), part);
    collato_error_free(error);
}

static void a_missing_file_is_named_and_not_made(void **state)
{
    (void)state;
    const char *path = database_path();
    assert_open_fails(path, 0, COLLATO_ERROR_IO, path);
    assert_open_fails(path, COLLATO_OPEN_READ_ONLY, COLLATO_ERROR_IO, "No such file");
    assert_int_not_equal(access(path, F_OK), 0);
}

static void a_file_that_is_no_database_is_named(void **state)
{
    (void)state;
    const char *path = database_path();
    FILE *file = fopen(path, "w");
    fputs("name,city\nAlice,Kyiv\n", file);
    fclose(file);
    assert_open_fails(path, COLLATO_OPEN_CREATE, COLLATO_ERROR_FORMAT, path);
}

static void unknown_flags_are_refused(void **state)
{
    (void)state;
    assert_open_fails(":memory:", 1U << 20, COLLATO_ERROR_ARGUMENT, "unknown flag");
}

static void a_path_is_a_uri_only_if_asked(void **state)
{
    (void)state;
    assert_open_fails("file:nothing?mode=memory", 0, COLLATO_ERROR_IO, "file:nothing");
    collato_connection *db = database_open("file:nothing?mode=memory", COLLATO_OPEN_URI);
    assert_rows(db, "CREATE TABLE t(v); SELECT file FROM pragma_database_list WHERE name = 'main'", "\n");
    collato_connection_close(db);
}

static void a_read_only_connection_reads_and_refuses_to_write(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v); INSERT INTO t VALUES (1)");
    collato_connection *db = database_open(path, COLLATO_OPEN_READ_ONLY);
    assert_rows(db, "CREATE TEMP TABLE copy AS SELECT v FROM t; SELECT v FROM copy", "1\n");
    assert_fails(db, "INSERT INTO t VALUES (2)", COLLATO_ERROR_IO, "read-only");
    assert_fails(db, "CREATE COLLATION mine (LOCALE = 'sv')", COLLATO_ERROR_IO, "read-only");
    assert_false(collato_connection_in_transaction(db));
    collato_connection_close(db);
}

static void strict_mode_and_severities_decide_about_a_conflict(void **state)
{
    (void)state;
    const char *query = "SELECT a = b FROM t";
    collato_connection *db = database_open(":memory:", COLLATO_OPEN_STRICT);
    database_run(db, "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT)");
    assert_fails(db, query, COLLATO_ERROR_DIAGNOSTIC, "collation-conflict");
    const collato_severity severities[] = {COLLATO_SEVERITY_SILENT, COLLATO_SEVERITY_WARNING};
    for (size_t expected = 0; expected < COUNT_OF(severities); expected++) {
        collato_diagnostics *found = NULL;
        assert_ok(collato_connection_set_severity(db, COLLATO_CODE_COLLATION_CONFLICT, severities[expected], &error));
        assert_ok(collato_connection_execute(db, query, strlen(query), &found, &error));
        assert_int_equal(collato_diagnostics_count(found), expected);
        collato_diagnostics_free(found);
    }
    assert_int_equal(collato_connection_set_severity(db, 999, COLLATO_SEVERITY_NOTE, NULL), COLLATO_ERROR_ARGUMENT);
    collato_connection_close(db);
}

static void an_option_keeps_sqlites_like(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", COLLATO_OPEN_SQLITE_LIKE);
    assert_rows(db, "SELECT 'Alice' LIKE 'a%', 'Öl' LIKE 'ö%'", "1|0\n");
    collato_connection_close(db);
}

static void transactions_commit_and_roll_back(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "CREATE TABLE t(v)");
    assert_ok(collato_connection_begin(db, COLLATO_TRANSACTION_IMMEDIATE, &error));
    database_run(db, "INSERT INTO t VALUES (1), (2)");
    assert_true(collato_connection_in_transaction(db));
    assert_int_equal(collato_connection_changes(db), 2);
    assert_int_equal(collato_connection_last_row_id(db), 2);
    assert_ok(collato_connection_commit(db, &error));
    assert_ok(collato_connection_begin(db, COLLATO_TRANSACTION_DEFERRED, &error));
    database_run(db, "DELETE FROM t WHERE v = 1");
    assert_ok(collato_connection_rollback(db, &error));
    assert_ok(collato_connection_rollback(db, &error));
    assert_rows(db, "SELECT count(*) FROM t", "2\n");
    assert_int_equal(collato_connection_total_changes(db), 3);
    collato_connection_close(db);
}

static void a_statement_outlives_its_connection_and_holds_no_lock(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0);
    database_run(db, "CREATE TABLE t(v); BEGIN; INSERT INTO t VALUES (1), (2)");
    collato_statement *query = database_prepare(db, "SELECT v FROM t WHERE ?1 IS NULL");
    int32_t has_row = 0;
    assert_ok(collato_statement_step(query, &has_row, &error));
    collato_connection_close(db);
    assert_string_equal(plain_rows(path, "BEGIN EXCLUSIVE; SELECT count(*) FROM t"), "0\n");
    assert_int_equal(collato_statement_step(query, &has_row, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_statement_bind_null(query, 1, NULL), COLLATO_ERROR_ARGUMENT);
    assert_null(collato_statement_column_text(query, 0).data);
    assert_null(collato_statement_column_name(query, 0).data);
    collato_statement_close(query);
}

static void a_busy_statement_can_be_tried_again(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *first = database_open(path, 0), *second = database_open(path, 0);
    database_run(first, "CREATE TABLE t(v); BEGIN IMMEDIATE");
    collato_statement *insert = database_prepare(second, "INSERT INTO t VALUES (1)");
    collato_error *failure = NULL;
    int32_t has_row = 0;
    assert_int_equal(collato_statement_step(insert, &has_row, &failure), COLLATO_ERROR_BUSY);
    assert_int_equal(collato_error_sqlite_code(failure), SQLITE_BUSY);
    collato_error_free(failure);
    database_run(first, "COMMIT");
    statement_rows(insert);
    assert_rows(first, "SELECT v FROM t", "1\n");
    collato_statement_close(insert);
    collato_connection_close(first);
    collato_connection_close(second);
}

/* A reader that held its lock could not wait for a writer, and would keep that one from committing. */
static void preparing_in_a_deferred_transaction_takes_no_lock(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v)");
    collato_connection *db = database_open(path, 0);
    for (int round = 0; round < 3; round++) {
        database_run(db, "BEGIN");
        collato_statement *insert = database_prepare(db, "INSERT INTO t VALUES (lower('A'))");
        assert_string_equal(plain_rows(path, "INSERT INTO t VALUES (1)"), "");
        statement_rows(insert);
        collato_statement_close(insert);
        database_run(db, round == 1 ? "ROLLBACK" : "COMMIT");
    }
    collato_connection_close(db);
}

static void preparing_needs_no_lock_after_a_commit_of_ones_own(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *db = database_open(path, 0), *other = database_open(path, 0);
    database_run(db, "CREATE TABLE t(v TEXT); INSERT INTO t VALUES ('a'); INSERT INTO t VALUES ('b')");
    database_run(other, "BEGIN EXCLUSIVE");
    collato_statement_close(database_prepare(db, "SELECT * FROM t WHERE v LIKE 'a'"));
    collato_connection_close(other);
    collato_connection_close(db);
}

static void *commit_later(void *connection)
{
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    collato_connection_commit(connection, NULL);
    return NULL;
}

static void a_busy_timeout_waits_for_the_lock(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *first = database_open(path, 0), *second = database_open(path, 0);
    database_run(first, "CREATE TABLE t(v); BEGIN IMMEDIATE");
    collato_connection_set_busy_timeout(second, 60000);
    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, commit_later, first), 0);
    assert_rows(second, "CREATE TABLE u AS SELECT 'a' COLLATE NOCASE AS v; SELECT v = 'A' FROM u", "1\n");
    pthread_join(thread, NULL);
    collato_connection_close(first);
    collato_connection_close(second);
}

static int32_t interrupt_now(void *connection)
{
    collato_connection_interrupt(connection);
    return 0;
}

static int32_t stop_now(void *context)
{
    (void)context;
    return 1;
}

static void an_interrupt_stops_a_statement_and_undoes_it(void **state)
{
    (void)state;
    const collato_progress_callback ways[] = {interrupt_now, stop_now};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        collato_connection *db = database_open(":memory:", 0);
        collato_connection_set_progress(db, 1000, ways[i], db);
        assert_fails(db, ENDLESS "SELECT count(*) FROM n", COLLATO_ERROR_INTERRUPTED, "interrupted");
        assert_fails(db, "CREATE TABLE t AS " ENDLESS "SELECT i FROM n", COLLATO_ERROR_INTERRUPTED, "interrupted");
        collato_connection_set_progress(db, 0, NULL, NULL);
        assert_false(collato_connection_in_transaction(db));
        assert_rows(db, "SELECT count(*) FROM sqlite_schema", "0\n");
        collato_connection_close(db);
    }
}

struct countdown {
    collato_connection *db;
    int left;
};

static int32_t interrupt_at_zero(void *context)
{
    struct countdown *countdown = context;
    return --countdown->left == 0 ? interrupt_now(countdown->db) : 0;
}

/* While a reader is under way, SQLite keeps refusing every statement after an interrupt, a rollback too. */
static void an_interrupt_at_any_moment_of_a_procedure_undoes_it(void **state)
{
    (void)state;
    const char *copy = "CREATE TABLE copy AS SELECT v FROM t";
    for (int moment = 1, left = 0; left <= 0; moment++) {
        struct countdown countdown = {database_open(":memory:", 0), moment};
        collato_connection *db = countdown.db;
        int32_t has_row = 0;
        database_run(db, "CREATE TABLE t(v COLLATE NOCASE); INSERT INTO t VALUES (1), (2)");
        database_run(db, moment % 2 ? "BEGIN" : "");
        collato_statement *reader = database_prepare(db, "SELECT v FROM t");
        assert_ok(collato_statement_step(reader, &has_row, &error));
        collato_connection_set_progress(db, 1, interrupt_at_zero, &countdown);
        collato_status status = collato_connection_execute(db, copy, strlen(copy), NULL, NULL);
        collato_connection_set_progress(db, 0, NULL, NULL);
        left = countdown.left;
        collato_status read = collato_statement_step(reader, &has_row, NULL);
        assert_true(read != COLLATO_OK || collato_statement_column_integer(reader, 0) == 2);
        collato_statement_close(reader);
        assert_true(status == COLLATO_OK || status == COLLATO_ERROR_INTERRUPTED);
        assert_true(moment % 2 || !collato_connection_in_transaction(db));
        assert_rows(db, "SELECT collation FROM collato_columns WHERE table_name = 'copy'", status ? "" : "NOCASE\n");
        collato_connection_close(db);
    }
}

static void an_error_has_sqlites_code_and_its_place_in_the_script(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    collato_error *error =
        database_error(db, "CREATE TABLE t(name UNIQUE);\nSELECT lower(name), nmae FROM t; SELECT 1");
    assert_int_equal(collato_error_status(error), COLLATO_ERROR_NAME);
    assert_text_holds(collato_error_source(error), "CREATE TABLE");
    assert_text(text_slice(collato_error_source(error), collato_error_span(error)), "nmae");
    assert_text_holds(collato_error_hint(error), "name");
    collato_error_free(error);
    error = database_error(db, "INSERT INTO t VALUES (1), (2), (1)");
    assert_int_equal(collato_error_sqlite_code(error), SQLITE_CONSTRAINT_UNIQUE);
    collato_error_free(error);
    assert_rows(db, "SELECT count(*) FROM t", "0\n");
    assert_fails(db, "SELECT * FROM collato_colums", COLLATO_ERROR_NAME, "collato_columns");
    collato_connection_close(db);
}

static void a_failed_check_is_quoted_as_it_was_written(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    database_run(db, "CREATE TABLE t(v TEXT COLLATE de_DE CHECK (lower(v) LIKE 'a%' AND trim(v) <> 'b'))");
    collato_error *error = database_error(db, "INSERT INTO t VALUES ('x')");
    assert_text(collato_error_message(error), "CHECK constraint failed: lower(v) LIKE 'a%' AND trim(v) <> 'b'");
    collato_error_free(error);
    collato_connection_close(db);
}

static void sqlites_own_nesting_limit_is_named(void **state)
{
    (void)state;
    if (sqlite3_libversion_number() >= 3046000) {
        skip();
    }
    struct buffer sql = {0};
    buffer_add_string(&sql, "SELECT ");
    for (int i = 0; i <= 400; i++) {
        buffer_add_string(&sql, i < 200 ? "(" : i == 200 ? "1" : ")");
    }
    collato_connection *db = database_open(":memory:", 0);
    assert_fails(db, sql.data, COLLATO_ERROR_LIMIT, "nesting limit");
    collato_connection_close(db);
    buffer_free(&sql);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_missing_file_is_named_and_not_made),
        cmocka_unit_test(a_file_that_is_no_database_is_named),
        cmocka_unit_test(unknown_flags_are_refused),
        cmocka_unit_test(a_path_is_a_uri_only_if_asked),
        cmocka_unit_test(a_read_only_connection_reads_and_refuses_to_write),
        cmocka_unit_test(strict_mode_and_severities_decide_about_a_conflict),
        cmocka_unit_test(an_option_keeps_sqlites_like),
        cmocka_unit_test(transactions_commit_and_roll_back),
        cmocka_unit_test(a_statement_outlives_its_connection_and_holds_no_lock),
        cmocka_unit_test(a_busy_statement_can_be_tried_again),
        cmocka_unit_test(preparing_in_a_deferred_transaction_takes_no_lock),
        cmocka_unit_test(preparing_needs_no_lock_after_a_commit_of_ones_own),
        cmocka_unit_test(a_busy_timeout_waits_for_the_lock),
        cmocka_unit_test(an_interrupt_stops_a_statement_and_undoes_it),
        cmocka_unit_test(an_interrupt_at_any_moment_of_a_procedure_undoes_it),
        cmocka_unit_test(an_error_has_sqlites_code_and_its_place_in_the_script),
        cmocka_unit_test(a_failed_check_is_quoted_as_it_was_written),
        cmocka_unit_test(sqlites_own_nesting_limit_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
