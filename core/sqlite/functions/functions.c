/* Registers every SQL function of ours, and finds the collations that they name. */
#include "core/sqlite/functions/functions.h"

#include "core/sqlite/function_names.h"

#include <stdlib.h>

static const struct function {
    const char *name;
    function_body *body;
    int fewest_arguments;
    int most_arguments;
    unsigned variant;
    bool minds_encoding; /* It is registered for UTF-16 too, and SQLite picks the form that suits the file. */
} FUNCTIONS[] = {
    {FUNCTION_KEY, function_key, 2, 3, 0, true},
    {FUNCTION_HASH, function_hash, 2, 3, 0, false},
    {FUNCTION_LIKE, function_like, 3, 4, 0, false},
    {FUNCTION_ILIKE, function_like, 3, 4, VARIANT_IGNORING_CASE, false},
    {FUNCTION_LIKE_CALL, function_like, 3, 4, VARIANT_PATTERN_FIRST, false},
    {FUNCTION_LIKE_FROM, function_bound, 2, 3, 0, true},
    {FUNCTION_LIKE_TO, function_bound, 2, 3, VARIANT_UPPER, true},
    {FUNCTION_PREFIX_FROM, function_bound, 2, 2, VARIANT_PREFIX, true},
    {FUNCTION_PREFIX_TO, function_bound, 2, 2, VARIANT_PREFIX | VARIANT_UPPER, true},
    {FUNCTION_STARTS_WITH, function_search, 3, 3, VARIANT_PREFIX, false},
    {FUNCTION_ENDS_WITH, function_search, 3, 3, VARIANT_SUFFIX, false},
    {FUNCTION_CONTAINS, function_search, 3, 3, 0, false},
    {FUNCTION_INDEX_OF, function_position, 3, 3, 0, false},
    {FUNCTION_FIND, function_position, 3, 3, VARIANT_CODE_POINTS, false},
    {FUNCTION_LOWER, function_change_case, 1, 1, 0, false},
    {FUNCTION_UPPER, function_change_case, 1, 1, VARIANT_UPPER, false},
    {FUNCTION_LOWER_TURKISH, function_change_case, 1, 1, VARIANT_TURKISH, false},
    {FUNCTION_UPPER_TURKISH, function_change_case, 1, 1, VARIANT_UPPER | VARIANT_TURKISH, false},
    {FUNCTION_LOWER_INVARIANT, function_change_case, 1, 1, VARIANT_INVARIANT, false},
    {FUNCTION_UPPER_INVARIANT, function_change_case, 1, 1, VARIANT_UPPER | VARIANT_INVARIANT, false},
    {"collato_length", function_length, 1, 1, 0, false},
    {"collato_substring", function_substring, 2, 3, 0, false},
    {"collato_source", function_source, 1, 1, 0, false},
};

static void release_data(void *data)
{
    connection_release(((struct function_data *)data)->connection);
    free(data);
}

static bool register_form(collato_connection *connection, const struct function *function, int count, bool utf16)
{
    struct function_data *data = malloc(sizeof *data);
    if (!data) {
        return false;
    }
    *data = (struct function_data){connection_retain(connection), function->variant | (utf16 ? VARIANT_UTF16 : 0)};
    int flags = (utf16 ? SQLITE_UTF16 : SQLITE_UTF8) | SQLITE_DETERMINISTIC | SQLITE_INNOCUOUS;
    return sqlite3_create_function_v2(connection->db, function->name, count, flags, data, function->body, NULL, NULL,
                                      release_data) == SQLITE_OK;
}

collato_status functions_register(collato_connection *connection, collato_error **error)
{
    for (const struct function *function = FUNCTIONS; function < FUNCTIONS + COUNT_OF(FUNCTIONS); function++) {
        for (int count = function->fewest_arguments; count <= function->most_arguments; count++) {
            if (!register_form(connection, function, count, false) ||
                (function->minds_encoding && !register_form(connection, function, count, true))) {
                bool taken = sqlite3_errcode(connection->db) == SQLITE_BUSY;
                return taken ? connection_error(connection, error) : error_memory(error);
            }
        }
    }
    return COLLATO_OK;
}

void function_fail(sqlite3_context *context, collato_error *error)
{
    collato_connection *connection = ((const struct function_data *)sqlite3_user_data(context))->connection;
    char *message = error->status == COLLATO_ERROR_MEMORY ? NULL : connection_message_for_sqlite(connection, error);
    if (message) {
        sqlite3_result_error(context, message, -1);
    } else {
        sqlite3_result_error_nomem(context);
    }
    sqlite3_free(message);
    error_free(error);
}

const struct known_collation *function_find_collation(sqlite3_context *context, sqlite3_value *name)
{
    const struct function_data *data = sqlite3_user_data(context);
    const struct known_collation *known = NULL;
    collato_error *error = NULL;
    if (registry_resolve(data->connection, value_text(name), &known, &error) != COLLATO_OK) {
        function_fail(context, error);
        return NULL;
    }
    sqlite3_set_auxdata(context, 0, (void *)known, NULL);
    return known;
}
