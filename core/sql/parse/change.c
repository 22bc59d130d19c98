/* INSERT, UPDATE and DELETE, on their own and as the steps of a trigger, which have fewer clauses. */
#include "core/sql/parse/grammar.h"

void parse_conflict_action(struct parser *parser)
{
    if (!parser_accept(parser, KEYWORD_ROLLBACK) && !parser_accept(parser, KEYWORD_ABORT) &&
        !parser_accept(parser, KEYWORD_FAIL) && !parser_accept(parser, KEYWORD_IGNORE) &&
        !parser_accept(parser, KEYWORD_REPLACE)) {
        parser_expected(parser, "ROLLBACK, ABORT, FAIL, IGNORE or REPLACE");
    }
}

static void parse_target(struct parser *parser, bool may_choose_index, struct source *target)
{
    size_t start = parser->token.span.start;
    parse_qualified_name(parser, "a table name", &target->table);
    if (parser_accept(parser, KEYWORD_AS)) {
        target->alias = parse_name(parser, "an alias");
    }
    if (may_choose_index) {
        parse_index_choice(parser, target);
    }
    target->span = parser_since(parser, start);
}

static void parse_assignments(struct parser *parser, struct assignment_list *out)
{
    parser_expect(parser, KEYWORD_SET);
    do {
        struct assignment *assignment = PARSER_APPEND(parser, out->items, out->count);
        struct name_list *columns = &assignment->columns;
        if (parser_accept(parser, TOKEN_OPEN)) {
            parse_column_names(parser, columns);
            parser_expect(parser, TOKEN_CLOSE);
        } else {
            struct name column = parse_name(parser, "a column name");
            *PARSER_APPEND(parser, columns->items, columns->count) = column;
        }
        parser_expect(parser, TOKEN_EQUAL);
        assignment->value = parse_value(parser);
    } while (parser_accept(parser, TOKEN_COMMA));
}

static void parse_upsert(struct parser *parser, struct upsert *upsert)
{
    parser_expect(parser, KEYWORD_CONFLICT);
    if (parser_accept(parser, TOKEN_OPEN)) {
        parse_orderings(parser, &upsert->target);
        parser_expect(parser, TOKEN_CLOSE);
        upsert->target_where = parse_value_after(parser, KEYWORD_WHERE);
    }
    parser_expect(parser, KEYWORD_DO);
    if (parser_accept(parser, KEYWORD_UPDATE)) {
        parse_assignments(parser, &upsert->assignments);
        upsert->where = parse_value_after(parser, KEYWORD_WHERE);
    } else if (!parser_accept(parser, KEYWORD_NOTHING)) {
        parser_expected(parser, "UPDATE or NOTHING");
    }
}

static void parse_upserts(struct parser *parser, struct change *change)
{
    bool last = false;
    while (!last && parser_accept(parser, KEYWORD_ON)) {
        struct upsert *upsert = PARSER_APPEND(parser, change->upserts, change->upsert_count);
        parse_upsert(parser, upsert);
        last = upsert->target.count == 0;
    }
}

static void parse_insert(struct parser *parser, struct change *change)
{
    if (parser->previous.kind == KEYWORD_INSERT && parser_accept(parser, KEYWORD_OR)) {
        parse_conflict_action(parser);
    }
    parser_expect(parser, KEYWORD_INTO);
    parse_target(parser, false, &change->target);
    if (parser_accept(parser, TOKEN_OPEN)) {
        parse_column_names(parser, &change->columns);
        parser_expect(parser, TOKEN_CLOSE);
    }
    if (!parser->in_trigger && parser_accept(parser, KEYWORD_DEFAULT)) {
        parser_expect(parser, KEYWORD_VALUES);
    } else {
        change->select = parse_select(parser);
        parse_upserts(parser, change);
    }
    if (parser_accept(parser, KEYWORD_RETURNING)) {
        parse_results(parser, &change->returning);
    }
}

static void parse_row_choice(struct parser *parser, struct change *change)
{
    change->where = parse_value_after(parser, KEYWORD_WHERE);
    if (!parser->in_trigger) {
        if (parser_accept(parser, KEYWORD_RETURNING)) {
            parse_results(parser, &change->returning);
        }
        parse_tail(parser, &change->tail);
    }
}

static void parse_update(struct parser *parser, struct change *change)
{
    if (parser_accept(parser, KEYWORD_OR)) {
        parse_conflict_action(parser);
    }
    parse_target(parser, true, &change->target);
    parse_assignments(parser, &change->assignments);
    if (parser_accept(parser, KEYWORD_FROM)) {
        parse_sources(parser, &change->from);
    }
    parse_row_choice(parser, change);
}

static void parse_delete(struct parser *parser, struct change *change)
{
    parser_expect(parser, KEYWORD_FROM);
    parse_target(parser, true, &change->target);
    parse_row_choice(parser, change);
}

static struct change *start_change(struct parser *parser, enum statement_kind kind, struct with with,
                                   struct statement *out)
{
    if (with.count && parser->in_trigger) {
        parser_refuse(parser, parser->token.span, "syntax error: in a trigger, only a query may start with WITH",
                      "move the WITH clause into the subquery that uses it");
    }
    parser_advance(parser);
    out->kind = kind;
    out->change = ARENA_NEW(parser->arena, struct change);
    out->change->with = with;
    return out->change;
}

void parse_data_statement(struct parser *parser, const char *what, struct statement *out)
{
    size_t start = parser->token.span.start;
    struct with with = parse_with(parser);
    switch (parser->token.kind) {
    case KEYWORD_SELECT:
    case KEYWORD_VALUES:
        out->kind = STATEMENT_SELECT;
        out->select = parse_select_after(parser, start, with);
        break;
    case KEYWORD_INSERT:
    case KEYWORD_REPLACE:
        parse_insert(parser, start_change(parser, STATEMENT_INSERT, with, out));
        break;
    case KEYWORD_UPDATE:
        parse_update(parser, start_change(parser, STATEMENT_UPDATE, with, out));
        break;
    case KEYWORD_DELETE:
        parse_delete(parser, start_change(parser, STATEMENT_DELETE, with, out));
        break;
    default:
        parser_expected(parser, with.count ? "SELECT, INSERT, UPDATE or DELETE" : what);
    }
}
