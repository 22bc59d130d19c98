/* collato/error.h */
#include "core/base/error.h"

collato_status collato_error_status(const collato_error *error)
{
    return error->status;
}

collato_text collato_error_message(const collato_error *error)
{
    return error->message;
}

collato_text collato_error_hint(const collato_error *error)
{
    return error->hint;
}

collato_text collato_error_source(const collato_error *error)
{
    return error->source;
}

collato_span collato_error_span(const collato_error *error)
{
    return error->span;
}

int32_t collato_error_sqlite_code(const collato_error *error)
{
    return error->sqlite_code;
}

const collato_diagnostics *collato_error_diagnostics(const collato_error *error)
{
    return &error->diagnostics;
}

collato_status collato_code_parse(const char *name, size_t name_len, collato_code *out, collato_error **error)
{
    return code_parse((collato_text){name, name_len}, out, error);
}

void collato_error_free(collato_error *error)
{
    error_free(error);
}
