/* Which names a piece of SQL mentions. It goes by tokens alone, so it may find too many but never too few. */
#ifndef CORE_SQL_MENTIONS_H
#define CORE_SQL_MENTIONS_H

#include "core/base/name_map.h"
#include "core/sql/lexer.h"

bool sql_mentions(collato_text sql, collato_text name);
/* Finds fewer: in an expression, neither a string nor the name of a function is a column. */
bool expression_mentions(collato_text sql, collato_text column);
bool sql_holds_token(collato_text sql, enum token_kind kind);

/* The owners of the SQL that mentions a name, in the order in which they were added. */
struct mentioners {
    const void **items;
    size_t count;
};

/* Inside arena_run: adds the names in some SQL, which must last, to a map from each to its `struct mentioners`. */
void mentions_add(struct name_map *mentions, struct arena *arena, collato_text sql, const void *owner);

#endif
