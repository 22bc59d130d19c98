/* UTF-16 arguments, turned into the UTF-8 that indexes hold. A lone surrogate survives as its three bytes. */
#ifndef CORE_INDEX_UTF16_INPUT_H
#define CORE_INDEX_UTF16_INPUT_H

#include "core/base/error.h"
#include "core/collation/utf.h"

enum {
    UTF16_LOCAL_SIZE = 512
};

/* One text, which needs the heap only if it is long. */
struct utf16_input {
    collato_text text;
    struct buffer heap;
    uint8_t local[UTF16_LOCAL_SIZE];
};

/* Many texts. */
struct utf16_list {
    collato_text *texts;
    struct buffer bytes;
};

/* Each result is to be freed even after a failure. */
collato_status utf16_input_read(struct utf16_input *input, const uint16_t *units, size_t length, collato_error **error);
collato_status utf16_list_read(struct utf16_list *list, struct utf16 all, const size_t *ends, size_t count,
                               collato_error **error);
void utf16_list_free(struct utf16_list *list);

static inline void utf16_input_free(struct utf16_input *input)
{
    if (input->heap.data) {
        buffer_free(&input->heap);
    }
}

#endif
