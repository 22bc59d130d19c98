/* Conversions between the two encodings. */
#include "core/collation/utf.h"

#include <unicode/utf8.h>

uint32_t utf8_next_replacing(collato_text text, size_t *position)
{
    size_t start = *position;
    uint32_t character = utf8_next(text, position);
    if (character < STRAY_BYTE) {
        return character;
    }
    UChar32 replaced;
    U8_NEXT_OR_FFFD(text.data, start, text.length, replaced);
    *position = start;
    return (uint32_t)replaced;
}

void buffer_add_character(struct buffer *buffer, uint32_t character)
{
    uint8_t bytes[LONGEST_CHARACTER];
    buffer_add(buffer, (collato_text){(const char *)bytes, utf8_write(character, bytes)});
}

void buffer_add_utf16(struct buffer *buffer, struct utf16 text)
{
    uint8_t *out = (uint8_t *)buffer_reserve(buffer, 3 * text.length);
    if (!out) {
        return;
    }
    size_t length = 0;
    for (size_t position = 0; position < text.length;) {
        length += utf8_write(utf16_next(text, &position), out + length);
    }
    buffer_set_length(buffer, buffer->length + length);
}

struct utf16 utf16_from_utf8(struct buffer *buffer, collato_text text)
{
    buffer->length = 0;
    uint16_t *units = (void *)buffer_reserve(buffer, (text.length + 1) * sizeof *units);
    size_t length = 0;
    for (size_t position = 0; units && position < text.length;) {
        length += utf16_write(utf8_next_replacing(text, &position), units + length);
    }
    return (struct utf16){units, length};
}
