/* Lowering: from a statement in our dialect to one that makes SQLite give our answer. It calls no SQLite. */
#ifndef CORE_SQLITE_LOWER_H
#define CORE_SQLITE_LOWER_H

#include "core/base/error.h"
#include "core/catalog/source.h"
#include "core/sql/statement.h"

struct lower_options {
    const struct severities *severities; /* May be NULL. */
    bool sqlite_like;                    /* LIKE in a query stays SQLite's own. */
    bool no_rewrites;                    /* No keys, hashes or ranges: only what the answer needs. */
    bool notes;                          /* Report sqlite-differs too. */
    /* The file that holds a statement taken from sqlite_schema, whose text lacks it. */
    collato_text schema;
};

struct lowered {
    collato_text sql; /* For SQLite, without a semicolon. It may point into the source, and has no NUL after it. */
    struct edit_list *edits;
    const struct analysis *analysis;
    /* For CREATE TABLE AS, where SQLite drops them: the collation of each new column. */
    const struct catalog_collation **copied;
    size_t copied_count;
};

/* Lowers a parsed statement; all that it makes lives in the arena. What goes into sqlite_schema gets the marks of
 * core/sql/marks.h. A diagnostic that counts as an error fails it. An unknown table or column does not, since SQLite
 * allows some: see lowered_locate_error. Statements that SQLite lacks (CREATE and DROP COLLATION, MODIFY COLUMN) are
 * the caller's. */
collato_status lower_statement(struct arena *arena, collato_text source, struct statement *statement,
                               const struct catalog_source *catalog, const struct lower_options *options,
                               collato_diagnostics *diagnostics, struct lowered *out, collato_error **error);

/* Lowers a row of sqlite_schema again, under the catalog as it is now. What plain SQLite wrote keeps its meaning,
 * and every fingerprint becomes this machine's. `options->schema` names its file. */
collato_status lower_stored(struct arena *arena, collato_text stored, const struct catalog_source *catalog,
                            const struct lower_options *options, collato_diagnostics *diagnostics, struct lowered *out,
                            collato_error **error);

/* Gives the error with which SQLite refused the lowered SQL its place in the source, and for an unknown name a
 * suggestion. `offset` is sqlite3_error_offset's. */
void lowered_locate_error(const struct lowered *lowered, int offset, collato_error **error);

#endif
