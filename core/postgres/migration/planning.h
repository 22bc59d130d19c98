/* The steps that make a plan on a server. All run in one task, on the plan's arena. */
#ifndef CORE_POSTGRES_MIGRATION_PLANNING_H
#define CORE_POSTGRES_MIGRATION_PLANNING_H

#include "core/postgres/foreign_keys.h"
#include "core/postgres/migration/migration.h"

/* A column before its change, or after it. The texts are SQL. */
struct column_state {
    collato_text type;
    collato_text collation;
    bool is_loose; /* Different bytes can be equal. */
};

enum moment {
    BEFORE,
    AFTER
};

struct target {
    const struct catalog_table *table;
    const struct catalog_column *column;
    collato_text wanted;                /* The collation's name, for people. */
    struct catalog_collation collation; /* As the catalog will have it. */
    bool changes;
    collato_text table_oid;
    struct column_state states[2]; /* By moment. */
};

struct planning {
    struct task *task;
    const struct server_migration *migration;
    bool locks; /* Each table that changes is locked before anything more is read of it. */
    collato_catalog *catalog;
    collato_collation *opened; /* The owner of a collation while it is examined. */
    collato_migration_plan *plan;
    struct target *targets;
    size_t target_count;
    struct buffer definitions; /* CREATE COLLATION, for those that are missing. */
    struct buffer change;      /* All that follows the validations. */
};

/* targets.c: finds the columns and their collations, and reports what will be inexact or mismatched. */
void planning_resolve_targets(struct planning *planning);
/* Runs a query that goes on from "WITH RECURSIVE …", in which the table `columns` has the changed columns of each
 * table and of its heirs: relid, attnum, attname, and the cast, clause and was_loose of the change to that moment. */
struct rows planning_query(const struct planning *planning, enum moment moment, const char *sql,
                           const char *const *parameters);

/* dependents.c */
struct rebuild {
    struct buffer drops;
    struct buffer creations;
};

/* Lists the dependents in the plan, and gives the SQL that takes them out of the way and puts them back. */
struct rebuild planning_rebuild(struct planning *planning);

/* validations.c */
void planning_add_validations(struct planning *planning);
/* Adds statements that fail if the change to that moment would leave an orphan, which the server would not notice. */
void planning_add_guards(struct planning *planning, enum moment moment, struct buffer *out);

/* script.c: makes the whole plan. */
void planning_run(struct planning *planning);

#endif
