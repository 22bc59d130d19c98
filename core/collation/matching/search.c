/* The hosts' searches. Under a pinned collation they look for bytes in the folded text. */
#define _GNU_SOURCE /* For memmem. */
#include "core/collation/search.h"

#include "core/base/error.h"
#include "core/collation/matching/culture_search.h"
#include "core/collation/pinned.h"
#include "core/collation/vector.h"

#include <stdlib.h>

enum method {
    BY_BYTES,
    BY_UNITS, /* For a part with a lone surrogate, which .NET also finds in half of a pair. */
    BY_CULTURE
};

struct search {
    collato_collation *collation;
    enum collation_family family;
    enum method method;
    struct buffer part; /* Folded bytes, or the memory of `wide_part`. */
    struct utf16 wide_part;
    struct culture_search culture;
    struct buffer converted; /* The text in its other encoding. */
    struct buffer folded;
};

struct question {
    collato_match match;
    bool wants_position;
    collato_unit unit;
};

collato_status search_check(const collato_collation *collation, collato_error **error)
{
    return collation_family(collation) == FAMILY_LOCALE ? culture_search_check(collation, error) : COLLATO_OK;
}

static bool folds(enum collation_family family)
{
    return family == FAMILY_NOCASE || family == FAMILY_CASEFOLD || family == FAMILY_SQLITE_NOCASE;
}

/* The text that the family searches, in the buffer if it differs. No text if memory ran out. */
static collato_text fold(enum collation_family family, collato_text text, struct buffer *buffer)
{
    if (!folds(family)) {
        return (collato_text){text_data(text), text.length};
    }
    for (size_t size = text.length, room;;) {
        char *out = buffer_reserve(buffer, room = size + LONGEST_CHARACTER);
        if (out && family == FAMILY_SQLITE_NOCASE) {
            vector_copy_in_case(out, text.data, text.length, ASCII_LOWER);
        } else if (out) {
            size = pinned_sort_key(family, text, (uint8_t *)out, room);
        }
        if (size <= room) {
            return (collato_text){out, size};
        }
    }
}

static bool has_lone_surrogate(collato_text text)
{
    for (size_t position = 0; position < text.length;) {
        uint32_t character = utf8_next(text, &position);
        if (is_high_surrogate(character) || is_low_surrogate(character)) {
            return true;
        }
    }
    return false;
}

static void prepare(struct search *search, collato_text part)
{
    bool is_dotnet = search->family == FAMILY_NOCASE || pinned_in_utf16_order(search->family);
    if (search->family == FAMILY_LOCALE && part.length > 0) {
        search->method = BY_CULTURE;
        search->wide_part = utf16_from_utf8(&search->part, part);
        search->culture = culture_search_of(search->collation, search->wide_part);
    } else if (is_dotnet && has_lone_surrogate(part)) {
        search->method = BY_UNITS;
        search->wide_part = utf16_from_utf8(&search->part, part);
    } else {
        collato_text folded = fold(search->family, part, &search->folded);
        buffer_add(&search->part, folded.data ? folded : TEXT(""));
    }
}

collato_status search_compile(const collato_collation *collation, collato_text part, struct search **out,
                              collato_error **error)
{
    *out = NULL;
    collato_status status = search_check(collation, error);
    struct search *search = status ? NULL : calloc(1, sizeof *search);
    if (!search) {
        return status ? status : error_memory(error);
    }
    search->collation = collation_retain(collation);
    search->family = collation_family(collation);
    prepare(search, pinned_trim(search->family, part));
    if (search->part.failed || search->folded.failed) {
        search_free(search);
        return error_memory(error);
    }
    *out = search;
    return COLLATO_OK;
}

collato_status search_compile_utf16(const collato_collation *collation, struct utf16 part, struct search **out,
                                    collato_error **error)
{
    struct buffer narrow = {0};
    buffer_add_utf16(&narrow, part);
    *out = NULL;
    collato_status status =
        narrow.failed ? error_memory(error) : search_compile(collation, buffer_text(&narrow), out, error);
    buffer_free(&narrow);
    return status;
}

void search_free(struct search *search)
{
    if (search) {
        culture_search_free(&search->culture);
        buffer_free(&search->part);
        buffer_free(&search->converted);
        buffer_free(&search->folded);
        collation_release(search->collation);
        free(search);
    }
}

/* Frees what failed, so that the next text gets a fresh try. */
static collato_status out_of_memory(struct search *search, collato_error **error)
{
    buffer_free(&search->converted);
    buffer_free(&search->folded);
    return error_memory(error);
}

/* How many units the start of a folded text has. */
static int64_t count_units(const struct search *search, collato_text text, collato_unit unit)
{
    size_t position = vector_ascii_run(text.data, text.length);
    int64_t count = (int64_t)position;
    for (; position < text.length; count++) {
        bool folded_stray = folds(search->family) && search->family != FAMILY_SQLITE_NOCASE &&
                            (uint8_t)text.data[position] == 0xF4 && (uint8_t)text.data[position + 1] >= 0x90;
        if (folded_stray) {
            position += LONGEST_CHARACTER;
        } else {
            uint32_t character = utf8_next(text, &position);
            count += unit == COLLATO_UNIT_UTF16 && character >= FIRST_SUPPLEMENTARY && character < STRAY_BYTE;
        }
    }
    return count;
}

/* The end of the text that holds any prefix or suffix of `length` folded bytes. */
static collato_text affix_of(collato_text text, collato_match match, size_t length)
{
    size_t most = LONGEST_CHARACTER * (length + 1);
    if (match == COLLATO_MATCH_CONTAINS || text.length <= most) {
        return text;
    }
    size_t cut = utf8_start(text, match == COLLATO_MATCH_STARTS_WITH ? most : text.length - most);
    return text_slice(text,
                      match == COLLATO_MATCH_STARTS_WITH ? (collato_span){0, cut} : (collato_span){cut, text.length});
}

static collato_status find_bytes(struct search *search, struct question question, collato_text text, int64_t *position,
                                 collato_error **error)
{
    collato_text part = buffer_text(&search->part);
    text = affix_of(pinned_trim(search->family, text), question.match, part.length);
    text = fold(search->family, text, &search->folded);
    if (!text.data) {
        return out_of_memory(search, error);
    }
    const char *found = NULL;
    if (question.match == COLLATO_MATCH_CONTAINS) {
        found = memmem(text.data, text.length, part.data, part.length);
    } else if (part.length <= text.length) {
        const char *place =
            question.match == COLLATO_MATCH_ENDS_WITH ? text.data + text.length - part.length : text.data;
        found = memcmp(place, part.data, part.length) == 0 ? place : NULL;
    }
    *position = found ? 0 : -1;
    if (found && question.wants_position) {
        *position = count_units(search, (collato_text){text.data, (size_t)(found - text.data)}, question.unit);
    }
    return COLLATO_OK;
}

static int64_t find_units(const struct search *search, collato_match match, struct utf16 text)
{
    struct utf16 part = search->wide_part;
    while (text.length > 0 && pinned_trims(search->family, text.units[text.length - 1])) {
        text.length--;
    }
    if (part.length > text.length) {
        return -1;
    }
    size_t last = match == COLLATO_MATCH_STARTS_WITH ? 0 : text.length - part.length;
    for (size_t start = match == COLLATO_MATCH_ENDS_WITH ? last : 0; start <= last; start++) {
        if (pinned_compare_utf16(search->family, (struct utf16){text.units + start, part.length}, part) == 0) {
            return (int64_t)start;
        }
    }
    return -1;
}

static collato_status find_wide(struct search *search, struct question question, struct utf16 text, int64_t *position,
                                collato_error **error)
{
    collato_status status = COLLATO_OK;
    if (search->method == BY_CULTURE) {
        status = culture_search_run(&search->culture, question.match, text, position, error);
    } else {
        *position = find_units(search, question.match, text);
    }
    if (!status && question.unit == COLLATO_UNIT_CODE_POINT && *position > 0) {
        size_t end = (size_t)*position;
        *position = 0;
        for (size_t at = 0; at < end; ++*position) {
            utf16_next(text, &at);
        }
    }
    return status;
}

static collato_status find(struct search *search, struct question question, collato_text text, int64_t *position,
                           collato_error **error)
{
    *position = -1;
    if (search->method == BY_BYTES) {
        return find_bytes(search, question, text, position, error);
    }
    struct utf16 wide = utf16_from_utf8(&search->converted, text);
    return wide.units ? find_wide(search, question, wide, position, error) : out_of_memory(search, error);
}

static collato_status find_utf16(struct search *search, struct question question, struct utf16 text, int64_t *position,
                                 collato_error **error)
{
    *position = -1;
    if (search->method != BY_BYTES) {
        return find_wide(search, question, text, position, error);
    }
    search->converted.length = 0;
    buffer_add_utf16(&search->converted, text);
    return search->converted.failed ? out_of_memory(search, error)
                                    : find_bytes(search, question, buffer_text(&search->converted), position, error);
}

collato_status search_test(struct search *search, collato_match match, collato_text text, bool *found,
                           collato_error **error)
{
    int64_t position;
    collato_status status = find(search, (struct question){.match = match}, text, &position, error);
    *found = position >= 0;
    return status;
}

collato_status search_test_utf16(struct search *search, collato_match match, struct utf16 text, bool *found,
                                 collato_error **error)
{
    int64_t position;
    collato_status status = find_utf16(search, (struct question){.match = match}, text, &position, error);
    *found = position >= 0;
    return status;
}

collato_status search_position(struct search *search, collato_text text, collato_unit unit, int64_t *position,
                               collato_error **error)
{
    return find(search, (struct question){COLLATO_MATCH_CONTAINS, true, unit}, text, position, error);
}

collato_status search_position_utf16(struct search *search, struct utf16 text, collato_unit unit, int64_t *position,
                                     collato_error **error)
{
    return find_utf16(search, (struct question){COLLATO_MATCH_CONTAINS, true, unit}, text, position, error);
}
