/* index-unusable: where it is raised, that its fix brings an index into SQLite's plan, and where it must keep quiet. */
#include "tests/check/checking.h"

#include <stdio.h>

#define UNUSABLE COLLATO_CODE_INDEX_UNUSABLE

static const char SCHEMA[] = "CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT, w TEXT, note TEXT);"
                             "CREATE INDEX by_v ON t(v);"
                             "CREATE INDEX by_w ON t(w);"
                             "CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE, city TEXT);"
                             "CREATE TABLE orders(buyer TEXT, total INTEGER);"
                             "CREATE INDEX by_buyer ON orders(buyer);"
                             "CREATE TABLE accounts(tenant INTEGER, email TEXT, UNIQUE (tenant, email));"
                             "CREATE TABLE codes(code TEXT PRIMARY KEY, label TEXT) WITHOUT ROWID;"
                             "CREATE TABLE mail(address TEXT COLLATE NOCASE, raw TEXT, live INTEGER, part TEXT);"
                             "CREATE INDEX by_address ON mail(address);"
                             "CREATE INDEX by_raw ON mail(raw COLLATE NOCASE);"
                             "CREATE INDEX by_part ON mail(part) WHERE live = 1;"
                             "CREATE TABLE keyed(h TEXT COLLATE de_DE, s TEXT COLLATE sv_SE, x TEXT);"
                             "CREATE INDEX by_h ON keyed USING HASH (h);"
                             "CREATE INDEX by_s ON keyed USING SORTKEY (s);"
                             "CREATE INDEX by_x ON keyed(trim(x));"
                             "CREATE TABLE \"odd \"\"table\"(\"select\" TEXT UNIQUE);"
                             "CREATE VIEW renamed AS SELECT v AS value FROM t AS inner_t;";

static bool plan_holds(collato_connection *connection, const char *sql, const char *part)
{
    char explained[512];
    snprintf(explained, sizeof explained, "EXPLAIN QUERY PLAN %s", sql);
    return strstr(database_rows(connection, explained), part) != NULL;
}

static void a_new_index_cures_filters_joins_and_sorts_and_sqlite_uses_it(void **state)
{
    (void)state;
    static const char *const queries[] = {
        "SELECT * FROM t WHERE v = ? COLLATE NOCASE",
        "SELECT * FROM main.t WHERE :name COLLATE UNICODE = v",
        "SELECT * FROM t AS a WHERE a.v COLLATE NOCASE IS ?",
        "SELECT * FROM t WHERE v COLLATE NOCASE IN ('a', 'b')",
        "SELECT * FROM t WHERE v COLLATE NOCASE IN (SELECT name FROM users)",
        "SELECT * FROM t WHERE v COLLATE NOCASE BETWEEN ? AND ?",
        "SELECT * FROM t WHERE v > ? COLLATE tr_TR AND v < ? COLLATE tr_TR",
        "SELECT * FROM t WHERE lower(v) = ? OR w = ?",
        "SELECT * FROM t WHERE v COLLATE NOCASE LIKE 'ab%'",
        "SELECT * FROM t WHERE v ILIKE 'ab%'",
        "SELECT * FROM t WHERE collato_starts_with(v COLLATE NOCASE, ?)",
        "SELECT * FROM t WHERE lower(v) = lower(?)",
        "SELECT * FROM t WHERE collato_lower(v) = ?",
        "SELECT * FROM t WHERE collato_upper_invariant(v) = ?",
        "SELECT * FROM mail WHERE collato_lower_turkish(address) = ?",
        "SELECT * FROM t WHERE upper(t.v) IN ('A', 'B')",
        "SELECT * FROM t WHERE lower(v) = ? COLLATE UNICODE",
        "SELECT * FROM t ORDER BY v COLLATE NOCASE DESC LIMIT 10",
        "SELECT lower(v) AS folded FROM t ORDER BY folded",
        "SELECT v COLLATE NOCASE, count(*) FROM t GROUP BY 1",
        "SELECT DISTINCT v COLLATE NOCASE FROM t",
        "SELECT DISTINCT raw FROM mail",
        "SELECT DISTINCT lower(v) FROM t",
        "SELECT count(DISTINCT raw) FROM mail",
        "SELECT max(raw) FROM mail",
        "SELECT min(v COLLATE NOCASE) FROM t WHERE note = 1",
        "SELECT max(email COLLATE NOCASE) FROM accounts WHERE tenant = ?",
        "SELECT * FROM users WHERE id = 1 AND EXISTS (SELECT 1 FROM orders WHERE name = buyer)",
        "SELECT * FROM renamed WHERE value = ? COLLATE NOCASE",
        "SELECT * FROM renamed WHERE lower(value) = ?",
        "WITH c AS (SELECT v FROM t) SELECT * FROM c WHERE v = ? COLLATE NOCASE",
        "SELECT (SELECT sum(total) FROM orders WHERE name = buyer) FROM users",
        "SELECT * FROM users JOIN orders ON name = buyer WHERE users.id = 5",
        "SELECT * FROM users LEFT JOIN orders ON name = buyer",
        "SELECT * FROM (SELECT name AS buyer FROM users) JOIN orders USING (buyer)",
        "SELECT * FROM accounts WHERE tenant = ? AND email = ? COLLATE NOCASE",
        "SELECT * FROM codes WHERE code = ? COLLATE NOCASE",
        "SELECT * FROM mail WHERE raw = ?",
        "SELECT * FROM mail WHERE live = 1 AND part = ? COLLATE NOCASE",
        "SELECT * FROM keyed WHERE h = ? COLLATE NOCASE",
        "SELECT * FROM keyed WHERE s >= ? COLLATE NOCASE",
        "SELECT * FROM keyed WHERE trim(x) = ? COLLATE NOCASE",
        "SELECT * FROM \"odd \"\"table\" WHERE \"select\" = ? COLLATE NOCASE",
        "UPDATE t SET note = 1 WHERE v = ? COLLATE NOCASE",
        "DELETE FROM t WHERE v = ? COLLATE NOCASE",
    };
    collato_connection *connection = open_with("", SCHEMA);
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        database_run(connection, "BEGIN");
        assert_fix_works(connection, queries[i], UNUSABLE, NULL, NULL);
        if (!plan_holds(connection, queries[i], "_index")) {
            fail_msg("%s: the new index is not in the plan", queries[i]);
        }
        database_run(connection, "ROLLBACK");
    }
    collato_connection_close(connection);
}

/* Newer versions of SQLite use no index for an OR that holds a COLLATE, so a new one would be no cure. */
static void an_or_with_a_collate_is_reported_only_where_an_index_could_serve_it(void **state)
{
    (void)state;
    static const char sql[] = "SELECT * FROM t WHERE v = ? COLLATE NOCASE OR w = ?";
    collato_connection *connection = open_with("", SCHEMA);
    collato_report *report = check_on(connection, sql);
    database_run(connection, "CREATE INDEX suited ON t(v COLLATE NOCASE)");
    assert_int_equal(count_of_code(collato_report_diagnostics(report), UNUSABLE),
                     plan_holds(connection, sql, "suited"));
    collato_report_free(report);
    collato_connection_close(connection);
}

static void it_keeps_quiet_where_no_index_is_lost(void **state)
{
    (void)state;
    static const char *const queries[] = {
        "SELECT * FROM t WHERE v = ?",
        "SELECT * FROM t WHERE note = ? COLLATE NOCASE",
        "SELECT * FROM t WHERE lower(note) = ?",
        "SELECT * FROM t WHERE v = ? COLLATE NOCASE AND w = ?",
        "SELECT * FROM t WHERE v = ? COLLATE NOCASE AND id = ?",
        "SELECT * FROM t WHERE v = ? COLLATE NOCASE OR note = ?",
        "SELECT * FROM t WHERE v <> ? COLLATE NOCASE",
        "SELECT * FROM t WHERE NOT v = ? COLLATE NOCASE",
        "SELECT * FROM t WHERE v COLLATE NOCASE NOT IN ('a')",
        "SELECT * FROM t WHERE v = note COLLATE NOCASE",
        "SELECT * FROM t WHERE v ILIKE '%ab'",
        "SELECT * FROM t WHERE v ILIKE '%' || ?",
        "SELECT * FROM t WHERE collato_contains(v COLLATE NOCASE, ?)",
        "SELECT * FROM t NOT INDEXED WHERE v = ? COLLATE NOCASE",
        "SELECT v = ? COLLATE NOCASE FROM t",
        "SELECT * FROM t ORDER BY note, v COLLATE NOCASE",
        "SELECT * FROM t WHERE w = ? ORDER BY v COLLATE NOCASE",
        "SELECT DISTINCT v FROM t",
        "SELECT DISTINCT v COLLATE NOCASE, note FROM t",
        "SELECT DISTINCT h COLLATE NOCASE FROM keyed",
        "SELECT max(v) FROM t",
        "SELECT max(v COLLATE NOCASE, w) FROM t",
        "SELECT max(v COLLATE NOCASE), count(*) FROM t",
        "SELECT max(v COLLATE NOCASE) || min(note) FROM t",
        "SELECT max(v COLLATE NOCASE) FROM t GROUP BY note",
        "SELECT max(v COLLATE NOCASE) FROM t WHERE w = ?",
        "SELECT max(v COLLATE NOCASE) OVER () FROM t",
        "SELECT max(email COLLATE NOCASE) FROM accounts",
        "SELECT * FROM orders LEFT JOIN users ON name = buyer",
        "SELECT * FROM mail JOIN orders ON address = buyer",
        "SELECT * FROM (SELECT address AS buyer FROM mail) JOIN orders USING (buyer)",
        "SELECT * FROM accounts WHERE email = ? COLLATE NOCASE",
        "SELECT * FROM mail WHERE raw = ? COLLATE NOCASE",
        "SELECT * FROM mail WHERE address ILIKE 'ab%'",
        "SELECT * FROM mail WHERE part = ? COLLATE NOCASE",
        "SELECT * FROM keyed WHERE h = ? COLLATE fr_FR",
        "SELECT * FROM keyed WHERE h > ? COLLATE NOCASE",
        "SELECT * FROM keyed WHERE s = ? ORDER BY s",
    };
    collato_connection *connection = open_with("", SCHEMA);
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        assert_absent(connection, queries[i], UNUSABLE);
    }
    assert_absent(connection, NULL, UNUSABLE);
    collato_connection_close(connection);
}

static void the_fix_keeps_the_other_terms_and_the_condition_of_the_index(void **state)
{
    (void)state;
    collato_connection *connection =
        open_with("", "CREATE TABLE t(a INTEGER, b TEXT); CREATE UNIQUE INDEX i ON t(a DESC, b) WHERE b IS NOT NULL");
    assert_fix_works(
        connection, "SELECT * FROM t WHERE a = 1 AND b = ? COLLATE NOCASE", UNUSABLE, "b = ? COLLATE NOCASE",
        "CREATE INDEX IF NOT EXISTS t_a_b_nocase_index ON t (a DESC, b COLLATE NOCASE) WHERE b IS NOT NULL;");
    collato_connection_close(connection);
}

static void a_call_that_only_ignores_case_is_dropped_if_the_index_does_that(void **state)
{
    (void)state;
    collato_connection *connection = open_with("", SCHEMA);
    assert_fix_works(connection, "SELECT * FROM mail WHERE lower(address) = lower(?)", UNUSABLE, NULL, "address = ?");
    assert_fix_works(connection, "SELECT * FROM mail WHERE upper(address) = 'A'", UNUSABLE, NULL, "address");
    assert_fix_works(connection, "SELECT * FROM mail WHERE lower(raw) = lower(:a || :b)", UNUSABLE, NULL,
                     "raw COLLATE NOCASE = (:a || :b)");
    collato_connection_close(connection);
}

static void an_index_on_sqlites_own_lower_is_reported_for_the_query_and_the_schema(void **state)
{
    (void)state;
    static const char *const subjects[] = {"SELECT * FROM t WHERE lower(v) = ?", NULL};
    for (size_t i = 0; i < COUNT_OF(subjects); i++) {
        collato_connection *connection =
            open_with("CREATE TABLE t(v TEXT, w TEXT); CREATE INDEX old ON t(lower(v))", "");
        assert_fix_works(connection, subjects[i], UNUSABLE, subjects[i] ? "lower(v) = ?" : "lower(v)",
                         "CREATE INDEX IF NOT EXISTS t_lower_v_index ON t (lower(v));");
        assert_true(plan_holds(connection, subjects[0], "t_lower_v_index"));
        collato_connection_close(connection);
    }
}

static void views_and_triggers_are_planned_whoever_wrote_them(void **state)
{
    (void)state;
    static const char table[] = "CREATE TABLE t(v TEXT, w TEXT); CREATE INDEX i ON t(v); CREATE TABLE log(v TEXT);";
    static const char *const objects[] = {
        "CREATE VIEW a AS SELECT * FROM t WHERE v = 'x' COLLATE NOCASE",
        "CREATE VIEW a AS SELECT * FROM t WHERE lower(v) = 'x'",
        "CREATE TRIGGER a AFTER INSERT ON log BEGIN DELETE FROM t WHERE v = new.v COLLATE NOCASE; END",
        ("CREATE TRIGGER a BEFORE INSERT ON log WHEN EXISTS (SELECT 1 FROM t WHERE v = NEW.v COLLATE RTRIM) "
         "BEGIN SELECT RAISE(ABORT, 'taken'); END"),
    };
    for (size_t i = 0; i < 2 * COUNT_OF(objects); i++) {
        char schema[512];
        snprintf(schema, sizeof schema, "%s %s", table, objects[i / 2]);
        collato_connection *connection = i % 2 ? open_with(schema, "") : open_with("", schema);
        assert_fix_works(connection, NULL, UNUSABLE, NULL, NULL);
        collato_connection_close(connection);
    }
}

static void a_prepared_statement_reports_it_unless_it_is_silenced_and_fails_if_it_is_denied(void **state)
{
    (void)state;
    static const char sql[] = "SELECT * FROM t WHERE v = 'x' COLLATE NOCASE";
    collato_connection *connection = open_with("", SCHEMA);
    collato_statement *statement = database_prepare(connection, sql);
    assert_int_equal(count_of_code(collato_statement_diagnostics(statement), UNUSABLE), 1);
    collato_statement_close(statement);
    assert_ok(collato_connection_set_severity(connection, UNUSABLE, COLLATO_SEVERITY_SILENT, &error));
    statement = database_prepare(connection, sql);
    assert_int_equal(collato_diagnostics_count(collato_statement_diagnostics(statement)), 0);
    collato_statement_close(statement);
    assert_ok(collato_connection_set_severity(connection, UNUSABLE, COLLATO_SEVERITY_ERROR, &error));
    assert_fails(connection, sql, COLLATO_ERROR_DIAGNOSTIC, "index-unusable");
    collato_connection_close(connection);
}

static void a_new_index_takes_no_name_that_is_in_use(void **state)
{
    (void)state;
    collato_connection *connection =
        open_with("", "CREATE TABLE t(v TEXT); CREATE INDEX t_v_nocase_index ON t(v COLLATE NOCASE);"
                      "ALTER TABLE t RENAME TO old; CREATE TABLE t(v TEXT UNIQUE); CREATE TABLE t_v_nocase_index_2(x)");
    assert_fix_works(connection, "SELECT * FROM t WHERE v = ? COLLATE NOCASE", UNUSABLE, NULL,
                     "CREATE INDEX IF NOT EXISTS t_v_nocase_index_3 ON t (v COLLATE NOCASE);");
    collato_connection_close(connection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_index_cures_filters_joins_and_sorts_and_sqlite_uses_it),
        cmocka_unit_test(an_or_with_a_collate_is_reported_only_where_an_index_could_serve_it),
        cmocka_unit_test(it_keeps_quiet_where_no_index_is_lost),
        cmocka_unit_test(the_fix_keeps_the_other_terms_and_the_condition_of_the_index),
        cmocka_unit_test(a_call_that_only_ignores_case_is_dropped_if_the_index_does_that),
        cmocka_unit_test(an_index_on_sqlites_own_lower_is_reported_for_the_query_and_the_schema),
        cmocka_unit_test(views_and_triggers_are_planned_whoever_wrote_them),
        cmocka_unit_test(a_prepared_statement_reports_it_unless_it_is_silenced_and_fails_if_it_is_denied),
        cmocka_unit_test(a_new_index_takes_no_name_that_is_in_use),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
