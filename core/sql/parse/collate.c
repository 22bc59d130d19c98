/* Our collation syntax: LOCALE("de_DE"), modifiers after a name, and the options of CREATE COLLATION. */
#include "core/sql/parse/grammar.h"

#include "core/base/suggest.h"

static const char *const MODIFIERS[] = {"NOCASE", "NOACCENT", "NOSYMBOLS", "NOWIDTH", "NOKANA", "NUMERIC"};

static bool at_modifier(const struct parser *parser)
{
    for (size_t i = 0; parser_at(parser, TOKEN_WORD) && i < COUNT_OF(MODIFIERS); i++) {
        if (parser_at_addition(parser, MODIFIERS[i])) {
            return true;
        }
    }
    return false;
}

/* Whether the name starts as a locale's does: with a language's two or three letters, or a name for root. */
static bool looks_like_locale(collato_text name)
{
    collato_text first = {name.data, 0};
    while (first.length < name.length && !strchr("_-@", name.data[first.length])) {
        first.length++;
    }
    return first.length == 2 || first.length == 3 || name_equals(first, TEXT("root")) ||
           name_equals(first, TEXT("UNICODE"));
}

static collato_text with_modifiers(struct parser *parser, collato_text name)
{
    struct buffer joined = {.arena = parser->arena};
    buffer_add(&joined, name);
    while (at_modifier(parser)) {
        buffer_add_byte(&joined, '_');
        buffer_add(&joined, text_slice(parser->sql, parser_advance(parser)));
    }
    return buffer_text(&joined);
}

/* Two slips that would otherwise be reported as something else: de-DE without quotes, and a misspelt modifier. */
static void refuse_slip_after_locale(struct parser *parser, size_t name_start)
{
    struct token next = parser_after(parser, parser->token);
    if (parser->previous.kind == TOKEN_WORD && parser_at(parser, TOKEN_MINUS) && next.kind >= TOKEN_WORD &&
        next.span.start == parser->previous.span.end + 1) {
        parser_refuse(parser, (collato_span){name_start, next.span.end},
                      "syntax error: a locale with a hyphen needs quotes", "write \"de-DE\" or de_DE");
    }
    struct suggestion nearest = {.wanted = text_slice(parser->sql, parser->token.span)};
    for (size_t i = 0; parser_at(parser, TOKEN_WORD) && !parser->in_results && i < COUNT_OF(MODIFIERS); i++) {
        suggestion_offer(&nearest, text_of(MODIFIERS[i]));
    }
    if (nearest.best.data) {
        parser_refuse(parser, parser->token.span, "syntax error: unknown modifier of a locale",
                      arena_format(parser->arena, "did you mean %s?", nearest.best.data).data);
    }
}

void parse_collate(struct parser *parser, struct collate_clause *out)
{
    size_t start = parser_advance(parser).start;
    size_t name_start = parser->token.span.start;
    bool wrapped = parser_at_addition(parser, "LOCALE") && parser_peek(parser) == TOKEN_OPEN;
    if (wrapped) {
        parser_advance(parser);
        parser_advance(parser);
    }
    const char *what = wrapped ? "a locale in quotes, such as \"de_DE\"" : "a collation name";
    if (!token_is_label(parser->token.kind)) {
        parser_expected(parser, what);
    }
    out->name = parse_name(parser, what).text;
    if (wrapped) {
        parser_expect(parser, TOKEN_CLOSE);
    }
    /* `SELECT a COLLATE NOCASE numeric` has an alias, as in SQLite. */
    if (at_modifier(parser) && (wrapped || !parser->in_results || looks_like_locale(out->name))) {
        out->name = with_modifiers(parser, out->name);
    }
    if (parser->dialect == DIALECT_COLLATO && (parser_at(parser, TOKEN_MINUS) || parser_at(parser, TOKEN_WORD)) &&
        looks_like_locale(out->name)) {
        refuse_slip_after_locale(parser, name_start);
    }
    out->name_span = parser_since(parser, name_start);
    out->span = parser_since(parser, start);
}

void parse_collation_options(struct parser *parser, struct create_collation *out)
{
    parser_expect(parser, TOKEN_OPEN);
    do {
        collato_text *option = parser_accept_word(parser, "LOCALE")  ? &out->locale
                               : parser_accept_word(parser, "RULES") ? &out->rules
                                                                     : NULL;
        if (!option) {
            parser_expected(parser, "LOCALE or RULES");
        }
        if (option->data) {
            parser_refuse(parser, parser->previous.span, "syntax error: this option is given twice", "remove one");
        }
        parser_expect(parser, TOKEN_EQUAL);
        *option = parse_name(parser, "a string").text;
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE);
}
