/* collato/function.h */
#include "core/sqlite/functions/application.h"
#include "core/sqlite/value.h"

collato_status collato_connection_define_collation(collato_connection *connection, const char *name, size_t name_len,
                                                   collato_compare_callback compare, collato_key_callback key,
                                                   void *context, collato_release_callback release,
                                                   collato_error **error)
{
    struct application_collation collation = {.compare = compare, .key = key, .context = context, .release = release};
    return application_define_collation(connection, (collato_text){name, name_len}, collation, error);
}

collato_status collato_connection_define_function(collato_connection *connection, const char *name, size_t name_len,
                                                  int32_t argument_count, uint32_t flags,
                                                  collato_function_callback function, void *context,
                                                  collato_release_callback release, collato_error **error)
{
    struct application_function scalar = {.step = function, .context = context, .release = release};
    return application_define_function(connection, (collato_text){name, name_len}, argument_count, flags, scalar,
                                       error);
}

collato_status collato_connection_define_aggregate(collato_connection *connection, const char *name, size_t name_len,
                                                   int32_t argument_count, uint32_t flags,
                                                   collato_function_callback step, collato_function_callback finish,
                                                   collato_function_callback current, collato_function_callback remove,
                                                   void *context, collato_release_callback release,
                                                   collato_error **error)
{
    struct application_function aggregate = {step, finish, current, remove, context, release};
    return application_define_function(connection, (collato_text){name, name_len}, argument_count, flags, aggregate,
                                       error);
}

void collato_call_return(collato_call *call, const collato_value *value)
{
    value_return(call->context, value);
}

void collato_call_fail(collato_call *call, const char *message, size_t message_len)
{
    sqlite3_result_error(call->context, message ? message : "", message_len < INT32_MAX ? (int)message_len : INT32_MAX);
}

void *collato_call_state(const collato_call *call)
{
    return call->state ? *call->state : NULL;
}

void collato_call_set_state(collato_call *call, void *state)
{
    if (call->state) {
        *call->state = state;
    }
}
