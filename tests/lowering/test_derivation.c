/* Seeded queries against a twin for plain SQLite, in which every comparison names its collation.
 *
 * The generator applies the rules of docs/sql.md as it writes, and the twin's tables have no collations at all. The
 * text is ASCII letters and spaces, on which our NOCASE and RTRIM are SQLite's. */
#include "tests/lowering/grammar.h"
#include "tests/sqlite/database.h"

#include <stdio.h>

#define ROWS                                                                                                           \
    "INSERT INTO t VALUES (1, 'a', 'A', 'a ', 'A'), (2, 'A', 'a', 'a', 'a'), (3, 'a ', 'b', 'B', 'b '),"               \
    "(4, 'B', 'a ', 'A', NULL), (5, NULL, 'B', 'b ', 'a'), (6, 'b', NULL, 'b', 'B');"

enum strength {
    COERCIBLE,
    IMPLICIT,
    EXPLICIT
};

/* A piece of SQL in both forms. */
struct piece {
    const char *ours;
    const char *twin;
    const char *collation;
    enum strength strength;
};

struct generator {
    struct arena arena;
    uint64_t seed;
    collato_connection *connection;
    unsigned views;
};

/* A FROM item with the columns id, p and q. */
struct source {
    struct piece sql;
    struct piece columns[2];
};

/* $1 to $9 stand for the parts. @ is where the twin names the collation of `winner`, and nothing in ours. */
static struct piece compose(struct generator *generator, const char *pattern, struct piece winner,
                            const struct piece *parts)
{
    struct buffer ours = {.arena = &generator->arena};
    struct buffer twin = ours;
    for (const char *at = pattern; *at; at++) {
        if (*at == '$') {
            buffer_add_string(&ours, parts[*++at - '1'].ours);
            buffer_add_string(&twin, parts[*at - '1'].twin);
        } else if (*at == '@') {
            buffer_format(&twin, " COLLATE %s", winner.collation);
        } else {
            buffer_add_byte(&ours, *at);
            buffer_add_byte(&twin, *at);
        }
    }
    return (struct piece){ours.data, twin.data, winner.collation, winner.strength};
}
#define COMPOSE(pattern, winner, ...) compose(generator, pattern, winner, (const struct piece[]){__VA_ARGS__})
#define PICK(...) RANDOM_OF(&generator->seed, ((const char *const[]){__VA_ARGS__}))

static struct piece stronger(struct piece left, struct piece right)
{
    return right.strength > left.strength ? right : left;
}

static struct piece as_column(struct piece piece, const char *name)
{
    return (struct piece){name, name, piece.collation, piece.strength == EXPLICIT ? IMPLICIT : piece.strength};
}

static struct piece plain(const char *sql)
{
    return (struct piece){sql, sql, "BINARY", COERCIBLE};
}

static size_t roll(struct generator *generator, size_t limit)
{
    return random_below(&generator->seed, limit);
}

static struct piece condition(struct generator *generator, const struct source *from, int depth);
static struct source source(struct generator *generator, int depth);

static struct piece text(struct generator *generator, const struct source *from, int depth)
{
    size_t choice = roll(generator, depth > 0 ? 12 : 4);
    if (choice < 4) {
        return choice == 0 ? plain(PICK("'a'", "'A'", "'b '", "'B'")) : from->columns[choice % 2];
    }
    struct piece a = text(generator, from, depth - 1);
    struct piece b = text(generator, from, depth - 1);
    switch (choice) {
    case 4: {
        const char *name = PICK("BINARY", "NOCASE", "RTRIM");
        return (struct piece){arena_format(&generator->arena, "(%s) COLLATE %s", a.ours, name).data, a.twin, name,
                              EXPLICIT};
    }
    case 5:
        return COMPOSE(PICK("ltrim($1)", "substr($1, 1, 9)", "CAST($1 AS TEXT)", "(+$1)", "$1 || ''"), a, a);
    case 6:
        return COMPOSE(PICK("coalesce($1, $2)", "nullif(($1)@, $2)", "ifnull($1, $2)"), stronger(a, b), a, b);
    case 7:
    case 8:
        return COMPOSE(PICK("CASE WHEN $3 THEN $1 ELSE $2 END", "iif($3, $1, $2)"), stronger(a, b), a, b,
                       condition(generator, from, depth - 1));
    case 9:
        return COMPOSE(PICK("max(($1)@, $2)", "min(($1)@, $2)"), stronger(a, b), a, b);
    default:
        return COMPOSE("(SELECT $1)", as_column(a, ""), a);
    }
}

static struct piece both(struct generator *generator, const char *joint, struct piece a, struct piece b)
{
    return COMPOSE(joint, a, a, b);
}

/* Ours is written in one piece, and the twin as the two comparisons that it stands for. */
static struct piece paired(struct generator *generator, const char *ours, struct piece twin, const struct piece *parts)
{
    twin.ours = compose(generator, ours, twin, parts).ours;
    return twin;
}

static struct piece condition(struct generator *generator, const struct source *from, int depth)
{
    struct piece a = text(generator, from, depth);
    struct piece b = text(generator, from, depth);
    struct piece c = text(generator, from, 0);
    struct piece d = text(generator, from, 0);
    const struct piece parts[] = {a, b, c, d};
    struct piece equal = COMPOSE("($1)@ = $2", stronger(a, b), a, b);
    struct piece rows = both(generator, "($1 AND $2)", equal, COMPOSE("($1)@ = $2", stronger(c, d), c, d));
    switch (roll(generator, depth > 0 ? 9 : 7)) {
    case 0:
        return COMPOSE(PICK("($1)@ IN ($2, $3)", "($1)@ NOT IN ($2, $3)"), stronger(stronger(a, b), c), a, b, c);
    case 1:
        return paired(generator, "$3 BETWEEN $1 AND $2",
                      both(generator, "($1 AND $2)", COMPOSE("($1)@ >= $2", stronger(c, a), c, a),
                           COMPOSE("($1)@ <= $2", stronger(c, b), c, b)),
                      parts);
    case 2:
        return paired(generator, PICK("($1, $3) = ($2, $4)", "($1, $3) IN (($2, $4))"), rows, parts);
    case 3:
        b = as_column(b, "");
        rows = both(generator, "($1 AND $2)", COMPOSE("($1)@ = $2", stronger(b, a), parts[1], a),
                    COMPOSE("($1)@ = $2", stronger(d, c), d, c));
        return paired(generator, "(SELECT $2, $4) = ($1, $3)", rows, parts);
    case 7:
    case 8: {
        struct source other = source(generator, depth - 1);
        struct piece item = text(generator, &other, 1);
        return COMPOSE("($1)@ IN (SELECT $2 FROM $3)", stronger(a, item), a, item, other.sql);
    }
    default:
        return COMPOSE(PICK("($1)@ = $2", "($1)@ < $2", "($1)@ IS NOT $2", "($1)@ IN ($2)",
                            "CASE ($1)@ WHEN $2 THEN 1 ELSE 0 END"),
                       stronger(a, b), a, b);
    }
}

static struct source table(struct generator *generator)
{
    static const struct piece columns[] = {{"b", "b", "BINARY", IMPLICIT},
                                           {"n", "n", "NOCASE", IMPLICIT},
                                           {"r", "r", "RTRIM", IMPLICIT},
                                           {"i", "i", "BINARY", COERCIBLE}};
    struct piece p = RANDOM_OF(&generator->seed, columns);
    struct piece q = RANDOM_OF(&generator->seed, columns);
    return (struct source){COMPOSE("(SELECT id, $1 AS p, $2 AS q FROM t)", p, p, q),
                           {as_column(p, "p"), as_column(q, "q")}};
}

static struct source projection(struct generator *generator, int depth)
{
    struct source from = source(generator, depth - 1);
    struct piece p = text(generator, &from, 1);
    struct piece q = text(generator, &from, 1);
    if (roll(generator, 4) == 0) {
        return (struct source){COMPOSE("SELECT * FROM $1", p, from.sql), {from.columns[0], from.columns[1]}};
    }
    return (struct source){COMPOSE("SELECT id, $1 AS p, $2 AS q FROM $3", p, p, q, from.sql), {p, q}};
}

static struct source source(struct generator *generator, int depth)
{
    if (depth <= 0) {
        return table(generator);
    }
    struct source made = projection(generator, depth);
    if (roll(generator, 3) == 0) {
        struct source more = projection(generator, depth);
        made.sql = both(generator, "$1 UNION ALL $2", made.sql, more.sql);
        made.columns[0] = stronger(made.columns[0], more.columns[0]);
        made.columns[1] = stronger(made.columns[1], more.columns[1]);
    }
    struct piece query = made.sql;
    made.sql = COMPOSE(PICK("($1)", "(WITH w AS ($1) SELECT * FROM w)", "($1 LIMIT 99)"), query, query);
    if (roll(generator, 4) == 0) {
        made.sql.ours = arena_format(&generator->arena, "v%u", generator->views++).data;
        database_run(generator->connection,
                     arena_format(&generator->arena, "CREATE VIEW %s AS %s", made.sql.ours, query.ours).data);
    }
    return (struct source){made.sql, {as_column(made.columns[0], "p"), as_column(made.columns[1], "q")}};
}

/* Each answer is independent of which of several equal values is kept. */
static struct piece query(struct generator *generator)
{
    struct source from = source(generator, (int)roll(generator, 3));
    struct source other = source(generator, (int)roll(generator, 2));
    struct piece a = text(generator, &from, 2);
    struct piece b = text(generator, &other, 1);
    switch (roll(generator, 7)) {
    case 0:
        return COMPOSE(PICK("SELECT id FROM $2 ORDER BY ($1)@, id", "SELECT count(DISTINCT ($1)@) FROM $2",
                            "SELECT sum(id) FROM $2 GROUP BY ($1)@ ORDER BY 1",
                            "SELECT count(*) FROM (SELECT DISTINCT ($1)@ FROM $2)",
                            "SELECT s FROM (SELECT ($1)@ AS k, sum(id) AS s FROM $2 GROUP BY 1) ORDER BY 1",
                            "SELECT id, rank() OVER (ORDER BY ($1)@) FROM $2 ORDER BY 1, 2"),
                       a, a, from.sql);
    case 1:
        return COMPOSE(
            PICK("SELECT count(*) FROM (SELECT ($1)@ FROM $2 UNION SELECT ($3)@ FROM $4)",
                 "SELECT count(*) FROM (SELECT ($1)@ FROM $2 EXCEPT SELECT ($3)@ FROM $4 ORDER BY 1 LIMIT 99)"),
            stronger(a, b), a, from.sql, b, other.sql);
    case 6:
        return paired(generator, "SELECT count(*) FROM (SELECT p, q FROM $1 UNION SELECT * FROM (SELECT p, q FROM $2))",
                      COMPOSE("SELECT count(*) FROM (SELECT $1, $2 FROM $3 UNION SELECT $1, $2 FROM $4)", a,
                              COMPOSE("p@", stronger(from.columns[0], other.columns[0]), a),
                              COMPOSE("q@", stronger(from.columns[1], other.columns[1]), a), from.sql, other.sql),
                      (const struct piece[]){from.sql, other.sql});
    case 2: {
        struct piece twin = COMPOSE("SELECT count(*), sum(x.id * y.id) FROM $1 x LEFT JOIN $2 y ON x.p@ = y.p",
                                    stronger(from.columns[0], other.columns[0]), from.sql, other.sql);
        return paired(generator, "SELECT count(*), sum(x.id * y.id) FROM $1 x LEFT JOIN $2 y USING (p)", twin,
                      (const struct piece[]){from.sql, other.sql});
    }
    case 3:
        return COMPOSE("SELECT id, $1 FROM $2 ORDER BY 1, 2", a, condition(generator, &from, 2), from.sql);
    default:
        return COMPOSE("SELECT id FROM $2 WHERE $1 ORDER BY 1", a, condition(generator, &from, 2), from.sql);
    }
}

/* Returns false if the statement is past one of SQLite's limits. */
static bool assert_twins_agree(collato_connection *connection, sqlite3 *peer, struct piece sql)
{
    struct buffer expected = {0};
    collato_statement *statement = NULL;
    collato_error *error = NULL;
    collato_status status =
        collato_connection_prepare(connection, sql.ours, strlen(sql.ours), &statement, NULL, &error);
    if (status != COLLATO_OK && status != COLLATO_ERROR_LIMIT) {
        fail_msg("%s\n%s", sql.ours, collato_error_message(error).data);
    }
    bool ran = status == COLLATO_OK && peer_rows(peer, sql.twin, false, &expected);
    const char *actual = ran ? statement_rows(statement) : "";
    if (strcmp(actual, buffer_text(&expected).data) != 0) {
        fprintf(stderr, "ours:    %s\nlowered: %.*s\ntwin:    %s\n", sql.ours,
                TEXT_ARGUMENTS(collato_statement_lowered_sql(statement)), sql.twin);
        assert_text(text_of(actual), buffer_text(&expected).data);
    }
    collato_statement_close(statement);
    collato_error_free(error);
    buffer_free(&expected);
    return ran;
}

static void every_comparison_uses_the_derived_collation(void **state)
{
    (void)state;
    sqlite3 *peer;
    collato_connection *connection = database_open(":memory:", 0);
    database_run(connection, "CREATE TABLE t(id INTEGER PRIMARY KEY, b TEXT, n TEXT COLLATE NOCASE,"
                             "r TEXT COLLATE RTRIM, i INTEGER);" ROWS);
    assert_int_equal(sqlite3_open(":memory:", &peer), SQLITE_OK);
    /* Without automatic indexes, since their Bloom filter loses rows under RTRIM. */
    assert_int_equal(
        sqlite3_exec(peer, "PRAGMA automatic_index = 0; CREATE TABLE t(id, b, n, r, i);" ROWS, NULL, NULL, NULL),
        SQLITE_OK);
    size_t rounds = test_rounds(2500);
    size_t ran = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        struct generator generator = {.seed = round, .connection = connection};
        database_run(connection, "BEGIN");
        ran += assert_twins_agree(connection, peer, query(&generator));
        database_run(connection, "ROLLBACK");
        arena_free(&generator.arena);
    }
    assert_true(ran > rounds * 9 / 10);
    sqlite3_close(peer);
    collato_connection_close(connection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_comparison_uses_the_derived_collation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
