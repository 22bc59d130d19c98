/* No index and no rewrite changes an answer: seeded tables and queries give the rows of a table with neither. */
#include "tests/lowering/grammar.h"
#include "tests/sqlite/database.h"

#include <stdio.h>

static const char *const COLLATIONS[] = {
    "BINARY",        "ORDINAL",         "NOCASE",       "RTRIM",
    "CASEFOLD",      "UNICODE_CI",      "UNICODE",      "de_DE",
    "cs_CZ_NOCASE",  "da_DK",           "tr_TR_NOCASE", "th_TH",
    "en_US_NUMERIC", "en_US_NOSYMBOLS", "fr_CA",        "ja_JP_NOCASE_NOKANA",
    "mine",          "SQLITE_NOCASE",   "SQLITE_RTRIM", "\"de-u-co-phonebk\" NOACCENT"};

static const struct rule RULES[] = {
    RULE('f', 0, "a", "A", "aa", "å", "c", "ch", "Ch", "h", "ß", "ss", "é", "e\xCC\x81", "E", "i", "İ", "ı", " ", "-",
         "1", "01", "10", "2", "z", "ä", "ae", "\xC2\xAD", "😀", "Ａ", "あ", "ア", "เก", "\xEF\xBF\xBF", "ÿ", ""),
    RULE('s', 0, "'{f}'", "'{f}'", "'{f}{f}'", "'{f}{f}{f}'"),
    RULE('v', 0, "{s}", "{s}", "{s}", "{s}", "{s}", "{s}", "{s}", "NULL", "1", "1.0", "2.5", "x'61'", "'1'",
         "'{f}' || char(0) || '{f}'"),
    RULE('p', 0, "{v}", "{v}", "?", "?1", ":p", "CAST({v} AS TEXT)", "CAST({v} AS INTEGER)", "trim({v})",
         "(SELECT {v})"),
    RULE('c', 0, "t.v", "t.v", "t.v", "t.w", "t.v COLLATE NOCASE", "lower(t.v)", "t.v COLLATE BINARY"),
    RULE('o', 0, "=", "=", "IS", "<", "<=", ">", ">=", "<>"),
    RULE('k', 0, "'{f}%'", "'{f}{f}%'", "'{f}_%'", "'%{f}'", "'{f}'", "? || '%'", "'{f}!%%' ESCAPE '!'", "{v}"),
    RULE('w', 11, "{c} {o} {p}", "{p} {o} {c}", "{c} BETWEEN {p} AND {p}", "{c} IN ({p}, {p}, {p})", "{c} IN ({p})",
         "{c} IN (SELECT {u} FROM u)", "{c} LIKE {k}", "{c} LIKE {k}", "{c} ILIKE {k}", "({c}, t.w) = ({p}, {p})",
         "{c} IN (SELECT value FROM json_each(json_array({s}, {s}, 1)))", "{w} AND {w}", "{w} OR {w}", "NOT ({w})",
         "{c} = {s} OR {c} = {s}", "{c} = {s} COLLATE NOCASE OR {s} COLLATE NOCASE = {c}", "{c} = {s} AND {w}",
         "{c} NOT IN (SELECT {u} FROM u WHERE n IS NOT NULL)", "{c} IN ({l}, {l}, {l}, {l}, {l}, {l}, {l}, {l}, {v})",
         "{c} = (SELECT {u} FROM u WHERE u.rowid = t.id)", "{c} IN (SELECT {u} FROM u WHERE u.rowid > t.id)",
         "{c} IN (SELECT {u} FROM u ORDER BY rowid LIMIT 5)", "{c} IN (VALUES ({v}), ({v}))",
         "({c}, {c}) IN (SELECT {u}, {u} FROM u)", "(t.w, t.v) IN (SELECT w, lower(v) FROM t)", "{c} IS NULL",
         "{c} ISNULL", "({c}, {c}) {o} ({p}, {p})", "({p}, t.id) {o} ({c}, 30)", "{c} IN (SELECT DISTINCT {u} FROM u)",
         "{c} IN (SELECT * FROM (SELECT {u} FROM u) UNION ALL SELECT {p})",
         "{c} IN (WITH k AS (SELECT {u} FROM u) SELECT * FROM k)"),
    RULE('l', 0, "'x', 'y', 'z', 'zz', 7, CAST({v} AS INTEGER), {v}, ?1"),
    RULE('u', 0, "u.v", "u.v", "u.b", "u.n", "u.x", "u.v || ''", "u.b COLLATE NOCASE"),
    RULE('d', 0, "", " DESC"),
    RULE('q', 0, "SELECT id FROM t WHERE {w} ORDER BY +id", "SELECT id FROM t WHERE {w} ORDER BY {c}{d}, id",
         "SELECT id FROM (SELECT * FROM t) t WHERE {w} ORDER BY +id",
         "SELECT id FROM t ORDER BY {c}{d}, t.w, id LIMIT 9", "SELECT id, {c} AS k FROM t ORDER BY k{d}, 1",
         "SELECT s FROM (SELECT {c} AS k, sum(id) AS s FROM t GROUP BY 1 ORDER BY k{d})",
         /* No number: after v = CAST(1 AS INTEGER), SQLite itself takes 1 and '1' to be grouped already. */
         "SELECT s FROM (SELECT {c}, sum(id) AS s FROM t WHERE {c} {o} {s} GROUP BY 1) ORDER BY 1",
         "SELECT count(DISTINCT {c}), (SELECT count(*) FROM (SELECT DISTINCT {c}, t.w FROM t)) FROM t",
         "SELECT count(*), sum(t.id) FROM u LEFT JOIN t ON {c} {o} {u}", "SELECT sum(id) FROM u JOIN t ON {u} = {c}",
         "SELECT count(*) FROM u JOIN t USING (v)",
         "SELECT t.id FROM u FULL JOIN t ON {c} = {u} WHERE {c} {o} {p} ORDER BY {c}{d}, 1",
         "SELECT count(*) FROM u LEFT JOIN t ON t.id = u.rowid * 5 WHERE {w}",
         "SELECT sum(id) FROM u JOIN t ON ({u}, 1) {o} ({c}, 1)", "SELECT count(*) FROM t JOIN u USING (v) WHERE {w}",
         "SELECT count(*) FROM u WHERE EXISTS (SELECT 1 FROM t WHERE {c} = {u})",
         "SELECT sum(id) FROM t WHERE v IN ((SELECT max(v) FROM t), (SELECT min(v) FROM t))",
         "SELECT count(*) FROM (SELECT DISTINCT {c} FROM t WHERE {w})", "SELECT * FROM t ORDER BY 2{d}, 3, 1",
         "SELECT id, rank() OVER (PARTITION BY t.w ORDER BY {c}{d}) FROM t ORDER BY 1",
         "SELECT sum(id) FROM (VALUES ({v}), ({v})) JOIN t ON {c} = column1",
         "UPDATE t SET v = {v}, w = {v} WHERE id % 7 = 0 AND ({w})", "DELETE FROM t WHERE id % 11 = 0 AND ({w})",
         "INSERT INTO t(v, w) VALUES ({v}, {v}), ({v}, {v})"),
    RULE('t', 0, "TEXT", "TEXT", "TEXT", "", "NUMERIC"),
    {0}};

/* The first is the reference. */
static const struct {
    uint32_t flags;
    const char *method; /* NULL for no indexes. */
} SETUPS[] = {{COLLATO_OPEN_NO_REWRITES, NULL},           {0, NULL}, {0, ""}, {0, "USING HASH"}, {0, "USING SORTKEY"},
              {COLLATO_OPEN_NO_REWRITES, "USING SORTKEY"}};

static collato_connection *set_up(size_t setup, uint64_t round, const char *schema)
{
    static const char *const terms[] = {"v", "w, v DESC", "v COLLATE NOCASE", "lower(v)", "v COLLATE ORDINAL", "w"};
    collato_connection *connection = database_open(":memory:", SETUPS[setup].flags);
    database_run(connection, schema);
    for (size_t i = 0; SETUPS[setup].method && i < COUNT_OF(terms); i++) {
        char sql[128];
        snprintf(sql, sizeof sql, "CREATE INDEX i%zu ON t %s (%s) %s", i, SETUPS[setup].method, terms[i],
                 i == 5 && round % 3 == 0 ? "WHERE w IS NOT NULL" : "");
        database_run(connection, sql);
    }
    database_run(connection, round % 4 == 1 ? "ANALYZE" : "");
    return connection;
}

static void make_schema(uint64_t *seed, uint64_t round, struct buffer *schema)
{
    const char *collation = COLLATIONS[round % COUNT_OF(COLLATIONS)];
    struct buffer pattern = {0};
    buffer_format(&pattern,
                  "PRAGMA encoding = '%s'; CREATE COLLATION mine (LOCALE = 'en_US_NOCASE', RULES = '&z < ch');"
                  "CREATE TABLE t(id INTEGER PRIMARY KEY, v {t} COLLATE %s, w {t} COLLATE %s);"
                  "CREATE TABLE u(v TEXT COLLATE %s, b TEXT, n INTEGER, x);",
                  round % 7 == 6 ? "UTF-16le" : "UTF-8", collation, RANDOM_OF(seed, COLLATIONS), collation);
    for (int row = 0; row < 80; row++) {
        buffer_add_string(&pattern, row % 5 ? "INSERT INTO t(v, w) VALUES ({v}, {v});"
                                            : "INSERT INTO u VALUES ({v}, {v}, {v}, {v});");
    }
    grammar_expand(RULES, seed, pattern.data, 9, schema);
    buffer_free(&pattern);
}

static void assert_all_agree(collato_connection **connections, const char *schema, const char *sql, const char *value)
{
    struct buffer expected = {0};
    for (size_t setup = 0; setup < COUNT_OF(SETUPS); setup++) {
        collato_statement *statement = database_prepare(connections[setup], sql);
        for (size_t number = 1; number <= collato_statement_parameter_count(statement); number++) {
            assert_ok(collato_statement_bind_text(statement, number, value, strlen(value), &error));
        }
        const char *rows = statement_rows(statement);
        if (setup == 0) {
            buffer_add_string(&expected, rows);
        } else if (strcmp(rows, buffer_text(&expected).data) != 0) {
            fprintf(stderr, "%s\nsetup %zu, parameter '%s': %s\nlowered: %.*s\n", schema, setup, value, sql,
                    TEXT_ARGUMENTS(collato_statement_lowered_sql(statement)));
            assert_text(text_of(rows), buffer_text(&expected).data);
        }
        collato_statement_close(statement);
    }
    buffer_free(&expected);
}

static void every_kind_of_index_gives_the_rows_of_a_scan(void **state)
{
    (void)state;
    for (uint64_t round = 0; round < test_rounds(COUNT_OF(COLLATIONS)); round++) {
        uint64_t seed = round;
        struct buffer schema = {0};
        collato_connection *connections[COUNT_OF(SETUPS)];
        make_schema(&seed, round, &schema);
        for (size_t setup = 0; setup < COUNT_OF(SETUPS); setup++) {
            connections[setup] = set_up(setup, round, schema.data);
        }
        for (int i = 0; i < 100; i++) {
            struct buffer sql = {0};
            struct buffer value = {0};
            grammar_expand(RULES, &seed, "{q}", 3, &sql);
            grammar_expand(RULES, &seed, "{f}", 1, &value);
            assert_all_agree(connections, schema.data, sql.data, buffer_text(&value).data);
            buffer_free(&sql);
            buffer_free(&value);
        }
        for (size_t setup = 0; setup < COUNT_OF(SETUPS); setup++) {
            assert_rows(connections[setup], "PRAGMA integrity_check", "ok\n");
            collato_connection_close(connections[setup]);
        }
        buffer_free(&schema);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_kind_of_index_gives_the_rows_of_a_scan)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
