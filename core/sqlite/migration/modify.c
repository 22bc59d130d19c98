/* ALTER TABLE … MODIFY: a migration whose violations are an error. */
#include "core/sqlite/migration/hooks.h"
#include "core/sqlite/migration/run.h"

collato_status migration_modify(collato_connection *connection, collato_text source, const struct statement *statement,
                                collato_diagnostics *diagnostics, collato_error **error)
{
    struct run_request request = {.purpose = PURPOSE_MIGRATE, .statement = statement, .source = source};
    collato_migration_outcome *outcome = NULL;
    collato_status status = migration_run(connection, &request, &outcome, error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = outcome_require(outcome, true, error);
    if (status == COLLATO_ERROR_CONSTRAINT) {
        error_set_sqlite_code(error, SQLITE_CONSTRAINT);
    } else if (status == COLLATO_OK && diagnostics) {
        /* The change is made, so a warning for which there is no memory must not report a failure. */
        diagnostics_add_all(diagnostics, &outcome->plan->diagnostics);
    }
    outcome_free(outcome);
    return status;
}
