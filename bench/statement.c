/* What the front end adds to a statement, against SQLite alone.
 *
 * Both sides have the same tables of 1,000 rows in memory, so that no lock or disk hides the difference, and neither
 * has a mutex. SQLite gets the same SQL, under its own NOCASE and LIKE. Preparing includes closing. Running again is
 * binding a copy of a word, stepping to the end and reading each column, on statements that need no collation, so
 * that both sides do the same work. Each figure is the ratio of the best of many short turns, taken alternately. */
#include "bench/support/bench.h"
#include "core/base/buffer.h"

#include <collato/statement.h>

#include <math.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TURNS = 100,
    PREPARES_IN_A_TURN = 200,
    RUNS_IN_A_TURN = 2000,
    ROW_COUNT = 1000,
    SCRIPT_TURNS = 3,
    SCRIPT_TABLES = 1000
};

static const char SCHEMA[] =
    "CREATE TABLE users(id INTEGER PRIMARY KEY, code TEXT, name TEXT COLLATE NOCASE, email TEXT COLLATE NOCASE, age "
    "INTEGER);"
    "CREATE INDEX by_code ON users(code); CREATE INDEX by_name ON users(name);"
    "CREATE TABLE orders(id INTEGER PRIMARY KEY, user_id INTEGER, item TEXT COLLATE NOCASE, price REAL);"
    "CREATE INDEX by_user ON orders(user_id);"
    "CREATE VIEW adults AS SELECT id, trim(name) AS name FROM users WHERE age >= 18;"
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 1000) "
    "INSERT INTO users SELECT i, 'code' || i, 'Name ' || i, i || '@example.com', i % 90 FROM n;"
    "INSERT INTO orders SELECT id, id, name, age FROM users";

static const char PREFIX_SEARCH[] = "SELECT name FROM users WHERE name LIKE ? ORDER BY name LIMIT 10";

struct sample {
    const char *name;
    const char *sql;
};

static const struct sample PREPARED[] = {
    {"a constant", "SELECT 1"},
    {"look-up by id", "SELECT * FROM users WHERE id = ?"},
    {"look-up by name", "SELECT id, email FROM users WHERE name = ?"},
    {"insert", "INSERT INTO users(code, name, email, age) VALUES (?, ?, ?, ?)"},
    {"update", "UPDATE users SET email = lower(?) WHERE trim(name) = ?"},
    {"prefix search", PREFIX_SEARCH},
    {"view", "SELECT id FROM adults WHERE name = ?"},
    {"join and groups", "SELECT u.name, o.item, sum(o.price) FROM users u JOIN orders o ON o.user_id = u.id "
                        "WHERE u.email IN (?, ?) GROUP BY u.name, o.item ORDER BY 3 DESC"},
    {"subqueries", "WITH dear AS (SELECT user_id, item FROM orders WHERE price > ?) SELECT name FROM users u "
                   "WHERE EXISTS (SELECT 1 FROM dear WHERE user_id = u.id AND item <> u.name)"}};

static const struct sample RUN[] = {{"a parameter", "SELECT ?"},
                                    {"look-up", "SELECT id, name FROM users WHERE code = ?"},
                                    {"ten rows", "SELECT id, name, email FROM users WHERE code >= ? LIMIT 10"},
                                    {"update", "UPDATE users SET age = age + 1 WHERE code = ?"}};

struct sides {
    collato_connection *ours;
    sqlite3 *theirs;
    const char *sql;
    collato_statement *our_statement;
    sqlite3_stmt *their_statement;
    size_t our_sum;
    size_t their_sum;
};

static collato_error *error;
static char codes[ROW_COUNT][16];

static void check_sqlite(sqlite3 *db, int code)
{
    if (code != SQLITE_OK) {
        fprintf(stderr, "SQLite: %s\n", sqlite3_errmsg(db));
        exit(1);
    }
}

static double ratio(struct sides *sides, void (*ours)(struct sides *), void (*theirs)(struct sides *), int turns)
{
    double our_best = INFINITY, their_best = INFINITY;
    for (int turn = 0; turn < turns; turn++) {
        double start = bench_seconds();
        ours(sides);
        double middle = bench_seconds();
        theirs(sides);
        their_best = fmin(their_best, bench_seconds() - middle);
        our_best = fmin(our_best, middle - start);
    }
    return our_best / their_best;
}

static void open_ours(struct sides *sides)
{
    collato_connection_close(sides->ours);
    bench_check(collato_connection_open(":memory:", 8, NULL, &sides->ours, &error), &error);
    bench_check(collato_connection_execute(sides->ours, sides->sql, strlen(sides->sql), NULL, &error), &error);
}

static void open_theirs(struct sides *sides)
{
    sqlite3_close(sides->theirs);
    int code = sqlite3_open_v2(":memory:", &sides->theirs, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL);
    check_sqlite(sides->theirs, code ? code : sqlite3_exec(sides->theirs, sides->sql, NULL, NULL, NULL));
}

static void prepare_ours(struct sides *sides)
{
    size_t length = strlen(sides->sql);
    for (int i = 0; i < PREPARES_IN_A_TURN; i++) {
        collato_statement_close(sides->our_statement);
        bench_check(collato_connection_prepare(sides->ours, sides->sql, length, &sides->our_statement, NULL, &error),
                    &error);
    }
}

static void prepare_theirs(struct sides *sides)
{
    for (int i = 0; i < PREPARES_IN_A_TURN; i++) {
        sqlite3_finalize(sides->their_statement);
        check_sqlite(sides->theirs, sqlite3_prepare_v2(sides->theirs, sides->sql, -1, &sides->their_statement, NULL));
    }
}

/* SQLite prepares its own LIKE a second time, once it has seen the pattern. */
static void start_ours(struct sides *sides)
{
    for (int i = 0; i < PREPARES_IN_A_TURN; i++) {
        int32_t has_row = 0;
        collato_statement_close(sides->our_statement);
        bench_check(collato_connection_prepare(sides->ours, sides->sql, strlen(sides->sql), &sides->our_statement, NULL,
                                               &error),
                    &error);
        bench_check(collato_statement_bind_text(sides->our_statement, 1, "name 5%", 7, &error), &error);
        bench_check(collato_statement_step(sides->our_statement, &has_row, &error), &error);
        sides->our_sum += (size_t)has_row;
    }
}

static void start_theirs(struct sides *sides)
{
    for (int i = 0; i < PREPARES_IN_A_TURN; i++) {
        sqlite3_finalize(sides->their_statement);
        check_sqlite(sides->theirs, sqlite3_prepare_v2(sides->theirs, sides->sql, -1, &sides->their_statement, NULL));
        sqlite3_bind_text(sides->their_statement, 1, "name 5%", 7, SQLITE_TRANSIENT);
        sides->their_sum += sqlite3_step(sides->their_statement) == SQLITE_ROW;
    }
}

static void run_ours(struct sides *sides)
{
    collato_statement *statement = sides->our_statement;
    size_t width = collato_statement_column_count(statement);
    for (int i = 0; i < RUNS_IN_A_TURN; i++) {
        const char *code = codes[i % ROW_COUNT];
        int32_t has_row = 0;
        collato_status status = collato_statement_bind_text(statement, 1, code, strlen(code), &error);
        while (status == COLLATO_OK && !(status = collato_statement_step(statement, &has_row, &error)) && has_row) {
            for (size_t column = 0; column < width; column++) {
                sides->our_sum += collato_statement_column_text(statement, column).length;
            }
        }
        bench_check(status, &error);
    }
}

static void run_theirs(struct sides *sides)
{
    sqlite3_stmt *statement = sides->their_statement;
    int width = sqlite3_column_count(statement);
    for (int i = 0; i < RUNS_IN_A_TURN; i++) {
        const char *code = codes[i % ROW_COUNT];
        sqlite3_bind_text(statement, 1, code, (int)strlen(code), SQLITE_TRANSIENT);
        while (sqlite3_step(statement) == SQLITE_ROW) {
            for (int column = 0; column < width; column++) {
                sides->their_sum +=
                    sqlite3_column_text(statement, column) ? (size_t)sqlite3_column_bytes(statement, column) : 0;
            }
        }
        check_sqlite(sides->theirs, sqlite3_reset(statement));
    }
}

static void measure_script(struct sides *sides)
{
    struct buffer script = {0};
    for (int i = 0; i < SCRIPT_TABLES; i++) {
        buffer_format(&script,
                      "CREATE TABLE t%d(id INTEGER PRIMARY KEY, v TEXT COLLATE NOCASE); CREATE INDEX i%d ON t%d(v);"
                      "CREATE VIEW v%d AS SELECT id FROM t%d WHERE trim(v) = 'a';",
                      i, i, i, i, i);
    }
    sides->sql = buffer_text(&script).data;
    bench_report("a script", "3,000 CREATE statements", ratio(sides, open_ours, open_theirs, SCRIPT_TURNS),
                 BENCH_NO_TARGET, 0);
    buffer_free(&script);
}

int main(void)
{
    struct sides sides = {.sql = SCHEMA};
    for (int i = 0; i < ROW_COUNT; i++) {
        snprintf(codes[i], sizeof codes[i], "code%d", i * 7 % ROW_COUNT + 1);
    }
    open_ours(&sides);
    open_theirs(&sides);
    bench_table("Statements: time against SQLite alone");
    for (size_t i = 0; i < COUNT_OF(PREPARED); i++) {
        sides.sql = PREPARED[i].sql;
        bench_report("preparing", PREPARED[i].name, ratio(&sides, prepare_ours, prepare_theirs, TURNS), BENCH_AT_MOST,
                     2);
    }
    sides.sql = PREFIX_SEARCH;
    bench_report("preparing", "prefix search, up to its first row", ratio(&sides, start_ours, start_theirs, TURNS),
                 BENCH_AT_MOST, 2);
    for (size_t i = 0; i < COUNT_OF(RUN); i++) {
        sides.sql = RUN[i].sql;
        prepare_ours(&sides);
        prepare_theirs(&sides);
        bench_report("running again", RUN[i].name, ratio(&sides, run_ours, run_theirs, TURNS), BENCH_AT_MOST, 1.02);
    }
    collato_statement_close(sides.our_statement);
    sqlite3_finalize(sides.their_statement);
    measure_script(&sides);
    collato_connection_close(sides.ours);
    sqlite3_close(sides.theirs);
    if (sides.our_sum != sides.their_sum) {
        fputs("the two sides gave different rows\n", stderr);
        return 1;
    }
    return 0;
}
