/* Widths follow Unicode's East Asian Width, a code point at a time, as terminals count them. */
#include "core/base/display.h"

#include <unicode/uchar.h>
#include <unicode/utf8.h>

enum {
    DELETE = 0x7F,
    SOFT_HYPHEN = 0xAD,
    SYMBOL_FOR_NUL = 0x2400,
    SYMBOL_FOR_DELETE = 0x2421,
    REPLACEMENT = 0xFFFD
};

/* C1 controls, line and paragraph separators, and the embeddings, overrides and isolates that reorder a line. */
static bool is_harmful(UChar32 point)
{
    return point < 0xA0 || (point >= 0x2028 && point <= 0x202E) || (point >= 0x2066 && point <= 0x2069);
}

static size_t width_of(UChar32 point)
{
    int32_t syllable_part = u_getIntPropertyValue(point, UCHAR_HANGUL_SYLLABLE_TYPE);
    bool invisible = (U_GET_GC_MASK(point) & (U_GC_MN_MASK | U_GC_ME_MASK | U_GC_CF_MASK)) && point != SOFT_HYPHEN;
    if (invisible || syllable_part == U_HST_VOWEL_JAMO || syllable_part == U_HST_TRAILING_JAMO) {
        return 0;
    }
    int32_t width = u_getIntPropertyValue(point, UCHAR_EAST_ASIAN_WIDTH);
    return width == U_EA_WIDE || width == U_EA_FULLWIDTH ? 2 : 1;
}

struct glyph glyph_at(collato_text text, size_t offset)
{
    const uint8_t *bytes = (const uint8_t *)text.data + offset;
    if (bytes[0] <= DELETE) {
        return (struct glyph){1, 1,
                              bytes[0] < ' '       ? SYMBOL_FOR_NUL + bytes[0]
                              : bytes[0] == DELETE ? SYMBOL_FOR_DELETE
                                                   : 0};
    }
    size_t length = 0;
    UChar32 point;
    U8_NEXT(bytes, length, text.length - offset, point);
    return is_harmful(point) ? (struct glyph){length, 1, REPLACEMENT} : (struct glyph){length, width_of(point), 0};
}

size_t glyph_start(collato_text text, size_t offset)
{
    for (size_t back = 1; offset < text.length && back <= offset && back < U8_MAX_LENGTH; back++) {
        if (glyph_at(text, offset - back).length > back) {
            return offset - back;
        }
    }
    return offset;
}

size_t display_width(collato_text text)
{
    size_t width = 0;
    for (size_t offset = 0; offset < text.length;) {
        struct glyph glyph = glyph_at(text, offset);
        width += glyph.width;
        offset += glyph.length;
    }
    return width;
}

void display_add(struct buffer *out, collato_text text)
{
    size_t added = 0;
    for (size_t offset = 0; offset < text.length;) {
        struct glyph glyph = glyph_at(text, offset);
        if (glyph.stand_in) {
            uint8_t symbol[U8_MAX_LENGTH];
            size_t length = 0;
            U8_APPEND_UNSAFE(symbol, length, glyph.stand_in);
            buffer_add(out, text_slice(text, (collato_span){added, offset}));
            buffer_add(out, (collato_text){(const char *)symbol, length});
            added = offset + glyph.length;
        }
        offset += glyph.length;
    }
    buffer_add(out, text_slice(text, (collato_span){added, text.length}));
}

struct position position_after(struct position start, collato_text text)
{
    struct position position = start;
    const char *rest = text_data(text);
    const char *end = rest + text.length;
    for (const char *found; (found = memchr(rest, '\n', (size_t)(end - rest))); rest = found + 1) {
        position = (struct position){position.line + 1, 1};
    }
    for (; rest < end; rest++) {
        position.column += !U8_IS_TRAIL(*rest);
    }
    return position;
}
