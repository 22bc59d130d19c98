/* The tables that describe a database: collato_columns, collato_indexes and collato_collations. */
#ifndef CORE_SQLITE_TABLES_H
#define CORE_SQLITE_TABLES_H

#include "core/sqlite/connection.h"

collato_status tables_register(collato_connection *connection, collato_error **error);

#endif
