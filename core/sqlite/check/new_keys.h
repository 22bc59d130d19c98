/* The diagnostic foreign-key-mismatch for a statement that makes a foreign key. */
#ifndef CORE_SQLITE_CHECK_NEW_KEYS_H
#define CORE_SQLITE_CHECK_NEW_KEYS_H

#include "core/sqlite/connection.h"
#include "core/sqlite/lower.h"

/* Call it between connection_enter and connection_leave, for a statement that SQLite has prepared, whose arena is still
 * alive. A parent that doesn't exist yet draws no finding. */
collato_status new_keys_diagnose(collato_connection *connection, const struct lowered *lowered,
                                 const struct severities *severities, collato_diagnostics *diagnostics,
                                 collato_error **error);

#endif
