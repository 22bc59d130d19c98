/* Keys of short texts in the Latin alphabet, on any processor.
 *
 * Where accents and capitals fall can't be predicted, and a wrong guess costs as much as five letters. So every unit
 * takes the same few instructions: it adds its step to three counters and a flag, in 64 bits.
 *
 *    63       48 47    40 39    32 31     24 23     16 15        8 7      0
 *   |  primary  |  last  | accent | unknown | weights | primaries | events |
 *
 * The upper half is the letter's weights, with zero for a common one. `weights` counts those of one later level,
 * `primaries` the bytes of the first, and `events` the letters with an accent or another `last`. */
#ifndef CORE_COLLATION_LOCALE_LATIN_H
#define CORE_COLLATION_LOCALE_LATIN_H

#include "core/collation/locale/levels.h"

enum {
    LATIN_LIMIT = 0x180,
    LATIN_FIRST_LEAD = 0xC2,
    LATIN_ROWS = LATIN_LIMIT / 64 - 1,
    /* In units. No counter of such a text overflows. */
    LATIN_LONGEST = 127
};

struct latin_steps {
    /* By UTF-8 byte. The first row is for the start of a character, and each other for what follows one first byte. */
    uint64_t steps[LATIN_ROWS * 256];
    uint16_t row_after[256];
};

void latin_fill(struct latin_steps *table, const uint64_t entries[LATIN_LIMIT], const struct key_format *format);

/* Whether the functions below can write keys of this format. */
static inline bool latin_writes(const struct key_format *format)
{
    return !format->partial && !format->levels[LEVEL_CASE].low;
}

/* Writes the key of a text of 1 to LATIN_LONGEST units, and returns its end, or NULL if a character has no step. With
 * a secondary level, a key that is written leaves the bytes after it alone. */
uint8_t *latin_key(const struct latin_steps *table, const struct key_format *format, const char *text, size_t length,
                   uint8_t *key);
uint8_t *latin_key_utf16(const struct latin_steps *table, const struct key_format *format, const uint16_t *text,
                         size_t length, uint8_t *key);

#endif
