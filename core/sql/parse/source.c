/* The FROM clause. */
#include "core/sql/parse/grammar.h"

/* SQLite takes up to three of a join's words in any order. */
enum {
    WORD_NATURAL = 1,
    WORD_INNER = 2,
    WORD_OUTER = 4,
    WORD_LEFT = 8,
    WORD_RIGHT = 16,
    MOST_JOIN_WORDS = 3
};

static unsigned meaning_of(enum token_kind kind)
{
    switch (kind) {
    case KEYWORD_NATURAL:
        return WORD_NATURAL;
    case KEYWORD_INNER:
    case KEYWORD_CROSS:
        return WORD_INNER;
    case KEYWORD_OUTER:
        return WORD_OUTER;
    case KEYWORD_LEFT:
        return WORD_OUTER | WORD_LEFT;
    case KEYWORD_RIGHT:
        return WORD_OUTER | WORD_RIGHT;
    case KEYWORD_FULL:
        return WORD_OUTER | WORD_LEFT | WORD_RIGHT;
    default:
        return 0;
    }
}

static bool at_join(const struct parser *parser)
{
    return parser_at(parser, TOKEN_COMMA) || parser_at(parser, KEYWORD_JOIN) || meaning_of(parser->token.kind);
}

static void parse_join(struct parser *parser, struct source *source)
{
    if (parser_accept(parser, TOKEN_COMMA)) {
        return;
    }
    size_t start = parser->token.span.start;
    unsigned words = 0;
    for (size_t i = 0; i < MOST_JOIN_WORDS && meaning_of(parser->token.kind); i++) {
        words |= meaning_of(parser->token.kind);
        if (parser_at(parser, KEYWORD_NATURAL)) {
            source->natural_span = parser->token.span;
        }
        parser_advance(parser);
    }
    parser_expect(parser, KEYWORD_JOIN);
    bool left = words & WORD_LEFT;
    bool right = words & WORD_RIGHT;
    if ((words & WORD_OUTER) && ((words & WORD_INNER) || (!left && !right))) {
        parser_refuse(parser, parser_since(parser, start), "syntax error: unknown join type",
                      "use INNER, CROSS, LEFT, RIGHT or FULL JOIN");
    }
    if (left || right) {
        source->join = !right ? JOIN_LEFT : left ? JOIN_FULL : JOIN_RIGHT;
    }
}

void parse_index_choice(struct parser *parser, struct source *out)
{
    if (parser_accept(parser, KEYWORD_INDEXED)) {
        parser_expect(parser, KEYWORD_BY);
        out->indexed_by = parse_name(parser, "an index name");
    } else if (parser_accept(parser, KEYWORD_NOT)) {
        parser_expect(parser, KEYWORD_INDEXED);
        out->not_indexed = true;
    }
}

static void parse_table_or_function(struct parser *parser, const char *what, struct source *source)
{
    parse_qualified_name(parser, what, &source->table);
    if (parser_at(parser, TOKEN_OPEN)) {
        source->kind = SOURCE_FUNCTION;
        parse_arguments(parser, &source->arguments);
    }
}

static void parse_source(struct parser *parser, struct source *source)
{
    size_t start = parser->token.span.start;
    if (!parser_accept(parser, TOKEN_OPEN)) {
        parse_table_or_function(parser, "a table name", source);
    } else if (token_starts_select(parser->token.kind)) {
        source->kind = SOURCE_SUBQUERY;
        parse_subquery(parser, &source->select);
    } else {
        source->kind = SOURCE_GROUP;
        parser_descend(parser);
        parse_sources(parser, &source->group);
        parser_expect(parser, TOKEN_CLOSE);
        parser->depth--;
    }
    parse_alias(parser, &source->alias);
    if (source->kind == SOURCE_TABLE) {
        parse_index_choice(parser, source);
    }
    source->span = parser_since(parser, start);
}

static void parse_join_condition(struct parser *parser, struct source *source)
{
    source->on = parse_value_after(parser, KEYWORD_ON);
    if (!source->on && parser_at(parser, KEYWORD_USING)) {
        size_t start = parser_advance(parser).start;
        parser_expect(parser, TOKEN_OPEN);
        parse_column_names(parser, &source->using_columns);
        parser_expect(parser, TOKEN_CLOSE);
        source->using_span = parser_since(parser, start);
    }
}

void parse_sources(struct parser *parser, struct source_list *out)
{
    parse_source(parser, PARSER_APPEND(parser, out->items, out->count));
    if (parser_at(parser, KEYWORD_ON) || parser_at(parser, KEYWORD_USING)) {
        parser_refuse(parser, parser->token.span, "syntax error: a JOIN clause is required before ON or USING",
                      parser_peek(parser) == KEYWORD_CONFLICT ? "put WHERE true between the SELECT and ON CONFLICT"
                                                              : "to filter one table, use WHERE");
    }
    while (at_join(parser)) {
        struct source *source = PARSER_APPEND(parser, out->items, out->count);
        parse_join(parser, source);
        parse_source(parser, source);
        parse_join_condition(parser, source);
    }
}

struct select *parse_table_as_select(struct parser *parser)
{
    struct select *select = ARENA_NEW(parser->arena, struct select);
    struct arm *arm = PARSER_APPEND(parser, select->arms, select->arm_count);
    struct source *source = PARSER_APPEND(parser, arm->from.items, arm->from.count);
    struct result_column *star = PARSER_APPEND(parser, arm->results.items, arm->results.count);
    size_t start = parser->token.span.start;
    parse_table_or_function(parser, "a list in parentheses or a table name", source);
    select->made_up = true;
    select->span = arm->span = source->span = star->span = parser_since(parser, start);
    return select;
}
