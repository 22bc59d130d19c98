/* Tells the caller how far a run has come, and lets it be stopped. */
#include "core/sqlite/migration/run.h"

enum {
    INSTRUCTIONS_PER_CALL = 20000,
    INSTRUCTIONS_PER_ROW = 10, /* About what building an index takes. */
    STEP_SIZE = 1000
};

static int32_t report(const struct run *run)
{
    const struct progress *progress = &run->progress;
    int64_t part = progress->instructions * STEP_SIZE / (progress->expected_instructions + 1);
    int64_t done = (progress->steps_begun - 1) * STEP_SIZE + (part < STEP_SIZE ? part : STEP_SIZE - 1);
    int64_t steps = progress->step_count > progress->steps_begun ? progress->step_count : progress->steps_begun;
    return run->request->callback(run->request->context, progress->activity.data, progress->activity.length, done,
                                  steps * STEP_SIZE);
}

static int on_instructions(void *context)
{
    struct run *run = context;
    const collato_connection *connection = run->connection;
    if (connection->undoing) {
        return 0;
    }
    run->progress.instructions += INSTRUCTIONS_PER_CALL;
    return (connection->progress && connection->progress(connection->progress_context)) ||
           (run->progress.steps_begun > 0 && report(run));
}

void progress_start(struct run *run)
{
    if (run->request->callback) {
        sqlite3_progress_handler(run->connection->db, INSTRUCTIONS_PER_CALL, on_instructions, run);
    }
}

void progress_stop(struct run *run)
{
    if (run->request->callback) {
        connection_restore_progress(run->connection);
    }
}

static collato_status count_rows(struct run *run, const struct table_impact *impact, int64_t *out)
{
    const struct catalog_table *table = impact->table;
    /* Counting a table that is half rebuilt is safe, since it compares nothing and reads no other index. */
    return query_integer(run->connection, out, run->error, "SELECT count(*) FROM \"%.*w\".\"%.*w\" NOT INDEXED",
                         TEXT_ARGUMENTS(table->schema), TEXT_ARGUMENTS(table->name));
}

collato_status progress_step(struct run *run, const char *verb, collato_text name, const struct table_impact *impact)
{
    struct progress *progress = &run->progress;
    if (!run->request->callback) {
        return COLLATO_OK;
    }
    int64_t rows = INT32_MAX;
    collato_status status = impact ? count_rows(run, impact, &rows) : COLLATO_OK;
    if (status != COLLATO_OK) {
        return status;
    }
    progress->activity = arena_format(&run->arena, "%s %.*s", verb, TEXT_ARGUMENTS(name));
    if (!progress->activity.data) {
        return error_memory(run->error);
    }
    progress->steps_begun++;
    progress->instructions = 0;
    progress->expected_instructions = rows * INSTRUCTIONS_PER_ROW;
    return report(run) ? error_set(run->error, COLLATO_ERROR_INTERRUPTED, "interrupted") : COLLATO_OK;
}
