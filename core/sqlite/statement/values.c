/* Values into and out of a statement, one at a time or in batches. */
#include "core/sqlite/statement/statement.h"
#include "core/sqlite/value.h"

enum {
    FETCH_BYTES = 1 << 20,
    LARGEST_KEPT_BUFFER = 4 << 20
};

static bool has_bytes(const collato_value *value)
{
    return value->type == COLLATO_TYPE_TEXT || value->type == COLLATO_TYPE_BLOB;
}

/* SQLite borrows the bytes. */
static inline int bind_native(const collato_statement *statement, size_t number, const collato_value *value)
{
    sqlite3_stmt *native = statement->native;
    if (number > statement->native_parameter_count) {
        return SQLITE_OK; /* Lowering has answered what it stood in, as in collation(?). */
    }
    switch (value->type) {
    case COLLATO_TYPE_INTEGER:
        return sqlite3_bind_int64(native, (int)number, value->integer);
    case COLLATO_TYPE_REAL:
        return sqlite3_bind_double(native, (int)number, value->real);
    case COLLATO_TYPE_TEXT:
        return sqlite3_bind_text64(native, (int)number, text_data(value->bytes), value->bytes.length, SQLITE_STATIC,
                                   SQLITE_UTF8);
    case COLLATO_TYPE_BLOB:
        return sqlite3_bind_blob64(native, (int)number, text_data(value->bytes), value->bytes.length, SQLITE_STATIC);
    case COLLATO_TYPE_NULL:
        return sqlite3_bind_null(native, (int)number);
    default:
        return SQLITE_MISUSE;
    }
}

static collato_status binding_error(size_t number, int code, collato_error **error)
{
    if (code == SQLITE_NOMEM) {
        return error_memory(error);
    }
    collato_status status = code == SQLITE_TOOBIG
                                ? error_set(error, COLLATO_ERROR_LIMIT,
                                            "parameter %zu is past SQLite's limit on the size of a value", number)
                                : error_set(error, COLLATO_ERROR_ARGUMENT, "parameter %zu has no valid type", number);
    error_set_sqlite_code(error, code);
    return status;
}

static inline collato_status check_bindable(const collato_statement *statement, collato_error **error)
{
    if (statement->on_row) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the statement stands on a row, so it must be reset first");
    }
    return statement->busy || statement->finalized ? statement_check_idle(statement, error) : COLLATO_OK;
}

/* Copies the bytes into the parameter's storage, which mostly has the room already. */
static inline int store_bytes(struct parameter *parameter, collato_text bytes)
{
    struct buffer *storage = &parameter->storage;
    if (bytes.length >= storage->capacity || storage->capacity > LARGEST_KEPT_BUFFER) {
        if (bytes.length > INT32_MAX) {
            return SQLITE_TOOBIG;
        }
        buffer_free(storage);
        if (!buffer_reserve(storage, bytes.length)) {
            return SQLITE_NOMEM;
        }
    }
    parameter->value.bytes.data = memcpy(storage->data, text_data(bytes), bytes.length);
    return SQLITE_OK;
}

collato_status statement_bind(collato_statement *statement, size_t number, const collato_value *value,
                              collato_error **error)
{
    collato_status status = check_bindable(statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (number - 1 >= statement->parameter_count) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "there is no parameter %zu: the statement has %zu, from 1",
                         number, statement->parameter_count);
    }
    struct parameter *parameter = &statement->parameters[number - 1];
    parameter->value = *value;
    int code = has_bytes(value) ? store_bytes(parameter, value->bytes) : SQLITE_OK;
    code = code == SQLITE_OK ? bind_native(statement, number, &parameter->value) : code;
    if (code == SQLITE_OK) {
        return COLLATO_OK;
    }
    parameter->value.type = COLLATO_TYPE_NULL;
    bind_native(statement, number, &parameter->value);
    return binding_error(number, code, error);
}

static void clear_bindings(collato_statement *statement)
{
    if (statement->native) {
        sqlite3_clear_bindings(statement->native);
    }
    for (size_t i = 0; i < statement->parameter_count; i++) {
        statement->parameters[i].value.type = COLLATO_TYPE_NULL;
        if (statement->parameters[i].storage.capacity > LARGEST_KEPT_BUFFER) {
            buffer_free(&statement->parameters[i].storage);
        }
    }
}

collato_status statement_clear_bindings(collato_statement *statement, collato_error **error)
{
    collato_status status = check_bindable(statement, error);
    if (status == COLLATO_OK) {
        clear_bindings(statement);
    }
    return status;
}

collato_status statement_bind_again(collato_statement *statement, collato_error **error)
{
    for (size_t i = 0; i < statement->parameter_count; i++) {
        const collato_value *value = statement->borrowed ? &statement->borrowed[i] : &statement->parameters[i].value;
        int code = statement->borrowed || value->type ? bind_native(statement, i + 1, value) : SQLITE_OK;
        if (code != SQLITE_OK) {
            return binding_error(i + 1, code, error);
        }
    }
    return COLLATO_OK;
}

collato_status statement_read_columns(collato_statement *statement, size_t first, size_t count, collato_value *values,
                                      collato_error **error)
{
    if (!statement->on_row) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the statement stands on no row");
    }
    if (first > statement->column_count || count > statement->column_count - first) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "there is no column %zu: the statement has %zu, from 0",
                         first + count - 1, statement->column_count);
    }
    for (size_t i = 0; i < count; i++) {
        if (!value_read(sqlite3_column_value(statement->native, (int)(first + i)), &values[i])) {
            return error_memory(error);
        }
    }
    return COLLATO_OK;
}

static collato_status fetch_row(collato_statement *statement, collato_value *row, collato_error **error)
{
    collato_status status = statement_read_columns(statement, 0, statement->column_count, row, error);
    for (size_t i = 0; i < statement->column_count && status == COLLATO_OK; i++) {
        if (has_bytes(&row[i])) {
            buffer_add(&statement->fetched, row[i].bytes);
        }
    }
    return status == COLLATO_OK && statement->fetched.failed ? error_memory(error) : status;
}

collato_status statement_fetch(collato_statement *statement, collato_value *values, size_t capacity, size_t *row_count,
                               collato_error **error)
{
    struct buffer *fetched = &statement->fetched;
    size_t width = statement->column_count;
    if (statement->on_row && capacity < width) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%zu values can't hold a row of %zu", capacity, width);
    }
    if (fetched->failed || fetched->capacity > LARGEST_KEPT_BUFFER) {
        buffer_free(fetched);
    }
    buffer_set_length(fetched, 0);
    collato_status status = statement->abandoned ? statement_step(statement, error) : COLLATO_OK;
    size_t used = 0;
    while (status == COLLATO_OK && statement->on_row && capacity - used >= width && fetched->length < FETCH_BYTES) {
        status = fetch_row(statement, values + used, error);
        if (status == COLLATO_OK) {
            used += width;
            ++*row_count;
            status = statement_step(statement, error);
        }
    }
    /* The buffer may have moved as it grew, so only now can the values point into it. */
    const char *bytes = buffer_text(fetched).data;
    for (size_t i = 0; i < used; i++) {
        if (has_bytes(&values[i])) {
            values[i].bytes.data = bytes;
            bytes += values[i].bytes.length;
        }
    }
    return status;
}

collato_status statement_run_batch(collato_statement *statement, const collato_value *values, size_t value_count,
                                   size_t row_count, int64_t *changes, collato_error **error)
{
    collato_connection *connection = statement->connection;
    size_t width = statement->parameter_count, wanted = 0;
    if (__builtin_mul_overflow(width, row_count, &wanted) || wanted != value_count) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%zu values don't make %zu rows of %zu parameters", value_count,
                         row_count, width);
    }
    bool counts = statement->kind >= COLLATO_STATEMENT_INSERT && statement->kind <= COLLATO_STATEMENT_DELETE;
    collato_status status = statement_reset(statement, error);
    for (size_t row = 0; row < row_count && status == COLLATO_OK; row++) {
        statement->borrowed = width ? values + row * width : NULL;
        status = connection_check_interrupt(connection, connection->interrupts_before, error);
        status = status ? status : statement_bind_again(statement, error);
        status = status ? status : statement_finish(statement, error);
        *changes += status == COLLATO_OK && counts ? sqlite3_changes64(connection->db) : 0;
    }
    statement->borrowed = NULL;
    clear_bindings(statement);
    return status;
}
