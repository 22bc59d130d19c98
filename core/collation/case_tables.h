/* The case mappings of Unicode 15.0, which never change with the machine. */
#ifndef CORE_COLLATION_CASE_TABLES_H
#define CORE_COLLATION_CASE_TABLES_H

#include <stddef.h>
#include <stdint.h>

enum case_mapping {
    MAPPING_LOWER,
    MAPPING_UPPER,
    MAPPING_ORDINAL, /* The upper case that .NET's OrdinalIgnoreCase compares. */
    MAPPING_FOLD,    /* Full case folding, which may expand. */
    CASE_MAPPINGS
};

enum {
    CASE_BLOCK_SIZE = 64,
    CASED_LIMIT = 0x1E980, /* No character from here on has a case. */
    CASE_EXPANDS = 0xFFFF,
    CASE_EXPANSIONS = 104,
    LONGEST_FOLDING = 3
};

struct case_expansion {
    uint16_t character;
    uint16_t folded[LONGEST_FOLDING]; /* Zero where it is shorter. */
};

#pragma GCC visibility push(hidden)
extern const uint8_t case_block_index[CASED_LIMIT / CASE_BLOCK_SIZE];
/* The bits in which a character differs from its mapping, or CASE_EXPANDS. */
extern const uint16_t case_blocks[][CASE_MAPPINGS][CASE_BLOCK_SIZE];
extern const struct case_expansion case_expansions[CASE_EXPANSIONS];
#pragma GCC visibility pop

static inline uint32_t case_difference(enum case_mapping mapping, uint32_t character)
{
    if (character >= CASED_LIMIT) {
        return 0;
    }
    return case_blocks[case_block_index[character / CASE_BLOCK_SIZE]][mapping][character % CASE_BLOCK_SIZE];
}

/* For every mapping but MAPPING_FOLD. */
static inline uint32_t case_map(enum case_mapping mapping, uint32_t character)
{
    return character ^ case_difference(mapping, character);
}

/* Writes up to LONGEST_FOLDING characters and returns their count. */
static inline size_t case_fold(uint32_t character, uint32_t *out)
{
    uint32_t difference = case_difference(MAPPING_FOLD, character);
    if (difference != CASE_EXPANDS) {
        out[0] = character ^ difference;
        return 1;
    }
    const struct case_expansion *found = case_expansions;
    for (size_t count = CASE_EXPANSIONS; count > 1; count -= count / 2) {
        found += found[count / 2].character <= character ? count / 2 : 0;
    }
    for (size_t i = 0; i < LONGEST_FOLDING; i++) {
        out[i] = found->folded[i];
    }
    return out[2] ? 3 : 2;
}

#endif
