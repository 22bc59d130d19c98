/* Wherever an allocation fails, the answer is an error, nothing leaks, and the database is as it was. */
#include "tests/sqlite/database.h"

#include "core/base/buffer.h"

#define STATE "SELECT sql FROM sqlite_schema; SELECT * FROM t"

static void opening_fails_cleanly(void **state)
{
    (void)state;
    bool failed = true;
    for (size_t allowed = 0; failed; allowed++) {
        collato_connection *db = NULL;
        collato_error *error = NULL;
        allocations_fail_after(allowed);
        collato_status status = collato_connection_open(":memory:", 8, NULL, &db, &error);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        collato_error_free(error);
        collato_connection_close(db);
    }
}

static const char *const STATEMENTS[] = {
    "SELECT * FROM t, json_each('[1]') WHERE a = b AND a LIKE 'ö%' AND collato_contains(b, 'l') ORDER BY b",
    "INSERT INTO t VALUES ('Ära', 'Ära')",
    "CREATE COLLATION other (LOCALE = 'de')",
    "DROP COLLATION unused",
    "CREATE TABLE later AS SELECT a, b FROM t",
    "CREATE UNIQUE INDEX keyed ON t USING SORTKEY (b)",
    "SELECT collato_source(sql) FROM sqlite_schema, collato_columns, collato_indexes",
    "SELECT count(*) FROM collato_collations",
    "PRAGMA integrity_check",
};

static void each_statement_fails_cleanly_and_then_works(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *watcher = database_open(path, 0);
    database_run(watcher, "CREATE COLLATION mine (LOCALE = 'sv'); CREATE COLLATION unused (LOCALE = 'en');"
                          "CREATE TABLE t(a TEXT COLLATE NOCASE UNIQUE, b TEXT COLLATE mine REFERENCES t(a));"
                          "CREATE INDEX hashed ON t USING HASH (b); INSERT INTO t VALUES ('Öl', 'Öl');"
                          "CREATE VIEW v AS SELECT trim(a) = 'x' FROM later");
    for (size_t i = 0; i < COUNT_OF(STATEMENTS); i++) {
        struct buffer before = {0};
        buffer_add_string(&before, database_rows(watcher, STATE));
        collato_status status = COLLATO_ERROR_MEMORY;
        for (size_t allowed = 0; status != COLLATO_OK; allowed++) {
            collato_connection *db = database_open(path, 0);
            collato_error *error = NULL;
            allocations_fail_after(allowed);
            status = collato_connection_execute(db, STATEMENTS[i], strlen(STATEMENTS[i]), NULL, &error);
            if (!allocations_restore() || status != COLLATO_ERROR_MEMORY) {
                assert_ok_at(status, &error, __FILE__, __LINE__);
            } else {
                assert_false(collato_connection_in_transaction(db));
                assert_rows(db, STATE, before.data);
            }
            collato_error_free(error);
            collato_connection_close(db);
        }
        buffer_free(&before);
    }
    assert_rows(watcher, "SELECT count(*) FROM v; PRAGMA integrity_check", "2\nok\n");
    collato_connection_close(watcher);
}

static void a_failed_binding_leaves_null(void **state)
{
    (void)state;
    static const char LONG_TEXT[1000] = "long";
    collato_connection *db = database_open(":memory:", 0);
    collato_statement *query = database_prepare(db, "SELECT quote(?)");
    assert_ok(collato_statement_bind_text(query, 1, "short", 5, &error));
    allocations_fail_after(0);
    assert_int_equal(collato_statement_bind_text(query, 1, LONG_TEXT, sizeof LONG_TEXT, NULL), COLLATO_ERROR_MEMORY);
    assert_true(allocations_restore());
    assert_string_equal(statement_rows(query), "NULL\n");
    collato_statement_close(query);
    collato_connection_close(db);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(opening_fails_cleanly),
        cmocka_unit_test(each_statement_fails_cleanly_and_then_works),
        cmocka_unit_test(a_failed_binding_leaves_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
