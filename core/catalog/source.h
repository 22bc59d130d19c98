/* How the analysis looks up names, in a live database or in a catalog. Results last until the schema is reloaded. */
#ifndef CORE_CATALOG_SOURCE_H
#define CORE_CATALOG_SOURCE_H

#include "core/base/suggest.h"
#include "core/catalog/catalog.h"

enum naming {
    NAMING_USER,  /* NOCASE is ours. A stored name is accepted too, and gives this machine's rules. */
    NAMING_STORED /* NOCASE is SQLite's. */
};

struct catalog_source {
    void *context;
    /* Without a schema it searches as SQLite does. It finds sqlite_schema and table-valued functions too. A table
     * that doesn't exist is no error: `*out` is NULL. */
    collato_status (*find_table)(void *context, collato_text schema, collato_text name,
                                 const struct catalog_table **out, collato_error **error);
    /* With a schema, a user's own collation must be that file's; without, the first file's that has it. An unknown
     * name is an error under NAMING_USER, and opaque under NAMING_STORED. */
    collato_status (*find_collation)(void *context, collato_text schema, collato_text name, enum naming naming,
                                     const struct catalog_collation **out, collato_error **error);
    /* Offers the name of every table and view. */
    void (*suggest_table)(void *context, struct suggestion *suggestion);
    /* Whether a table, view or index of this schema has the name. May be NULL. */
    bool (*has_name)(void *context, collato_text schema, collato_text name);
    const struct catalog_collation *binary;
    struct view_memory *views; /* Where the analysis keeps what it derived of views. May be NULL. */
};

#endif
