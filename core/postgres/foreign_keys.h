/* The columns that foreign keys pair, in a server's catalog. */
#ifndef CORE_POSTGRES_FOREIGN_KEYS_H
#define CORE_POSTGRES_FOREIGN_KEYS_H

#include "core/postgres/server.h"

struct key_column {
    const struct catalog_table *table;
    const struct catalog_column *column;
    const struct catalog_collation *collation; /* The column's, unless a migration is about to change it. */
};

struct key_pair {
    struct key_column child;
    struct key_column parent;
};

struct key_pair *key_pairs_list(struct task *task, const collato_catalog *catalog, size_t *count);
/* Reports foreign-key-mismatch if the two collations differ. */
void key_pair_examine(struct task *task, const struct key_pair *pair, const struct severities *severities,
                      collato_diagnostics *out);

#endif
