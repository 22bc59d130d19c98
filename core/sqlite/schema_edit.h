/* Edits of sqlite_schema itself, for what ALTER TABLE can't do. */
#ifndef CORE_SQLITE_SCHEMA_EDIT_H
#define CORE_SQLITE_SCHEMA_EDIT_H

#include "core/sqlite/schema.h"

struct schema_edit {
    const struct schema_object *object;
    collato_text sql;
};

/* Replaces the SQL of some objects, which may lie in several files, and makes every connection read the schema again.
 * It fails if SQLite can't read the result. Call it inside a savepoint, whose rollback undoes it. Indexes are not
 * rebuilt. The live catalog is fresh afterwards. */
collato_status schema_replace(collato_connection *connection, const struct schema_edit *edits, size_t count,
                              collato_error **error);

/* Makes every connection read a file's schema again, and lower its statements again. */
collato_status schema_touch(collato_connection *connection, collato_text schema, collato_error **error);

/* Runs SQL that writes to a file's sqlite_schema, and then does as schema_replace does. */
collato_status schema_run_writable(collato_connection *connection, collato_text schema, const char *sql,
                                   collato_error **error);

#endif
