/* Comparison in three steps, each taken only if the one before can't tell:
 *
 *   1. letter by letter from the first difference, while no letter joins a neighbour;
 *   2. cluster by cluster from the last boundary before that difference, then by the keys of what is left;
 *   3. ICU. */
#include "core/collation/locale/compare.h"

#include "core/collation/locale/fallback.h"
#include "core/collation/locale/key.h"
#include "core/collation/locale/paired.h"
#include "core/collation/locale/permuted.h"
#include "core/collation/locale/table.h"
#include "core/collation/vector.h"

#include <unicode/uchar.h>

enum {
    LONG_TEXT = 64 /* Bytes, from which a call for wider instructions pays. */
};

/* The first difference at the secondary level and at the last one, which count if the primary weights are equal. */
struct tie {
    int32_t secondary;
    int32_t last;
};

SPECIALISED void tie_note(struct tie *tie, uint64_t a, uint64_t b)
{
    int32_t secondary = (int32_t)entry_accents(a) - (int32_t)entry_accents(b);
    int32_t last = entry_last(a) - entry_last(b);
    tie->secondary = tie->secondary ? tie->secondary : secondary;
    tie->last = tie->last ? tie->last : last;
}

SPECIALISED int tie_break(const struct locale_collator *collator, struct tie tie)
{
    if (RARELY(collator->format.partial | collator->format.uneven) && !tie.secondary &&
        (collator->format.uneven || !tie.last)) {
        return UNDECIDED;
    }
    int32_t difference = tie.secondary ? tie.secondary : tie.last;
    return (difference > 0) - (difference < 0);
}

SPECIALISED int primary_order(uint64_t a, uint64_t b)
{
    return (a > b) * 2 - 1;
}

SPECIALISED uint64_t word_at(const uint8_t *bytes, size_t size)
{
    uint64_t word = 0;
    memcpy(&word, bytes, size);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

SPECIALISED size_t shared_bytes(const uint8_t *a, const uint8_t *b, size_t limit)
{
    size_t at = 0;
    if (RARELY(limit >= LONG_TEXT)) {
        return vector_shared_prefix(a, b, limit);
    }
    if (limit >= 8) {
        for (size_t last = limit - 8;; at = at + 8 < last ? at + 8 : last) {
            uint64_t difference = word_at(a + at, 8) ^ word_at(b + at, 8);
            if (difference) {
                return at + (unsigned)__builtin_ctzll(difference) / 8;
            }
            if (at == last) {
                return limit;
            }
        }
    }
    if (limit >= 4) {
        size_t last = limit - 4;
        uint64_t difference = (word_at(a, 4) ^ word_at(b, 4)) | (word_at(a + last, 4) ^ word_at(b + last, 4))
                                                                    << last * 8;
        return (unsigned)__builtin_ctzll(difference | (uint64_t)1 << limit * 8) / 8;
    }
    while (at < limit && a[at] == b[at]) {
        at++;
    }
    return at;
}

/* How many units of whole code points two texts start with alike. */
SPECIALISED size_t shared_units(struct units a, struct units b, size_t count)
{
    if (count == UNKNOWN_PREFIX) {
        count = shared_bytes(a.data, b.data, (a.length < b.length ? a.length : b.length) << a.wide) >> a.wide;
    }
    while (count > 0 && (unit_trails(a, count) || unit_trails(b, count))) {
        count--;
    }
    return count;
}

SPECIALISED bool may_follow_heading(struct units text, size_t at)
{
    if (text.wide) {
        return at > 0 && context_is_heading(unit_at(text, at - 1));
    }
    return text.length > 0 && unit_at(text, at < 3 ? 0 : at - 3) == HEADING_LEAD;
}

/* Whether the code point at `at` might join the one before it, which has this entry. */
SPECIALISED uint32_t may_be_joined(const struct locale_collator *collator, uint64_t entry, struct units text, size_t at)
{
    /* At the end this reads the last unit again, which at worst is a false alarm, and saves a branch. */
    uint32_t unit = unit_at(text, at - (at == text.length));
    if (text.wide && unit >= 0x80) {
        unit = unit < 0x800 ? 0xC0 | unit >> 6 : U16_IS_SURROGATE(unit) ? 0xF0 : 0xE0 | unit >> 12;
    }
    return entry & collator->contexts.joining[unit];
}

/* The order of a text that has ended and one that has not. */
SPECIALISED int order_of_rest(const struct locale_collator *collator, struct units rest, size_t at, int order)
{
    uint64_t entry = table_peek(collator, units_next_basic(rest, &at));
    return (entry & ENTRY_DIRECT) && !may_be_joined(collator, entry, rest, at) ? order : UNDECIDED;
}

SPECIALISED int compare_letters(const struct locale_collator *collator, struct units a, struct units b, size_t start)
{
    struct tie tie = {0, 0};
    size_t a_at = start;
    size_t b_at = start;
    while (a_at < a.length && b_at < b.length) {
        uint32_t a_letter = units_next_basic(a, &a_at);
        uint32_t b_letter = units_next_basic(b, &b_at);
        uint64_t x = table_peek(collator, a_letter);
        uint64_t y = table_peek(collator, b_letter);
        if (entry_primary(x) != entry_primary(y)) {
            bool decided = primaries_decide(entry_primary(x), entry_primary(y)) &&
                           !(((x | y) & ENTRY_JOINS_BACK) | may_be_joined(collator, x, a, a_at) |
                             may_be_joined(collator, y, b, b_at));
            return USUALLY(decided) ? primary_order(x, y) : UNDECIDED;
        }
        if (RARELY(!(x & y & ENTRY_DIRECT))) {
            return UNDECIDED;
        }
        tie_note(&tie, x, y);
        /* Texts that differ in one capital or accent often go on alike. */
        if (a_letter == b_letter && !may_be_joined(collator, x, a, a_at)) {
            size_t shared = shared_units(units_from(a, a_at), units_from(b, b_at), UNKNOWN_PREFIX);
            a_at += shared;
            b_at += shared;
            if (RARELY(may_follow_heading(a, a_at))) {
                return UNDECIDED;
            }
        }
    }
    if (a_at < a.length) {
        return order_of_rest(collator, a, a_at, 1);
    }
    return b_at < b.length ? order_of_rest(collator, b, b_at, -1) : tie_break(collator, tie);
}

SPECIALISED uint64_t entry_at(const struct locale_collator *collator, struct units text, size_t at)
{
    return at < text.length ? table_entry(collator, units_next(text, &at)) : 0;
}

/* The last place, up to the first difference, across which nothing joins in either text. */
SPECIALISED size_t find_boundary(const struct locale_collator *collator, struct units a, struct units b, size_t at)
{
    while (at > 0) {
        uint64_t after = entry_at(collator, a, at) | entry_at(collator, b, at);
        size_t earlier = at;
        if (!entries_join(table_entry(collator, units_previous(a, &earlier)), after)) {
            break;
        }
        at = earlier;
    }
    return at;
}

/* Whether the entry has all of its primary weights. */
SPECIALISED bool has_whole_primary(uint64_t entry)
{
    return (entry & ENTRY_SIMPLE) || ((entry & ENTRY_DETAILED) && (entry_primary(entry) & 0xFF) == 0);
}

/* The next entry that may have a primary weight, or 0 at the end. Clears `*simple` if it passes other weights. */
SPECIALISED uint64_t next_primary(const struct locale_collator *collator, struct units text, size_t *at, bool *simple)
{
    while (*at < text.length) {
        uint64_t entry = table_next(collator, text, at);
        *simple &= (entry & ENTRY_SIMPLE) || entry_is_ignorable(entry);
        if (entry_primary(entry) || !(entry & ENTRY_DETAILED)) {
            return entry;
        }
    }
    return 0;
}

/* Clears `*tabled` if it stopped at an entry that only ICU knows. */
SPECIALISED int compare_clusters(const struct locale_collator *collator, struct units a, struct units b, size_t start,
                                 bool *tabled)
{
    struct tie tie = {0, 0};
    bool simple = true;
    for (size_t a_at = start, b_at = start;;) {
        uint64_t x = next_primary(collator, a, &a_at, &simple);
        uint64_t y = next_primary(collator, b, &b_at, &simple);
        if (!x && !y) {
            return simple ? tie_break(collator, tie) : UNDECIDED;
        }
        bool differ = entry_primary(x) != entry_primary(y);
        if (differ && (!x || !y || primaries_decide(entry_primary(x), entry_primary(y)))) {
            return primary_order(x, y);
        }
        if (differ || !has_whole_primary(x) || !has_whole_primary(y)) {
            *tabled = (x & (ENTRY_SIMPLE | ENTRY_DETAILED)) && (y & (ENTRY_SIMPLE | ENTRY_DETAILED));
            return UNDECIDED;
        }
        tie_note(&tie, x, y);
    }
}

/* ICU's list of the marks to step back over can be one that was compiled for Unicode 8. */
static bool is_recent(uint32_t code_point)
{
    UVersionInfo age;
    u_charAge((UChar32)code_point, age);
    return age[0] > 8;
}

/* Whether ICU, starting at `at`, would forget that an ignored space came before, that backward accents go on to the
 * left, or that it is inside a number or among the marks of a letter. */
SPECIALISED bool is_bad_start(const struct locale_collator *collator, struct units text, size_t at)
{
    if (at == text.length) {
        return false;
    }
    uint32_t code_point = units_next(text, &at);
    if (collator->contexts.numeric && code_point >= 0x80 && u_isdigit((UChar32)code_point)) {
        return true;
    }
    uint64_t entry = table_entry(collator, code_point);
    if ((entry & ENTRY_MARK) && is_recent(code_point)) {
        return true;
    }
    bool is_mark = (entry & ENTRY_MARK) && (entry & ENTRY_JOINS_ALL) != ENTRY_JOINS_ALL;
    bool is_letter =
        (entry & ENTRY_SIMPLE) || (!collator->format.backwards && (entry & ENTRY_DETAILED) && entry_primary(entry));
    return (collator->format.shifted || collator->format.backwards) && !is_letter && !is_mark;
}

/* ICU skips a shared prefix too, and steps back from its end only over marks and contractions. If it then starts in a
 * bad place, it disagrees with its own keys. */
SPECIALISED bool icu_may_misstep(const struct locale_collator *collator, struct units a, struct units b, size_t at)
{
    if (!collator->contexts_ready || collator->misordered) {
        return true;
    }
    for (; at > 0; units_previous(a, &at)) {
        if (is_bad_start(collator, a, at) || is_bad_start(collator, b, at)) {
            return true;
        }
        if (!((entry_at(collator, a, at) | entry_at(collator, b, at)) & ENTRY_JOINS_BACK)) {
            break;
        }
    }
    return false;
}

SPECIALISED int compare_in_context(const struct locale_collator *collator, struct units a, struct units b,
                                   size_t difference)
{
    if (difference == a.length && difference == b.length) {
        return 0;
    }
    size_t start = find_boundary(collator, a, b, difference);
    bool tabled = true;
    int order = compare_clusters(collator, a, b, start, &tabled);
    if (order != UNDECIDED) {
        return order;
    }
    start = collator->format.backwards || collator->format.uneven ? 0 : start;
    if (tabled && key_compare_short(collator, units_from(a, start), units_from(b, start), &order)) {
        return order;
    }
    return icu_may_misstep(collator, a, b, difference) ? fallback_compare_keys(collator, a, b)
                                                       : fallback_compare(collator, a, b);
}

OUT_OF_LINE int compare_utf8_in_context(const struct locale_collator *collator, const void *a, size_t a_length,
                                        const void *b, size_t b_length, size_t shared)
{
    return compare_in_context(collator, (struct units){a, a_length, false}, (struct units){b, b_length, false}, shared);
}

OUT_OF_LINE int compare_utf16_in_context(const struct locale_collator *collator, const void *a, size_t a_length,
                                         const void *b, size_t b_length, size_t shared)
{
    return compare_in_context(collator, (struct units){a, a_length, true}, (struct units){b, b_length, true}, shared);
}

SPECIALISED int compare(const struct locale_collator *collator, struct units a, struct units b, size_t shared)
{
    shared = shared_units(a, b, shared);
    int order = RARELY(may_follow_heading(a, shared)) ? UNDECIDED : compare_letters(collator, a, b, shared);
    if (USUALLY(order != UNDECIDED)) {
        return order;
    }
    return (a.wide ? compare_utf16_in_context : compare_utf8_in_context)(collator, a.data, a.length, b.data, b.length,
                                                                         shared);
}

__attribute__((noinline)) int compare_utf8_from(const struct locale_collator *collator, const char *a, size_t a_length,
                                                const char *b, size_t b_length, size_t shared)
{
    return compare(collator, (struct units){a, a_length, false}, (struct units){b, b_length, false}, shared);
}

/* Most strings that have nothing to do with each other part at their first letter. */
SPECIALISED int compare_initials(const struct locale_collator *collator, const uint8_t *a, const uint8_t *b)
{
    if (a[0] == b[0]) {
        return UNDECIDED;
    }
    uint32_t x = collator->planes.ranks[a[0]];
    uint32_t y = collator->planes.ranks[b[0]];
    uint32_t joining = collator->contexts.joining[a[1]] | collator->contexts.joining[b[1]];
    return x == y || (((a[0] | b[0] | x | y) & 0x80) | joining) ? UNDECIDED : (x > y) * 2 - 1;
}

int locale_compare(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                   size_t b_length)
{
    if (USUALLY(planes_ready(&collator->planes, 0))) {
        int order = a_length > 1 && b_length > 1 ? compare_initials(collator, (const uint8_t *)a, (const uint8_t *)b)
                                                 : UNDECIDED;
        if (order != UNDECIDED) {
            return order;
        }
#ifdef __x86_64__
        if (USUALLY(permuted_usable())) {
            return permuted_compare(collator, a, a_length, b, b_length);
        }
        if (USUALLY(vector_level >= VECTOR_AVX2)) {
            return paired_compare(collator, a, a_length, b, b_length);
        }
#endif
    }
    return compare_utf8_from(collator, a, a_length, b, b_length, UNKNOWN_PREFIX);
}

int locale_compare_utf16(const struct locale_collator *collator, const uint16_t *a, size_t a_length, const uint16_t *b,
                         size_t b_length)
{
    return compare(collator, (struct units){a, a_length, true}, (struct units){b, b_length, true}, UNKNOWN_PREFIX);
}
