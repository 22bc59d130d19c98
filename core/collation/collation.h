/* Collations: immutable, counted references that threads may share.
 *
 * For any bytes, compare is a total preorder, memcmp of sort keys has the sign of compare, and equal strings hash
 * equally. */
#ifndef CORE_COLLATION_COLLATION_H
#define CORE_COLLATION_COLLATION_H

#include "core/collation/utf.h"

#include <collato/collation.h>

enum collation_family {
    FAMILY_BINARY,
    FAMILY_ORDINAL,
    FAMILY_NOCASE,
    FAMILY_RTRIM,
    FAMILY_CASEFOLD,
    FAMILY_SQLITE_NOCASE,
    FAMILY_SQLITE_RTRIM,
    FAMILY_LOCALE /* Whatever ICU orders, a user's own rules too. */
};

/* Opens any spelling of a user's name. A locale and its modifiers come as one word: "de-DE_NOCASE". */
collato_status collation_open(collato_text name, collato_collation **out, collato_error **error);
/* Opens what a .NET culture ("" is the invariant one) means with a CompareOptions value. */
collato_status collation_open_culture(collato_text culture, uint32_t options, collato_collation **out,
                                      collato_error **error);
/* Opens what CREATE COLLATION defines. `locale` may carry modifiers; it and `rules` may be no text. */
collato_status collation_open_custom(collato_text name, collato_text locale, collato_text rules,
                                     collato_collation **out, collato_error **error);
/* Opens the case-ignoring form, which ILIKE uses. It may be the same collation. */
collato_status collation_open_ignoring_case(const collato_collation *collation, collato_collation **out,
                                            collato_error **error);
collato_collation *collation_retain(const collato_collation *collation);
void collation_release(collato_collation *collation);

enum collation_family collation_family(const collato_collation *collation);
/* The one spelling that we print: "NOCASE", "UNICODE_CI", "tr_TR_NOCASE". A NUL follows both names. */
collato_text collation_name(const collato_collation *collation);
/* The name in a file: "BINARY", "ORDINAL_NOCASE", SQLite's own "NOCASE", or NAME@FINGERPRINT for FAMILY_LOCALE. */
collato_text collation_stored_name(const collato_collation *collation);
/* Equal for collations that compare alike on this machine, whatever their names: de_DE and the root locale. */
uint64_t collation_rules_id(const collato_collation *collation);
/* The modifiers of a FAMILY_LOCALE collation, as collato_compare_flags. */
uint32_t collation_modifiers(const collato_collation *collation);
/* A FAMILY_LOCALE collation's locale as a BCP 47 tag without the modifiers: "und", "de-DE-u-co-phonebk". */
collato_text collation_language_tag(const collato_collation *collation);
/* Whether it came from collation_open_custom. */
bool collation_is_custom(const collato_collation *collation);
/* Whether lower and upper pair i with İ and ı with I. */
bool collation_is_turkish(const collato_collation *collation);
/* The user's name inside a stored name, and its fingerprint, which is no text if it has none. A stored "NOCASE"
 * gives "SQLITE_NOCASE". */
collato_text stored_name_split(collato_text stored, collato_text *fingerprint);

/* Calls `visit` with the printed name of each built-in collation and each locale, until it returns false. A name
 * lasts for that call only. Returns whether it reached the end. */
bool collation_list(bool (*visit)(void *context, collato_text name, enum collation_family family), void *context);

/* Negative, zero or positive. */
int collation_compare(const collato_collation *collation, collato_text a, collato_text b);
/* Returns the key's size, and has written all of it if that is at most `capacity`. */
size_t collation_sort_key(const collato_collation *collation, collato_text text, uint8_t *out, size_t capacity);
uint64_t collation_hash(const collato_collation *collation, collato_text text);

/* The same for UTF-16. Well-formed text has the key and the hash of its UTF-8. */
int collation_compare_utf16(const collato_collation *collation, struct utf16 a, struct utf16 b);
size_t collation_sort_key_utf16(const collato_collation *collation, struct utf16 text, uint8_t *out, size_t capacity);
uint64_t collation_hash_utf16(const collato_collation *collation, struct utf16 text);

#endif
