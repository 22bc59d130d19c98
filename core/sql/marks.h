/* The comments by which stored SQL shows that we wrote it, and what we changed.
 *
 * With < and > standing for the delimiters of a comment:
 *
 *   <collato>                  this view, trigger, index, check, default or generated column is ours
 *   <collato[>new<]>           `new` was inserted
 *   <collato[old>new<]>        `new` replaced `old`, in which %, * and control bytes are written %XX
 *
 * Names of tables and columns are never inside a comment, so SQLite's renames reach them all. The first mark follows
 * the name of a view, trigger or index, and comes just before the opening parenthesis of a constraint's body. */
#ifndef CORE_SQL_MARKS_H
#define CORE_SQL_MARKS_H

#include "core/base/buffer.h"

#define OURS_MARK "/*collato*/"
/* Before a collation's name or an expression in parentheses: it has plain SQLite's meaning. Users may write it. */
#define SQLITE_MARK "/*sqlite*/"

/* Adds `replacement` between the marks that record `original`, which is empty for an insertion. */
void marks_add_edit(struct buffer *out, collato_text original, collato_text replacement);

/* Whether the SQL holds any mark, outside its strings and names. */
bool marks_present(collato_text sql);
/* Whether OURS_MARK starts at this offset, or ends at it. */
bool marks_ours_at(collato_text sql, size_t offset);
bool marks_ours_before(collato_text sql, size_t offset);
bool marks_sqlite_before(collato_text sql, size_t offset);

/* Adds the SQL as its author wrote it: edits undone and, unless `keep_ours`, OURS_MARK removed. */
void marks_add_source(struct buffer *out, collato_text stored, bool keep_ours);

#endif
