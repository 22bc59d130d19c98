/* Reads a locale's alphabet from ICU: the contractions at once, and the weights a page at a time. */
#include "core/collation/matching/alphabet.h"

#include "core/collation/locale/icu_memory.h"
#include "core/collation/state.h"

#include <stdlib.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>

#define PRIMARY_BITS 0xFFFFFFFF00000000U

enum {
    SECONDARY_SHIFT = 16,
    TERTIARY_BITS = 0x3F3F,
    CASE_BITS = 0xC000,
    CONTINUATION = 0xC0,
    /* The primary weight of U+FFFE, which is below every symbol's and is never shifted. */
    MERGE_SEPARATOR = 0x02000000,
    LONGEST_DECOMPOSITION = 16
};

void scales_free(struct scales *scales)
{
    ucol_closeElements(scales->elements);
    buffer_free(&scales->units);
    buffer_free(&scales->weights);
    *scales = (struct scales){.alphabet = scales->alphabet};
}

static void read_ahead(struct scales *scales)
{
    UErrorCode status = U_ZERO_ERROR;
    scales->ahead = scales->failed ? UCOL_NULLORDER : ucol_next(scales->elements, &status);
    scales->ahead_end = scales->ahead == UCOL_NULLORDER ? 0 : ucol_getOffset(scales->elements);
    scales->failed |= U_FAILURE(status);
}

void scales_start(struct scales *scales, collato_text text)
{
    struct utf16 wide = utf16_from_utf8(&scales->units, text);
    UErrorCode status = wide.units && wide.length <= INT32_MAX ? U_ZERO_ERROR : U_MEMORY_ALLOCATION_ERROR;
    if (scales->elements) {
        ucol_setText(scales->elements, wide.units, (int32_t)wide.length, &status);
    } else {
        scales->elements = ucol_openElements(scales->alphabet->icu, wide.units, (int32_t)wide.length, &status);
    }
    scales->failed |= U_FAILURE(status);
    scales->weights.length = 0;
    read_ahead(scales);
}

/* ICU's C API hands out an element in one or two parts, with the high and the low half of each level. */
static uint64_t read_element(struct scales *scales)
{
    uint64_t high = (uint32_t)scales->ahead;
    uint64_t element = (high & 0xFFFF0000) << 32 | (high & 0xFF00) << 16 | (high & 0xFF) << 8;
    read_ahead(scales);
    if (scales->ahead != UCOL_NULLORDER && (scales->ahead & CONTINUATION) == CONTINUATION) {
        uint64_t low = (uint32_t)scales->ahead;
        element |= (low & 0xFFFF0000) << 16 | (low & 0xFF00) << 8 | (low & 0x3F);
        read_ahead(scales);
    }
    return element;
}

static uint64_t weight_of(const struct alphabet *alphabet, uint64_t element)
{
    uint64_t primary = element >> 32;
    if (alphabet->shifted && primary > MERGE_SEPARATOR && primary <= alphabet->last_shifted) {
        return WEIGHT_SHIFTED;
    }
    uint64_t weight = element & alphabet->mask;
    return alphabet->case_level && weight >> SECONDARY_SHIFT ? weight | (element & CASE_BITS) : weight;
}

size_t scales_step(struct scales *scales)
{
    int32_t end = scales->ahead_end;
    while (scales->ahead != UCOL_NULLORDER && scales->ahead_end == end) {
        uint64_t weight = weight_of(scales->alphabet, read_element(scales));
        if (weight) {
            buffer_add_weight(&scales->weights, weight);
        }
    }
    scales->failed |= scales->weights.failed;
    return (size_t)end;
}

struct weights scales_weigh(struct scales *scales, collato_text text)
{
    scales_start(scales, text);
    while (scales->ahead != UCOL_NULLORDER) {
        scales_step(scales);
    }
    return weights_in(&scales->weights);
}

static uint32_t listed_flags(const struct alphabet *alphabet, UChar32 character)
{
    return (uset_contains(alphabet->leading, character) ? LETTER_LEADS | LETTER_TAKES_MARKS : 0) |
           (uset_contains(alphabet->following, character) ? LETTER_FOLLOWS : 0);
}

/* ICU may weigh a character's decomposition in its place. */
static uint32_t decomposed_flags(const struct alphabet *alphabet, UChar32 character)
{
    UErrorCode status = U_ZERO_ERROR;
    UChar parts[LONGEST_DECOMPOSITION];
    const UNormalizer2 *normalizer = unorm2_getNFDInstance(&status);
    int32_t length = unorm2_getDecomposition(normalizer, character, parts, LONGEST_DECOMPOSITION, &status);
    uint32_t flags = 0;
    for (size_t position = 0; U_SUCCESS(status) && (int32_t)position < length;) {
        uint32_t wanted = position == 0 ? ~0U : LETTER_LEADS | LETTER_TAKES_MARKS;
        flags |= listed_flags(alphabet, (UChar32)utf16_next((struct utf16){parts, (size_t)length}, &position)) & wanted;
    }
    return flags;
}

static uint32_t find_flags(const struct alphabet *alphabet, UChar32 character)
{
    uint32_t flags = listed_flags(alphabet, character);
    if (alphabet->numeric && u_isdigit(character)) {
        if (!alphabet->digits_contract) {
            return flags | LETTER_DIGIT | LETTER_IRREGULAR;
        }
        flags |= LETTER_LEADS | LETTER_FOLLOWS;
    }
    if (u_getIntPropertyValue(character, UCHAR_LEAD_CANONICAL_COMBINING_CLASS) != 0) {
        flags |= LETTER_MARK | LETTER_IRREGULAR;
    }
    if (alphabet->normalizing || is_hangul_syllable((uint32_t)character)) {
        flags |= decomposed_flags(alphabet, character);
    }
    if (alphabet->normalizing && u_getIntPropertyValue(character, UCHAR_TRAIL_CANONICAL_COMBINING_CLASS) != 0) {
        flags |= LETTER_TAKES_MARKS;
    }
    return flags;
}

uint32_t alphabet_flags(struct alphabet *alphabet, uint32_t character)
{
    const struct page *page = alphabet_page(alphabet, character);
    return page ? page->letters[character % PAGE_LETTERS].flags : find_flags(alphabet, (UChar32)character);
}

bool alphabet_looks_back(const struct alphabet *alphabet, uint32_t before, uint32_t after)
{
    UChar pair[4];
    size_t length = utf16_write(before, pair);
    length += utf16_write(after, pair + length);
    return uset_containsString(alphabet->context_pairs, pair, (int32_t)length);
}

static struct letter read_letter(struct scales *scales, uint32_t character, struct buffer *all_weights)
{
    uint8_t bytes[LONGEST_CHARACTER];
    struct weights weights = scales_weigh(scales, (collato_text){(const char *)bytes, utf8_write(character, bytes)});
    struct letter letter = {weights.count ? weights.items[0] : 0, (uint32_t)weights_in(all_weights).count,
                            (uint8_t)weights.count, (uint8_t)find_flags(scales->alphabet, (UChar32)character)};
    letter.flags |= primary_of(letter.first) && is_scalar_value(character) ? 0 : LETTER_IRREGULAR;
    for (size_t i = 0; i < weights.count; i++) {
        letter.flags |= weights.items[i] & WEIGHT_SHIFTED ? LETTER_IRREGULAR : 0;
        buffer_add_weight(all_weights, weights.items[i]);
    }
    return letter;
}

const struct page *alphabet_fill_page(struct alphabet *alphabet, uint32_t character)
{
    struct scales scales = {.alphabet = alphabet};
    struct buffer weights = {0};
    struct letter letters[PAGE_LETTERS];
    for (uint32_t i = 0; i < PAGE_LETTERS; i++) {
        letters[i] = read_letter(&scales, character - character % PAGE_LETTERS + i, &weights);
    }
    struct page *page = scales.failed || weights.failed ? NULL : malloc(sizeof *page + weights.length);
    if (page) {
        memcpy(page->letters, letters, sizeof letters);
        memcpy(page->weights, buffer_text(&weights).data, weights.length);
        struct page *earlier = NULL;
        if (!atomic_compare_exchange_strong(&alphabet->pages[character / PAGE_LETTERS], &earlier, page)) {
            free(page);
            page = earlier;
        }
    }
    buffer_free(&weights);
    scales_free(&scales);
    return page;
}

static void read_settings(struct alphabet *alphabet, UErrorCode *status)
{
    const UCollator *icu = alphabet->icu;
    UColAttributeValue strength = ucol_getStrength(icu);
    alphabet->shifted = ucol_getAttribute(icu, UCOL_ALTERNATE_HANDLING, status) == UCOL_SHIFTED;
    alphabet->numeric = ucol_getAttribute(icu, UCOL_NUMERIC_COLLATION, status) == UCOL_ON;
    alphabet->normalizing = ucol_getAttribute(icu, UCOL_NORMALIZATION_MODE, status) == UCOL_ON;
    alphabet->case_level = ucol_getAttribute(icu, UCOL_CASE_LEVEL, status) == UCOL_ON;
    alphabet->beyond_tertiary = strength > UCOL_TERTIARY;
    alphabet->last_shifted = ucol_getVariableTop(icu, status);
    alphabet->mask = strength == UCOL_PRIMARY ? PRIMARY_BITS : UINT64_MAX << SECONDARY_SHIFT;
    if (strength >= UCOL_TERTIARY) {
        bool case_first = ucol_getAttribute(icu, UCOL_CASE_FIRST, status) != UCOL_OFF;
        alphabet->mask |= TERTIARY_BITS | (case_first && !alphabet->case_level ? CASE_BITS : 0);
    }
}

static void note_contraction(struct alphabet *alphabet, struct utf16 text, bool has_context)
{
    for (size_t position = 0, before = 0, start = 0; position < text.length; before = start, start = position) {
        bool first = position == 0;
        UChar32 character = (UChar32)utf16_next(text, &position);
        if (position < text.length) {
            uset_add(alphabet->leading, character);
        }
        if (!first) {
            uset_add(alphabet->following, character);
            alphabet->ascii_contracts |= character < 0x80 && text.units[before] < 0x80;
        }
        if (!first && has_context) {
            uset_addString(alphabet->context_pairs, text.units + before, (int32_t)(position - before));
        }
        alphabet->digits_contract |= u_isdigit(character) && (position < text.length || has_context);
    }
    if (text.length > alphabet->longest_contraction) {
        alphabet->longest_contraction = text.length;
    }
}

/* ICU lists both kinds together, but reads a contraction in one step and a context rule's text in more. */
static bool is_context_rule(UCollationElements *elements, const UChar *text, int32_t length, UErrorCode *status)
{
    ucol_setText(elements, text, length, status);
    ucol_next(elements, status);
    return U_SUCCESS(*status) && ucol_getOffset(elements) < length;
}

static bool read_contractions(struct alphabet *alphabet)
{
    UErrorCode status = U_ZERO_ERROR;
    ucol_getContractionsAndExpansions(alphabet->icu, alphabet->contractions, NULL, true, &status);
    UCollationElements *elements = ucol_openElements(alphabet->icu, NULL, 0, &status);
    for (int32_t i = uset_getItemCount(alphabet->contractions); i-- > 0 && U_SUCCESS(status);) {
        UChar text[LONGEST_CONTRACTION];
        UChar32 unused;
        int32_t length = uset_getItem(alphabet->contractions, i, &unused, &unused, text, LONGEST_CONTRACTION, &status);
        if (U_SUCCESS(status)) {
            note_contraction(alphabet, (struct utf16){text, (size_t)length},
                             is_context_rule(elements, text, length, &status));
        }
    }
    ucol_closeElements(elements);
    read_settings(alphabet, &status);
    return U_SUCCESS(status);
}

static void close_set(USet *set)
{
    if (set) {
        uset_close(set);
    }
}

void alphabet_free(struct alphabet *alphabet)
{
    if (!alphabet) {
        return;
    }
    close_set(alphabet->contractions);
    close_set(alphabet->leading);
    close_set(alphabet->following);
    close_set(alphabet->context_pairs);
    for (size_t i = 0; i < COUNT_OF(alphabet->pages); i++) {
        free(alphabet->pages[i]);
    }
    free(alphabet->hazards);
    free(alphabet);
}

static struct alphabet *alphabet_create(const UCollator *icu, int attempt)
{
    struct alphabet *alphabet = icu ? calloc(1, sizeof *alphabet) : NULL;
    if (!alphabet) {
        return NULL;
    }
    alphabet->icu = icu;
    icu_watch_memory();
    alphabet->contractions = uset_openEmpty();
    alphabet->leading = uset_openEmpty();
    alphabet->following = uset_openEmpty();
    alphabet->context_pairs = uset_openEmpty();
    bool complete = alphabet->contractions && alphabet->leading && alphabet->following && alphabet->context_pairs &&
                    read_contractions(alphabet) && icu_attempt_holds(attempt) && alphabet_fill_page(alphabet, 0);
    if (!complete) {
        alphabet_free(alphabet);
    }
    return complete ? alphabet : NULL;
}

struct alphabet *alphabet_of(const collato_collation *collation)
{
    struct alphabet *earlier = collation->state->alphabet;
    struct alphabet *made = NULL;
    for (int attempt = 0; !earlier && !made && attempt < ICU_ATTEMPTS; attempt++) {
        made = alphabet_create(locale_icu(collation->collator), attempt);
    }
    if (made && atomic_compare_exchange_strong(&collation->state->alphabet, &earlier, made)) {
        return made;
    }
    alphabet_free(made);
    return earlier;
}
