/* Which names a piece of SQL mentions. It goes by tokens alone, so it may find too many but never too few. */
#ifndef CORE_MIGRATE_MENTIONS_H
#define CORE_MIGRATE_MENTIONS_H

#include "core/sql/lexer.h"

/* Whether a token could be read as this name. */
bool token_spells(collato_text sql, struct token token, collato_text name);
bool sql_mentions(collato_text sql, collato_text name);
/* Finds fewer: in an expression, neither a string nor the name of a function is a column. */
bool expression_mentions(collato_text sql, collato_text column);
bool sql_holds_token(collato_text sql, enum token_kind kind);

#endif
