/* collato reindex: rebuilds what ICU's change has made stale, and verifies the rest. */
#include "cli/database.h"
#include "cli/migration/migration.h"
#include "cli/report.h"

static enum exit_status run(const struct invocation *invocation)
{
    bool dry_run = option_given(invocation, "dry-run");
    if (dry_run && option_given(invocation, "mend")) {
        return usage_error(invocation->command, "give --dry-run or --mend, not both");
    }
    collato_connection *connection = database_open(invocation, 0, COLLATO_DRIFT_REFUSE);
    if (!connection) {
        return EXIT_FAILED;
    }
    collato_migration_options options = {.size = sizeof options,
                                         .flags = dry_run ? COLLATO_MIGRATION_DRY_RUN : 0,
                                         .mend = text_of(option_value(invocation, "mend"))};
    struct progress_bar bar = {0};
    collato_migration_outcome *outcome = NULL;
    collato_error *error = NULL;
    collato_status status =
        collato_connection_reindex(connection, &options, progress_bar_callback(), &bar, &outcome, &error);
    progress_bar_clear(&bar);
    database_close(connection);
    if (status != COLLATO_OK) {
        return report_error(error, NULL);
    }
    const collato_diagnostics *doubts = collato_migration_plan_diagnostics(collato_migration_outcome_plan(outcome));
    return finish_outcome(outcome, dry_run,
                          collato_diagnostics_count(doubts) ? "nothing to rebuild" : "every index is in order");
}

const struct command command_reindex = {
    .name = "reindex",
    .operands = "DB",
    .summary = "Rebuild indexes after ICU has changed, and verify the others",
    .details = "A table in which the new rules make duplicates is left as it is, and they are listed.\n",
    .fewest_operands = 1,
    .most_operands = 1,
    .options = {{"dry-run", NULL, "verify and say what would be rebuilt, but change nothing"},
                {"mend", "SQL", "first run these statements, which update or delete the duplicates"}},
    .run = run};
