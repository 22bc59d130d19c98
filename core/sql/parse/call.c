/* Function calls and windows. */
#include "core/sql/parse/grammar.h"

static void parse_frame_bound(struct parser *parser, enum token_kind unbounded_side, struct window *window)
{
    if (parser_accept(parser, KEYWORD_UNBOUNDED)) {
        parser_expect(parser, unbounded_side);
    } else if (parser_accept(parser, KEYWORD_CURRENT)) {
        parser_expect(parser, KEYWORD_ROW);
    } else {
        struct expression *offset = parse_value(parser);
        *PARSER_APPEND(parser, window->frame.items, window->frame.count) = offset;
        if (!parser_accept(parser, KEYWORD_PRECEDING) && !parser_accept(parser, KEYWORD_FOLLOWING)) {
            parser_expected(parser, "PRECEDING or FOLLOWING");
        }
    }
}

static void parse_frame_exclusion(struct parser *parser)
{
    if (parser_accept(parser, KEYWORD_NO)) {
        parser_expect(parser, KEYWORD_OTHERS);
    } else if (parser_accept(parser, KEYWORD_CURRENT)) {
        parser_expect(parser, KEYWORD_ROW);
    } else if (!parser_accept(parser, KEYWORD_GROUP) && !parser_accept(parser, KEYWORD_TIES)) {
        parser_expected(parser, "NO OTHERS, CURRENT ROW, GROUP or TIES");
    }
}

static bool at_frame(const struct parser *parser)
{
    return parser_at(parser, KEYWORD_RANGE) || parser_at(parser, KEYWORD_ROWS) || parser_at(parser, KEYWORD_GROUPS);
}

static void parse_frame(struct parser *parser, struct window *window)
{
    parser_advance(parser);
    bool between = parser_accept(parser, KEYWORD_BETWEEN);
    parse_frame_bound(parser, KEYWORD_PRECEDING, window);
    if (between) {
        parser_expect(parser, KEYWORD_AND);
        parse_frame_bound(parser, KEYWORD_FOLLOWING, window);
    }
    if (parser_accept(parser, KEYWORD_EXCLUDE)) {
        parse_frame_exclusion(parser);
    }
}

void parse_window(struct parser *parser, struct window *out)
{
    parser_expect(parser, TOKEN_OPEN);
    if (token_is_name(parser->token.kind) && !parser_at(parser, KEYWORD_PARTITION) && !at_frame(parser)) {
        out->base = parse_name(parser, "a window name");
    }
    if (parser_accept(parser, KEYWORD_PARTITION)) {
        parser_expect(parser, KEYWORD_BY);
        parse_values(parser, &out->partition);
    }
    parse_order_by(parser, &out->order);
    if (at_frame(parser)) {
        parse_frame(parser, out);
    }
    parser_expect(parser, TOKEN_CLOSE);
}

/* In `f(x) within GROUP BY y` the word is an alias. */
static bool at_within_group(const struct parser *parser)
{
    if (!parser_is_word(parser, parser->token, "WITHIN")) {
        return false;
    }
    struct token next = parser_after(parser, parser->token);
    return next.kind == KEYWORD_GROUP && parser_after(parser, next).kind == TOKEN_OPEN;
}

static void parse_call_clauses(struct parser *parser, struct call *call)
{
    if (at_within_group(parser)) {
        parser_advance(parser);
        parser_expect(parser, KEYWORD_GROUP);
        parser_expect(parser, TOKEN_OPEN);
        parser_expect(parser, KEYWORD_ORDER);
        parser_expect(parser, KEYWORD_BY);
        parse_orderings(parser, &call->order);
        parser_expect(parser, TOKEN_CLOSE);
    }
    if (parser_accept(parser, KEYWORD_FILTER)) {
        parser_expect(parser, TOKEN_OPEN);
        parser_expect(parser, KEYWORD_WHERE);
        call->filter = parse_value(parser);
        parser_expect(parser, TOKEN_CLOSE);
    }
    if (parser_accept(parser, KEYWORD_OVER)) {
        call->over = ARENA_NEW(parser->arena, struct window);
        if (parser_at(parser, TOKEN_OPEN)) {
            parse_window(parser, call->over);
        } else {
            call->over->base = parse_name(parser, "a window name");
        }
    }
}

struct expression *parse_call(struct parser *parser, const struct name *name)
{
    struct expression *node = node_start(parser, EXPRESSION_CALL, name->span.start);
    struct call *call = node->call = ARENA_NEW(parser->arena, struct call);
    unsigned outer = parser_measure(parser);
    call->name = *name;
    call->arguments_start = parser_advance(parser).end;
    call->star = parser_accept(parser, TOKEN_STAR);
    if (!call->star) {
        call->distinct = !parser_accept(parser, KEYWORD_ALL) && parser_accept(parser, KEYWORD_DISTINCT);
        if (!parser_at(parser, TOKEN_CLOSE) && !parser_at(parser, KEYWORD_ORDER)) {
            parse_values(parser, &node->operands);
        }
        parse_order_by(parser, &call->order);
    }
    parser_expect(parser, TOKEN_CLOSE);
    parse_call_clauses(parser, call);
    return node_finish(parser, node, parser_measured(parser, outer));
}
