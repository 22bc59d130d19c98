/* Looking up entries, which are filled from ICU the first time. */
#ifndef CORE_COLLATION_LOCALE_TABLE_H
#define CORE_COLLATION_LOCALE_TABLE_H

#include "core/collation/locale/collator.h"

/* The entry as it is now, for a code point of the basic plane. */
SPECIALISED uint64_t table_peek(const struct locale_collator *collator, uint32_t code_point)
{
    return atomic_load_explicit(&collator->entries[code_point], memory_order_acquire);
}

uint64_t table_fill(const struct locale_collator *collator, uint32_t code_point);

SPECIALISED uint64_t table_entry(const struct locale_collator *collator, uint32_t code_point)
{
    uint64_t entry = code_point < BASIC_PLANE ? table_peek(collator, code_point) : 0;
    return USUALLY(entry) ? entry : table_fill(collator, code_point);
}

/* The entry of the cluster at `*at`. If that is simple or detailed, it moves `*at` to the cluster's end. */
uint64_t table_cluster(const struct locale_collator *collator, const struct units *text, size_t *at);

/* The entry of the code point at `*at`, together with all that join it. */
SPECIALISED uint64_t table_next(const struct locale_collator *collator, struct units text, size_t *at)
{
    size_t start = *at;
    uint64_t entry = table_entry(collator, units_next(text, at));
    size_t ahead = *at;
    if (ahead < text.length && RARELY(entries_join(entry, table_entry(collator, units_next(text, &ahead))))) {
        struct units whole = text;
        entry = table_cluster(collator, &whole, &start);
        *at = start;
    }
    return entry;
}

/* Reads the tailoring's contexts now instead of at the first look-up. */
void table_prepare(const struct locale_collator *collator);

#endif
