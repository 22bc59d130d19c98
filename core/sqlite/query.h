/* Our own SQL, given to SQLite as it is: no front end reads it.
 *
 * Formats are sqlite3_mprintf's, so "%w" inside double quotes is a name and %Q a literal; with a precision, "%.*w" and
 * %.*Q take TEXT_ARGUMENTS. */
#ifndef CORE_SQLITE_QUERY_H
#define CORE_SQLITE_QUERY_H

#include "core/sqlite/connection.h"

/* Runs one or more statements. */
collato_status query_run(collato_connection *connection, collato_error **error, const char *format, ...);
/* The first column of the first row, or 0 if there is none. */
collato_status query_integer(collato_connection *connection, int64_t *out, collato_error **error, const char *format,
                             ...);
/* Prepares a statement for the caller to finalize. `*out` is NULL after a failure. */
collato_status query_prepare(collato_connection *connection, sqlite3_stmt **out, collato_error **error,
                             const char *format, ...);
/* Steps, unless `*status` is already a failure, and says whether there is a row:
 *
 *     status = query_prepare(connection, &query, error, "SELECT ...");
 *     while (query_next(connection, query, &status, error)) { ... }
 *     sqlite3_finalize(query); */
bool query_next(collato_connection *connection, sqlite3_stmt *query, collato_status *status, collato_error **error);
/* A column of the current row; no text for NULL. */
collato_text query_text(sqlite3_stmt *query, int column);
/* Whether any statement on the handle has begun and not ended. */
bool query_is_under_way(const collato_connection *connection, bool only_writes);

/* Work that happens whole or not at all, inside the caller's transaction or in one of its own. It can nest. */
struct savepoint {
    bool outermost;
    int64_t last_row_id;
};

/* With `lock`, a transaction of its own takes the write lock at once, so that it can wait for it. */
collato_status savepoint_begin(collato_connection *connection, bool lock, struct savepoint *savepoint,
                               collato_error **error);
/* Keeps the work if `status` is COLLATO_OK, and undoes it otherwise or if keeping it fails. Returns the outcome. */
collato_status savepoint_end(collato_connection *connection, const struct savepoint *savepoint, collato_status status,
                             collato_error **error);

#endif
