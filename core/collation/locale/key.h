/* Sort keys from the tables alone. */
#ifndef CORE_COLLATION_LOCALE_KEY_H
#define CORE_COLLATION_LOCALE_KEY_H

#include "core/collation/locale/collator.h"

/* Compares two short texts by their keys. False if they are long, or if one needs ICU. */
bool key_compare_short(const struct locale_collator *collator, struct units a, struct units b, int *order);

#endif
