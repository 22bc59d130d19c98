/* lower and upper: simple case mappings, pinned to Unicode 15.0. What is ill-formed stays as it is. */
#ifndef CORE_COLLATION_CASING_H
#define CORE_COLLATION_CASING_H

#include "core/collation/collation.h"

/* Returns the result's length, and has written all of it if that is at most `capacity`. It is never more than twice
 * the text's. `turkish` pairs i with İ and ı with I. */
size_t casing_change(collato_case wanted, bool turkish, collato_text text, char *out, size_t capacity);
/* `out` has room for as many units as the text. */
void casing_change_utf16(collato_case wanted, bool turkish, struct utf16 text, uint16_t *out);

#endif
