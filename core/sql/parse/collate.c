/* Our collation syntax: LOCALE("de_DE"), modifiers after a name, and the options of CREATE COLLATION. */
#include "core/sql/parse/grammar.h"

static bool at_modifier(const struct parser *parser)
{
    static const char *const modifiers[] = {"NOCASE", "NOACCENT", "NOSYMBOLS", "NOWIDTH", "NOKANA", "NUMERIC"};
    for (size_t i = 0; parser_at(parser, TOKEN_WORD) && i < COUNT_OF(modifiers); i++) {
        if (parser_at_addition(parser, modifiers[i])) {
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
