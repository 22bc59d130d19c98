/* collato/postgres.h: the SQL that needs no server. */
#include "core/base/handoff.h"
#include "core/translate/postgresql/helpers.h"
#include "core/translate/postgresql/index.h"
#include "core/translate/translator.h"

#include <stdlib.h>

typedef void writer(struct buffer *out, const collato_postgres_target *target, const collato_collation *collation);

static collato_status read_target(const collato_postgres_target *given, bool needs_column,
                                  collato_postgres_target *target, collato_collation **collation, collato_error **error)
{
    collato_status status = options_read(target, sizeof *target, given, error);
    if (status == COLLATO_OK && (target->flags & ~(uint32_t)(COLLATO_POSTGRES_UNIQUE | COLLATO_POSTGRES_FOR_ORDER))) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the target has an unknown flag");
    }
    if (status == COLLATO_OK && needs_column && (target->table.length == 0 || target->column.length == 0)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the target needs a table and a column");
    }
    return status == COLLATO_OK ? collation_open(target->collation, collation, error) : status;
}

static collato_status write_sql(const collato_postgres_target *given, bool needs_column, writer *write,
                                collato_string **out, collato_error **error)
{
    collato_postgres_target target;
    collato_collation *collation = NULL;
    *out = NULL;
    collato_status status = read_target(given, needs_column, &target, &collation, error);
    if (status == COLLATO_OK) {
        struct buffer sql = {0};
        write(&sql, &target, collation);
        status = string_from_buffer(&sql, out, error);
    }
    collation_release(collation);
    return status;
}

collato_status collato_postgres_helpers_sql(collato_string **out, collato_error **error)
{
    struct buffer sql = {0};
    helpers_add_sql(&sql);
    return string_from_buffer(&sql, out, error);
}

collato_status collato_postgres_collation_name(const collato_postgres_target *target, collato_string **out,
                                               collato_diagnostics **diagnostics, collato_error **error)
{
    collato_postgres_target read = {0};
    collato_collation *collation = NULL;
    *out = NULL;
    *diagnostics = calloc(1, sizeof **diagnostics);
    collato_status status = *diagnostics ? read_target(target, false, &read, &collation, error) : error_memory(error);
    if (status == COLLATO_OK) {
        struct buffer name = {0};
        buffer_add_string(&name, server_name_of(collation).text);
        name.failed |= !server_report_difference(collation, read.server_version, NO_TEXT, NULL, *diagnostics);
        status = string_from_buffer(&name, out, error);
    }
    if (status != COLLATO_OK) {
        collato_diagnostics_free(*diagnostics);
        *diagnostics = NULL;
    }
    collation_release(collation);
    return status;
}

static void write_collation(struct buffer *out, const collato_postgres_target *target,
                            const collato_collation *collation)
{
    server_add_definition(out, collation, target->server_version);
}

collato_status collato_postgres_collation_sql(const collato_postgres_target *target, collato_string **out,
                                              collato_error **error)
{
    return write_sql(target, false, write_collation, out, error);
}

collato_status collato_postgres_index_sql(const collato_postgres_target *target, collato_string **out,
                                          collato_error **error)
{
    return write_sql(target, true, server_add_index, out, error);
}

static void write_column(struct buffer *out, const collato_postgres_target *target, const collato_collation *collation)
{
    collato_operand column = {
        .schema = target->schema, .table = target->table, .column = target->column, .type = target->type};
    dialect_add_column_change(&POSTGRESQL_DIALECT, &column, &(struct catalog_collation){.rules = collation}, out);
}

collato_status collato_postgres_column_sql(const collato_postgres_target *target, collato_string **out,
                                           collato_error **error)
{
    return write_sql(target, true, write_column, out, error);
}
