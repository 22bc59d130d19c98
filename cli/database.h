/* Opening the database that a command's first operand names. */
#ifndef CLI_DATABASE_H
#define CLI_DATABASE_H

#include "cli/command.h"

#include <collato/connection.h>

bool database_is_postgresql(const char *name);

/* Opens an SQLite file with these collato_open_flags bits, applies --allow and --deny, and lets Ctrl-C interrupt it.
 * Otherwise it reports why not and returns NULL. */
collato_connection *database_open(const struct invocation *invocation, uint32_t flags, collato_drift_policy drift);
/* Takes NULL too. */
void database_close(collato_connection *connection);

#endif
