/* What a migration costs.
 *
 * Time: a file holds a million distinct strings, each two words and a number, in a column with a unique index. The peer
 * is CREATE UNIQUE INDEX on that column under the new collation; the migration is ALTER TABLE … MODIFY from BINARY,
 * with validation and commit. The two take turns, and each figure is the best of three in processor time.
 *
 * Memory: the peak resident size of a process that does nothing but migrate a file of ten times as many rows. */
#include "bench/support/bench.h"

#include <collato/statement.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    DEFAULT_ROWS = 1000000,
    ROUNDS = 3,
    MEMORY_FACTOR = 10,
    TEXT_SIZE = 256
};

static char path[] = "/var/tmp/collato-migrate-XXXXXX";

static collato_connection *open_file(void)
{
    collato_connection *connection = NULL;
    collato_error *error = NULL;
    bench_check(collato_connection_open(path, strlen(path), NULL, &connection, &error), &error);
    return connection;
}

/* Returns the seconds that it took. `format` may have one %s. */
static double run(collato_connection *connection, const char *format, const char *argument)
{
    char sql[TEXT_SIZE];
    collato_error *error = NULL;
    snprintf(sql, sizeof sql, format, argument);
    double start = bench_seconds();
    bench_check(collato_connection_execute(connection, sql, strlen(sql), NULL, &error), &error);
    return bench_seconds() - start;
}

static void load(collato_connection *connection, const char *list, size_t rows, size_t copies)
{
    const char *sql = "INSERT INTO t VALUES (?1 || ' ' || ?2)";
    struct words words = words_pairs(list, rows);
    collato_statement *insert = NULL;
    collato_error *error = NULL;
    int32_t has_row = 0;
    run(connection, "DROP TABLE IF EXISTS t; VACUUM; BEGIN; CREATE TABLE t(v TEXT)", "");
    bench_check(collato_connection_prepare(connection, sql, strlen(sql), &insert, NULL, &error), &error);
    for (size_t i = 0; i < rows * copies; i++) {
        collato_text text = words.items[i % rows];
        bench_check(collato_statement_bind_text(insert, 1, text.data, text.length, &error), &error);
        bench_check(collato_statement_bind_integer(insert, 2, (int64_t)i, &error), &error);
        bench_check(collato_statement_step(insert, &has_row, &error), &error);
        bench_check(collato_statement_reset(insert, &error), &error);
    }
    collato_statement_close(insert);
    run(connection, "COMMIT", "");
    words_free(&words);
}

static double smaller(double a, double b)
{
    return a < b ? a : b;
}

static void measure_time(const char *list, const char *collation, const char *journal, size_t rows)
{
    collato_connection *connection = open_file();
    double building = 1e9;
    double migrating = 1e9;
    run(connection, "PRAGMA journal_mode = %s", journal);
    load(connection, list, rows, 1);
    for (int round = 0; round < ROUNDS; round++) {
        building = smaller(building, run(connection, "CREATE UNIQUE INDEX u ON t(v COLLATE %s)", collation));
        run(connection, "DROP INDEX u; CREATE UNIQUE INDEX u ON t(v)", "");
        migrating = smaller(migrating, run(connection, "ALTER TABLE t MODIFY v TEXT COLLATE %s", collation));
        run(connection, "DROP INDEX u; ALTER TABLE t MODIFY v TEXT COLLATE BINARY", "");
    }
    collato_connection_close(connection);
    char what[TEXT_SIZE];
    char detail[TEXT_SIZE];
    snprintf(what, sizeof what, "%s to %s, journal %s: times the index build", list, collation, journal);
    snprintf(detail, sizeof detail, "%.2f s against %.2f s", migrating, building);
    bench_report(what, detail, migrating / building, BENCH_AT_MOST, 2.5);
}

static void load_large(size_t rows)
{
    collato_connection *connection = open_file();
    load(connection, "ngerman", rows, MEMORY_FACTOR);
    run(connection, "CREATE UNIQUE INDEX u ON t(v)", "");
    collato_connection_close(connection);
}

static void measure_memory(size_t rows)
{
    collato_connection *connection = open_file();
    double seconds = run(connection, "ALTER TABLE t MODIFY v TEXT COLLATE UNICODE_CI", "");
    collato_connection_close(connection);
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    char detail[TEXT_SIZE];
    snprintf(detail, sizeof detail, "%zu rows in %.1f s", rows * MEMORY_FACTOR, seconds);
    bench_report("peak memory in MB", detail, (double)usage.ru_maxrss / 1024, BENCH_AT_MOST, 256);
}

static void measure_times(size_t rows)
{
    measure_time("american-english-huge", "NOCASE", "DELETE", rows);
    measure_time("ngerman", "UNICODE_CI", "WAL", rows);
    measure_time("ukrainian", "uk_UA", "DELETE", rows);
}

/* Each part has a process of its own, so that none inherits another's memory. */
static int run_apart(void (*part)(size_t rows), size_t rows)
{
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) {
        part(rows);
        exit(EXIT_SUCCESS);
    }
    int ending = 0;
    return child < 0 || waitpid(child, &ending, 0) != child || ending != 0;
}

int main(int count, char **arguments)
{
    size_t rows = count > 1 ? strtoul(arguments[1], NULL, 10) : DEFAULT_ROWS;
    int file = mkstemp(path);
    if (file < 0) {
        perror(path);
        return EXIT_FAILURE;
    }
    close(file);
    bench_table("Migrations");
    int failed = run_apart(measure_times, rows) || run_apart(load_large, rows) || run_apart(measure_memory, rows);
    unlink(path);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
