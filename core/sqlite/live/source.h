/* The catalog_source of a live database. */
#ifndef CORE_SQLITE_LIVE_SOURCE_H
#define CORE_SQLITE_LIVE_SOURCE_H

#include "core/sqlite/live/file.h"

/* Fills in `connection->source`. */
collato_status source_start(collato_connection *connection, collato_error **error);

/* The row of a table or view, searched as SQLite does if there is no schema. Both results are NULL if there is none. */
collato_status source_find_entry(collato_connection *connection, collato_text schema, collato_text name,
                                 struct schema_file **file, struct schema_entry **entry, collato_error **error);

#endif
