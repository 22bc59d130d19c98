/* Connections to SQLite databases. A connection and its statements belong to one thread at a time, and may be closed
 * in any order. */
#ifndef COLLATO_CONNECTION_H
#define COLLATO_CONNECTION_H

#include <collato/error.h>

COLLATO_BEGIN_DECLARATIONS

/** A connection to a database. */
typedef struct collato_connection collato_connection;

/** The bits of collato_connection_options.flags. */
typedef enum collato_open_flags {
    COLLATO_OPEN_READ_ONLY = 1,
    COLLATO_OPEN_CREATE = 2,       /**< Make the file if it is missing. */
    COLLATO_OPEN_URI = 4,          /**< The path may be one of SQLite's "file:" URIs. */
    COLLATO_OPEN_STRICT = 8,       /**< A collation conflict is an error. */
    COLLATO_OPEN_SQLITE_LIKE = 16, /**< LIKE in a query is SQLite's own, which ignores the case of ASCII letters. */
    COLLATO_OPEN_NO_REWRITES = 32  /**< Never speed a query up with keys, hashes or prefix ranges. */
} collato_open_flags;

/** What a connection does about indexes that were built under other collation rules. */
typedef enum collato_drift_policy {
    COLLATO_DRIFT_REPAIR = 0, /**< Rebuild them, if the file can be written. */
    COLLATO_DRIFT_REFUSE = 1  /**< Leave the file alone, and fail a statement that can't do without them. */
} collato_drift_policy;

/** How to open a connection. */
typedef struct collato_connection_options {
    size_t size;    /**< The size of this struct. */
    uint32_t flags; /**< Any of collato_open_flags. */
    collato_drift_policy drift;
    int64_t busy_timeout; /**< How many milliseconds to wait for a lock. */
} collato_connection_options;

/** When a transaction takes its locks, as in SQLite's BEGIN. */
typedef enum collato_transaction_mode {
    COLLATO_TRANSACTION_DEFERRED = 0,
    COLLATO_TRANSACTION_IMMEDIATE = 1,
    COLLATO_TRANSACTION_EXCLUSIVE = 2
} collato_transaction_mode;

/** Tells the application that the library is done with a callback's context. */
typedef void (*collato_release_callback)(void *context COLLATO_NULLABLE);

/** Called now and then while a statement runs. Anything but 0 interrupts it. It must not use the connection. */
typedef int32_t (*collato_progress_callback)(void *context COLLATO_NULLABLE);

/** Opens a file, or ":memory:". */
COLLATO_API COLLATO_BLOCKING collato_status collato_connection_open(
    const char *path COLLATO_LENGTH(path_len), size_t path_len,
    const collato_connection_options *options COLLATO_NULLABLE, collato_connection **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Makes a connection over a `sqlite3 *` that the host keeps, may run SQL on, and closes itself. The handle must be of
 * the SQLite that this library calls: the one that loaded collato_sqlite.so, or the one that libcollato is linked to.
 * Adopting a handle again is cheap, and gives the same connection under the new options; close it once for each time.
 * The flags READ_ONLY, CREATE and URI mean nothing here, and a busy time-out of 0 leaves the host's. */
COLLATO_API collato_status collato_connection_adopt(void *sqlite_handle COLLATO_RETAINED,
                                                    const collato_connection_options *options COLLATO_NULLABLE,
                                                    collato_connection **out COLLATO_OUT COLLATO_OWNED,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Closes a connection and, unless it was adopted, rolls back its transaction. Its statements can then only be closed.
 */
COLLATO_API void collato_connection_close(collato_connection *connection COLLATO_RELEASED COLLATO_NULLABLE);

/** Sets how much a diagnostic matters, for statements prepared from now on. */
COLLATO_API collato_status
collato_connection_set_severity(collato_connection *connection, collato_code code, collato_severity severity,
                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Runs every statement of a script and drops their rows. It stops at the first error. The diagnostics are set only on
 * success. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_connection_execute(collato_connection *connection, const char *sql COLLATO_LENGTH(sql_len), size_t sql_len,
                           collato_diagnostics **diagnostics COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE,
                           collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Begins a transaction. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_connection_begin(collato_connection *connection, collato_transaction_mode mode,
                         collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Commits the transaction. */
COLLATO_API COLLATO_BLOCKING collato_status collato_connection_commit(
    collato_connection *connection, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Rolls the transaction back. It is no error if there is none, since a failed statement may have ended it. */
COLLATO_API COLLATO_BLOCKING collato_status collato_connection_rollback(
    collato_connection *connection, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** 1 inside a transaction, and 0 where each statement commits itself. */
COLLATO_API int32_t collato_connection_in_transaction(const collato_connection *connection);

/** How many rows the last INSERT, UPDATE or DELETE changed. */
COLLATO_API int64_t collato_connection_changes(const collato_connection *connection);

/** How many rows were changed since the connection was opened. */
COLLATO_API int64_t collato_connection_total_changes(const collato_connection *connection);

/** The row id of the last row inserted. */
COLLATO_API int64_t collato_connection_last_row_id(const collato_connection *connection);

/** Sets how many milliseconds to wait for another connection's lock. Unless the handle was adopted, an interrupt or the
 * progress callback can end that wait. */
COLLATO_API void collato_connection_set_busy_timeout(collato_connection *connection, int64_t milliseconds);

/** Makes what is running fail with COLLATO_ERROR_INTERRUPTED. A signal handler may call it, but nothing may while the
 * connection is being closed. */
COLLATO_API COLLATO_THREAD_SAFE void collato_connection_interrupt(collato_connection *connection);

/** Calls `progress` about every `interval` instructions of SQLite's virtual machine, or stops that if it is NULL. Both
 * pointers are kept until the next call of this function, or until the connection is closed. */
COLLATO_API void collato_connection_set_progress(collato_connection *connection, int32_t interval,
                                                 collato_progress_callback progress COLLATO_NULLABLE COLLATO_RETAINED,
                                                 void *context COLLATO_NULLABLE COLLATO_RETAINED);

/** The version of the SQLite in use, such as "3.40.1", or none if no SQLite has loaded the extension yet. It lives as
 * long as the library. */
COLLATO_API collato_text collato_sqlite_version(void);

COLLATO_END_DECLARATIONS

#endif
