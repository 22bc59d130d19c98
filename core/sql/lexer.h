/* Splits SQL into the tokens that SQLite would. It keeps no state and allocates nothing. */
#ifndef CORE_SQL_LEXER_H
#define CORE_SQL_LEXER_H

#include "core/base/buffer.h"
#include "core/sql/keywords.h"

#define KEYWORD_KIND(word, use) KEYWORD_##word,

enum token_kind {
    TOKEN_END,
    TOKEN_COMMENT, /* One that starts with -- stops before its line feed. */
    TOKEN_ILLEGAL, /* A stray character, a malformed literal, an open quote, or anything that holds NUL. */
    TOKEN_STRING,
    TOKEN_BLOB,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_PARAMETER,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_DOT,
    TOKEN_SEMICOLON,
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_STAR,
    TOKEN_DIVIDE, /* / and % */
    TOKEN_TILDE,
    TOKEN_BITWISE, /* &, |, << and >> */
    TOKEN_CONCATENATE,
    TOKEN_ARROW, /* -> and ->> */
    TOKEN_EQUAL,
    TOKEN_NOT_EQUAL,
    TOKEN_LESS,
    TOKEN_LESS_OR_EQUAL,
    TOKEN_GREATER,
    TOKEN_GREATER_OR_EQUAL,
    TOKEN_QUOTED_NAME, /* In double quotes, backticks or brackets. */
    TOKEN_WORD,        /* A bare word that is no keyword. The keywords follow: KEYWORD_SELECT and so on. */
    KEYWORDS(KEYWORD_KIND) TOKEN_KIND_COUNT
};

struct token {
    enum token_kind kind;
    collato_span span;
};

/* The first token at or after `offset`, which may be a comment. At the end it is an empty TOKEN_END. */
struct token token_next(collato_text sql, size_t offset);
/* The same, passing over comments. */
struct token token_next_significant(collato_text sql, size_t offset);

static inline bool token_is_keyword(enum token_kind kind)
{
    return kind > TOKEN_WORD;
}

static inline bool byte_continues_word(uint8_t byte)
{
    return ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z') || (byte >= '0' && byte <= '9') || byte == '_' ||
           byte == '$' || byte >= 0x80;
}

/* The keyword that the word spells in any letter case, or TOKEN_WORD. */
enum token_kind keyword_of(collato_text word);
/* A keyword in capitals. */
collato_text keyword_text(enum token_kind keyword);

/* The text of a name or string token, without its quotes. It is borrowed unless a doubled quote needs a copy, and
 * no text if that copy fails. */
collato_text token_unquoted(struct arena *arena, collato_text token);

/* Adds a name, in double quotes only if it would not be read back as that name without them. */
void buffer_add_name(struct buffer *buffer, collato_text name);
/* Adds a space, COLLATE and the name. */
void buffer_add_collate(struct buffer *buffer, collato_text collation);

#endif
