/* Reading UTF-16 arguments. */
#include "core/index/utf16_input.h"

#include <stdlib.h>

enum {
    BYTES_PER_UNIT = 3 /* At most. */
};

collato_status utf16_input_read(struct utf16_input *input, const uint16_t *units, size_t length, collato_error **error)
{
    struct utf16 text = {units, length};
    input->heap = (struct buffer){0};
    if (length > sizeof input->local / BYTES_PER_UNIT) {
        buffer_add_utf16(&input->heap, text);
        input->text = buffer_text(&input->heap);
        return input->heap.failed ? error_memory(error) : COLLATO_OK;
    }
    size_t size = 0;
    for (size_t position = 0; position < length;) {
        size += utf8_write(utf16_next(text, &position), input->local + size);
    }
    input->text = (collato_text){(const char *)input->local, size};
    return COLLATO_OK;
}

collato_status utf16_list_read(struct utf16_list *list, struct utf16 all, const size_t *ends, size_t count,
                               collato_error **error)
{
    *list = (struct utf16_list){.texts = calloc(count + 1, sizeof *list->texts)};
    if (!list->texts) {
        return error_memory(error);
    }
    for (size_t i = 0, start = 0; i < count; start = ends[i++]) {
        if (ends[i] < start || ends[i] > all.length) {
            return error_set(error, COLLATO_ERROR_ARGUMENT, "string %zu ends at unit %zu, outside %zu to %zu", i,
                             ends[i], start, all.length);
        }
        size_t before = list->bytes.length;
        if (ends[i] > start) {
            buffer_add_utf16(&list->bytes, (struct utf16){all.units + start, ends[i] - start});
        }
        list->texts[i].length = list->bytes.length - before;
    }
    /* Only now has the buffer stopped moving. */
    const char *next = buffer_text(&list->bytes).data;
    for (size_t i = 0; i < count; next += list->texts[i++].length) {
        list->texts[i].data = next;
    }
    return list->bytes.failed ? error_memory(error) : COLLATO_OK;
}

void utf16_list_free(struct utf16_list *list)
{
    free(list->texts);
    buffer_free(&list->bytes);
}
