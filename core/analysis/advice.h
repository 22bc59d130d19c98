/* The SQL that diagnostics offer as fixes, in our dialect. Every buffer here lives in an arena, inside arena_run. */
#ifndef CORE_ANALYSIS_ADVICE_H
#define CORE_ANALYSIS_ADVICE_H

#include "core/catalog/source.h"

#define ADVICE_SQLITE_CASING                                                                                           \
    "plain SQLite built this index with its own lower() or upper(), which know only ASCII; Collato's know all of "     \
    "Unicode, so they need an index that Collato made"

/* A name, after its schema's unless that is the default one. */
void advice_add_qualified(struct buffer *out, collato_text schema, collato_text name);

/* ALTER TABLE … MODIFY COLUMN …; */
void advice_add_collation_change(struct buffer *out, const struct catalog_table *table, size_t column,
                                 collato_text collation);

/* CREATE INDEX …; A term names its collation if it is `declared`. */
void advice_add_index(struct buffer *out, const struct catalog_table *table, const struct catalog_index *index,
                      bool if_not_exists);

/* A plain index with a copy of another's terms and condition, still without a name. */
struct catalog_index advice_index_like(struct arena *arena, const struct catalog_index *model);
/* A name for it that says what it holds, and that its schema doesn't use. */
collato_text advice_index_name(struct arena *arena, const struct catalog_source *catalog,
                               const struct catalog_table *table, const struct catalog_index *index);

/* "index by_name", or for one without a name of the user's, "the primary key of users". */
collato_text advice_describe_index(struct arena *arena, const struct catalog_table *table,
                                   const struct catalog_index *index);
/* "users.name" */
collato_text advice_describe_column(struct arena *arena, const struct catalog_table *table, size_t column);

/* Whether the SQL calls lower or upper, which in an index that plain SQLite wrote know only ASCII. */
bool sql_changes_case(collato_text sql);

#endif
