/* What the tables know of one code point, or of a cluster of code points that join, in 64 bits:
 *
 *    63            32 31      16 15       8 7     0
 *   |    primary     |  accents | last     | flags |   ENTRY_SIMPLE
 *   |    primary     |   index of weights  | flags |   ENTRY_DETAILED
 *   |    primary     |          0          | flags |   neither: ICU knows the rest
 *
 * `primary` is the first four bytes of ICU's key for it alone, padded with zeros. Most letters are simple: their
 * secondary weights are the common one and up to two accents, and their last level, case or tertiary, has `last` and
 * then a common weight for each accent. An entry of zero has not been filled. */
#ifndef CORE_COLLATION_LOCALE_ENTRY_H
#define CORE_COLLATION_LOCALE_ENTRY_H

#include <stdbool.h>
#include <stdint.h>

/* The first three say how it can join its neighbours, in a contraction, a prefix rule, a number or canonical
 * reordering. They may claim more than is so, never less. */
enum entry_flag {
    ENTRY_LEADS = 0x01,
    ENTRY_FOLLOWS = 0x02,
    ENTRY_MARK = 0x04, /* It joins whatever precedes it. */
    ENTRY_JOINS_BACK = ENTRY_FOLLOWS | ENTRY_MARK,
    ENTRY_JOINS_ALL = ENTRY_LEADS | ENTRY_JOINS_BACK, /* It joins whatever follows it too. */
    ENTRY_FILLED = 0x08,
    ENTRY_SIMPLE = 0x10,
    ENTRY_DETAILED = 0x20,
    ENTRY_COMPRESSED = 0x40, /* A primary weight after it leaves out its first byte, if that is the same. */
    ENTRY_DIRECT = 0x80,     /* Simple, and never joins what precedes it. */
    ENTRY_FLAGS = 0xFF
};

static inline uint32_t entry_primary(uint64_t entry)
{
    return (uint32_t)(entry >> 32);
}

/* Accents and last weight together, or the index of the weights. */
static inline uint32_t entry_minor(uint64_t entry)
{
    return (uint32_t)entry >> 8;
}

static inline uint32_t entry_accents(uint64_t entry)
{
    return (uint32_t)entry >> 16;
}

static inline uint8_t entry_last(uint64_t entry)
{
    return (uint8_t)(entry >> 8);
}

/* Whether two different primaries differ in a byte that both have. If not, as with "s" and "ß", what follows counts. */
static inline bool primaries_decide(uint32_t a, uint32_t b)
{
    unsigned shared_bits = (unsigned)__builtin_clz(a ^ b) & 24;
    return (a < b ? a : b) << shared_bits != 0;
}

/* Whether two neighbouring code points may weigh otherwise together than apart. */
static inline bool entries_join(uint64_t before, uint64_t after)
{
    return (after & ENTRY_MARK) ||
           ((before & ENTRY_LEADS) && ((after & ENTRY_FOLLOWS) || (before & ENTRY_JOINS_ALL) == ENTRY_JOINS_ALL));
}

/* The weights at index 0 are empty. */
static inline bool entry_is_ignorable(uint64_t entry)
{
    return (entry & ENTRY_DETAILED) && entry_minor(entry) == 0;
}

#endif
