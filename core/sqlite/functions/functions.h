/* The SQL functions of core/sqlite/function_names.h, and what their bodies share. */
#ifndef CORE_SQLITE_FUNCTIONS_FUNCTIONS_H
#define CORE_SQLITE_FUNCTIONS_FUNCTIONS_H

#include "core/sqlite/connection.h"
#include "core/sqlite/value.h"

collato_status functions_register(collato_connection *connection, collato_error **error);

/* The bits that tell a body which function it serves. */
enum function_variant {
    VARIANT_UTF16 = 1, /* The file is UTF-16. */
    VARIANT_IGNORING_CASE = 2,
    VARIANT_PATTERN_FIRST = 4,
    VARIANT_UPPER = 8, /* Case, or bound. */
    VARIANT_TURKISH = 16,
    VARIANT_PREFIX = 32,
    VARIANT_SUFFIX = 64,
    VARIANT_CODE_POINTS = 128,
    VARIANT_INVARIANT = 256
};

/* The user data of each function. */
struct function_data {
    collato_connection *connection;
    unsigned variant;
};

typedef void function_body(sqlite3_context *context, int count, sqlite3_value **arguments);

function_body function_key, function_hash;
function_body function_like, function_search, function_position, function_bound;
function_body function_change_case, function_source, function_length, function_substring;

/* Fails the call with the error, and frees that. */
void function_fail(sqlite3_context *context, collato_error *error);

const struct known_collation *function_find_collation(sqlite3_context *context, sqlite3_value *name);

/* The collation that the first argument names, or NULL after failing the call. */
static inline const struct known_collation *function_collation(sqlite3_context *context, sqlite3_value **arguments)
{
    const struct known_collation *known = sqlite3_get_auxdata(context, 0);
    return known ? known : function_find_collation(context, arguments[0]);
}

/* False for NULL, or after failing the call. */
static inline bool function_read_text(sqlite3_context *context, sqlite3_value *value, collato_text *out)
{
    *out = value_text(value);
    if (!out->data && sqlite3_value_type(value) != SQLITE_NULL) {
        sqlite3_result_error_nomem(context);
    }
    return out->data != NULL;
}

#endif
