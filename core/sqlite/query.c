/* Our own SQL, and savepoints around it. */
#include "core/sqlite/query.h"

#include "core/sqlite/statement/statement.h"

#define SAVEPOINT_NAME "collato_work"

/* Formats the SQL for the caller to free. */
static collato_status start(collato_connection *connection, char **sql, const char *format, va_list arguments,
                            collato_error **error)
{
    connection->undisturbed = false;
    *sql = sqlite3_vmprintf(format, arguments);
    if (!*sql) {
        return error_memory(error);
    }
    bool interruptible = connection->depth > 0 && !connection->undoing;
    return interruptible ? connection_check_interrupt(connection, connection->interrupts_before, error) : COLLATO_OK;
}

static collato_status prepare_list(collato_connection *connection, sqlite3_stmt **out, const char *format,
                                   va_list arguments, collato_error **error)
{
    char *sql = NULL;
    *out = NULL;
    collato_status status = start(connection, &sql, format, arguments, error);
    if (status == COLLATO_OK && sqlite3_prepare_v2(connection->db, sql, -1, out, NULL) != SQLITE_OK) {
        status = connection_error(connection, error);
    }
    sqlite3_free(sql);
    return status;
}

collato_status query_run(collato_connection *connection, collato_error **error, const char *format, ...)
{
    char *sql = NULL;
    va_list arguments;
    va_start(arguments, format);
    collato_status status = start(connection, &sql, format, arguments, error);
    va_end(arguments);
    if (status == COLLATO_OK && sqlite3_exec(connection->db, sql, NULL, NULL, NULL) != SQLITE_OK) {
        status = connection_error(connection, error);
    }
    sqlite3_free(sql);
    return status;
}

collato_status query_prepare(collato_connection *connection, sqlite3_stmt **out, collato_error **error,
                             const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    collato_status status = prepare_list(connection, out, format, arguments, error);
    va_end(arguments);
    return status;
}

collato_status query_integer(collato_connection *connection, int64_t *out, collato_error **error, const char *format,
                             ...)
{
    sqlite3_stmt *query = NULL;
    va_list arguments;
    va_start(arguments, format);
    collato_status status = prepare_list(connection, &query, format, arguments, error);
    va_end(arguments);
    *out = query_next(connection, query, &status, error) ? sqlite3_column_int64(query, 0) : 0;
    sqlite3_finalize(query);
    return status;
}

bool query_next(collato_connection *connection, sqlite3_stmt *query, collato_status *status, collato_error **error)
{
    if (*status != COLLATO_OK) {
        return false;
    }
    connection->undisturbed = false;
    int code = sqlite3_step(query);
    if (code != SQLITE_ROW && code != SQLITE_DONE) {
        *status = connection_error(connection, error);
    }
    return code == SQLITE_ROW;
}

collato_text query_text(sqlite3_stmt *query, int column)
{
    const char *text = (const char *)sqlite3_column_text(query, column);
    return text ? (collato_text){text, (size_t)sqlite3_column_bytes(query, column)} : NO_TEXT;
}

bool query_is_under_way(const collato_connection *connection, bool only_writes)
{
    for (sqlite3_stmt *other = NULL; (other = sqlite3_next_stmt(connection->db, other));) {
        if (sqlite3_stmt_busy(other) && !(only_writes && sqlite3_stmt_readonly(other))) {
            return true;
        }
    }
    return false;
}

collato_status savepoint_begin(collato_connection *connection, bool lock, struct savepoint *savepoint,
                               collato_error **error)
{
    /* During a write SQLite refuses SAVEPOINT at once, but BEGIN only at the COMMIT. */
    savepoint->outermost = sqlite3_get_autocommit(connection->db) && !query_is_under_way(connection, true);
    savepoint->last_row_id = sqlite3_last_insert_rowid(connection->db);
    return query_run(connection, error, "%s",
                     !savepoint->outermost ? "SAVEPOINT " SAVEPOINT_NAME
                     : lock                ? "BEGIN IMMEDIATE"
                                           : "BEGIN");
}

static void undo(collato_connection *connection, const struct savepoint *savepoint)
{
    const char *sql = savepoint->outermost ? "ROLLBACK" : "ROLLBACK TO " SAVEPOINT_NAME "; RELEASE " SAVEPOINT_NAME;
    connection->undoing = true;
    /* SQLite ends the transaction itself after some errors. An interrupt holds until no statement is under way. */
    while (!sqlite3_get_autocommit(connection->db) &&
           query_run(connection, NULL, "%s", sql) == COLLATO_ERROR_INTERRUPTED && statements_abandon_one(connection)) {
    }
    connection->undoing = false;
}

collato_status savepoint_end(collato_connection *connection, const struct savepoint *savepoint, collato_status status,
                             collato_error **error)
{
    if (status == COLLATO_OK) {
        status = query_run(connection, error, "%s", savepoint->outermost ? "COMMIT" : "RELEASE " SAVEPOINT_NAME);
    }
    if (status != COLLATO_OK) {
        undo(connection, savepoint);
    }
    sqlite3_set_last_insert_rowid(connection->db, savepoint->last_row_id);
    return status;
}
