/* Threads that share collations and a file, and processes that write one file. ThreadSanitizer runs this too. */
#include "tests/sqlite/database.h"

#include <collato/collation.h>

#include <pthread.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    WORKERS = 8,
    WORDS = 25
};

static const char SCHEMA[] = "PRAGMA journal_mode = WAL; CREATE COLLATION mine (LOCALE = 'sv_SE_NOCASE');"
                             "CREATE TABLE t(v TEXT COLLATE mine UNIQUE, seen INTEGER);"
                             "CREATE INDEX hashed ON t USING HASH (v COLLATE UNICODE);"
                             "CREATE INDEX keyed ON t USING SORTKEY (v COLLATE uk_UA);";

struct worker {
    const char *path;
    const collato_collation *shared;
    int number;
    bool failed;
};

/* Each worker adds words of its own, and counts words that all have in common, in a letter case of its own. */
static void *write_words(void *context)
{
    struct worker *worker = context;
    collato_connection *connection = NULL;
    collato_connection_options options = {.size = sizeof options, .busy_timeout = 60000};
    worker->failed = collato_connection_open(worker->path, strlen(worker->path), &options, &connection, NULL);
    for (int i = 0; !worker->failed && i < WORDS; i++) {
        char sql[256];
        snprintf(sql, sizeof sql,
                 "PRAGMA synchronous = OFF; INSERT INTO t VALUES ('їжак %d %d', 0), ('%s %d', 1) "
                 "ON CONFLICT (v) DO UPDATE SET seen = seen + 1; SELECT v FROM t WHERE v LIKE 'ö%%' ORDER BY v",
                 worker->number, i, worker->number % 2 ? "Öl" : "öL", i);
        worker->failed = collato_connection_execute(connection, sql, strlen(sql), NULL, NULL);
    }
    collato_connection_close(connection);
    return NULL;
}

/* Each worker is the first to meet some of the characters, and fills the tables for the others. */
static void *compare_letters(void *context)
{
    static const char *const pairs[][2] = {{"ärger", "ÄRGER"}, {"їжак", "ЇЖАК"}, {"οδός", "ΟΔΌΣ"}, {"ａあ", "Ａあ"}};
    struct worker *worker = context;
    for (size_t i = 0; i < WORDS; i++) {
        collato_text a = text_of(pairs[(i + (size_t)worker->number) % COUNT_OF(pairs)][0]);
        collato_text b = text_of(pairs[(i + (size_t)worker->number) % COUNT_OF(pairs)][1]);
        worker->failed |=
            collato_compare(worker->shared, a.data, a.length, b.data, b.length) != 0 ||
            collato_hash(worker->shared, a.data, a.length) != collato_hash(worker->shared, b.data, b.length);
    }
    return NULL;
}

static void run_threads(void *(*work)(void *), struct worker model)
{
    pthread_t threads[WORKERS];
    struct worker workers[WORKERS];
    for (int i = 0; i < WORKERS; i++) {
        workers[i] = model;
        workers[i].number = i;
        assert_int_equal(pthread_create(&threads[i], NULL, work, &workers[i]), 0);
    }
    for (int i = 0; i < WORKERS; i++) {
        pthread_join(threads[i], NULL);
        assert_false(workers[i].failed);
    }
}

static const char *new_file(void)
{
    const char *path = database_path();
    collato_connection *connection = database_open(path, 0);
    database_run(connection, SCHEMA);
    collato_connection_close(connection);
    return path;
}

static void assert_nothing_lost(const char *path)
{
    char expected[64];
    snprintf(expected, sizeof expected, "%d|%d\nok\n", (WORKERS + 1) * WORDS, WORKERS * WORDS);
    collato_connection *connection = database_open(path, 0);
    assert_rows(connection, "SELECT count(*), sum(seen) FROM t; PRAGMA integrity_check", expected);
    collato_connection_close(connection);
}

static void threads_share_a_collation(void **state)
{
    (void)state;
    collato_collation *collation;
    assert_ok(collato_collation_open("fi_FI_NOCASE", strlen("fi_FI_NOCASE"), &collation, &error));
    run_threads(compare_letters, (struct worker){.shared = collation});
    collato_collation_close(collation);
}

static void threads_write_one_file_with_nothing_lost(void **state)
{
    (void)state;
    const char *path = new_file();
    run_threads(write_words, (struct worker){.path = path});
    assert_nothing_lost(path);
}

static void processes_write_one_file_with_nothing_lost(void **state)
{
    (void)state;
    const char *path = new_file();
    for (int i = 0; i < WORKERS; i++) {
        if (fork() == 0) {
            struct worker worker = {.path = path, .number = i};
            write_words(&worker);
            _exit(worker.failed);
        }
    }
    for (int i = 0; i < WORKERS; i++) {
        int status = -1;
        wait(&status);
        assert_int_equal(status, 0);
    }
    assert_nothing_lost(path);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_collation),
        cmocka_unit_test(threads_write_one_file_with_nothing_lost),
        cmocka_unit_test(processes_write_one_file_with_nothing_lost),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
