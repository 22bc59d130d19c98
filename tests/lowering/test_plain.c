/* SQL that has nothing to do with collations gives what it gives in plain SQLite: rows, names and failures. */
#include "tests/lowering/grammar.h"
#include "tests/sqlite/database.h"

static const char SCHEMA[] =
    "CREATE TABLE t(id INTEGER PRIMARY KEY, a TEXT, b, n INTEGER CHECK (n IS NULL OR n <> 77));"
    "CREATE TABLE u(a TEXT UNIQUE, b REAL, n, g AS (a || n));"
    "CREATE TABLE log(a);"
    "CREATE INDEX t_a ON t(a, n DESC);"
    "CREATE INDEX t_partial ON t(trim(b)) WHERE n > 1;"
    "CREATE VIEW v(a, b, n) AS SELECT trim(a), b, n FROM t UNION SELECT a, b, n FROM u;"
    "CREATE TRIGGER noted AFTER UPDATE ON t WHEN new.a <> old.a BEGIN INSERT INTO log VALUES (new.a); END;"
    "INSERT INTO t VALUES (1, 'a', 'A', 1), (2, 'B', 2, 2), (3, 'a ', x'61', NULL), (4, NULL, 'é', 2), (5, '2', 2.5, "
    "5);"
    "INSERT INTO u VALUES ('a', 1, 1), ('A', 2.5, '2'), ('é', NULL, 2), (NULL, 2, NULL);";

static const struct rule RULES[] = {
    RULE('c', 0, "a", "b", "n", "x.a", "\"b\"", "[n]", "A"),
    RULE('l', 0, "'a'", "'A'", "'é'", "2", "2.5", "NULL", "x'61'", "'it''s'", "TRUE", "0x10", "?", ":p", "\"no name\""),
    RULE('o', 0, "=", "<>", "<", ">=", "IS", "IS NOT", "IS DISTINCT FROM", "||", "+", "*", "AND", "OR", "&", "GLOB"),
    RULE('e', 3, "{c}", "{l}", "{c}", "{e} {o} {e}", "({e}){o}({e})", "NOT {e}", "- {e}", "+{e}", "{e} ISNULL",
         "{e} BETWEEN {e} AND {e}", "{e} NOT IN ({e}, {e})", "{e} IN ()", "{e} IN ({1})", "{e} IN log", "EXISTS ({q})",
         "({1} LIMIT 1)", "CASE {e} WHEN {e} THEN {e} END", "CASE WHEN {e} THEN {e} ELSE {e} END", "CAST({e} AS TEXT)",
         "coalesce({e}, {e})", "max({e}, {e})", "nullif({e}, {e})", "substr({e}, 1, 2) /* note */",
         "({e}, {e}) < ({e}, {e})", "({e}, {e}) IN (SELECT a, n FROM u)", "iif({e}, {e}, {e})"),
    RULE('s', 3, "t AS x", "u x", "v x", "({q}) x", "t x JOIN (SELECT a AS k FROM u) ON k = {c}",
         "t x LEFT JOIN u USING (a, b, n)", "u x NATURAL FULL JOIN v",
         "t x, json_each('[1,\"a\"]') WHERE value {o} {c} --\n"),
    RULE('w', 1, "", "WHERE {e}"),
    RULE('1', 0, "SELECT {e} FROM {s} {w}", "SELECT max({e}) FROM {s}", "VALUES ({l}), ({l})"),
    RULE('r', 0, "{e} AS a, {e} b, {e} n", "a, b, n"),
    RULE('q', 1, "SELECT {r} FROM {s}", "SELECT DISTINCT {r} FROM {s} {w}",
         "SELECT {r} FROM {s} UNION SELECT {r} FROM {s}",
         "SELECT {r} FROM {s} EXCEPT SELECT {r} FROM {s} ORDER BY 2, a", "WITH w AS ({q}) SELECT * FROM w",
         "SELECT {r} FROM {s} ORDER BY {e} DESC NULLS FIRST LIMIT 3 OFFSET 1"),
    RULE('z', 0, "{q}", "SELECT {e}, {e} FROM {s} {w}", "SELECT *, x.* FROM {s} {w} ORDER BY 1, {e}",
         "SELECT {e}, count(DISTINCT {e}) FILTER (WHERE {e}) FROM {s} GROUP BY 1, {e} HAVING {e}",
         "SELECT rank() OVER w, min({e}) OVER (PARTITION BY {e}) FROM {s} WINDOW w AS (ORDER BY {e})",
         "WITH RECURSIVE r(i, s) AS (SELECT 1, {l} UNION SELECT i + 1, s || {l} FROM r WHERE i < 3) SELECT * FROM r",
         "UPDATE t AS x SET a = {e}, (b, n) = ({e}, {e}) {w} RETURNING *, a || b",
         "DELETE FROM t AS x {w} RETURNING id", "INSERT INTO t(a, b, n) {q} RETURNING a",
         "INSERT INTO u AS x VALUES ({l}, 1, 1) ON CONFLICT (a) DO UPDATE SET n = excluded.n || {e} RETURNING g",
         "CREATE TABLE made AS {q}", "CREATE VIEW made AS {q}", "CREATE INDEX made ON t({e}) {w}"),
    {0}};

static bool our_rows(collato_connection *connection, const char *sql, struct buffer *out)
{
    collato_statement *statement;
    if (collato_connection_prepare(connection, sql, strlen(sql), &statement, NULL, NULL) != COLLATO_OK) {
        return false;
    }
    size_t count = collato_statement_column_count(statement);
    for (size_t i = 0; i < count; i++) {
        buffer_format(out, "%s\n", collato_statement_column_name(statement, i).data);
    }
    int32_t has_row;
    collato_status status;
    while ((status = collato_statement_step(statement, &has_row, NULL)) == COLLATO_OK && has_row) {
        for (size_t i = 0; i < count; i++) {
            buffer_add(out, collato_statement_column_text(statement, i));
            buffer_add_byte(out, i + 1 < count ? '|' : '\n');
        }
    }
    collato_statement_close(statement);
    return status == COLLATO_OK;
}

/* Returns whether the statement ran. */
static bool assert_same(collato_connection *connection, sqlite3 *peer, const char *sql)
{
    struct buffer ours = {0};
    struct buffer theirs = {0};
    bool we_ran = our_rows(connection, sql, &ours);
    bool they_ran = peer_rows(peer, sql, true, &theirs);
    if (we_ran != they_ran || (we_ran && !text_equals(buffer_text(&ours), buffer_text(&theirs)))) {
        fail_msg("%s\nours (ran: %d):\n%s\nSQLite's (ran: %d):\n%s", sql, we_ran, buffer_text(&ours).data, they_ran,
                 buffer_text(&theirs).data);
    }
    buffer_free(&ours);
    buffer_free(&theirs);
    return we_ran;
}

static void generated_statements_answer_as_in_plain_sqlite(void **state)
{
    (void)state;
    sqlite3 *peer;
    collato_connection *connection = database_open(":memory:", 0);
    database_run(connection, SCHEMA);
    assert_int_equal(sqlite3_open(":memory:", &peer), SQLITE_OK);
    assert_int_equal(sqlite3_exec(peer, SCHEMA, NULL, NULL, NULL), SQLITE_OK);
    size_t rounds = test_rounds(3000);
    size_t ran = 0;
    for (uint64_t round = 0; round < rounds; round++) {
        uint64_t seed = round;
        struct buffer sql = {0};
        grammar_expand(RULES, &seed, "{z}", 2 + (int)(round % 4), &sql);
        assert_same(connection, peer, "BEGIN");
        ran += assert_same(connection, peer, sql.data);
        assert_same(connection, peer, strncmp(sql.data, "CREATE", 6) == 0 ? "SELECT * FROM made" : "SELECT * FROM log");
        assert_same(connection, peer, "ROLLBACK");
        buffer_free(&sql);
    }
    assert_true(ran > rounds / 2);
    sqlite3_close(peer);
    collato_connection_close(connection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(generated_statements_answer_as_in_plain_sqlite)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
