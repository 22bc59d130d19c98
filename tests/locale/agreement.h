/* Whether a locale collator gives ICU's answers. The tests and the fuzzer share it. */
#ifndef TESTS_LOCALE_AGREEMENT_H
#define TESTS_LOCALE_AGREEMENT_H

#include "core/collation/locale/locale.h"

#include <unicode/ustring.h>
#include <xxhash.h>

enum {
    SAMPLE_UNITS = 256,
    SAMPLE_KEY_BYTES = SAMPLE_UNITS * 160
};

/* One string in both encodings. One with a lone surrogate has no UTF-8, and ill-formed UTF-8 has U+FFFD in UTF-16. */
struct sample {
    char utf8[3 * SAMPLE_UNITS];
    int32_t utf8_length;
    bool has_utf8;
    UChar utf16[SAMPLE_UNITS];
    int32_t utf16_length;
};

static inline void sample_set_utf8(struct sample *sample, const void *bytes, size_t length)
{
    UErrorCode status = U_ZERO_ERROR;
    sample->utf8_length = length < SAMPLE_UNITS ? (int32_t)length : SAMPLE_UNITS;
    sample->has_utf8 = true;
    memmove(sample->utf8, bytes, (size_t)sample->utf8_length);
    u_strFromUTF8WithSub(sample->utf16, SAMPLE_UNITS, &sample->utf16_length, sample->utf8, sample->utf8_length, 0xFFFD,
                         NULL, &status);
}

static inline void sample_set_utf16(struct sample *sample, const void *units, size_t length)
{
    UErrorCode status = U_ZERO_ERROR;
    sample->utf8_length = 0;
    sample->utf16_length = length < SAMPLE_UNITS ? (int32_t)length : SAMPLE_UNITS;
    memmove(sample->utf16, units, (size_t)sample->utf16_length * sizeof(UChar));
    u_strToUTF8(sample->utf8, sizeof sample->utf8, &sample->utf8_length, sample->utf16, sample->utf16_length, &status);
    sample->has_utf8 = U_SUCCESS(status);
}

/* Leaves ICU's key in `expected`. Returns what differs, or NULL. */
static inline const char *key_disagreement(const struct locale_collator *collator, const UCollator *icu,
                                           const struct sample *text, uint8_t expected[SAMPLE_KEY_BYTES])
{
    static _Thread_local uint8_t key[SAMPLE_KEY_BYTES];
    size_t size = (size_t)ucol_getSortKey(icu, text->utf16, text->utf16_length, expected, SAMPLE_KEY_BYTES) - 1;
    uint64_t hash = XXH3_64bits(expected, size);
    if (locale_sort_key_utf16(collator, text->utf16, (size_t)text->utf16_length, key, sizeof key) != size ||
        memcmp(key, expected, size) != 0) {
        return "the key of UTF-16";
    }
    if (locale_hash_utf16(collator, text->utf16, (size_t)text->utf16_length) != hash) {
        return "the hash of UTF-16";
    }
    if (!text->has_utf8) {
        return NULL;
    }
    for (size_t capacity = size; capacity < size + 2000; capacity += 1000) {
        memset(key, 0, size + 1);
        if (locale_sort_key(collator, text->utf8, (size_t)text->utf8_length, key, capacity) != size ||
            memcmp(key, expected, size + 1) != 0) {
            return "the key of UTF-8";
        }
    }
    return locale_hash(collator, text->utf8, (size_t)text->utf8_length) == hash ? NULL : "the hash of UTF-8";
}

static inline const char *order_disagreement(const struct locale_collator *collator, const struct sample *a,
                                             const struct sample *b, int expected)
{
    if (a->has_utf8 && b->has_utf8 &&
        locale_compare(collator, a->utf8, (size_t)a->utf8_length, b->utf8, (size_t)b->utf8_length) != expected) {
        return "the order of UTF-8";
    }
    int order = locale_compare_utf16(collator, a->utf16, (size_t)a->utf16_length, b->utf16, (size_t)b->utf16_length);
    return order == expected ? NULL : "the order of UTF-16";
}

/* Keys that are ICU's, hashes of those keys and an order that is theirs amount to the three laws. */
static inline const char *disagreement(const struct locale_collator *collator, const UCollator *icu,
                                       const struct sample *a, const struct sample *b)
{
    static _Thread_local uint8_t keys[2][SAMPLE_KEY_BYTES];
    const char *found = key_disagreement(collator, icu, a, keys[0]);
    found = found ? found : key_disagreement(collator, icu, b, keys[1]);
    if (found) {
        return found;
    }
    int order = strcmp((const char *)keys[0], (const char *)keys[1]);
    order = (order > 0) - (order < 0);
    found = order_disagreement(collator, a, b, order);
    return found ? found : order_disagreement(collator, b, a, -order);
}

#endif
