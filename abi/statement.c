/* collato/statement.h */
#include "core/sqlite/statement/statement.h"

#include "core/sqlite/value.h"

collato_status collato_connection_prepare(collato_connection *connection, const char *sql, size_t sql_len,
                                          collato_statement **out, size_t *consumed, collato_error **error)
{
    size_t ignored;
    return statement_prepare(connection, (collato_text){sql ? sql : "", sql_len}, out, consumed ? consumed : &ignored,
                             error);
}

void collato_statement_close(collato_statement *statement)
{
    if (statement) {
        statement_close(statement);
    }
}

collato_statement_kind collato_statement_get_kind(const collato_statement *statement)
{
    return statement->kind;
}

int32_t collato_statement_is_read_only(const collato_statement *statement)
{
    return statement->native ? sqlite3_stmt_readonly(statement->native) != 0 : statement->effect == EFFECT_NONE;
}

const collato_diagnostics *collato_statement_diagnostics(const collato_statement *statement)
{
    return &statement->diagnostics;
}

collato_text collato_statement_lowered_sql(const collato_statement *statement)
{
    return statement->native ? text_of(sqlite3_sql(statement->native)) : NO_TEXT;
}

size_t collato_statement_parameter_count(const collato_statement *statement)
{
    return statement->parameter_count;
}

collato_text collato_statement_parameter_name(const collato_statement *statement, size_t number)
{
    return number - 1 < statement->parameter_count ? statement->parameters[number - 1].name : NO_TEXT;
}

size_t collato_statement_parameter_number(const collato_statement *statement, const char *name, size_t name_len)
{
    for (size_t i = 0; i < statement->parameter_count && name_len > 0; i++) {
        if (text_equals(statement->parameters[i].name, (collato_text){name, name_len})) {
            return i + 1;
        }
    }
    return 0;
}

collato_status collato_statement_bind(collato_statement *statement, size_t number, const collato_value *value,
                                      collato_error **error)
{
    return statement_bind(statement, number, value, error);
}

collato_status collato_statement_bind_null(collato_statement *statement, size_t number, collato_error **error)
{
    return statement_bind(statement, number, &(collato_value){.type = COLLATO_TYPE_NULL}, error);
}

collato_status collato_statement_bind_integer(collato_statement *statement, size_t number, int64_t value,
                                              collato_error **error)
{
    return statement_bind(statement, number, &(collato_value){.type = COLLATO_TYPE_INTEGER, .integer = value}, error);
}

collato_status collato_statement_bind_real(collato_statement *statement, size_t number, double value,
                                           collato_error **error)
{
    return statement_bind(statement, number, &(collato_value){.type = COLLATO_TYPE_REAL, .real = value}, error);
}

collato_status collato_statement_bind_text(collato_statement *statement, size_t number, const char *text, size_t len,
                                           collato_error **error)
{
    return statement_bind(statement, number, &(collato_value){.type = COLLATO_TYPE_TEXT, .bytes = {text, len}}, error);
}

collato_status collato_statement_bind_blob(collato_statement *statement, size_t number, const uint8_t *bytes,
                                           size_t len, collato_error **error)
{
    collato_value value = {.type = COLLATO_TYPE_BLOB, .bytes = {(const char *)bytes, len}};
    return statement_bind(statement, number, &value, error);
}

collato_status collato_statement_clear_bindings(collato_statement *statement, collato_error **error)
{
    return statement_clear_bindings(statement, error);
}

collato_status collato_statement_step(collato_statement *statement, int32_t *has_row, collato_error **error)
{
    *has_row = 0;
    collato_status status = statement_enter(statement, error);
    if (status == COLLATO_OK) {
        status = statement_step(statement, error);
        *has_row = statement->on_row;
        statement_leave(statement);
    }
    return status;
}

collato_status collato_statement_reset(collato_statement *statement, collato_error **error)
{
    collato_status status = statement_enter(statement, error);
    if (status == COLLATO_OK) {
        status = statement_reset(statement, error);
        statement_leave(statement);
    }
    return status;
}

size_t collato_statement_column_count(const collato_statement *statement)
{
    return statement->column_count;
}

/* A build of SQLite may lack the routine. */
static collato_text describe(const collato_statement *statement, size_t column, const char *(*ask)(sqlite3_stmt *, int))
{
    return ask && column < statement->column_count ? text_of(ask(statement->native, (int)column)) : NO_TEXT;
}

collato_text collato_statement_column_name(const collato_statement *statement, size_t column)
{
    return describe(statement, column, sqlite3_column_name);
}

collato_text collato_statement_column_declared_type(const collato_statement *statement, size_t column)
{
    return describe(statement, column, sqlite3_column_decltype);
}

collato_text collato_statement_column_source(const collato_statement *statement, size_t column, collato_name_part part)
{
    return describe(statement, column,
                    part == COLLATO_NAME_SCHEMA   ? sqlite3_column_database_name
                    : part == COLLATO_NAME_TABLE  ? sqlite3_column_table_name
                    : part == COLLATO_NAME_COLUMN ? sqlite3_column_origin_name
                                                  : NULL);
}

static bool has_column(const collato_statement *statement, size_t column)
{
    return statement->on_row && column < statement->column_count;
}

collato_type collato_statement_column_type(collato_statement *statement, size_t column)
{
    int type = has_column(statement, column) ? sqlite3_column_type(statement->native, (int)column) : SQLITE_NULL;
    return type == SQLITE_NULL ? COLLATO_TYPE_NULL : (collato_type)type; /* The other numbers are SQLite's. */
}

int64_t collato_statement_column_integer(collato_statement *statement, size_t column)
{
    return has_column(statement, column) ? sqlite3_column_int64(statement->native, (int)column) : 0;
}

double collato_statement_column_real(collato_statement *statement, size_t column)
{
    return has_column(statement, column) ? sqlite3_column_double(statement->native, (int)column) : 0;
}

collato_text collato_statement_column_text(collato_statement *statement, size_t column)
{
    if (!has_column(statement, column)) {
        return NO_TEXT;
    }
    sqlite3_value *value = sqlite3_column_value(statement->native, (int)column);
    return sqlite3_value_type(value) == SQLITE_BLOB ? value_blob(value) : value_text(value);
}

collato_status collato_statement_column_value(collato_statement *statement, size_t column, collato_value *out,
                                              collato_error **error)
{
    return statement_read_columns(statement, column, 1, out, error);
}

collato_status collato_statement_row(collato_statement *statement, collato_value *values, size_t count,
                                     collato_error **error)
{
    return statement_read_columns(statement, 0, count, values, error);
}

collato_status collato_statement_fetch(collato_statement *statement, collato_value *values, size_t capacity,
                                       size_t *row_count, int32_t *has_row, collato_error **error)
{
    *row_count = 0;
    *has_row = 0;
    collato_status status = statement_enter(statement, error);
    if (status == COLLATO_OK) {
        status = statement_fetch(statement, values, capacity, row_count, error);
        *has_row = statement->on_row;
        *row_count = statement->closing ? 0 : *row_count; /* The bytes go with a statement that a callback closed. */
        statement_leave(statement);
    }
    return status;
}

collato_status collato_statement_run_batch(collato_statement *statement, const collato_value *values,
                                           size_t value_count, size_t row_count, int64_t *changes,
                                           collato_error **error)
{
    *changes = 0;
    collato_status status = statement_enter(statement, error);
    if (status == COLLATO_OK) {
        status = statement_run_batch(statement, values, value_count, row_count, changes, error);
        statement_leave(statement);
    }
    return status;
}
