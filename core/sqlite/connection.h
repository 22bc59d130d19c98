/* What we keep for one SQLite handle, whether we opened it, adopted it, or were only loaded into it. */
#ifndef CORE_SQLITE_CONNECTION_H
#define CORE_SQLITE_CONNECTION_H

#include "core/catalog/source.h"
#include "core/sqlite/api.h"

#include <collato/statement.h>

struct collato_connection {
    sqlite3 *db; /* NULL once the handle is closed. */
    uint32_t flags;
    collato_drift_policy drift;
    struct severities severities;
    struct catalog_source source; /* The live catalog: see core/sqlite/schema.h. */
    struct live_schema *schema;
    struct registry *registry;
    struct buffer scratch; /* For the result of one call of a SQL function. */

    bool owned;
    /* Since the catalog was last checked, only statements ran that can neither change nor reload a schema. Whoever
     * runs SQL on `db` without core/sqlite/query.h must clear it. */
    bool undisturbed;
    uint64_t generation; /* Grows whenever lowered SQL may have gone stale. */

    collato_progress_callback progress;
    void *progress_context;
    bool progress_muted;

    size_t users;      /* Opens and adoptions that are not closed. */
    size_t references; /* Those, each statement, each call under way, and SQLite's own. */
    size_t depth;      /* Calls under way. A close from inside a callback waits for the last to return. */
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

/* Every ABI function that runs SQL lies between these two. Entering fails if the handle is closed. Until the last call
 * leaves, the handle stays open and nothing that the live catalog gave out is freed, even if it goes stale. */
collato_status connection_enter(collato_connection *connection, collato_error **error);
void connection_leave(collato_connection *connection);

void connection_release(collato_connection *connection);

struct lower_options;
/* Fills in how this connection lowers statements. */
void connection_lower_options(const collato_connection *connection, struct lower_options *out);

/* Runs a script through the front end. `diagnostics` may be NULL. */
collato_status connection_execute(collato_connection *connection, collato_text sql, collato_diagnostics *diagnostics,
                                  collato_error **error);

/* Stores SQLite's last error, with its extended code, our status for it, and the names that users know. */
collato_status connection_error(collato_connection *connection, collato_error **error);

#endif
