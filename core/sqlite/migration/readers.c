/* Keeps a migration from breaking a view or trigger. SQLite looks at their bodies only when they are used, and a body
 * can rest on a collation: ON CONFLICT (v COLLATE NOCASE) needs a unique key under just that one. */
#include "core/sqlite/check/plan.h"
#include "core/sqlite/migration/run.h"

size_t reader_position(const collato_migration_plan *plan, const struct schema_object *object)
{
    for (size_t i = 0; i < plan->dependent_count; i++) {
        const collato_dependent *dependent = &plan->dependents[i];
        bool same_kind = (object->kind == OBJECT_VIEW && dependent->kind == COLLATO_DEPENDENT_VIEW) ||
                         (object->kind == OBJECT_TRIGGER && dependent->kind == COLLATO_DEPENDENT_TRIGGER);
        if (same_kind && name_equals(dependent->name, object->name) && name_equals(dependent->schema, object->schema)) {
            return i;
        }
    }
    return plan->dependent_count;
}

static collato_status try_reader(struct run *run, const struct schema_object *object, bool *works)
{
    struct arena arena = {0};
    struct plan plan;
    collato_error *failure = NULL;
    collato_status status = plan_body(run->connection, &arena, object->sql, &plan, &failure);
    arena_free(&arena);
    if (is_machine_fault(status)) {
        error_forward(run->error, failure);
        return status;
    }
    if (status == COLLATO_OK || !*works) {
        *works = status == COLLATO_OK;
        error_free(failure);
        return COLLATO_OK;
    }
    error_set(run->error, COLLATO_ERROR_UNSUPPORTED, "the change would break %s %s: %s", object_kind_name(object->kind),
              object->name.data, failure->message.data);
    error_hint(run->error, "nothing was changed; first create it again without what rests on the old collation, such "
                           "as a COLLATE in a conflict target");
    error_free(failure);
    return COLLATO_ERROR_UNSUPPORTED;
}

/* Notes which of the plan's views and triggers compile, and fails for one that did before. */
static collato_status try_readers(struct run *run, struct object_list objects)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < objects.count && status == COLLATO_OK; i++) {
        size_t position = reader_position(run->plan, objects.items[i]);
        if (position < run->plan->dependent_count) {
            status = try_reader(run, objects.items[i], &run->working[position]);
        }
    }
    return status;
}

collato_status readers_try(struct run *run)
{
    struct object_list objects;
    collato_status status = run_list_objects(run, &objects);
    return status ? status : try_readers(run, objects);
}

/* An index goes to the temporary table by itself, since that hides the real one. */
static collato_status create_double(struct run *run, const struct schema_object *object, collato_error **error)
{
    struct buffer table = {.arena = &run->arena};
    collato_status status = object->kind == OBJECT_TABLE
                                ? definition_add_layout(object->sql, TEXT("temp"), object->name, &table, error)
                                : COLLATO_OK;
    return status ? status : query_run(run->connection, error, "%s", table.data ? table.data : object->sql.data);
}

/* There are none for a table whose name is taken in temp, or under PRAGMA query_only. */
static collato_status create_doubles(struct run *run, struct object_list future, bool *created)
{
    collato_error *failure = NULL;
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < future.count && status == COLLATO_OK; i++) {
        const struct schema_object *object = future.items[i];
        if (object->kind != OBJECT_TRIGGER && object->sql.data && run_impact_on(run, object->schema, object->table)) {
            status = create_double(run, object, &failure);
        }
    }
    *created = status == COLLATO_OK;
    bool fatal = status == COLLATO_ERROR_MEMORY || status == COLLATO_ERROR_INTERRUPTED;
    error_forward(fatal ? run->error : NULL, failure);
    return fatal ? status : COLLATO_OK;
}

static bool any_works(const struct run *run)
{
    for (size_t i = 0; i < run->plan->dependent_count; i++) {
        if (run->working[i]) {
            return true;
        }
    }
    return false;
}

collato_status readers_try_ahead(struct run *run, struct object_list future)
{
    bool possible = false;
    struct savepoint savepoint;
    collato_status status = any_works(run) ? run_has_journal(run, TEXT("temp"), &possible) : COLLATO_OK;
    status =
        possible && status == COLLATO_OK ? savepoint_begin(run->connection, false, &savepoint, run->error) : status;
    if (status != COLLATO_OK || !possible) {
        return status;
    }
    status = create_doubles(run, future, &possible);
    if (status == COLLATO_OK && possible) {
        status = try_readers(run, future);
    }
    run_undo(run, &savepoint);
    return status;
}
