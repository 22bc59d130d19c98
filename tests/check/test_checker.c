/* The checker as a whole: it finds everything, runs nothing, explains, and survives a lack of memory. */
#include "tests/check/checking.h"

#include <stdio.h>
#include <unistd.h>

static const char SCHEMA[] = "CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE);"
                             "CREATE TABLE orders(buyer TEXT REFERENCES users(name));"
                             "CREATE INDEX by_buyer ON orders(buyer);"
                             "CREATE VIEW sales AS SELECT * FROM users LEFT JOIN orders ON name = buyer;"
                             "CREATE VIEW broken AS SELECT nmae FROM users;"
                             "INSERT INTO users VALUES (1, 'kept');";

static const char SCRIPT[] =
    "SELECT nmae FROM users;\n"
    "SELEC 'a;b';\n"
    "-- a comment; with a semicolon\n"
    "SELECT * FROM orders WHERE buyer = :name COLLATE NOCASE;\n"
    "SELECT 'a' COLLATE NOCAES;\n"
    "CREATE TABLE later(v); SELECT * FROM later;\n"
    "ALTER TABLE usres MODIFY name COLLATE RTRIM; ALTER TABLE users MODIFY nam COLLATE RTRIM;\n"
    "ALTER TABLE users MODIFY name TEXT COLLATE RTIRM;\n"
    "SELECT * FROM users, orders WHERE buyer <> name";

static void assert_error(const collato_report *report, size_t position, collato_status status, const char *marked,
                         const char *hint)
{
    const collato_error *error = collato_report_error_at(report, position);
    assert_non_null(error);
    assert_int_equal(collato_error_status(error), status);
    assert_text(text_slice(collato_error_source(error), collato_error_span(error)), marked);
    assert_text_holds(collato_error_hint(error), hint);
}

static void a_script_is_checked_past_its_errors_and_every_span_counts_from_its_start(void **state)
{
    (void)state;
    collato_connection *connection = open_with("", SCHEMA);
    collato_report *report = check_on(connection, SCRIPT);
    collato_connection_close(connection);
    assert_error(report, 0, COLLATO_ERROR_NAME, "nmae", "name");
    assert_error(report, 1, COLLATO_ERROR_SYNTAX, "SELEC", "");
    assert_error(report, 2, COLLATO_ERROR_COLLATION, "NOCAES", "NOCASE");
    assert_error(report, 3, COLLATO_ERROR_NAME, "later", "a check runs nothing");
    assert_error(report, 4, COLLATO_ERROR_NAME, "usres", "users");
    assert_error(report, 5, COLLATO_ERROR_NAME, "nam", "name");
    assert_error(report, 6, COLLATO_ERROR_COLLATION, "RTIRM", "RTRIM");
    assert_null(collato_report_error_at(report, 7));
    const collato_diagnostics *diagnostics = collato_report_diagnostics(report);
    assert_int_equal(collato_diagnostics_count(diagnostics), 2);
    const collato_diagnostic *unusable = collato_diagnostics_at(diagnostics, 0);
    assert_text(unusable->source, SCRIPT);
    assert_text(text_slice(unusable->source, unusable->span), "buyer = :name COLLATE NOCASE");
    assert_text(text_slice(unusable->source, unusable->first.span), "COLLATE NOCASE");
    assert_text(unusable->second.source, "index by_buyer");
    const collato_diagnostic *conflict = collato_diagnostics_at(diagnostics, 1);
    assert_text(text_slice(conflict->source, conflict->fix_span), "buyer");
    collato_report_free(report);
}

static void a_broken_view_is_an_error_that_hides_no_other_finding(void **state)
{
    (void)state;
    collato_connection *connection = open_with("", SCHEMA);
    collato_report *report = check_on(connection, NULL);
    assert_error(report, 0, COLLATO_ERROR_NAME, "nmae", "name");
    assert_text_holds(collato_error_message(collato_report_error_at(report, 0)), "view broken");
    const collato_diagnostics *diagnostics = collato_report_diagnostics(report);
    assert_int_equal(collato_diagnostics_count(diagnostics), 3);
    assert_text(first_of_code(diagnostics, COLLATO_CODE_FOREIGN_KEY_MISMATCH)->object, "table orders");
    assert_text(first_of_code(diagnostics, COLLATO_CODE_COLLATION_CONFLICT)->object, "view sales");
    assert_text(first_of_code(diagnostics, COLLATO_CODE_INDEX_UNUSABLE)->object, "view sales");
    collato_report_free(report);
    collato_connection_close(connection);
}

static void nothing_takes_effect_even_on_a_connection_that_can_write(void **state)
{
    (void)state;
    const char *path = database_path();
    char statements[][200] = {"DELETE FROM users",
                              "DROP TABLE orders",
                              "PRAGMA user_version = 7",
                              "EXPLAIN PRAGMA recursive_triggers = ON",
                              "PRAGMA query_only = ON",
                              "BEGIN",
                              "CREATE COLLATION mine (LOCALE = 'de')",
                              "ALTER TABLE orders MODIFY buyer TEXT COLLATE RTRIM",
                              "CREATE TEMP TABLE t(v)",
                              "",
                              ""};
    snprintf(statements[COUNT_OF(statements) - 2], sizeof *statements, "ATTACH '%s' AS other", path);
    snprintf(statements[COUNT_OF(statements) - 1], sizeof *statements, "VACUUM INTO '%s'", path);
    static const char probe[] =
        "SELECT * FROM users; PRAGMA user_version; PRAGMA recursive_triggers; PRAGMA query_only;"
        "SELECT count(*) FROM sqlite_schema; SELECT count(*) FROM sqlite_temp_schema;"
        "SELECT collation(buyer) FROM (SELECT 1) LEFT JOIN orders";
    collato_connection *connection = open_with("", SCHEMA);
    collato_checker *checker;
    assert_ok(collato_checker_open_on(connection, &checker, &error));
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        collato_explanation *explanation;
        assert_absent(connection, statements[i], COLLATO_CODE_INDEX_UNUSABLE);
        assert_ok(collato_checker_explain(checker, statements[i], strlen(statements[i]), &explanation, &error));
        collato_explanation_free(explanation);
    }
    collato_checker_close(checker);
    assert_false(collato_connection_in_transaction(connection));
    assert_rows(connection, probe, "1|kept\n0\n0\n0\n6\n0\nBINARY\n");
    assert_int_equal(access(path, F_OK), -1);
    assert_int_equal(collato_checker_open(path, strlen(path), &checker, NULL), COLLATO_ERROR_IO);
    assert_int_equal(access(path, F_OK), -1);
    collato_connection_close(connection);
}

static void a_code_can_be_silenced_or_made_an_error_without_ending_the_check(void **state)
{
    (void)state;
    static const char sql[] = "SELECT * FROM users LEFT JOIN orders ON name = buyer";
    static const collato_severity settings[] = {COLLATO_SEVERITY_ERROR, COLLATO_SEVERITY_SILENT};
    collato_connection *connection = open_with("", SCHEMA);
    collato_checker *checker;
    assert_ok(collato_checker_open_on(connection, &checker, &error));
    for (size_t i = 0; i < COUNT_OF(settings); i++) {
        collato_report *report;
        assert_ok(collato_checker_set_severity(checker, COLLATO_CODE_COLLATION_CONFLICT, settings[i], &error));
        assert_ok(collato_checker_check_sql(checker, sql, strlen(sql), &report, &error));
        const collato_diagnostics *diagnostics = collato_report_diagnostics(report);
        const collato_diagnostic *conflict = first_of_code(diagnostics, COLLATO_CODE_COLLATION_CONFLICT);
        assert_int_equal(conflict ? conflict->severity : COLLATO_SEVERITY_SILENT, settings[i]);
        assert_int_equal(first_of_code(diagnostics, COLLATO_CODE_INDEX_UNUSABLE)->severity, COLLATO_SEVERITY_WARNING);
        collato_report_free(report);
    }
    assert_int_equal(collato_checker_set_severity(checker, (collato_code)99, COLLATO_SEVERITY_NOTE, NULL),
                     COLLATO_ERROR_ARGUMENT);
    collato_checker_close(checker);
    collato_connection_close(connection);
}

static void an_explanation_has_each_comparison_of_text_the_lowered_sql_and_a_nested_plan(void **state)
{
    (void)state;
    static const char sql[] = "SELECT * FROM users WHERE id > 1 AND trim(name) IN (SELECT buyer FROM orders) AND "
                              "name = ? COLLATE RTRIM ORDER BY 'a' || ?";
    static const char *const expected[][4] = {{"trim(name) IN (SELECT buyer FROM orders)", "IN", "NOCASE",
                                               "beats BINARY from orders.buyer only because it is on the left"},
                                              {"name = ? COLLATE RTRIM", "comparison", "RTRIM",
                                               "explicit, from a COLLATE clause; it beats NOCASE from users.name"},
                                              {"'a' || ?", "ORDER BY", "BINARY", "the default"}};
    collato_connection *connection = open_with("", SCHEMA);
    collato_checker *checker;
    collato_explanation *explanation;
    assert_ok(collato_checker_open_on(connection, &checker, &error));
    assert_int_equal(collato_checker_explain(checker, "SELECT 1; SELECT 2", 18, &explanation, NULL),
                     COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_checker_explain(checker, NULL, 0, &explanation, NULL), COLLATO_ERROR_ARGUMENT);
    assert_ok(collato_checker_explain(checker, sql, strlen(sql), &explanation, &error));
    collato_checker_close(checker);
    collato_connection_close(connection);
    assert_int_equal(collato_explanation_comparison_count(explanation), COUNT_OF(expected));
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        const collato_explained_comparison *comparison = collato_explanation_comparison_at(explanation, i);
        assert_text(text_slice(text_of(sql), comparison->span), expected[i][0]);
        assert_text(comparison->operation, expected[i][1]);
        assert_text(comparison->collation, expected[i][2]);
        assert_text_holds(comparison->reason, expected[i][3]);
    }
    assert_text_holds(collato_explanation_lowered_sql(explanation), "ORDINAL_RTRIM");
    assert_text_holds(collato_explanation_step_at(explanation, 0)->detail, "SEARCH users");
    assert_int_equal(collato_explanation_step_at(explanation, 1)->depth, 0);
    assert_text_holds(collato_explanation_step_at(explanation, 2)->detail, "SCAN orders");
    assert_int_equal(collato_explanation_step_at(explanation, 2)->depth, 1);
    assert_int_equal(count_of_code(collato_explanation_diagnostics(explanation), COLLATO_CODE_COLLATION_CONFLICT), 1);
    collato_explanation_free(explanation);
}

/* How many findings a call has, or 0 if it ran out of memory. */
static size_t findings_of(collato_checker *checker, size_t call)
{
    static const char sql[] = "SELECT * FROM users LEFT JOIN orders ON name = buyer";
    collato_report *report = NULL;
    collato_explanation *explanation = NULL;
    collato_status status = call == 0   ? collato_checker_check_schema(checker, &report, NULL)
                            : call == 1 ? collato_checker_check_sql(checker, SCRIPT, strlen(SCRIPT), &report, NULL)
                                        : collato_checker_explain(checker, sql, strlen(sql), &explanation, NULL);
    assert_true((allocations_restore() && status == COLLATO_ERROR_MEMORY) || status == COLLATO_OK);
    size_t count =
        report ? collato_diagnostics_count(collato_report_diagnostics(report)) + collato_report_error_count(report)
        : explanation ? collato_diagnostics_count(collato_explanation_diagnostics(explanation))
                      : 0;
    collato_report_free(report);
    collato_explanation_free(explanation);
    return count;
}

static void without_memory_a_check_fails_and_never_reports_less(void **state)
{
    (void)state;
    static const size_t expected[] = {4, 9, 2};
    collato_connection *connection = open_with("", SCHEMA);
    collato_checker *checker;
    assert_ok(collato_checker_open_on(connection, &checker, &error));
    for (size_t call = 0; call < COUNT_OF(expected); call++) {
        size_t count = 0;
        for (size_t allowed = 0; count == 0; allowed++) {
            allocations_fail_after(allowed);
            count = findings_of(checker, call);
        }
        assert_int_equal(count, expected[call]);
    }
    collato_checker_close(checker);
    collato_connection_close(connection);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_script_is_checked_past_its_errors_and_every_span_counts_from_its_start),
        cmocka_unit_test(a_broken_view_is_an_error_that_hides_no_other_finding),
        cmocka_unit_test(nothing_takes_effect_even_on_a_connection_that_can_write),
        cmocka_unit_test(a_code_can_be_silenced_or_made_an_error_without_ending_the_check),
        cmocka_unit_test(an_explanation_has_each_comparison_of_text_the_lowered_sql_and_a_nested_plan),
        cmocka_unit_test(without_memory_a_check_fails_and_never_reports_less),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
