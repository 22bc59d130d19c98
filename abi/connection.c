/* collato/connection.h */
#include "core/sqlite/connection.h"

#include <stdlib.h>

collato_status collato_connection_open(const char *path, size_t path_len, const collato_connection_options *options,
                                       collato_connection **out, collato_error **error)
{
    return connection_open((collato_text){path, path_len}, options, out, error);
}

collato_status collato_connection_adopt(void *sqlite_handle, const collato_connection_options *options,
                                        collato_connection **out, collato_error **error)
{
    return connection_adopt(sqlite_handle, options, out, error);
}

void collato_connection_close(collato_connection *connection)
{
    if (connection) {
        connection_close(connection);
    }
}

collato_status collato_connection_set_severity(collato_connection *connection, collato_code code,
                                               collato_severity severity, collato_error **error)
{
    return severities_set(&connection->severities, code, severity, error);
}

collato_status collato_connection_execute(collato_connection *connection, const char *sql, size_t sql_len,
                                          collato_diagnostics **diagnostics, collato_error **error)
{
    collato_diagnostics *found = NULL;
    if (diagnostics) {
        *diagnostics = NULL;
        found = calloc(1, sizeof *found);
        if (!found) {
            return error_memory(error);
        }
    }
    collato_status status = connection_execute(connection, (collato_text){sql, sql_len}, found, error);
    if (status == COLLATO_OK && diagnostics) {
        *diagnostics = found;
    } else {
        collato_diagnostics_free(found);
    }
    return status;
}

collato_status collato_connection_begin(collato_connection *connection, collato_transaction_mode mode,
                                        collato_error **error)
{
    static const char *const STATEMENTS[] = {[COLLATO_TRANSACTION_DEFERRED] = "BEGIN",
                                             [COLLATO_TRANSACTION_IMMEDIATE] = "BEGIN IMMEDIATE",
                                             [COLLATO_TRANSACTION_EXCLUSIVE] = "BEGIN EXCLUSIVE"};
    if ((size_t)mode >= COUNT_OF(STATEMENTS)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown transaction mode %d", (int)mode);
    }
    return connection_execute(connection, text_of(STATEMENTS[mode]), NULL, error);
}

collato_status collato_connection_commit(collato_connection *connection, collato_error **error)
{
    return connection_execute(connection, TEXT("COMMIT"), NULL, error);
}

collato_status collato_connection_rollback(collato_connection *connection, collato_error **error)
{
    return collato_connection_in_transaction(connection) ? connection_execute(connection, TEXT("ROLLBACK"), NULL, error)
                                                         : COLLATO_OK;
}

int32_t collato_connection_in_transaction(const collato_connection *connection)
{
    return connection->db && !sqlite3_get_autocommit(connection->db);
}

int64_t collato_connection_changes(const collato_connection *connection)
{
    return connection->db ? sqlite3_changes64(connection->db) : 0;
}

int64_t collato_connection_total_changes(const collato_connection *connection)
{
    return connection->db ? sqlite3_total_changes64(connection->db) : 0;
}

int64_t collato_connection_last_row_id(const collato_connection *connection)
{
    return connection->db ? sqlite3_last_insert_rowid(connection->db) : 0;
}

void collato_connection_set_busy_timeout(collato_connection *connection, int64_t milliseconds)
{
    lock_wait_set_timeout(connection, milliseconds);
}

void collato_connection_interrupt(collato_connection *connection)
{
    atomic_fetch_add_explicit(&connection->interrupts, 1, memory_order_relaxed);
    if (connection->db) {
        sqlite3_interrupt(connection->db);
    }
}

void collato_connection_set_progress(collato_connection *connection, int32_t interval,
                                     collato_progress_callback progress, void *context)
{
    connection->progress = progress;
    connection->progress_context = context;
    connection->progress_interval = interval;
    connection_restore_progress(connection);
}

collato_text collato_sqlite_version(void)
{
    return sqlite_api_require(NULL) == COLLATO_OK ? text_of(sqlite3_libversion()) : NO_TEXT;
}
