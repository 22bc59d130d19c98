/* .NET has three algorithms for a culture's searches, which disagree at the edges, so we take the one that it would:
 * - in English and the invariant culture, a comparison of characters for as long as all that it sees is plain ASCII;
 * - for a prefix or suffix with no option but IgnoreCase, a walk over collation elements;
 * - otherwise ICU's string search, on grapheme boundaries. */
#include "core/collation/matching/culture_search.h"

#include "core/base/error.h"
#include "core/collation/state.h"

#include <unicode/ustring.h>

enum {
    NOT_FOUND = -1,
    ASK_ICU = -2
};

static bool has_ascii_shortcut(const collato_collation *collation)
{
    const struct locale_state *state = collation->state;
    const char *language = state->meaning.tag.language;
    return (!language[0] || strcmp(language, "en") == 0) && !state->custom &&
           !strstr(state->language_tag.data, "-u-") && !(state->meaning.modifiers & COLLATO_COMPARE_IGNORE_SYMBOLS);
}

static bool walks_elements(uint32_t modifiers)
{
    return (modifiers & ~(uint32_t)COLLATO_COMPARE_IGNORE_CASE) == 0;
}

collato_status culture_search_check(const collato_collation *collation, collato_error **error)
{
    const struct locale_state *state = collation->state;
    if (state->meaning.modifiers & COLLATO_COMPARE_NUMERIC_ORDERING) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "%s can't search: .NET has no search with NumericOrdering",
                  state->name.data);
        error_hint(error, "search under the same locale without NUMERIC, or use LIKE");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    /* No CompareOptions value goes past the third level, and there ICU's search can crash or never end. */
    if (locale_attribute(collation->collator, UCOL_STRENGTH) > UCOL_TERTIARY) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "%s can't search: it compares more than three levels",
                  state->name.data);
        error_hint(error, "search under the same locale at its usual strength, or use LIKE");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    return COLLATO_OK;
}

bool culture_search_keeps_primaries(const collato_collation *collation)
{
    /* POSIX order tells A from a at the primary level, and the shortcut doesn't. */
    if (has_ascii_shortcut(collation) && collation->state->meaning.tag.variant[0]) {
        return false;
    }
    /* When it shifts symbols, ICU's search takes the halves of a long primary weight for two weights, and may skip
     * one and keep the other. */
    return walks_elements(collation_modifiers(collation)) ||
           locale_attribute(collation->collator, UCOL_ALTERNATE_HANDLING) != UCOL_SHIFTED;
}

struct culture_search culture_search_of(const collato_collation *collation, struct utf16 part)
{
    return (struct culture_search){collation->collator, collation_modifiers(collation), has_ascii_shortcut(collation),
                                   .part = part};
}

void culture_search_free(struct culture_search *search)
{
    usearch_close(search->search);
    ubrk_close(search->graphemes);
    ucol_closeElements(search->part_elements);
    ucol_closeElements(search->text_elements);
    buffer_free(&search->without_returns);
}

static bool is_plain(uint16_t unit)
{
    return (unit >= ' ' && unit <= '~') || unit == '\t' || unit == '\v' || unit == '\f';
}

static bool is_all_plain(struct utf16 text)
{
    size_t count = 0;
    while (count < text.length && is_plain(text.units[count])) {
        count++;
    }
    return count == text.length;
}

static bool same_ascii(const struct culture_search *search, uint16_t a, uint16_t b)
{
    return a == b ||
           ((search->modifiers & COLLATO_COMPARE_IGNORE_CASE) && ascii_lower((char)a) == ascii_lower((char)b));
}

/* Counts from either end. Past the other end there is a space. */
static uint16_t unit_at(struct utf16 text, size_t index, bool from_end)
{
    return index < text.length ? text.units[from_end ? text.length - 1 - index : index] : ' ';
}

static int64_t ascii_affix(const struct culture_search *search, struct utf16 text, bool from_end)
{
    struct utf16 part = search->part;
    for (size_t i = 0;; i++) {
        uint16_t have = unit_at(text, i, from_end);
        uint16_t want = unit_at(part, i, from_end);
        if (!is_plain(have) || !is_plain(want)) {
            return ASK_ICU;
        }
        if (i == part.length || i == text.length) {
            return i == part.length ? 0 : NOT_FOUND;
        }
        if (!same_ascii(search, have, want)) {
            return (unit_at(text, i + 1, from_end) | unit_at(part, i + 1, from_end)) >= 0x80 ? ASK_ICU : NOT_FOUND;
        }
    }
}

static int64_t ascii_index(const struct culture_search *search, struct utf16 text)
{
    struct utf16 part = search->part;
    if (!is_all_plain(part) || (part.length > text.length && !is_all_plain(text))) {
        return ASK_ICU;
    }
    for (size_t start = 0; start + part.length <= text.length; start++) {
        size_t same = 0;
        for (; same < part.length; same++) {
            if (!is_plain(text.units[start + same])) {
                return ASK_ICU;
            }
            if (!same_ascii(search, text.units[start + same], part.units[same])) {
                break;
            }
        }
        if (unit_at(text, start + same + (same < part.length), false) >= 0x80) {
            return ASK_ICU;
        }
        if (same == part.length) {
            return (int64_t)start;
        }
    }
    return NOT_FOUND;
}

static void start_elements(const UCollator *icu, UCollationElements **elements, struct utf16 text, UErrorCode *status)
{
    if (*elements) {
        ucol_setText(*elements, text.units, (int32_t)text.length, status);
    } else {
        *elements = ucol_openElements(icu, text.units, (int32_t)text.length, status);
    }
}

static int32_t next_element(UCollationElements *elements, bool from_end, UErrorCode *status)
{
    return from_end ? ucol_previous(elements, status) : ucol_next(elements, status);
}

static bool elements_affix(struct culture_search *search, struct utf16 text, bool from_end, UErrorCode *status)
{
    start_elements(search->icu, &search->part_elements, search->part, status);
    start_elements(search->icu, &search->text_elements, text, status);
    UColAttributeValue strength = ucol_getStrength(search->icu);
    uint32_t mask = strength == UCOL_PRIMARY ? 0xFFFF0000 : strength == UCOL_SECONDARY ? 0xFFFFFF00 : UINT32_MAX;
    while (U_SUCCESS(*status)) {
        int32_t want = next_element(search->part_elements, from_end, status);
        int32_t have = next_element(search->text_elements, from_end, status);
        while (want == 0) {
            want = next_element(search->part_elements, from_end, status);
        }
        if (want == UCOL_NULLORDER) {
            bool accent_follows = ucol_primaryOrder(have) == 0 && ucol_secondaryOrder(have) != 0;
            return from_end || !accent_follows;
        }
        while (have == 0) {
            have = next_element(search->text_elements, from_end, status);
        }
        if (((uint32_t)want ^ (uint32_t)have) & mask) {
            break;
        }
    }
    return false;
}

/* .NET's graphemes are Unicode's, except that CR and LF are two. Showing the break iterator another control character
 * in the place of CR has that effect. */
static void split_line_ends(struct culture_search *search, struct utf16 text, UErrorCode *status)
{
    if (!u_memchr(text.units, '\r', (int32_t)text.length)) {
        return;
    }
    uint16_t *copy = (void *)buffer_reserve(&search->without_returns, text.length * sizeof *copy);
    if (!copy) {
        buffer_free(&search->without_returns);
        *status = U_MEMORY_ALLOCATION_ERROR;
        return;
    }
    for (size_t i = 0; i < text.length; i++) {
        copy[i] = text.units[i] == '\r' ? '\t' : text.units[i];
    }
    ubrk_setText(search->graphemes, copy, (int32_t)text.length, status);
}

static int32_t string_search(struct culture_search *search, struct utf16 text, bool from_end, UErrorCode *status)
{
    if (!search->graphemes) {
        search->graphemes = ubrk_open(UBRK_CHARACTER, "", NULL, 0, status);
    }
    if (search->search) {
        usearch_setText(search->search, text.units, (int32_t)text.length, status);
    } else {
        search->search = usearch_openFromCollator(search->part.units, (int32_t)search->part.length, text.units,
                                                  (int32_t)text.length, search->icu, search->graphemes, status);
    }
    split_line_ends(search, text, status);
    if (U_FAILURE(*status)) {
        return USEARCH_DONE;
    }
    return from_end ? usearch_last(search->search, status) : usearch_first(search->search, status);
}

static bool equals_nothing(const struct culture_search *search, struct utf16 text)
{
    return ucol_equal(search->icu, text.units, (int32_t)text.length, u"", 0);
}

static bool has_no_elements(struct culture_search *search, struct utf16 text, UErrorCode *status)
{
    start_elements(search->icu, &search->text_elements, text, status);
    int32_t element = 0;
    while (element == 0 && U_SUCCESS(*status)) {
        element = ucol_next(search->text_elements, status);
    }
    return element == UCOL_NULLORDER;
}

static bool searched_affix(struct culture_search *search, struct utf16 text, bool from_end, UErrorCode *status)
{
    int32_t start = text.length > 0 ? string_search(search, text, from_end, status) : USEARCH_DONE;
    if (start == USEARCH_DONE) {
        return false;
    }
    size_t end = (size_t)start + (size_t)usearch_getMatchedLength(search->search);
    struct utf16 outside = {from_end ? text.units + end : text.units, from_end ? text.length - end : (size_t)start};
    if (from_end) {
        /* A backward match leaves elements in ICU's buffer, which the next backward search would take for its own. */
        usearch_close(search->search);
        search->search = NULL;
    }
    return has_no_elements(search, outside, status);
}

static int64_t ask_icu(struct culture_search *search, collato_match match, struct utf16 text, UErrorCode *status)
{
    search->icu = locale_icu(search->collator);
    if (!search->icu) {
        *status = U_MEMORY_ALLOCATION_ERROR;
        return NOT_FOUND;
    }
    bool from_end = match == COLLATO_MATCH_ENDS_WITH;
    if (match == COLLATO_MATCH_CONTAINS && text.length > 0) {
        return string_search(search, text, false, status);
    }
    bool found = match == COLLATO_MATCH_CONTAINS     ? equals_nothing(search, search->part)
                 : walks_elements(search->modifiers) ? elements_affix(search, text, from_end, status)
                                                     : searched_affix(search, text, from_end, status);
    return found ? 0 : NOT_FOUND;
}

collato_status culture_search_run(struct culture_search *search, collato_match match, struct utf16 text,
                                  int64_t *position, collato_error **error)
{
    if (text.length > INT32_MAX || search->part.length > INT32_MAX) {
        return error_set(error, COLLATO_ERROR_LIMIT, "a search under a locale takes at most %d UTF-16 units",
                         INT32_MAX);
    }
    *position = !search->ascii_shortcut           ? ASK_ICU
                : match == COLLATO_MATCH_CONTAINS ? ascii_index(search, text)
                                                  : ascii_affix(search, text, match == COLLATO_MATCH_ENDS_WITH);
    UErrorCode status = U_ZERO_ERROR;
    if (*position == ASK_ICU) {
        *position = ask_icu(search, match, text, &status);
    }
    /* .NET takes any other failure of ICU's search for no match. */
    return status == U_MEMORY_ALLOCATION_ERROR ? error_memory(error) : COLLATO_OK;
}
