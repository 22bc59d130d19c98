/* An ignore-case look-up on a PostgreSQL server, on the suggested index, beside a plain indexed = and citext.
 *
 * The table has a million two-word strings, a third each of English, German and Ukrainian; an argument gives another
 * number. A look-up is one round trip on loopback, planned each time or prepared, and its time is by the wall clock,
 * since the work is another process's. The three take turns, each with a new value, and their medians are compared. */
#include "bench/support/bench.h"
#include "core/base/buffer.h"
#include "core/postgres/driver.h"
#include "tests/postgres/process.h"

#include <collato/postgres.h>
#include <collato/translate.h>

#include <stdlib.h>
#include <time.h>

enum {
    LOOKUPS = 5000
};

enum contender {
    PLAIN,
    CITEXT,
    COLLATO,
    CONTENDERS
};

static const char *const LISTS[] = {"american-english-huge", "ngerman", "ukrainian"};

static struct driver *driver;
static struct arena results;
static struct buffer queries[CONTENDERS];

/* With a value, that is $1 of a single statement. */
static struct rows run(const char *sql, const char *value)
{
    struct rows rows;
    collato_error *error = NULL;
    arena_free(&results);
    bench_check(driver_run(driver, &(struct driver_query){sql, &value, value != NULL, !value}, &results, &rows, &error),
                &error);
    return rows;
}

static void load(const struct words *words)
{
    struct buffer lines = {0};
    for (size_t i = 0; i < words->count; i++) {
        buffer_format(&lines, "%s%s", i ? "\n" : "", words->items[i].data);
    }
    run("INSERT INTO words SELECT word, word FROM string_to_table($1, E'\\n') AS word", lines.data);
    buffer_free(&lines);
}

/* Creates the index that the translation's diagnostic suggests. */
static void translate(void)
{
    collato_request request = {sizeof request, .comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE,
                               .dialect = COLLATO_DIALECT_POSTGRESQL};
    collato_operand column = {sizeof column, COLLATO_OPERAND_COLUMN, .table = TEXT("words"), .column = TEXT("plain")};
    collato_operand value = {sizeof value, .sql = TEXT("$1")};
    collato_translation *translation;
    collato_string *helpers;
    collato_error *error = NULL;
    bench_check(collato_postgres_helpers_sql(&helpers, &error), &error);
    bench_check(collato_translate(NULL, &request, &column, &value, &translation, &error), &error);
    run(collato_string_text(helpers).data, NULL);
    run(collato_diagnostics_at(collato_translation_diagnostics(translation), 0)->fix.data, NULL);
    buffer_format(&queries[COLLATO], "SELECT * FROM words WHERE %s",
                  collato_translation_describe(translation)->sql.data);
    collato_translation_free(translation);
    collato_string_free(helpers);
}

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "bench: expected %s\n", what);
        exit(1);
    }
}

static void prepare_queries(void)
{
    buffer_add_string(&queries[PLAIN], "SELECT * FROM words WHERE plain = $1");
    buffer_add_string(&queries[CITEXT], "SELECT * FROM words WHERE folded = $1");
    translate();
    run("CREATE INDEX ON words(plain); CREATE INDEX ON words(folded); ANALYZE words", NULL);
    for (enum contender contender = PLAIN; contender < CONTENDERS; contender++) {
        char sql[256];
        snprintf(sql, sizeof sql, "PREPARE lookup%d AS %s", contender, queries[contender].data);
        run(sql, NULL);
        snprintf(sql, sizeof sql, "EXPLAIN %s", queries[contender].data);
        require(strstr(run(sql, "a").cells[0].data, "Index Scan"), "a plan with the index");
    }
}

static double wall_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static double time_lookup(enum contender contender, bool prepared, collato_text value)
{
    struct buffer sql = {0};
    buffer_format(&sql, "EXECUTE lookup%d(", contender);
    buffer_add_quoted(&sql, value, '\'');
    buffer_add_byte(&sql, ')');
    double start = wall_seconds();
    size_t found = (prepared ? run(sql.data, NULL) : run(queries[contender].data, value.data)).count;
    double seconds = wall_seconds() - start;
    require(found > 0, "a row");
    buffer_free(&sql);
    return seconds;
}

static int compare_times(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static void measure(const char *list, const struct words *words, bool prepared)
{
    static double times[CONTENDERS][LOOKUPS];
    double median[CONTENDERS];
    for (size_t turn = 0; turn < (size_t)LOOKUPS * CONTENDERS; turn++) {
        collato_text value = words->items[(turn * 7 + prepared) % words->count];
        times[turn % CONTENDERS][turn / CONTENDERS] = time_lookup(turn % CONTENDERS, prepared, value);
    }
    for (enum contender contender = PLAIN; contender < CONTENDERS; contender++) {
        qsort(times[contender], LOOKUPS, sizeof(double), compare_times);
        median[contender] = times[contender][LOOKUPS / 2];
    }
    char detail[100];
    snprintf(detail, sizeof detail, "%s, %s, %.0f µs", list, prepared ? "prepared" : "planned each time",
             median[COLLATO] * 1e6);
    bench_report("against a plain =", detail, median[COLLATO] / median[PLAIN], BENCH_AT_MOST, 1.5);
    bench_report("against citext", detail, median[COLLATO] / median[CITEXT], BENCH_AT_MOST, 1.1);
}

int main(int argc, char **argv)
{
    size_t count = (argc > 1 ? strtoul(argv[1], NULL, 10) : 1000000) / COUNT_OF(LISTS);
    struct server_process server;
    struct words words[COUNT_OF(LISTS)];
    collato_error *error = NULL;
    require(count > 0 && server_process_start(&server), "some rows and a server");
    bench_check(driver_connect(server.url, &driver, &error), &error);
    run("CREATE EXTENSION citext; CREATE UNLOGGED TABLE words(plain text, folded citext); SET maintenance_work_mem = "
        "'256MB'",
        NULL);
    for (size_t i = 0; i < COUNT_OF(LISTS); i++) {
        words[i] = words_pairs(LISTS[i], count);
        load(&words[i]);
    }
    prepare_queries();
    bench_table("PostgreSQL: an ignore-case look-up");
    for (size_t i = 0; i < COUNT_OF(LISTS); i++) {
        measure(LISTS[i], &words[i], false);
        measure(LISTS[i], &words[i], true);
        words_free(&words[i]);
    }
    driver_close(driver);
    server_process_stop(&server);
    return 0;
}
