/* One statement, from its warnings to its last row. */
#include "cli/sql/session.h"

#include "cli/output.h"

#include <strings.h>

/* Of the two kinds of EXPLAIN, only a plan has four columns. */
static bool is_plan(const struct rows *rows, collato_text sql)
{
    size_t length = strlen("EXPLAIN");
    return rows->column_count == 4 && sql.length > length && strncasecmp(sql.data, "EXPLAIN", length) == 0;
}

static void print_rows(struct session *session, struct rows *rows, collato_text sql)
{
    if (session->format == FORMAT_JSON) {
        print_json(rows);
    } else if (session->format == FORMAT_CSV) {
        print_csv(rows, session->raw);
    } else {
        fputs(session->printed_table ? "\n" : "", stdout);
        session->printed_table = session->format == FORMAT_TABLE;
        (is_plan(rows, sql) ? print_plan : session->format == FORMAT_TABLE ? print_table : print_list)(rows);
    }
}

enum exit_status session_run(void *context, const struct place *place)
{
    struct session *session = context;
    struct rows rows = {0};
    if (collato_connection_prepare(session->connection, place->sql.data, place->sql.length, &rows.statement, NULL,
                                   &rows.error) != COLLATO_OK) {
        return report_error(rows.error, place);
    }
    size_t reported = report_diagnostics(collato_statement_diagnostics(rows.statement), 0, false, place);
    rows_next(&rows);
    rows.column_count = collato_statement_column_count(rows.statement);
    /* SQLite gives some changes of the schema a column for its own checks. */
    bool has_result = rows.has_row || collato_statement_get_kind(rows.statement) != COLLATO_STATEMENT_SCHEMA;
    if (!rows.error && rows.column_count > 0 && has_result) {
        print_rows(session, &rows, place->sql);
    }
    enum exit_status status = output_flush() ? EXIT_OK : EXIT_FAILED;
    if (rows.error) {
        status = report_error(rows.error, place);
    } else if (rows.out_of_memory) {
        status = report_failure("out of memory");
    } else {
        report_diagnostics(collato_statement_diagnostics(rows.statement), reported, false, place);
    }
    collato_statement_close(rows.statement);
    return status;
}
