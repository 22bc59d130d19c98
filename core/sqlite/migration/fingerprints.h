/* Finds the collations that stored SQL names under a fingerprint other than this machine's, or under none. */
#ifndef CORE_SQLITE_MIGRATION_FINGERPRINTS_H
#define CORE_SQLITE_MIGRATION_FINGERPRINTS_H

#include "core/sqlite/schema.h"

/* The first of each sort in an object, or NULL. */
struct stale_names {
    const struct catalog_collation *drifted;
    const struct catalog_collation *unversioned;
};

collato_status stale_names_find(collato_connection *connection, const struct schema_object *object,
                                struct stale_names *out, collato_error **error);
/* Adds the SQL with ORDINAL in the place of each drifted collation. */
collato_status stale_names_relax(collato_connection *connection, collato_text schema, collato_text sql,
                                 struct buffer *out, collato_error **error);

#endif
