/* A catalog that owns its data: a snapshot of a database, or a model that an ORM built.
 *
 * Each object is kept twice: as the struct of catalog.h, which the engine reads, and as the ABI's description. */
#ifndef CORE_CATALOG_MODEL_H
#define CORE_CATALOG_MODEL_H

#include "core/base/error.h"
#include "core/catalog/catalog.h"

#include <collato/catalog.h>

struct model_collation {
    /* For one that a server defines, `stored` is its name there, and it has no `rules`. */
    struct catalog_collation collation;
    collato_collation_info info;
    bool defined; /* The database defines it, so the catalog lists it. */
};

struct model_index {
    collato_index_info info;
    collato_term_info *terms;
};

struct model_foreign_key {
    collato_foreign_key_info info;
    collato_reference_info *references;
};

struct model_table {
    struct catalog_table table; /* A view has its columns, and `sql` is as its author wrote it. */
    size_t position;
    bool off_path; /* On a server: its schema is not in the search path. */
    collato_table_info info;
    /* These run beside the arrays of `table`. */
    collato_column_info *columns;
    struct model_index *indexes;
    struct model_foreign_key *foreign_keys;
    struct model_table *next_in_bucket;
};

struct collato_catalog {
    struct arena arena;
    collato_catalog_info info;
    struct model_table **tables; /* In the order in which a name without a schema is searched. */
    size_t table_count;
    collato_trigger_info *triggers;
    size_t trigger_count;
    struct model_collation **collations; /* Every one that is defined or used. */
    size_t collation_count;
    struct model_table **buckets; /* The tables by name_hash. Their number is a power of two. */
    size_t bucket_count;
};

/* Building. A call that fails leaves the catalog as it was. See collato/catalog.h for each. */
collato_status model_create(const collato_catalog_info *info, collato_catalog **out, collato_error **error);
void model_free(collato_catalog *catalog);
collato_status model_add_collation(collato_catalog *catalog, const collato_collation_info *info, collato_error **error);
collato_status model_add_table(collato_catalog *catalog, const collato_table_info *info, collato_error **error);
collato_status model_add_column(collato_catalog *catalog, const collato_column_info *info, collato_error **error);
collato_status model_add_index(collato_catalog *catalog, const collato_index_info *info, collato_error **error);
collato_status model_add_term(collato_catalog *catalog, const collato_term_info *info, collato_error **error);
collato_status model_add_foreign_key(collato_catalog *catalog, const collato_foreign_key_info *info,
                                     collato_error **error);
collato_status model_add_reference(collato_catalog *catalog, const collato_reference_info *info, collato_error **error);
collato_status model_add_trigger(collato_catalog *catalog, const collato_trigger_info *info, collato_error **error);
/* Adds a copy of a whole table, with all that the ABI's descriptions leave out. */
collato_status model_copy_table(collato_catalog *catalog, const struct catalog_table *table, collato_error **error);

/* Looking up. An empty schema matches any. The `find` functions fail with the nearest name; the others give NULL or
 * NO_COLUMN. On a server, where case matters, a name that is spelt exactly wins. */
const struct model_table *model_table_named(const collato_catalog *catalog, collato_text schema, collato_text name);
size_t model_column_named(const struct catalog_table *table, collato_text name);
const struct model_collation *model_collation_named(const collato_catalog *catalog, collato_text name);
collato_status model_find_table(const collato_catalog *catalog, collato_text schema, collato_text name,
                                const struct model_table **out, collato_error **error);
collato_status model_find_column(const struct catalog_table *table, collato_text name, size_t *out,
                                 collato_error **error);
/* TABLE.COLUMN or SCHEMA.TABLE.COLUMN, with names bare or quoted. */
collato_status model_find_path(const collato_catalog *catalog, collato_text path, const struct model_table **table,
                               size_t *column, collato_error **error);
/* The collation that a user's name means, or the default for an empty one: one that the catalog, which may be NULL,
 * knows, or else one of ours. The caller gives `out->rules` to collation_release. The names last as long as those rules
 * and the catalog. */
collato_status model_open_collation(const collato_catalog *catalog, collato_text name, struct catalog_collation *out,
                                    collato_error **error);

/* Whether the database takes two names for the same. */
bool model_names_clash(const collato_catalog *catalog, collato_text a, collato_text b);

/* For any collation that a catalog's column or term points to. */
static inline const struct model_collation *model_collation_of(const struct catalog_collation *collation)
{
    return (const struct model_collation *)collation;
}

static inline bool model_is_citext(const struct catalog_collation *collation)
{
    return model_collation_of(collation)->info.provider == COLLATO_PROVIDER_CITEXT;
}

#endif
