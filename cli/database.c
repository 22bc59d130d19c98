/* The settings that every command's connection shares. */
#include "cli/database.h"

#include "cli/interrupt.h"
#include "cli/nearest_file.h"
#include "cli/report.h"

#include <collato/postgres.h>

#include <sys/stat.h>

enum {
    BUSY_TIMEOUT_MILLISECONDS = 5000
};

bool database_is_postgresql(const char *name)
{
    return collato_postgres_is_url(name, strlen(name));
}

collato_connection *database_open(const struct invocation *invocation, uint32_t flags, collato_drift_policy drift)
{
    const char *path = invocation->operands[0];
    if (database_is_postgresql(path)) {
        report_failure("%s works on an SQLite file, not on PostgreSQL", invocation->command->name);
        return NULL;
    }
    if (!*path) {
        report_failure("the database's name is empty; give a file, or :memory:");
        return NULL;
    }
    struct stat found;
    if (stat(path, &found) == 0 && S_ISDIR(found.st_mode)) {
        report_failure("'%s' is a folder, not a database", path);
        return NULL;
    }
    collato_connection_options options = {
        .size = sizeof options, .flags = flags, .drift = drift, .busy_timeout = BUSY_TIMEOUT_MILLISECONDS};
    collato_connection *connection = NULL;
    collato_error *error = NULL;
    collato_status status = collato_connection_open(path, strlen(path), &options, &connection, &error);
    for (size_t code = 0; status == COLLATO_OK && code < MOST_CODES; code++) {
        if (invocation->severities[code]) {
            status =
                collato_connection_set_severity(connection, (collato_code)code, invocation->severities[code], &error);
        }
    }
    if (status != COLLATO_OK) {
        report_error(error, NULL);
        suggest_nearest_file(path);
        collato_connection_close(connection);
        return NULL;
    }
    interrupt_watch(connection);
    return connection;
}

void database_close(collato_connection *connection)
{
    interrupt_watch(NULL);
    collato_connection_close(connection);
}
