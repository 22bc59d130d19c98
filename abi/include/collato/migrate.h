/* Migrations: changing the collations of columns, and rebuilding indexes after ICU has changed.
 *
 * A migration says what is wanted. With a catalog it gives a plan, which needs no database. With a connection it is
 * validated and applied in one transaction, which gives an outcome. */
#ifndef COLLATO_MIGRATE_H
#define COLLATO_MIGRATE_H

#include <collato/catalog.h>
#include <collato/connection.h>

COLLATO_BEGIN_DECLARATIONS

/** The collations that some columns should have. */
typedef struct collato_migration collato_migration;

/** What a migration would do to a schema, and the SQL for it. */
typedef struct collato_migration_plan collato_migration_plan;

/** What came of running a migration or a reindex. */
typedef struct collato_migration_outcome collato_migration_outcome;

/** A column whose collation changes. */
typedef struct collato_column_change {
    collato_text schema;
    collato_text table;
    collato_text column;
    collato_text type;
    collato_text old_collation;
    collato_text new_collation;
    collato_text forward_sql; /**< One statement that makes this change alone, without a semicolon. */
    collato_text reverse_sql; /**< One that undoes it. */
} collato_column_change;

/** What sort of object depends on a collation. */
typedef enum collato_dependent_kind {
    COLLATO_DEPENDENT_INDEX = 0, /**< A primary key or a unique constraint too. */
    COLLATO_DEPENDENT_VIEW = 1,
    COLLATO_DEPENDENT_TRIGGER = 2,
    COLLATO_DEPENDENT_GENERATED_COLUMN = 3,
    COLLATO_DEPENDENT_TABLE = 4 /**< A table whose rows are stored again. */
} collato_dependent_kind;

/** An object that a migration rebuilds, or whose meaning it may change. */
typedef struct collato_dependent {
    collato_dependent_kind kind;
    collato_text schema;
    collato_text table; /**< The table that it belongs to; for a view or a table, itself. */
    collato_text name;
} collato_dependent;

/** What could go wrong with a table's rows. */
typedef enum collato_validation_kind {
    COLLATO_VALIDATION_DUPLICATES = 0, /**< Rows become equal under a unique key. */
    COLLATO_VALIDATION_ORPHANS = 1,    /**< Children lose their parent. */
    COLLATO_VALIDATION_CHECK = 2       /**< Rows fail a CHECK, or another rule about one row. */
} collato_validation_kind;

/** A constraint that a migration could break, and the query that finds the rows that would. */
typedef struct collato_validation {
    collato_validation_kind kind;
    collato_text schema;
    collato_text table;
    collato_text constraint; /**< Such as "UNIQUE (name)". */
    /** It runs before the change. Its columns are a group's number, only for duplicates; then the row's key; then the
     * values at fault. */
    collato_text query;
    size_t key_count;
    size_t value_count;
} collato_validation;

/** A validation that found rows. */
typedef struct collato_violation {
    collato_validation_kind kind;
    collato_text schema;
    collato_text table;
    collato_text constraint;
    collato_text query;  /**< It lists all the rows. */
    int64_t group_count; /**< The groups of duplicates. For the other kinds each row is a group. */
    int64_t row_count;
    size_t sample_count; /**< The rows that are kept: up to 20 of each of the first 20 groups. */
    /** 1 if it stopped the change. An orphan or a failed check stops no reindex, since the rules changed already. */
    int32_t blocking;
} collato_violation;

/** A row at fault. */
typedef struct collato_violation_sample {
    int64_t group;       /**< From 1. */
    collato_text key;    /**< The condition that finds the row, such as "rowid = 7". */
    collato_text values; /**< SQL literals with commas between. Long ones are cut. */
} collato_violation_sample;

/** Which way a script goes. */
typedef enum collato_migration_direction {
    COLLATO_MIGRATION_FORWARD = 0,
    COLLATO_MIGRATION_REVERSE = 1
} collato_migration_direction;

/** The bits of collato_migration_options.flags. */
typedef enum collato_migration_flags {
    COLLATO_MIGRATION_DRY_RUN = 1,            /**< Validate, and write nothing. */
    COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS = 2 /**< Give each column that refers to a changed one its collation too. */
} collato_migration_flags;

/** How to plan or run a migration. */
typedef struct collato_migration_options {
    size_t size;    /**< The size of this struct. */
    uint32_t flags; /**< Any of collato_migration_flags. */
    /** Only for a reindex that is no dry run: INSERT, UPDATE and DELETE statements that remove the duplicates which new
     * rules have made. They run first, while the drifted collations are ORDINAL, and are undone if duplicates remain.
     */
    collato_text mend;
} collato_migration_options;

/** Told now and then what a migration is doing, and that about `done` of `total` is behind it. Anything but 0 stops
 * and undoes the migration. It must not use the connection. */
typedef int32_t (*collato_migration_callback)(void *context COLLATO_NULLABLE,
                                              const char *activity COLLATO_LENGTH(activity_len), size_t activity_len,
                                              int64_t done, int64_t total);

/** Makes a migration that changes nothing yet. */
COLLATO_API collato_status collato_migration_create(collato_migration **out COLLATO_OUT COLLATO_OWNED,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a migration. Its plans and outcomes stay valid. */
COLLATO_API void collato_migration_free(collato_migration *migration COLLATO_RELEASED COLLATO_NULLABLE);

/** Asks for a column to have a collation. With an empty schema the table is the first of that name. The names are
 * looked up when the migration is planned or run. */
COLLATO_API collato_status collato_migration_add_column(
    collato_migration *migration, const char *schema COLLATO_LENGTH(schema_len), size_t schema_len,
    const char *table COLLATO_LENGTH(table_len), size_t table_len, const char *column COLLATO_LENGTH(column_len),
    size_t column_len, const char *collation COLLATO_LENGTH(collation_len), size_t collation_len,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Asks for the collation that `wanted` has, for each column of an ordinary table that has another in `current`. */
COLLATO_API collato_status collato_migration_add_differences(
    collato_migration *migration, const collato_catalog *current, const collato_catalog *wanted,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Plans a migration from an SQLite catalog alone. A column that has its collation already is left out. */
COLLATO_API collato_status collato_migration_make_plan(
    const collato_migration *migration, const collato_catalog *catalog,
    const collato_migration_options *options COLLATO_NULLABLE, collato_migration_plan **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Validates and applies a migration, inside the caller's transaction if there is one. Rows that stand in its way are
 * no failure of this call: nothing is changed, and the outcome lists them. See collato_migration_outcome_require. */
COLLATO_API COLLATO_BLOCKING collato_status collato_connection_migrate(
    collato_connection *connection, const collato_migration *migration,
    const collato_migration_options *options COLLATO_NULLABLE, collato_migration_callback progress COLLATO_NULLABLE,
    void *context COLLATO_NULLABLE, collato_migration_outcome **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Rebuilds what was built under other collation rules, verifies every other index, and rebuilds those that are wrong.
 * A table in which that would make duplicates is left as it is, and the outcome lists them. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_connection_reindex(collato_connection *connection, const collato_migration_options *options COLLATO_NULLABLE,
                           collato_migration_callback progress COLLATO_NULLABLE, void *context COLLATO_NULLABLE,
                           collato_migration_outcome **out COLLATO_OUT COLLATO_OWNED,
                           collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** A column that changes, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_column_change *
collato_migration_plan_change_at(const collato_migration_plan *plan, size_t position);

/** An object that is affected, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_dependent *
collato_migration_plan_dependent_at(const collato_migration_plan *plan, size_t position);

/** A validation, or NULL past the end. ALTER TABLE … MODIFY makes them all itself. */
COLLATO_API COLLATO_NULLABLE const collato_validation *
collato_migration_plan_validation_at(const collato_migration_plan *plan, size_t position);

/** The statements that make or undo all changes, each with a semicolon and a line feed. They begin no transaction. */
COLLATO_API collato_text collato_migration_plan_sql(const collato_migration_plan *plan,
                                                    collato_migration_direction direction);

/** What is worth knowing about the result, such as a foreign key whose two sides will differ. */
COLLATO_API const collato_diagnostics *collato_migration_plan_diagnostics(const collato_migration_plan *plan);

/** Releases a plan that the caller owns. */
COLLATO_API void collato_migration_plan_free(collato_migration_plan *plan COLLATO_RELEASED COLLATO_NULLABLE);

/** The plan that was followed. That of a reindex lists no dependent that was left as it is. */
COLLATO_API const collato_migration_plan *collato_migration_outcome_plan(const collato_migration_outcome *outcome);

/** 1 if the database now is as the plan says, and 0 after a dry run or a blocking violation. */
COLLATO_API int32_t collato_migration_outcome_applied(const collato_migration_outcome *outcome);

/** A violation, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_violation *
collato_migration_outcome_violation_at(const collato_migration_outcome *outcome, size_t position);

/** A row of a violation, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_violation_sample *
collato_migration_outcome_sample_at(const collato_migration_outcome *outcome, size_t violation, size_t position);

/** Fails with COLLATO_ERROR_CONSTRAINT if there is a violation. The message lists them all. */
COLLATO_API collato_status collato_migration_outcome_require(
    const collato_migration_outcome *outcome, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases an outcome. */
COLLATO_API void collato_migration_outcome_free(collato_migration_outcome *outcome COLLATO_RELEASED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
