/* The URL may hold a password, so nothing here or elsewhere prints it. */
#include "cli/server.h"

#include "cli/report.h"

collato_postgres *server_connect(const struct invocation *invocation)
{
    const char *url = invocation->operands[0];
    collato_postgres *server = NULL;
    collato_error *error = NULL;
    collato_status status = collato_postgres_open(url, strlen(url), &server, &error);
    for (size_t code = 0; status == COLLATO_OK && code < MOST_CODES; code++) {
        if (invocation->severities[code]) {
            status = collato_postgres_set_severity(server, (collato_code)code, invocation->severities[code], &error);
        }
    }
    if (status != COLLATO_OK) {
        report_error(error, NULL);
        collato_postgres_close(server);
        return NULL;
    }
    return server;
}
