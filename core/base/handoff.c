/* Strings and option structs at the ABI. */
#include "core/base/handoff.h"

#include "core/base/error.h"

#include <stdlib.h>

collato_status string_from_buffer(struct buffer *buffer, collato_string **out, collato_error **error)
{
    collato_string *string = buffer->failed ? NULL : malloc(sizeof *string + buffer->length + 1);
    if (string) {
        string->length = buffer->length;
        memcpy(string->data, buffer_text(buffer).data, buffer->length + 1);
    }
    buffer_free(buffer);
    *out = string;
    return string ? COLLATO_OK : error_memory(error);
}

collato_status options_read(void *out, size_t out_size, const void *options, collato_error **error)
{
    memset(out, 0, out_size);
    if (!options) {
        return COLLATO_OK;
    }
    size_t size = *(const size_t *)options;
    if (size < sizeof size) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the options' size field must hold the size of their struct");
    }
    for (size_t i = out_size; i < size; i++) {
        if (((const char *)options)[i] != 0) {
            return error_set(error, COLLATO_ERROR_UNSUPPORTED, "an option is set that needs a Collato newer than %s",
                             COLLATO_VERSION_TEXT);
        }
    }
    memcpy(out, options, size < out_size ? size : out_size);
    return COLLATO_OK;
}
