/* A collation, and how an index reads its texts under it.
 *
 * An index stores a lone surrogate of UTF-16 as three bytes. A locale takes those for ill-formed UTF-8, and so for
 * U+FFFD, though in UTF-16 it tells surrogates apart. An index of UTF-16 must do that too. Texts that are equal that
 * way are equal as UTF-8, so their hashes need no change. */
#ifndef CORE_INDEX_READING_H
#define CORE_INDEX_READING_H

#include "core/collation/collation.h"

struct reading {
    const collato_collation *collation;
    bool keeps_surrogates;
};

static inline struct reading reading_of_utf16(const collato_collation *collation)
{
    return (struct reading){collation, collation_family(collation) == FAMILY_LOCALE};
}

/* Whether the text has a lone surrogate that this reading keeps, or a U+FFFD that UTF-8 would take for one. */
bool reading_is_in_doubt(struct reading reading, collato_text text);

/* As collation_sort_key, but SIZE_MAX if `units`, which it may use and grow, can't get the memory. */
size_t reading_sort_key(struct reading reading, collato_text text, struct buffer *units, uint8_t *out, size_t capacity);
bool reading_equal(struct reading reading, collato_text a, collato_text b);

#endif
