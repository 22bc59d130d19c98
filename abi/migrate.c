/* collato/migrate.h */
#include "core/sqlite/migration/run.h"

collato_status collato_migration_create(collato_migration **out, collato_error **error)
{
    return request_create(out, error);
}

void collato_migration_free(collato_migration *migration)
{
    request_free(migration);
}

collato_status collato_migration_add_column(collato_migration *migration, const char *schema, size_t schema_len,
                                            const char *table, size_t table_len, const char *column, size_t column_len,
                                            const char *collation, size_t collation_len, collato_error **error)
{
    struct wish wish = {{schema, schema_len}, {table, table_len}, {column, column_len}, {collation, collation_len}};
    return request_add(migration, &wish, error);
}

collato_status collato_migration_add_differences(collato_migration *migration, const collato_catalog *current,
                                                 const collato_catalog *wanted, collato_error **error)
{
    return request_add_differences(migration, current, wanted, error);
}

collato_status collato_migration_make_plan(const collato_migration *migration, const collato_catalog *catalog,
                                           const collato_migration_options *options, collato_migration_plan **out,
                                           collato_error **error)
{
    uint32_t flags = 0;
    collato_status status = request_read_flags(options, &flags, error);
    return status == COLLATO_OK ? request_plan(migration, catalog, flags, out, error) : status;
}

static collato_status enter_and_run(collato_connection *connection, const struct run_request *request,
                                    collato_migration_outcome **out, collato_error **error)
{
    collato_status status = connection_enter(connection, error);
    if (status == COLLATO_OK) {
        status = migration_run(connection, request, out, error);
        connection_leave(connection);
    }
    return status;
}

collato_status collato_connection_migrate(collato_connection *connection, const collato_migration *migration,
                                          const collato_migration_options *options, collato_migration_callback progress,
                                          void *context, collato_migration_outcome **out, collato_error **error)
{
    struct run_request request = {
        .purpose = PURPOSE_MIGRATE, .migration = migration, .callback = progress, .context = context};
    collato_status status = request_read_flags(options, &request.flags, error);
    return status == COLLATO_OK ? enter_and_run(connection, &request, out, error) : status;
}

collato_status collato_connection_reindex(collato_connection *connection, const collato_migration_options *options,
                                          collato_migration_callback progress, void *context,
                                          collato_migration_outcome **out, collato_error **error)
{
    collato_migration_options read = {0};
    collato_status status = request_read_options(options, &read, error);
    struct run_request request = {
        .purpose = PURPOSE_REINDEX, .mend = read.mend, .flags = read.flags, .callback = progress, .context = context};
    return status == COLLATO_OK ? enter_and_run(connection, &request, out, error) : status;
}

const collato_column_change *collato_migration_plan_change_at(const collato_migration_plan *plan, size_t position)
{
    return position < plan->change_count ? &plan->changes[position] : NULL;
}

const collato_dependent *collato_migration_plan_dependent_at(const collato_migration_plan *plan, size_t position)
{
    return position < plan->dependent_count ? &plan->dependents[position] : NULL;
}

const collato_validation *collato_migration_plan_validation_at(const collato_migration_plan *plan, size_t position)
{
    return position < plan->validation_count ? &plan->validations[position].info : NULL;
}

collato_text collato_migration_plan_sql(const collato_migration_plan *plan, collato_migration_direction direction)
{
    return direction == COLLATO_MIGRATION_REVERSE ? plan->reverse_sql : plan->forward_sql;
}

const collato_diagnostics *collato_migration_plan_diagnostics(const collato_migration_plan *plan)
{
    return &plan->diagnostics;
}

void collato_migration_plan_free(collato_migration_plan *plan)
{
    plan_free(plan);
}

const collato_migration_plan *collato_migration_outcome_plan(const collato_migration_outcome *outcome)
{
    return outcome->plan;
}

int32_t collato_migration_outcome_applied(const collato_migration_outcome *outcome)
{
    return outcome->applied;
}

const collato_violation *collato_migration_outcome_violation_at(const collato_migration_outcome *outcome,
                                                                size_t position)
{
    return position < outcome->violation_count ? &outcome->violations[position].info : NULL;
}

const collato_violation_sample *collato_migration_outcome_sample_at(const collato_migration_outcome *outcome,
                                                                    size_t violation, size_t position)
{
    if (violation >= outcome->violation_count || position >= outcome->violations[violation].info.sample_count) {
        return NULL;
    }
    return &outcome->violations[violation].samples[position];
}

collato_status collato_migration_outcome_require(const collato_migration_outcome *outcome, collato_error **error)
{
    return outcome_require(outcome, false, error);
}

void collato_migration_outcome_free(collato_migration_outcome *outcome)
{
    outcome_free(outcome);
}
