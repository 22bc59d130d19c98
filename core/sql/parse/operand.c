/* What operators work on: literals, names, CASE, CAST and whatever is in parentheses. */
#include "core/sql/parse/grammar.h"

struct expression *node_start(struct parser *parser, enum expression_kind kind, size_t start)
{
    struct expression *node = ARENA_NEW(parser->arena, struct expression);
    node->kind = kind;
    node->span.start = start;
    return node;
}

void node_add(struct parser *parser, struct expression *node, struct expression *operand)
{
    *PARSER_APPEND(parser, node->operands.items, node->operands.count) = operand;
}

struct expression *node_finish(struct parser *parser, struct expression *node, unsigned inner_height)
{
    unsigned below = inner_height;
    for (size_t i = 0; i < node->operands.count; i++) {
        below = node->operands.items[i]->height > below ? node->operands.items[i]->height : below;
    }
    if (below >= NESTING_LIMIT) {
        parser_too_deep(parser, node->operator_span.end ? node->operator_span : parser->previous.span);
    }
    node->span.end = parser->previous.span.end;
    node->height = (uint16_t)(below + 1);
    parser->tallest = node->height > parser->tallest ? node->height : parser->tallest;
    return node;
}

struct expression *parse_literal(struct parser *parser, enum literal_kind kind)
{
    struct expression *node = node_start(parser, EXPRESSION_LITERAL, parser->token.span.start);
    node->literal.kind = kind;
    node->literal.span = parser_advance(parser);
    return node_finish(parser, node, 0);
}

struct expression *parse_term(struct parser *parser)
{
    switch (parser->token.kind) {
    case KEYWORD_NULL:
        return parse_literal(parser, LITERAL_NULL);
    case TOKEN_INTEGER:
        return parse_literal(parser, LITERAL_INTEGER);
    case TOKEN_REAL:
        return parse_literal(parser, LITERAL_REAL);
    case TOKEN_STRING:
        return parse_literal(parser, LITERAL_STRING);
    case TOKEN_BLOB:
        return parse_literal(parser, LITERAL_BLOB);
    case KEYWORD_CURRENT_DATE:
    case KEYWORD_CURRENT_TIME:
    case KEYWORD_CURRENT_TIMESTAMP:
        return parse_literal(parser, LITERAL_CLOCK);
    default:
        return NULL;
    }
}

bool token_starts_value(enum token_kind kind)
{
    switch (kind) {
    case TOKEN_BLOB:
    case TOKEN_INTEGER:
    case TOKEN_REAL:
    case TOKEN_PARAMETER:
    case TOKEN_OPEN:
    case TOKEN_PLUS:
    case TOKEN_MINUS:
    case TOKEN_TILDE:
    case KEYWORD_NULL:
    case KEYWORD_NOT:
    case KEYWORD_CASE:
    case KEYWORD_EXISTS:
        return true;
    default:
        return token_is_name(kind);
    }
}

static struct expression *parse_parameter(struct parser *parser)
{
    struct expression *node = node_start(parser, EXPRESSION_PARAMETER, parser->token.span.start);
    node->parameter.number = parameter_number(parser);
    node->parameter.span = parser_advance(parser);
    return node_finish(parser, node, 0);
}

static struct expression *parse_named(struct parser *parser)
{
    struct column_reference *reference = ARENA_NEW(parser->arena, struct column_reference);
    reference->column = parse_name(parser, "an expression");
    if (parser_at(parser, TOKEN_OPEN)) {
        return parse_call(parser, &reference->column);
    }
    struct expression *node = node_start(parser, EXPRESSION_COLUMN, reference->column.span.start);
    node->column = reference;
    while (!reference->schema.text.data && parser_accept(parser, TOKEN_DOT)) {
        reference->schema = reference->table;
        reference->table = reference->column;
        reference->column = parse_name(parser, "a column name");
    }
    return node_finish(parser, node, 0);
}

static struct expression *parse_nested_query(struct parser *parser, enum expression_kind kind, size_t start)
{
    struct expression *node = node_start(parser, kind, start);
    return node_finish(parser, node, parse_subquery(parser, &node->select));
}

static struct expression *parse_exists(struct parser *parser)
{
    size_t start = parser_advance(parser).start;
    parser_expect(parser, TOKEN_OPEN);
    return parse_nested_query(parser, EXPRESSION_EXISTS, start);
}

static struct expression *parse_parentheses(struct parser *parser)
{
    size_t start = parser_advance(parser).start;
    if (token_starts_select(parser->token.kind)) {
        return parse_nested_query(parser, EXPRESSION_SUBQUERY, start);
    }
    struct expression *first = parse_parenthesized_value(parser);
    if (parser_accept(parser, TOKEN_COMMA)) {
        struct expression *node = node_start(parser, EXPRESSION_VECTOR, start);
        node_add(parser, node, first);
        parse_values(parser, &node->operands);
        parser_expect(parser, TOKEN_CLOSE);
        return node_finish(parser, node, 0);
    }
    parser_expect(parser, TOKEN_CLOSE);
    first->span = parser_since(parser, start);
    first->parenthesized = true;
    return first;
}

static struct expression *parse_case(struct parser *parser)
{
    struct expression *node = node_start(parser, EXPRESSION_CASE, parser_advance(parser).start);
    node->choice.has_base = !parser_at(parser, KEYWORD_WHEN);
    if (node->choice.has_base) {
        node_add(parser, node, parse_value(parser));
    }
    parser_expect(parser, KEYWORD_WHEN);
    do {
        node_add(parser, node, parse_value(parser));
        parser_expect(parser, KEYWORD_THEN);
        node_add(parser, node, parse_value(parser));
    } while (parser_accept(parser, KEYWORD_WHEN));
    node->choice.has_else = parser_accept(parser, KEYWORD_ELSE);
    if (node->choice.has_else) {
        node_add(parser, node, parse_value(parser));
    }
    parser_expect(parser, KEYWORD_END);
    return node_finish(parser, node, 0);
}

static struct expression *parse_cast(struct parser *parser)
{
    struct expression *node = node_start(parser, EXPRESSION_CAST, parser_advance(parser).start);
    parser_expect(parser, TOKEN_OPEN);
    node_add(parser, node, parse_value(parser));
    parser_expect(parser, KEYWORD_AS);
    node->type = text_slice(parser->sql, parse_type(parser));
    parser_expect(parser, TOKEN_CLOSE);
    return node_finish(parser, node, 0);
}

static struct expression *parse_raise(struct parser *parser)
{
    struct expression *node = node_start(parser, EXPRESSION_RAISE, parser_advance(parser).start);
    parser_expect(parser, TOKEN_OPEN);
    if (parser_accept(parser, KEYWORD_ROLLBACK) || parser_accept(parser, KEYWORD_ABORT) ||
        parser_accept(parser, KEYWORD_FAIL)) {
        parser_expect(parser, TOKEN_COMMA);
        /* Before SQLite 3.47 the message was any name. */
        bool name = token_is_keyword(parser->token.kind) && token_is_name(parser->token.kind) &&
                    parser_peek(parser) == TOKEN_CLOSE;
        node_add(parser, node, name ? parse_named(parser) : parse_value(parser));
    } else if (!parser_accept(parser, KEYWORD_IGNORE)) {
        parser_expected(parser, "IGNORE, ROLLBACK, ABORT or FAIL");
    }
    parser_expect(parser, TOKEN_CLOSE);
    return node_finish(parser, node, 0);
}

struct expression *parse_operand(struct parser *parser)
{
    switch (parser->token.kind) {
    case TOKEN_PARAMETER:
        return parse_parameter(parser);
    case TOKEN_OPEN:
        return parse_parentheses(parser);
    case TOKEN_STRING:
        return parser_peek(parser) == TOKEN_DOT ? parse_named(parser) : parse_term(parser);
    case KEYWORD_EXISTS:
        return parse_exists(parser);
    case KEYWORD_CASE:
        return parse_case(parser);
    case KEYWORD_CAST:
        return parse_cast(parser);
    case KEYWORD_RAISE:
        return parse_raise(parser);
    default: {
        struct expression *term = parse_term(parser);
        return term ? term : parse_named(parser);
    }
    }
}
