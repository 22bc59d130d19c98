/* The course of a migration or a repair: one transaction, in which it is planned, validated and applied. */
#include "core/sqlite/migration/run.h"

static bool is_dry(const struct run *run)
{
    return run->request->flags & COLLATO_MIGRATION_DRY_RUN;
}

/* A statement that is under way would go on reading an index whose order has changed. */
static collato_status require_idle(collato_connection *connection, collato_error **error)
{
    if (!query_is_under_way(connection, false)) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_BUSY, "indexes can't be rebuilt while a statement of this connection runs");
    error_hint(error, "finish, reset or close the other statements first");
    error_set_sqlite_code(error, SQLITE_LOCKED);
    return COLLATO_ERROR_BUSY;
}

static void count_steps(struct run *run)
{
    const collato_migration_plan *plan = run->plan;
    for (size_t i = 0; i < plan->validation_count; i++) {
        run->progress.step_count += is_dry(run) || plan->validations[i].info.kind != COLLATO_VALIDATION_DUPLICATES;
    }
    int64_t passes = is_dry(run) ? 0 : run->request->mend.length > 0 ? 2 : 1;
    for (size_t i = 0; i < plan->impact_count; i++) {
        run->progress.step_count += passes * plan->impacts[i].rewrite;
        for (size_t index = 0; index < plan->impacts[i].table->index_count; index++) {
            run->progress.step_count += passes * apply_reindexes(&plan->impacts[i], index);
        }
    }
}

static collato_status make_plan(struct run *run)
{
    run->input.stored = true;
    run->input.severities = &run->connection->severities;
    run->input.follow_foreign_keys = run->request->flags & COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS;
    collato_status status = schema_refresh(run->connection, FRESH_AS_FILES, run->error);
    if (status == COLLATO_OK) {
        status = targets_resolve(run);
    }
    if (status == COLLATO_OK && (run->input.target_count > 0 || run->request->purpose != PURPOSE_MIGRATE)) {
        status = survey_schema(run);
    }
    if (status == COLLATO_OK) {
        status = plan_make(&run->input, &run->plan, run->error);
    }
    if (status == COLLATO_OK) {
        status = outcome_create(run->plan, &run->outcome, run->error);
    }
    if (status == COLLATO_OK) {
        count_steps(run);
        run->skipped = ARENA_ARRAY(&run->arena, bool, run->plan->impact_count + 1);
        run->working = ARENA_ARRAY(&run->arena, bool, run->plan->dependent_count + 1);
        bool complete = run->skipped && run->working && diagnostics_add_all(&run->plan->diagnostics, &run->unverified);
        status = complete ? diagnostics_raise(&run->plan->diagnostics, run->error) : error_memory(run->error);
    }
    diagnostics_clear(&run->unverified);
    return status;
}

/* Finds what is wrong with the schema that a migration would leave. A repair changes no meaning, so it has nothing to
 * warn of, and strict mode must not stop it. */
static collato_status look_ahead(struct run *run, bool reversible)
{
    struct object_list future;
    collato_status status = rehearse_schema(run, &future);
    status = status ? status : leaving_diagnose(run, future);
    status = status ? status : diagnostics_raise(&run->plan->diagnostics, run->error);
    status = status ? status : readers_try(run);
    return status || (reversible && !is_dry(run)) ? status : readers_try_ahead(run, future);
}

/* Where the change can be rolled back, its views and triggers are tried in the changed schema itself. */
static collato_status migrate(struct run *run, bool reversible)
{
    int64_t orphans = 0;
    collato_status status = deferred_count_orphans(run, &orphans);
    status = status ? status : apply_plan(run);
    status = status || !reversible ? status : readers_try(run);
    return status ? status : deferred_settle(run, orphans);
}

/* Applies the plan, or leaves the transaction as it was. */
static collato_status try_plan(struct run *run, bool reversible)
{
    struct savepoint savepoint;
    collato_status status = savepoint_begin(run->connection, false, &savepoint, run->error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = run->request->purpose == PURPOSE_MIGRATE ? migrate(run, reversible) : apply_plan(run);
    return savepoint_end(run->connection, &savepoint, status, run->error);
}

/* Only when a unique index fails to build are the duplicates looked for. */
static collato_status try_plan_or_list_duplicates(struct run *run)
{
    collato_error **error = run->error;
    collato_error *refusal = NULL;
    run->error = &refusal;
    collato_status status = try_plan(run, true);
    run->error = error;
    if (status == COLLATO_ERROR_CONSTRAINT && !sqlite3_get_autocommit(run->connection->db)) {
        status = validate_rows(run, true);
        if (status != COLLATO_OK || outcome_is_blocked(run->outcome)) {
            error_free(refusal);
            return status;
        }
        status = COLLATO_ERROR_CONSTRAINT;
    }
    error_forward(error, refusal);
    return status;
}

static collato_status can_roll_back(struct run *run, bool *out)
{
    collato_status status = COLLATO_OK;
    *out = true;
    for (size_t i = 0; i < run->plan->impact_count && status == COLLATO_OK && *out; i++) {
        status = run_has_journal(run, run->plan->impacts[i].table->schema, out);
    }
    return status;
}

/* Takes a table's parts off the list of what is rebuilt. */
static void skip_table(struct run *run, size_t impact)
{
    collato_migration_plan *plan = run->plan;
    const struct catalog_table *table = plan->impacts[impact].table;
    size_t kept = 0;
    for (size_t i = 0; i < plan->dependent_count; i++) {
        const collato_dependent *dependent = &plan->dependents[i];
        if (dependent->kind == COLLATO_DEPENDENT_TRIGGER || !name_equals(dependent->table, table->name) ||
            !name_equals(dependent->schema, table->schema)) {
            plan->dependents[kept++] = *dependent;
        }
    }
    plan->dependent_count = kept;
    run->skipped[impact] = true;
}

/* Duplicates in one table are no reason to leave the others drifted. */
static collato_status repair_other_tables(struct run *run)
{
    for (size_t i = 0; i < run->outcome->violation_count; i++) {
        const struct plan_validation *validation = run->outcome->violations[i].validation;
        if (validation->blocking) {
            skip_table(run, validation->impact);
        }
    }
    return try_plan(run, false);
}

/* Applies the whole plan, unless a violation blocks it. */
static collato_status validate_and_apply(struct run *run, bool reversible)
{
    collato_status status = validate_rows(run, false);
    if (status == COLLATO_OK && reversible && !is_dry(run) && !outcome_is_blocked(run->outcome)) {
        return try_plan_or_list_duplicates(run);
    }
    if (status == COLLATO_OK) {
        status = validate_rows(run, true);
    }
    return status != COLLATO_OK || is_dry(run) || outcome_is_blocked(run->outcome) ? status : try_plan(run, reversible);
}

/* A cure that leaves duplicates is undone, and nothing is rebuilt. */
static collato_status mend_and_apply(struct run *run, bool reversible)
{
    if (!reversible) {
        return error_set(run->error, COLLATO_ERROR_UNSUPPORTED, "rows can't be mended while journal_mode is OFF");
    }
    struct savepoint savepoint;
    collato_status status = savepoint_begin(run->connection, false, &savepoint, run->error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = mend_rows(run);
    if (status == COLLATO_OK) {
        status = validate_and_apply(run, true);
    }
    if (status != COLLATO_OK || !outcome_is_blocked(run->outcome)) {
        return savepoint_end(run->connection, &savepoint, status, run->error);
    }
    run_undo(run, &savepoint);
    run->plan->dependent_count = 0;
    return COLLATO_OK;
}

static collato_status carry_out(struct run *run)
{
    bool reversible = false;
    bool mending = run->request->mend.length > 0;
    collato_status status = can_roll_back(run, &reversible);
    if (status == COLLATO_OK && run->plan->change_count > 0) {
        status = look_ahead(run, reversible);
    }
    if (status == COLLATO_OK) {
        status = mending ? mend_and_apply(run, reversible) : validate_and_apply(run, reversible);
    }
    if (status != COLLATO_OK || is_dry(run)) {
        return status;
    }
    run->outcome->applied = !outcome_is_blocked(run->outcome);
    bool partly = !run->outcome->applied && !mending && run->request->purpose != PURPOSE_MIGRATE;
    return partly ? repair_other_tables(run) : COLLATO_OK;
}

static collato_status run_in_transaction(struct run *run)
{
    progress_start(run);
    collato_status status = make_plan(run);
    if (status == COLLATO_OK) {
        status = stand_ins_register(run);
    }
    if (status == COLLATO_OK) {
        status = carry_out(run);
    }
    progress_stop(run);
    stand_ins_remove(run);
    return status;
}

/* Says what state a failure of the machine, as opposed to one of the request, has left the database in. */
static void explain_fault(const struct run *run, collato_status status, bool in_transaction)
{
    if (in_transaction && sqlite3_get_autocommit(run->connection->db)) {
        error_hint(run->error, "SQLite rolled the whole transaction back, so nothing in it was kept");
    } else if (status == COLLATO_ERROR_BUSY) {
        error_hint(run->error, "nothing was changed; try again when the other connection has finished");
    } else if (status == COLLATO_ERROR_INTERRUPTED) {
        error_hint(run->error, "nothing was changed");
    } else if (status == COLLATO_ERROR_IO) {
        error_hint(run->error, "the database is whole; a migration must be able to write to it, with room for a second "
                               "copy of what it rebuilds, there and in the temporary folder");
    }
}

collato_status migration_run(collato_connection *connection, const struct run_request *request,
                             collato_migration_outcome **out, collato_error **error)
{
    struct run run = {.connection = connection, .request = request, .error = error};
    bool in_transaction = !sqlite3_get_autocommit(connection->db);
    /* A virtual table may keep a statement of its own open in a transaction, until it sees a savepoint. */
    collato_status status = in_transaction ? COLLATO_OK : require_idle(connection, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct savepoint savepoint;
    status = savepoint_begin(connection, !is_dry(&run), &savepoint, error);
    if (status == COLLATO_OK && require_idle(connection, error) != COLLATO_OK) {
        savepoint_end(connection, &savepoint, COLLATO_OK, NULL);
        return COLLATO_ERROR_BUSY;
    }
    if (status == COLLATO_OK) {
        status = savepoint_end(connection, &savepoint, run_in_transaction(&run), error);
    }
    if (status == COLLATO_OK) {
        *out = run.outcome;
    } else {
        explain_fault(&run, status, in_transaction);
        outcome_free(run.outcome);
    }
    arena_free(&run.arena);
    return status;
}
