/* Makes the catalog's tables, in their file's arena. */
#ifndef CORE_SQLITE_LIVE_TABLE_H
#define CORE_SQLITE_LIVE_TABLE_H

#include "core/sqlite/live/file.h"

/* Sets `entry->table` from the stored SQL of a table or view and its indexes. */
collato_status table_read(collato_connection *connection, struct schema_file *file, struct schema_entry *entry,
                          collato_error **error);

/* The same for an entry that no file has yet. The table lives in the arena, and borrows the entry's texts. */
collato_status table_read_apart(collato_connection *connection, struct arena *arena, const struct schema_entry *entry,
                                struct catalog_table **out, collato_error **error);

/* Asks SQLite for a table that has no row in sqlite_schema. `*out` is NULL if it knows none. */
collato_status table_read_implicit(collato_connection *connection, struct schema_file *file, collato_text name,
                                   const struct catalog_table **out, collato_error **error);

#endif
