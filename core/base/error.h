/* Making errors. Every function takes the caller's `error` argument, and does nothing if that is NULL. */
#ifndef CORE_BASE_ERROR_H
#define CORE_BASE_ERROR_H

#include "core/base/diagnostic.h"

struct collato_error {
    collato_status status;
    int32_t sqlite_code;
    collato_text message;
    collato_text hint;
    collato_text source;
    collato_span span;
    collato_diagnostics diagnostics; /* Its arena holds the texts above too. */
};

/* Stores a new error without reading `*error`, and returns `status`. */
collato_status error_set(collato_error **error, collato_status status, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
/* Stores the out-of-memory error, which needs no memory. */
collato_status error_memory(collato_error **error);

/* These add to the error that was just stored. If memory runs out, the detail is left off. */
void error_hint(collato_error **error, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* The hint "did you mean …?", unless `nearest` is no text. */
void error_suggest(collato_error **error, collato_text nearest);
void error_locate(collato_error **error, collato_text source, collato_span span);
void error_attach(collato_error **error, const collato_diagnostics *diagnostics);
void error_set_sqlite_code(collato_error **error, int32_t code);

void error_free(collato_error *error);

/* Whether a failure says nothing about the SQL that met it. */
static inline bool is_machine_fault(collato_status status)
{
    return status == COLLATO_ERROR_MEMORY || status == COLLATO_ERROR_INTERRUPTED || status == COLLATO_ERROR_IO ||
           status == COLLATO_ERROR_BUSY;
}

/* Hands over an error, or NULL, that was caught to be looked at. Without `error` it frees it. */
static inline void error_forward(collato_error **error, collato_error *caught)
{
    if (caught && error) {
        *error = caught;
    } else {
        error_free(caught);
    }
}

#endif
