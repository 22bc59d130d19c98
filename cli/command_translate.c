/* collato translate */
#include "cli/database.h"
#include "cli/output.h"
#include "cli/report.h"
#include "cli/server.h"

#include <collato/collation.h>
#include <collato/translate.h>

#include <stdlib.h>

enum operand_place {
    PLACE_COLUMN = 1,
    PLACE_OPERATION,
    PLACE_COMPARISON
};

/* The culture that a .NET program would have here: "de_DE.UTF-8" is de_DE, and C and POSIX are the invariant one. */
static collato_text current_culture(void)
{
    static const char *const VARIABLES[] = {"LC_ALL", "LC_MESSAGES", "LANG"};
    for (size_t i = 0; i < COUNT_OF(VARIABLES); i++) {
        const char *value = getenv(VARIABLES[i]);
        size_t length = value ? strcspn(value, ".@") : 0;
        if (length > 0) {
            bool invariant =
                (length == 1 && *value == 'C') || (length == strlen("POSIX") && strncmp(value, "POSIX", length) == 0);
            return (collato_text){value, invariant ? 0 : length};
        }
    }
    return text_of("");
}

static collato_status read_request(const struct invocation *invocation, collato_request *out, collato_error **error)
{
    const char *culture = option_value(invocation, "culture");
    collato_text operation = text_of(invocation->operands[PLACE_OPERATION]);
    collato_text comparison = text_of(invocation->operands[PLACE_COMPARISON]);
    collato_text options = text_of(option_value(invocation, "compare-options"));
    *out = (collato_request){.size = sizeof *out,
                             .culture = culture ? text_of(culture) : current_culture(),
                             .mapping = (collato_mapping)option_choice(invocation, "mapping"),
                             .flags = (option_choice(invocation, "nulls") ? COLLATO_REQUEST_HOST_NULLS : 0) |
                                      (option_given(invocation, "allow-inexact") ? COLLATO_REQUEST_ALLOW_INEXACT : 0)};
    collato_status status = collato_operation_parse(operation.data, operation.length, &out->operation, error);
    if (status == COLLATO_OK) {
        status = collato_comparison_parse(comparison.data, comparison.length, &out->comparison, error);
    }
    if (status == COLLATO_OK) {
        status = collato_compare_options_parse(options.data, options.length, &out->compare_options, error);
    }
    return status;
}

/* A culture is checked even if the comparison has no use for it, so that a slip never goes unnoticed. */
static collato_status check_culture(const struct invocation *invocation, collato_error **error)
{
    collato_text culture = text_of(option_value(invocation, "culture"));
    collato_collation *collation = NULL;
    collato_status status = collato_collation_open_culture(culture.data, culture.length, 0, &collation, error);
    collato_collation_close(collation);
    return status;
}

/* Reports a failure itself, and then returns NULL. */
static collato_catalog *read_catalog(const struct invocation *invocation)
{
    collato_catalog *catalog = NULL;
    collato_error *error = NULL;
    bool on_server = database_is_postgresql(invocation->operands[0]);
    collato_postgres *server = on_server ? server_connect(invocation) : NULL;
    collato_connection *connection =
        on_server ? NULL : database_open(invocation, COLLATO_OPEN_READ_ONLY, COLLATO_DRIFT_REFUSE);
    if ((server && collato_postgres_catalog(server, &catalog, &error) != COLLATO_OK) ||
        (connection && collato_connection_catalog(connection, &catalog, &error) != COLLATO_OK)) {
        report_error(error, NULL);
    }
    collato_postgres_close(server);
    database_close(connection);
    return catalog;
}

static collato_status translate(const collato_catalog *catalog, const collato_request *request, const char *path,
                                collato_translation **out, collato_error **error)
{
    size_t table;
    size_t column;
    collato_status status = collato_catalog_find_column(catalog, path, strlen(path), &table, &column, error);
    if (status != COLLATO_OK) {
        return status;
    }
    collato_operand left = {.size = sizeof left,
                            .kind = COLLATO_OPERAND_COLUMN,
                            .schema = collato_catalog_table_at(catalog, table)->schema,
                            .table = collato_catalog_table_at(catalog, table)->name,
                            .column = collato_catalog_column_at(catalog, table, column)->name};
    collato_operand list = {.size = sizeof list, .kind = COLLATO_OPERAND_ARRAY};
    return collato_translate(catalog, request, &left, request->operation == COLLATO_OPERATION_IN ? &list : NULL, out,
                             error);
}

/* Applies --allow and --deny, and says whether any diagnostic counts as an error. */
static bool report_findings(const struct invocation *invocation, const collato_diagnostics *diagnostics)
{
    bool failed = false;
    for (size_t i = 0; i < collato_diagnostics_count(diagnostics); i++) {
        collato_diagnostic shown = *collato_diagnostics_at(diagnostics, i);
        shown.severity = invocation->severities[shown.code] ? invocation->severities[shown.code] : shown.severity;
        failed = failed || shown.severity == COLLATO_SEVERITY_ERROR;
        if (shown.severity != COLLATO_SEVERITY_SILENT) {
            report_diagnostic(&shown, NULL);
        }
    }
    return failed;
}

static bool lacks_helpers(const collato_catalog *catalog, const collato_translation_info *info)
{
    return (info->flags & COLLATO_TRANSLATION_NEEDS_HELPERS) &&
           !(collato_catalog_describe(catalog)->flags & COLLATO_CATALOG_HAS_HELPERS);
}

static void print_and_free(collato_string *sql)
{
    if (sql) {
        output_text(collato_string_text(sql));
    }
    collato_string_free(sql);
}

/* Prints the statements that a server needs before it can run the translation. */
static enum exit_status print_setup(const collato_catalog *catalog, const collato_translation_info *info)
{
    collato_postgres_target target = {.size = sizeof target,
                                      .server_version = collato_catalog_describe(catalog)->server_version,
                                      .collation = info->collation};
    collato_string *helpers = NULL;
    collato_string *collation = NULL;
    collato_error *error = NULL;
    collato_status status = lacks_helpers(catalog, info) ? collato_postgres_helpers_sql(&helpers, &error) : COLLATO_OK;
    if (status == COLLATO_OK && (info->flags & COLLATO_TRANSLATION_NEEDS_COLLATION)) {
        status = collato_postgres_collation_sql(&target, &collation, &error);
    }
    print_and_free(helpers);
    print_and_free(collation);
    return status == COLLATO_OK ? EXIT_OK : report_error(error, NULL);
}

static enum exit_status print(const struct invocation *invocation, const collato_catalog *catalog,
                              const collato_translation *translation)
{
    const collato_translation_info *info = collato_translation_describe(translation);
    if (report_findings(invocation, collato_translation_diagnostics(translation))) {
        return EXIT_FAILED;
    }
    if (option_given(invocation, "setup")) {
        return print_setup(catalog, info);
    }
    if (lacks_helpers(catalog, info)) {
        report_note("this server lacks Collato's helper functions");
        report_help("the first `collato migrate` installs them; or add --setup here, and give what it prints to psql");
    }
    output_text(info->sql);
    output_text(text_of("\n"));
    return EXIT_OK;
}

static enum exit_status run(const struct invocation *invocation)
{
    collato_request request;
    collato_error *error = NULL;
    if (read_request(invocation, &request, &error) != COLLATO_OK) {
        report_error(error, NULL);
        report_usage(invocation->command);
        return EXIT_USAGE;
    }
    if (request.compare_options && request.comparison != COLLATO_COMPARISON_CULTURE) {
        return usage_error(invocation->command, "--compare-options goes only with the comparison Culture");
    }
    if (check_culture(invocation, &error) != COLLATO_OK) {
        return report_error(error, NULL);
    }
    collato_catalog *catalog = read_catalog(invocation);
    collato_translation *translation = NULL;
    enum exit_status status = EXIT_FAILED;
    if (catalog &&
        translate(catalog, &request, invocation->operands[PLACE_COLUMN], &translation, &error) != COLLATO_OK) {
        report_error(error, NULL);
    } else if (catalog) {
        status = print(invocation, catalog, translation);
    }
    collato_translation_free(translation);
    collato_catalog_free(catalog);
    return status;
}

const struct command command_translate = {
    .name = "translate",
    .operands = "DB TABLE.COLUMN OPERATION COMPARISON",
    .summary = "Print the SQL that compares a column as a host program would",
    .details =
        "DB is a file or a postgresql:// URL.\n"
        "It prints one expression over the column and the parameter :value, which takes the host's string as it is.\n"
        "\n"
        "OPERATION is equals, starts-with, ends-with, contains, index-of, less, greater or order; or also\n"
        "less-or-equal, greater-or-equal, group, distinct, lower, upper, or in, for which :value is an array.\n"
        "COMPARISON is Ordinal, OrdinalIgnoreCase, InvariantCulture, InvariantCultureIgnoreCase, CurrentCulture,\n"
        "CurrentCultureIgnoreCase or casefold; or also Culture, codepoint (Python's own) or column (its collation).\n",
    .fewest_operands = 4,
    .most_operands = 4,
    .options = {{"culture", "NAME", "the current culture, such as tr-TR; the default is the environment's"},
                {"mapping", "exact|simple", "how comparisons map to collations; the default is exact"},
                {"compare-options", "NAMES", "for Culture: CompareOptions, such as IgnoreCase,IgnoreNonSpace"},
                {"nulls", "sql|host", "whether NULL is unknown, or as in .NET equal to NULL and before all text"},
                {"allow-inexact", NULL, "where PostgreSQL can only come near, take that with a warning"},
                {"setup", NULL,
                 "print instead the SQL that creates the functions and collation that PostgreSQL needs"}},
    .takes_severities = true,
    .run = run};
