/* Error objects. */
#include "core/base/error.h"

#include <stdlib.h>

#define OUT_OF_MEMORY "out of memory"

/* Shared by all threads, so nothing may write to it. */
static collato_error memory_error = {.status = COLLATO_ERROR_MEMORY,
                                     .message = {OUT_OF_MEMORY, sizeof OUT_OF_MEMORY - 1}};

static collato_error *writable(collato_error **error)
{
    return error && *error != &memory_error ? *error : NULL;
}

collato_status error_memory(collato_error **error)
{
    if (error) {
        *error = &memory_error;
    }
    return COLLATO_ERROR_MEMORY;
}

collato_status error_set(collato_error **error, collato_status status, const char *format, ...)
{
    if (!error) {
        return status;
    }
    collato_error *made = calloc(1, sizeof *made);
    if (made) {
        va_list arguments;
        va_start(arguments, format);
        made->message = arena_format_list(&made->diagnostics.arena, format, arguments);
        va_end(arguments);
        made->status = status;
    }
    if (!made || !made->message.data) {
        error_free(made);
        made = &memory_error;
    }
    *error = made;
    return status;
}

void error_hint(collato_error **error, const char *format, ...)
{
    collato_error *made = writable(error);
    if (made) {
        va_list arguments;
        va_start(arguments, format);
        made->hint = arena_format_list(&made->diagnostics.arena, format, arguments);
        va_end(arguments);
    }
}

void error_suggest(collato_error **error, collato_text nearest)
{
    if (nearest.data) {
        error_hint(error, "did you mean %.*s?", TEXT_ARGUMENTS(nearest));
    }
}

void error_locate(collato_error **error, collato_text source, collato_span span)
{
    collato_error *made = writable(error);
    if (made) {
        made->source = arena_copy(&made->diagnostics.arena, source);
        made->span = made->source.data ? span : (collato_span){0, 0};
    }
}

void error_attach(collato_error **error, const collato_diagnostics *diagnostics)
{
    collato_error *made = writable(error);
    if (made) {
        diagnostics_add_all(&made->diagnostics, diagnostics);
    }
}

void error_set_sqlite_code(collato_error **error, int32_t code)
{
    collato_error *made = writable(error);
    if (made) {
        made->sqlite_code = code;
    }
}

void error_free(collato_error *error)
{
    if (writable(&error)) {
        diagnostics_clear(&error->diagnostics);
        free(error);
    }
}
