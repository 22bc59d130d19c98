/* Each decode function returns how many bytes it took. */
#include "core/sql/script/decoder.h"

#include <unicode/utf16.h>
#include <unicode/utf8.h>

enum {
    LONGEST_MARK = 4
};

static size_t decode_mark(struct decoder *decoder, collato_text bytes)
{
    decoder->encoding = ENCODING_UTF8;
    if (text_starts_with(bytes, TEXT("\xFF\xFE\0\0")) || text_starts_with(bytes, TEXT("\0\0\xFE\xFF"))) {
        decoder->fault = FAULT_UTF32;
    } else if (text_starts_with(bytes, TEXT("\xFF\xFE")) || text_starts_with(bytes, TEXT("\xFE\xFF"))) {
        decoder->encoding = bytes.data[0] == '\xFF' ? ENCODING_UTF16_LITTLE : ENCODING_UTF16_BIG;
        return 2;
    }
    return text_starts_with(bytes, TEXT("\xEF\xBB\xBF")) ? 3 : 0;
}

/* Whether the eight bytes are ASCII, and none is NUL. */
static bool is_plain_word(const uint8_t *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return ((word | (word - 0x0101010101010101U)) & 0x8080808080808080U) == 0;
}

static size_t well_formed_length(struct decoder *decoder, collato_text text, bool last)
{
    const uint8_t *bytes = (const uint8_t *)text.data;
    size_t length = 0;
    while (length < text.length) {
        if (text.length - length >= sizeof(uint64_t) && is_plain_word(bytes + length)) {
            length += sizeof(uint64_t);
            continue;
        }
        size_t end = length;
        UChar32 point;
        U8_NEXT(bytes, end, text.length, point);
        if (point == 0) {
            /* A script starts with ASCII, and in UTF-16 half of such a character is NUL. */
            decoder->fault = decoder->decoded + length < 2 ? FAULT_UNMARKED_UTF16 : FAULT_NUL;
        } else if (point < 0 && (last || end < text.length)) {
            decoder->fault = FAULT_NOT_UTF8;
            decoder->faulty_byte = bytes[length];
        }
        if (point <= 0) {
            break;
        }
        length = end;
    }
    return length;
}

static size_t decode_utf8(struct decoder *decoder, collato_text bytes, bool last, struct buffer *out)
{
    size_t length = well_formed_length(decoder, bytes, last);
    size_t added = 0;
    if (!decoder->keep_line_ends) {
        length -= !last && length == bytes.length && length > 0 && bytes.data[length - 1] == '\r';
        for (const char *found = bytes.data; (found = memchr(found, '\r', (size_t)(bytes.data + length - found)));) {
            size_t next = (size_t)(++found - bytes.data);
            if (next < length && *found == '\n') {
                buffer_add(out, text_slice(bytes, (collato_span){added, next - 1}));
                added = next;
            }
        }
    }
    buffer_add(out, text_slice(bytes, (collato_span){added, length}));
    return length;
}

/* -1 past the last whole unit. */
static UChar32 unit_at(const struct decoder *decoder, collato_text bytes, size_t offset)
{
    if (offset + 2 > bytes.length) {
        return -1;
    }
    size_t high = decoder->encoding == ENCODING_UTF16_LITTLE;
    return (uint8_t)bytes.data[offset + high] << 8 | (uint8_t)bytes.data[offset + 1 - high];
}

static size_t decode_utf16(struct decoder *decoder, collato_text bytes, bool last, struct buffer *out)
{
    char *text = buffer_reserve(out, bytes.length / 2 * 3);
    size_t length = 0;
    size_t taken = 0;
    while (text && taken < bytes.length) {
        UChar32 point = unit_at(decoder, bytes, taken);
        UChar32 next = unit_at(decoder, bytes, taken + 2);
        if (!last && (point < 0 || (next < 0 && (U16_IS_LEAD(point) || point == '\r')))) {
            break;
        }
        if (U16_IS_LEAD(point) && U16_IS_TRAIL(next)) {
            point = U16_GET_SUPPLEMENTARY(point, next);
        }
        if (point <= 0 || U_IS_SURROGATE(point)) {
            decoder->fault = point == 0 ? FAULT_NUL : FAULT_BROKEN_UTF16;
            break;
        }
        if (point != '\r' || next != '\n' || decoder->keep_line_ends) {
            U8_APPEND_UNSAFE(text, length, point);
        }
        taken += U_IS_BMP(point) ? 2 : 4;
    }
    buffer_set_length(out, out->length + length);
    return taken;
}

static void drop_bytes(struct decoder *decoder, size_t count)
{
    struct buffer *bytes = &decoder->bytes;
    memmove(bytes->data, bytes->data + count, bytes->length - count);
    buffer_set_length(bytes, bytes->length - count);
    decoder->decoded += count;
}

void decoder_run(struct decoder *decoder, bool last, struct buffer *out)
{
    collato_text bytes = buffer_text(&decoder->bytes);
    if (bytes.length == 0) {
        return;
    }
    if (decoder->encoding == ENCODING_UNKNOWN) {
        uint8_t first = (uint8_t)bytes.data[0];
        if (!last && bytes.length < LONGEST_MARK && (first == 0 || first >= 0x80)) {
            return;
        }
        drop_bytes(decoder, decode_mark(decoder, bytes));
        bytes = buffer_text(&decoder->bytes);
    }
    if (decoder->fault == FAULT_NONE) {
        drop_bytes(decoder, decoder->encoding == ENCODING_UTF8 ? decode_utf8(decoder, bytes, last, out)
                                                               : decode_utf16(decoder, bytes, last, out));
    }
}
