/* Whatever goes wrong, a migration leaves the old database or the new one, whole. */
#include "tests/migrate/faulty_disk.h"
#include "tests/migrate/migration.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

/* One table has its index rebuilt and the other is rewritten. The small cache spills pages before the commit. */
#define SMALL_CACHE "PRAGMA cache_size = 2;"
#define SCHEMA                                                                                                         \
    "CREATE TABLE t(v TEXT UNIQUE); CREATE TABLE w(v TEXT PRIMARY KEY, n) WITHOUT ROWID; CREATE INDEX i ON w(n);"      \
    "CREATE VIEW a AS SELECT v FROM t WHERE trim(v) = 'ä1';"                                                          \
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 120) "                                   \
    "INSERT INTO t SELECT iif(i % 2, 'Ä', 'ä') || i FROM n; INSERT INTO w SELECT v, rowid FROM t"
#define CHANGES "t.v NOCASE w.v NOCASE"
#define STATE                                                                                                          \
    "PRAGMA integrity_check; SELECT count(*) FROM sqlite_schema; SELECT count(*) FROM t JOIN w USING (v);"             \
    "SELECT (SELECT count(*) FROM t WHERE v = 'ä1'), (SELECT count(*) FROM w WHERE v = 'ä1'), count(*) FROM a"
#define OLD_STATE "ok\n5\n120\n0|0|0\n"
#define NEW_STATE "ok\n5\n120\n1|1|1\n"

static const char *const JOURNALS[] = {"PRAGMA page_size = 1024; PRAGMA journal_mode = DELETE",
                                       "PRAGMA page_size = 1024; PRAGMA journal_mode = WAL"};

static const char *new_file(const char *journal)
{
    faulty_disk_install();
    const char *path = database_path();
    collato_connection *connection = database_open(path, COLLATO_OPEN_CREATE);
    database_run(connection, journal);
    database_run(connection, "BEGIN;" SCHEMA "; COMMIT");
    collato_connection_close(connection);
    return path;
}

static collato_connection *reopen(const char *path)
{
    collato_connection *connection = database_open(path, 0);
    database_run(connection, SMALL_CACHE);
    return connection;
}

static collato_status try_migration(collato_connection *connection, const collato_migration *migration,
                                    collato_migration_callback callback, void *context, collato_error **error)
{
    collato_migration_outcome *outcome = NULL;
    collato_status status = collato_connection_migrate(connection, migration, NULL, callback, context, &outcome, error);
    collato_migration_outcome_free(outcome);
    return status;
}

/* Says whether the file is the new one, and fails unless it is that or the old one. */
static bool is_migrated(const char *path)
{
    collato_connection *connection = database_open(path, 0);
    const char *state = database_rows(connection, STATE);
    bool migrated = strcmp(state, NEW_STATE) == 0;
    assert_string_equal(state, migrated ? NEW_STATE : OLD_STATE);
    collato_connection_close(connection);
    return migrated;
}

static bool is_killed_at(const char *path, const collato_migration *migration, size_t change)
{
    pid_t child = fork();
    assert_true(child >= 0);
    if (child == 0) {
        collato_connection *connection = reopen(path);
        faulty_disk_arm(FAULT_KILL, change);
        collato_status status = try_migration(connection, migration, NULL, NULL, NULL);
        collato_connection_close(connection);
        _exit((int)status);
    }
    int ending = 0;
    assert_int_equal(waitpid(child, &ending, 0), child);
    assert_true(WIFSIGNALED(ending) ? WTERMSIG(ending) == SIGKILL : WEXITSTATUS(ending) == 0);
    return WIFSIGNALED(ending);
}

static void a_kill_at_any_change_of_a_file_leaves_the_old_or_the_new(void **state)
{
    (void)state;
    collato_migration *migration = migration_of(CHANGES);
    for (size_t mode = 0; mode < COUNT_OF(JOURNALS); mode++) {
        const char *path = new_file(JOURNALS[mode]);
        size_t change = 0;
        for (; is_killed_at(path, migration, change); change++) {
            path = is_migrated(path) ? new_file(JOURNALS[mode]) : path;
        }
        assert_true(change > 20);
        assert_true(is_migrated(path));
    }
    collato_migration_free(migration);
}

/* Says whether the fault struck. The connection that met it must go on seeing what the file holds. */
static bool survives_fault(const char **path, const char *journal, enum fault fault, size_t change)
{
    collato_migration *migration = migration_of(CHANGES);
    collato_connection *connection = reopen(*path);
    collato_error *error = NULL;
    faulty_disk_arm(fault, change);
    collato_status status = try_migration(connection, migration, NULL, NULL, &error);
    bool struck = faulty_disk_disarm();
    if (status != COLLATO_OK) {
        assert_int_equal(status, COLLATO_ERROR_IO);
        assert_text_holds(collato_error_message(error), fault == FAULT_FULL_DISK ? "full" : "I/O");
    }
    bool migrated = strcmp(database_rows(connection, STATE), OLD_STATE) != 0;
    assert_false(collato_connection_in_transaction(connection));
    collato_connection_close(connection);
    assert_int_equal(is_migrated(*path), migrated);
    assert_true(migrated || status != COLLATO_OK);
    *path = migrated ? new_file(journal) : *path;
    collato_error_free(error);
    collato_migration_free(migration);
    return struck;
}

static void a_full_or_failing_disk_leaves_the_old_or_the_new(void **state)
{
    (void)state;
    const enum fault faults[] = {FAULT_FULL_DISK, FAULT_ONE_ERROR};
    for (size_t i = 0; i < COUNT_OF(JOURNALS) * COUNT_OF(faults); i++) {
        const char *journal = JOURNALS[i / COUNT_OF(faults)];
        const char *path = new_file(journal);
        size_t change = 0;
        while (survives_fault(&path, journal, faults[i % COUNT_OF(faults)], change)) {
            change++;
        }
        assert_true(change > 20);
    }
}

static void a_fault_in_the_callers_transaction_keeps_it_or_says_that_it_is_gone(void **state)
{
    (void)state;
    collato_migration *migration = migration_of(CHANGES);
    for (size_t mode = 0; mode < COUNT_OF(JOURNALS); mode++) {
        collato_connection *connection = reopen(new_file(JOURNALS[mode]));
        size_t change = 0;
        for (collato_status status = COLLATO_ERROR_IO; status == COLLATO_ERROR_IO; change++) {
            collato_error *error = NULL;
            database_run(connection, "BEGIN; PRAGMA user_version = 7");
            faulty_disk_arm(FAULT_FULL_DISK, change);
            status = try_migration(connection, migration, NULL, NULL, &error);
            faulty_disk_disarm();
            bool kept = collato_connection_in_transaction(connection);
            assert_rows(connection, STATE, status == COLLATO_OK ? NEW_STATE : OLD_STATE);
            assert_rows(connection, "PRAGMA user_version", kept ? "7\n" : "0\n");
            if (kept) {
                database_run(connection, "ROLLBACK");
            } else {
                assert_text_holds(collato_error_hint(error), "whole transaction");
            }
            collato_error_free(error);
        }
        assert_true(change > 5);
        assert_rows(connection, STATE, OLD_STATE);
        collato_connection_close(connection);
    }
    collato_migration_free(migration);
}

struct countdown {
    collato_connection *connection;
    size_t calls_left;
};

static int32_t interrupt_later(void *context)
{
    struct countdown *countdown = context;
    if (countdown->calls_left-- == 0) {
        collato_connection_interrupt(countdown->connection);
    }
    return 0;
}

static void an_interrupt_at_any_moment_leaves_the_old_or_the_new(void **state)
{
    (void)state;
    collato_migration *migration = migration_of(CHANGES);
    for (size_t mode = 0; mode < COUNT_OF(JOURNALS); mode++) {
        collato_connection *connection = reopen(new_file(JOURNALS[mode]));
        collato_status status = COLLATO_ERROR_INTERRUPTED;
        size_t moment = 0;
        for (; status == COLLATO_ERROR_INTERRUPTED; moment += 1 + moment / 24) {
            assert_rows(connection, STATE, OLD_STATE);
            struct countdown countdown = {connection, moment};
            collato_connection_set_progress(connection, 1, interrupt_later, &countdown);
            status = try_migration(connection, migration, NULL, NULL, NULL);
            collato_connection_set_progress(connection, 0, NULL, NULL);
            assert_false(collato_connection_in_transaction(connection));
        }
        assert_int_equal(status, COLLATO_OK);
        assert_true(moment > 1000);
        assert_rows(connection, STATE, NEW_STATE);
        collato_connection_close(connection);
    }
    collato_migration_free(migration);
}

struct watcher {
    size_t calls_left;
    int64_t done;
};

static int32_t watch_progress(void *context, const char *activity, size_t length, int64_t done, int64_t total)
{
    struct watcher *watcher = context;
    assert_text_holds(((collato_text){activity, length}), "ing ");
    assert_in_range(done, watcher->done, total);
    watcher->done = done;
    return watcher->calls_left-- == 0;
}

static void progress_only_grows_and_its_callback_can_stop_the_migration(void **state)
{
    (void)state;
    collato_migration *migration = migration_of(CHANGES);
    collato_connection *connection = reopen(new_file(JOURNALS[0]));
    size_t calls = 0;
    while (try_migration(connection, migration, watch_progress, &(struct watcher){calls, 0}, NULL) ==
           COLLATO_ERROR_INTERRUPTED) {
        assert_rows(connection, STATE, OLD_STATE);
        calls++;
    }
    assert_true(calls >= 3);
    assert_rows(connection, STATE, NEW_STATE);
    collato_connection_close(connection);
    collato_migration_free(migration);
}

static void a_failed_allocation_leaves_the_old(void **state)
{
    (void)state;
    collato_migration *migration = migration_of(CHANGES);
    collato_connection *connection = database_with(SCHEMA);
    collato_status status = COLLATO_ERROR_MEMORY;
    for (size_t count = 0; status == COLLATO_ERROR_MEMORY; count++) {
        assert_rows(connection, STATE, OLD_STATE);
        allocations_fail_after(count);
        status = try_migration(connection, migration, NULL, NULL, NULL);
        allocations_restore();
    }
    assert_int_equal(status, COLLATO_OK);
    assert_rows(connection, STATE, NEW_STATE);
    collato_connection_close(connection);
    collato_migration_free(migration);
}

static void a_busy_database_is_left_alone(void **state)
{
    (void)state;
    /* With a rollback journal, a reader too stops the commit. */
    const struct {
        const char *journal;
        const char *lock;
    } cases[] = {
        {JOURNALS[0], "BEGIN IMMEDIATE"}, {JOURNALS[1], "BEGIN IMMEDIATE"}, {JOURNALS[0], "BEGIN; SELECT * FROM t"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = new_file(cases[i].journal);
        collato_connection *other = reopen(path);
        collato_connection *connection = reopen(path);
        database_run(other, cases[i].lock);
        assert_fails(connection, "ALTER TABLE t MODIFY v COLLATE NOCASE", COLLATO_ERROR_BUSY, "nothing was changed");
        database_run(other, "COMMIT");
        assert_rows(connection, STATE, OLD_STATE);
        collato_migration_outcome_free(migrate(connection, CHANGES, 0));
        assert_rows(other, STATE, NEW_STATE);
        collato_connection_close(connection);
        collato_connection_close(other);
    }
}

static void a_statement_under_way_on_the_same_connection_stops_it(void **state)
{
    (void)state;
    collato_connection *connection = database_with(SCHEMA);
    collato_statement *reader = database_prepare(connection, "SELECT v FROM t ORDER BY v");
    int32_t has_row = 0;
    assert_ok(collato_statement_step(reader, &has_row, &error));
    assert_fails(connection, "ALTER TABLE t MODIFY v COLLATE NOCASE", COLLATO_ERROR_BUSY, "statement");
    collato_statement_close(reader);
    assert_rows(connection, STATE, OLD_STATE);
    collato_connection_close(connection);
}

static void prepared_statements_give_the_new_answers_on_every_connection(void **state)
{
    (void)state;
    const char *sql = "SELECT count(*), (SELECT count(*) FROM a JOIN b) FROM w WHERE trim(v) = 'ä1' AND v LIKE 'ä%'";
    for (size_t mode = 0; mode < COUNT_OF(JOURNALS); mode++) {
        const char *path = new_file(JOURNALS[mode]);
        collato_connection *connections[] = {reopen(path), reopen(path)};
        collato_statement *statements[COUNT_OF(connections)];
        for (size_t i = 0; i < COUNT_OF(statements); i++) {
            database_run(connections[i], "CREATE TEMP VIEW b AS SELECT v FROM t WHERE v || '' = 'ä1'");
            statements[i] = database_prepare(connections[i], sql);
            assert_string_equal(statement_rows(statements[i]), "0|0\n");
        }
        collato_migration_outcome_free(migrate(connections[0], CHANGES, 0));
        for (size_t i = 0; i < COUNT_OF(statements); i++) {
            assert_string_equal(statement_rows(statements[i]), "1|1\n");
            collato_statement_close(statements[i]);
            collato_connection_close(connections[i]);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_kill_at_any_change_of_a_file_leaves_the_old_or_the_new),
        cmocka_unit_test(a_full_or_failing_disk_leaves_the_old_or_the_new),
        cmocka_unit_test(a_fault_in_the_callers_transaction_keeps_it_or_says_that_it_is_gone),
        cmocka_unit_test(an_interrupt_at_any_moment_leaves_the_old_or_the_new),
        cmocka_unit_test(progress_only_grows_and_its_callback_can_stop_the_migration),
        cmocka_unit_test(a_failed_allocation_leaves_the_old),
        cmocka_unit_test(a_busy_database_is_left_alone),
        cmocka_unit_test(a_statement_under_way_on_the_same_connection_stops_it),
        cmocka_unit_test(prepared_statements_give_the_new_answers_on_every_connection),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
