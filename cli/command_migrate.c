/* collato migrate: gives columns another collation. */
#include "cli/database.h"
#include "cli/migration/migration.h"
#include "cli/report.h"
#include "cli/server.h"

/* One of the two is open. */
struct database {
    collato_connection *connection;
    collato_postgres *server;
};

static collato_status add_operands(collato_migration *migration, const collato_catalog *catalog, const char *path,
                                   const char *collation, collato_error **error)
{
    size_t table_position = 0;
    size_t column_position = 0;
    collato_status status =
        collato_catalog_find_column(catalog, path, strlen(path), &table_position, &column_position, error);
    if (status != COLLATO_OK) {
        return status;
    }
    const collato_table_info *table = collato_catalog_table_at(catalog, table_position);
    const collato_column_info *column = collato_catalog_column_at(catalog, table_position, column_position);
    return collato_migration_add_column(migration, table->schema.data, table->schema.length, table->name.data,
                                        table->name.length, column->name.data, column->name.length, collation,
                                        strlen(collation), error);
}

static collato_status read_migration(const struct invocation *invocation, const collato_catalog *catalog,
                                     collato_migration **out, collato_error **error)
{
    collato_status status = collato_migration_create(out, error);
    for (size_t i = 1; i < invocation->operand_count && status == COLLATO_OK; i += 2) {
        status = add_operands(*out, catalog, invocation->operands[i], invocation->operands[i + 1], error);
    }
    return status;
}

static collato_migration_options options_of(const struct invocation *invocation)
{
    return (collato_migration_options){
        .size = sizeof(collato_migration_options),
        .flags = (option_given(invocation, "dry-run") ? COLLATO_MIGRATION_DRY_RUN : 0) |
                 (option_given(invocation, "foreign-keys") ? COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS : 0)};
}

static enum exit_status write_script(const struct invocation *invocation, const collato_migration *migration,
                                     const collato_catalog *catalog, collato_postgres *server)
{
    collato_migration_options options = options_of(invocation);
    collato_migration_plan *plan = NULL;
    collato_error *error = NULL;
    collato_status status = server ? collato_postgres_plan(server, migration, &options, &plan, &error)
                                   : collato_migration_make_plan(migration, catalog, &options, &plan, &error);
    if (status != COLLATO_OK) {
        return report_error(error, NULL);
    }
    print_script(plan, server != NULL);
    report_diagnostics(collato_migration_plan_diagnostics(plan), 0, false, NULL);
    collato_migration_plan_free(plan);
    return EXIT_OK;
}

static enum exit_status apply(const struct invocation *invocation, const collato_migration *migration,
                              struct database database)
{
    collato_migration_options options = options_of(invocation);
    struct progress_bar bar = {0};
    collato_migration_outcome *outcome = NULL;
    collato_error *error = NULL;
    collato_status status = database.server
                                ? collato_postgres_migrate(database.server, migration, &options,
                                                           progress_bar_callback(), &bar, &outcome, &error)
                                : collato_connection_migrate(database.connection, migration, &options,
                                                             progress_bar_callback(), &bar, &outcome, &error);
    progress_bar_clear(&bar);
    if (status != COLLATO_OK) {
        return report_error(error, NULL);
    }
    return finish_outcome(outcome, option_given(invocation, "dry-run"), "nothing to change");
}

static enum exit_status migrate(const struct invocation *invocation)
{
    bool on_server = database_is_postgresql(invocation->operands[0]);
    struct database database = {.connection = on_server ? NULL : database_open(invocation, 0, COLLATO_DRIFT_REFUSE),
                                .server = on_server ? server_connect(invocation) : NULL};
    if (!database.connection && !database.server) {
        return EXIT_FAILED;
    }
    collato_catalog *catalog = NULL;
    collato_migration *migration = NULL;
    collato_error *error = NULL;
    collato_status status = on_server ? collato_postgres_catalog(database.server, &catalog, &error)
                                      : collato_connection_catalog(database.connection, &catalog, &error);
    if (status == COLLATO_OK) {
        status = read_migration(invocation, catalog, &migration, &error);
    }
    enum exit_status result = status != COLLATO_OK ? report_error(error, NULL)
                              : option_given(invocation, "script")
                                  ? write_script(invocation, migration, catalog, database.server)
                                  : apply(invocation, migration, database);
    collato_migration_free(migration);
    collato_catalog_free(catalog);
    collato_postgres_close(database.server);
    database_close(database.connection);
    return result;
}

static enum exit_status run(const struct invocation *invocation)
{
    if (invocation->operand_count % 2 == 0) {
        return usage_error(
            invocation->command,
            "'%s' needs a COLLATION after it; write a locale with its modifiers as one word, such as tr_TR_NOCASE",
            invocation->operands[invocation->operand_count - 1]);
    }
    if (option_given(invocation, "dry-run") && option_given(invocation, "script")) {
        return usage_error(invocation->command, "give --dry-run or --script, not both");
    }
    return migrate(invocation);
}

const struct command command_migrate = {
    .name = "migrate",
    .operands = "DB TABLE.COLUMN COLLATION [TABLE.COLUMN COLLATION...]",
    .summary = "Give columns another collation",
    .details = "DB is a file or a postgresql:// URL.\n"
               "All changes happen in one transaction. If rows would become duplicates, lose their parent or fail a\n"
               "check, they are listed and nothing changes.\n",
    .fewest_operands = 3,
    .most_operands = SIZE_MAX,
    .options = {{"dry-run", NULL, "validate and say what would happen, but change nothing"},
                {"script", NULL, "print the SQL instead of running it"},
                {"foreign-keys", NULL, "also change the columns that refer to these"}},
    .takes_severities = true,
    .run = run};
