/* lower and upper: simple case mappings, pinned to Unicode 15.0. What is ill-formed stays as it is. */
#ifndef CORE_COLLATION_CASING_H
#define CORE_COLLATION_CASING_H

#include "core/collation/collation.h"

enum casing {
    CASING_SIMPLE,
    CASING_TURKISH,  /* Pairs i with İ and ı with I. */
    CASING_INVARIANT /* .NET's ToLowerInvariant and ToUpperInvariant, which leave İ and ı alone. */
};

static inline enum casing casing_of(const collato_collation *collation)
{
    return collation_is_turkish(collation) ? CASING_TURKISH : CASING_SIMPLE;
}

/* Returns the result's length, and has written all of it if that is at most `capacity`. It is never more than twice
 * the text's. */
size_t casing_change(collato_case wanted, enum casing casing, collato_text text, char *out, size_t capacity);
/* `out` has room for as many units as the text. */
void casing_change_utf16(collato_case wanted, enum casing casing, struct utf16 text, uint16_t *out);

#endif
