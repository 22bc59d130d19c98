/* collato sql */
#include "cli/database.h"
#include "cli/input.h"
#include "cli/sql/session.h"

#include <unistd.h>

static enum exit_status run_input(const struct invocation *invocation, struct session *session)
{
    if (invocation->operand_count == 1) {
        return isatty(STDIN_FILENO) ? shell_run(session) : input_read_file("-", session_run, session);
    }
    const char *sql = invocation->operands[1];
    enum exit_status status = input_read_text(sql, session_run, session);
    if (status != EXIT_OK && access(sql, F_OK) == 0) {
        report_help("to run the file of that name, give it as standard input: < %s", sql);
    }
    return status;
}

static enum exit_status run(const struct invocation *invocation)
{
    uint32_t flags = option_given(invocation, "read-only") ? COLLATO_OPEN_READ_ONLY : COLLATO_OPEN_CREATE;
    flags |= option_given(invocation, "strict") ? COLLATO_OPEN_STRICT : 0;
    flags |= option_given(invocation, "sqlite-like") ? COLLATO_OPEN_SQLITE_LIKE : 0;
    struct session session = {.connection = database_open(invocation, flags, COLLATO_DRIFT_REPAIR),
                              .format = (enum format)option_choice(invocation, "format"),
                              .raw = option_given(invocation, "raw")};
    if (!session.connection) {
        return EXIT_FAILED;
    }
    enum exit_status status = run_input(invocation, &session);
    if (collato_connection_in_transaction(session.connection)) {
        report_note("the open transaction was rolled back");
    }
    database_close(session.connection);
    return status;
}

const struct command command_sql = {
    .name = "sql",
    .operands = "DB [SQL]",
    .summary = "Run SQL, a script or a shell",
    .details = "DB is a file, which is made if it is missing, or :memory:. Without SQL, the statements come from\n"
               "standard input, or on a terminal from a shell. A script stops at its first error.\n",
    .fewest_operands = 1,
    .most_operands = 2,
    .options = {{"format", FORMAT_NAMES, "how to print rows; the default is table"},
                {"raw", NULL, "in CSV, don't guard text that a spreadsheet would run as a formula"},
                {"strict", NULL, "treat a collation conflict as an error"},
                {"sqlite-like", NULL, "keep SQLite's own LIKE, which ignores the case of ASCII letters"},
                {"read-only", NULL, "never write to the file"}},
    .takes_sql = true,
    .takes_severities = true,
    .run = run};
