/* The collations that never change with the machine: every family but FAMILY_LOCALE.
 *
 * Each gives a character one or more weights, and compares the weights in turn. A sort key is the weights written as
 * UTF-8, so that of well-formed text is nearly always text too. */
#ifndef CORE_COLLATION_PINNED_H
#define CORE_COLLATION_PINNED_H

#include "core/collation/case_tables.h"
#include "core/collation/collation.h"

static inline bool pinned_in_utf16_order(enum collation_family family)
{
    return family == FAMILY_ORDINAL || family == FAMILY_RTRIM;
}

/* Writes the up to LONGEST_FOLDING characters that stand for this one in a comparison, and returns their count. */
static inline size_t pinned_fold(enum collation_family family, uint32_t character, uint32_t *out)
{
    if (family == FAMILY_CASEFOLD) {
        return case_fold(character, out);
    }
    if (family == FAMILY_NOCASE) {
        character = case_map(MAPPING_ORDINAL, character);
    } else if (family == FAMILY_SQLITE_NOCASE && character < 0x80) {
        character = (uint8_t)ascii_lower((char)character);
    }
    out[0] = character;
    return 1;
}

/* Whether the family ignores this character at the end of a string. */
bool pinned_trims(enum collation_family family, uint32_t character);
collato_text pinned_trim_end(enum collation_family family, collato_text text);

static inline collato_text pinned_trim(enum collation_family family, collato_text text)
{
    return family == FAMILY_RTRIM || family == FAMILY_SQLITE_RTRIM ? pinned_trim_end(family, text) : text;
}

/* -1, 0 or 1. */
int pinned_compare(enum collation_family family, collato_text a, collato_text b);
/* The same for FAMILY_NOCASE at VECTOR_AVX512 and at VECTOR_AVX2. They take the family so that a tail call moves no
 * argument. */
int pinned_compare_masked(enum collation_family family, collato_text a, collato_text b);
int pinned_compare_avx2(enum collation_family family, collato_text a, collato_text b);
size_t pinned_sort_key(enum collation_family family, collato_text text, uint8_t *out, size_t capacity);
uint64_t pinned_hash(enum collation_family family, collato_text text);

int pinned_compare_utf16(enum collation_family family, struct utf16 a, struct utf16 b);
size_t pinned_sort_key_utf16(enum collation_family family, struct utf16 text, uint8_t *out, size_t capacity);
uint64_t pinned_hash_utf16(enum collation_family family, struct utf16 text);

#endif
