/* Text that grows. After a failed allocation it stays failed and takes no more, so one check at the end will do. */
#ifndef CORE_BASE_BUFFER_H
#define CORE_BASE_BUFFER_H

#include "core/base/arena.h"

/* All zeros is an empty buffer on the heap. With `arena` set it lives there, and needs no buffer_free. */
struct buffer {
    struct arena *arena;
    char *data; /* Ends with a NUL, once anything was added. */
    size_t length;
    size_t capacity;
    bool failed;
};

void buffer_free(struct buffer *buffer);

/* Room for `count` more bytes at the returned address, or NULL. buffer_set_length takes in what was written. */
char *buffer_reserve(struct buffer *buffer, size_t count);
void buffer_set_length(struct buffer *buffer, size_t length);

void buffer_add(struct buffer *buffer, collato_text text);
void buffer_add_string(struct buffer *buffer, const char *terminated);
void buffer_add_byte(struct buffer *buffer, char byte);
void buffer_format(struct buffer *buffer, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* Adds the text between two `quote` characters, doubling those inside it: '"' for a name and '\'' for a literal. */
void buffer_add_quoted(struct buffer *buffer, collato_text text, char quote);

static inline collato_text buffer_text(const struct buffer *buffer)
{
    return (collato_text){buffer->data ? buffer->data : "", buffer->length};
}

#endif
