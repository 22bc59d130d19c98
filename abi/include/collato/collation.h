/* Collations: compare, sort keys, hashes, casing and matching, on UTF-8 and on UTF-16.
 *
 * For any input, ill-formed text and NUL included, compare is a total preorder, memcmp of sort keys has the sign of
 * compare, and equal strings hash equally. Well-formed text has the same key and hash in both encodings. A function
 * whose name ends in _utf16 takes code units in the machine's byte order, and its lengths count them.
 *
 * Compare, sort keys and hashes can't fail. If ICU has no memory for one, the call waits, and after half a minute it
 * aborts the process instead of guessing. */
#ifndef COLLATO_COLLATION_H
#define COLLATO_COLLATION_H

#include <collato/error.h>

COLLATO_BEGIN_DECLARATIONS

/** A rule for comparing text. It never changes. */
typedef struct COLLATO_THREAD_SAFE collato_collation collato_collation;

/** .NET's CompareOptions, with its numbers. */
typedef enum collato_compare_flags {
    COLLATO_COMPARE_IGNORE_CASE = 1,
    COLLATO_COMPARE_IGNORE_NON_SPACE = 2,
    COLLATO_COMPARE_IGNORE_SYMBOLS = 4,
    COLLATO_COMPARE_IGNORE_KANA_TYPE = 8,
    COLLATO_COMPARE_IGNORE_WIDTH = 16,
    COLLATO_COMPARE_NUMERIC_ORDERING = 32,
    COLLATO_COMPARE_ORDINAL_IGNORE_CASE = 0x10000000,
    COLLATO_COMPARE_STRING_SORT = 0x20000000, /**< It changes nothing: ICU always sorts that way. */
    COLLATO_COMPARE_ORDINAL = 0x40000000
} collato_compare_flags;

/** Opens a collation by any spelling of its name, such as "nocase", "de-DE" or "tr_TR_NOCASE". */
COLLATO_API collato_status collato_collation_open(const char *name COLLATO_LENGTH(name_len), size_t name_len,
                                                  collato_collation **out COLLATO_OUT COLLATO_OWNED,
                                                  collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens the collation that compares as a .NET culture does. The empty name is the invariant culture. `options` holds
 * any of collato_compare_flags; the two ordinal ones stand alone. */
COLLATO_API collato_status
collato_collation_open_culture(const char *culture COLLATO_LENGTH(culture_len), size_t culture_len, uint32_t options,
                               collato_collation **out COLLATO_OUT COLLATO_OWNED,
                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens a collation of your own, as CREATE COLLATION does: ICU tailoring rules on top of a locale, which may carry
 * modifiers. The empty locale is the root locale. */
COLLATO_API collato_status collato_collation_open_custom(
    const char *name COLLATO_LENGTH(name_len), size_t name_len, const char *locale COLLATO_LENGTH(locale_len),
    size_t locale_len, const char *rules COLLATO_LENGTH(rules_len), size_t rules_len,
    collato_collation **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a collation. */
COLLATO_API void collato_collation_close(collato_collation *collation COLLATO_RELEASED COLLATO_NULLABLE);

/** The one spelling of its name that Collato prints. A NUL follows it. */
COLLATO_API collato_text collato_collation_name(const collato_collation *collation);

/** Its name in a database file. Keys and hashes that you store stay valid for as long as this name is the same. */
COLLATO_API collato_text collato_collation_stored_name(const collato_collation *collation);

/** 1 if the two compare alike on this machine, as de_DE and en_US do, and otherwise 0. */
COLLATO_API int32_t collato_collation_same_rules(const collato_collation *collation, const collato_collation *other);

/** The names of the built-in collations and of this machine's locales, without modifiers, one a line. */
COLLATO_API collato_status collato_collation_list(collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                  collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** -1, 0 or 1, as `a` sorts before `b`, with it or after it. */
COLLATO_API int32_t collato_compare(const collato_collation *collation, const char *a COLLATO_LENGTH(a_len),
                                    size_t a_len, const char *b COLLATO_LENGTH(b_len), size_t b_len);

/** collato_compare for UTF-16. */
COLLATO_API int32_t collato_compare_utf16(const collato_collation *collation, const uint16_t *a COLLATO_LENGTH(a_len),
                                          size_t a_len, const uint16_t *b COLLATO_LENGTH(b_len), size_t b_len);

/** Returns the size of the text's sort key, and has written all of the key if that is at most `capacity`. */
COLLATO_API size_t collato_sort_key(const collato_collation *collation, const char *text COLLATO_LENGTH(len),
                                    size_t len, uint8_t *out COLLATO_OUT COLLATO_LENGTH(capacity), size_t capacity);

/** collato_sort_key for UTF-16. */
COLLATO_API size_t collato_sort_key_utf16(const collato_collation *collation, const uint16_t *text COLLATO_LENGTH(len),
                                          size_t len, uint8_t *out COLLATO_OUT COLLATO_LENGTH(capacity),
                                          size_t capacity);

/** A hash on which equal strings agree. It is the same in every process. */
COLLATO_API uint64_t collato_hash(const collato_collation *collation, const char *text COLLATO_LENGTH(len), size_t len);

/** collato_hash for UTF-16. */
COLLATO_API uint64_t collato_hash_utf16(const collato_collation *collation, const uint16_t *text COLLATO_LENGTH(len),
                                        size_t len);

/** A letter case. */
typedef enum collato_case {
    COLLATO_CASE_LOWER = 0,
    COLLATO_CASE_UPPER = 1
} collato_case;

/** Maps each code point to lower or upper case, in the Turkish way under a Turkish or Azeri collation. Returns the
 * result's length, and has written all of it if that is at most `capacity`. It adds no NUL. */
COLLATO_API size_t collato_change_case(const collato_collation *collation, collato_case wanted,
                                       const char *text COLLATO_LENGTH(len), size_t len,
                                       char *out COLLATO_OUT COLLATO_LENGTH(capacity), size_t capacity);

/** collato_change_case for UTF-16, in which the result is as long as the text. */
COLLATO_API size_t collato_change_case_utf16(const collato_collation *collation, collato_case wanted,
                                             const uint16_t *text COLLATO_LENGTH(len), size_t len,
                                             uint16_t *out COLLATO_OUT COLLATO_LENGTH(capacity), size_t capacity);

/** A pattern or a search string, prepared to be tried on many texts. */
typedef struct collato_matcher collato_matcher;

/** What a matcher looks for. The searches are the host's own: .NET's, or Python's under BINARY and CASEFOLD. */
typedef enum collato_match {
    COLLATO_MATCH_LIKE = 0,
    COLLATO_MATCH_ILIKE = 1,
    COLLATO_MATCH_STARTS_WITH = 2,
    COLLATO_MATCH_ENDS_WITH = 3,
    COLLATO_MATCH_CONTAINS = 4
} collato_match;

/** What a position counts. */
typedef enum collato_unit {
    COLLATO_UNIT_UTF16 = 0,     /**< UTF-16 code units, as .NET does. */
    COLLATO_UNIT_CODE_POINT = 1 /**< Code points, as Python does. */
} collato_unit;

/** Prepares a matcher, which keeps the collation open. `escape` is empty, or one character for LIKE and ILIKE. */
COLLATO_API collato_status collato_matcher_open(const collato_collation *collation, collato_match match,
                                                const char *pattern COLLATO_LENGTH(pattern_len), size_t pattern_len,
                                                const char *escape COLLATO_LENGTH(escape_len), size_t escape_len,
                                                collato_matcher **out COLLATO_OUT COLLATO_OWNED,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_matcher_open for UTF-16. Every matcher takes text in both encodings. */
COLLATO_API collato_status collato_matcher_open_utf16(
    const collato_collation *collation, collato_match match, const uint16_t *pattern COLLATO_LENGTH(pattern_len),
    size_t pattern_len, const uint16_t *escape COLLATO_LENGTH(escape_len), size_t escape_len,
    collato_matcher **out COLLATO_OUT COLLATO_OWNED, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a matcher. */
COLLATO_API void collato_matcher_close(collato_matcher *matcher COLLATO_RELEASED COLLATO_NULLABLE);

/** Sets `*out` to 1 if the text matches, and otherwise to 0. */
COLLATO_API collato_status collato_matcher_test(collato_matcher *matcher, const char *text COLLATO_LENGTH(len),
                                                size_t len, int32_t *out COLLATO_OUT,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_matcher_test for UTF-16. */
COLLATO_API collato_status collato_matcher_test_utf16(collato_matcher *matcher,
                                                      const uint16_t *text COLLATO_LENGTH(len), size_t len,
                                                      int32_t *out COLLATO_OUT,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Where a COLLATO_MATCH_CONTAINS matcher first matches, from 0, or -1. CASEFOLD counts in the folded text. */
COLLATO_API collato_status collato_matcher_position(collato_matcher *matcher, const char *text COLLATO_LENGTH(len),
                                                    size_t len, collato_unit unit, int64_t *out COLLATO_OUT,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_matcher_position for UTF-16. */
COLLATO_API collato_status collato_matcher_position_utf16(
    collato_matcher *matcher, const uint16_t *text COLLATO_LENGTH(len), size_t len, collato_unit unit,
    int64_t *out COLLATO_OUT, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
