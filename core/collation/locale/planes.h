/* The entries of one- and two-byte characters again, split into arrays of bytes that a vector instruction can index.
 * They hold only letters that never join what precedes them, and are filled a block at a time. */
#ifndef CORE_COLLATION_LOCALE_PLANES_H
#define CORE_COLLATION_LOCALE_PLANES_H

#include "core/collation/locale/locale.h"

#include <stdatomic.h>

enum {
    PLANE_BLOCK = 128,
    PLANE_SIZE = 0x800,
    PLANE_LATIN1 = 0xC0, /* The letters from here to U+00FF share their first byte. */
    PLANE_RANKED = 0x100,
    PLANE_NO_RANK = 0xFF,
    PLANE_COMPRESSED = 0x1,
    PLANE_NOT_PLAIN = 0x2
};

struct planes {
    /* For comparing. A rank is the order of a primary weight among these, from 1 to 127. */
    uint8_t ranks[PLANE_RANKED];
    uint8_t accents[PLANE_RANKED];
    uint8_t lasts[PLANE_RANKED];
    /* For keys: a primary weight of one or two bytes, or zeros. */
    uint8_t first_bytes[PLANE_SIZE];
    uint8_t second_bytes[PLANE_SIZE];
    uint8_t flags[PLANE_SIZE];
    _Atomic uint32_t ready_blocks; /* A bit each. Block 0 comes after block 1 and the ranks, and stands for them. */
    _Atomic bool started;
};

static inline bool planes_ready(const struct planes *planes, uint32_t block)
{
    return atomic_load_explicit(&planes->ready_blocks, memory_order_acquire) >> block & 1;
}

/* The first call fills the ranks and the first two blocks. */
void planes_prepare(const struct locale_collator *collator);
void planes_fill(const struct locale_collator *collator, uint32_t block);

#endif
