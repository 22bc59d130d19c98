/* Copies the live catalog into one that owns its data. */
#include "core/sqlite/snapshot.h"

#include "core/analysis/view.h"
#include "core/sql/marks.h"
#include "core/sqlite/query.h"
#include "core/sqlite/schema.h"

struct snapshot {
    collato_connection *connection;
    collato_catalog *catalog;
    struct arena arena;
    struct buffer source;
};

static collato_status copy_definitions(struct snapshot *snapshot, collato_error **error)
{
    struct collation_definition *definitions;
    size_t count = 0;
    collato_status status =
        schema_definitions(snapshot->connection, NO_TEXT, &snapshot->arena, &definitions, &count, error);
    for (size_t i = 0; status == COLLATO_OK && i < count; i++) {
        /* Of two files that define one name, the first wins, as it does in a query. */
        if (!model_collation_named(snapshot->catalog, definitions[i].name)) {
            collato_collation_info info = {
                .name = definitions[i].name, .locale = definitions[i].locale, .rules = definitions[i].rules};
            status = model_add_collation(snapshot->catalog, &info, error);
        }
    }
    return status;
}

/* The result lasts until the next call. */
static collato_status recover_source(struct snapshot *snapshot, collato_text stored, collato_text *out,
                                     collato_error **error)
{
    snapshot->source.length = 0;
    marks_add_source(&snapshot->source, stored, false);
    *out = buffer_text(&snapshot->source);
    return snapshot->source.failed ? error_memory(error) : COLLATO_OK;
}

static collato_status copy_table(struct snapshot *snapshot, const struct schema_object *object, collato_error **error)
{
    const struct catalog_source *live = &snapshot->connection->source;
    const struct catalog_table *found;
    collato_status status = live->find_table(live->context, object->schema, object->name, &found, error);
    if (status != COLLATO_OK || !found) {
        return status;
    }
    struct catalog_table table = *found;
    if (table.kind == TABLE_VIEW) {
        status = analyse_view_columns(&snapshot->arena, found, live, &table.columns, &table.column_count, error);
    }
    if (status == COLLATO_OK) {
        status = recover_source(snapshot, found->sql, &table.sql, error);
    }
    return status == COLLATO_OK ? model_copy_table(snapshot->catalog, &table, error) : status;
}

static collato_status copy_object(struct snapshot *snapshot, const struct schema_object *object, collato_error **error)
{
    if (object->internal || object->kind == OBJECT_INDEX) {
        return COLLATO_OK;
    }
    if (object->kind != OBJECT_TRIGGER) {
        return copy_table(snapshot, object, error);
    }
    collato_trigger_info info = {.schema = object->schema, .name = object->name, .table = object->table};
    collato_status status = recover_source(snapshot, object->sql, &info.sql, error);
    return status == COLLATO_OK ? model_add_trigger(snapshot->catalog, &info, error) : status;
}

static collato_status copy_objects(struct snapshot *snapshot, collato_error **error)
{
    const struct schema_object **objects;
    size_t count = 0;
    collato_status status = schema_objects(snapshot->connection, NO_TEXT, &snapshot->arena, &objects, &count, error);
    /* SQLite searches the temporary tables first, so they come first here. */
    for (int temporary = 1; temporary >= 0; temporary--) {
        for (size_t i = 0; status == COLLATO_OK && i < count; i++) {
            if (name_equals(objects[i]->schema, TEXT("temp")) == temporary) {
                status = copy_object(snapshot, objects[i], error);
            }
        }
    }
    return status;
}

collato_status snapshot_take(collato_connection *connection, collato_catalog **out, collato_error **error)
{
    struct snapshot snapshot = {.connection = connection};
    int64_t utf16 = 0;
    collato_status status = schema_refresh(connection, FRESH_AS_FILES, error);
    if (status == COLLATO_OK) {
        status = query_integer(connection, &utf16, error, "SELECT length(CAST('a' AS BLOB)) > 1");
    }
    if (status == COLLATO_OK) {
        status =
            model_create(&(collato_catalog_info){.flags = utf16 ? COLLATO_CATALOG_UTF16 : 0}, &snapshot.catalog, error);
    }
    if (status == COLLATO_OK) {
        status = copy_definitions(&snapshot, error);
    }
    if (status == COLLATO_OK) {
        status = copy_objects(&snapshot, error);
    }
    if (status != COLLATO_OK) {
        model_free(snapshot.catalog);
    }
    *out = status == COLLATO_OK ? snapshot.catalog : NULL;
    buffer_free(&snapshot.source);
    arena_free(&snapshot.arena);
    return status;
}
