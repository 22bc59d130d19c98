/* Reads users' own collations. */
#include "core/sqlite/live/definitions.h"

#include "core/sqlite/query.h"

#define SELECT_DEFINITIONS "SELECT name, locale, rules, format FROM \"%w\"." DEFINITIONS_TABLE

enum {
    LOCK_WAIT_MILLISECONDS = 2000
};

static collato_status check_format(const char *schema, int64_t format, collato_error **error)
{
    if (format <= DEFINITIONS_FORMAT) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_FORMAT,
              "database %s keeps its collations in format %lld, and Collato %s reads only format %d", schema,
              (long long)format, COLLATO_VERSION_TEXT, DEFINITIONS_FORMAT);
    error_hint(error, "use a newer Collato");
    return COLLATO_ERROR_FORMAT;
}

static struct collation_definition definition_in(sqlite3_stmt *query, collato_text schema)
{
    return (struct collation_definition){schema, query_text(query, 0), query_text(query, 1), query_text(query, 2)};
}

struct addition {
    struct schema_file *file;
    struct collation_definition definition;
};

static void add_copy(void *context)
{
    struct addition *addition = context;
    struct schema_file *file = addition->file;
    struct collation_definition copy = {file->name, arena_copy(&file->arena, addition->definition.name),
                                        arena_copy(&file->arena, addition->definition.locale),
                                        arena_copy(&file->arena, addition->definition.rules)};
    *ARENA_APPEND(&file->arena, file->definitions, file->definition_count) = copy;
}

collato_status definitions_read(collato_connection *connection, struct schema_file *file, collato_error **error)
{
    if (file->definitions_read || !name_map_get(&file->tables, TEXT(DEFINITIONS_TABLE))) {
        return COLLATO_OK;
    }
    /* The format comes first, since a newer one may have other columns. */
    int64_t format = 0;
    sqlite3_stmt *query = NULL;
    collato_status status =
        query_integer(connection, &format, error, "SELECT max(format) FROM \"%w\"." DEFINITIONS_TABLE, file->name.data);
    status = status ? status : check_format(file->name.data, format, error);
    status = status ? status : query_prepare(connection, &query, error, SELECT_DEFINITIONS, file->name.data);
    file->definitions = NULL;
    file->definition_count = 0;
    while (query_next(connection, query, &status, error)) {
        struct addition addition = {file, definition_in(query, file->name)};
        status = arena_run(&file->arena, add_copy, &addition) ? error_memory(error) : COLLATO_OK;
    }
    sqlite3_finalize(query);
    file->definitions_read = status == COLLATO_OK;
    return status;
}

static const struct collation_definition *find_read(const struct schema_file *file, collato_text name)
{
    for (size_t i = 0; file->definitions_read && i < file->definition_count; i++) {
        if (name_equals(file->definitions[i].name, name)) {
            return &file->definitions[i];
        }
    }
    return NULL;
}

collato_status definitions_find(collato_connection *connection, struct schema_file *file, collato_text name,
                                const struct collation_definition **out, collato_error **error)
{
    collato_status status = definitions_read(connection, file, error);
    *out = find_read(file, name);
    return status;
}

/* Registers the definition that a handle sees, and sets `*found` if there is one. A file that can't be read has none.
 */
static collato_status register_from(collato_connection *connection, sqlite3 *db, const char *schema, collato_text name,
                                    bool *found, collato_error **error)
{
    char *sql = sqlite3_mprintf(SELECT_DEFINITIONS " WHERE name = %.*Q COLLATE NOCASE", schema, TEXT_ARGUMENTS(name));
    sqlite3_stmt *query = NULL;
    collato_status status = sql ? COLLATO_OK : error_memory(error);
    *found = sql && sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK && sqlite3_step(query) == SQLITE_ROW;
    if (*found) {
        struct collation_definition definition = definition_in(query, text_of(schema));
        const struct known_collation *known = NULL;
        status = check_format(schema, sqlite3_column_int64(query, 3), error);
        status = status ? status : registry_custom(&connection->registry, &definition, &known, error);
    }
    sqlite3_finalize(query);
    sqlite3_free(sql);
    return status;
}

static bool holds_its_lock(sqlite3 *db, const char *schema)
{
    char *sql = sqlite3_mprintf("PRAGMA \"%w\".locking_mode", schema);
    sqlite3_stmt *query = NULL;
    bool exclusive = sql && sqlite3_prepare_v2(db, sql, -1, &query, NULL) == SQLITE_OK &&
                     sqlite3_step(query) == SQLITE_ROW && name_equals(query_text(query, 0), TEXT("exclusive"));
    sqlite3_finalize(query);
    sqlite3_free(sql);
    return exclusive;
}

/* If a query found that another connection had changed the schema, SQLite would free the one that the statement being
 * prepared points into. So a second handle reads the file, and the connection's own only what no other can see. */
static collato_status register_from_file(collato_connection *connection, const char *schema, collato_text name,
                                         collato_error **error)
{
    sqlite3 *db = connection->db;
    const char *path = sqlite3_db_filename(db, schema);
    if (!path) {
        return COLLATO_OK;
    }
    bool alone = !*path || sqlite3_txn_state(db, schema) == SQLITE_TXN_WRITE || holds_its_lock(db, schema);
    bool found = false;
    collato_status status = COLLATO_OK;
    sqlite3 *second = NULL;
    sqlite3_vfs *vfs = NULL;
    sqlite3_file_control(db, schema, SQLITE_FCNTL_VFS_POINTER, &vfs);
    if (*path && sqlite3_open_v2(path, &second, SQLITE_OPEN_READONLY | SQLITE_OPEN_PRIVATECACHE,
                                 vfs ? vfs->zName : NULL) == SQLITE_OK) {
        sqlite3_busy_timeout(second, alone ? 0 : LOCK_WAIT_MILLISECONDS);
        status = register_from(connection, second, "main", name, &found, error);
    }
    sqlite3_close(second);
    return alone && !found && status == COLLATO_OK ? register_from(connection, db, schema, name, &found, error)
                                                   : status;
}

collato_status definitions_register(collato_connection *connection, collato_text name, collato_text stored,
                                    collato_error **error)
{
    collato_status status = COLLATO_OK;
    const char *schema;
    for (int number = 0; status == COLLATO_OK && !registry_known(&connection->registry, stored) &&
                         (schema = sqlite3_db_name(connection->db, number));
         number++) {
        const struct schema_file *file =
            (size_t)number < connection->schema.count ? connection->schema.files[number] : NULL;
        const struct collation_definition *definition = file ? find_read(file, name) : NULL;
        const struct known_collation *known = NULL;
        status = definition ? registry_custom(&connection->registry, definition, &known, error) : COLLATO_OK;
        if (status == COLLATO_OK && !registry_known(&connection->registry, stored)) {
            status = register_from_file(connection, schema, name, error);
        }
    }
    return status;
}
