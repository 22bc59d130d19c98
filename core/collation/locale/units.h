/* Text in either encoding. A function that is inlined with `wide` constant compiles to code for that one alone. */
#ifndef CORE_COLLATION_LOCALE_UNITS_H
#define CORE_COLLATION_LOCALE_UNITS_H

#include "core/base/compiler.h"
#include "core/base/text.h"

#include <unicode/utf16.h>
#include <unicode/utf8.h>

struct units {
    const void *data;
    size_t length;
    bool wide; /* UTF-16, not UTF-8. */
};

SPECIALISED uint32_t unit_at(struct units text, size_t at)
{
    return text.wide ? ((const uint16_t *)text.data)[at] : ((const uint8_t *)text.data)[at];
}

SPECIALISED struct units units_from(struct units text, size_t start)
{
    if (start > 0) {
        text.data = (const char *)text.data + (start << text.wide);
        text.length -= start;
    }
    return text;
}

/* Whether the unit at `at`, if there is one, can be the rest of a code point. */
SPECIALISED bool unit_trails(struct units text, size_t at)
{
    return at < text.length && (text.wide ? U16_IS_TRAIL(unit_at(text, at)) : U8_IS_TRAIL(unit_at(text, at)));
}

SPECIALISED uint32_t units_next(struct units text, size_t *at)
{
    UChar32 code_point;
    if (text.wide) {
        U16_NEXT((const uint16_t *)text.data, *at, text.length, code_point);
    } else {
        U8_NEXT_OR_FFFD((const uint8_t *)text.data, *at, text.length, code_point);
    }
    return (uint32_t)code_point;
}

/* Returns the code point before `*at`, and moves back to the nearest unit that surely starts one. */
SPECIALISED uint32_t units_previous(struct units text, size_t *at)
{
    size_t end = *at;
    do {
        --*at;
    } while (*at > 0 && unit_trails(text, *at));
    uint32_t code_point = 0;
    for (size_t next = *at; next < end;) {
        code_point = units_next(text, &next);
    }
    return code_point;
}

/* Like units_next, but whatever is ill-formed or beyond U+FFFF gives a surrogate, and leaves `*at` of no use. */
SPECIALISED uint32_t units_next_basic(struct units text, size_t *at)
{
    uint32_t lead = unit_at(text, (*at)++);
    if (text.wide || lead < 0x80) {
        return lead;
    }
    if (USUALLY(lead - 0xC2 < 0x1E && *at < text.length)) {
        uint32_t last = unit_at(text, (*at)++) ^ 0x80;
        return USUALLY(last < 0x40) ? (lead - 0xC0) << 6 | last : 0xD800;
    }
    if (lead - 0xE0 < 0x10 && *at + 1 < text.length) {
        uint32_t middle = unit_at(text, (*at)++) ^ 0x80;
        uint32_t last = unit_at(text, (*at)++) ^ 0x80;
        uint32_t code_point = (lead - 0xE0) << 12 | middle << 6 | last;
        return USUALLY((middle | last) < 0x40 && code_point >= 0x800) ? code_point : 0xD800;
    }
    return 0xD800;
}

#endif
