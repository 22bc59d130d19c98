/* Comparison without vector instructions. */
#ifndef CORE_COLLATION_LOCALE_COMPARE_H
#define CORE_COLLATION_LOCALE_COMPARE_H

#include "core/collation/locale/locale.h"

#define UNKNOWN_PREFIX SIZE_MAX

enum {
    /* In place of an order. */
    UNDECIDED = 2
};

/* `shared` is how many bytes the texts start with alike, or UNKNOWN_PREFIX. */
int compare_utf8_from(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                      size_t b_length, size_t shared);

#endif
