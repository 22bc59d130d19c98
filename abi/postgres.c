/* collato/postgres.h: connections. */
#include "core/postgres/migration/migration.h"

int32_t collato_postgres_is_url(const char *text, size_t text_len)
{
    return driver_is_url((collato_text){text, text_len});
}

collato_status collato_postgres_open(const char *url, size_t url_len, collato_postgres **out, collato_error **error)
{
    return server_open((collato_text){url, url_len}, out, error);
}

void collato_postgres_close(collato_postgres *server)
{
    server_close(server);
}

collato_status collato_postgres_set_severity(collato_postgres *server, collato_code code, collato_severity severity,
                                             collato_error **error)
{
    return severities_set(&server->severities, code, severity, error);
}

collato_status collato_postgres_catalog(collato_postgres *server, collato_catalog **out, collato_error **error)
{
    return server_catalog(server, out, error);
}

collato_status collato_postgres_plan(collato_postgres *server, const collato_migration *migration,
                                     const collato_migration_options *options, collato_migration_plan **out,
                                     collato_error **error)
{
    struct server_migration request = {.wishes = migration};
    collato_status status = request_read_flags(options, &request.flags, error);
    return status == COLLATO_OK ? server_plan(server, &request, out, error) : status;
}

collato_status collato_postgres_migrate(collato_postgres *server, const collato_migration *migration,
                                        const collato_migration_options *options, collato_migration_callback progress,
                                        void *context, collato_migration_outcome **out, collato_error **error)
{
    struct server_migration request = {.wishes = migration, .progress = progress, .context = context};
    collato_status status = request_read_flags(options, &request.flags, error);
    return status == COLLATO_OK ? server_migrate(server, &request, out, error) : status;
}
