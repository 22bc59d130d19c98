/* Building one of ICU's collators from rules. */
#ifndef CORE_COLLATION_LOCALE_RULES_H
#define CORE_COLLATION_LOCALE_RULES_H

#include "core/collation/locale/locale.h"

/* A collator with the rules of `base` and then `added`, or NULL. Attributes that no rule states are the defaults. */
UCollator *rules_extend(const UCollator *base, const UChar *added, int32_t length, UParseError *where,
                        UErrorCode *status);
/* The same for a user's rules, which it checks first. */
collato_status rules_build(const UCollator *base, collato_text rules, UCollator **out, collato_error **error);

#endif
