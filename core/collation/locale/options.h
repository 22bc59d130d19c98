/* .NET's CompareOptions in ICU's terms.
 *
 * Most are attributes. But ICU tells kana types and widths apart at the tertiary level, together with case, so .NET
 * adds rules that make them a primary difference or none, and builds the collator again. */
#ifndef CORE_COLLATION_LOCALE_OPTIONS_H
#define CORE_COLLATION_LOCALE_OPTIONS_H

#include "core/collation/locale/locale.h"

enum {
    OPTION_RULES_CAPACITY = 1600
};

/* The strength that the options give to a collator of the strength `own`. */
UColAttributeValue options_strength(uint32_t options, UColAttributeValue own);
/* Writes the rules to add to a collator's own, and returns their length, which may be 0. */
int32_t options_rules(uint32_t options, UColAttributeValue strength, UChar rules[OPTION_RULES_CAPACITY]);
void options_apply(uint32_t options, UColAttributeValue strength, UCollator *icu, UErrorCode *status);

/* Added to the root locale, those rules change the weights of no other code point. */
static inline bool options_may_tailor(uint32_t code_point)
{
    return (code_point >= 0x3040 && code_point <= 0x30FF) || (code_point >= 0xFF00 && code_point <= 0xFFEF);
}

#endif
