/* The loadable extension, in a plain SQLite handle, and connections over handles that a host owns. */
#include "tests/sqlite/database.h"

#include "core/base/buffer.h"

#include <dlfcn.h>
#include <stdio.h>

#define SQLITE_CORE 1
#include <sqlite3ext.h>

#define EXTENSION COLLATO_BUILD_DIR "/lib/collato_sqlite.so"
#define MINE                                                                                                           \
    "CREATE COLLATION mine (LOCALE = 'sv'); CREATE TABLE t(v TEXT COLLATE mine UNIQUE); INSERT INTO t VALUES ('ä');"

static sqlite3 *open_loaded(const char *path)
{
    sqlite3 *handle = NULL;
    char *message = NULL;
    assert_int_equal(sqlite3_open(path, &handle), SQLITE_OK);
    sqlite3_db_config(handle, SQLITE_DBCONFIG_ENABLE_LOAD_EXTENSION, 1, NULL);
    for (int again = 0; again < 2; again++) {
        if (sqlite3_load_extension(handle, EXTENSION, NULL, &message) != SQLITE_OK) {
            fail_msg("%s", message);
        }
    }
    return handle;
}

static void assert_answer(sqlite3 *handle, const char *sql, const char *expected)
{
    struct buffer rows = {0};
    add_plain_rows(&rows, handle, sql);
    assert_text(buffer_text(&rows), expected);
    buffer_free(&rows);
}

static const char *file_with(const char *sql)
{
    const char *path = database_path();
    collato_connection *db = database_open(path, 0);
    database_run(db, sql);
    collato_connection_close(db);
    return path;
}

static void it_reads_and_writes_our_files_and_leaves_sqlites_names_alone(void **state)
{
    (void)state;
    const char *path = file_with("CREATE TABLE t(v TEXT COLLATE \"de_DE\" NOCASE CHECK (lower(v) LIKE 'ö%'));"
                                 "CREATE UNIQUE INDEX keyed ON t USING SORTKEY (v); CREATE INDEX plain ON t(v);"
                                 "CREATE VIEW oil AS SELECT v FROM t WHERE trim(v) = 'öl'");
    assert_text_holds(text_of(plain_rows(path, "INSERT INTO t VALUES ('Öl')")), "error");
    sqlite3 *handle = open_loaded(path);
    assert_answer(handle,
                  "PRAGMA trusted_schema = OFF; INSERT INTO t VALUES ('ÖL'); SELECT * FROM oil; PRAGMA integrity_check",
                  "ÖL\nok\n");
    assert_answer(handle, "INSERT INTO t VALUES ('öl')", "error: UNIQUE constraint failed: index 'keyed'");
    assert_answer(handle, "SELECT 'Ä' = 'ä' COLLATE NOCASE, lower('Ä'), 'A' LIKE 'a', 'ä' > 'z' COLLATE sv_SE",
                  "0|Ä|1|1\n");
    assert_answer(handle, "SELECT 'a' < 'b' COLLATE qq_QQ", "error: no such collation sequence: qq_QQ");
    assert_answer(handle, "SELECT 'a' < 'b' COLLATE \"sv_SE@0123\"", "error: no such collation sequence: sv_SE@0123");
    assert_answer(handle, "SELECT collation FROM collato_columns WHERE table_name = 't'", "de_DE_NOCASE\n");
    assert_answer(
        handle,
        "BEGIN; CREATE TABLE u(a COLLATE NOCASE); SELECT collation FROM collato_columns WHERE table_name = 'u';"
        "ROLLBACK; CREATE TABLE u(b); SELECT column_name FROM collato_columns WHERE table_name = 'u'",
        "SQLITE_NOCASE\nb\n");
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
}

static void it_finds_users_collations_in_any_file_and_under_any_lock(void **state)
{
    (void)state;
    const char *const starts[] = {"", "BEGIN EXCLUSIVE", "PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; COMMIT",
                                  "PRAGMA x.journal_mode = WAL"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        char attach[200];
        snprintf(attach, sizeof attach, "ATTACH '%s' AS x; %s", file_with(MINE), starts[i]);
        sqlite3 *handle = open_loaded(file_with("CREATE COLLATION mine (LOCALE = 'de')"));
        assert_int_equal(sqlite3_exec(handle, attach, NULL, NULL, NULL), SQLITE_OK);
        assert_answer(handle, "INSERT INTO t VALUES ('z'); SELECT v FROM t ORDER BY v", "z\nä\n");
        assert_int_equal(sqlite3_close(handle), SQLITE_OK);
    }
}

/* SQLite asks for the collation in the middle of preparing against the schema that it read before. */
static void it_finds_a_users_collation_while_sqlites_schema_is_stale(void **state)
{
    (void)state;
    const char *const starts[] = {"", "BEGIN IMMEDIATE"};
    for (size_t i = 0; i < COUNT_OF(starts); i++) {
        const char *path = file_with(MINE);
        sqlite3 *handle = open_loaded(path);
        assert_answer(handle, "SELECT count(*) FROM sqlite_schema", "3\n");
        plain_rows(path, "CREATE TABLE later(v)");
        assert_answer(handle, starts[i], "");
        assert_answer(handle, "INSERT INTO t VALUES ('z'); SELECT v FROM t ORDER BY v", "z\nä\n");
        assert_int_equal(sqlite3_close(handle), SQLITE_OK);
    }
}

static void a_join_keeps_equal_strings_of_different_length(void **state)
{
    (void)state;
    sqlite3 *handle = open_loaded(
        file_with("CREATE TABLE a(k TEXT COLLATE UNICODE); CREATE TABLE b(k TEXT COLLATE UNICODE);"
                  "WITH RECURSIVE n(i) AS (SELECT 1000 UNION ALL SELECT i + 1 FROM n WHERE i < 3999) "
                  "INSERT INTO a SELECT 'café' || i FROM n; INSERT INTO b SELECT 'cafe' || substr(k, 5) FROM a"));
    assert_answer(handle, "SELECT count(*) FROM a JOIN b ON a.k = b.k", "3000\n");
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
}

static int other_version(void)
{
    return 3050000;
}

static int old_version(void)
{
    return 3039004;
}

static void it_refuses_an_old_sqlite_and_a_second_one(void **state)
{
    (void)state;
    sqlite3 *handle = open_loaded(":memory:");
    void *library = dlopen(EXTENSION, RTLD_NOW);
    assert_non_null(library);
    sqlite3_loadext_entry entry = (sqlite3_loadext_entry)dlsym(library, "sqlite3_extension_init");
    sqlite3_api_routines other = {.libversion = sqlite3_libversion, .mprintf = sqlite3_mprintf};
    for (int old = 0; old < 2; old++) {
        char *message = NULL;
        other.libversion_number = old ? old_version : other_version;
        assert_int_equal(entry(handle, &message, &other), SQLITE_ERROR);
        assert_text_holds(text_of(message), old ? "3.40 or later" : "another copy of SQLite");
        sqlite3_free(message);
    }
    assert_non_null(dlsym(library, "collato_connection_adopt"));
    dlclose(library);
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
}

static int compare_backwards(void *context, int a_length, const void *a, int b_length, const void *b)
{
    (void)context;
    return a_length && b_length ? memcmp(b, a, 1) : b_length - a_length;
}

static void a_hosts_collation_passes_through_and_its_changes_keep_the_catalog(void **state)
{
    (void)state;
    sqlite3 *handle = NULL;
    collato_connection *db = NULL, *again = NULL;
    assert_int_equal(sqlite3_open(":memory:", &handle), SQLITE_OK);
    assert_ok(collato_connection_adopt(handle, NULL, &db, &error));
    assert_fails(db, "SELECT 'a' < 'b' COLLATE EF_DECIMAL", COLLATO_ERROR_COLLATION, "EF_DECIMAL");
    sqlite3_create_collation(handle, "EF_DECIMAL", SQLITE_UTF8, NULL, compare_backwards);
    database_run(db, "CREATE TABLE t(v); INSERT INTO t VALUES ('a'), ('b')");
    collato_statement *query = database_prepare(db, "SELECT v FROM t ORDER BY v COLLATE EF_DECIMAL LIMIT 1");
    assert_string_equal(statement_rows(query), "b\n");

    sqlite3_create_collation(handle, "EF_DECIMAL", SQLITE_UTF8, NULL, compare_backwards);
    size_t before = allocations_made();
    int32_t has_row = 0;
    assert_ok(collato_connection_adopt(handle, NULL, &again, &error));
    assert_ok(collato_statement_step(query, &has_row, &error));
    assert_int_equal(allocations_made(), before);
    assert_text(collato_statement_column_text(query, 0), "b");
    collato_connection_close(again);
    collato_statement_close(query);
    collato_connection_close(db);
    assert_answer(handle, "SELECT 'ä' > 'z' COLLATE sv_SE", "1\n");
    assert_int_equal(sqlite3_close(handle), SQLITE_OK);
}

static void the_host_may_close_its_handle_first(void **state)
{
    (void)state;
    for (int used = 0; used < 2; used++) {
        sqlite3 *handle = NULL;
        collato_connection *db = NULL;
        assert_int_equal(sqlite3_open(":memory:", &handle), SQLITE_OK);
        assert_ok(collato_connection_adopt(handle, NULL, &db, &error));
        collato_statement *query = used ? database_prepare(db, "SELECT * FROM collato_columns") : NULL;
        assert_int_equal(sqlite3_close_v2(handle), SQLITE_OK);
        if (!used) {
            assert_fails(db, "SELECT 1", COLLATO_ERROR_ARGUMENT, "closed");
        }
        collato_connection_close(db);
        collato_statement_close(query);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_reads_and_writes_our_files_and_leaves_sqlites_names_alone),
        cmocka_unit_test(it_finds_users_collations_in_any_file_and_under_any_lock),
        cmocka_unit_test(it_finds_a_users_collation_while_sqlites_schema_is_stale),
        cmocka_unit_test(a_join_keeps_equal_strings_of_different_length),
        cmocka_unit_test(it_refuses_an_old_sqlite_and_a_second_one),
        cmocka_unit_test(a_hosts_collation_passes_through_and_its_changes_keep_the_catalog),
        cmocka_unit_test(the_host_may_close_its_handle_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
