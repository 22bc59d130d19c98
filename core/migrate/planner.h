/* The steps of plan_make. All run inside arena_run on the plan's arena, and fail by planner_fail. */
#ifndef CORE_MIGRATE_PLANNER_H
#define CORE_MIGRATE_PLANNER_H

#include "core/migrate/plan.h"

struct planner {
    const struct plan_input *input;
    collato_migration_plan *plan;
    struct arena *arena;
    collato_error **error;
    bool failed; /* The error is stored. */
};

/* Leaves the work with the status of an error that was just stored. */
_Noreturn void planner_fail(struct planner *planner, collato_status status);

/* impact.c */

/* What the plan has for a table, or NULL. */
struct table_impact *impact_find(const struct planner *planner, const struct catalog_table *table);
/* An impact in which no collation changes yet, and only drift is noted. */
struct table_impact impact_start(struct planner *planner, const struct catalog_table *table);
/* Works out what follows from the columns' new collations: generated values, indexes and the rows' storage. */
void impact_spread(struct planner *planner, struct table_impact *impact);
unsigned impact_on_expression(const struct table_impact *impact, collato_text sql);
/* The collation that a term will have, or NULL if its expression decides. */
const struct catalog_collation *impact_on_term(const struct table_impact *impact, const struct catalog_index *index,
                                               const struct catalog_term *term);

/* foreign_keys.c */

struct reference {
    const struct catalog_table *child;
    const struct catalog_table *parent;
    const size_t *child_columns;
    size_t *parent_columns;
    size_t column_count;
    const struct catalog_index *primary_key; /* Set if the key names no columns of the parent. */
};

/* Every foreign key whose parent and columns exist. */
struct reference *references_list(struct planner *planner, size_t *count);
/* Refuses a change after which the key would have no index on its parent, and warns if its sides will differ. */
void reference_examine(struct planner *planner, const struct reference *reference);

/* dependents.c */
void dependents_list(struct planner *planner);

/* validations.c */
void validations_for_table(struct planner *planner, const struct table_impact *impact);
void validations_for_reference(struct planner *planner, const struct reference *reference);

/* script.c */
void script_write(struct planner *planner);
/* The statement that gives one column a collation. */
collato_text script_for_column(struct planner *planner, const struct catalog_table *table, size_t column,
                               const struct catalog_collation *collation);

#endif
