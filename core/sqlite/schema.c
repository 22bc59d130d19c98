/* Lists of what the live catalog holds. */
#include "core/sqlite/schema.h"

#include "core/sqlite/live/definitions.h"
#include "core/sqlite/live/file.h"

/* Reads the files that a schema name means, and gives the range of their numbers. */
static collato_status read_files(collato_connection *connection, collato_text schema, size_t *first, size_t *end,
                                 collato_error **error)
{
    *first = *end = 0;
    if (!schema.data) {
        collato_status status = files_read_all(connection, error);
        while (*end < connection->schema.count && connection->schema.files[*end]) {
            ++*end;
        }
        return status;
    }
    int number = files_number(connection, schema);
    if (number < 0) {
        return error_set(error, COLLATO_ERROR_NAME, "unknown database %.*s", TEXT_ARGUMENTS(schema));
    }
    *first = (size_t)number;
    *end = *first + 1;
    struct schema_file *file = NULL;
    return files_get(connection, number, &file, error);
}

collato_status schema_objects(collato_connection *connection, collato_text schema, struct arena *arena,
                              const struct schema_object ***objects, size_t *count, collato_error **error)
{
    size_t first, end, total = 0;
    *count = 0;
    collato_status status = read_files(connection, schema, &first, &end, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct schema_file **files = connection->schema.files;
    for (size_t i = first; i < end; i++) {
        total += files[i]->entries.count;
    }
    *objects = ARENA_ARRAY(arena, const struct schema_object *, total);
    if (!*objects) {
        return error_memory(error);
    }
    for (size_t i = first; i < end; i++) {
        for (size_t j = 0; j < files[i]->entries.count; j++) {
            (*objects)[(*count)++] = &files[i]->entries.items[j]->object;
        }
    }
    return COLLATO_OK;
}

collato_status schema_definitions(collato_connection *connection, collato_text schema, struct arena *arena,
                                  struct collation_definition **definitions, size_t *count, collato_error **error)
{
    size_t first, end, total = 0;
    *count = 0;
    collato_status status = read_files(connection, schema, &first, &end, error);
    struct schema_file **files = connection->schema.files;
    for (size_t i = first; i < end && status == COLLATO_OK; i++) {
        status = definitions_read(connection, files[i], error);
        total += files[i]->definition_count;
    }
    if (status != COLLATO_OK) {
        return status;
    }
    *definitions = ARENA_ARRAY(arena, struct collation_definition, total);
    if (!*definitions) {
        return error_memory(error);
    }
    for (size_t i = first; i < end; i++) {
        for (size_t j = 0; j < files[i]->definition_count; j++) {
            (*definitions)[(*count)++] = files[i]->definitions[j];
        }
    }
    return COLLATO_OK;
}

const char *object_kind_name(enum object_kind kind)
{
    static const char *const names[] = {
        [OBJECT_TABLE] = "table", [OBJECT_VIEW] = "view", [OBJECT_INDEX] = "index", [OBJECT_TRIGGER] = "trigger"};
    return names[kind];
}

collato_text object_describe(struct arena *arena, const struct schema_object *object)
{
    return arena_format(arena, "%s %.*s", object_kind_name(object->kind), TEXT_ARGUMENTS(object->name));
}
