/* NOCASE beside strcasecmp, and LIKE beside SQLite's, on two-word strings that fit the processor's cache.
 *
 * Compare runs on three kinds of pair: random ones, neighbours in sorted order, and case variants. Both sides are
 * called through a pointer. LIKE filters a table in memory, as an SQL function that keeps its compiled pattern. Each
 * time is the best of several rounds, with the two sides taking turns. */
#include "bench/support/bench.h"
#include "core/collation/match.h"
#include "core/collation/vector.h"

#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>

enum {
    STRINGS = 20000,
    REPEATS = 25,
    ROUNDS = 9,
    ROWS = 100000
};

static volatile long sink;

static collato_collation *open_named(const char *name)
{
    collato_collation *collation;
    collato_error *error = NULL;
    bench_check(collation_open(text_of(name), &collation, &error), &error);
    return collation;
}

/* With no collation, times strcasecmp. */
static double time_compare(const collato_collation *collation, const collato_text *a, const collato_text *b,
                           size_t count)
{
    int (*volatile peer)(const char *, const char *) = strcasecmp;
    int32_t (*volatile ours)(const collato_collation *, const char *, size_t, const char *, size_t) = collato_compare;
    long sum = 0;
    double start = bench_seconds();
    for (size_t repeat = 0; repeat < REPEATS; repeat++) {
        for (size_t i = 0; i < count; i++) {
            sum += collation ? ours(collation, a[i].data, a[i].length, b[i].data, b[i].length)
                             : peer(a[i].data, b[i].data);
        }
    }
    sink = sum;
    return (bench_seconds() - start) * 1e9 / (double)(REPEATS * count);
}

static double compare_ratio(const char *what, const collato_text *a, const collato_text *b, size_t count)
{
    double ours = INFINITY;
    double peer = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        ours = fmin(ours, time_compare(open_named("NOCASE"), a, b, count));
        peer = fmin(peer, time_compare(NULL, a, b, count));
    }
    char detail[80];
    (void)snprintf(detail, sizeof detail, "%.1f ns, strcasecmp %.1f ns", ours, peer);
    bench_report(what, detail, ours / peer, BENCH_NO_TARGET, 0);
    return ours / peer;
}

static int by_strcasecmp(const void *a, const void *b)
{
    return strcasecmp(((const collato_text *)a)->data, ((const collato_text *)b)->data);
}

static void measure_nocase(const char *title)
{
    struct words words = words_pairs("american-english-huge", STRINGS);
    collato_text *upper = bench_allocate(words.count, sizeof *upper);
    struct arena arena = {0};
    size_t count = 0;
    for (size_t i = 0; i < words.count; i++) {
        collato_text word = words.items[i];
        upper[count] = arena_copy(&arena, word);
        if (upper[count].data && vector_copy_in_case((char *)upper[count].data, word.data, word.length, ASCII_UPPER)) {
            words.items[count++] = word;
        }
    }
    bench_table(title);
    double product = compare_ratio("random pairs", words.items, words.items + 1, count - 1);
    product *= compare_ratio("case variants", words.items, upper, count);
    qsort(words.items, count, sizeof *words.items, by_strcasecmp);
    product *= compare_ratio("sorted neighbours", words.items, words.items + 1, count - 1);
    bench_report("NOCASE compare", "geometric mean", cbrt(product), BENCH_AT_MOST, 1.1);
    arena_free(&arena);
    free(upper);
    words_free(&words);
}

static void like_function(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    struct like **like = sqlite3_user_data(context);
    const char *text = (const char *)sqlite3_value_text(values[0]);
    bool matches;
    collato_error *error = NULL;
    bench_check(like_match(*like, (collato_text){text, (size_t)sqlite3_value_bytes(values[0])}, &matches, &error),
                &error);
    sqlite3_result_int(context, matches);
}

static double time_query(sqlite3 *database, const char *sql, const char *pattern)
{
    sqlite3_stmt *query;
    sqlite3_prepare_v2(database, sql, -1, &query, NULL);
    sqlite3_bind_text(query, 1, pattern, -1, SQLITE_STATIC);
    double start = bench_seconds();
    if (sqlite3_step(query) != SQLITE_ROW) {
        (void)fprintf(stderr, "%s: %s\n", sql, sqlite3_errmsg(database));
        exit(1);
    }
    double time = bench_seconds() - start;
    sqlite3_finalize(query);
    return time;
}

static sqlite3 *table_of(const char *list)
{
    struct words words = words_pairs(list, ROWS);
    sqlite3 *database;
    sqlite3_stmt *insert;
    sqlite3_open(":memory:", &database);
    sqlite3_exec(database, "CREATE TABLE t(v TEXT); BEGIN", NULL, NULL, NULL);
    sqlite3_prepare_v2(database, "INSERT INTO t VALUES (?)", -1, &insert, NULL);
    for (size_t i = 0; i < words.count; i++) {
        sqlite3_bind_text(insert, 1, words.items[i].data, (int)words.items[i].length, SQLITE_STATIC);
        sqlite3_step(insert);
        sqlite3_reset(insert);
    }
    sqlite3_finalize(insert);
    sqlite3_exec(database, "COMMIT", NULL, NULL, NULL);
    words_free(&words);
    return database;
}

static void measure_like(const char *list, const char *locale, const char *const patterns[static 3])
{
    const char *names[] = {"BINARY", "NOCASE", "CASEFOLD", "UNICODE_CI", locale};
    sqlite3 *database = table_of(list);
    struct like *like;
    sqlite3_create_function(database, "ours", 2, SQLITE_UTF8, &like, like_function, NULL, NULL);
    for (size_t i = 0; i < 3 * COUNT_OF(names); i++) {
        collato_collation *collation = open_named(names[i / 3]);
        const char *pattern = patterns[i % 3];
        collato_error *error = NULL;
        bench_check(like_compile(collation, text_of(pattern), NO_TEXT, false, &like, &error), &error);
        double ours = INFINITY;
        double peer = INFINITY;
        for (int round = 0; round < ROUNDS; round++) {
            ours = fmin(ours, time_query(database, "SELECT count(*) FROM t WHERE ours(v, ?)", pattern));
            peer = fmin(peer, time_query(database, "SELECT count(*) FROM t WHERE v LIKE ?", pattern));
        }
        char what[80];
        (void)snprintf(what, sizeof what, "%s, `%s`", names[i / 3], pattern);
        bench_report(what, list, ours / peer, BENCH_AT_MOST, 1.15);
        like_free(like);
        collation_release(collation);
    }
    sqlite3_close(database);
}

int main(void)
{
    measure_nocase("NOCASE on ASCII: time against strcasecmp");
    if (vector_level == VECTOR_AVX512) {
        vector_level = VECTOR_AVX2;
        measure_nocase("NOCASE with AVX2 alone: time against strcasecmp, which keeps AVX-512");
        vector_level = VECTOR_AVX512;
    }
    bench_table("The LIKE matcher in a scan: time against SQLite's LIKE");
    measure_like("ngerman", "de_DE", (const char *[]){"ver%", "%sch_n%", "%ung"});
    measure_like("ukrainian", "uk_UA", (const char *[]){"пере%", "%ськ%", "%ого"});
    return 0;
}
