/* Comparing with AVX2, which has no permute wide enough to weigh a whole text. It finds the first difference that is
 * more than one of case, and weighs only that. */
#ifndef CORE_COLLATION_LOCALE_PAIRED_H
#define CORE_COLLATION_LOCALE_PAIRED_H

#include "core/collation/locale/collator.h"

#ifdef __x86_64__
/* locale_compare, at VECTOR_AVX2 or above and with block 0 of the planes. It passes on what it can't decide. */
int paired_compare(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                   size_t b_length);
#endif

#endif
