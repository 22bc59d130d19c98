/* Opening the PostgreSQL server that a command's first operand names. */
#ifndef CLI_SERVER_H
#define CLI_SERVER_H

#include "cli/command.h"

#include <collato/postgres.h>

/* Connects and applies --allow and --deny. Otherwise it reports why not and returns NULL. Ctrl-C keeps its usual
 * meaning, since a server rolls back when its client goes. */
collato_postgres *server_connect(const struct invocation *invocation);

#endif
