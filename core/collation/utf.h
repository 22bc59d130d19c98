/* Reading and writing UTF-8 and UTF-16 without losing anything.
 *
 * A character is a code point, a lone surrogate (three bytes in UTF-8, as Python's "surrogatepass" writes it), or
 * STRAY_BYTE plus a byte that belongs to neither. */
#ifndef CORE_COLLATION_UTF_H
#define CORE_COLLATION_UTF_H

#include "core/base/buffer.h"

enum {
    FIRST_HIGH_SURROGATE = 0xD800,
    FIRST_LOW_SURROGATE = 0xDC00,
    LAST_SURROGATE = 0xDFFF,
    FIRST_HANGUL_SYLLABLE = 0xAC00,
    LAST_HANGUL_SYLLABLE = 0xD7A3,
    REPLACEMENT_CHARACTER = 0xFFFD,
    FIRST_SUPPLEMENTARY = 0x10000,
    STRAY_BYTE = 0x110000,
    LONGEST_CHARACTER = 4 /* In bytes. */
};

struct utf16 {
    const uint16_t *units;
    size_t length;
};

static inline bool is_continuation(char byte)
{
    return ((uint8_t)byte & 0xC0) == 0x80;
}

static inline bool is_high_surrogate(uint32_t character)
{
    return (character & ~0x3FFU) == FIRST_HIGH_SURROGATE;
}

static inline bool is_low_surrogate(uint32_t character)
{
    return (character & ~0x3FFU) == FIRST_LOW_SURROGATE;
}

static inline bool is_hangul_syllable(uint32_t character)
{
    return character >= FIRST_HANGUL_SYLLABLE && character <= LAST_HANGUL_SYLLABLE;
}

/* Whether well-formed text can hold this character. */
static inline bool is_scalar_value(uint32_t character)
{
    return character < FIRST_HIGH_SURROGATE || (character > LAST_SURROGATE && character < STRAY_BYTE);
}

static inline uint16_t high_surrogate_of(uint32_t character)
{
    return (uint16_t)(FIRST_HIGH_SURROGATE + ((character - FIRST_SUPPLEMENTARY) >> 10));
}

static inline uint16_t low_surrogate_of(uint32_t character)
{
    return (uint16_t)(FIRST_LOW_SURROGATE + (character & 0x3FF));
}

/* Reads the character at `*position`, which is inside the text, and steps over it. */
static inline uint32_t utf8_next(collato_text text, size_t *position)
{
    const char *bytes = text.data + *position;
    size_t room = text.length - *position;
    uint32_t lead = (uint8_t)bytes[0];
    if (lead >= 0xC2 && room >= 2 && is_continuation(bytes[1])) {
        uint32_t bits = (lead & 0x1F) << 6 | (bytes[1] & 0x3FU);
        if (lead < 0xE0) {
            *position += 2;
            return bits;
        }
        if (room >= 3 && is_continuation(bytes[2])) {
            bits = (bits & 0x3FF) << 6 | (bytes[2] & 0x3FU);
            if (lead < 0xF0 && bits >= 0x800) {
                *position += 3;
                return bits;
            }
            if (lead >= 0xF0 && room >= 4 && is_continuation(bytes[3]) && bits >= 0x400 && bits < 0x4400) {
                *position += 4;
                return bits << 6 | (bytes[3] & 0x3FU);
            }
        }
    }
    *position += 1;
    return lead < 0x80 ? lead : STRAY_BYTE + lead;
}

/* The start of the character that holds the byte at `position`. The text's end is its own start. */
static inline size_t utf8_start(collato_text text, size_t position)
{
    size_t start = position;
    while (start > 0 && start < text.length && position - start < 3 && is_continuation(text.data[start])) {
        start--;
    }
    size_t end = start;
    if (start < position) {
        utf8_next(text, &end);
    }
    return end > position ? start : position;
}

/* Writes up to four bytes and returns their count. Their order is that of the characters, so a stray byte takes
 * four, as a code point past the last would. */
static inline size_t utf8_write(uint32_t character, uint8_t *out)
{
    if (character < 0x80) {
        out[0] = (uint8_t)character;
        return 1;
    }
    if (character < 0x800) {
        out[0] = (uint8_t)(0xC0 | character >> 6);
        out[1] = (uint8_t)(0x80 | (character & 0x3F));
        return 2;
    }
    size_t length = character < FIRST_SUPPLEMENTARY ? 3 : 4;
    for (size_t i = length - 1; i > 0; i--, character >>= 6) {
        out[i] = (uint8_t)(0x80 | (character & 0x3F));
    }
    out[0] = (uint8_t)((length == 3 ? 0xE0 : 0xF0) | character);
    return length;
}

static inline uint32_t utf16_next(struct utf16 text, size_t *position)
{
    uint32_t unit = text.units[(*position)++];
    if (is_high_surrogate(unit) && *position < text.length && is_low_surrogate(text.units[*position])) {
        return FIRST_SUPPLEMENTARY + ((unit & 0x3FF) << 10) + (text.units[(*position)++] & 0x3FFU);
    }
    return unit;
}

/* Writes one or two units and returns their count. A stray byte becomes U+FFFD. */
static inline size_t utf16_write(uint32_t character, uint16_t *out)
{
    if (character < FIRST_SUPPLEMENTARY || character >= STRAY_BYTE) {
        out[0] = (uint16_t)(character < STRAY_BYTE ? character : REPLACEMENT_CHARACTER);
        return 1;
    }
    out[0] = high_surrogate_of(character);
    out[1] = low_surrogate_of(character);
    return 2;
}

/* utf8_next for a locale collation, in which each maximal subpart of an ill-formed sequence is one U+FFFD. */
uint32_t utf8_next_replacing(collato_text text, size_t *position);

void buffer_add_character(struct buffer *buffer, uint32_t character);
/* Adds the text as UTF-8. */
void buffer_add_utf16(struct buffer *buffer, struct utf16 text);
/* Replaces the buffer's contents by the text in UTF-16, as utf8_next_replacing reads it. */
struct utf16 utf16_from_utf8(struct buffer *buffer, collato_text text);

#endif
