/* Lists what a plan affects: indexes and generated columns, then the views and triggers that read them. */
#include "core/migrate/planner.h"
#include "core/sql/mentions.h"

static void add_dependent(struct planner *planner, collato_dependent dependent)
{
    struct arena *arena = planner->arena;
    collato_dependent copy = {dependent.kind, arena_copy(arena, dependent.schema), arena_copy(arena, dependent.table),
                              arena_copy(arena, dependent.name)};
    *ARENA_APPEND(arena, planner->plan->dependents, planner->plan->dependent_count) = copy;
}

static void add_parts(struct planner *planner, const struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    collato_dependent part = {COLLATO_DEPENDENT_TABLE, table->schema, table->name, table->name};
    if (impact->rewrite) {
        add_dependent(planner, part);
    }
    part.kind = COLLATO_DEPENDENT_GENERATED_COLUMN;
    for (size_t i = 0; i < table->column_count; i++) {
        if (impact->columns[i].value_causes) {
            part.name = table->columns[i].name;
            add_dependent(planner, part);
        }
    }
    part.kind = COLLATO_DEPENDENT_INDEX;
    for (size_t i = 0; i < table->index_count; i++) {
        /* Every index of a table without row ids holds its primary key. */
        if (impact->index_causes[i] || (impact->rewrite && table->without_rowid)) {
            part.name = table->indexes[i].name;
            add_dependent(planner, part);
        }
    }
}

/* Only a temporary view or trigger can reach into another file. */
static bool can_reach(const struct plan_reader *reader, collato_text schema)
{
    return name_equals(reader->object.schema, schema) || name_equals(reader->object.schema, TEXT("temp"));
}

static bool reads_changed_column(const struct plan_reader *reader, const struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    if (!impact->changed || !can_reach(reader, table->schema) || !sql_mentions(reader->sql, table->name)) {
        return false;
    }
    /* A star, a natural join and `IN table` read columns without naming them. */
    return impact_on_expression(impact, reader->sql) || sql_holds_token(reader->sql, TOKEN_STAR) ||
           sql_holds_token(reader->sql, KEYWORD_NATURAL) || sql_holds_token(reader->sql, KEYWORD_IN);
}

static bool is_affected_directly(const struct planner *planner, const struct plan_reader *reader)
{
    bool affected = reader->drifted && planner->input->target_count == 0;
    for (size_t i = 0; !affected && i < planner->plan->impact_count; i++) {
        affected = reads_changed_column(reader, &planner->plan->impacts[i]);
    }
    return affected;
}

void dependents_list(struct planner *planner)
{
    const struct plan_input *input = planner->input;
    collato_migration_plan *plan = planner->plan;
    for (size_t i = 0; i < plan->impact_count; i++) {
        add_parts(planner, &plan->impacts[i]);
    }
    size_t next = plan->dependent_count;
    bool *listed = ARENA_ARRAY(planner->arena, bool, input->reader_count);
    struct name_map mentions = {0};
    for (size_t i = 0; i < input->reader_count; i++) {
        mentions_add(&mentions, planner->arena, input->readers[i].sql, &input->readers[i]);
        listed[i] = is_affected_directly(planner, &input->readers[i]);
        if (listed[i]) {
            add_dependent(planner, input->readers[i].object);
        }
    }
    for (; next < plan->dependent_count; next++) {
        collato_dependent view = plan->dependents[next];
        const struct mentioners *found =
            view.kind == COLLATO_DEPENDENT_VIEW ? name_map_get(&mentions, view.name) : NULL;
        for (size_t i = 0; found && i < found->count; i++) {
            const struct plan_reader *reader = found->items[i];
            if (!listed[reader - input->readers] && can_reach(reader, view.schema)) {
                listed[reader - input->readers] = true;
                add_dependent(planner, reader->object);
            }
        }
    }
}
