/* collato check */
#include "cli/check/tally.h"
#include "cli/database.h"
#include "cli/input.h"
#include "cli/interrupt.h"

struct checking {
    collato_checker *checker;
    struct tally tally;
    bool on_server;
};

/* Checks a statement, or for no place the schema. */
static enum exit_status check(void *context, const struct place *place)
{
    struct checking *checking = context;
    collato_report *report;
    collato_error *error = NULL;
    collato_status status =
        place ? collato_checker_check_sql(checking->checker, place->sql.data, place->sql.length, &report, &error)
              : collato_checker_check_schema(checking->checker, &report, &error);
    if (status != COLLATO_OK) {
        return report_error(error, place);
    }
    tally_add_report(&checking->tally, report, place);
    collato_report_free(report);
    return EXIT_OK;
}

/* Returns false if not even the schema could be checked. */
static bool check_all(const struct invocation *invocation, struct checking *checking)
{
    if (check(checking, NULL) != EXIT_OK) {
        return false;
    }
    for (size_t i = 1; i < invocation->operand_count && !interrupt_pending(); i++) {
        const char *file = invocation->operands[i];
        if ((checking->on_server ? input_read_file_unsplit : input_read_file)(file, check, checking) != EXIT_OK) {
            tally_add_failure(&checking->tally, file);
        }
    }
    return true;
}

/* Without a connection, DB is a server. Reports a failure itself. */
static bool open_checker(const struct invocation *invocation, collato_connection *connection, collato_checker **out)
{
    const char *url = invocation->operands[0];
    collato_error *error = NULL;
    collato_status status = connection ? collato_checker_open_on(connection, out, &error)
                                       : collato_checker_open(url, strlen(url), out, &error);
    for (size_t code = 0; status == COLLATO_OK && code < MOST_CODES; code++) {
        if (invocation->severities[code]) {
            status = collato_checker_set_severity(*out, (collato_code)code, invocation->severities[code], &error);
        }
    }
    if (status != COLLATO_OK) {
        report_error(error, NULL);
    }
    return status == COLLATO_OK;
}

static enum exit_status run(const struct invocation *invocation)
{
    struct checking checking = {.tally.json = option_given(invocation, "json"),
                                .on_server = database_is_postgresql(invocation->operands[0])};
    collato_connection *connection =
        checking.on_server ? NULL : database_open(invocation, COLLATO_OPEN_READ_ONLY, COLLATO_DRIFT_REFUSE);
    bool opened = (connection || checking.on_server) && open_checker(invocation, connection, &checking.checker);
    if (!opened || !check_all(invocation, &checking)) {
        tally_add_failure(&checking.tally, NULL);
    }
    collato_checker_close(checking.checker);
    database_close(connection);
    enum exit_status status = tally_finish(&checking.tally);
    return interrupt_pending() ? EXIT_FAILED : status;
}

const struct command command_check = {
    .name = "check",
    .operands = "DB [FILE...]",
    .summary = "Check a schema and files of queries, running none of them",
    .details = "DB is a file, which is opened read-only, or a postgresql:// URL.\n"
               "A FILE holds SQL, which may have parameters; - is standard input.\n"
               "The exit status is 1 if there is a warning or an error.\n",
    .fewest_operands = 1,
    .most_operands = SIZE_MAX,
    .options = {{"json", NULL, "print the findings as a JSON array on standard output"}},
    .takes_severities = true,
    .run = run};
