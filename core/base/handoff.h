/* What crosses the ABI by copy: strings made for the caller, and the caller's option structs. */
#ifndef CORE_BASE_HANDOFF_H
#define CORE_BASE_HANDOFF_H

#include "core/base/buffer.h"

#include <collato/error.h>

struct collato_string {
    size_t length;
    char data[];
};

/* Makes a string of the buffer's text, or fails if the buffer did. It frees the buffer either way. */
collato_status string_from_buffer(struct buffer *buffer, collato_string **out, collato_error **error);

/* Copies an option struct, which starts with a size_t that holds its size, into one of this version. Fields that
 * the caller's lacks are zero, and NULL gives all defaults. A newer field that is set is an error. */
collato_status options_read(void *out, size_t out_size, const void *options, collato_error **error);

#endif
