/* Tells statements apart, and reads those that manage transactions and the database. */
#include "core/sql/parse/grammar.h"

static void parse_transaction_words(struct parser *parser)
{
    if (parser_accept(parser, KEYWORD_TRANSACTION) && token_is_name(parser->token.kind)) {
        parser_advance(parser);
    }
}

static void parse_savepoint_name(struct parser *parser)
{
    parser_accept(parser, KEYWORD_SAVEPOINT);
    parse_name(parser, "a savepoint name");
}

static void parse_begin(struct parser *parser)
{
    if (!parser_accept(parser, KEYWORD_DEFERRED) && !parser_accept(parser, KEYWORD_IMMEDIATE)) {
        parser_accept(parser, KEYWORD_EXCLUSIVE);
    }
    parse_transaction_words(parser);
}

static void add_argument(struct parser *parser, struct expression *value, struct statement *out)
{
    if (value) {
        *PARSER_APPEND(parser, out->arguments.items, out->arguments.count) = value;
    }
}

static void parse_database(struct parser *parser, struct statement *out)
{
    parser_accept(parser, KEYWORD_DATABASE);
    add_argument(parser, parse_value(parser), out);
}

static void parse_attach(struct parser *parser, struct statement *out)
{
    parse_database(parser, out);
    parser_expect(parser, KEYWORD_AS);
    add_argument(parser, parse_value(parser), out);
    add_argument(parser, parse_value_after(parser, KEYWORD_KEY), out);
}

static void parse_pragma_value(struct parser *parser)
{
    if (token_is_name(parser->token.kind) || parser_at(parser, KEYWORD_ON) || parser_at(parser, KEYWORD_DELETE) ||
        parser_at(parser, KEYWORD_DEFAULT)) {
        parser_advance(parser);
    } else {
        parse_signed_number(parser);
    }
}

static void parse_pragma(struct parser *parser, struct statement *out)
{
    parse_qualified_name(parser, "a pragma's name", &out->object);
    if (parser_accept(parser, TOKEN_EQUAL)) {
        parse_pragma_value(parser);
    } else if (parser_accept(parser, TOKEN_OPEN)) {
        parse_pragma_value(parser);
        parser_expect(parser, TOKEN_CLOSE);
    }
}

static void parse_vacuum(struct parser *parser, struct statement *out)
{
    if (token_is_name(parser->token.kind)) {
        out->object.schema = parse_name(parser, "a schema name");
    }
    add_argument(parser, parse_value_after(parser, KEYWORD_INTO), out);
}

static void parse_optional_object(struct parser *parser, struct statement *out)
{
    if (token_is_name(parser->token.kind)) {
        parse_qualified_name(parser, "a name", &out->object);
    }
}

static bool accept_verb(struct parser *parser, enum token_kind verb, enum statement_kind kind, struct statement *out)
{
    if (!parser_accept(parser, verb)) {
        return false;
    }
    out->kind = kind;
    return true;
}

static bool parse_transaction_command(struct parser *parser, struct statement *out)
{
    if (accept_verb(parser, KEYWORD_BEGIN, STATEMENT_BEGIN, out)) {
        parse_begin(parser);
    } else if (accept_verb(parser, KEYWORD_COMMIT, STATEMENT_COMMIT, out) ||
               accept_verb(parser, KEYWORD_END, STATEMENT_COMMIT, out)) {
        parse_transaction_words(parser);
    } else if (accept_verb(parser, KEYWORD_ROLLBACK, STATEMENT_ROLLBACK, out)) {
        parse_transaction_words(parser);
        if (parser_accept(parser, KEYWORD_TO)) {
            parse_savepoint_name(parser);
        }
    } else if (accept_verb(parser, KEYWORD_SAVEPOINT, STATEMENT_SAVEPOINT, out)) {
        parse_name(parser, "a savepoint name");
    } else if (accept_verb(parser, KEYWORD_RELEASE, STATEMENT_RELEASE, out)) {
        parse_savepoint_name(parser);
    }
    return out->kind != STATEMENT_EMPTY;
}

static bool parse_database_command(struct parser *parser, struct statement *out)
{
    if (accept_verb(parser, KEYWORD_ATTACH, STATEMENT_ATTACH, out)) {
        parse_attach(parser, out);
    } else if (accept_verb(parser, KEYWORD_DETACH, STATEMENT_DETACH, out)) {
        parse_database(parser, out);
    } else if (accept_verb(parser, KEYWORD_PRAGMA, STATEMENT_PRAGMA, out)) {
        parse_pragma(parser, out);
    } else if (accept_verb(parser, KEYWORD_VACUUM, STATEMENT_VACUUM, out)) {
        parse_vacuum(parser, out);
    } else if (accept_verb(parser, KEYWORD_ANALYZE, STATEMENT_ANALYZE, out) ||
               accept_verb(parser, KEYWORD_REINDEX, STATEMENT_REINDEX, out)) {
        parse_optional_object(parser, out);
    }
    return out->kind != STATEMENT_EMPTY;
}

void parse_command(struct parser *parser, struct statement *out)
{
    if (parser_accept(parser, KEYWORD_EXPLAIN)) {
        out->explain = EXPLAIN_PROGRAM;
        if (parser_accept(parser, KEYWORD_QUERY)) {
            parser_expect(parser, KEYWORD_PLAN);
            out->explain = EXPLAIN_PLAN;
        }
    }
    if (parser_at(parser, KEYWORD_CREATE)) {
        parse_create(parser, out);
    } else if (parser_at(parser, KEYWORD_DROP)) {
        parse_drop(parser, out);
    } else if (parser_at(parser, KEYWORD_ALTER)) {
        parse_alter_table(parser, out);
    } else if (!parse_transaction_command(parser, out) && !parse_database_command(parser, out)) {
        parse_data_statement(parser, "a statement", out);
    }
}
