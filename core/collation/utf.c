/* Conversions between the two encodings. */
#include "core/collation/utf.h"

#include <unicode/utf8.h>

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
        UChar32 character;
        U8_NEXT_OR_FFFD(text.data, position, text.length, character);
        if (character < FIRST_SUPPLEMENTARY) {
            units[length++] = (uint16_t)character;
        } else {
            units[length++] = high_surrogate_of((uint32_t)character);
            units[length++] = low_surrogate_of((uint32_t)character);
        }
    }
    return (struct utf16){units, length};
}
