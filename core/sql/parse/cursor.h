/* The parser's place in the tokens. Everything here runs inside arena_run, and a failure leaves it by a jump. */
#ifndef CORE_SQL_PARSE_CURSOR_H
#define CORE_SQL_PARSE_CURSOR_H

#include "core/sql/lexer.h"
#include "core/sql/parser.h"

struct failure {
    collato_span span;
    const char *expected; /* What should stand at the parser's token, or NULL if there is a message. */
    const char *message;
    const char *hint;
};

struct parameters {
    collato_text *names;
    size_t count;
    uint32_t *slots; /* A hash table of the named ones' numbers, at most half full. */
    size_t slot_count;
    size_t named_count;
};

struct parser {
    struct arena *arena;
    collato_text sql;
    enum dialect dialect;
    struct token token;
    struct token previous;
    size_t start; /* Of the first token. */
    struct parameters parameters;
    unsigned depth;       /* How many nodes are open above this place. */
    unsigned parentheses; /* How many that make no node are open. */
    unsigned tallest;     /* The greatest height since parser_measure. */
    bool in_results;      /* Here a word after an expression may be an alias. */
    bool in_trigger;
    void *tree; /* The statement or expression, once it is whole. */
    struct failure failure;
    /* To try out a repair: the token at this place counts as this kind, and as TOKEN_COMMENT it is left out. */
    struct token repair;
};

/* Appends a zeroed element and gives its address. Most lists have one, and start with room for no more. */
#define PARSER_APPEND(parser, items, count)                                                                            \
    ((items) = parser_grow(parser, items, count, sizeof *(items)), &(items)[(count)++])

static inline void *parser_grow(struct parser *parser, void *items, size_t count, size_t size)
{
    if ((count & (count - 1)) != 0) {
        return items;
    }
    void *grown = arena_allocate(parser->arena, count ? count * 2 : 1, size);
    return count ? memcpy(grown, items, count * size) : grown;
}

_Noreturn void parser_expected(struct parser *parser, const char *what);
_Noreturn void parser_refuse(struct parser *parser, collato_span span, const char *message, const char *hint);
_Noreturn void parser_exceed(struct parser *parser, collato_span span, const char *message, const char *hint);
_Noreturn void parser_too_deep(struct parser *parser, collato_span span);

/* Moves on by one token, and returns the span of the one it left. */
collato_span parser_advance(struct parser *parser);
/* The token after `token`, which is the parser's or one that this function gave. */
struct token parser_after(const struct parser *parser, struct token token);
void parser_expect(struct parser *parser, enum token_kind kind);

static inline enum token_kind parser_peek(const struct parser *parser)
{
    return parser_after(parser, parser->token).kind;
}

static inline bool parser_at(const struct parser *parser, enum token_kind kind)
{
    return parser->token.kind == kind;
}

static inline bool parser_accept(struct parser *parser, enum token_kind kind)
{
    if (parser->token.kind != kind) {
        return false;
    }
    parser_advance(parser);
    return true;
}

/* From `start` through the last token taken. */
static inline collato_span parser_since(const struct parser *parser, size_t start)
{
    return (collato_span){start, parser->previous.span.end};
}

/* Whether the token is this bare word, which is no keyword. */
bool parser_is_word(const struct parser *parser, struct token token, const char *word);
bool parser_accept_word(struct parser *parser, const char *word);
/* The same for a word that only our dialect has. */
bool parser_at_addition(const struct parser *parser, const char *word);
bool parser_accept_addition(struct parser *parser, const char *word);

/* Whether the token can be a name, and whether it can be a type, a collation or an alias without AS. */
bool token_is_name(enum token_kind kind);
bool token_is_label(enum token_kind kind);

struct name parse_name(struct parser *parser, const char *what);
void parse_qualified_name(struct parser *parser, const char *what, struct qualified_name *out);
/* Names with commas between. */
void parse_column_names(struct parser *parser, struct name_list *out);

static inline void parser_descend(struct parser *parser)
{
    if (++parser->depth > NESTING_LIMIT) {
        parser_too_deep(parser, parser->token.span);
    }
}

/* These two bracket a part of the tree, and the second returns the height of its tallest expression. */
static inline unsigned parser_measure(struct parser *parser)
{
    unsigned outer = parser->tallest;
    parser->tallest = 0;
    return outer;
}

static inline unsigned parser_measured(struct parser *parser, unsigned outer)
{
    unsigned height = parser->tallest;
    parser->tallest = height > outer ? height : outer;
    return height;
}

#endif
