/* Makes a plan: settles which columns change, then runs the steps of planner.h. */
#include "core/migrate/planner.h"

#include <stdlib.h>

void planner_fail(struct planner *planner, collato_status status)
{
    planner->failed = true;
    arena_escape(planner->arena, status);
}

static struct table_impact *impact_for(struct planner *planner, const struct catalog_table *table)
{
    collato_migration_plan *plan = planner->plan;
    struct table_impact *impact = impact_find(planner, table);
    if (!impact) {
        impact = ARENA_APPEND(planner->arena, plan->impacts, plan->impact_count);
        *impact = impact_start(planner, table);
    }
    return impact;
}

static _Noreturn void refuse_type(struct planner *planner, const struct plan_target *target, const char *reason)
{
    const struct catalog_column *column = &target->table->columns[target->column];
    error_set(planner->error, COLLATO_ERROR_UNSUPPORTED, "can't change the type of %.*s.%.*s to %.*s: %s",
              TEXT_ARGUMENTS(target->table->name), TEXT_ARGUMENTS(column->name), TEXT_ARGUMENTS(target->type), reason);
    error_hint(planner->error, "to change only the collation, leave the type out");
    planner_fail(planner, COLLATO_ERROR_UNSUPPORTED);
}

static bool could_be_row_id(const struct plan_target *target)
{
    const struct catalog_index *key = target->table->without_rowid ? NULL : primary_key_of(target->table);
    return key && key->term_count == 1 && key->terms[0].column == target->column &&
           affinity_of_type(target->type) == AFFINITY_INTEGER;
}

/* A type may change as long as no value does. Whether a column that becomes text holds numbers is validated later. */
static void change_type(struct planner *planner, const struct plan_target *target, struct column_impact *impact)
{
    const struct catalog_table *table = target->table;
    const struct catalog_column *column = &table->columns[target->column];
    enum affinity affinity = affinity_of_type(target->type);
    if (table->strict) {
        refuse_type(planner, target, "the table is STRICT");
    }
    if (target->column == table->rowid_column || could_be_row_id(target)) {
        refuse_type(planner, target, "its type decides whether the key is the row id");
    }
    if (affinity != column->affinity && (affinity != AFFINITY_TEXT || column->generated)) {
        refuse_type(planner, target, "that would convert its values");
    }
    impact->type = target->type;
    impact->becomes_text = affinity != column->affinity;
}

static void require_ordinary(struct planner *planner, const struct catalog_table *table)
{
    if (table->kind != TABLE_ORDINARY) {
        bool view = table->kind == TABLE_VIEW;
        error_set(planner->error, COLLATO_ERROR_UNSUPPORTED, "%.*s is a %s, so its columns can't be modified",
                  TEXT_ARGUMENTS(table->name), view ? "view" : "virtual table");
        if (view) {
            error_hint(planner->error, "modify the column that the view selects, and the view follows");
        }
        planner_fail(planner, COLLATO_ERROR_UNSUPPORTED);
    }
}

/* Says whether anything changes. */
static bool change_column(struct planner *planner, const struct plan_target *target)
{
    const struct catalog_column *column = &target->table->columns[target->column];
    bool retyped = target->type.data && !name_equals(target->type, column->type);
    bool stale = column->collation->drifted || column->collation->unversioned;
    if (!retyped && !stale && name_equals(target->collation->name, column->collation->name)) {
        return false;
    }
    struct table_impact *table = impact_for(planner, target->table);
    struct column_impact *impact = &table->columns[target->column];
    if (impact->order_causes & CAUSE_CHANGE) {
        return false;
    }
    if (retyped) {
        change_type(planner, target, impact);
    }
    table->changed = true;
    impact->collation = target->collation;
    impact->order_causes |= CAUSE_CHANGE;
    return true;
}

static const struct plan_target *first_target(const struct plan_input *input, const struct catalog_table *table,
                                              size_t column)
{
    for (size_t i = 0; i < input->target_count; i++) {
        if (input->targets[i].table == table && input->targets[i].column == column) {
            return &input->targets[i];
        }
    }
    return NULL;
}

static void change_targets(struct planner *planner)
{
    const struct plan_input *input = planner->input;
    for (size_t i = 0; i < input->target_count; i++) {
        const struct plan_target *target = &input->targets[i];
        const struct plan_target *first = first_target(input, target->table, target->column);
        require_ordinary(planner, target->table);
        if (!name_equals(first->collation->name, target->collation->name)) {
            planner_fail(planner,
                         error_set(planner->error, COLLATO_ERROR_ARGUMENT, "%.*s.%.*s is given both %.*s and %.*s",
                                   TEXT_ARGUMENTS(target->table->name),
                                   TEXT_ARGUMENTS(target->table->columns[target->column].name),
                                   TEXT_ARGUMENTS(first->collation->name), TEXT_ARGUMENTS(target->collation->name)));
        }
        change_column(planner, target);
    }
}

/* The collation that a column was asked to have, directly or through a foreign key, or NULL. */
static const struct catalog_collation *wanted_for(const struct planner *planner, const struct catalog_table *table,
                                                  size_t column)
{
    const struct plan_target *target = first_target(planner->input, table, column);
    const struct table_impact *impact = impact_find(planner, table);
    if (target) {
        return target->collation;
    }
    return impact && (impact->columns[column].order_causes & CAUSE_CHANGE) ? impact->columns[column].collation : NULL;
}

/* A child that is named itself keeps what it was given. */
static void follow_references(struct planner *planner, const struct reference *references, size_t count)
{
    bool grew = true;
    while (grew) {
        grew = false;
        for (const struct reference *reference = references; reference < references + count; reference++) {
            for (size_t i = 0; i < reference->column_count; i++) {
                struct plan_target child = {.table = reference->child,
                                            .column = reference->child_columns[i],
                                            .collation =
                                                wanted_for(planner, reference->parent, reference->parent_columns[i])};
                if (child.collation && !wanted_for(planner, child.table, child.column)) {
                    grew |= change_column(planner, &child);
                }
            }
        }
    }
}

/* Only a repair takes on every suspect table. A migration mends the drift of its own tables, since it lowers them again
 * under this machine's rules. */
static void add_suspects(struct planner *planner)
{
    const struct plan_input *input = planner->input;
    for (size_t i = 0; input->suspicions && input->target_count == 0 && i < input->table_count; i++) {
        if (input->suspicions[i] != SUSPECT_NOTHING) {
            impact_for(planner, input->tables[i]);
        }
    }
}

static void make_plan(void *context)
{
    struct planner *planner = context;
    collato_migration_plan *plan = planner->plan;
    size_t reference_count = 0;
    const struct reference *references = references_list(planner, &reference_count);
    change_targets(planner);
    if (planner->input->follow_foreign_keys) {
        follow_references(planner, references, reference_count);
    }
    add_suspects(planner);
    for (size_t i = 0; i < plan->impact_count; i++) {
        impact_spread(planner, &plan->impacts[i]);
        validations_for_table(planner, &plan->impacts[i]);
    }
    for (size_t i = 0; i < reference_count; i++) {
        reference_examine(planner, &references[i]);
        validations_for_reference(planner, &references[i]);
    }
    dependents_list(planner);
    script_write(planner);
}

collato_status plan_make(const struct plan_input *input, collato_migration_plan **out, collato_error **error)
{
    collato_migration_plan *plan = calloc(1, sizeof *plan);
    if (!plan) {
        return error_memory(error);
    }
    struct planner planner = {.input = input, .plan = plan, .arena = &plan->arena, .error = error};
    collato_status status = arena_run(&plan->arena, make_plan, &planner);
    if (status != COLLATO_OK) {
        plan_free(plan);
        return planner.failed ? status : error_memory(error);
    }
    *out = plan;
    return COLLATO_OK;
}

void plan_free(collato_migration_plan *plan)
{
    if (plan) {
        diagnostics_clear(&plan->diagnostics);
        arena_free(&plan->arena);
        free(plan);
    }
}
