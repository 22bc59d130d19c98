/* Reading users' own collations from the table in which a file keeps them. */
#ifndef CORE_SQLITE_LIVE_DEFINITIONS_H
#define CORE_SQLITE_LIVE_DEFINITIONS_H

#include "core/sqlite/live/file.h"

#define DEFINITIONS_TABLE "collato_user_collations"
#define DEFINITIONS_COLUMNS "(name TEXT NOT NULL PRIMARY KEY, locale TEXT, rules TEXT, format INTEGER NOT NULL)"

enum {
    DEFINITIONS_FORMAT = 1
};

/* Fills in the file's definitions, once. */
collato_status definitions_read(collato_connection *connection, struct schema_file *file, collato_error **error);
/* The file's definition of a name, or NULL. */
collato_status definitions_find(collato_connection *connection, struct schema_file *file, collato_text name,
                                const struct collation_definition **out, collato_error **error);

/* Tells the registry each file's definition of a name, until it knows `stored`. SQLite may be in the middle of
 * preparing a statement. */
collato_status definitions_register(collato_connection *connection, collato_text name, collato_text stored,
                                    collato_error **error);

#endif
