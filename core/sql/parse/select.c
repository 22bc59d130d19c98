/* Queries, but for their FROM clause. */
#include "core/sql/parse/grammar.h"

bool token_starts_select(enum token_kind kind)
{
    return kind == KEYWORD_SELECT || kind == KEYWORD_VALUES || kind == KEYWORD_WITH;
}

void parse_alias(struct parser *parser, struct name *out)
{
    if (parser_accept(parser, KEYWORD_AS) || token_is_label(parser->token.kind)) {
        *out = parse_name(parser, "an alias");
    }
}

static bool at_table_star(const struct parser *parser)
{
    enum token_kind kind = parser->token.kind;
    if (!token_is_name(kind) || kind == KEYWORD_CAST || kind == KEYWORD_RAISE ||
        (kind >= KEYWORD_CURRENT_DATE && kind <= KEYWORD_CURRENT_TIMESTAMP)) {
        return false;
    }
    struct token next = parser_after(parser, parser->token);
    return next.kind == TOKEN_DOT && parser_after(parser, next).kind == TOKEN_STAR;
}

static size_t end_before_space(const struct parser *parser)
{
    size_t end = parser->token.span.start;
    while (end > parser->previous.span.end && strchr(" \t\n\v\f\r", parser->sql.data[end - 1])) {
        end--;
    }
    return end;
}

static void parse_result(struct parser *parser, struct result_column *out)
{
    size_t start = parser->token.span.start;
    if (at_table_star(parser)) {
        out->table = parse_name(parser, "a table name");
        parser_advance(parser);
    }
    if (!parser_accept(parser, TOKEN_STAR)) {
        out->expression = parse_value(parser);
        out->name_span = (collato_span){start, end_before_space(parser)};
        parse_alias(parser, &out->alias);
    }
    out->span = parser_since(parser, start);
}

void parse_results(struct parser *parser, struct result_list *out)
{
    bool outer = parser->in_results;
    parser->in_results = true;
    do {
        parse_result(parser, PARSER_APPEND(parser, out->items, out->count));
    } while (parser_accept(parser, TOKEN_COMMA));
    parser->in_results = outer;
}

void parse_orderings(struct parser *parser, struct ordering_list *out)
{
    do {
        struct ordering *ordering = PARSER_APPEND(parser, out->items, out->count);
        ordering->expression = parse_value(parser);
        ordering->descending = !parser_accept(parser, KEYWORD_ASC) && parser_accept(parser, KEYWORD_DESC);
        if (parser_accept(parser, KEYWORD_NULLS) && !parser_accept(parser, KEYWORD_FIRST) &&
            !parser_accept(parser, KEYWORD_LAST)) {
            parser_expected(parser, "FIRST or LAST");
        }
        ordering->span = parser_since(parser, ordering->expression->span.start);
    } while (parser_accept(parser, TOKEN_COMMA));
}

void parse_order_by(struct parser *parser, struct ordering_list *out)
{
    if (parser_accept(parser, KEYWORD_ORDER)) {
        parser_expect(parser, KEYWORD_BY);
        parse_orderings(parser, out);
    }
}

void parse_tail(struct parser *parser, struct tail *out)
{
    parse_order_by(parser, &out->order);
    out->limit = parse_value_after(parser, KEYWORD_LIMIT);
    if (out->limit && parser_accept(parser, TOKEN_COMMA)) {
        out->offset = out->limit;
        out->limit = parse_value(parser);
    } else if (out->limit) {
        out->offset = parse_value_after(parser, KEYWORD_OFFSET);
    }
}

static void parse_rows(struct parser *parser, struct arm *arm)
{
    do {
        parser_expect(parser, TOKEN_OPEN);
        parse_values(parser, PARSER_APPEND(parser, arm->rows, arm->row_count));
        parser_expect(parser, TOKEN_CLOSE);
    } while (parser_accept(parser, TOKEN_COMMA));
}

static void parse_named_windows(struct parser *parser, struct arm *arm)
{
    do {
        struct window *window = PARSER_APPEND(parser, arm->windows, arm->window_count);
        window->name = parse_name(parser, "a window name");
        parser_expect(parser, KEYWORD_AS);
        parse_window(parser, window);
    } while (parser_accept(parser, TOKEN_COMMA));
}

static void parse_clauses(struct parser *parser, struct arm *arm)
{
    if (parser_at(parser, KEYWORD_DISTINCT)) {
        arm->distinct_span = parser_advance(parser);
    } else {
        parser_accept(parser, KEYWORD_ALL);
    }
    parse_results(parser, &arm->results);
    if (parser_accept(parser, KEYWORD_FROM)) {
        parse_sources(parser, &arm->from);
    }
    arm->where = parse_value_after(parser, KEYWORD_WHERE);
    if (parser_accept(parser, KEYWORD_GROUP)) {
        parser_expect(parser, KEYWORD_BY);
        parse_values(parser, &arm->group_by);
    }
    arm->having = parse_value_after(parser, KEYWORD_HAVING);
    if (parser_accept(parser, KEYWORD_WINDOW)) {
        parse_named_windows(parser, arm);
    }
}

static void parse_arm(struct parser *parser, struct arm *arm)
{
    size_t start = parser->token.span.start;
    if (parser_accept(parser, KEYWORD_SELECT)) {
        parse_clauses(parser, arm);
    } else if (parser_accept(parser, KEYWORD_VALUES)) {
        parse_rows(parser, arm);
    } else {
        parser_expected(parser, "SELECT or VALUES");
    }
    arm->span = parser_since(parser, start);
}

/* COMPOUND_FIRST if no operator follows. */
static enum compound_kind parse_compound_operator(struct parser *parser)
{
    if (parser_accept(parser, KEYWORD_UNION)) {
        return parser_accept(parser, KEYWORD_ALL) ? COMPOUND_UNION_ALL : COMPOUND_UNION;
    }
    if (parser_accept(parser, KEYWORD_INTERSECT)) {
        return COMPOUND_INTERSECT;
    }
    return parser_accept(parser, KEYWORD_EXCEPT) ? COMPOUND_EXCEPT : COMPOUND_FIRST;
}

struct select *parse_select_after(struct parser *parser, size_t start, struct with with)
{
    struct select *select = ARENA_NEW(parser->arena, struct select);
    enum compound_kind compound = COMPOUND_FIRST;
    struct arm *arm;
    select->with = with;
    do {
        arm = PARSER_APPEND(parser, select->arms, select->arm_count);
        arm->compound = compound;
        parse_arm(parser, arm);
        compound = parse_compound_operator(parser);
    } while (compound != COMPOUND_FIRST);
    if (!arm->rows) {
        parse_tail(parser, &select->tail);
    }
    select->span = parser_since(parser, start);
    if (parse_compound_operator(parser) != COMPOUND_FIRST) {
        parser_refuse(parser, parser_since(parser, token_next_significant(parser->sql, arm->span.end).span.start),
                      "syntax error: ORDER BY and LIMIT must come after the last SELECT of a compound query",
                      "move them to the end, or put this part in a subquery");
    }
    return select;
}

struct select *parse_select(struct parser *parser)
{
    size_t start = parser->token.span.start;
    return parse_select_after(parser, start, parse_with(parser));
}

unsigned parse_subquery(struct parser *parser, struct select **out)
{
    unsigned outer = parser_measure(parser);
    parser_descend(parser);
    *out = parse_select(parser);
    parser_expect(parser, TOKEN_CLOSE);
    parser->depth--;
    return parser_measured(parser, outer);
}

static void parse_common_table(struct parser *parser, struct common_table *table)
{
    table->name = parse_name(parser, "a name for the query");
    if (parser_at(parser, TOKEN_OPEN)) {
        parse_declared_columns(parser, &table->columns);
    }
    parser_expect(parser, KEYWORD_AS);
    if (parser_accept(parser, KEYWORD_NOT)) {
        parser_expect(parser, KEYWORD_MATERIALIZED);
    } else {
        parser_accept(parser, KEYWORD_MATERIALIZED);
    }
    parser_expect(parser, TOKEN_OPEN);
    parse_subquery(parser, &table->select);
}

struct with parse_with(struct parser *parser)
{
    struct with with = {0};
    if (parser_accept(parser, KEYWORD_WITH)) {
        parser_accept(parser, KEYWORD_RECURSIVE);
        do {
            parse_common_table(parser, PARSER_APPEND(parser, with.items, with.count));
        } while (parser_accept(parser, TOKEN_COMMA));
    }
    return with;
}
