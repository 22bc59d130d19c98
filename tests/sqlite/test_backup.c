/* Copying one connection's database to another's. */
#include "tests/sqlite/database.h"

#include <collato/backup.h>

#define SCHEMA                                                                                                         \
    "CREATE COLLATION z_first (LOCALE = 'en', RULES = '&[before 1]a < z'); CREATE TABLE t(v TEXT COLLATE z_first);"    \
    "CREATE INDEX i ON t USING SORTKEY (v); INSERT INTO t VALUES ('a'), ('z')"

static collato_backup *start(collato_connection *source, collato_connection *target)
{
    collato_backup *backup = NULL;
    assert_ok(collato_backup_open(source, "main", 4, target, &backup, &error));
    return backup;
}

static void the_targets_statements_follow_the_copied_schema(void **state)
{
    (void)state;
    collato_connection *source = database_open(":memory:", 0), *target = database_open(database_path(), 0);
    database_run(source, SCHEMA);
    database_run(target, "CREATE TABLE t(v TEXT COLLATE NOCASE)");
    collato_statement *query = database_prepare(target, "SELECT v FROM t ORDER BY trim(v)");
    collato_backup *backup = start(source, target);
    collato_connection_close(source);
    assert_ok(collato_backup_step(backup, 1, &error));
    assert_int_equal(collato_backup_remaining_pages(backup), 3);
    assert_int_equal(collato_backup_total_pages(backup), 4);
    assert_ok(collato_backup_step(backup, 0, &error));
    assert_int_equal(collato_backup_remaining_pages(backup), 0);
    collato_backup_close(backup);
    assert_string_equal(statement_rows(query), "z\na\n");
    assert_rows(target, "PRAGMA integrity_check", "ok\n");
    collato_statement_close(query);
    collato_connection_close(target);
}

static void an_unfinished_backup_leaves_the_target_as_it_was(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *source = database_open(":memory:", 0), *target = database_open(path, 0);
    database_run(source, SCHEMA);
    database_run(target, "CREATE TABLE kept AS SELECT 7");
    collato_backup *backup = start(source, target);
    assert_ok(collato_backup_step(backup, 2, &error));
    collato_connection_close(target);
    collato_connection_close(source);
    collato_backup_close(backup);
    assert_string_equal(plain_rows(path, "SELECT * FROM kept"), "7\n");
}

static void only_another_connections_lock_is_worth_waiting_for(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *source = database_open(path, 0), *other = database_open(path, 0);
    collato_connection *target = database_open(":memory:", 0);
    collato_backup *backup = NULL;
    assert_int_equal(collato_backup_open(source, "nowhere", 7, target, &backup, NULL), COLLATO_ERROR_NAME);
    assert_null(backup);
    backup = start(source, target);
    database_run(source, "BEGIN; CREATE TABLE t AS SELECT 7");
    assert_int_equal(collato_backup_step(backup, 0, NULL), COLLATO_ERROR_ARGUMENT);
    database_run(source, "COMMIT");
    database_run(other, "BEGIN EXCLUSIVE");
    assert_int_equal(collato_backup_step(backup, 0, NULL), COLLATO_ERROR_BUSY);
    collato_connection_close(other);
    assert_ok(collato_backup_step(backup, 0, &error));
    collato_backup_close(backup);
    assert_rows(target, "SELECT * FROM t", "7\n");
    collato_connection_close(source);
    collato_connection_close(target);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_targets_statements_follow_the_copied_schema),
        cmocka_unit_test(an_unfinished_backup_leaves_the_target_as_it_was),
        cmocka_unit_test(only_another_connections_lock_is_worth_waiting_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
