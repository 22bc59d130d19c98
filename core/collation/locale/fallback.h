/* ICU's answer, for text that the tables can't weigh. These work without any memory of their own, if slowly.
 * If ICU lacks memory they wait for it, and after half a minute abort: see docs/keys.md. */
#ifndef CORE_COLLATION_LOCALE_FALLBACK_H
#define CORE_COLLATION_LOCALE_FALLBACK_H

#include "core/collation/locale/collator.h"

/* ICU's comparison, which is not always the order of its keys. */
int fallback_compare(const struct locale_collator *collator, struct units a, struct units b);
int fallback_compare_keys(const struct locale_collator *collator, struct units a, struct units b);
size_t fallback_sort_key(const struct locale_collator *collator, struct units text, uint8_t *out, size_t capacity);
uint64_t fallback_hash(const struct locale_collator *collator, struct units text);

/* The order of two keys. */
static inline int keys_compare(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size)
{
    int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
    return order ? (order > 0) - (order < 0) : (a_size > b_size) - (a_size < b_size);
}

#endif
