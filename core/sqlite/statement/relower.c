/* A view or trigger is lowered under the collations that its tables have. SQLite lets it exist before they do, and lets
 * them be replaced, so it is lowered again whenever a table that it names is made or altered. */
#include "core/sql/marks.h"
#include "core/sqlite/live/file.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/query.h"
#include "core/sqlite/schema_edit.h"
#include "core/sqlite/statement/procedure.h"

struct dependents {
    collato_connection *connection;
    collato_text name;
    struct arena arena;
    const struct schema_object **objects;
    size_t count;
    struct name_map seen; /* By "file number:row id". */
    struct schema_edit *edits;
    size_t edit_count;
    collato_status status;
    collato_error **error;
};

static void add_unseen(struct dependents *dependents, size_t number, const struct schema_object *object)
{
    collato_text key = arena_format(&dependents->arena, "%zu:%lld", number, (long long)object->row_id);
    if (!name_map_get(&dependents->seen, key)) {
        name_map_put(&dependents->seen, &dependents->arena, key, dependents);
        *ARENA_APPEND(&dependents->arena, dependents->objects, dependents->count) = object;
    }
}

static void add_mentions_of(struct dependents *dependents, collato_text name)
{
    const struct live_schema *schema = &dependents->connection->schema;
    for (size_t number = 0; number < schema->count && dependents->status == COLLATO_OK; number++) {
        const struct mentioners *holders = NULL;
        if (schema->files[number]) {
            dependents->status = file_find_mentions(schema->files[number], name, &holders, dependents->error);
        }
        for (size_t i = 0; holders && i < holders->count; i++) {
            const struct schema_entry *entry = holders->items[i];
            const struct schema_object *object = &entry->object;
            /* Every view holds its own name. */
            if (!entry->dropped && (object->kind != OBJECT_VIEW || !name_equals(object->name, name))) {
                add_unseen(dependents, number, object);
            }
        }
    }
}

static void collect(void *context)
{
    struct dependents *dependents = context;
    add_mentions_of(dependents, dependents->name);
    for (size_t i = 0; i < dependents->count; i++) {
        if (dependents->objects[i]->kind == OBJECT_VIEW) {
            add_mentions_of(dependents, dependents->objects[i]->name);
        }
    }
    dependents->edits = ARENA_ARRAY(&dependents->arena, struct schema_edit, dependents->count);
}

/* Without `diagnostics`, none counts as an error. */
static collato_status lower_again(struct dependents *dependents, const struct schema_object *object,
                                  collato_diagnostics *diagnostics)
{
    collato_connection *connection = dependents->connection;
    struct arena arena = {0};
    collato_diagnostics found = {0};
    struct lower_options options = {.severities = diagnostics ? &connection->severities : NULL,
                                    .schema = object->schema};
    struct lowered lowered = {0};
    collato_status status =
        lower_stored(&arena, object->sql, &connection->source, &options, &found, &lowered, dependents->error);
    if (status == COLLATO_OK && !text_equals(lowered.sql, object->sql)) {
        struct schema_edit edit = {object, arena_copy(&dependents->arena, lowered.sql)};
        dependents->edits[dependents->edit_count++] = edit;
        status = edit.sql.data && (!diagnostics || diagnostics_add_all(diagnostics, &found))
                     ? COLLATO_OK
                     : error_memory(dependents->error);
    }
    diagnostics_clear(&found);
    arena_free(&arena);
    return status;
}

static collato_status find_dependents(struct dependents *dependents)
{
    dependents->status = files_read_all(dependents->connection, dependents->error);
    if (dependents->status == COLLATO_OK && arena_run(&dependents->arena, collect, dependents) != COLLATO_OK) {
        return dependents->status ? dependents->status : error_memory(dependents->error);
    }
    return dependents->status;
}

bool relower_is_needed(collato_connection *connection, collato_text name)
{
    struct dependents dependents = {.connection = connection, .name = name};
    bool needed = find_dependents(&dependents) != COLLATO_OK || dependents.count > 0;
    arena_free(&dependents.arena);
    return needed;
}

collato_status relower_dependents(collato_connection *connection, collato_text name, collato_diagnostics *diagnostics,
                                  collato_error **error)
{
    struct dependents dependents = {.connection = connection, .name = name, .error = error};
    collato_status status = find_dependents(&dependents);
    for (size_t i = 0; i < dependents.count && status == COLLATO_OK; i++) {
        status = lower_again(&dependents, dependents.objects[i], diagnostics);
    }
    status = status ? status : schema_replace(connection, dependents.edits, dependents.edit_count, error);
    arena_free(&dependents.arena);
    return status;
}

static collato_status replace_in_savepoint(const struct dependents *dependents)
{
    collato_connection *connection = dependents->connection;
    struct savepoint savepoint;
    collato_status status = savepoint_begin(connection, false, &savepoint, dependents->error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = schema_replace(connection, dependents->edits, dependents->edit_count, dependents->error);
    return savepoint_end(connection, &savepoint, status, dependents->error);
}

collato_status relower_temporary(collato_connection *connection, collato_error **error)
{
    struct dependents dependents = {.connection = connection, .error = error};
    struct schema_file *file = NULL;
    collato_status status = files_get(connection, TEMP_FILE, &file, error);
    size_t count = file ? file->entries.count : 0;
    if (count > 0 && !(dependents.edits = ARENA_ARRAY(&dependents.arena, struct schema_edit, count))) {
        return error_memory(error);
    }
    for (size_t i = 0; i < count && status == COLLATO_OK; i++) {
        const struct schema_object *object = &file->entries.items[i]->object;
        if ((object->kind == OBJECT_VIEW || object->kind == OBJECT_TRIGGER) && marks_present(object->sql)) {
            status = lower_again(&dependents, object, NULL);
        }
    }
    connection->schema.temporary_checked = status == COLLATO_OK && dependents.edit_count == 0;
    if (status == COLLATO_OK && dependents.edit_count > 0) {
        status = replace_in_savepoint(&dependents);
    }
    arena_free(&dependents.arena);
    return status;
}
