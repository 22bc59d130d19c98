/* Gives SQLite the application's own collations and functions. */
#include "core/sqlite/functions/application.h"

#include "core/sqlite/query.h"
#include "core/sqlite/value.h"

#include <stdlib.h>

enum {
    USUAL_ARGUMENT_COUNT = 8,
    LONGEST_FUNCTION_NAME = 255,
    KNOWN_FUNCTION_FLAGS = COLLATO_FUNCTION_DETERMINISTIC | COLLATO_FUNCTION_INNOCUOUS | COLLATO_FUNCTION_DIRECT_ONLY
};

static void release_context(collato_release_callback release, void *context)
{
    if (release) {
        release(context);
    }
}

static int compare(void *data, int a_length, const void *a, int b_length, const void *b)
{
    const struct application_collation *collation = data;
    collato_connection *connection = collation->connection;
    unsigned interrupts = atomic_load_explicit(&connection->interrupts, memory_order_relaxed);
    int order = collation->compare(collation->context, a ? a : "", (size_t)a_length, b ? b : "", (size_t)b_length);
    if (connection_check_interrupt(connection, interrupts, NULL) != COLLATO_OK &&
        query_is_under_way(connection, true)) {
        connection->misordered = true;
    }
    return order;
}

/* SQLite looks for an interrupt only in a loop, so a short change finishes on a comparison that had no answer. */
static int refuse_misordered_commit(void *connection)
{
    return ((collato_connection *)connection)->misordered;
}

static void forget_misordering(void *connection)
{
    ((collato_connection *)connection)->misordered = false;
}

static void release_collation(void *data)
{
    struct application_collation *collation = data;
    if (collation->known->application == collation) {
        collation->known->application = NULL;
        collation->known->collation.has_key = false;
    }
    release_context(collation->release, collation->context);
    connection_release(collation->connection);
    free(collation);
}

/* SQLite calls no destructor if this fails, or for a removal. */
static collato_status register_collation(collato_connection *connection, struct application_collation *collation,
                                         collato_error **error)
{
    struct known_collation *known = collation->known;
    bool removes = !collation->compare;
    if (sqlite3_create_collation_v2(connection->db, known->collation.stored.data, SQLITE_UTF8, collation,
                                    removes ? NULL : compare, removes ? NULL : release_collation) != SQLITE_OK) {
        collato_status status = connection_error(connection, error);
        release_collation(collation);
        return status;
    }
    connection->generation++;
    files_forget_views(connection);
    known->application = collation;
    known->collation.has_key = collation->key != NULL;
    if (removes) {
        release_collation(collation);
    }
    return COLLATO_OK;
}

collato_status application_define_collation(collato_connection *connection, collato_text name,
                                            struct application_collation collation, collato_error **error)
{
    collato_status status = connection_enter(connection, error);
    if (status != COLLATO_OK) {
        release_context(collation.release, collation.context);
        return status;
    }
    status = registry_check_free_name(&connection->registry, name, error);
    status = status ? status : registry_opaque(&connection->registry, name, &collation.known, error);
    struct application_collation *kept = status == COLLATO_OK ? malloc(sizeof *kept) : NULL;
    if (kept) {
        *kept = collation;
        kept->connection = connection_retain(connection);
        status = register_collation(connection, kept, error);
        if (connection->owned) {
            sqlite3_commit_hook(connection->db, refuse_misordered_commit, connection);
            sqlite3_rollback_hook(connection->db, forget_misordering, connection);
        }
    } else {
        status = status ? status : error_memory(error);
        release_context(collation.release, collation.context);
    }
    connection_leave(connection);
    return status;
}

static void call_with(sqlite3_context *context, collato_function_callback callback, int count,
                      sqlite3_value **arguments)
{
    const struct application_function *function = sqlite3_user_data(context);
    collato_call call = {context, function->finish ? sqlite3_aggregate_context(context, sizeof(void *)) : NULL};
    collato_value usual[USUAL_ARGUMENT_COUNT];
    collato_value *values = count <= USUAL_ARGUMENT_COUNT ? usual : malloc((size_t)count * sizeof *values);
    bool ready = values && (call.state || !function->finish);
    for (int i = 0; i < count && ready; i++) {
        ready = value_read(arguments[i], &values[i]);
    }
    if (ready) {
        callback(function->context, &call, values, (size_t)count);
    } else {
        sqlite3_result_error_nomem(context);
    }
    if (values != usual) {
        free(values);
    }
}

static const struct application_function *function_of(sqlite3_context *context)
{
    return sqlite3_user_data(context);
}

static void call_step(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    call_with(context, function_of(context)->step, count, arguments);
}

static void call_remove(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    call_with(context, function_of(context)->remove, count, arguments);
}

static void call_finish(sqlite3_context *context)
{
    call_with(context, function_of(context)->finish, 0, NULL);
}

static void call_current(sqlite3_context *context)
{
    call_with(context, function_of(context)->current, 0, NULL);
}

static void release_function(void *data)
{
    struct application_function *function = data;
    release_context(function->release, function->context);
    free(function);
}

static collato_status check_function(collato_connection *connection, collato_text name, int32_t argument_count,
                                     uint32_t flags, const struct application_function *function, collato_error **error)
{
    if (name.length > LONGEST_FUNCTION_NAME || memchr(text_data(name), '\0', name.length) ||
        name_starts_with(name, TEXT("collato_"))) {
        return error_set(error, COLLATO_ERROR_ARGUMENT,
                         "a function's name can't hold NUL, be longer than %d bytes or start with collato_",
                         LONGEST_FUNCTION_NAME);
    }
    int most = sqlite3_limit(connection->db, SQLITE_LIMIT_FUNCTION_ARG, -1);
    if (argument_count < -1 || argument_count > most) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a function takes from 0 to %d arguments, or -1 for any", most);
    }
    if (flags & ~KNOWN_FUNCTION_FLAGS) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the function's flags hold an unknown one");
    }
    if (!function->current != !function->remove) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a window function needs both `current` and `remove`");
    }
    return COLLATO_OK;
}

/* SQLite calls the destructor even if this fails. */
static int register_function(sqlite3 *db, const char *name, int argument_count, uint32_t flags,
                             struct application_function *function)
{
    int mode = SQLITE_UTF8 | (flags & COLLATO_FUNCTION_DETERMINISTIC ? SQLITE_DETERMINISTIC : 0) |
               (flags & COLLATO_FUNCTION_INNOCUOUS ? SQLITE_INNOCUOUS : 0) |
               (flags & COLLATO_FUNCTION_DIRECT_ONLY ? SQLITE_DIRECTONLY : 0);
    if (function->finish) {
        return sqlite3_create_window_function(db, name, argument_count, mode, function, call_step, call_finish,
                                              function->current ? call_current : NULL,
                                              function->remove ? call_remove : NULL, release_function);
    }
    return sqlite3_create_function_v2(db, name, argument_count, mode, function, function->step ? call_step : NULL, NULL,
                                      NULL, release_function);
}

collato_status application_define_function(collato_connection *connection, collato_text name, int32_t argument_count,
                                           uint32_t flags, struct application_function function, collato_error **error)
{
    collato_status status = connection_enter(connection, error);
    if (status != COLLATO_OK) {
        release_context(function.release, function.context);
        return status;
    }
    status = check_function(connection, name, argument_count, flags, &function, error);
    struct application_function *kept = status == COLLATO_OK ? malloc(sizeof *kept) : NULL;
    if (kept) {
        char terminated[LONGEST_FUNCTION_NAME + 1] = "";
        memcpy(terminated, text_data(name), name.length);
        *kept = function;
        if (register_function(connection->db, terminated, argument_count, flags, kept) != SQLITE_OK) {
            status = connection_error(connection, error);
        }
    } else {
        status = status ? status : error_memory(error);
        release_context(function.release, function.context);
    }
    connection_leave(connection);
    return status;
}
