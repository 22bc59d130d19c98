/* A copy of a connection's whole schema, which outlives the connection. */
#ifndef CORE_SQLITE_SNAPSHOT_H
#define CORE_SQLITE_SNAPSHOT_H

#include "core/catalog/model.h"
#include "core/sqlite/connection.h"

/* Call it between connection_enter and connection_leave. The caller gives the result to model_free. */
collato_status snapshot_take(collato_connection *connection, collato_catalog **out, collato_error **error);

#endif
