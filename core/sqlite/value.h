/* Between SQLite's values and ours. */
#ifndef CORE_SQLITE_VALUE_H
#define CORE_SQLITE_VALUE_H

#include "core/sqlite/api.h"

#include <collato/statement.h>

/* A value as UTF-8. No text for NULL, or if memory ran out. */
static inline collato_text value_text(sqlite3_value *value)
{
    const char *text = (const char *)sqlite3_value_text(value);
    return (collato_text){text, text ? (size_t)sqlite3_value_bytes(value) : 0};
}

/* A blob's bytes. No text if memory ran out. */
static inline collato_text value_blob(sqlite3_value *value)
{
    size_t length = (size_t)sqlite3_value_bytes(value);
    const char *bytes = length ? sqlite3_value_blob(value) : "";
    return (collato_text){bytes, bytes ? length : 0};
}

/* Borrows the bytes. Returns false if memory ran out. */
static inline bool value_read(sqlite3_value *value, collato_value *out)
{
    switch (sqlite3_value_type(value)) {
    case SQLITE_INTEGER:
        *out = (collato_value){.type = COLLATO_TYPE_INTEGER, .integer = sqlite3_value_int64(value)};
        return true;
    case SQLITE_FLOAT:
        *out = (collato_value){.type = COLLATO_TYPE_REAL, .real = sqlite3_value_double(value)};
        return true;
    case SQLITE_TEXT:
        *out = (collato_value){.type = COLLATO_TYPE_TEXT, .bytes = value_text(value)};
        return out->bytes.data != NULL;
    case SQLITE_BLOB:
        *out = (collato_value){.type = COLLATO_TYPE_BLOB, .bytes = value_blob(value)};
        return out->bytes.data != NULL;
    default:
        *out = (collato_value){.type = COLLATO_TYPE_NULL};
        return true;
    }
}

static inline void value_return_text(sqlite3_context *context, collato_text text)
{
    sqlite3_result_text64(context, text_data(text), text.length, SQLITE_TRANSIENT, SQLITE_UTF8);
}

/* Gives a copy as the result of a function or of a virtual table's column. */
static inline void value_return(sqlite3_context *context, const collato_value *value)
{
    switch (value->type) {
    case COLLATO_TYPE_INTEGER:
        sqlite3_result_int64(context, value->integer);
        break;
    case COLLATO_TYPE_REAL:
        sqlite3_result_double(context, value->real);
        break;
    case COLLATO_TYPE_TEXT:
        value_return_text(context, value->bytes);
        break;
    case COLLATO_TYPE_BLOB:
        sqlite3_result_blob64(context, text_data(value->bytes), value->bytes.length, SQLITE_TRANSIENT);
        break;
    default:
        sqlite3_result_null(context);
    }
}

#endif
