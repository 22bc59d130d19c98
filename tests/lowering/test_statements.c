/* What lowering makes of single statements: answers, plans, names, stored forms and errors. */
#include "tests/sqlite/database.h"

#include "core/sql/marks.h"

#include <stdio.h>

static int set_up(void **state)
{
    *state = database_open(":memory:", 0);
    database_run(*state, "CREATE TABLE t(id INTEGER PRIMARY KEY AUTO, v TEXT COLLATE NOCASE, b TEXT, n INTEGER);"
                         "INSERT INTO t(v, b, n) VALUES ('Öl', 'öl', 1), ('ÖL', 'Öl', 2), ('Ähre', 'x', 3);");
    return 0;
}

static int tear_down(void **state)
{
    collato_connection_close(*state);
    return 0;
}

/* Whether an index is covering depends on SQLite's version, so the word is left out. */
static void assert_plan(collato_connection *connection, const char *query, const char *part)
{
    char sql[512];
    snprintf(sql, sizeof sql, "EXPLAIN QUERY PLAN %s", query);
    char plan[1024];
    snprintf(plan, sizeof plan, "%s", database_rows(connection, sql));
    for (char *word; (word = strstr(plan, "COVERING "));) {
        memmove(word, word + strlen("COVERING "), strlen(word) - strlen("COVERING ") + 1);
    }
    if (!strstr(plan, part) || strstr(plan, "TEMP B-TREE")) {
        fail_msg("%s\nwanted '%s' and no sort in:\n%s", query, part, plan);
    }
}

static void a_statement_that_needs_nothing_is_not_edited(void **state)
{
    const char *sql = "SELECT v, max(n) FROM t WHERE v = ? AND b IN ('x', 'y') AND n > 1 /* done */";
    collato_statement *statement = database_prepare(*state, sql);
    assert_text(collato_statement_lowered_sql(statement), sql);
    collato_statement_close(statement);
}

static void edited_results_keep_their_names(void **state)
{
    collato_statement *statement =
        database_prepare(*state, "SELECT DISTINCT upper( v ), trim(V), v LIKE?, (v)COLLATE RTRIM, collation(v)FROM t");
    const char *names[] = {"upper( v )", "trim(V)", "v LIKE?", "(v)COLLATE RTRIM", "collation(v)"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        assert_text(collato_statement_column_name(statement, i), names[i]);
    }
    collato_statement_close(statement);
    assert_rows(*state, "SELECT \"upper(b)\" FROM (SELECT upper(b) FROM t WHERE(v)LIKE'ä%')", "X\n");
}

static void repeated_parameters_keep_their_numbers(void **state)
{
    database_run(*state, "CREATE INDEX hashed ON t USING HASH (v)");
    collato_statement *statement = database_prepare(*state, "SELECT ?, id FROM t WHERE v = ? AND n = ?");
    assert_int_equal(collato_statement_parameter_count(statement), 3);
    assert_ok(collato_statement_bind_integer(statement, 1, 7, &error));
    assert_ok(collato_statement_bind_text(statement, 2, "öl", 3, &error));
    assert_ok(collato_statement_bind_integer(statement, 3, 2, &error));
    assert_text(text_of(statement_rows(statement)), "7|2\n");
    collato_statement_close(statement);
}

static void keyed_indexes_serve_without_being_named(void **state)
{
    static const char *const equalities[] = {
        "SELECT * FROM t WHERE v = ?",
        "SELECT * FROM t WHERE ? IS v OR v = 'x'",
        "SELECT * FROM t WHERE v IN (?, 'x')",
        "SELECT * FROM t WHERE v IN (SELECT value FROM json_each(?))",
        "SELECT * FROM t WHERE v = (SELECT v FROM u WHERE rowid = ?)",
        "SELECT * FROM (VALUES ('a'), ('b')) CROSS JOIN t ON v = column1",
        "SELECT * FROM whole WHERE v = ?",
        "SELECT * FROM u LEFT JOIN t ON t.v = u.v",
        "SELECT * FROM u CROSS JOIN t USING (v)",
        "SELECT * FROM t WHERE b = ? COLLATE UNICODE_CI",
        "SELECT * FROM t WHERE trim(v) = ?",
        "DELETE FROM t WHERE v = ?",
        "SELECT * FROM t WHERE v IS NULL",
        "SELECT * FROM t WHERE v = ? OR v ISNULL",
        "SELECT * FROM t WHERE (n, v) = (?, ?)",
        "SELECT * FROM t WHERE v IN (SELECT v FROM both_halves)",
        "WITH wanted(v) AS (VALUES (?), (?)) SELECT * FROM t WHERE v IN wanted",
        "SELECT * FROM t WHERE v IN (SELECT * FROM (SELECT v FROM u) UNION ALL SELECT v FROM u)",
        "SELECT * FROM t WHERE v IN (SELECT DISTINCT v FROM by_itself)",
    };
    database_run(*state, "CREATE TABLE u(v TEXT COLLATE NOCASE); CREATE VIEW whole AS SELECT * FROM t;"
                         "CREATE VIEW both_halves AS SELECT v FROM u UNION ALL SELECT v FROM u;"
                         "CREATE TABLE by_itself(v TEXT COLLATE NOCASE UNIQUE)");
    for (int sortkey = 0; sortkey < 2; sortkey++) {
        const char *method = sortkey ? "SORTKEY" : "HASH";
        char sql[256];
        snprintf(sql, sizeof sql,
                 "BEGIN; CREATE INDEX keyed1 ON t USING %s (v); CREATE INDEX keyed2 ON t USING %s (trim(v));"
                 "CREATE INDEX keyed3 ON t USING %s (b COLLATE de_DE NOCASE)",
                 method, method, method);
        database_run(*state, sql);
        for (size_t i = 0; i < COUNT_OF(equalities); i++) {
            assert_plan(*state, equalities[i], "SEARCH t USING INDEX keyed");
        }
        database_run(*state, sortkey ? "COMMIT" : "ROLLBACK");
    }
    assert_plan(*state, "SELECT * FROM t WHERE v > (SELECT 'a') ORDER BY v", "SEARCH t USING INDEX keyed1");
    assert_plan(*state, "SELECT v AS k FROM t WHERE v LIKE ? ORDER BY k DESC LIMIT 1", "SEARCH t USING INDEX keyed1");
    assert_plan(*state, "SELECT v, count(*) FROM t GROUP BY 1 ORDER BY 1", "USING INDEX keyed1");
    assert_plan(*state, "SELECT * FROM t ORDER BY 2", "USING INDEX keyed1");
    assert_plan(*state, "SELECT DISTINCT v FROM t ORDER BY v", "USING INDEX keyed1");
    assert_plan(*state, "SELECT * FROM t WHERE (v, id) > (?, ?) ORDER BY v, id", "SEARCH t USING INDEX keyed1");
    assert_plan(*state, "SELECT max(v) FROM t", "SEARCH t USING INDEX keyed1");
    assert_plan(*state, "SELECT rank() OVER (ORDER BY v) FROM t", "USING INDEX keyed1");
}

static void in_searches_no_index_of_another_collation(void **state)
{
    database_run(*state, "CREATE INDEX by_b ON t(b); CREATE INDEX exact ON t(v COLLATE BINARY)");
    assert_rows(*state, "SELECT count(*) FROM t WHERE b IN (SELECT 'X' COLLATE NOCASE)", "1\n");
    assert_rows(*state, "SELECT count(*) FROM t WHERE (b, n) IN (SELECT 'X' COLLATE NOCASE, 3)", "1\n");
    assert_rows(*state, "SELECT count(*) FROM t WHERE (n, b) IN (SELECT 3, 'X' COLLATE NOCASE)", "1\n");
    assert_rows(*state, "SELECT count(*) FROM t WHERE (CAST(b AS TEXT), v) IN (SELECT 'x', 'ähre')", "1\n");
    assert_rows(*state, "SELECT count(*) FROM t WHERE (CAST(b AS TEXT), v) IN (('x', 'ähre'), ('y', 'x'))", "1\n");
}

static void a_long_list_is_keyed_by_one_call(void **state)
{
    struct buffer sql = {0};
    buffer_add_string(&sql, "SELECT id FROM t INDEXED BY hashed WHERE v IN ('äHRE'");
    for (int i = 0; i < 500; i++) {
        buffer_add_string(&sql, ", ?");
    }
    buffer_add_string(&sql, ")");
    database_run(*state, "CREATE INDEX hashed ON t USING HASH (v)");
    collato_statement *statement = database_prepare(*state, sql.data);
    const char *call = strstr(collato_statement_lowered_sql(statement).data, "collato_hash");
    for (int calls = 0; call; call = strstr(call + 1, "collato_hash")) {
        assert_in_range(++calls, 1, 2);
    }
    assert_text(text_of(statement_rows(statement)), "3\n");
    collato_statement_close(statement);
    buffer_free(&sql);
}

static void a_query_that_may_change_its_answer_is_run_once(void **state)
{
    static const char *const sets[] = {"SELECT v FROM chance",
                                       "WITH c AS (SELECT * FROM chance) SELECT v FROM c",
                                       "SELECT v FROM (SELECT v FROM t LIMIT 1)",
                                       "SELECT v FROM t GROUP BY n",
                                       "SELECT DISTINCT v COLLATE UNICODE FROM t",
                                       "SELECT v FROM t UNION SELECT 'a'"};
    database_run(*state,
                 "CREATE INDEX hashed ON t USING HASH (v); CREATE VIEW chance AS SELECT v FROM t WHERE random()");
    for (size_t i = 0; i < COUNT_OF(sets); i++) {
        char sql[256];
        snprintf(sql, sizeof sql, "SELECT * FROM t WHERE v COLLATE NOCASE IN (%s)", sets[i]);
        collato_statement *statement = database_prepare(*state, sql);
        assert_null(strstr(collato_statement_lowered_sql(statement).data, "collato_set"));
        collato_statement_close(statement);
    }
}

static void slips_in_a_collations_name_get_a_hint(void **state)
{
    assert_fails(*state, "SELECT v COLLATE de-DE FROM t", COLLATO_ERROR_SYNTAX, "needs quotes");
    assert_fails(*state, "CREATE TABLE u(v COLLATE de_DE NOCASE NOACENT)", COLLATO_ERROR_SYNTAX,
                 "did you mean NOACCENT?");
    assert_fails(*state, "SELECT v COLLATE \"\" FROM t", COLLATO_ERROR_COLLATION, "collato_collations");
    assert_rows(*state, "SELECT n COLLATE de - n, n COLLATE de-1 nocas FROM t WHERE v COLLATE de ILIKE 'ä%'", "0|2\n");
}

static void order_by_takes_a_name_for_the_column_of_a_star(void **state)
{
    database_run(*state, "CREATE TABLE u(id, v TEXT COLLATE de_DE); INSERT INTO u VALUES (1, 'B'), (2, 'b'), (3, 'c')");
    assert_rows(*state, "SELECT u.* FROM t JOIN u USING (id) ORDER BY v", "2|b\n1|B\n3|c\n");
    assert_rows(*state, "SELECT u.*, t.v AS v FROM t JOIN u USING (id) ORDER BY v DESC LIMIT 1", "3|c|Ähre\n");
    assert_rows(*state, "SELECT u.* FROM t JOIN u USING (id) ORDER BY v COLLATE ORDINAL", "1|B\n2|b\n3|c\n");
    assert_rows(*state, "SELECT b.* FROM u a LEFT JOIN (SELECT * FROM u WHERE id < 3) b USING (v) ORDER BY v",
                "|\n2|b\n1|B\n");
}

static void a_term_that_is_a_number_names_a_result(void **state)
{
    assert_rows(*state, "SELECT trim(v) FROM t GROUP BY -(-1)", "Ähre\nÖl\n");
    assert_fails(*state, "SELECT v FROM t ORDER BY 2 COLLATE NOCASE", COLLATO_ERROR_DATABASE, "out of range");
    assert_fails(*state, "SELECT v FROM t GROUP BY -1 COLLATE NOCASE", COLLATO_ERROR_DATABASE, "out of range");
}

static void keys_hold_in_the_unmatched_rows_of_an_outer_join(void **state)
{
    database_run(*state, "CREATE INDEX keyed ON t USING SORTKEY (v); CREATE TABLE u(k TEXT COLLATE NOCASE);"
                         "INSERT INTO u VALUES ('ähre'); INSERT INTO t(v) VALUES ('Zebra'), ('Apfel')");
    assert_rows(*state, "SELECT id FROM u RIGHT JOIN t ON v = k ORDER BY v, id", "5\n4\n3\n1\n2\n");
    assert_rows(*state, "SELECT count(*) FROM u RIGHT JOIN t ON v = k GROUP BY v", "1\n1\n1\n2\n");
    assert_rows(*state, "SELECT id FROM u FULL JOIN t ON v = k WHERE v = 'zebra'", "4\n");
}

static void distinct_star_keeps_its_names_and_tables(void **state)
{
    const char *sql =
        "SELECT DISTINCT * FROM (SELECT v, 1 AS n FROM t) x FULL JOIN (SELECT v, 2 AS n FROM t) y USING (v) "
        "ORDER BY y.v";
    collato_statement *statement = database_prepare(*state, sql);
    assert_text(collato_statement_column_name(statement, 2), "n");
    assert_text(text_of(statement_rows(statement)), "Ähre|1|2\nÖl|1|2\n");
    collato_statement_close(statement);
}

static void the_columns_of_a_nested_join_keep_their_collations(void **state)
{
    assert_rows(
        *state,
        "CREATE TABLE u(r TEXT COLLATE RTRIM, v TEXT COLLATE NOCASE, d TEXT COLLATE de_DE);"
        "CREATE TABLE made AS SELECT * FROM (SELECT 1 AS one) LEFT JOIN (u JOIN (SELECT v, b FROM t) USING (v));"
        "SELECT column_name, collation FROM collato_columns WHERE table_name = 'made'",
        "one|BINARY\nv|NOCASE\nr|RTRIM\nd|de_DE\nb|BINARY\n");
}

static void a_subquery_sorts_by_a_result_from_the_outer_query(void **state)
{
    assert_rows(*state, "SELECT (SELECT t.v AS k FROM t AS u GROUP BY 1 ORDER BY k) FROM t WHERE n = 3", "Ähre\n");
}

static void a_repeated_column_name_keeps_its_collation(void **state)
{
    assert_rows(*state, "SELECT count(*) FROM (SELECT b AS v, v FROM t) WHERE trim(\"v:1\") = 'öl'", "2\n");
}

static void reindex_takes_the_name_of_a_collation(void **state)
{
    database_run(*state, "CREATE INDEX keyed ON t USING SORTKEY (b COLLATE sv_SE);"
                         "PRAGMA writable_schema = ON;"
                         "UPDATE sqlite_schema SET sql = replace(sql, 'b ', 'v ') WHERE name = 'keyed';"
                         "PRAGMA writable_schema = RESET");
    assert_string_not_equal(database_rows(*state, "PRAGMA integrity_check"), "ok\n");
    assert_rows(*state, "REINDEX sv_SE; PRAGMA integrity_check", "ok\n");
    assert_fails(*state, "REINDEX nothing_here", COLLATO_ERROR_DATABASE, "unable to identify");
}

static void too_many_columns_or_arms_name_the_limit(void **state)
{
    static const char *const parts[][3] = {{"SELECT v", ", v", "2,000"},
                                           {"SELECT v FROM t ORDER BY v", ", v", "2,000"},
                                           {"SELECT 1", " UNION SELECT 1", "500"}};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        struct buffer sql = {0};
        for (int count = 0; count < 2001; count++) {
            buffer_add_string(&sql, parts[i][count > 0]);
        }
        assert_fails(*state, sql.data, COLLATO_ERROR_LIMIT, parts[i][2]);
        buffer_free(&sql);
    }
}

static void a_hash_index_serves_a_binary_column(void **state)
{
    database_run(*state, "CREATE INDEX hashed ON t USING HASH (n, b)");
    assert_plan(*state, "SELECT * FROM t WHERE n = 1 AND b = ?", "hashed (n=? AND <expr>=?)");
    assert_plan(*state, "SELECT * FROM t WHERE n = 1 AND b IN ('öl')", "hashed (n=? AND <expr>=?)");
}

static void a_plain_index_is_never_traded_for_keys(void **state)
{
    database_run(*state, "CREATE INDEX by_v ON t(v); CREATE INDEX by_b ON t(n, b COLLATE de_DE);"
                         "CREATE INDEX cased ON t(b COLLATE NOCASE); CREATE INDEX trimmed ON t(trim(v))");
    assert_plan(*state, "SELECT v FROM t GROUP BY v ORDER BY v", "by_v");
    assert_plan(*state, "SELECT * FROM t WHERE n = 1 ORDER BY b COLLATE en_US", "by_b");
    assert_plan(*state, "SELECT * FROM t ORDER BY trim(v)", "trimmed");
    assert_plan(*state, "SELECT * FROM t WHERE v LIKE ? ESCAPE '!'", "SEARCH t USING INDEX by_v");
    assert_plan(*state, "SELECT * FROM t WHERE b ILIKE 'ö%'", "SEARCH t USING INDEX cased");
    assert_plan(*state, "SELECT * FROM t WHERE collato_starts_with(v, ?)", "SEARCH t USING INDEX by_v");
    assert_plan(*state, "SELECT * FROM t WHERE v LIKE '%l'", "SCAN t");
}

static void alternatives_keep_their_collations_beside_an_index(void **state)
{
    database_run(*state, "CREATE INDEX by_b ON t(b); CREATE INDEX by_v ON t(v)");
    assert_rows(*state, "SELECT count(*) FROM t WHERE b = 'ÖL' COLLATE NOCASE OR b = 'X' COLLATE NOCASE", "3\n");
    assert_rows(*state, "SELECT id FROM t WHERE v COLLATE BINARY = 'öl' OR v = 'ÄHRE'", "3\n");
    assert_plan(*state, "SELECT * FROM t WHERE v = 'öl' OR b = 'x'", "SEARCH t USING INDEX by_v");
    /* Newer versions of SQLite search no index for an OR that has a COLLATE anywhere in it. */
    const char *own_plan =
        plain_rows(":memory:", "CREATE TABLE t(a UNIQUE, b UNIQUE, c);"
                               "EXPLAIN QUERY PLAN SELECT * FROM t WHERE a = 1 OR b = 2 COLLATE BINARY");
    assert_plan(*state, "SELECT * FROM t WHERE v COLLATE ORDINAL_NOCASE = 'öl' OR v = 'ÄHRE'",
                strstr(own_plan, "SEARCH") ? "SEARCH t USING INDEX by_v" : "SCAN t");
}

static void an_upsert_finds_every_kind_of_unique_index(void **state)
{
    static const char *const indexes[][2] = {{"(b COLLATE NOCASE)", "b"},
                                             {"USING HASH (v)", "v"},
                                             {"USING SORTKEY (v)", "v COLLATE NOCASE"},
                                             {"USING HASH (n, trim(v))", "trim(v), n"},
                                             {"(lower(b)) WHERE v LIKE 'ö%'", "lower(b)) WHERE (v LIKE 'ö%'"}};
    database_run(*state, "DELETE FROM t WHERE id = 2");
    for (size_t i = 0; i < COUNT_OF(indexes); i++) {
        char sql[512];
        snprintf(sql, sizeof sql,
                 "BEGIN; CREATE UNIQUE INDEX once ON t %s; INSERT INTO t(v, b, n) VALUES ('öL', 'ÖL', 1) "
                 "ON CONFLICT (%s) DO UPDATE SET n = 9 WHERE excluded.v = 'öl' RETURNING id, n, v = 'öl'; ROLLBACK",
                 indexes[i][0], indexes[i][1]);
        assert_rows(*state, sql, "1|9|1\n");
    }
}

static void what_plain_sqlite_wrote_keeps_its_meaning(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v TEXT COLLATE NOCASE, n); CREATE UNIQUE INDEX once ON t(lower(v));"
                     "CREATE VIEW w AS SELECT trim(v) AS v FROM t WHERE v LIKE 'A%'; INSERT INTO t VALUES ('aÖ', 1)");
    collato_connection *connection = database_open(path, 0);
    assert_rows(connection, "INSERT INTO t VALUES ('AÖ', 1) ON CONFLICT (lower(v)) DO UPDATE SET n = 2 RETURNING n",
                "2\n");
    assert_rows(connection, "SELECT v, collation(v), lower(v), /*sqlite*/(lower(v)) FROM w", "aÖ|BINARY|aö|aÖ\n");
    collato_connection_close(connection);
}

static void stored_sql_gives_back_its_source_after_a_rename(void **state)
{
    database_run(*state, "CREATE VIEW w AS SELECT id, trim(v) AS s FROM t WHERE v NOT LIKE 'ä*/%' ESCAPE '!' "
                         "AND b < 'z' COLLATE \"de-DE\" NOCASE; ALTER TABLE t RENAME v TO name");
    struct buffer source = {0};
    marks_add_source(&source, text_of(database_rows(*state, "SELECT sql FROM sqlite_schema WHERE name = 'w'")), false);
    assert_text(buffer_text(&source), "CREATE VIEW w AS SELECT id, trim(name) AS s FROM t WHERE name NOT LIKE 'ä*/%' "
                                      "ESCAPE '!' AND b < 'z' COLLATE \"de-DE\" NOCASE\n");
    buffer_free(&source);
    assert_rows(*state, "SELECT id FROM w WHERE s = 'öl'", "1\n2\n");
}

static void joined_columns_follow_the_stronger_side(void **state)
{
    assert_rows(*state, "SELECT count(*) FROM (SELECT 'öl' AS v) NATURAL JOIN t", "2\n");
    assert_rows(*state,
                "SELECT count(*) FROM (SELECT DISTINCT * FROM (SELECT v FROM t) FULL JOIN (SELECT v FROM t) USING (v))",
                "2\n");
    assert_rows(*state, "SELECT count(*) FROM (SELECT b AS v FROM t) JOIN (t x JOIN t y USING (v)) USING (v)", "2\n");
    assert_rows(*state, "SELECT count(*) FROM t a FULL JOIN t b USING (v) JOIN (SELECT 'öl' AS v) USING (v)", "4\n");
    assert_rows(*state, "SELECT count(*) FROM t FULL JOIN (SELECT 'x' AS v) USING (v) WHERE v = 'öl'", "2\n");
    assert_rows(*state,
                "SELECT count(x.id) FROM t x JOIN t y USING (v) JOIN (SELECT b AS v FROM t WHERE n = 1) USING (v) "
                "RIGHT JOIN (SELECT 1) ON true",
                "4\n");
}

static void a_recursive_query_takes_the_collation_of_a_later_arm(void **state)
{
    assert_rows(*state, "WITH RECURSIVE r(s) AS (SELECT 'öl' UNION SELECT v FROM r, t WHERE s = 'ÖL') SELECT s FROM r",
                "öl\nÄhre\n");
}

static void a_compound_query_is_ordered_by_an_edited_expression(void **state)
{
    assert_rows(*state, "SELECT upper(v) FROM t UNION SELECT 'a' ORDER BY upper(v) DESC", "ÖL\nÄHRE\na\n");
}

static void a_union_keeps_its_collation_over_a_flattened_arm(void **state)
{
    assert_rows(
        *state,
        "SELECT count(*) FROM (SELECT v FROM t UNION SELECT b FROM (SELECT b FROM t UNION ALL SELECT b FROM t))",
        "3\n");
}

static void a_conflict_warns_only_where_it_is_compared(void **state)
{
    static const struct {
        const char *sql;
        size_t count;
    } cases[] = {{"SELECT v || b FROM t UNION ALL SELECT b FROM t", 0},
                 {"SELECT v = n, v = b COLLATE RTRIM, length(v) = length(b) FROM t", 0},
                 {"SELECT v BETWEEN b AND b FROM t", 1},
                 {"SELECT * FROM (SELECT v || b AS s FROM t) WHERE s = 'x'", 1},
                 {"SELECT v FROM t UNION SELECT b FROM t", 1},
                 {"SELECT b LIKE v FROM t ORDER BY coalesce(v, b)", 2}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_statement *statement = database_prepare(*state, cases[i].sql);
        assert_int_equal(collato_diagnostics_count(collato_statement_diagnostics(statement)), cases[i].count);
        collato_statement_close(statement);
    }
}

static void sqlites_errors_point_into_the_source(void **state)
{
    static const char *const cases[][3] = {{"SELECT lower(v), t.bb FROM t", "bb", "did you mean b?"},
                                           {"SELECT upper(v) FROM tt", "tt", "did you mean t?"},
                                           {"INSERT INTO t(vv) VALUES (1)", "vv", "did you mean v?"},
                                           {"SELECT v LIKE 'x', nothing_(1) FROM t", "nothing_", ""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_error *error = database_error(*state, cases[i][0]);
        assert_text(text_slice(collato_error_source(error), collato_error_span(error)), cases[i][1]);
        assert_text(collato_error_hint(error), cases[i][2]);
        collato_error_free(error);
    }
}

static void a_long_chain_of_common_tables_meets_the_nesting_limit(void **state)
{
    struct buffer sql = {0};
    buffer_add_string(&sql, "WITH c0 AS (SELECT v FROM t)");
    for (int i = 1; i <= 5000; i++) {
        buffer_format(&sql, ", c%d AS (SELECT * FROM c%d)", i, i - 1);
    }
    buffer_add_string(&sql, " SELECT * FROM c5000");
    assert_fails(*state, sql.data, COLLATO_ERROR_LIMIT, "nesting");
    buffer_free(&sql);
}

static void lowering_survives_every_failed_allocation(void **state)
{
    database_run(*state, "CREATE INDEX keyed ON t USING HASH (v); CREATE VIEW w AS SELECT trim(v) AS v, b FROM t");
    const char *sql = "SELECT lower(v) FROM t JOIN w USING (v) WHERE t.v IN (?, 'x') AND t.b = w.v ORDER BY 1";
    for (size_t allowed = 0, failed = true; failed; allowed++) {
        collato_statement *statement = NULL;
        allocations_fail_after(allowed);
        collato_status status = collato_connection_prepare(*state, sql, strlen(sql), &statement, NULL, NULL);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        collato_statement_close(statement);
    }
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(a_statement_that_needs_nothing_is_not_edited),
        TEST(edited_results_keep_their_names),
        TEST(repeated_parameters_keep_their_numbers),
        TEST(keyed_indexes_serve_without_being_named),
        TEST(in_searches_no_index_of_another_collation),
        TEST(a_long_list_is_keyed_by_one_call),
        TEST(a_query_that_may_change_its_answer_is_run_once),
        TEST(slips_in_a_collations_name_get_a_hint),
        TEST(order_by_takes_a_name_for_the_column_of_a_star),
        TEST(a_term_that_is_a_number_names_a_result),
        TEST(keys_hold_in_the_unmatched_rows_of_an_outer_join),
        TEST(distinct_star_keeps_its_names_and_tables),
        TEST(the_columns_of_a_nested_join_keep_their_collations),
        TEST(a_subquery_sorts_by_a_result_from_the_outer_query),
        TEST(a_repeated_column_name_keeps_its_collation),
        TEST(reindex_takes_the_name_of_a_collation),
        TEST(too_many_columns_or_arms_name_the_limit),
        TEST(a_hash_index_serves_a_binary_column),
        TEST(a_plain_index_is_never_traded_for_keys),
        TEST(alternatives_keep_their_collations_beside_an_index),
        TEST(an_upsert_finds_every_kind_of_unique_index),
        TEST(what_plain_sqlite_wrote_keeps_its_meaning),
        TEST(stored_sql_gives_back_its_source_after_a_rename),
        TEST(joined_columns_follow_the_stronger_side),
        TEST(a_recursive_query_takes_the_collation_of_a_later_arm),
        TEST(a_compound_query_is_ordered_by_an_edited_expression),
        TEST(a_union_keeps_its_collation_over_a_flattened_arm),
        TEST(a_conflict_warns_only_where_it_is_compared),
        TEST(sqlites_errors_point_into_the_source),
        TEST(a_long_chain_of_common_tables_meets_the_nesting_limit),
        TEST(lowering_survives_every_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
