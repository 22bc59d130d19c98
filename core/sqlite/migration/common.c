/* What several steps of a run need. */
#include "core/sqlite/migration/run.h"

const struct table_impact *run_impact_on(const struct run *run, collato_text schema, collato_text table)
{
    for (size_t i = 0; i < run->plan->impact_count; i++) {
        const struct table_impact *impact = &run->plan->impacts[i];
        if (!run->skipped[i] && name_equals(impact->table->name, table) && name_equals(impact->table->schema, schema)) {
            return impact;
        }
    }
    return NULL;
}

collato_status run_list_objects(struct run *run, struct object_list *out)
{
    *out = (struct object_list){0};
    collato_status status = schema_refresh(run->connection, FRESH_AS_FILES, run->error);
    return status ? status
                  : schema_objects(run->connection, NO_TEXT, &run->arena, &out->items, &out->count, run->error);
}

collato_status run_has_journal(struct run *run, collato_text schema, bool *out)
{
    sqlite3_stmt *query = NULL;
    collato_status status =
        query_prepare(run->connection, &query, run->error, "PRAGMA \"%.*w\".journal_mode", TEXT_ARGUMENTS(schema));
    *out = query_next(run->connection, query, &status, run->error) && !name_equals(query_text(query, 0), TEXT("off"));
    sqlite3_finalize(query);
    return status;
}

void run_undo(struct run *run, const struct savepoint *savepoint)
{
    savepoint_end(run->connection, savepoint, COLLATO_ERROR_CONSTRAINT, NULL);
}
