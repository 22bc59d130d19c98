/* Splits SQL into PostgreSQL's tokens, as far as a check needs to tell them apart. */
#ifndef CORE_POSTGRES_CHECK_LEXER_H
#define CORE_POSTGRES_CHECK_LEXER_H

#include "core/base/buffer.h"

enum lexeme_kind {
    LEXEME_END,
    LEXEME_WORD, /* A keyword, a bare name or a number. */
    LEXEME_QUOTED_NAME,
    LEXEME_STRING,
    LEXEME_PARAMETER, /* $1, and where a value can start, the :name, @name and ? of client libraries. */
    LEXEME_SYMBOL     /* An operator, :: or one punctuation mark. */
};

struct lexeme {
    enum lexeme_kind kind;
    collato_span span;
    collato_text text;
};

/* The token after `previous`, which is all zeros at the start. It passes over comments and psql's own commands. */
struct lexeme lexeme_after(collato_text sql, struct lexeme previous);

/* Whether it is this keyword, in any case, or this symbol. */
static inline bool lexeme_is(struct lexeme lexeme, const char *text)
{
    return name_equals(lexeme.text, text_of(text));
}

/* Whether it is one of the words or symbols of a list in which a space follows each. */
bool lexeme_is_among(struct lexeme lexeme, const char *list);
/* Inside arena_run: the name that the server reads, without quotes or in lower case. */
collato_text lexeme_name(struct arena *arena, struct lexeme lexeme);

/* The span of the statement that starts at or after `offset`, without its semicolon. It is empty at the end. */
collato_span statement_after(collato_text script, size_t offset);

#endif
