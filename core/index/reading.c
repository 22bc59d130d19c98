/* Keys and equality for text that may hold lone surrogates. */
#include "core/index/reading.h"

/* The next lone surrogate or U+FFFD, which a stray byte counts as, or 0 at the end. */
static uint32_t next_in_doubt(collato_text text, size_t *position)
{
    while (*position < text.length) {
        uint32_t character = utf8_next(text, position);
        if (!is_scalar_value(character) || character == REPLACEMENT_CHARACTER) {
            return character < STRAY_BYTE ? character : REPLACEMENT_CHARACTER;
        }
    }
    return 0;
}

bool reading_is_in_doubt(struct reading reading, collato_text text)
{
    return reading.keeps_surrogates && next_in_doubt(text, &(size_t){0}) != 0;
}

static size_t sort_key_of_units(const collato_collation *collation, collato_text text, struct buffer *buffer,
                                uint8_t *out, size_t capacity)
{
    buffer->failed = false;
    uint16_t *units = (void *)buffer_reserve(buffer, text.length * sizeof *units);
    if (!units) {
        return SIZE_MAX;
    }
    size_t length = 0;
    for (size_t position = 0; position < text.length;) {
        length += utf16_write(utf8_next(text, &position), units + length);
    }
    return collation_sort_key_utf16(collation, (struct utf16){units, length}, out, capacity);
}

size_t reading_sort_key(struct reading reading, collato_text text, struct buffer *units, uint8_t *out, size_t capacity)
{
    const char surrogate_lead = (char)0xED;
    if (reading.keeps_surrogates && memchr(text_data(text), surrogate_lead, text.length) &&
        reading_is_in_doubt(reading, text)) {
        return sort_key_of_units(reading.collation, text, units, out, capacity);
    }
    return collation_sort_key(reading.collation, text, out, capacity);
}

static bool same_in_doubt(collato_text a, collato_text b)
{
    for (size_t in_a = 0, in_b = 0; in_a < a.length || in_b < b.length;) {
        if (next_in_doubt(a, &in_a) != next_in_doubt(b, &in_b)) {
            return false;
        }
    }
    return true;
}

/* Most look-ups that succeed use the spelling that was stored, which needs no collation. */
bool reading_equal(struct reading reading, collato_text a, collato_text b)
{
    return text_equals(a, b) ||
           (collation_compare(reading.collation, a, b) == 0 && (!reading.keeps_surrogates || same_in_doubt(a, b)));
}
