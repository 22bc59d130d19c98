/* Collated SQL beside stock SQLite under BINARY, and beside SQLite with a plain ICU callback.
 *
 * Each engine has a file of its own with the same two-word strings, and SQLite's default settings. A figure is the
 * ratio of the best processor times of three interleaved runs. Queries step through all their rows. Look-ups and the
 * join seek every tenth string. The last table sorts ten times the rows in a process of its own.
 *
 * Usage: bench_sql [ROWS [WORKLOAD]] */
#include "bench/support/bench.h"
#include "core/base/text.h"

#include <collato/statement.h>

#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unicode/ucol.h>
#include <unistd.h>

enum {
    RUNS = 3,
    PROBE_STEP = 10
};

static const struct language {
    const char *title;
    const char *list;
    const char *collation;
    const char *locale;
    UCollationStrength strength;
} LANGUAGES[] = {{"English under NOCASE", "american-english-huge", "NOCASE", "en", UCOL_SECONDARY},
                 {"German under UNICODE_CI", "ngerman", "UNICODE_CI", "de", UCOL_SECONDARY},
                 {"Ukrainian under uk_UA", "ukrainian", "uk_UA", "uk", UCOL_TERTIARY}};

/* One of the two handles is set. */
struct engine {
    sqlite3 *sqlite;
    collato_connection *collato;
    char path[64];
};

enum {
    STOCK,
    OURS,
    CALLBACK,
    ENGINES
};

static void check_sqlite(sqlite3 *sqlite, int code)
{
    if (code != SQLITE_OK) {
        fprintf(stderr, "bench: %s\n", sqlite3_errmsg(sqlite));
        exit(1);
    }
}

static void run_in_sqlite(sqlite3 *sqlite, const char *sql, const struct words *values, size_t step)
{
    sqlite3_stmt *statement;
    check_sqlite(sqlite, sqlite3_prepare_v2(sqlite, sql, -1, &statement, NULL));
    for (size_t i = 0; i < (values ? values->count : 1); i += step) {
        if (values) {
            sqlite3_bind_text(statement, 1, values->items[i].data, (int)values->items[i].length, SQLITE_TRANSIENT);
        }
        while (sqlite3_step(statement) == SQLITE_ROW) {
        }
        check_sqlite(sqlite, sqlite3_reset(statement));
    }
    sqlite3_finalize(statement);
}

static void run_in_collato(collato_connection *collato, const char *sql, const struct words *values, size_t step)
{
    collato_statement *statement;
    collato_error *error = NULL;
    bench_check(collato_connection_prepare(collato, sql, strlen(sql), &statement, NULL, &error), &error);
    for (size_t i = 0; i < (values ? values->count : 1); i += step) {
        if (values) {
            collato_text value = values->items[i];
            bench_check(collato_statement_bind_text(statement, 1, value.data, value.length, &error), &error);
        }
        for (int32_t has_row = 1; has_row;) {
            bench_check(collato_statement_step(statement, &has_row, &error), &error);
        }
    }
    collato_statement_close(statement);
}

/* Runs the statement once, or once for every `step`th value, and returns the time it took. */
static double run_each(const struct engine *engine, const char *sql, const struct words *values, size_t step)
{
    double start = bench_seconds();
    if (engine->collato) {
        run_in_collato(engine->collato, sql, values, step);
    } else {
        run_in_sqlite(engine->sqlite, sql, values, step);
    }
    return bench_seconds() - start;
}

static double run(const struct engine *engine, const char *sql)
{
    return run_each(engine, sql, NULL, 1);
}

static int compare_by_icu(void *collator, int a_length, const void *a, int b_length, const void *b)
{
    UErrorCode status = U_ZERO_ERROR;
    return ucol_strcollUTF8(collator, a, a_length, b, b_length, &status);
}

static void close_collator(void *collator)
{
    ucol_close(collator);
}

static void engine_connect(struct engine *engine, int which, const struct language *language)
{
    if (which == OURS) {
        collato_error *error = NULL;
        bench_check(collato_connection_open(engine->path, strlen(engine->path), NULL, &engine->collato, &error),
                    &error);
        return;
    }
    UErrorCode status = U_ZERO_ERROR;
    UCollator *collator = ucol_open(language->locale, &status);
    ucol_setStrength(collator, language->strength);
    sqlite3_open(engine->path, &engine->sqlite);
    sqlite3_create_collation_v2(engine->sqlite, "icu", SQLITE_UTF8, collator, compare_by_icu, close_collator);
}

static void engine_disconnect(struct engine *engine)
{
    collato_connection_close(engine->collato);
    sqlite3_close(engine->sqlite);
}

static struct engine engine_load(int which, const struct language *language, const struct words *words)
{
    struct engine engine = {.path = "/tmp/collato-bench-XXXXXX"};
    close(mkstemp(engine.path));
    engine_connect(&engine, which, language);
    const char *collations[ENGINES] = {"BINARY", language->collation, "icu"};
    run(&engine, "BEGIN");
    for (int wanted = 0; wanted < 2; wanted++) {
        char sql[128];
        snprintf(sql, sizeof sql, "CREATE TABLE %s(v TEXT COLLATE %s)", wanted ? "wanted" : "t", collations[which]);
        run(&engine, sql);
    }
    run_each(&engine, "INSERT INTO t VALUES (?)", words, 1);
    run_each(&engine, "INSERT INTO wanted VALUES (?)", words, PROBE_STEP);
    run(&engine, "COMMIT");
    return engine;
}

struct comparison {
    struct engine engines[ENGINES];
    const struct words *words;
    const char *only; /* The one workload to run, or NULL. */
};

static void report(const char *what, const double *best, double target)
{
    char detail[160];
    snprintf(detail, sizeof detail, "BINARY %.0f ms, Collato %.0f ms, ICU callback %.0f ms", best[STOCK] * 1e3,
             best[OURS] * 1e3, best[CALLBACK] * 1e3);
    bench_report(what, detail, best[OURS] / best[STOCK], target > 0 ? BENCH_AT_MOST : BENCH_NO_TARGET, target);
}

/* ICU's callback is no target's peer, and slow, so it runs once. */
static void compare(const struct comparison *comparison, const char *what, const char *sql, double target)
{
    double best[ENGINES] = {INFINITY, INFINITY, INFINITY};
    if (comparison->only && !strstr(what, comparison->only)) {
        return;
    }
    for (int round = 0; round < RUNS; round++) {
        for (int which = 0; which < (round == 0 ? ENGINES : CALLBACK); which++) {
            const struct engine *engine = &comparison->engines[which];
            run(engine, "BEGIN");
            best[which] =
                fmin(best[which], run_each(engine, sql, strchr(sql, '?') ? comparison->words : NULL, PROBE_STEP));
            run(engine, "ROLLBACK");
        }
    }
    report(what, best, target);
}

static double build_index(const struct engine *engine, const char *method)
{
    char sql[128];
    snprintf(sql, sizeof sql, "CREATE INDEX by_v ON t %s (v)", method);
    run(engine, "DROP INDEX IF EXISTS by_v");
    return run(engine, sql);
}

static void compare_indexes(const struct comparison *comparison)
{
    static const char *const kinds[][2] = {{"plain", ""}, {"hash", "USING HASH"}, {"sort-key", "USING SORTKEY"}};
    const struct engine *engines = comparison->engines;
    double builds[ENGINES] = {INFINITY, INFINITY, build_index(&engines[CALLBACK], "")};
    for (size_t k = 0; k < COUNT_OF(kinds); k++) {
        char what[64];
        double best[ENGINES] = {INFINITY, INFINITY, builds[CALLBACK]};
        for (int round = 0; round < RUNS; round++) {
            best[STOCK] = fmin(best[STOCK], build_index(&engines[STOCK], ""));
            best[OURS] = fmin(best[OURS], build_index(&engines[OURS], kinds[k][1]));
        }
        builds[STOCK] = fmin(builds[STOCK], best[STOCK]);
        builds[OURS] = fmin(builds[OURS], best[OURS]);
        snprintf(what, sizeof what, "building a %s index", kinds[k][0]);
        report(what, best, 0);
        snprintf(what, sizeof what, "look-ups in a %s index", kinds[k][0]);
        compare(comparison, what, "SELECT rowid FROM t WHERE v = ?", 1.5);
        snprintf(what, sizeof what, "a join on a %s index", kinds[k][0]);
        compare(comparison, what, "SELECT count(*) FROM wanted CROSS JOIN t ON t.v = wanted.v", 1.5);
    }
    report("building an index, by its best kind", builds, 1.3);
}

static void compare_language(const struct language *language, size_t rows, const char *only)
{
    struct words words = words_pairs(language->list, rows);
    struct comparison comparison = {.words = &words, .only = only};
    for (int which = 0; which < ENGINES; which++) {
        comparison.engines[which] = engine_load(which, language, &words);
    }
    char text[160];
    snprintf(text, sizeof text, "SQL on %zu rows, %s: time against BINARY", rows, language->title);
    bench_table(text);
    compare(&comparison, "ORDER BY", "SELECT v FROM t ORDER BY v", 1.1);
    compare(&comparison, "GROUP BY", "SELECT v, count(*) FROM t GROUP BY v", 1.15);
    compare(&comparison, "DISTINCT", "SELECT DISTINCT v FROM t", 1.15);
    compare(&comparison, "count(DISTINCT)", "SELECT count(DISTINCT v) FROM t", 1.15);
    compare(&comparison, "a scan with =", "SELECT count(*) FROM t WHERE v = (SELECT v FROM wanted)", 1.15);
    compare(&comparison, "a scan with LIKE",
            "SELECT count(*) FROM t WHERE v LIKE (SELECT '%' || substr(v, 2, 3) || '%' FROM wanted)", 1.15);
    if (!only || strstr(only, "index")) {
        compare_indexes(&comparison);
    }
    for (int which = 0; which < ENGINES; which++) {
        engine_disconnect(&comparison.engines[which]);
        unlink(comparison.engines[which].path);
    }
    words_free(&words);
}

struct cost {
    double seconds;
    double megabytes;
};

/* A child starts with its parent's pages, so the growth of its peak is what the sort took. */
static struct cost sort_in_child(struct engine *engine, const struct language *language)
{
    struct cost cost = {0};
    int ends[2];
    if (pipe(ends) != 0) {
        exit(1);
    }
    if (fork() == 0) {
        struct rusage before;
        struct rusage after;
        engine_connect(engine, OURS, language);
        getrusage(RUSAGE_SELF, &before);
        cost.seconds = run(engine, "SELECT v FROM t ORDER BY v");
        getrusage(RUSAGE_SELF, &after);
        cost.megabytes = (double)(after.ru_maxrss - before.ru_maxrss) / 1024;
        _exit(write(ends[1], &cost, sizeof cost) != sizeof cost);
    }
    close(ends[1]);
    if (read(ends[0], &cost, sizeof cost) != sizeof cost) {
        exit(1);
    }
    close(ends[0]);
    wait(NULL);
    return cost;
}

static void compare_sizes(const struct language *language, size_t rows)
{
    struct cost costs[2];
    for (size_t i = 0; i < COUNT_OF(costs); i++) {
        struct words words = words_pairs(language->list, i ? 10 * rows : rows);
        struct engine engine = engine_load(OURS, language, &words);
        words_free(&words);
        engine_disconnect(&engine);
        costs[i] = sort_in_child(&engine, language);
        unlink(engine.path);
    }
    char detail[160];
    bench_table("ORDER BY on ten times the rows");
    snprintf(detail, sizeof detail, "%s: %.2f s and %.2f s", language->title, costs[0].seconds, costs[1].seconds);
    bench_report("time per row", detail, costs[1].seconds / 10 / costs[0].seconds, BENCH_AT_MOST, 1.5);
    bench_report("memory that the larger sort takes", "MB", costs[1].megabytes, BENCH_NO_TARGET, 0);
}

int main(int argc, char **argv)
{
    size_t rows = argc > 1 ? strtoul(argv[1], NULL, 10) : 1000000;
    const char *only = argc > 2 ? argv[2] : NULL;
    for (size_t i = 0; i < COUNT_OF(LANGUAGES); i++) {
        compare_language(&LANGUAGES[i], rows, only);
    }
    if (!only) {
        compare_sizes(&LANGUAGES[1], rows);
    }
    return 0;
}
