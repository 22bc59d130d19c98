/* Writes a plan's changes as ALTER TABLE … MODIFY, forward and in reverse. */
#include "core/migrate/planner.h"
#include "core/sql/lexer.h"

static bool needs_schema(const struct plan_input *input, const struct catalog_table *table)
{
    bool needed = !name_equals(table->schema, TEXT("main"));
    for (size_t i = 0; i < input->table_count; i++) {
        needed |= input->tables[i] != table && name_equals(input->tables[i]->name, table->name);
    }
    return needed && table->schema.length > 0;
}

static struct buffer start_statement(struct planner *planner, const struct catalog_table *table)
{
    struct buffer sql = {.arena = planner->arena};
    buffer_add_string(&sql, "ALTER TABLE ");
    if (needs_schema(planner->input, table)) {
        buffer_add_name(&sql, table->schema);
        buffer_add_byte(&sql, '.');
    }
    buffer_add_name(&sql, table->name);
    buffer_add_string(&sql, " MODIFY COLUMN ");
    return sql;
}

/* Whether a type is words and at most a size, and so can be written as it is. */
static bool is_plain_type(collato_text type)
{
    struct token token = token_next(type, 0);
    if (token.kind != TOKEN_WORD) {
        return false;
    }
    while (token.kind == TOKEN_WORD) {
        token = token_next(type, token.span.end);
    }
    if (token.kind == TOKEN_OPEN) {
        do {
            token = token_next(type, token.span.end);
        } while (token.kind == TOKEN_INTEGER || token.kind == TOKEN_COMMA);
        return token.kind == TOKEN_CLOSE && token.span.end == type.length;
    }
    return token.kind == TOKEN_END;
}

/* MODIFY keeps a type that it isn't given, so an odd one is left out. */
static void add_definition(struct buffer *sql, const struct catalog_column *column, collato_text type,
                           const struct catalog_collation *collation)
{
    buffer_add_name(sql, column->name);
    if (is_plain_type(type)) {
        buffer_add_byte(sql, ' ');
        buffer_add(sql, type);
    }
    buffer_add_string(sql, " COLLATE ");
    buffer_add_name(sql, collation->name);
}

collato_text script_for_column(struct planner *planner, const struct catalog_table *table, size_t column,
                               const struct catalog_collation *collation)
{
    struct buffer sql = start_statement(planner, table);
    add_definition(&sql, &table->columns[column], table->columns[column].type, collation);
    return buffer_text(&sql);
}

/* One statement changes all of a table's columns, so that a composite key is never checked half changed. */
static void add_statement(struct planner *planner, struct buffer *script, const struct table_impact *impact,
                          bool forward)
{
    if (!impact->changed) {
        return;
    }
    struct buffer sql = start_statement(planner, impact->table);
    const char *separator = "";
    for (size_t i = 0; i < impact->table->column_count; i++) {
        const struct catalog_column *column = &impact->table->columns[i];
        if (impact->columns[i].order_causes & CAUSE_CHANGE) {
            buffer_add_string(&sql, separator);
            add_definition(&sql, column, column->type, forward ? impact->columns[i].collation : column->collation);
            separator = ", MODIFY COLUMN ";
        }
    }
    buffer_add(script, buffer_text(&sql));
    buffer_add_string(script, ";\n");
}

static void add_change(struct planner *planner, const struct table_impact *impact, size_t position)
{
    struct arena *arena = planner->arena;
    const struct catalog_table *table = impact->table;
    const struct catalog_column *column = &table->columns[position];
    const struct catalog_collation *collation = impact->columns[position].collation;
    collato_column_change change = {.schema = arena_copy(arena, table->schema),
                                    .table = arena_copy(arena, table->name),
                                    .column = arena_copy(arena, column->name),
                                    .type = arena_copy(arena, column->type),
                                    .old_collation = arena_copy(arena, column->collation->name),
                                    .new_collation = arena_copy(arena, collation->name),
                                    .forward_sql = script_for_column(planner, table, position, collation),
                                    .reverse_sql = script_for_column(planner, table, position, column->collation)};
    *ARENA_APPEND(arena, planner->plan->changes, planner->plan->change_count) = change;
}

void script_write(struct planner *planner)
{
    collato_migration_plan *plan = planner->plan;
    struct buffer forward = {.arena = planner->arena};
    struct buffer reverse = {.arena = planner->arena};
    for (size_t i = 0; i < plan->impact_count; i++) {
        const struct table_impact *impact = &plan->impacts[i];
        for (size_t column = 0; column < impact->table->column_count; column++) {
            if (impact->columns[column].order_causes & CAUSE_CHANGE) {
                add_change(planner, impact, column);
            }
        }
        add_statement(planner, &forward, impact, true);
        add_statement(planner, &reverse, &plan->impacts[plan->impact_count - 1 - i], false);
    }
    plan->forward_sql = buffer_text(&forward);
    plan->reverse_sql = buffer_text(&reverse);
}
