/* A check of 1,000 tables and 10,000 queries, against the time that SQLite needs to prepare the same queries.
 *
 * Each side opens its own file, with the same tables under collations that it knows, and so reads its schema once. The
 * check covers the schema too. The queries are look-ups, joins, sorts, groupings and changes, spread over all tables.
 * One in ten has a finding, which makes the check plan it twice; a second run has a finding in every query. Each time
 * is the best of five runs, in processor time. */
#include "bench/support/bench.h"
#include "core/base/buffer.h"

#include <collato/check.h>

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum {
    TABLES = 1000,
    QUERIES_PER_TABLE = 10,
    RUNS = 5
};

struct workload {
    char our_path[32];
    char plain_path[32];
    struct buffer queries;
    size_t findings;
};

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "check: %s\n", what);
        exit(1);
    }
}

static void add_table(struct buffer *schema, size_t table)
{
    buffer_format(schema,
                  "CREATE TABLE t%1$zu(id INTEGER PRIMARY KEY, email TEXT COLLATE NOCASE UNIQUE, name TEXT NOT NULL,"
                  " city TEXT COLLATE NOCASE, owner TEXT COLLATE NOCASE REFERENCES t%2$zu(email), total INTEGER);"
                  "CREATE INDEX t%1$zu_name ON t%1$zu(name);",
                  table, table / 2);
}

/* The first kind has a finding. Each names a table and its parent. */
static void add_query(struct buffer *queries, size_t kind, size_t table)
{
    static const char *const patterns[QUERIES_PER_TABLE] = {
        "SELECT id, email FROM # WHERE name = ? COLLATE NOCASE",
        "SELECT * FROM # WHERE email = ?",
        "SELECT id, name FROM # WHERE name >= :low AND name < :high ORDER BY name LIMIT 20",
        "SELECT c.name, p.name FROM # AS c JOIN ^ AS p ON c.owner = p.email WHERE c.id = ?",
        "SELECT city, count(*), sum(total) FROM # GROUP BY city HAVING count(*) > 1 ORDER BY 2 DESC",
        "SELECT id FROM # WHERE name LIKE 'Mc%' AND total > 10",
        "SELECT name FROM # WHERE owner IN (SELECT email FROM ^ WHERE city = ?)",
        "INSERT INTO #(email, name, city) VALUES (?, ?, ?)",
        "UPDATE # SET city = ?, total = total + 1 WHERE email = ?",
        "DELETE FROM # WHERE name IN (?, ?, ?)"};
    for (const char *next = patterns[kind]; *next; next++) {
        if (*next == '#' || *next == '^') {
            buffer_format(queries, "t%zu", *next == '#' ? table : table / 2);
        } else {
            buffer_add_byte(queries, *next);
        }
    }
    buffer_add_string(queries, ";\n");
}

static void make_queries(struct workload *workload, size_t tables, size_t kinds)
{
    buffer_free(&workload->queries);
    for (size_t i = 0; i < tables * QUERIES_PER_TABLE; i++) {
        add_query(&workload->queries, i / tables % kinds, i % tables);
    }
    workload->findings = tables * QUERIES_PER_TABLE / kinds;
}

static struct workload make_workload(size_t tables)
{
    struct workload workload = {.our_path = "/tmp/collato-check-XXXXXX", .plain_path = "/tmp/collato-check-XXXXXX"};
    require(close(mkstemp(workload.our_path)) == 0 && close(mkstemp(workload.plain_path)) == 0, "can't make a file");
    struct buffer schema = {0};
    buffer_add_string(&schema, "BEGIN;");
    for (size_t table = 0; table < tables; table++) {
        add_table(&schema, table);
    }
    buffer_add_string(&schema, "COMMIT;");
    sqlite3 *db;
    require(sqlite3_open(workload.plain_path, &db) == SQLITE_OK &&
                sqlite3_exec(db, schema.data, NULL, NULL, NULL) == SQLITE_OK,
            "SQLite refused the schema");
    sqlite3_close(db);
    collato_connection *connection;
    collato_error *error = NULL;
    bench_check(collato_connection_open(workload.our_path, strlen(workload.our_path), NULL, &connection, &error),
                &error);
    bench_check(collato_connection_execute(connection, schema.data, schema.length, NULL, &error), &error);
    collato_connection_close(connection);
    buffer_free(&schema);
    make_queries(&workload, tables, QUERIES_PER_TABLE);
    return workload;
}

static void remove_workload(struct workload *workload)
{
    unlink(workload->our_path);
    unlink(workload->plain_path);
    buffer_free(&workload->queries);
}

static double time_sqlite(const struct workload *workload)
{
    double start = bench_seconds();
    sqlite3 *db;
    require(sqlite3_open_v2(workload->plain_path, &db, SQLITE_OPEN_READONLY, NULL) == SQLITE_OK, "can't open a file");
    for (const char *next = workload->queries.data; *next;) {
        sqlite3_stmt *statement;
        require(sqlite3_prepare_v2(db, next, -1, &statement, &next) == SQLITE_OK, "SQLite refused a query");
        sqlite3_finalize(statement);
    }
    sqlite3_close(db);
    return bench_seconds() - start;
}

static size_t count_and_free(collato_report *report)
{
    size_t count = collato_diagnostics_count(collato_report_diagnostics(report));
    require(collato_report_error_count(report) == 0, "the check found an error");
    collato_report_free(report);
    return count;
}

static double time_check(const struct workload *workload)
{
    double start = bench_seconds();
    collato_checker *checker;
    collato_report *of_schema;
    collato_report *of_queries;
    collato_error *error = NULL;
    bench_check(collato_checker_open(workload->our_path, strlen(workload->our_path), &checker, &error), &error);
    bench_check(collato_checker_check_schema(checker, &of_schema, &error), &error);
    bench_check(
        collato_checker_check_sql(checker, workload->queries.data, workload->queries.length, &of_queries, &error),
        &error);
    require(count_and_free(of_schema) == 0 && count_and_free(of_queries) == workload->findings,
            "the check has other findings than it should");
    collato_checker_close(checker);
    return bench_seconds() - start;
}

static void compare(const char *what, double (*over)(const struct workload *), const struct workload *over_workload,
                    double (*under)(const struct workload *), const struct workload *under_workload,
                    enum bench_bound bound, double target)
{
    double best[2] = {1e9, 1e9};
    for (size_t run = 0; run < (size_t)2 * RUNS; run++) {
        double seconds = run % 2 ? under(under_workload) : over(over_workload);
        best[run % 2] = seconds < best[run % 2] ? seconds : best[run % 2];
    }
    char detail[64];
    snprintf(detail, sizeof detail, "%.1f ms over %.1f ms", best[0] * 1e3, best[1] * 1e3);
    bench_report(what, detail, best[0] / best[1], bound, target);
}

int main(void)
{
    struct workload large = make_workload(TABLES);
    struct workload small = make_workload(TABLES / 10);
    bench_table("Checking 1,000 tables and 10,000 queries");
    compare("check over SQLite's prepare", time_check, &large, time_sqlite, &large, BENCH_AT_MOST, 3);
    compare("check over a check of a tenth as much", time_check, &large, time_check, &small, BENCH_AT_MOST, 12);
    compare("SQLite's prepare over that of a tenth as much", time_sqlite, &large, time_sqlite, &small, BENCH_NO_TARGET,
            0);
    make_queries(&large, TABLES, 1);
    compare("check over SQLite's prepare, a finding in every query", time_check, &large, time_sqlite, &large,
            BENCH_NO_TARGET, 0);
    remove_workload(&large);
    remove_workload(&small);
    return 0;
}
