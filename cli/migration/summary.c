/* Prints plans and outcomes. Names go through output_shown, so that none can end a comment or act on a terminal. */
#include "cli/migration/migration.h"
#include "cli/output.h"
#include "cli/report.h"

static const struct {
    const char *noun;
    const char *participle;
} dependent_words[] = {[COLLATO_DEPENDENT_INDEX] = {"index", "rebuilt"},
                       [COLLATO_DEPENDENT_VIEW] = {"view", "updated"},
                       [COLLATO_DEPENDENT_TRIGGER] = {"trigger", "updated"},
                       [COLLATO_DEPENDENT_GENERATED_COLUMN] = {"generated column", "computed again"},
                       [COLLATO_DEPENDENT_TABLE] = {"table", "rewritten"}};

static void print_words(const char *words, const collato_text *names, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        size_t length = strcspn(words, "%");
        output_text((collato_text){words, length});
        output_shown(names[i]);
        words += length + 1;
    }
    output_text(text_of(words));
}

/* Prints words with a name in the place of each %. */
#define PRINT(words, ...) print_words(words, (collato_text[]){__VA_ARGS__}, COUNT_OF(((collato_text[]){__VA_ARGS__})))

static void print_changes(const collato_migration_plan *plan, const char *lead, const char *tense)
{
    const collato_column_change *change = NULL;
    for (size_t i = 0; (change = collato_migration_plan_change_at(plan, i)); i++) {
        PRINT("%%.% % changed from % to %\n", text_of(lead), change->table, change->column, text_of(tense),
              change->old_collation, change->new_collation);
    }
}

static void print_dependents(const collato_migration_plan *plan, const char *lead, const char *tense)
{
    const collato_dependent *dependent = NULL;
    for (size_t i = 0; (dependent = collato_migration_plan_dependent_at(plan, i)); i++) {
        PRINT("%% % % %\n", text_of(lead), text_of(dependent_words[dependent->kind].noun), dependent->name,
              text_of(tense), text_of(dependent_words[dependent->kind].participle));
    }
}

static void print_commented(collato_text sql)
{
    while (sql.length > 0) {
        const char *end = memchr(sql.data, '\n', sql.length);
        size_t length = end ? (size_t)(end - sql.data) : sql.length;
        PRINT("--   %\n", (collato_text){sql.data, length});
        length += end != NULL;
        sql = (collato_text){sql.data + length, sql.length - length};
    }
}

void print_script(const collato_migration_plan *plan, bool needs_transaction)
{
    if (collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD).length == 0) {
        output_text(text_of("-- nothing to change\n"));
        return;
    }
    print_changes(plan, "-- ", "is");
    print_dependents(plan, "-- ", "is");
    const collato_validation *validation = NULL;
    for (size_t i = 0; (validation = collato_migration_plan_validation_at(plan, i)); i++) {
        PRINT("--\n-- It fails if this finds rows of % that would break %:\n--   %;\n", validation->table,
              validation->constraint, validation->query);
    }
    bool wrapped = needs_transaction || collato_migration_plan_change_at(plan, 1);
    output_text(text_of(wrapped ? "\nBEGIN;\n" : "\n"));
    output_text(collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD));
    output_text(text_of(wrapped ? "COMMIT;\n" : ""));
    output_text(text_of("\n-- To undo it:\n"));
    print_commented(collato_migration_plan_sql(plan, COLLATO_MIGRATION_REVERSE));
}

static void print_checks(const collato_migration_plan *plan)
{
    const collato_validation *validation = NULL;
    for (size_t i = 0; (validation = collato_migration_plan_validation_at(plan, i)); i++) {
        PRINT("no row of % would break %\n", validation->table, validation->constraint);
    }
}

enum exit_status finish_outcome(collato_migration_outcome *outcome, bool dry_run, const char *idle)
{
    const collato_migration_plan *plan = collato_migration_outcome_plan(outcome);
    bool changes = collato_migration_plan_change_at(plan, 0);
    bool refused = changes && !dry_run && !collato_migration_outcome_applied(outcome);
    if (!changes && !collato_migration_plan_dependent_at(plan, 0) && !collato_migration_plan_validation_at(plan, 0)) {
        PRINT("%\n", text_of(idle));
    }
    if (!refused) {
        print_changes(plan, "", dry_run ? "would be" : "was");
        print_dependents(plan, "", dry_run ? "would be" : "was");
        if (dry_run && !collato_migration_outcome_violation_at(outcome, 0)) {
            print_checks(plan);
        }
        report_diagnostics(collato_migration_plan_diagnostics(plan), 0, true, NULL);
    }
    collato_error *error = NULL;
    collato_status status = collato_migration_outcome_require(outcome, &error);
    collato_migration_outcome_free(outcome);
    return status == COLLATO_OK ? EXIT_OK : report_error(error, NULL);
}
