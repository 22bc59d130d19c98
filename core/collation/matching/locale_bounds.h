/* Prefix bounds under a locale. */
#ifndef CORE_COLLATION_MATCHING_LOCALE_BOUNDS_H
#define CORE_COLLATION_MATCHING_LOCALE_BOUNDS_H

#include "core/collation/bounds.h"

enum prefix_kind {
    PREFIX_OF_WEIGHTS, /* The text's weights start with the prefix's. */
    PREFIX_OF_TEXT     /* The text starts with a piece that, weighed alone, equals the prefix. */
};

static inline bool can_be_in_bound(uint32_t character)
{
    return is_scalar_value(character) && character != 0xFFFE && character != 0xFFFF;
}

/* Adds to the empty `*out`. False if memory ran out. */
bool locale_bounds(const collato_collation *collation, collato_text prefix, enum prefix_kind kind, struct bounds *out);

#endif
