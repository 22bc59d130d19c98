/* Plans: what a change of collations, or of the rules behind them, does to a schema. They need no database. */
#ifndef CORE_MIGRATE_PLAN_H
#define CORE_MIGRATE_PLAN_H

#include "core/base/error.h"
#include "core/catalog/catalog.h"

#include <collato/migrate.h>

struct plan_target {
    const struct catalog_table *table;
    size_t column;
    const struct catalog_collation *collation;
    collato_text type; /* No text keeps the column's. */
};

enum suspicion {
    SUSPECT_NOTHING,
    SUSPECT_DRIFT,     /* What depends on a drifted collation was built under other rules. */
    SUSPECT_EVERYTHING /* Any index may be wrong. */
};

/* A view or a trigger. */
struct plan_reader {
    collato_dependent object;
    collato_text sql;
    bool drifted;
};

struct plan_input {
    const struct catalog_table **tables; /* The ordinary ones. */
    enum suspicion *suspicions;          /* One for each table, or NULL. */
    size_t table_count;
    struct plan_reader *readers;
    size_t reader_count;
    struct plan_target *targets;
    size_t target_count;
    bool stored; /* The SQL is as sqlite_schema has it, where only marks show what has our meaning. */
    bool follow_foreign_keys;
    const struct severities *severities;
};

/* Why something may come out differently, as bits. */
enum cause {
    CAUSE_CHANGE = 1,
    CAUSE_DRIFT = 2
};

/* An expression over the columns of one row. */
struct row_expression {
    collato_text sql;
    bool ours; /* Otherwise it has plain SQLite's meaning. */
};

struct column_impact {
    const struct catalog_collation *collation; /* The one that it will have. */
    collato_text type;                         /* The new one, or no text. */
    bool becomes_text;                         /* Its affinity changes. */
    unsigned order_causes;                     /* Its values compare differently. */
    unsigned value_causes;                     /* It is generated, and may get other values. */
    struct row_expression generator;
    bool stored;
    size_t level; /* Higher than that of each column from which its value is generated again. */
};

struct table_check {
    collato_text name;
    struct row_expression condition;
};

struct table_impact {
    const struct catalog_table *table;
    enum suspicion suspicion;
    bool changed;
    struct column_impact *columns;
    unsigned *index_causes;
    struct table_check *checks;
    size_t check_count;
    bool rewrite; /* The rows must be stored again, since their order or their values change. */
};

struct plan_validation {
    collato_validation info;
    collato_text *key_names;
    size_t impact; /* The position of the table whose change it is about. */
    bool blocking;
};

struct collato_migration_plan {
    struct arena arena;
    /* These alone borrow, from the input. There is one for each table that changes or is suspect. */
    struct table_impact *impacts;
    size_t impact_count;
    collato_column_change *changes;
    size_t change_count;
    collato_dependent *dependents;
    size_t dependent_count;
    struct plan_validation *validations;
    size_t validation_count;
    collato_text forward_sql;
    collato_text reverse_sql;
    collato_diagnostics diagnostics;
};

collato_status plan_make(const struct plan_input *input, collato_migration_plan **out, collato_error **error);
void plan_free(collato_migration_plan *plan);

/* NULL if the table has none, or if it is the row id. */
const struct catalog_index *primary_key_of(const struct catalog_table *table);
/* A name of the row id that no column hides, or no text. */
collato_text free_row_id_name(const struct catalog_table *table);

#endif
