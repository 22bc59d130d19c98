/* The functions that give a stock server the hosts' ordinal comparisons. They end up in indexes, so what they return
 * never changes. Those for searches and casing have the names that the front end's have. */
#ifndef CORE_TRANSLATE_POSTGRESQL_HELPERS_H
#define CORE_TRANSLATE_POSTGRESQL_HELPERS_H

#include "core/base/buffer.h"

/* Each maps text to a key whose code point order is the collation's order. */
#define HELPER_NOCASE "collato_nocase"
#define HELPER_CASEFOLD "collato_casefold"
#define HELPER_ORDINAL "collato_ordinal"
/* The searches under a nondeterministic collation have this after their names. */
#define HELPER_NEAR_SUFFIX "_near"
/* This one is created last. A release that adds a helper or makes one faster raises the number, so that the next
 * migration installs them again. A key that would differ needs a new name. */
#define HELPERS_VERSION_FUNCTION "collato_helpers_version()"
#define HELPERS_VERSION "1"

void helpers_add_sql(struct buffer *out);

#endif
