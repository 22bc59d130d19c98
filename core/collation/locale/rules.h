/* Building one of ICU's collators from rules. */
#ifndef CORE_COLLATION_LOCALE_RULES_H
#define CORE_COLLATION_LOCALE_RULES_H

#include "core/collation/locale/locale.h"

/* The rules of `base` and then `added`, for the caller to free. NULL if memory ran out. */
UChar *rules_join(const UCollator *base, const UChar *added, int32_t added_length, int32_t *length);
/* Checks a user's rules, and builds them on top of those of `base`. Attributes that no rule states are the defaults. */
collato_status rules_build(const UCollator *base, collato_text rules, UCollator **out, collato_error **error);

#endif
