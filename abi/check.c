/* collato/check.h */
#include "core/postgres/check/check.h"
#include "core/analysis/schema_check.h"
#include "core/sqlite/check/checker.h"
#include "core/sqlite/schema.h"

#include <stdlib.h>

enum {
    BUSY_TIMEOUT_MILLISECONDS = 5000
};

collato_status collato_checker_open_on(collato_connection *connection, collato_checker **out, collato_error **error)
{
    collato_checker *checker = calloc(1, sizeof *checker);
    if (!checker) {
        return error_memory(error);
    }
    *checker = (collato_checker){.connection = connection, .severities = connection->severities};
    *out = checker;
    return COLLATO_OK;
}

static collato_status open_on_server(collato_text url, collato_checker **out, collato_error **error)
{
    collato_checker *checker = calloc(1, sizeof *checker);
    if (!checker) {
        return error_memory(error);
    }
    collato_status status = server_open(url, &checker->server, error);
    status = status == COLLATO_OK ? server_catalog(checker->server, &checker->server_catalog, error) : status;
    if (status == COLLATO_OK) {
        *out = checker;
    } else {
        collato_checker_close(checker);
    }
    return status;
}

collato_status collato_checker_open(const char *location, size_t location_len, collato_checker **out,
                                    collato_error **error)
{
    if (driver_is_url((collato_text){location, location_len})) {
        return open_on_server((collato_text){location, location_len}, out, error);
    }
    collato_connection_options options = {.size = sizeof options,
                                          .flags = COLLATO_OPEN_READ_ONLY,
                                          .drift = COLLATO_DRIFT_REFUSE,
                                          .busy_timeout = BUSY_TIMEOUT_MILLISECONDS};
    collato_connection *connection = NULL;
    collato_status status = collato_connection_open(location, location_len, &options, &connection, error);
    status = status == COLLATO_OK ? collato_checker_open_on(connection, out, error) : status;
    if (status == COLLATO_OK) {
        (*out)->owns_connection = true;
    } else {
        collato_connection_close(connection);
    }
    return status;
}

void collato_checker_close(collato_checker *checker)
{
    if (checker) {
        collato_connection_close(checker->owns_connection ? checker->connection : NULL);
        server_close(checker->server);
        model_free(checker->server_catalog);
        arena_free(&checker->arena);
        free(checker);
    }
}

collato_status collato_checker_set_severity(collato_checker *checker, collato_code code, collato_severity severity,
                                            collato_error **error)
{
    return severities_set(&checker->severities, code, severity, error);
}

/* After a success the caller must leave the connection. */
static collato_status enter(collato_checker *checker, enum freshness freshness, collato_error **error)
{
    if (checker->server) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "a statement can't be explained on PostgreSQL");
        error_hint(error, "check it, or use the server's own EXPLAIN");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    collato_status status = connection_enter(checker->connection, error);
    if (status == COLLATO_OK) {
        status = schema_refresh(checker->connection, freshness, error);
        if (status != COLLATO_OK) {
            connection_leave(checker->connection);
        }
    }
    return status;
}

/* Scripts may come a statement at a time, too often to lock the file. */
static collato_status check_in_file(collato_checker *checker, const collato_text *script, collato_report *report,
                                    collato_error **error)
{
    collato_status status = enter(checker, script ? FRESH_AS_SQLITE : FRESH_AS_FILES, error);
    if (status == COLLATO_OK) {
        status = script ? check_script(checker, *script, report, error) : check_schema(checker, report, error);
        connection_leave(checker->connection);
    }
    return status;
}

static collato_status check_on_server(collato_checker *checker, const collato_text *script, collato_report *report,
                                      collato_error **error)
{
    struct server_check check = {checker->server, checker->server_catalog, &checker->severities, report};
    return script ? server_check_script(&check, *script, error) : server_check_schema(&check, error);
}

/* Checks a script, or without one the schema. */
static collato_status check(collato_checker *checker, const collato_text *script, collato_report **out,
                            collato_error **error)
{
    collato_report *report = calloc(1, sizeof *report);
    collato_status status = report ? (checker->server ? check_on_server : check_in_file)(checker, script, report, error)
                                   : error_memory(error);
    if (status == COLLATO_OK) {
        *out = report;
    } else {
        findings_free(report);
    }
    return status;
}

collato_status collato_checker_check_schema(collato_checker *checker, collato_report **out, collato_error **error)
{
    return check(checker, NULL, out, error);
}

collato_status collato_checker_check_sql(collato_checker *checker, const char *sql, size_t sql_len,
                                         collato_report **out, collato_error **error)
{
    return check(checker, &(collato_text){sql, sql_len}, out, error);
}

collato_status collato_checker_explain(collato_checker *checker, const char *sql, size_t sql_len,
                                       collato_explanation **out, collato_error **error)
{
    collato_explanation *explanation = calloc(1, sizeof *explanation);
    collato_status status = explanation ? enter(checker, FRESH_AS_FILES, error) : error_memory(error);
    if (status == COLLATO_OK) {
        status = explain_statement(checker, (collato_text){sql, sql_len}, explanation, error);
        connection_leave(checker->connection);
    }
    if (status == COLLATO_OK) {
        *out = explanation;
    } else {
        collato_explanation_free(explanation);
    }
    return status;
}

collato_status collato_catalog_check(const collato_catalog *catalog, collato_diagnostics **out, collato_error **error)
{
    collato_diagnostics *diagnostics = calloc(1, sizeof *diagnostics);
    collato_status status =
        diagnostics ? schema_check_catalog((struct schema_check){0}, catalog, diagnostics, error) : error_memory(error);
    if (status == COLLATO_OK) {
        *out = diagnostics;
    } else {
        collato_diagnostics_free(diagnostics);
    }
    return status;
}

const collato_diagnostics *collato_report_diagnostics(const collato_report *report)
{
    return &report->diagnostics;
}

size_t collato_report_error_count(const collato_report *report)
{
    return report->error_count;
}

const collato_error *collato_report_error_at(const collato_report *report, size_t position)
{
    return position < report->error_count ? report->errors[position] : NULL;
}

void collato_report_free(collato_report *report)
{
    findings_free(report);
}

size_t collato_explanation_comparison_count(const collato_explanation *explanation)
{
    return explanation->comparison_count;
}

const collato_explained_comparison *collato_explanation_comparison_at(const collato_explanation *explanation,
                                                                      size_t position)
{
    return position < explanation->comparison_count ? &explanation->comparisons[position] : NULL;
}

collato_text collato_explanation_lowered_sql(const collato_explanation *explanation)
{
    return explanation->lowered_sql;
}

size_t collato_explanation_step_count(const collato_explanation *explanation)
{
    return explanation->plan.count;
}

const collato_plan_step *collato_explanation_step_at(const collato_explanation *explanation, size_t position)
{
    return position < explanation->plan.count ? &explanation->plan.steps[position] : NULL;
}

const collato_diagnostics *collato_explanation_diagnostics(const collato_explanation *explanation)
{
    return &explanation->diagnostics;
}

void collato_explanation_free(collato_explanation *explanation)
{
    if (explanation) {
        diagnostics_clear(&explanation->diagnostics);
        free(explanation);
    }
}
