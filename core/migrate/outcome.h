/* What came of a migration: the rows that its validations found, and how they are put into words. */
#ifndef CORE_MIGRATE_OUTCOME_H
#define CORE_MIGRATE_OUTCOME_H

#include "core/migrate/plan.h"

enum {
    SAMPLE_LIMIT = 20,      /* Of groups, and of rows in a group. */
    SAMPLE_VALUE_SIZE = 200 /* The bytes of a value that are shown. */
};

#define MEND_HINT "such a table is left as it was; `collato reindex DB --mend SQL` can update or delete these rows"

struct violation {
    collato_violation info;
    const struct plan_validation *validation;
    collato_violation_sample *samples;
    int64_t rows_in_group;
};

struct collato_migration_outcome {
    struct arena arena;
    collato_migration_plan *plan;
    bool applied;
    struct violation *violations;
    size_t violation_count;
};

/* Takes the plan over, even if it fails. */
collato_status outcome_create(collato_migration_plan *plan, collato_migration_outcome **out, collato_error **error);
void outcome_free(collato_migration_outcome *outcome);

/* Adds a column of a validation's current row as an SQL literal, counting from the first of the row's key. */
typedef void literal_writer(void *context, size_t column, struct buffer *out);

/* Counts a row that a validation's query gave, and keeps it if it is among the first. The rows of a validation come
 * together, in the order of their groups. `group` is only read for duplicates. */
collato_status outcome_add_row(collato_migration_outcome *outcome, const struct plan_validation *validation,
                               int64_t group, literal_writer *write, void *context, collato_error **error);

/* Adds text as a literal that is safe to show: cut to SAMPLE_VALUE_SIZE, and with control characters spelt out. */
void outcome_add_text_literal(struct buffer *out, collato_text text);

bool outcome_is_blocked(const collato_migration_outcome *outcome);
/* Adds the count, the samples and the query, on several lines. */
void violation_describe(const struct violation *violation, struct buffer *out);
/* Fails if there is a violation; with `blocking_only`, one that stopped the change. */
collato_status outcome_require(const collato_migration_outcome *outcome, bool blocking_only, collato_error **error);

#endif
