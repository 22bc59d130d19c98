/* Looks up tables and collations in a live database. */
#include "core/sqlite/live/source.h"

#include "core/sqlite/live/definitions.h"
#include "core/sqlite/live/table.h"
#include "core/sqlite/query.h"

/* The files in the order in which SQLite searches them for a table: temp, main, then the attached ones. */
static int number_at(int position)
{
    return position <= TEMP_FILE ? TEMP_FILE - position : position;
}

collato_status source_find_entry(collato_connection *connection, collato_text schema, collato_text name,
                                 struct schema_file **file, struct schema_entry **entry, collato_error **error)
{
    collato_status status = COLLATO_OK;
    *file = NULL;
    *entry = NULL;
    if (schema.data) {
        int number = files_number(connection, schema);
        status = number < 0 ? COLLATO_OK : files_get(connection, number, file, error);
        *entry = *file ? name_map_get(&(*file)->tables, name) : NULL;
    } else {
        int position = 0;
        do {
            status = files_get(connection, number_at(position++), file, error);
            *entry = *file ? name_map_get(&(*file)->tables, name) : NULL;
        } while (*file && !*entry);
    }
    *file = *entry ? *file : NULL;
    return status;
}

static collato_status find_implicit_table(collato_connection *connection, collato_text schema, collato_text name,
                                          const struct catalog_table **out, collato_error **error)
{
    bool temporary = name_equals(name, TEXT("sqlite_temp_master")) || name_equals(name, TEXT("sqlite_temp_schema"));
    int number = schema.data ? files_number(connection, schema) : temporary ? TEMP_FILE : MAIN_FILE;
    struct schema_file *file = NULL;
    collato_status status = number < 0 ? COLLATO_OK : files_get(connection, number, &file, error);
    *out = file ? name_map_get(&file->implicit, name) : NULL;
    if (!file || *out) {
        return status;
    }
    status = table_read_implicit(connection, file, name, out, error);
    if (*out && !name_map_put(&file->implicit, &file->arena, (*out)->name, (void *)*out)) {
        return error_memory(error);
    }
    return status;
}

static collato_status find_table(void *context, collato_text schema, collato_text name,
                                 const struct catalog_table **out, collato_error **error)
{
    collato_connection *connection = context;
    struct schema_file *file = NULL;
    struct schema_entry *entry = NULL;
    *out = NULL;
    collato_status status = source_find_entry(connection, schema, name, &file, &entry, error);
    if (!entry) {
        return status ? status : find_implicit_table(connection, schema, name, out, error);
    }
    status = entry->table ? COLLATO_OK : table_read(connection, file, entry, error);
    connection->met_drift = connection->met_drift || entry->drifted;
    *out = entry->table;
    return status;
}

/* A temporary object may use any file's collations, since it can't outlive the connection. */
static collato_status find_custom(collato_connection *connection, collato_text schema, collato_text name,
                                  const struct known_collation **out, collato_error **error)
{
    int only = schema.data ? files_number(connection, schema) : -1;
    only = only == TEMP_FILE ? -1 : only;
    const struct collation_definition *definition = NULL;
    struct schema_file *file = NULL;
    collato_status status;
    int position = 0;
    do {
        status = files_get(connection, only >= 0 ? only : number_at(position++), &file, error);
        status = file ? definitions_find(connection, file, name, &definition, error) : status;
    } while (status == COLLATO_OK && file && !definition && only < 0);
    *out = NULL;
    return definition ? registry_custom(&connection->registry, definition, out, error) : status;
}

/* A file's own definition comes before a locale of that name, which a newer ICU may have brought. */
static collato_status find_ours(collato_connection *connection, collato_text schema, collato_text name,
                                const struct known_collation **out, collato_error **error)
{
    *out = name_map_get(&connection->registry.built_in, name);
    if (*out) {
        return COLLATO_OK;
    }
    collato_status status = find_custom(connection, schema, name, out, error);
    return status || *out ? status : registry_built_in(&connection->registry, name, out, error);
}

/* The same, where an unknown name is no error. */
static collato_status try_ours(collato_connection *connection, collato_text schema, collato_text name,
                               const struct known_collation **out, collato_error **error)
{
    collato_error *failure = NULL;
    collato_status status = find_ours(connection, schema, name, out, &failure);
    error_forward(status == COLLATO_ERROR_COLLATION ? NULL : error, failure);
    return status == COLLATO_ERROR_COLLATION ? COLLATO_OK : status;
}

static collato_status find_opaque(collato_connection *connection, collato_text name, bool hosted,
                                  const struct known_collation **out, collato_error **error)
{
    struct known_collation *known = NULL;
    collato_status status = registry_opaque(&connection->registry, name, &known, error);
    if (status == COLLATO_OK && hosted) {
        known->hosted = true;
    }
    *out = known;
    return status;
}

static collato_status find_stored(collato_connection *connection, collato_text schema, collato_text stored,
                                  const struct known_collation **out, collato_error **error)
{
    *out = registry_known(&connection->registry, stored);
    if (*out && name_equals((*out)->collation.stored, stored)) {
        return COLLATO_OK;
    }
    collato_text fingerprint;
    collato_text name = stored_name_split(stored, &fingerprint);
    const struct known_collation *current = NULL;
    collato_status status = try_ours(connection, schema, name, &current, error);
    if (status != COLLATO_OK || (current && name_equals(current->collation.stored, stored))) {
        *out = current;
        return status;
    }
    const collato_collation *rules = current ? current->collation.rules : NULL;
    if (fingerprint.data || (rules && collation_family(rules) == FAMILY_LOCALE && !collation_is_custom(rules))) {
        return registry_variant(&connection->registry, stored, current, out, error);
    }
    return find_opaque(connection, stored, false, out, error);
}

/* The host of an adopted handle registers collations without telling us. */
static bool host_has_collation(collato_connection *connection, collato_text name)
{
    sqlite3_stmt *query = NULL;
    bool has = !connection->owned && query_prepare(connection, &query, NULL, "SELECT '' < '' COLLATE \"%.*w\"",
                                                   TEXT_ARGUMENTS(name)) == COLLATO_OK;
    sqlite3_finalize(query);
    return has;
}

/* Mends the hint of an unknown name with what the files and the application define. */
static void suggest_collation(collato_connection *connection, collato_text name, collato_error **error)
{
    struct suggestion nearest = {.wanted = name};
    struct arena arena = {0};
    struct collation_definition *definitions = NULL;
    size_t count = 0;
    schema_definitions(connection, NO_TEXT, &arena, &definitions, &count, NULL);
    for (size_t i = 0; i < count; i++) {
        suggestion_offer(&nearest, definitions[i].name);
    }
    for (const struct known_collation *known = connection->registry.all; known; known = known->next) {
        if (known->application) {
            suggestion_offer(&nearest, known->collation.name);
        }
    }
    if (nearest.best.data && name_equals(nearest.best, name)) {
        error_hint(error, "another file defines it; run CREATE COLLATION in the file that uses it");
    } else {
        error_suggest(error, nearest.best);
    }
    arena_free(&arena);
}

/* Users may write a stored name too, but their NOCASE and RTRIM are ours. */
static collato_text user_name_in(collato_text spelling)
{
    collato_text fingerprint;
    bool has_two_meanings = name_equals(spelling, TEXT("NOCASE")) || name_equals(spelling, TEXT("RTRIM"));
    return has_two_meanings ? spelling : stored_name_split(spelling, &fingerprint);
}

static collato_status find_by_user_name(collato_connection *connection, collato_text schema, collato_text spelling,
                                        const struct known_collation **out, collato_error **error)
{
    *out = name_map_get(&connection->registry.opaque, spelling);
    if (*out && ((*out)->application || (*out)->hosted)) {
        return COLLATO_OK;
    }
    collato_text name = user_name_in(spelling);
    collato_status status = try_ours(connection, schema, name, out, error);
    if (status != COLLATO_OK || *out) {
        return status;
    }
    if (host_has_collation(connection, spelling)) {
        return find_opaque(connection, spelling, true, out, error);
    }
    status = find_ours(connection, schema, name, out, error);
    if (status == COLLATO_ERROR_COLLATION) {
        suggest_collation(connection, name, error);
    }
    return status;
}

static collato_status find_collation(void *context, collato_text schema, collato_text name, enum naming naming,
                                     const struct catalog_collation **out, collato_error **error)
{
    collato_connection *connection = context;
    const struct known_collation *known = NULL;
    collato_status status = naming == NAMING_USER ? find_by_user_name(connection, schema, name, &known, error)
                                                  : find_stored(connection, schema, name, &known, error);
    *out = status == COLLATO_OK ? &known->collation : NULL;
    connection->met_drift = connection->met_drift || (*out && (*out)->drifted);
    return status;
}

static bool has_name(void *context, collato_text schema, collato_text name)
{
    struct schema_file *file = NULL;
    int number = files_number(context, schema);
    return number >= 0 && files_get(context, number, &file, NULL) == COLLATO_OK && file &&
           (name_map_get(&file->tables, name) || name_map_get(&file->indexes, name));
}

static void suggest_table(void *context, struct suggestion *suggestion)
{
    static const char *const BUILT_IN[] = {"collato_columns", "collato_indexes", "collato_collations", "sqlite_schema"};
    collato_connection *connection = context;
    files_read_all(connection, NULL);
    for (size_t i = 0; i < connection->schema.count; i++) {
        const struct schema_file *file = connection->schema.files[i];
        for (size_t j = 0; file && j < file->entries.count; j++) {
            const struct schema_object *object = &file->entries.items[j]->object;
            if (object->kind == OBJECT_TABLE || object->kind == OBJECT_VIEW) {
                suggestion_offer(suggestion, object->name);
            }
        }
    }
    for (size_t i = 0; i < COUNT_OF(BUILT_IN); i++) {
        suggestion_offer(suggestion, text_of(BUILT_IN[i]));
    }
}

collato_status source_start(collato_connection *connection, collato_error **error)
{
    const struct known_collation *binary = NULL;
    collato_status status = registry_built_in(&connection->registry, TEXT("BINARY"), &binary, error);
    if (status == COLLATO_OK) {
        connection->source = (struct catalog_source){.context = connection,
                                                     .find_table = find_table,
                                                     .find_collation = find_collation,
                                                     .suggest_table = suggest_table,
                                                     .has_name = has_name,
                                                     .binary = &binary->collation,
                                                     .views = &connection->schema.views};
    }
    return status;
}
