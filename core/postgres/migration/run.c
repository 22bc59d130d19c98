/* Plans, validates and applies a migration in one transaction. Only its last word, COMMIT, makes anything last. */
#include "core/postgres/migration/planning.h"

#include <stdlib.h>

struct run {
    struct planning planning;
    collato_migration_outcome *outcome; /* NULL if a plan is all that is wanted. */
};

struct found_row {
    const collato_text *cells;
    const bool *is_number;
};

static void write_literal(void *context, size_t column, struct buffer *out)
{
    const struct found_row *row = context;
    if (!row->cells[column].data || row->is_number[column]) {
        buffer_add(out, row->cells[column].data ? row->cells[column] : TEXT("NULL"));
    } else {
        outcome_add_text_literal(out, row->cells[column]);
    }
}

/* Takes the cursor's next rows, in memory of their own, and says whether there were any. */
static bool fetch_violations(struct run *run, const struct plan_validation *validation)
{
    struct task *task = run->planning.task;
    struct arena arena = {0};
    struct rows rows;
    size_t skipped = validation->info.kind == COLLATO_VALIDATION_DUPLICATES;
    collato_status status =
        driver_run(task->server->driver, &(struct driver_query){.sql = "FETCH 5000 FROM collato_rows"}, &arena, &rows,
                   task->error);
    for (size_t i = 0; status == COLLATO_OK && i < rows.count; i++) {
        struct found_row row = {row_at(&rows, i) + skipped, rows.is_number + skipped};
        int64_t group = skipped ? strtoll(row_at(&rows, i)[0].data, NULL, 10) : 0;
        status = outcome_add_row(run->outcome, validation, group, write_literal, &row, task->error);
    }
    arena_free(&arena);
    task_require(task, status);
    return rows.count > 0;
}

/* Each validation is a step, and the change is the last. */
static void announce(const struct planning *planning, collato_text activity, size_t done)
{
    const struct server_migration *migration = planning->migration;
    if (migration->progress && migration->progress(migration->context, activity.data, activity.length, (int64_t)done,
                                                   (int64_t)planning->plan->validation_count + 1)) {
        task_require(planning->task,
                     error_set(planning->task->error, COLLATO_ERROR_INTERRUPTED, "the migration was interrupted"));
    }
}

static void validate(struct run *run)
{
    struct planning *planning = &run->planning;
    struct task *task = planning->task;
    task_script(task, "SET LOCAL cursor_tuple_fraction = 1");
    task_script(task, buffer_text(&planning->definitions).data);
    for (size_t i = 0; i < planning->plan->validation_count; i++) {
        const struct plan_validation *validation = &planning->plan->validations[i];
        const char *query = validation->info.query.data + planning->definitions.length;
        announce(planning, arena_format(task->arena, "validating %s", validation->info.table.data), i);
        task_query(task, arena_format(task->arena, "DECLARE collato_rows NO SCROLL CURSOR FOR %s", query).data,
                   NO_PARAMETERS);
        while (fetch_violations(run, validation)) {
        }
        task_script(task, "CLOSE collato_rows");
    }
}

static void work(struct task *task)
{
    struct run *run = task->context;
    struct planning *planning = &run->planning;
    planning->task = task;
    planning_run(planning);
    if (!run->outcome) {
        return;
    }
    validate(run);
    if (planning->purpose == FOR_CHANGE && !outcome_is_blocked(run->outcome)) {
        announce(planning, TEXT("changing the columns"), planning->plan->validation_count);
        task_script(task, buffer_text(&planning->change).data);
        announce(planning, TEXT("committing"), planning->plan->validation_count + 1);
        task->commit = true;
    }
}

static void explain_failure(const struct task *task, collato_status status, collato_error **error)
{
    if (task->commit && status == COLLATO_ERROR_IO) {
        error_hint(error,
                   "this happened while committing, so either all was changed or nothing; running it again is safe");
    } else if (status == COLLATO_ERROR_BUSY) {
        error_hint(error, "nothing was changed; try again when the table is idle, or wait longer with "
                          "PGOPTIONS='-c lock_timeout=1min'");
    } else if (error) {
        collato_text hint = (*error)->hint;
        error_hint(error, "nothing was changed%s%.*s", hint.length ? "; " : "", TEXT_ARGUMENTS(hint));
    }
}

static collato_status run_in_transaction(collato_postgres *server, struct run *run, collato_error **error)
{
    struct task task = {server, &run->planning.plan->arena, error, work, .context = run};
    collato_status status = task_run(&task, run->outcome ? BEGIN_WRITING : BEGIN_READING);
    if (status != COLLATO_OK && run->outcome) {
        explain_failure(&task, status, error);
    } else if (run->outcome) {
        run->outcome->applied = task.commit;
    }
    model_free(run->planning.catalog);
    collation_release(run->planning.opened);
    return status;
}

collato_status server_plan(collato_postgres *server, const struct server_migration *migration,
                           collato_migration_plan **out, collato_error **error)
{
    struct run run = {.planning = {.migration = migration, .plan = calloc(1, sizeof **out)}};
    collato_status status = run.planning.plan ? run_in_transaction(server, &run, error) : error_memory(error);
    if (status != COLLATO_OK) {
        plan_free(run.planning.plan);
    }
    *out = status == COLLATO_OK ? run.planning.plan : NULL;
    return status;
}

collato_status server_migrate(collato_postgres *server, const struct server_migration *migration,
                              collato_migration_outcome **out, collato_error **error)
{
    struct run run = {.planning = {.migration = migration,
                                   .purpose = migration->flags & COLLATO_MIGRATION_DRY_RUN ? FOR_DRY_RUN : FOR_CHANGE,
                                   .plan = calloc(1, sizeof(collato_migration_plan))}};
    collato_status status =
        run.planning.plan ? outcome_create(run.planning.plan, &run.outcome, error) : error_memory(error);
    if (status == COLLATO_OK) {
        status = run_in_transaction(server, &run, error);
    }
    if (status != COLLATO_OK) {
        outcome_free(run.outcome);
    }
    *out = status == COLLATO_OK ? run.outcome : NULL;
    return status;
}
