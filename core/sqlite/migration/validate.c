/* Runs a plan's validation queries, and gives their rows to the outcome. */
#include "core/sql/parser.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/migration/run.h"

struct result_row {
    sqlite3_stmt *query;
    int first_column;
};

static void add_blob_literal(struct buffer *out, const uint8_t *bytes, int size)
{
    buffer_add_string(out, "X'");
    for (int i = 0; bytes && i < size && i < SAMPLE_VALUE_SIZE / 2; i++) {
        buffer_format(out, "%02X", bytes[i]);
    }
    buffer_add_string(out, size > SAMPLE_VALUE_SIZE / 2 ? "'…" : "'");
}

static void add_literal(void *context, size_t position, struct buffer *out)
{
    const struct result_row *row = context;
    int column = row->first_column + (int)position;
    switch (sqlite3_column_type(row->query, column)) {
    case SQLITE_NULL:
        buffer_add_string(out, "NULL");
        break;
    case SQLITE_TEXT:
        outcome_add_text_literal(out, query_text(row->query, column));
        break;
    case SQLITE_BLOB: {
        const uint8_t *bytes = sqlite3_column_blob(row->query, column);
        add_blob_literal(out, bytes, sqlite3_column_bytes(row->query, column));
        break;
    }
    default:
        buffer_add(out, query_text(row->query, column));
    }
}

/* The connection's own options are left out: strict mode or SQLite's LIKE must not change what a constraint means. */
static collato_status prepare_validation(collato_connection *connection, collato_text sql, sqlite3_stmt **out,
                                         collato_error **error)
{
    struct arena arena = {0};
    collato_diagnostics ignored = {0};
    struct statement *statement = NULL;
    struct lowered lowered = {0};
    collato_status status = parse_statement(&arena, sql, DIALECT_COLLATO, &statement, error);
    if (status == COLLATO_OK) {
        status = lower_statement(&arena, sql, statement, &connection->source,
                                 &(struct lower_options){.no_rewrites = true}, &ignored, &lowered, error);
    }
    if (status == COLLATO_OK) {
        status = query_prepare(connection, out, error, "%.*s", TEXT_ARGUMENTS(lowered.sql));
    }
    diagnostics_clear(&ignored);
    arena_free(&arena);
    return status;
}

static collato_status run_validation(struct run *run, const struct plan_validation *validation)
{
    bool grouped = validation->info.kind == COLLATO_VALIDATION_DUPLICATES;
    struct result_row row = {.first_column = grouped ? 1 : 0};
    collato_status status =
        progress_step(run, "checking", validation->info.table, &run->plan->impacts[validation->impact]);
    if (status == COLLATO_OK) {
        status = prepare_validation(run->connection, validation->info.query, &row.query, run->error);
    }
    while (query_next(run->connection, row.query, &status, run->error)) {
        int64_t group = grouped ? sqlite3_column_int64(row.query, 0) : 0;
        status = outcome_add_row(run->outcome, validation, group, add_literal, &row, run->error);
    }
    sqlite3_finalize(row.query);
    return status;
}

collato_status validate_rows(struct run *run, bool duplicates)
{
    collato_status status = schema_refresh(run->connection, FRESH_AS_FILES, run->error);
    for (size_t i = 0; i < run->plan->validation_count && status == COLLATO_OK; i++) {
        const struct plan_validation *validation = &run->plan->validations[i];
        if ((validation->info.kind == COLLATO_VALIDATION_DUPLICATES) == duplicates) {
            status = run_validation(run, validation);
        }
    }
    return status;
}
