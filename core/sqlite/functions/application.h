/* The application's own collations and functions. See collato/function.h. */
#ifndef CORE_SQLITE_FUNCTIONS_APPLICATION_H
#define CORE_SQLITE_FUNCTIONS_APPLICATION_H

#include "core/sqlite/connection.h"

/* A scalar function has only `step`. */
struct application_function {
    collato_function_callback step;
    collato_function_callback finish;
    collato_function_callback current;
    collato_function_callback remove;
    void *context;
    collato_release_callback release;
};

struct collato_call {
    sqlite3_context *context;
    void **state; /* NULL in a scalar function. */
};

collato_status application_define_collation(collato_connection *connection, collato_text name,
                                            struct application_collation collation, collato_error **error);
collato_status application_define_function(collato_connection *connection, collato_text name, int32_t argument_count,
                                           uint32_t flags, struct application_function function, collato_error **error);

#endif
