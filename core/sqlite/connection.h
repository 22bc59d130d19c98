/* What we keep for one SQLite handle, whether we opened it, adopted it, or were only loaded into it. */
#ifndef CORE_SQLITE_CONNECTION_H
#define CORE_SQLITE_CONNECTION_H

#include "core/catalog/source.h"
#include "core/sqlite/api.h"
#include "core/sqlite/functions/patterns.h"
#include "core/sqlite/live/files.h"
#include "core/sqlite/lock_wait.h"
#include "core/sqlite/migration/hooks.h"
#include "core/sqlite/registry.h"

#include <collato/statement.h>

#include <stdatomic.h>

struct collato_connection {
    sqlite3 *db; /* NULL once the handle is closed. */
    bool owned;
    bool misreads_keys; /* Its SQLite would, in an outer join, so queries get none. */
    uint32_t flags;
    collato_drift_policy drift;
    struct severities severities;

    struct catalog_source source; /* The live catalog: see core/sqlite/schema.h. */
    struct live_schema schema;
    struct registry registry;
    /* Since the catalog was last checked, only statements ran that can neither change nor reload a schema. Whoever
     * runs SQL on `db` without core/sqlite/query.h must clear it. */
    bool undisturbed;
    bool met_drift;      /* The catalog gave out a drifted collation. */
    uint64_t generation; /* Grows whenever lowered SQL may have gone stale. */
    struct drift_memory drift_memory;

    struct patterns patterns;
    /* SQLite keeps only the message of our function's error, so this is the status that goes with that message. */
    collato_status failure_status;
    uint32_t failure_hash;

    collato_progress_callback progress;
    void *progress_context;
    struct lock_wait lock_wait;
    int progress_interval;
    bool misordered; /* An application's comparison gave up during a change, so the transaction must not commit. */
    bool undoing;    /* A rollback is under way, which nothing may interrupt. */
    /* SQLite forgets an interrupt between two statements, so work that takes several watches this count. */
    atomic_uint interrupts;
    unsigned interrupts_before;

    size_t users;      /* Opens and adoptions that are not closed. */
    size_t references; /* Those, each statement, and each registration with SQLite. */
    size_t depth;      /* Calls under way. */
    bool untidy;       /* Something waits for the last of them to return, such as a close from inside a callback. */
    struct collato_statement *statements;
    struct collato_connection *next;
};

collato_status connection_open(collato_text path, const collato_connection_options *options, collato_connection **out,
                               collato_error **error);
collato_status connection_adopt(sqlite3 *db, const collato_connection_options *options, collato_connection **out,
                                collato_error **error);
void connection_close(collato_connection *connection);

/* Registers our collations, functions and tables on a handle, once. The result lives until the handle is closed. */
collato_status connection_install(sqlite3 *db, collato_connection **out, collato_error **error);

collato_connection *connection_retain(collato_connection *connection);
void connection_release(collato_connection *connection);

collato_status connection_closed_error(collato_error **error);
void connection_tidy(collato_connection *connection);

/* Every ABI function that runs SQL lies between these two. Entering fails if the handle is closed. Until the last call
 * leaves, the handle stays open and nothing that the live catalog gave out is freed, even if it goes stale. */
static inline collato_status connection_enter(collato_connection *connection, collato_error **error)
{
    if (!connection->db) {
        connection_closed_error(error);
        return COLLATO_ERROR_ARGUMENT;
    }
    if (connection->depth++ == 0) {
        connection->interrupts_before = atomic_load_explicit(&connection->interrupts, memory_order_relaxed);
    }
    return COLLATO_OK;
}

static inline void connection_leave(collato_connection *connection)
{
    if (--connection->depth == 0 && connection->untidy) {
        connection_tidy(connection);
    }
}

/* Fails if the connection was interrupted since its count of interrupts was `before`. */
collato_status connection_check_interrupt(const collato_connection *connection, unsigned before, collato_error **error);

/* Gives SQLite's progress handler to `connection->progress`. */
void connection_restore_progress(collato_connection *connection);

struct lower_options;
/* Fills in how this connection lowers statements. */
void connection_lower_options(const collato_connection *connection, struct lower_options *out);

/* Runs a script through the front end. `diagnostics` may be NULL. */
collato_status connection_execute(collato_connection *connection, collato_text sql, collato_diagnostics *diagnostics,
                                  collato_error **error);

/* Stores SQLite's last error, with its extended code, our status for it, and the names that users know. */
collato_status connection_error(collato_connection *connection, collato_error **error);
/* The same for a result code that SQLite left on no handle. */
collato_status connection_code_error(int code, collato_error **error);
/* The same for another handle, or NULL, that failed with `code` to open or read a file. */
collato_status connection_open_error(sqlite3 *db, int code, collato_text path, collato_error **error);
/* An error of ours as a message, for sqlite3_free. If it comes back from SQLite, connection_error knows its status. */
char *connection_message_for_sqlite(collato_connection *connection, const collato_error *error);
/* Stores the error for a name whose fingerprint is not this machine's. */
collato_status connection_drift_error(collato_text stored, collato_error **error);

#endif
