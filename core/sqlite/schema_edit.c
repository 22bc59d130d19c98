/* Edits of sqlite_schema itself.
 *
 * Setting PRAGMA schema_version makes this connection read the schema again too, and makes a rollback discard what it
 * read. PRAGMA writable_schema = RESET would do only the first. */
#include "core/sqlite/schema_edit.h"

#include "core/sqlite/query.h"

/* Changes a setting of the handle and returns what it was. */
static int exchange_setting(collato_connection *connection, int setting, int value)
{
    int before = 0;
    sqlite3_db_config(connection->db, setting, -1, &before);
    if (before != value) {
        sqlite3_db_config(connection->db, setting, value, NULL);
    }
    return before;
}

collato_status schema_touch(collato_connection *connection, collato_text schema, collato_error **error)
{
    int64_t cookie = 0;
    int defensive = exchange_setting(connection, SQLITE_DBCONFIG_DEFENSIVE, 0);
    /* While the schema is writable, SQLite passes over rows that it can't read. */
    int writable = exchange_setting(connection, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 0);
    collato_status status =
        query_integer(connection, &cookie, error, "PRAGMA \"%.*w\".schema_version", TEXT_ARGUMENTS(schema));
    if (status == COLLATO_OK) {
        status = query_run(connection, error,
                           "PRAGMA \"%.*w\".schema_version = %d; SELECT 1 FROM \"%.*w\".sqlite_master LIMIT 1",
                           TEXT_ARGUMENTS(schema), (int32_t)((uint32_t)cookie + 1), TEXT_ARGUMENTS(schema));
    }
    exchange_setting(connection, SQLITE_DBCONFIG_WRITABLE_SCHEMA, writable);
    exchange_setting(connection, SQLITE_DBCONFIG_DEFENSIVE, defensive);
    return status ? status : schema_refresh(connection, FRESH_AS_SQLITE, error);
}

static collato_status run_writable(collato_connection *connection, const char *sql, collato_error **error)
{
    int defensive = exchange_setting(connection, SQLITE_DBCONFIG_DEFENSIVE, 0);
    int writable = exchange_setting(connection, SQLITE_DBCONFIG_WRITABLE_SCHEMA, 1);
    collato_status status = query_run(connection, error, "%s", sql);
    exchange_setting(connection, SQLITE_DBCONFIG_WRITABLE_SCHEMA, writable);
    exchange_setting(connection, SQLITE_DBCONFIG_DEFENSIVE, defensive);
    return status;
}

collato_status schema_run_writable(collato_connection *connection, collato_text schema, const char *sql,
                                   collato_error **error)
{
    collato_status status = run_writable(connection, sql, error);
    return status ? status : schema_touch(connection, schema, error);
}

static void add_update(struct buffer *sql, const struct schema_edit *edit)
{
    buffer_add_string(sql, "UPDATE ");
    buffer_add_quoted(sql, edit->object->schema, '"');
    buffer_add_string(sql, ".sqlite_master SET sql = ");
    buffer_add_quoted(sql, edit->sql, '\'');
    buffer_format(sql, " WHERE rowid = %lld AND name = ", (long long)edit->object->row_id);
    buffer_add_quoted(sql, edit->object->name, '\'');
    buffer_add_byte(sql, ';');
}

static bool first_in_its_file(const struct schema_edit *edits, size_t position)
{
    for (size_t i = position; i > 0; i--) {
        if (name_equals(edits[i - 1].object->schema, edits[position].object->schema)) {
            return false;
        }
    }
    return true;
}

collato_status schema_replace(collato_connection *connection, const struct schema_edit *edits, size_t count,
                              collato_error **error)
{
    if (count == 0) {
        return COLLATO_OK;
    }
    struct buffer sql = {0};
    for (size_t i = 0; i < count; i++) {
        add_update(&sql, &edits[i]);
    }
    collato_status status = sql.failed ? error_memory(error) : run_writable(connection, sql.data, error);
    buffer_free(&sql);
    for (size_t i = 0; i < count && status == COLLATO_OK; i++) {
        if (first_in_its_file(edits, i)) {
            status = schema_touch(connection, edits[i].object->schema, error);
        }
    }
    return status;
}
