/* The parser's entry points. It is recursive descent over SQLite's grammar, with the rules in parse/. */
#include "core/sql/parse/failure.h"
#include "core/sql/parse/grammar.h"

static void read_first_token(struct parser *parser)
{
    parser->token = parser_after(parser, parser->previous);
    parser->start = parser->token.span.start;
}

static bool at_statement_end(const struct parser *parser)
{
    return parser_at(parser, TOKEN_SEMICOLON) || parser_at(parser, TOKEN_END);
}

/* It stops on the semicolon, so that nothing after it is read. */
static void read_statement(void *context)
{
    struct parser *parser = context;
    struct statement *statement = ARENA_NEW(parser->arena, struct statement);
    read_first_token(parser);
    statement->span = (collato_span){parser->start, parser->start};
    if (!at_statement_end(parser)) {
        parse_command(parser, statement);
        statement->span = parser_since(parser, parser->start);
    }
    if (!at_statement_end(parser)) {
        parser_expected(parser, "the end of the statement");
    }
    statement->end = parser->token.span.end;
    statement->parameter_names = parser->parameters.names;
    statement->parameter_count = parser->parameters.count;
    parser->tree = statement;
}

static void read_expression(void *context)
{
    struct parser *parser = context;
    read_first_token(parser);
    struct expression *expression = parse_value(parser);
    if (!parser_at(parser, TOKEN_END)) {
        parser_expected(parser, "the end of the expression");
    }
    parser->tree = expression;
}

static collato_status run(struct parser *parser, void (*rule)(void *parser), collato_error **error)
{
    collato_status status = arena_run(parser->arena, rule, parser);
    return status == COLLATO_OK ? status : failure_report(parser, status, rule, error);
}

collato_status parse_statement(struct arena *arena, collato_text sql, enum dialect dialect, struct statement **out,
                               collato_error **error)
{
    struct parser parser = {.arena = arena, .sql = sql, .dialect = dialect};
    collato_status status = run(&parser, read_statement, error);
    *out = parser.tree;
    return status;
}

collato_status parse_expression(struct arena *arena, collato_text sql, enum dialect dialect, struct expression **out,
                                collato_error **error)
{
    struct parser parser = {.arena = arena, .sql = sql, .dialect = dialect};
    collato_status status = run(&parser, read_expression, error);
    *out = parser.tree;
    return status;
}
