/* Checks a server's schema, and queries by the server's own plans. Nothing that is checked is run. */
#ifndef CORE_POSTGRES_CHECK_CHECK_H
#define CORE_POSTGRES_CHECK_CHECK_H

#include "core/analysis/findings.h"
#include "core/postgres/server.h"

struct server_check {
    collato_postgres *server;
    const collato_catalog *catalog;
    const struct severities *severities;
    collato_report *report;
};

/* Findings are no failure: they go into the report. */
collato_status server_check_schema(const struct server_check *check, collato_error **error);
collato_status server_check_script(const struct server_check *check, collato_text script, collato_error **error);

/* Checks one statement. Its findings, and an error for which the server gave a place, have it as their source. */
collato_status server_check_statement(const struct server_check *check, collato_text sql, collato_diagnostics *out,
                                      collato_error **error);

#endif
