/* Operators, by precedence climbing. A chain is read in a loop, so its height is checked as it grows. */
#include "core/sql/parse/grammar.h"

enum precedence {
    PRECEDENCE_NONE,
    PRECEDENCE_OR,
    PRECEDENCE_AND,
    PRECEDENCE_NOT,
    PRECEDENCE_EQUALITY,
    PRECEDENCE_ORDER,
    PRECEDENCE_BITS,
    PRECEDENCE_SUM,
    PRECEDENCE_PRODUCT,
    PRECEDENCE_CONCATENATION,
    PRECEDENCE_COLLATE
};

struct infix {
    enum precedence precedence;
    enum expression_kind kind;
    enum operation operation;
};

static const struct infix infixes[TOKEN_KIND_COUNT] = {
    [KEYWORD_OR] = {PRECEDENCE_OR, EXPRESSION_BINARY, OPERATION_OR},
    [KEYWORD_AND] = {PRECEDENCE_AND, EXPRESSION_BINARY, OPERATION_AND},
    [TOKEN_EQUAL] = {PRECEDENCE_EQUALITY, EXPRESSION_COMPARISON, OPERATION_EQUAL},
    [TOKEN_NOT_EQUAL] = {PRECEDENCE_EQUALITY, EXPRESSION_COMPARISON, OPERATION_NOT_EQUAL},
    [KEYWORD_IS] = {PRECEDENCE_EQUALITY, EXPRESSION_COMPARISON, OPERATION_IS},
    [KEYWORD_LIKE] = {PRECEDENCE_EQUALITY, EXPRESSION_LIKE, OPERATION_LIKE},
    [KEYWORD_GLOB] = {PRECEDENCE_EQUALITY, EXPRESSION_LIKE, OPERATION_OTHER_MATCH},
    [KEYWORD_REGEXP] = {PRECEDENCE_EQUALITY, EXPRESSION_LIKE, OPERATION_OTHER_MATCH},
    [KEYWORD_MATCH] = {PRECEDENCE_EQUALITY, EXPRESSION_LIKE, OPERATION_OTHER_MATCH},
    [KEYWORD_BETWEEN] = {PRECEDENCE_EQUALITY, EXPRESSION_BETWEEN, OPERATION_OTHER},
    [KEYWORD_IN] = {PRECEDENCE_EQUALITY, EXPRESSION_IN_LIST, OPERATION_OTHER},
    [KEYWORD_ISNULL] = {PRECEDENCE_EQUALITY, EXPRESSION_UNARY, OPERATION_ISNULL},
    [KEYWORD_NOTNULL] = {PRECEDENCE_EQUALITY, EXPRESSION_UNARY, OPERATION_OTHER},
    [KEYWORD_NOT] = {PRECEDENCE_EQUALITY, EXPRESSION_UNARY, OPERATION_OTHER}, /* The next word decides. */
    [TOKEN_LESS] = {PRECEDENCE_ORDER, EXPRESSION_COMPARISON, OPERATION_LESS},
    [TOKEN_LESS_OR_EQUAL] = {PRECEDENCE_ORDER, EXPRESSION_COMPARISON, OPERATION_LESS_OR_EQUAL},
    [TOKEN_GREATER] = {PRECEDENCE_ORDER, EXPRESSION_COMPARISON, OPERATION_GREATER},
    [TOKEN_GREATER_OR_EQUAL] = {PRECEDENCE_ORDER, EXPRESSION_COMPARISON, OPERATION_GREATER_OR_EQUAL},
    [TOKEN_BITWISE] = {PRECEDENCE_BITS, EXPRESSION_BINARY, OPERATION_OTHER},
    [TOKEN_PLUS] = {PRECEDENCE_SUM, EXPRESSION_BINARY, OPERATION_OTHER},
    [TOKEN_MINUS] = {PRECEDENCE_SUM, EXPRESSION_BINARY, OPERATION_OTHER},
    [TOKEN_STAR] = {PRECEDENCE_PRODUCT, EXPRESSION_BINARY, OPERATION_OTHER},
    [TOKEN_DIVIDE] = {PRECEDENCE_PRODUCT, EXPRESSION_BINARY, OPERATION_OTHER},
    [TOKEN_CONCATENATE] = {PRECEDENCE_CONCATENATION, EXPRESSION_BINARY, OPERATION_CONCATENATE},
    [TOKEN_ARROW] = {PRECEDENCE_CONCATENATION, EXPRESSION_BINARY, OPERATION_EXTRACT},
    [KEYWORD_COLLATE] = {PRECEDENCE_COLLATE, EXPRESSION_COLLATE, OPERATION_OTHER}};

static const struct infix ilike = {PRECEDENCE_EQUALITY, EXPRESSION_LIKE, OPERATION_ILIKE};

static struct expression *parse_operators(struct parser *parser, enum precedence floor);

/* An operand of an open node: it takes in the operators that bind tighter than `floor`. */
static struct expression *parse_above(struct parser *parser, enum precedence floor)
{
    parser_descend(parser);
    struct expression *expression = parse_operators(parser, floor);
    parser->depth--;
    return expression;
}

/* No value can follow an alias, so ILIKE is the operator just where one does. */
static const struct infix *infix_here(const struct parser *parser)
{
    if (parser_at(parser, TOKEN_WORD) && parser_at_addition(parser, "ILIKE") &&
        (!parser->in_results || token_starts_value(parser_peek(parser)))) {
        return &ilike;
    }
    return &infixes[parser->token.kind];
}

static const struct infix *infix_after_not(struct parser *parser)
{
    if (parser_at(parser, KEYWORD_NULL)) {
        return &infixes[KEYWORD_NOTNULL];
    }
    const struct infix *infix = parser_at_addition(parser, "ILIKE") ? &ilike : &infixes[parser->token.kind];
    if (infix->kind != EXPRESSION_LIKE && infix->kind != EXPRESSION_BETWEEN && infix->kind != EXPRESSION_IN_LIST) {
        parser_expected(parser, "LIKE, BETWEEN, IN or NULL");
    }
    return infix;
}

static enum operation parse_rest_of_is(struct parser *parser)
{
    bool differs = parser_accept(parser, KEYWORD_NOT);
    if (parser_accept(parser, KEYWORD_DISTINCT)) {
        parser_expect(parser, KEYWORD_FROM);
        differs = !differs;
    }
    return differs ? OPERATION_IS_NOT : OPERATION_IS;
}

static void parse_operator_words(struct parser *parser, const struct infix *infix, struct expression *node)
{
    size_t start = parser->token.span.start;
    if (parser_accept(parser, KEYWORD_NOT)) {
        infix = infix_after_not(parser);
        node->negated = infix->kind != EXPRESSION_UNARY;
    }
    parser_advance(parser);
    node->kind = infix->kind;
    node->operation = infix->operation == OPERATION_IS ? parse_rest_of_is(parser) : infix->operation;
    node->operator_span = parser_since(parser, start);
}

/* Returns the height of the query, if there is one. */
static unsigned parse_in_set(struct parser *parser, struct expression *node)
{
    if (!parser_at(parser, TOKEN_OPEN)) {
        unsigned outer = parser_measure(parser);
        node->kind = EXPRESSION_IN_SELECT;
        node->select = parse_table_as_select(parser);
        return parser_measured(parser, outer);
    }
    if (token_starts_select(parser_peek(parser))) {
        parser_advance(parser);
        node->kind = EXPRESSION_IN_SELECT;
        return parse_subquery(parser, &node->select);
    }
    parse_arguments(parser, &node->operands);
    return 0;
}

static struct expression *parse_infix(struct parser *parser, const struct infix *infix, struct expression *left)
{
    struct expression *node = node_start(parser, infix->kind, left->span.start);
    unsigned inner_height = 0;
    node_add(parser, node, left);
    if (infix->kind == EXPRESSION_COLLATE) {
        node->operator_span = parser->token.span;
        node->collate = ARENA_NEW(parser->arena, struct collate_clause);
        parse_collate(parser, node->collate);
        return node_finish(parser, node, 0);
    }
    parse_operator_words(parser, infix, node);
    if (node->kind == EXPRESSION_IN_LIST) {
        inner_height = parse_in_set(parser, node);
    } else if (node->kind == EXPRESSION_BETWEEN) {
        node_add(parser, node, parse_above(parser, PRECEDENCE_AND));
        parser_expect(parser, KEYWORD_AND);
        node_add(parser, node, parse_above(parser, infix->precedence));
    } else if (node->kind != EXPRESSION_UNARY) {
        node_add(parser, node, parse_above(parser, infix->precedence));
    }
    if (node->kind == EXPRESSION_LIKE && parser_at(parser, KEYWORD_ESCAPE)) {
        node->escape_span = parser_advance(parser);
        node_add(parser, node, parse_above(parser, infix->precedence));
    }
    return node_finish(parser, node, inner_height);
}

static struct expression *parse_prefix(struct parser *parser, enum operation operation, enum precedence floor)
{
    struct expression *node = node_start(parser, EXPRESSION_UNARY, parser->token.span.start);
    node->operation = operation;
    node->operator_span = parser_advance(parser);
    node_add(parser, node, parse_above(parser, floor));
    return node_finish(parser, node, 0);
}

static struct expression *parse_first_operand(struct parser *parser)
{
    switch (parser->token.kind) {
    case KEYWORD_NOT:
        return parse_prefix(parser, OPERATION_NOT, PRECEDENCE_NOT);
    case TOKEN_PLUS:
        return parse_prefix(parser, OPERATION_PLUS, PRECEDENCE_COLLATE);
    case TOKEN_MINUS:
        return parse_prefix(parser, OPERATION_MINUS, PRECEDENCE_COLLATE);
    case TOKEN_TILDE:
        return parse_prefix(parser, OPERATION_OTHER, PRECEDENCE_COLLATE);
    default:
        return parse_operand(parser);
    }
}

static struct expression *parse_operators(struct parser *parser, enum precedence floor)
{
    struct expression *left = parse_first_operand(parser);
    for (const struct infix *infix = infix_here(parser); infix->precedence > floor; infix = infix_here(parser)) {
        left = parse_infix(parser, infix, left);
    }
    return left;
}

struct expression *parse_value(struct parser *parser)
{
    return parse_above(parser, PRECEDENCE_NONE);
}

/* Parentheses make no node, so they have a count of their own. */
struct expression *parse_parenthesized_value(struct parser *parser)
{
    if (++parser->parentheses > NESTING_LIMIT) {
        parser_too_deep(parser, parser->previous.span);
    }
    struct expression *expression = parse_operators(parser, PRECEDENCE_NONE);
    parser->parentheses--;
    return expression;
}

struct expression *parse_value_after(struct parser *parser, enum token_kind keyword)
{
    return parser_accept(parser, keyword) ? parse_value(parser) : NULL;
}

void parse_values(struct parser *parser, struct expression_list *out)
{
    do {
        struct expression *value = parse_value(parser);
        *PARSER_APPEND(parser, out->items, out->count) = value;
    } while (parser_accept(parser, TOKEN_COMMA));
}

void parse_arguments(struct parser *parser, struct expression_list *out)
{
    parser_expect(parser, TOKEN_OPEN);
    if (!parser_at(parser, TOKEN_CLOSE)) {
        parse_values(parser, out);
    }
    parser_expect(parser, TOKEN_CLOSE);
}
