/* The other diagnostics of a check: each is raised where it should be, and its fix makes it go away. */
#include "tests/check/checking.h"

#include <stdio.h>

static void a_conflict_is_fixed_wherever_text_is_compared(void **state)
{
    (void)state;
    static const char *const queries[] = {
        "SELECT * FROM a JOIN b ON a.k = b.k",
        "SELECT * FROM a, b WHERE a.k || 'x' < b.k",
        "SELECT * FROM a, b WHERE a.k COLLATE RTRIM = b.k COLLATE UNICODE",
        "SELECT * FROM a, b WHERE a.k BETWEEN b.k AND 'z'",
        "SELECT * FROM a, b WHERE a.k IN (b.k, 'z')",
        "SELECT * FROM a WHERE k IN (SELECT k FROM b)",
        "SELECT * FROM a, b WHERE a.k LIKE b.k",
        "SELECT * FROM a, b WHERE (a.k, 1) = (b.k, 1)",
        "SELECT CASE a.k WHEN b.k THEN 1 END FROM a, b",
        "SELECT max(a.k, b.k) FROM a, b",
        "SELECT * FROM a, b ORDER BY coalesce(a.k, b.k)",
        "SELECT DISTINCT a.k || b.k FROM a, b",
        "SELECT k FROM a UNION SELECT k FROM b",
        "SELECT * FROM a EXCEPT SELECT * FROM b",
        "SELECT * FROM a JOIN b USING (k)",
        "SELECT * FROM a NATURAL JOIN b",
    };
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        collato_connection *connection = open_with("", "CREATE TABLE a(k TEXT COLLATE NOCASE); CREATE TABLE b(k TEXT)");
        assert_fix_works(connection, queries[i], COLLATO_CODE_COLLATION_CONFLICT, NULL, NULL);
        collato_connection_close(connection);
    }
}

static void a_conflict_in_a_view_or_trigger_is_fixed_by_creating_it_again(void **state)
{
    (void)state;
    collato_connection *connection = open_with("", "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT);"
                                                   "CREATE VIEW v AS SELECT lower(a) AS x FROM t WHERE a = b");
    assert_fix_works(connection, NULL, COLLATO_CODE_COLLATION_CONFLICT, "a = b",
                     "DROP VIEW v;\nCREATE VIEW v AS SELECT lower(a) AS x FROM t WHERE a COLLATE NOCASE = b;");
    database_run(connection, "CREATE TRIGGER g AFTER INSERT ON t BEGIN DELETE FROM t WHERE b = new.a; END");
    assert_fix_works(connection, NULL, COLLATO_CODE_COLLATION_CONFLICT, "b = new.a", NULL);
    collato_connection_close(connection);
}

static void a_conflict_in_a_check_constraint_is_shown_in_its_table(void **state)
{
    (void)state;
    collato_connection *connection =
        open_with("", "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT COLLATE de_DE, CHECK (a <> b))");
    collato_report *report = check_on(connection, NULL);
    const collato_diagnostic *found =
        first_of_code(collato_report_diagnostics(report), COLLATO_CODE_COLLATION_CONFLICT);
    assert_non_null(found);
    assert_text(found->object, "table t");
    assert_text(found->source, "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT COLLATE de_DE, CHECK (a <> b))");
    assert_text(text_slice(found->source, found->span), "a <> b");
    assert_text(text_slice(found->source, found->fix_span), "a");
    collato_report_free(report);
    collato_connection_close(connection);
}

static void where_sqlite_differs_naming_the_collation_ends_the_note(void **state)
{
    (void)state;
    collato_connection *connection = open_with("", "CREATE TABLE t(v TEXT COLLATE NOCASE)");
    assert_fix_works(connection, "SELECT * FROM t WHERE trim(v) = 'x'", COLLATO_CODE_SQLITE_DIFFERS, "trim(v) = 'x'",
                     NULL);
    assert_fix_works(connection, "SELECT * FROM t ORDER BY v || ''", COLLATO_CODE_SQLITE_DIFFERS, NULL, NULL);
    assert_fix_works(connection, "SELECT DISTINCT * FROM (SELECT 1 AS n, trim(v) FROM t)", COLLATO_CODE_SQLITE_DIFFERS,
                     "DISTINCT", "n, \"trim(v)\" COLLATE NOCASE AS \"trim(v)\"");
    assert_fix_works(connection, "SELECT s.* FROM (SELECT trim(v) AS w FROM t) s UNION SELECT 'a'",
                     COLLATO_CODE_SQLITE_DIFFERS, NULL, "s.w COLLATE NOCASE AS w");
    assert_fix_works(connection, "SELECT max(coalesce(v, '')) FROM t", COLLATO_CODE_SQLITE_DIFFERS, NULL, NULL);
    collato_connection_close(connection);
}

static void a_child_takes_its_parents_collation_and_then_joins_to_it(void **state)
{
    (void)state;
    collato_connection *connection = open_with(
        "", "CREATE TABLE parent(n INTEGER, code TEXT COLLATE tr_TR_NOCASE, PRIMARY KEY (n, code));"
            "CREATE TABLE child(code VARCHAR(9) NOT NULL, n INTEGER, FOREIGN KEY (n, code) REFERENCES parent);"
            "INSERT INTO parent VALUES (1, 'ırmak'); INSERT INTO child VALUES ('IRMAK', 1)");
    assert_fix_works(connection, NULL, COLLATO_CODE_FOREIGN_KEY_MISMATCH, "code VARCHAR(9) NOT NULL",
                     "ALTER TABLE child MODIFY COLUMN code VARCHAR(9) COLLATE tr_TR_NOCASE;");
    assert_rows(connection, "SELECT count(*) FROM child JOIN parent ON child.code = parent.code", "1\n");
    assert_fails(connection, "INSERT INTO child VALUES (NULL, 1)", COLLATO_ERROR_CONSTRAINT, "NOT NULL");
    database_run(connection, "CREATE TABLE \"a b\"(x COLLATE NOCASE UNIQUE, \"the boss\" REFERENCES \"a b\"(x))");
    assert_fix_works(connection, NULL, COLLATO_CODE_FOREIGN_KEY_MISMATCH, NULL,
                     "ALTER TABLE \"a b\" MODIFY COLUMN \"the boss\" COLLATE NOCASE;");
    collato_connection_close(connection);
}

static void a_statement_that_makes_a_mismatched_key_says_so(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"CREATE TABLE c(n, k TEXT COLLATE de_DE REFERENCES p)", "k TEXT COLLATE de_DE REFERENCES p"},
        {"CREATE TABLE c(k TEXT, FOREIGN KEY (k) REFERENCES p(k))", "k TEXT"},
        {"CREATE TEMP TABLE c(id TEXT COLLATE RTRIM PRIMARY KEY, up TEXT REFERENCES c)", "up TEXT REFERENCES c"},
        {"ALTER TABLE p ADD up TEXT REFERENCES p", "up TEXT REFERENCES p"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_connection *connection = open_with("", "CREATE TABLE p(k TEXT COLLATE NOCASE PRIMARY KEY)");
        collato_report *report = check_on(connection, cases[i][0]);
        assert_int_equal(count_of_code(collato_report_diagnostics(report), COLLATO_CODE_FOREIGN_KEY_MISMATCH), 1);
        collato_report_free(report);
        collato_diagnostics *diagnostics = NULL;
        assert_ok(collato_connection_execute(connection, cases[i][0], strlen(cases[i][0]), &diagnostics, &error));
        const collato_diagnostic *found = first_of_code(diagnostics, COLLATO_CODE_FOREIGN_KEY_MISMATCH);
        assert_non_null(found);
        assert_text(text_slice(found->source, found->span), cases[i][1]);
        database_run(connection, found->fix.data);
        assert_absent(connection, NULL, COLLATO_CODE_FOREIGN_KEY_MISMATCH);
        assert_absent(connection,
                      "CREATE TABLE IF NOT EXISTS p(k TEXT COLLATE RTRIM UNIQUE, up REFERENCES p(k));"
                      "CREATE TABLE d(a TEXT COLLATE NOCASE REFERENCES p, b TEXT REFERENCES later)",
                      COLLATO_CODE_FOREIGN_KEY_MISMATCH);
        collato_diagnostics_free(diagnostics);
        collato_connection_close(connection);
    }
}

static void keys_on_numbers_equal_rules_or_missing_parents_are_no_mismatch(void **state)
{
    (void)state;
    collato_connection *connection =
        open_with("", "CREATE TABLE p(id INTEGER PRIMARY KEY, name TEXT COLLATE de_DE UNIQUE);"
                      "CREATE TABLE c(a TEXT COLLATE NOCASE REFERENCES p, b TEXT COLLATE NOCASE REFERENCES p(id),"
                      " c TEXT COLLATE en_US REFERENCES p(name), d TEXT REFERENCES gone, e TEXT REFERENCES p(gone))");
    assert_absent(connection, NULL, COLLATO_CODE_FOREIGN_KEY_MISMATCH);
    collato_connection_close(connection);
}

static void an_ascii_only_column_is_migrated_to_all_of_unicode(void **state)
{
    (void)state;
    collato_connection *connection = open_with(
        "CREATE TABLE t(v TEXT COLLATE NOCASE UNIQUE, w TEXT COLLATE RTRIM); INSERT INTO t(v) VALUES ('Zoë')", "");
    assert_rows(connection, "SELECT count(*) FROM t WHERE v = 'ZOË'", "0\n");
    assert_fix_works(connection, NULL, COLLATO_CODE_ASCII_ONLY, NULL,
                     "ALTER TABLE t MODIFY COLUMN v TEXT COLLATE NOCASE;");
    assert_rows(connection, "SELECT count(*) FROM t WHERE v = 'ZOË'", "1\n");
    collato_connection_close(connection);
}

/* Makes a schema as plain SQLite with the extension would, by renaming a collation that it has. */
static collato_connection *open_with_plain_locale(const char *schema)
{
    char sql[512];
    snprintf(sql, sizeof sql,
             "%s; PRAGMA writable_schema = ON; UPDATE sqlite_schema SET sql = replace(sql, 'RTRIM', 'sv_SE')", schema);
    return open_with(sql, "");
}

static void an_unversioned_name_gets_its_fingerprint(void **state)
{
    (void)state;
    static const char *const schemas[] = {
        "CREATE TABLE t(v TEXT COLLATE RTRIM); CREATE INDEX i ON t(v)",
        "CREATE TABLE t(v TEXT, w TEXT); CREATE UNIQUE INDEX i ON t(w COLLATE NOCASE, v COLLATE RTRIM DESC)",
        "CREATE TABLE t(v TEXT, UNIQUE (v COLLATE RTRIM))",
        "CREATE TABLE t(v TEXT CHECK (v < 'z' COLLATE RTRIM))",
        "CREATE TABLE t(v TEXT); CREATE VIEW s AS SELECT v FROM t ORDER BY v COLLATE RTRIM",
    };
    for (size_t i = 0; i < COUNT_OF(schemas); i++) {
        collato_connection *connection = open_with_plain_locale(schemas[i]);
        assert_fix_works(connection, NULL, COLLATO_CODE_UNVERSIONED_COLLATION, NULL, NULL);
        assert_rows(connection, "SELECT count(*) FROM sqlite_schema WHERE instr(sql, 'sv_SE@')", "1\n");
        collato_connection_close(connection);
    }
}

static void a_catalog_is_checked_without_its_database(void **state)
{
    (void)state;
    collato_connection *connection =
        open_with("CREATE TABLE p(k TEXT COLLATE NOCASE PRIMARY KEY)", "CREATE TABLE c(k TEXT REFERENCES p)");
    collato_catalog *catalog;
    collato_diagnostics *diagnostics;
    assert_ok(collato_connection_catalog(connection, &catalog, &error));
    collato_connection_close(connection);
    assert_ok(collato_catalog_check(catalog, &diagnostics, &error));
    collato_catalog_free(catalog);
    assert_int_equal(collato_diagnostics_count(diagnostics), 2);
    assert_text(first_of_code(diagnostics, COLLATO_CODE_ASCII_ONLY)->first.source, "p.k");
    assert_text(first_of_code(diagnostics, COLLATO_CODE_FOREIGN_KEY_MISMATCH)->second.collation, "SQLITE_NOCASE");
    collato_diagnostics_free(diagnostics);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_conflict_is_fixed_wherever_text_is_compared),
        cmocka_unit_test(a_conflict_in_a_view_or_trigger_is_fixed_by_creating_it_again),
        cmocka_unit_test(a_conflict_in_a_check_constraint_is_shown_in_its_table),
        cmocka_unit_test(where_sqlite_differs_naming_the_collation_ends_the_note),
        cmocka_unit_test(a_child_takes_its_parents_collation_and_then_joins_to_it),
        cmocka_unit_test(a_statement_that_makes_a_mismatched_key_says_so),
        cmocka_unit_test(keys_on_numbers_equal_rules_or_missing_parents_are_no_mismatch),
        cmocka_unit_test(an_ascii_only_column_is_migrated_to_all_of_unicode),
        cmocka_unit_test(an_unversioned_name_gets_its_fingerprint),
        cmocka_unit_test(a_catalog_is_checked_without_its_database),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
