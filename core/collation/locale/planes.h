/* The entries of one- and two-byte characters again, split into arrays of bytes that a vector instruction can index.
 * They hold only letters that never join what precedes them, and are filled a block at a time. */
#ifndef CORE_COLLATION_LOCALE_PLANES_H
#define CORE_COLLATION_LOCALE_PLANES_H

#include "core/collation/locale/latin.h"
#include "core/collation/locale/locale.h"

#include <stdatomic.h>

enum {
    PLANE_BLOCK = 128,
    PLANE_SIZE = 0x800,
    PLANE_LATIN1 = 0xC0, /* The letters from here to U+00FF share their first byte. */
    LATIN1_LEAD = 0xC3,
    FIRST_GREEK_LEAD = 0xCE,
    PLANE_RANKED = 0x100,
    PLANE_CASE_BIT = 0x20,
    PLANE_NO_RANK = 0xFF,
    PLANE_COMPRESSED = 0x1,
    PLANE_NOT_PLAIN = 0x2
};

struct planes {
    /* For comparing. A rank is the order of a primary weight among these, from 1 to 127. */
    uint8_t ranks[PLANE_RANKED];
    uint8_t accents[PLANE_RANKED];
    uint8_t lasts[PLANE_RANKED];
    /* A pair is two letters that differ in PLANE_CASE_BIT and weigh alike but for their case. The last byte of either
     * finds a common bit in these two, by its high and by its low half. */
    uint8_t pair_rows[16];
    uint8_t pair_columns[16];
    /* For keys: a primary weight of one or two bytes, or zeros. */
    uint8_t first_bytes[PLANE_SIZE];
    uint8_t second_bytes[PLANE_SIZE];
    uint8_t flags[PLANE_SIZE];
    struct latin_steps latin;
    _Atomic uint32_t ready_blocks; /* A bit each. Block 0 stands for all that planes_prepare fills. */
    _Atomic bool started;
};

static inline bool planes_ready(const struct planes *planes, uint32_t block)
{
    return atomic_load_explicit(&planes->ready_blocks, memory_order_acquire) >> block & 1;
}

/* The first call fills the ranks, the pairs, the Latin steps and the first two blocks. */
void planes_prepare(const struct locale_collator *collator);
void planes_fill(const struct locale_collator *collator, uint32_t block);

#endif
