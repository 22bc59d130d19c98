/* CREATE COLLATION and DROP COLLATION. A file has our table only while it has a collation in it. */
#include "core/sql/lexer.h"
#include "core/sqlite/live/definitions.h"
#include "core/sqlite/query.h"
#include "core/sqlite/schema_edit.h"
#include "core/sqlite/statement/procedure.h"

static collato_status find_in(collato_connection *connection, collato_text schema, collato_text name,
                              struct schema_file **file, const struct collation_definition **definition,
                              collato_error **error)
{
    int number = files_number(connection, schema);
    *file = NULL;
    *definition = NULL;
    if (number < 0) {
        return error_set(error, COLLATO_ERROR_NAME, "unknown database %.*s", TEXT_ARGUMENTS(schema));
    }
    collato_status status = files_get(connection, number, file, error);
    return status ? status : definitions_find(connection, *file, name, definition, error);
}

/* The table's row goes before all others, so that a dump defines each collation before any table uses it. */
static collato_status create_table(collato_connection *connection, const struct schema_file *file,
                                   collato_error **error)
{
    const char *schema = file->name.data;
    collato_status status = query_run(
        connection, error, "CREATE TABLE \"%w\"." DEFINITIONS_TABLE DEFINITIONS_COLUMNS " WITHOUT ROWID", schema);
    if (status != COLLATO_OK || file->entries.count == 0) {
        return status;
    }
    char *sql = sqlite3_mprintf("UPDATE \"%w\".sqlite_master SET rowid = %lld WHERE name = '" DEFINITIONS_TABLE "'",
                                schema, (long long)file->entries.items[0]->object.row_id - 1);
    status = sql ? schema_run_writable(connection, file->name, sql, error) : error_memory(error);
    sqlite3_free(sql);
    return status;
}

static collato_status check_definition(collato_connection *connection, const struct collation_definition *definition,
                                       collato_error **error)
{
    const struct known_collation *known = name_map_get(&connection->registry.opaque, definition->name);
    if (known && (known->application || known->hosted)) {
        return error_set(error, COLLATO_ERROR_COLLATION, "the application has defined a collation %.*s",
                         TEXT_ARGUMENTS(definition->name));
    }
    collato_status status = registry_check_free_name(&connection->registry, definition->name, error);
    return status ? status : registry_custom(&connection->registry, definition, &known, error);
}

collato_status user_collation_create(collato_connection *connection, const struct statement *tree,
                                     collato_error **error)
{
    struct collation_definition wanted = {created_in(tree), tree->object.name.text, tree->collation->locale,
                                          tree->collation->rules};
    struct schema_file *file = NULL;
    const struct collation_definition *existing = NULL;
    collato_status status = find_in(connection, wanted.schema, wanted.name, &file, &existing, error);
    if (!file || status != COLLATO_OK || (existing && tree->conditional)) {
        return status;
    }
    if (existing) {
        error_set(error, COLLATO_ERROR_COLLATION, "collation %.*s already exists", TEXT_ARGUMENTS(wanted.name));
        error_hint(error, "to change its rules, create another collation and move the columns to that");
        return COLLATO_ERROR_COLLATION;
    }
    status = check_definition(connection, &wanted, error);
    if (status == COLLATO_OK && !name_map_get(&file->tables, TEXT(DEFINITIONS_TABLE))) {
        status = create_table(connection, file, error);
    }
    if (status == COLLATO_OK) {
        status =
            query_run(connection, error,
                      "INSERT INTO \"%w\"." DEFINITIONS_TABLE " VALUES (%.*Q, nullif(%.*Q, ''), nullif(%.*Q, ''), %d)",
                      file->name.data, TEXT_ARGUMENTS(wanted.name), TEXT_ARGUMENTS(wanted.locale),
                      TEXT_ARGUMENTS(wanted.rules), DEFINITIONS_FORMAT);
    }
    return status ? status : schema_touch(connection, file->name, error);
}

/* A stored name follows COLLATE, or is the string that one of our functions starts with. */
static collato_status check_unused_by(const struct schema_object *object, collato_text name, collato_error **error)
{
    struct arena arena = {0};
    collato_status status = COLLATO_OK;
    collato_text sql = object->sql;
    for (struct token token = token_next(sql, 0); token.kind != TOKEN_END && status == COLLATO_OK;
         token = token_next(sql, token.span.end)) {
        if (token.kind != TOKEN_QUOTED_NAME && token.kind != TOKEN_STRING) {
            continue;
        }
        collato_text word = token_unquoted(&arena, text_slice(sql, token.span)), fingerprint = NO_TEXT;
        if (!word.data) {
            status = error_memory(error);
        } else if (name_equals(stored_name_split(word, &fingerprint), name) && fingerprint.data) {
            status = error_set(error, COLLATO_ERROR_COLLATION, "collation %.*s is in use by %s %s",
                               TEXT_ARGUMENTS(name), object_kind_name(object->kind), object->name.data);
            error_hint(error, "drop that first, or give it another collation");
        }
    }
    arena_free(&arena);
    return status;
}

static collato_status check_unused_in(const struct schema_file *file, collato_text name, collato_error **error)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < file->entries.count && status == COLLATO_OK; i++) {
        const struct schema_object *object = &file->entries.items[i]->object;
        status = object->sql.data ? check_unused_by(object, name, error) : COLLATO_OK;
    }
    return status;
}

static collato_status remove_definition(collato_connection *connection, const struct collation_definition *definition,
                                        collato_error **error)
{
    struct schema_file *file = NULL, *temporary = NULL;
    collato_status status = files_get(connection, files_number(connection, definition->schema), &file, error);
    status = status ? status : files_get(connection, TEMP_FILE, &temporary, error);
    status = status ? status : check_unused_in(file, definition->name, error);
    status = status ? status : check_unused_in(temporary, definition->name, error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = query_run(connection, error, "DELETE FROM \"%w\"." DEFINITIONS_TABLE " WHERE name = %Q", file->name.data,
                       definition->name.data);
    /* SQLite drops no table while a statement is under way, and an empty one does no harm. */
    if (status == COLLATO_OK && file->definition_count == 1 && !query_is_under_way(connection, false)) {
        status = query_run(connection, error, "DROP TABLE \"%w\"." DEFINITIONS_TABLE, file->name.data);
    }
    return status ? status : schema_touch(connection, file->name, error);
}

collato_status user_collation_drop(collato_connection *connection, const struct statement *tree, collato_error **error)
{
    collato_text name = tree->object.name.text;
    struct arena arena = {0};
    struct collation_definition *definitions = NULL;
    size_t count = 0, position = 0;
    struct suggestion nearest = {.wanted = name};
    collato_status status =
        schema_definitions(connection, tree->object.schema.text, &arena, &definitions, &count, error);
    for (; position < count && !name_equals(definitions[position].name, name); position++) {
        suggestion_offer(&nearest, definitions[position].name);
    }
    if (position < count) {
        status = remove_definition(connection, &definitions[position], error);
    } else if (status == COLLATO_OK && !tree->conditional) {
        status = error_set(error, COLLATO_ERROR_COLLATION, "no collation %.*s was made by CREATE COLLATION",
                           TEXT_ARGUMENTS(name));
        error_suggest(error, nearest.best);
    }
    arena_free(&arena);
    return status;
}
