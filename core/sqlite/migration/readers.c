/* Keeps a migration from breaking a view or trigger. SQLite looks at their bodies only when they are used, and a body
 * can rest on a collation: ON CONFLICT (v COLLATE NOCASE) needs a unique key under just that one. */
#include "core/sqlite/check/plan.h"
#include "core/sqlite/migration/run.h"

static collato_status plan_body(struct run *run, const struct schema_object *object, collato_error **error)
{
    struct arena arena = {0};
    struct lowered lowered = {0};
    struct plan plan;
    collato_status status = lower_stored(&arena, object->sql, &run->connection->source,
                                         &(struct lower_options){.schema = object->schema}, NULL, &lowered, error);
    if (status == COLLATO_OK) {
        status = plan_statement(run->connection, &arena, &lowered, &plan, error);
    }
    arena_free(&arena);
    return status;
}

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
    collato_error *failure = NULL;
    collato_status status = plan_body(run, object, &failure);
    if (status == COLLATO_ERROR_MEMORY || status == COLLATO_ERROR_INTERRUPTED || status == COLLATO_ERROR_IO) {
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

collato_status readers_try(struct run *run, bool *working)
{
    const struct schema_object **objects = NULL;
    size_t count = 0;
    collato_status status = schema_refresh(run->connection, FRESH_AS_FILES, run->error);
    if (status == COLLATO_OK) {
        status = schema_objects(run->connection, NO_TEXT, &run->arena, &objects, &count, run->error);
    }
    for (size_t i = 0; i < count && status == COLLATO_OK; i++) {
        size_t position = reader_position(run->plan, objects[i]);
        if (position < run->plan->dependent_count) {
            status = try_reader(run, objects[i], &working[position]);
        }
    }
    return status;
}
