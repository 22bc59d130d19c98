/* A table as it will be after a plan, written as common table expressions over the table as it is:
 *
 *     collato_rows0 AS (SELECT id, name COLLATE NOCASE AS name FROM main.users),
 *     collato_rows1 AS (SELECT *, (… name = 'root' …) COLLATE BINARY AS special FROM collato_rows0)
 *
 * Write what reads the preview first: it then holds just the columns that were used. */
#ifndef CORE_MIGRATE_PREVIEW_H
#define CORE_MIGRATE_PREVIEW_H

#include "core/migrate/planner.h"

struct preview {
    struct planner *planner;
    const struct table_impact *impact;
    const char *name;
    bool *used; /* One for each column, then one for each name of the row id. */
    collato_text *key_names;
    size_t key_count;
};

struct preview preview_start(struct planner *planner, const struct table_impact *impact, const char *name);
void preview_use_column(struct preview *preview, size_t column);
/* Finds and uses the columns that tell rows apart. */
void preview_use_key(struct preview *preview);

/* These add a column's name, or an expression in parentheses, and note what it uses. */
void preview_add_column(struct preview *preview, struct buffer *sql, size_t column);
void preview_add_expression(struct preview *preview, struct buffer *sql, struct row_expression expression);

/* Adds the common table expressions, and returns the name of the last. */
collato_text preview_add_definition(struct preview *preview, struct buffer *sql);

/* Adds the table itself, for a FROM clause. */
void preview_add_table(const struct table_impact *impact, struct buffer *sql);
void add_collate_clause(struct buffer *sql, const struct catalog_collation *collation);

#endif
