/* Growing text, on the heap or in an arena. */
#include "core/base/buffer.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    FIRST_CAPACITY = 64
};

void buffer_free(struct buffer *buffer)
{
    if (!buffer->arena) {
        free(buffer->data);
    }
    *buffer = (struct buffer){.arena = buffer->arena};
}

static char *resized(struct buffer *buffer, size_t capacity)
{
    if (!buffer->arena) {
        return realloc(buffer->data, capacity);
    }
    char *data = arena_allocate(buffer->arena, capacity, 1);
    return data && buffer->data ? memcpy(data, buffer->data, buffer->length) : data;
}

char *buffer_reserve(struct buffer *buffer, size_t count)
{
    if (buffer->failed || count > SIZE_MAX / 4) {
        buffer->failed = true;
        return NULL;
    }
    size_t needed = buffer->length + count + 1;
    if (needed > buffer->capacity) {
        size_t capacity = buffer->capacity ? buffer->capacity * 2 : FIRST_CAPACITY;
        capacity = capacity < needed ? needed : capacity;
        char *data = resized(buffer, capacity);
        if (!data) {
            buffer->failed = true;
            return NULL;
        }
        data[buffer->length] = '\0';
        buffer->data = data;
        buffer->capacity = capacity;
    }
    return buffer->data + buffer->length;
}

void buffer_set_length(struct buffer *buffer, size_t length)
{
    if (buffer->data) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

void buffer_add(struct buffer *buffer, collato_text text)
{
    char *end = buffer_reserve(buffer, text.length);
    if (end) {
        memcpy(end, text_data(text), text.length);
        buffer_set_length(buffer, buffer->length + text.length);
    }
}

void buffer_add_string(struct buffer *buffer, const char *terminated)
{
    buffer_add(buffer, text_of(terminated));
}

void buffer_add_byte(struct buffer *buffer, char byte)
{
    buffer_add(buffer, (collato_text){&byte, 1});
}

void buffer_format(struct buffer *buffer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    char *end = buffer_reserve(buffer, length < 0 ? SIZE_MAX : (size_t)length);
    if (end) {
        va_start(arguments, format);
        vsnprintf(end, (size_t)length + 1, format, arguments);
        va_end(arguments);
        buffer->length += (size_t)length;
    }
}

void buffer_add_quoted(struct buffer *buffer, collato_text text, char quote)
{
    char *end = buffer_reserve(buffer, 2 * text.length + 2);
    if (!end) {
        return;
    }
    *end++ = quote;
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == quote) {
            *end++ = quote;
        }
        *end++ = text.data[i];
    }
    *end++ = quote;
    buffer_set_length(buffer, (size_t)(end - buffer->data));
}
