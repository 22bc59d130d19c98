/* CREATE and DROP. */
#include "core/sql/parse/grammar.h"

static void parse_new_object(struct parser *parser, enum statement_kind kind, const char *what, struct statement *out)
{
    out->kind = kind;
    out->conditional = parser_accept(parser, KEYWORD_IF);
    if (out->conditional) {
        parser_expect(parser, KEYWORD_NOT);
        parser_expect(parser, KEYWORD_EXISTS);
    }
    parse_qualified_name(parser, what, &out->object);
}

static void parse_create_table(struct parser *parser, struct statement *out)
{
    parse_new_object(parser, STATEMENT_CREATE_TABLE, "a table name", out);
    out->table = ARENA_NEW(parser->arena, struct create_table);
    if (parser_accept(parser, KEYWORD_AS)) {
        out->table->select = parse_select(parser);
    } else {
        parse_table_body(parser, out->table);
    }
}

/* A module's arguments are any tokens, with balanced parentheses. */
static void parse_create_virtual_table(struct parser *parser, struct statement *out)
{
    parser_expect(parser, KEYWORD_TABLE);
    parse_new_object(parser, STATEMENT_CREATE_VIRTUAL_TABLE, "a table name", out);
    parser_expect(parser, KEYWORD_USING);
    parse_name(parser, "a module name");
    for (size_t open = parser_accept(parser, TOKEN_OPEN); open > 0; parser_advance(parser)) {
        if (parser_at(parser, TOKEN_END) || parser_at(parser, TOKEN_ILLEGAL)) {
            parser_expect(parser, TOKEN_CLOSE);
        }
        open += parser_at(parser, TOKEN_OPEN);
        open -= parser_at(parser, TOKEN_CLOSE);
    }
}

static void parse_index_method(struct parser *parser, struct create_index *index)
{
    size_t start = parser_advance(parser).start;
    if (parser_accept_word(parser, "HASH")) {
        index->method = INDEX_METHOD_HASH;
    } else if (parser_accept_word(parser, "SORTKEY")) {
        index->method = INDEX_METHOD_SORTKEY;
    } else if (!parser_accept_word(parser, "BTREE")) {
        parser_expected(parser, "HASH, SORTKEY or BTREE");
    }
    index->method_span = parser_since(parser, start);
}

static void parse_create_index(struct parser *parser, struct statement *out)
{
    struct create_index *index = out->index = ARENA_NEW(parser->arena, struct create_index);
    index->unique = parser_accept(parser, KEYWORD_UNIQUE);
    parser_expect(parser, KEYWORD_INDEX);
    parse_new_object(parser, STATEMENT_CREATE_INDEX, "an index name", out);
    parser_expect(parser, KEYWORD_ON);
    index->table = parse_name(parser, "a table name");
    if (parser->dialect == DIALECT_COLLATO && parser_at(parser, KEYWORD_USING)) {
        parse_index_method(parser, index);
    }
    parser_expect(parser, TOKEN_OPEN);
    parse_orderings(parser, &index->terms);
    parser_expect(parser, TOKEN_CLOSE);
    index->where = parse_value_after(parser, KEYWORD_WHERE);
}

static void parse_create_view(struct parser *parser, struct statement *out)
{
    parse_new_object(parser, STATEMENT_CREATE_VIEW, "a view name", out);
    out->view = ARENA_NEW(parser->arena, struct create_view);
    if (parser_at(parser, TOKEN_OPEN)) {
        parse_declared_columns(parser, &out->view->columns);
    }
    parser_expect(parser, KEYWORD_AS);
    out->view->select = parse_select(parser);
}

static void parse_trigger_event(struct parser *parser)
{
    if (parser_accept(parser, KEYWORD_INSTEAD)) {
        parser_expect(parser, KEYWORD_OF);
    } else if (!parser_accept(parser, KEYWORD_BEFORE)) {
        parser_accept(parser, KEYWORD_AFTER);
    }
    if (parser_accept(parser, KEYWORD_UPDATE)) {
        if (parser_accept(parser, KEYWORD_OF)) {
            parse_column_names(parser, &(struct name_list){0});
        }
    } else if (!parser_accept(parser, KEYWORD_INSERT) && !parser_accept(parser, KEYWORD_DELETE)) {
        parser_expected(parser, "INSERT, UPDATE or DELETE");
    }
}

static void parse_trigger_steps(struct parser *parser, struct create_trigger *trigger)
{
    parser_expect(parser, KEYWORD_BEGIN);
    parser->in_trigger = true;
    do {
        struct statement *step = ARENA_NEW(parser->arena, struct statement);
        size_t start = parser->token.span.start;
        parse_data_statement(
            parser, trigger->step_count ? "END or another statement" : "SELECT, INSERT, UPDATE or DELETE", step);
        step->span = parser_since(parser, start);
        parser_expect(parser, TOKEN_SEMICOLON);
        step->end = parser->previous.span.end;
        *PARSER_APPEND(parser, trigger->steps, trigger->step_count) = step;
    } while (!parser_accept(parser, KEYWORD_END));
}

static void parse_create_trigger(struct parser *parser, struct statement *out)
{
    struct create_trigger *trigger = out->trigger = ARENA_NEW(parser->arena, struct create_trigger);
    parse_new_object(parser, STATEMENT_CREATE_TRIGGER, "a trigger name", out);
    parse_trigger_event(parser);
    parser_expect(parser, KEYWORD_ON);
    parse_qualified_name(parser, "a table name", &trigger->table);
    if (parser_accept(parser, KEYWORD_FOR)) {
        parser_expect(parser, KEYWORD_EACH);
        parser_expect(parser, KEYWORD_ROW);
    }
    trigger->when = parse_value_after(parser, KEYWORD_WHEN);
    parse_trigger_steps(parser, trigger);
}

static void parse_create_collation(struct parser *parser, struct statement *out)
{
    parse_new_object(parser, STATEMENT_CREATE_COLLATION, "a collation name", out);
    out->collation = ARENA_NEW(parser->arena, struct create_collation);
    parse_collation_options(parser, out->collation);
}

void parse_create(struct parser *parser, struct statement *out)
{
    parser_advance(parser);
    out->temporary = parser_accept(parser, KEYWORD_TEMP) || parser_accept(parser, KEYWORD_TEMPORARY);
    if (parser_accept(parser, KEYWORD_TABLE)) {
        parse_create_table(parser, out);
    } else if (parser_accept(parser, KEYWORD_VIEW)) {
        parse_create_view(parser, out);
    } else if (parser_accept(parser, KEYWORD_TRIGGER)) {
        parse_create_trigger(parser, out);
    } else if (out->temporary) {
        parser_expected(parser, "TABLE, VIEW or TRIGGER");
    } else if (parser_at(parser, KEYWORD_INDEX) || parser_at(parser, KEYWORD_UNIQUE)) {
        parse_create_index(parser, out);
    } else if (parser_accept(parser, KEYWORD_VIRTUAL)) {
        parse_create_virtual_table(parser, out);
    } else if (parser_accept_addition(parser, "COLLATION")) {
        parse_create_collation(parser, out);
    } else {
        parser_expected(parser, "TABLE, INDEX, VIEW, TRIGGER or COLLATION");
    }
}

void parse_drop(struct parser *parser, struct statement *out)
{
    parser_advance(parser);
    if (parser_accept(parser, KEYWORD_TABLE)) {
        out->kind = STATEMENT_DROP_TABLE;
    } else if (parser_accept(parser, KEYWORD_INDEX)) {
        out->kind = STATEMENT_DROP_INDEX;
    } else if (parser_accept(parser, KEYWORD_VIEW)) {
        out->kind = STATEMENT_DROP_VIEW;
    } else if (parser_accept(parser, KEYWORD_TRIGGER)) {
        out->kind = STATEMENT_DROP_TRIGGER;
    } else if (parser_accept_addition(parser, "COLLATION")) {
        out->kind = STATEMENT_DROP_COLLATION;
    } else {
        parser_expected(parser, "TABLE, INDEX, VIEW, TRIGGER or COLLATION");
    }
    out->conditional = parser_accept(parser, KEYWORD_IF);
    if (out->conditional) {
        parser_expect(parser, KEYWORD_EXISTS);
    }
    parse_qualified_name(parser, "a name", &out->object);
}
