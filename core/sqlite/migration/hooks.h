/* Where statements meet migrations and drift. Call these between connection_enter and connection_leave. */
#ifndef CORE_SQLITE_MIGRATION_HOOKS_H
#define CORE_SQLITE_MIGRATION_HOOKS_H

#include "core/base/error.h"
#include "core/sql/statement.h"

#include <collato/connection.h>

/* Runs ALTER TABLE … MODIFY, whole or not at all. */
collato_status migration_modify(collato_connection *connection, collato_text source, const struct statement *statement,
                                collato_diagnostics *diagnostics, collato_error **error);

/* What a connection remembers of drift that it could not repair. All zeros is none. */
struct drift_memory {
    bool settled; /* Another try would end the same way, until one of the next three changes. */
    uint64_t generation;
    int64_t data_version;
    collato_drift_policy policy;
    collato_diagnostics findings; /* The connection clears them when it is freed. */
};

/* For a statement that met a drifted collation. Repairs all drift if the policy and the files allow, and adds a
 * version-drift diagnostic for what it repaired and for what it left. Drift that is left is no failure. If the schema
 * has changed, by this repair or another connection's, it sets `repaired`, and the statement must be lowered and
 * prepared again. */
collato_status drift_resolve(collato_connection *connection, collato_diagnostics *diagnostics, bool *repaired,
                             collato_error **error);

/* After drift_resolve, tells a COLLATO_ERROR_DRIFT why the drift is still there and what to do. */
void drift_explain(const collato_connection *connection, collato_error **error);

/* Adds a version-drift diagnostic for each object that has drifted. It changes nothing. */
collato_status drift_diagnose(collato_connection *connection, const struct severities *severities,
                              collato_diagnostics *diagnostics, collato_error **error);
/* Inside arena_run: the shell command that reindexes a file, or no text if the file has no path. */
collato_text reindex_command(collato_connection *connection, struct arena *arena, collato_text schema);

#endif
