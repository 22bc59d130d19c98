/* Edits the text of a stored CREATE TABLE. All that an edit doesn't touch stays as it is, comments too. */
#include "core/sql/lexer.h"
#include "core/sql/parser.h"
#include "core/sqlite/migration/run.h"

/* Copies SQL from left to right. */
struct copier {
    collato_text sql;
    size_t done;
    struct buffer *out;
};

/* Copies all before the span, and passes over the span. */
static void drop_span(struct copier *copier, collato_span span)
{
    buffer_add(copier->out, text_slice(copier->sql, (collato_span){copier->done, span.start}));
    copier->done = span.end;
}

static collato_status finish_copy(struct copier *copier, collato_error **error)
{
    drop_span(copier, (collato_span){copier->sql.length, copier->sql.length});
    return copier->out->failed ? error_memory(error) : COLLATO_OK;
}

void add_stored_name(struct buffer *out, const struct catalog_collation *collation)
{
    buffer_add_name(out, collation->rules ? collation_stored_name(collation->rules) : collation->stored);
}

/* What follows an edit may have had no space before it, as in CHAR(3)UNIQUE. */
static void end_edit(struct copier *copier)
{
    bool apart = copier->done == copier->sql.length || strchr(" \t\r\n,)", copier->sql.data[copier->done]);
    buffer_add_string(copier->out, apart ? "" : " ");
}

static void modify_column(struct copier *copier, const struct column_definition *definition,
                          const struct column_impact *impact, bool declared)
{
    collato_span type = definition->type_span;
    drop_span(copier, impact->type.data ? type : (collato_span){type.end, type.end});
    if (impact->type.data) {
        buffer_format(copier->out, "%s%.*s", type.start == type.end ? " " : "", TEXT_ARGUMENTS(impact->type));
    }
    if (!declared) {
        buffer_add_string(copier->out, " COLLATE ");
        add_stored_name(copier->out, impact->collation);
    }
    end_edit(copier);
    for (size_t i = 0; i < definition->constraints.count; i++) {
        const struct constraint *constraint = &definition->constraints.items[i];
        if (constraint->kind == CONSTRAINT_COLLATE) {
            drop_span(copier, constraint->collate.span);
            buffer_add_string(copier->out, "COLLATE ");
            add_stored_name(copier->out, impact->collation);
            end_edit(copier);
        }
    }
}

collato_status definition_add_modified(const struct table_impact *impact, struct buffer *out, collato_error **error)
{
    const struct catalog_table *table = impact->table;
    struct copier copier = {.sql = table->sql, .out = out};
    struct statement *statement = NULL;
    collato_status status = parse_statement(out->arena, table->sql, DIALECT_SQLITE, &statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (impact->columns[i].order_causes) {
            modify_column(&copier, &statement->table->columns[i], &impact->columns[i], table->columns[i].declared);
        }
    }
    return finish_copy(&copier, error);
}

/* A check that always holds can stand wherever a constraint did, so no comma has to move. */
static void disarm_constraints(struct copier *copier, const struct constraint_list *constraints)
{
    for (size_t i = 0; i < constraints->count; i++) {
        const struct constraint *constraint = &constraints->items[i];
        if (constraint->kind == CONSTRAINT_CHECK || constraint->kind == CONSTRAINT_FOREIGN_KEY) {
            drop_span(copier, constraint->span);
            buffer_add_string(copier->out, "CHECK (1)");
        }
    }
}

collato_status definition_add_layout(collato_text sql, collato_text schema, collato_text name, struct buffer *out,
                                     collato_error **error)
{
    struct statement *statement = NULL;
    collato_status status = parse_statement(out->arena, sql, DIALECT_SQLITE, &statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct copier copier = {.sql = sql, .done = statement->object.name.span.end, .out = out};
    buffer_add_string(out, "CREATE TABLE ");
    if (schema.data) {
        buffer_add_name(out, schema);
        buffer_add_byte(out, '.');
    }
    buffer_add_name(out, name);
    for (size_t i = 0; i < statement->table->column_count; i++) {
        disarm_constraints(&copier, &statement->table->columns[i].constraints);
    }
    disarm_constraints(&copier, &statement->table->constraints);
    return finish_copy(&copier, error);
}
