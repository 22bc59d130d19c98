/* Borrowed text, and the ASCII-only name comparison that SQL uses. */
#ifndef CORE_BASE_TEXT_H
#define CORE_BASE_TEXT_H

#include <collato/base.h>

#include <stdbool.h>
#include <string.h>

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* A string literal as text. */
#define TEXT(literal) ((collato_text){"" literal, sizeof(literal) - 1})
#define NO_TEXT ((collato_text){NULL, 0})
/* The two arguments of a "%.*s". */
#define TEXT_ARGUMENTS(text) (int)(text).length, text_data(text)

static inline const char *text_data(collato_text text)
{
    return text.data ? text.data : "";
}

static inline collato_text text_of(const char *terminated)
{
    return (collato_text){terminated, terminated ? strlen(terminated) : 0};
}

static inline collato_text text_slice(collato_text text, collato_span span)
{
    return (collato_text){text_data(text) + span.start, span.end - span.start};
}

static inline bool text_equals(collato_text a, collato_text b)
{
    return a.length == b.length && memcmp(text_data(a), text_data(b), a.length) == 0;
}

static inline bool text_starts_with(collato_text text, collato_text prefix)
{
    return prefix.length == 0 || (text.length >= prefix.length && memcmp(text.data, prefix.data, prefix.length) == 0);
}

static inline char ascii_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c + ('a' - 'A') : c);
}

/* Whether two SQL names are the same: the case of ASCII letters is ignored. */
static inline bool name_equals(collato_text a, collato_text b)
{
    if (a.length != b.length || !a.data || !b.data) {
        return a.length == 0 && b.length == 0;
    }
    for (size_t i = 0; i < a.length; i++) {
        if (ascii_lower(a.data[i]) != ascii_lower(b.data[i])) {
            return false;
        }
    }
    return true;
}

static inline bool name_starts_with(collato_text name, collato_text prefix)
{
    return name.length >= prefix.length && name_equals((collato_text){name.data, prefix.length}, prefix);
}

/* A hash on which equal names agree. */
static inline uint32_t name_hash(collato_text name)
{
    uint32_t hash = 0;
    for (size_t i = 0; i < name.length; i++) {
        hash = (hash + (uint8_t)ascii_lower(name.data[i])) * 0x9E3779B1U;
    }
    return hash ^ (hash >> 16);
}

#endif
