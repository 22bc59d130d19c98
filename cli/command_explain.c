/* collato explain */
#include "cli/database.h"
#include "cli/input.h"
#include "cli/output.h"

#include <collato/check.h>

enum {
    LONGEST_QUOTATION = 100
};

struct explaining {
    collato_checker *checker;
    size_t count;
};

static bool is_space(char byte)
{
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

/* On one line, and cut at a word if it is long. */
static void print_quotation(collato_text sql, collato_span span)
{
    for (size_t start = span.start, end = start; start < span.end; start = end) {
        while (end < span.end && !is_space(sql.data[end])) {
            end++;
        }
        output_shown((collato_text){sql.data + start, end - start});
        while (end < span.end && is_space(sql.data[end])) {
            end++;
        }
        if (end < span.end && end - span.start > LONGEST_QUOTATION) {
            printf(" ...");
            return;
        }
        printf("%s", end < span.end ? " " : "");
    }
}

static void print_comparisons(const collato_explanation *explanation, collato_text sql)
{
    size_t count = collato_explanation_comparison_count(explanation);
    puts(count > 0 ? "comparisons:" : "comparisons: none of text");
    for (size_t i = 0; i < count; i++) {
        const collato_explained_comparison *comparison = collato_explanation_comparison_at(explanation, i);
        printf("  ");
        print_quotation(sql, comparison->span);
        printf("\n    %.*s under ", TEXT_ARGUMENTS(comparison->operation));
        output_shown(comparison->collation);
        printf(": ");
        output_shown(comparison->reason);
        putchar('\n');
    }
}

static void print_lowered(collato_text sql)
{
    puts(sql.data ? "\nlowered SQL:" : "\nlowered SQL: none");
    for (size_t start = 0; sql.data && start < sql.length;) {
        const char *feed = memchr(sql.data + start, '\n', sql.length - start);
        size_t end = feed ? (size_t)(feed - sql.data) : sql.length;
        printf("  ");
        output_shown((collato_text){sql.data + start, end - start});
        putchar('\n');
        start = end + 1;
    }
}

static void print_plan(const collato_explanation *explanation)
{
    size_t count = collato_explanation_step_count(explanation);
    puts(count > 0 ? "\nplan:" : "\nplan: none");
    for (size_t i = 0; i < count; i++) {
        const collato_plan_step *step = collato_explanation_step_at(explanation, i);
        printf("%*s", (int)(2 * step->depth + 2), "");
        output_shown(step->detail);
        putchar('\n');
    }
}

static bool holds_error(const collato_diagnostics *diagnostics)
{
    for (size_t i = 0; i < collato_diagnostics_count(diagnostics); i++) {
        if (collato_diagnostics_at(diagnostics, i)->severity == COLLATO_SEVERITY_ERROR) {
            return true;
        }
    }
    return false;
}

static enum exit_status explain(void *context, const struct place *place)
{
    struct explaining *explaining = context;
    collato_explanation *explanation;
    collato_error *error = NULL;
    if (collato_checker_explain(explaining->checker, place->sql.data, place->sql.length, &explanation, &error) !=
        COLLATO_OK) {
        return report_error(error, place);
    }
    const collato_diagnostics *diagnostics = collato_explanation_diagnostics(explanation);
    printf("%s", explaining->count++ > 0 ? "\n" : "");
    print_comparisons(explanation, place->sql);
    print_lowered(collato_explanation_lowered_sql(explanation));
    print_plan(explanation);
    printf("%s", collato_diagnostics_count(diagnostics) > 0 ? "\n" : "");
    report_diagnostics(diagnostics, 0, true, place);
    enum exit_status status = holds_error(diagnostics) ? EXIT_FAILED : EXIT_OK;
    collato_explanation_free(explanation);
    return status;
}

static enum exit_status run(const struct invocation *invocation)
{
    collato_connection *connection = database_open(invocation, COLLATO_OPEN_READ_ONLY, COLLATO_DRIFT_REFUSE);
    if (!connection) {
        return EXIT_FAILED;
    }
    struct explaining explaining = {0};
    collato_error *error = NULL;
    enum exit_status status = collato_checker_open_on(connection, &explaining.checker, &error) == COLLATO_OK
                                  ? input_read_text(invocation->operands[1], explain, &explaining)
                                  : report_error(error, NULL);
    if (status == EXIT_OK && explaining.count == 0) {
        status = report_failure("there is no statement to explain");
    }
    collato_checker_close(explaining.checker);
    database_close(connection);
    return status;
}

const struct command command_explain = {
    .name = "explain",
    .operands = "DB SQL",
    .summary = "Show each comparison's collation and why, the lowered SQL and the plan",
    .details = "DB is opened read-only, and the SQL, which may have parameters, is not run.\n",
    .fewest_operands = 2,
    .most_operands = 2,
    .takes_sql = true,
    .takes_severities = true,
    .run = run};
