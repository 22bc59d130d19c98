/* The steps that make a plan on a server. All run in one task, on the plan's arena. */
#ifndef CORE_POSTGRES_MIGRATION_PLANNING_H
#define CORE_POSTGRES_MIGRATION_PLANNING_H

#include "core/postgres/foreign_keys.h"
#include "core/postgres/migration/migration.h"
#include "core/translate/postgresql/helpers.h"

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

enum purpose {
    FOR_SCRIPT, /* Another role may run it. */
    FOR_DRY_RUN,
    FOR_CHANGE /* Each table that changes is locked before anything more is read of it. */
};

struct planning {
    struct task *task;
    const struct server_migration *migration;
    enum purpose purpose;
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

/* scope.c: runs a query that goes on from a WITH clause, which has these tables.
 *
 *     columns       the changed columns of each table and of its heirs: relid, attnum and attname, and the cast,
 *                   clause, was_loose and is_loose of the change to that moment
 *     views         the oid of each view that reads one, however indirectly
 *     column_users  the rows of pg_depend that refer to those columns; view_users has those for the views
 *     indexes       the oid of each index that uses one; `constraints` has the same for constraints
 *     remade        the classid and objid of what we drop and make again, in the order of `step` */
struct rows planning_query(const struct planning *planning, enum moment moment, const char *sql,
                           const char *const *parameters);

/* Regular expressions for a name, and for a term of an index that is a helper's key, as the server prints them. */
#define ANY_NAME "(?:\\w+|(?:\"[^\"]*\")+)"
#define HELPER_TERM                                                                                                    \
    "(?<= \\(|, )(?:" ANY_NAME "\\.)?(?:" HELPER_NOCASE "|" HELPER_CASEFOLD "|" HELPER_ORDINAL ")"                     \
    "\\((?:" ANY_NAME "(?:::text)?|\\(" ANY_NAME "\\)::text)\\)"

/* obstacles.c */
void planning_refuse_obstacles(const struct planning *planning);

/* expressions.c */
void planning_report_patterns(const struct planning *planning);
/* Adds a statement for the end of a change, which fails if that has left a comparison without a collation. */
void planning_add_conflict_guard(const struct planning *planning, struct buffer *out);

/* dependents.c */
struct rebuild {
    struct buffer drops;
    struct buffer creations;
};

/* Lists the dependents in the plan, and gives the SQL that takes them out of the way and puts them back. */
struct rebuild planning_rebuild(struct planning *planning);

/* properties.c: adds the statements that follow those. */
void planning_add_properties(const struct planning *planning, struct buffer *out);

/* validations.c */
void planning_add_validations(struct planning *planning);
/* Adds statements that fail if the change to that moment would leave an orphan, which the server would not notice. */
void planning_add_guards(struct planning *planning, enum moment moment, struct buffer *out);

/* script.c: makes the whole plan. */
void planning_run(struct planning *planning);
/* Adds a DO statement with this body to a buffer in an arena. */
void add_block(struct buffer *out, collato_text body);

#endif
