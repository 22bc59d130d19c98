/* What `migrate` and `reindex` show. */
#ifndef CLI_MIGRATION_MIGRATION_H
#define CLI_MIGRATION_MIGRATION_H

#include "cli/command.h"

#include <collato/migrate.h>

/* A progress bar on standard error. All zeros is one that was never drawn. */
struct progress_bar {
    bool drawn;
    int64_t drawn_at; /* In milliseconds. */
};

/* The callback that draws the bar which is its context, or NULL if standard error is no terminal. */
collato_migration_callback progress_bar_callback(void);
void progress_bar_clear(struct progress_bar *bar);

/* Prints a plan as a script, with all but the forward SQL in comments. Several changes always get a transaction. */
void print_script(const collato_migration_plan *plan, bool needs_transaction);
/* Prints what was done, or would be, reports the violations, and frees the outcome. `idle` is the line for a plan with
 * nothing in it. */
enum exit_status finish_outcome(collato_migration_outcome *outcome, bool dry_run, const char *idle);

#endif
