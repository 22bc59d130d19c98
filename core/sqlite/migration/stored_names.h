/* Finds the collations and functions of ours that stored SQL names. */
#ifndef CORE_SQLITE_MIGRATION_STORED_NAMES_H
#define CORE_SQLITE_MIGRATION_STORED_NAMES_H

#include "core/sqlite/schema.h"

/* The first of each sort in an object, or NULL or no text. */
struct stored_names {
    const struct catalog_collation *drifted;
    const struct catalog_collation *unversioned;
    const struct catalog_collation *ours; /* One that plain SQLite lacks. */
    collato_text function;
};

bool collation_needs_extension(const struct catalog_collation *collation);

collato_status stored_names_find(collato_connection *connection, const struct schema_object *object,
                                 struct stored_names *out, collato_error **error);
/* Adds the SQL with ORDINAL in the place of each drifted collation. */
collato_status stored_names_relax(collato_connection *connection, collato_text schema, collato_text sql,
                                  struct buffer *out, collato_error **error);

#endif
