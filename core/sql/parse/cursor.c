/* Taking tokens and names, and giving up. */
#include "core/sql/parse/cursor.h"

#define KEYWORD_USE(word, use) [KEYWORD_##word] = NAME_##use,

static const uint8_t name_uses[TOKEN_KIND_COUNT] = {[TOKEN_STRING] = NAME_ANYWHERE,
                                                    [TOKEN_QUOTED_NAME] = NAME_ANYWHERE,
                                                    [TOKEN_WORD] = NAME_ANYWHERE,
                                                    KEYWORDS(KEYWORD_USE)};

bool token_is_name(enum token_kind kind)
{
    return name_uses[kind] != NAME_NEVER;
}

bool token_is_label(enum token_kind kind)
{
    return name_uses[kind] == NAME_ANYWHERE;
}

_Noreturn void parser_expected(struct parser *parser, const char *what)
{
    parser->failure = (struct failure){.span = parser->token.span, .expected = what};
    arena_escape(parser->arena, COLLATO_ERROR_SYNTAX);
}

_Noreturn void parser_refuse(struct parser *parser, collato_span span, const char *message, const char *hint)
{
    parser->failure = (struct failure){.span = span, .message = message, .hint = hint};
    arena_escape(parser->arena, COLLATO_ERROR_SYNTAX);
}

_Noreturn void parser_exceed(struct parser *parser, collato_span span, const char *message, const char *hint)
{
    parser->failure = (struct failure){.span = span, .message = message, .hint = hint};
    arena_escape(parser->arena, COLLATO_ERROR_LIMIT);
}

_Noreturn void parser_too_deep(struct parser *parser, collato_span span)
{
    parser_exceed(parser, span, "the statement is too deep: the limit is 1,000 levels of nesting",
                  "each operator of a chain is a level too: use IN (...) for many ORs, or group them in parentheses");
}

static bool can_name_window(enum token_kind kind)
{
    return (token_is_name(kind) && kind != KEYWORD_INDEXED) || kind == KEYWORD_WINDOW || kind == KEYWORD_OVER;
}

/* WINDOW, OVER and FILTER are keywords only where their neighbours make them so. */
static bool is_window_keyword(collato_text sql, enum token_kind before, struct token token)
{
    struct token next = token_next_significant(sql, token.span.end);
    if (token.kind == KEYWORD_WINDOW) {
        return can_name_window(next.kind) && token_next_significant(sql, next.span.end).kind == KEYWORD_AS;
    }
    return before == TOKEN_CLOSE &&
           (next.kind == TOKEN_OPEN || (token.kind == KEYWORD_OVER && can_name_window(next.kind)));
}

struct token parser_after(const struct parser *parser, struct token token)
{
    struct token next = token;
    do {
        next = token_next(parser->sql, next.span.end);
        if (next.span.end == parser->repair.span.end && next.kind != TOKEN_END) {
            next.kind = parser->repair.kind;
        }
    } while (next.kind == TOKEN_COMMENT);
    if ((next.kind == KEYWORD_WINDOW || next.kind == KEYWORD_OVER || next.kind == KEYWORD_FILTER) &&
        !is_window_keyword(parser->sql, token.kind, next)) {
        next.kind = TOKEN_WORD;
    }
    return next;
}

collato_span parser_advance(struct parser *parser)
{
    collato_span span = parser->token.span;
    if (span.end - parser->start > STATEMENT_SIZE_LIMIT) {
        parser_exceed(parser, (collato_span){parser->start, parser->start + 1},
                      "the statement is too long: the limit is 16 MiB",
                      "split it into several statements, or bind large values as parameters");
    }
    parser->previous = parser->token;
    parser->token = parser_after(parser, parser->token);
    return span;
}

static const char *description_of(enum token_kind kind)
{
    switch (kind) {
    case TOKEN_OPEN:
        return "\"(\"";
    case TOKEN_CLOSE:
        return "\")\"";
    case TOKEN_COMMA:
        return "\",\"";
    case TOKEN_SEMICOLON:
        return "\";\"";
    case TOKEN_EQUAL:
        return "\"=\"";
    default:
        return keyword_text(kind).data;
    }
}

void parser_expect(struct parser *parser, enum token_kind kind)
{
    if (!parser_accept(parser, kind)) {
        parser_expected(parser, description_of(kind));
    }
}

bool parser_is_word(const struct parser *parser, struct token token, const char *word)
{
    return token.kind == TOKEN_WORD && name_equals(text_slice(parser->sql, token.span), text_of(word));
}

bool parser_accept_word(struct parser *parser, const char *word)
{
    return parser_is_word(parser, parser->token, word) && parser_accept(parser, TOKEN_WORD);
}

bool parser_at_addition(const struct parser *parser, const char *word)
{
    return parser->dialect == DIALECT_COLLATO && parser_is_word(parser, parser->token, word);
}

bool parser_accept_addition(struct parser *parser, const char *word)
{
    return parser->dialect == DIALECT_COLLATO && parser_accept_word(parser, word);
}

struct name parse_name(struct parser *parser, const char *what)
{
    enum token_kind kind = parser->token.kind;
    if (!token_is_name(kind)) {
        parser_expected(parser, what);
    }
    struct name name = {.span = parser_advance(parser)};
    name.text = text_slice(parser->sql, name.span);
    if (kind == TOKEN_STRING || kind == TOKEN_QUOTED_NAME) {
        name.quote = name.text.data[0];
        name.text = token_unquoted(parser->arena, name.text);
    }
    return name;
}

void parse_qualified_name(struct parser *parser, const char *what, struct qualified_name *out)
{
    out->name = parse_name(parser, what);
    if (parser_accept(parser, TOKEN_DOT)) {
        out->schema = out->name;
        out->name = parse_name(parser, what);
    }
}

void parse_column_names(struct parser *parser, struct name_list *out)
{
    do {
        struct name name = parse_name(parser, "a column name");
        *PARSER_APPEND(parser, out->items, out->count) = name;
    } while (parser_accept(parser, TOKEN_COMMA));
}
