/* Changes the collations of columns on a server. Plans and outcomes are those of core/migrate, but only the server
 * knows all that depends on a column, so planning needs a connection. */
#ifndef CORE_POSTGRES_MIGRATION_MIGRATION_H
#define CORE_POSTGRES_MIGRATION_MIGRATION_H

#include "core/migrate/outcome.h"
#include "core/migrate/request.h"
#include "core/postgres/server.h"

struct server_migration {
    const collato_migration *wishes;
    uint32_t flags;
    collato_migration_callback progress; /* May be NULL. */
    void *context;
};

collato_status server_plan(collato_postgres *server, const struct server_migration *migration,
                           collato_migration_plan **out, collato_error **error);
collato_status server_migrate(collato_postgres *server, const struct server_migration *migration,
                              collato_migration_outcome **out, collato_error **error);

#endif
