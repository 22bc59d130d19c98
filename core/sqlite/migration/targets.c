/* Looks up, in the live catalog, the columns and collations that a migration or a MODIFY statement names. */
#include "core/catalog/model.h"
#include "core/sql/lexer.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"
#include "core/sqlite/migration/run.h"

/* Points the error at a place in the statement, if there is one. */
static collato_status locate(const struct run *run, collato_status status, collato_span span)
{
    if (status != COLLATO_OK && run->request->statement) {
        error_locate(run->error, run->request->source, span);
    }
    return status;
}

static collato_status find_table(struct run *run, const struct wish *wish, const struct catalog_table **out)
{
    const struct catalog_source *source = &run->connection->source;
    collato_text schema = wish->schema.length > 0 ? wish->schema : NO_TEXT;
    collato_status status = source->find_table(source->context, schema, wish->table, out, run->error);
    if (status != COLLATO_OK || *out) {
        return status;
    }
    struct suggestion suggestion = {.wanted = wish->table};
    source->suggest_table(source->context, &suggestion);
    error_set(run->error, COLLATO_ERROR_NAME, "no such table: %.*s%s%.*s", TEXT_ARGUMENTS(schema),
              schema.data ? "." : "", TEXT_ARGUMENTS(wish->table));
    error_suggest(run->error, suggestion.best);
    return COLLATO_ERROR_NAME;
}

/* Where a statement has each name of a wish. */
struct places {
    collato_span table;
    collato_span column;
    collato_span collation;
};

static collato_status add_target(struct run *run, const struct wish *wish, const struct places *places)
{
    const struct catalog_source *source = &run->connection->source;
    struct plan_target *target = &run->input.targets[run->input.target_count++];
    collato_status status = locate(run, find_table(run, wish, &target->table), places->table);
    /* The planner refuses a view, whose columns the live catalog doesn't list. */
    if (status != COLLATO_OK || target->table->kind != TABLE_ORDINARY) {
        return status;
    }
    status = locate(run, model_find_column(target->table, wish->column, &target->column, run->error), places->column);
    if (status != COLLATO_OK) {
        return status;
    }
    status = source->find_collation(source->context, target->table->schema, wish->collation, NAMING_USER,
                                    &target->collation, run->error);
    return locate(run, status, places->collation);
}

static bool tokens_agree(collato_text a, collato_text b)
{
    struct token left = token_next_significant(a, 0);
    struct token right = token_next_significant(b, 0);
    while (
        left.kind == right.kind && left.kind != TOKEN_END &&
        (left.kind == TOKEN_STRING ? text_equals : name_equals)(text_slice(a, left.span), text_slice(b, right.span))) {
        left = token_next_significant(a, left.span.end);
        right = token_next_significant(b, right.span.end);
    }
    return left.kind == TOKEN_END && right.kind == TOKEN_END;
}

/* Whether the column has a constraint already, in the same words. */
static collato_status has_constraint(struct run *run, const struct plan_target *target, collato_text words, bool *out)
{
    const struct catalog_column *column = &target->table->columns[target->column];
    *out = tokens_agree(words, column->not_null ? TEXT("NOT NULL") : TEXT("NULL"));
    struct buffer source = {.arena = &run->arena};
    marks_add_source(&source, target->table->sql, false);
    if (source.failed) {
        return error_memory(run->error);
    }
    struct statement *statement = NULL;
    collato_status status = parse_statement(&run->arena, buffer_text(&source), DIALECT_COLLATO, &statement, run->error);
    if (status != COLLATO_OK) {
        return status;
    }
    const struct constraint_list *constraints = &statement->table->columns[target->column].constraints;
    for (size_t i = 0; i < constraints->count; i++) {
        *out |= tokens_agree(words, text_slice(buffer_text(&source), constraints->items[i].span));
    }
    return COLLATO_OK;
}

/* MODIFY keeps a column's other constraints. It may repeat them, as MySQL's must, but not give new ones. */
static collato_status require_kept(struct run *run, const struct plan_target *target,
                                   const struct constraint *constraint)
{
    bool present = false;
    collato_status status = has_constraint(run, target, text_slice(run->request->source, constraint->span), &present);
    if (status != COLLATO_OK || present) {
        return status;
    }
    error_set(run->error, COLLATO_ERROR_UNSUPPORTED, "MODIFY can't add or change a constraint of %.*s.%.*s",
              TEXT_ARGUMENTS(target->table->name), TEXT_ARGUMENTS(target->table->columns[target->column].name));
    error_hint(run->error, "give only the type and COLLATE; the column keeps all its other constraints");
    return locate(run, COLLATO_ERROR_UNSUPPORTED, constraint->span);
}

static collato_status add_definition(struct run *run, const struct column_definition *definition)
{
    const struct qualified_name *table = &run->request->statement->object;
    const struct constraint_list *constraints = &definition->constraints;
    struct wish wish = {table->schema.text, table->name.text, definition->name.text, NO_TEXT};
    struct places places = {.table = table->name.span, .column = definition->name.span};
    for (size_t i = 0; i < constraints->count; i++) {
        if (constraints->items[i].kind == CONSTRAINT_COLLATE) {
            wish.collation = constraints->items[i].collate.name;
            places.collation = constraints->items[i].collate.name_span;
        }
    }
    struct plan_target *target = &run->input.targets[run->input.target_count];
    collato_status status = add_target(run, &wish, &places);
    if (definition->type_span.end > definition->type_span.start) {
        target->type = text_slice(run->request->source, definition->type_span);
    }
    for (size_t i = 0; i < constraints->count && status == COLLATO_OK && target->collation; i++) {
        if (constraints->items[i].kind != CONSTRAINT_COLLATE) {
            status = require_kept(run, target, &constraints->items[i]);
        }
    }
    return status;
}

collato_status targets_resolve(struct run *run)
{
    const collato_migration *migration = run->request->migration;
    const struct statement *statement = run->request->statement;
    size_t count = statement ? statement->alter->definition_count : migration ? migration->wish_count : 0;
    run->input.targets = ARENA_ARRAY(&run->arena, struct plan_target, count + 1);
    collato_status status = run->input.targets ? COLLATO_OK : error_memory(run->error);
    for (size_t i = 0; i < count && status == COLLATO_OK; i++) {
        status = statement ? add_definition(run, &statement->alter->definitions[i])
                           : add_target(run, &migration->wishes[i], &(struct places){0});
    }
    return status;
}
