/* Columns and constraints, in CREATE TABLE and ALTER TABLE. */
#include "core/sql/parse/grammar.h"

void parse_signed_number(struct parser *parser)
{
    if (!parser_accept(parser, TOKEN_PLUS)) {
        parser_accept(parser, TOKEN_MINUS);
    }
    if (!parser_accept(parser, TOKEN_INTEGER) && !parser_accept(parser, TOKEN_REAL)) {
        parser_expected(parser, "a number");
    }
}

static bool at_generated_always_as(const struct parser *parser)
{
    if (!parser_at(parser, KEYWORD_GENERATED)) {
        return false;
    }
    struct token next = parser_after(parser, parser->token);
    return next.kind == KEYWORD_ALWAYS && parser_after(parser, next).kind == KEYWORD_AS;
}

/* Any run of words is a type. */
collato_span parse_type(struct parser *parser)
{
    collato_span none = {parser->previous.span.end, parser->previous.span.end};
    size_t start = parser->token.span.start;
    while (token_is_label(parser->token.kind) && !at_generated_always_as(parser)) {
        parser_advance(parser);
    }
    if (parser->token.span.start == start) {
        return none;
    }
    if (parser_accept(parser, TOKEN_OPEN)) {
        parse_signed_number(parser);
        if (parser_accept(parser, TOKEN_COMMA)) {
            parse_signed_number(parser);
        }
        parser_expect(parser, TOKEN_CLOSE);
    }
    return parser_since(parser, start);
}

/* Old versions of SQLite let a collation and a direction into these lists, and ignored them. */
static void skip_stored_column_order(struct parser *parser)
{
    if (parser_accept(parser, KEYWORD_COLLATE)) {
        parse_name(parser, "a collation name");
    }
    if (!parser_accept(parser, KEYWORD_ASC)) {
        parser_accept(parser, KEYWORD_DESC);
    }
}

void parse_declared_columns(struct parser *parser, struct name_list *out)
{
    parser_expect(parser, TOKEN_OPEN);
    do {
        parse_column_names(parser, out);
        if (parser->dialect == DIALECT_SQLITE) {
            skip_stored_column_order(parser);
        }
    } while (parser_accept(parser, TOKEN_COMMA));
    parser_expect(parser, TOKEN_CLOSE);
}

static void parse_on_conflict(struct parser *parser, struct constraint *constraint)
{
    if (parser_at(parser, KEYWORD_ON)) {
        size_t start = parser_advance(parser).start;
        parser_expect(parser, KEYWORD_CONFLICT);
        parse_conflict_action(parser);
        constraint->conflict_span = parser_since(parser, start);
    }
}

static void parse_autoincrement(struct parser *parser, struct constraint *constraint)
{
    if (parser_at_addition(parser, "AUTO")) {
        constraint->auto_span = parser_advance(parser);
    }
    constraint->autoincrement = constraint->auto_span.end || parser_accept(parser, KEYWORD_AUTOINCREMENT);
}

static void parse_body(struct parser *parser, struct constraint *constraint)
{
    size_t start = parser->token.span.start;
    parser_expect(parser, TOKEN_OPEN);
    constraint->expression = parse_value(parser);
    parser_expect(parser, TOKEN_CLOSE);
    constraint->body_span = parser_since(parser, start);
}

static struct expression *parse_signed_default(struct parser *parser)
{
    struct expression *node = node_start(parser, EXPRESSION_UNARY, parser->token.span.start);
    node->operation = parser_at(parser, TOKEN_PLUS) ? OPERATION_PLUS : OPERATION_MINUS;
    node->operator_span = parser_advance(parser);
    struct expression *term = parse_term(parser);
    if (!term) {
        parser_expected(parser, "a number");
    }
    node_add(parser, node, term);
    return node_finish(parser, node, 0);
}

static void parse_default(struct parser *parser, struct constraint *constraint)
{
    if (parser_at(parser, TOKEN_OPEN)) {
        parse_body(parser, constraint);
        return;
    }
    bool sign = parser_at(parser, TOKEN_PLUS) || parser_at(parser, TOKEN_MINUS);
    constraint->expression = sign ? parse_signed_default(parser) : parse_term(parser);
    if (!constraint->expression) {
        if (!token_is_label(parser->token.kind) && !parser_at(parser, KEYWORD_INDEXED)) {
            parser_expected(parser, "a literal, or an expression in parentheses");
        }
        constraint->expression = parse_literal(parser, LITERAL_STRING);
    }
}

static void parse_generated(struct parser *parser, struct constraint *constraint)
{
    parse_body(parser, constraint);
    constraint->stored = !parser_accept(parser, KEYWORD_VIRTUAL) && parser_accept_word(parser, "STORED");
}

static void parse_reference_action(struct parser *parser)
{
    if (!parser_accept(parser, KEYWORD_DELETE) && !parser_accept(parser, KEYWORD_UPDATE) &&
        !parser_accept(parser, KEYWORD_INSERT)) {
        parser_expected(parser, "DELETE or UPDATE");
    }
    if (parser_accept(parser, KEYWORD_SET)) {
        if (!parser_accept(parser, KEYWORD_NULL) && !parser_accept(parser, KEYWORD_DEFAULT)) {
            parser_expected(parser, "NULL or DEFAULT");
        }
    } else if (parser_accept(parser, KEYWORD_NO)) {
        parser_expect(parser, KEYWORD_ACTION);
    } else if (!parser_accept(parser, KEYWORD_CASCADE) && !parser_accept(parser, KEYWORD_RESTRICT)) {
        parser_expected(parser, "CASCADE, RESTRICT, SET NULL, SET DEFAULT or NO ACTION");
    }
}

static void parse_references(struct parser *parser, struct constraint *constraint)
{
    parser_expect(parser, KEYWORD_REFERENCES);
    constraint->parent = parse_name(parser, "a table name");
    if (parser_at(parser, TOKEN_OPEN)) {
        parse_declared_columns(parser, &constraint->parent_columns);
    }
    while (parser_accept(parser, KEYWORD_MATCH) || parser_accept(parser, KEYWORD_ON)) {
        if (parser->previous.kind == KEYWORD_MATCH) {
            parse_name(parser, "a name");
        } else {
            parse_reference_action(parser);
        }
    }
}

static void parse_deferral(struct parser *parser)
{
    if (!parser_at(parser, KEYWORD_NOT) && !parser_at(parser, KEYWORD_DEFERRABLE)) {
        return;
    }
    parser_accept(parser, KEYWORD_NOT);
    parser_expect(parser, KEYWORD_DEFERRABLE);
    if (parser_accept(parser, KEYWORD_INITIALLY) && !parser_accept(parser, KEYWORD_DEFERRED) &&
        !parser_accept(parser, KEYWORD_IMMEDIATE)) {
        parser_expected(parser, "DEFERRED or IMMEDIATE");
    }
}

static enum constraint_kind parse_column_rule(struct parser *parser, struct constraint *constraint)
{
    if (parser_accept(parser, KEYWORD_PRIMARY)) {
        parser_expect(parser, KEYWORD_KEY);
        constraint->descending = !parser_accept(parser, KEYWORD_ASC) && parser_accept(parser, KEYWORD_DESC);
        parse_on_conflict(parser, constraint);
        parse_autoincrement(parser, constraint);
        return CONSTRAINT_PRIMARY_KEY;
    }
    if (parser_at(parser, KEYWORD_NOT) && parser_peek(parser) != KEYWORD_DEFERRABLE) {
        parser_advance(parser);
        parser_expect(parser, KEYWORD_NULL);
        parse_on_conflict(parser, constraint);
        return CONSTRAINT_NOT_NULL;
    }
    if (parser_accept(parser, KEYWORD_UNIQUE) || parser_accept(parser, KEYWORD_NULL)) {
        bool unique = parser->previous.kind == KEYWORD_UNIQUE;
        parse_on_conflict(parser, constraint);
        return unique ? CONSTRAINT_UNIQUE : CONSTRAINT_OTHER;
    }
    if (parser_accept(parser, KEYWORD_CHECK)) {
        parse_body(parser, constraint);
        return CONSTRAINT_CHECK;
    }
    if (parser_accept(parser, KEYWORD_DEFAULT)) {
        parse_default(parser, constraint);
        return CONSTRAINT_DEFAULT;
    }
    if (parser_at(parser, KEYWORD_COLLATE)) {
        parse_collate(parser, &constraint->collate);
        return CONSTRAINT_COLLATE;
    }
    if (parser_at(parser, KEYWORD_REFERENCES)) {
        parse_references(parser, constraint);
        return CONSTRAINT_FOREIGN_KEY;
    }
    if (parser_at(parser, KEYWORD_GENERATED) || parser_at(parser, KEYWORD_AS)) {
        if (parser_accept(parser, KEYWORD_GENERATED)) {
            parser_expect(parser, KEYWORD_ALWAYS);
        }
        parser_expect(parser, KEYWORD_AS);
        parse_generated(parser, constraint);
        return CONSTRAINT_GENERATED;
    }
    parse_deferral(parser);
    return CONSTRAINT_OTHER;
}

static void parse_key_terms(struct parser *parser, bool primary, struct constraint *constraint)
{
    parser_expect(parser, TOKEN_OPEN);
    parse_orderings(parser, &constraint->terms);
    if (primary) {
        parse_autoincrement(parser, constraint);
    }
    parser_expect(parser, TOKEN_CLOSE);
    parse_on_conflict(parser, constraint);
}

static enum constraint_kind parse_table_rule(struct parser *parser, struct constraint *constraint)
{
    if (parser_accept(parser, KEYWORD_PRIMARY)) {
        parser_expect(parser, KEYWORD_KEY);
        parse_key_terms(parser, true, constraint);
        return CONSTRAINT_PRIMARY_KEY;
    }
    if (parser_accept(parser, KEYWORD_UNIQUE)) {
        parse_key_terms(parser, false, constraint);
        return CONSTRAINT_UNIQUE;
    }
    if (parser_accept(parser, KEYWORD_CHECK)) {
        parse_body(parser, constraint);
        parse_on_conflict(parser, constraint);
        return CONSTRAINT_CHECK;
    }
    if (parser_accept(parser, KEYWORD_FOREIGN)) {
        parser_expect(parser, KEYWORD_KEY);
        parse_declared_columns(parser, &constraint->columns);
        parse_references(parser, constraint);
        parse_deferral(parser);
        return CONSTRAINT_FOREIGN_KEY;
    }
    return CONSTRAINT_OTHER;
}

/* Returns false if no constraint starts here. `parse_rule` reads nothing where it finds none. */
static bool parse_constraint(struct parser *parser,
                             enum constraint_kind (*parse_rule)(struct parser *, struct constraint *),
                             struct constraint_list *list)
{
    struct constraint constraint = {0};
    size_t start = parser->token.span.start;
    if (parser_accept(parser, KEYWORD_CONSTRAINT)) {
        constraint.name = parse_name(parser, "a constraint name");
    }
    constraint.kind = parse_rule(parser, &constraint);
    if (parser->token.span.start == start) {
        return false;
    }
    constraint.span = parser_since(parser, start);
    *PARSER_APPEND(parser, list->items, list->count) = constraint;
    return true;
}

static void parse_column(struct parser *parser, struct column_definition *column)
{
    column->name = parse_name(parser, "a column name");
    column->type_span = parse_type(parser);
    while (parse_constraint(parser, parse_column_rule, &column->constraints)) {
    }
    column->span = parser_since(parser, column->name.span.start);
}

static bool at_table_constraint(const struct parser *parser)
{
    return parser_at(parser, KEYWORD_CONSTRAINT) || parser_at(parser, KEYWORD_PRIMARY) ||
           parser_at(parser, KEYWORD_UNIQUE) || parser_at(parser, KEYWORD_CHECK) || parser_at(parser, KEYWORD_FOREIGN);
}

/* Commas between them may be left out. */
static void parse_table_constraints(struct parser *parser, struct constraint_list *out)
{
    do {
        if (!parse_constraint(parser, parse_table_rule, out)) {
            parser_expected(parser, "a table constraint, since columns come first");
        }
    } while (parser_accept(parser, TOKEN_COMMA) || at_table_constraint(parser));
}

static void parse_table_option(struct parser *parser, struct create_table *table)
{
    bool without = parser_accept(parser, KEYWORD_WITHOUT);
    if (!parser_accept_word(parser, without ? "ROWID" : "STRICT")) {
        parser_expected(parser, without ? "ROWID" : "WITHOUT ROWID or STRICT");
    }
    *(without ? &table->without_rowid : &table->strict) = true;
}

void parse_table_body(struct parser *parser, struct create_table *out)
{
    parser_expect(parser, TOKEN_OPEN);
    do {
        if (out->column_count && at_table_constraint(parser)) {
            parse_table_constraints(parser, &out->constraints);
        } else {
            parse_column(parser, PARSER_APPEND(parser, out->columns, out->column_count));
        }
    } while (parser_accept(parser, TOKEN_COMMA));
    if (!parser_accept(parser, TOKEN_CLOSE)) {
        parser_expected(parser, "a constraint, \",\" or \")\"");
    }
    if (token_is_name(parser->token.kind)) {
        parse_table_option(parser, out);
    }
    while (parser_accept(parser, TOKEN_COMMA)) {
        parse_table_option(parser, out);
    }
}

static enum statement_kind parse_rename(struct parser *parser, struct alter_table *alter)
{
    if (parser_accept(parser, KEYWORD_TO)) {
        alter->new_name = parse_name(parser, "a table name");
        return STATEMENT_RENAME_TABLE;
    }
    parser_accept(parser, KEYWORD_COLUMN);
    alter->column = parse_name(parser, "TO or a column name");
    parser_expect(parser, KEYWORD_TO);
    alter->new_name = parse_name(parser, "a column name");
    return STATEMENT_RENAME_COLUMN;
}

static struct column_definition *parse_altered_column(struct parser *parser, struct alter_table *alter)
{
    struct column_definition *column = PARSER_APPEND(parser, alter->definitions, alter->definition_count);
    parser_accept(parser, KEYWORD_COLUMN);
    parse_column(parser, column);
    return column;
}

static enum statement_kind parse_add(struct parser *parser, struct alter_table *alter)
{
    if (!at_table_constraint(parser)) {
        parse_altered_column(parser, alter);
        return STATEMENT_ADD_COLUMN;
    }
    struct constraint_list added = {0};
    size_t start = parser->token.span.start;
    if (!parse_constraint(parser, parse_table_rule, &added) || added.items->kind != CONSTRAINT_CHECK) {
        parser_refuse(parser, parser_since(parser, start), "syntax error: SQLite can't add this kind of constraint",
                      "for UNIQUE, use CREATE UNIQUE INDEX; a primary or foreign key needs a new table");
    }
    alter->constraint = added.items;
    return STATEMENT_ALTER_CONSTRAINT;
}

static enum statement_kind parse_removal(struct parser *parser, struct alter_table *alter)
{
    if (parser_accept(parser, KEYWORD_CONSTRAINT)) {
        parse_name(parser, "a constraint name");
        return STATEMENT_ALTER_CONSTRAINT;
    }
    parser_accept(parser, KEYWORD_COLUMN);
    alter->column = parse_name(parser, "a column name");
    return STATEMENT_DROP_COLUMN;
}

static enum statement_kind parse_nullability(struct parser *parser, struct alter_table *alter)
{
    parser_accept(parser, KEYWORD_COLUMN);
    alter->column = parse_name(parser, "a column name");
    bool set = parser_accept(parser, KEYWORD_SET);
    if (!set && !parser_accept(parser, KEYWORD_DROP)) {
        parser_refuse(parser, parser->token.span, "syntax error: ALTER COLUMN can only SET or DROP NOT NULL",
                      "to change a collation, write ALTER TABLE t MODIFY COLUMN c TEXT COLLATE name");
    }
    parser_expect(parser, KEYWORD_NOT);
    parser_expect(parser, KEYWORD_NULL);
    if (set) {
        parse_on_conflict(parser, &(struct constraint){0});
    }
    return STATEMENT_ALTER_CONSTRAINT;
}

static enum statement_kind parse_modifications(struct parser *parser, struct alter_table *alter)
{
    do {
        if (!parser_accept_addition(parser, "MODIFY")) {
            parser_expected(parser, alter->definition_count ? "MODIFY" : "RENAME, ADD, DROP or MODIFY");
        }
        const struct constraint_list *constraints = &parse_altered_column(parser, alter)->constraints;
        bool collates = false;
        for (size_t i = 0; i < constraints->count; i++) {
            collates |= constraints->items[i].kind == CONSTRAINT_COLLATE;
        }
        if (!collates) {
            parser_expected(parser, "COLLATE and the column's new collation");
        }
    } while (parser_accept(parser, TOKEN_COMMA));
    return STATEMENT_MODIFY_COLUMN;
}

void parse_alter_table(struct parser *parser, struct statement *out)
{
    struct alter_table *alter = out->alter = ARENA_NEW(parser->arena, struct alter_table);
    parser_advance(parser);
    parser_expect(parser, KEYWORD_TABLE);
    parse_qualified_name(parser, "a table name", &out->object);
    if (parser_accept(parser, KEYWORD_RENAME)) {
        out->kind = parse_rename(parser, alter);
    } else if (parser_accept(parser, KEYWORD_ADD)) {
        out->kind = parse_add(parser, alter);
    } else if (parser_accept(parser, KEYWORD_DROP)) {
        out->kind = parse_removal(parser, alter);
    } else if (parser_accept(parser, KEYWORD_ALTER)) {
        out->kind = parse_nullability(parser, alter);
    } else {
        out->kind = parse_modifications(parser, alter);
    }
}
