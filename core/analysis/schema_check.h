/* The diagnostics that a catalog shows by itself, whether it is a file's, a server's or an ORM's model:
 * foreign-key-mismatch, ascii-only, unversioned-collation, and index-unusable for an index on SQLite's own lower(). */
#ifndef CORE_ANALYSIS_SCHEMA_CHECK_H
#define CORE_ANALYSIS_SCHEMA_CHECK_H

#include "core/base/error.h"
#include "core/catalog/source.h"

#include <collato/catalog.h>

struct schema_check {
    /* Only `context`, `find_table` and `has_name` are used. */
    const struct catalog_source *catalog;
    const struct severities *severities; /* May be NULL. */
    /* Writes the SQL that gives a column a collation, into an arena's buffer. NULL writes it in our dialect. */
    void (*add_collation_change)(struct buffer *out, const struct catalog_table *table, size_t column,
                                 collato_text collation);
};

/* Findings have spans in `table->sql`, if there is one. */
collato_status schema_check_table(const struct schema_check *check, const struct catalog_table *table,
                                  collato_diagnostics *diagnostics, collato_error **error);

/* Checks every table of a catalog, which stands in for `check.catalog`. */
collato_status schema_check_catalog(struct schema_check check, const collato_catalog *catalog,
                                    collato_diagnostics *diagnostics, collato_error **error);

/* Inside arena_run: unversioned-collation for whatever holds the name, still without a place or a fix. */
collato_diagnostic unversioned_diagnostic(struct arena *arena, collato_text holder,
                                          const struct catalog_collation *collation);

#endif
