/* Applies fixes as a user would: by running them, or by pasting them over their span. */
#include "tests/check/checking.h"

#include "core/base/buffer.h"

#include <collato/migrate.h>

collato_connection *open_with(const char *plain_sql, const char *our_sql)
{
    const char *path = *plain_sql ? database_path() : ":memory:";
    if (*plain_sql) {
        assert_string_equal(plain_rows(path, plain_sql), "");
    }
    collato_connection *connection = database_open(path, 0);
    database_run(connection, "PRAGMA synchronous = OFF");
    database_run(connection, our_sql);
    return connection;
}

collato_report *check_on(collato_connection *connection, const char *sql)
{
    collato_checker *checker;
    collato_report *report;
    assert_ok(collato_checker_open_on(connection, &checker, &error));
    assert_ok(sql ? collato_checker_check_sql(checker, sql, strlen(sql), &report, &error)
                  : collato_checker_check_schema(checker, &report, &error));
    collato_checker_close(checker);
    return report;
}

size_t count_of_code(const collato_diagnostics *diagnostics, collato_code code)
{
    size_t count = 0;
    for (size_t i = 0; i < collato_diagnostics_count(diagnostics); i++) {
        count += collato_diagnostics_at(diagnostics, i)->code == code;
    }
    return count;
}

const collato_diagnostic *first_of_code(const collato_diagnostics *diagnostics, collato_code code)
{
    const collato_diagnostic *diagnostic = collato_diagnostics_at(diagnostics, 0);
    for (size_t i = 1; diagnostic && diagnostic->code != code; i++) {
        diagnostic = collato_diagnostics_at(diagnostics, i);
    }
    return diagnostic;
}

static collato_report *check_expecting(collato_connection *connection, const char *sql, collato_code code, size_t count)
{
    collato_report *report = check_on(connection, sql);
    if (collato_report_error_count(report) > 0) {
        fail_msg("%s: %s", sql ? sql : "the schema", collato_error_message(collato_report_error_at(report, 0)).data);
    }
    size_t actual = count_of_code(collato_report_diagnostics(report), code);
    if (actual != count) {
        fail_msg("%s: %s was found %zu times, not %zu", sql ? sql : "the schema", collato_code_name(code).data, actual,
                 count);
    }
    return report;
}

void assert_absent(collato_connection *connection, const char *sql, collato_code code)
{
    collato_report_free(check_expecting(connection, sql, code, 0));
}

void assert_fix_works(collato_connection *connection, const char *sql, collato_code code, const char *marked,
                      const char *fix)
{
    collato_report *report = check_expecting(connection, sql, code, 1);
    const collato_diagnostic *found = first_of_code(collato_report_diagnostics(report), code);
    assert_true(found->first.collation.length > 0 && found->first.source.length > 0 && found->help.length > 0);
    if (marked) {
        assert_text(text_slice(found->source, found->span), marked);
    }
    if (fix) {
        assert_text(found->fix, fix);
    }
    struct buffer edited = {0};
    if (found->fix_kind == COLLATO_FIX_REPLACE) {
        assert_non_null(sql);
        buffer_format(&edited, "%.*s%s%s", (int)found->fix_span.start, sql, found->fix.data, sql + found->fix_span.end);
        sql = edited.data;
    } else if (found->fix_kind == COLLATO_FIX_HOST_CODE) {
        collato_migration_outcome *outcome;
        assert_text_holds(found->fix, "collato reindex ");
        assert_ok(collato_connection_reindex(connection, NULL, NULL, NULL, &outcome, &error));
        collato_migration_outcome_free(outcome);
    } else {
        assert_int_equal(found->fix_kind, COLLATO_FIX_EXECUTE);
        database_run(connection, found->fix.data);
    }
    assert_absent(connection, sql, code);
    buffer_free(&edited);
    collato_report_free(report);
}
