/* The collator behind every locale collation: ICU's order, mostly read from tables that fill as text needs them.
 *
 * Threads may share a collator. Ill-formed UTF-8 counts as U+FFFD, once for each maximal subpart, and a lone surrogate
 * in UTF-16 as an unassigned character. Both forms of one string have the same key and hash. See docs/keys.md. */
#ifndef CORE_COLLATION_LOCALE_LOCALE_H
#define CORE_COLLATION_LOCALE_LOCALE_H

#include "core/base/text.h"

#include <collato/collation.h>
#include <unicode/ucol.h>

/* Part of every fingerprint. It changes whenever a key or a hash would. */
#define LOCALE_KEY_FORMAT 1
#define LOCALE_RULES_LIMIT ((size_t)1 << 20)

struct locale_collator;

/* `id` is ICU's form, such as "de@collation=phonebook", or "" for the root; ICU takes an unknown language for the
 * root. `rules` go on top of the locale's and may be no text. An error in them has them as its source. */
collato_status locale_open(const char *id, uint32_t options, collato_text rules, struct locale_collator **out,
                           collato_error **error);
void locale_close(struct locale_collator *collator);

/* Covers the rules, the attributes, ICU's library and collator versions, and the key format. */
uint64_t locale_fingerprint(const struct locale_collator *collator);
/* Equal for collators with the same rules and attributes, such as those of de_DE, en_US and the root. */
uint64_t locale_rules_id(const struct locale_collator *collator);
/* ICU's collator for the same order. With options, the first call may take milliseconds to build it, and gives NULL
 * if memory runs out. */
const UCollator *locale_icu(const struct locale_collator *collator);
/* One of that collator's attributes, without building it. */
UColAttributeValue locale_attribute(const struct locale_collator *collator, UColAttribute attribute);

/* -1, 0 or 1. UTF-16 lengths count units. */
int locale_compare(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                   size_t b_length);
int locale_compare_utf16(const struct locale_collator *collator, const uint16_t *a, size_t a_length, const uint16_t *b,
                         size_t b_length);
/* Returns the key's size, and has written all of it if that is at most `capacity`. A key holds no zero byte. */
size_t locale_sort_key(const struct locale_collator *collator, const char *text, size_t length, uint8_t *out,
                       size_t capacity);
size_t locale_sort_key_utf16(const struct locale_collator *collator, const uint16_t *text, size_t length, uint8_t *out,
                             size_t capacity);
uint64_t locale_hash(const struct locale_collator *collator, const char *text, size_t length);
uint64_t locale_hash_utf16(const struct locale_collator *collator, const uint16_t *text, size_t length);

#endif
