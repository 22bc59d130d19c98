/* A migration as the caller asks for it: names that nothing has looked up yet. */
#ifndef CORE_MIGRATE_REQUEST_H
#define CORE_MIGRATE_REQUEST_H

#include "core/migrate/plan.h"

struct wish {
    collato_text schema; /* Empty for the first table of the name. */
    collato_text table;
    collato_text column;
    collato_text collation;
};

struct collato_migration {
    struct arena arena;
    struct wish *wishes;
    size_t wish_count;
};

collato_status request_create(collato_migration **out, collato_error **error);
void request_free(collato_migration *migration);

/* Both copy the names, and add nothing if they fail. */
collato_status request_add(collato_migration *migration, const struct wish *wish, collato_error **error);
collato_status request_add_differences(collato_migration *migration, const collato_catalog *current,
                                       const collato_catalog *wanted, collato_error **error);

/* Reads the caller's options, and refuses a flag that this version lacks. */
collato_status request_read_options(const collato_migration_options *options, collato_migration_options *out,
                                    collato_error **error);
/* The same for anything but a reindex, which can only have flags. */
collato_status request_read_flags(const collato_migration_options *options, uint32_t *flags, collato_error **error);

/* Plans from a catalog alone. The plan borrows from the catalog only what plan.h says. */
collato_status request_plan(const collato_migration *migration, const collato_catalog *catalog, uint32_t flags,
                            collato_migration_plan **out, collato_error **error);

#endif
