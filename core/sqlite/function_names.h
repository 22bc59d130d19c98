/* The SQL functions that lowering writes. They end up in files, so they never change.
 *
 * C is a stored collation name, as a string literal. A fingerprint that is not this machine's is an error. */
#ifndef CORE_SQLITE_FUNCTION_NAMES_H
#define CORE_SQLITE_FUNCTION_NAMES_H

/* (C, value[, affinity]). Text becomes its key. Keys, numbers, blobs and NULL order among themselves as the values
 * do. The affinity, 'text' or 'numeric', is applied to the value first, as a comparison with a column would. */
#define FUNCTION_KEY "collato_key"
/* (C, value[, affinity]): an integer on which equal values agree, 1 and 1.0 too; NULL for NULL. */
#define FUNCTION_HASH "collato_hash"

/* (C, text, pattern[, escape]). A blob matches nothing. For ILIKE, C is still the text's own collation. */
#define FUNCTION_LIKE "collato_like"
#define FUNCTION_ILIKE "collato_ilike"
/* (C, pattern, text[, escape]): the argument order of SQLite's like(). */
#define FUNCTION_LIKE_CALL "collato_like_call"

/* (C, pattern[, escape]): under C, all text that matches is >= the first and < the second. With no useful prefix
 * they are '' and X'', which take in all text. NULL for a NULL pattern. */
#define FUNCTION_LIKE_FROM "collato_like_from"
#define FUNCTION_LIKE_TO "collato_like_to"
/* (C, prefix): the same for FUNCTION_STARTS_WITH. */
#define FUNCTION_PREFIX_FROM "collato_prefix_from"
#define FUNCTION_PREFIX_TO "collato_prefix_to"

/* (C, text, part): the host's own searches. Users write them without C, which lowering derives. */
#define FUNCTION_STARTS_WITH "collato_starts_with"
#define FUNCTION_ENDS_WITH "collato_ends_with"
#define FUNCTION_CONTAINS "collato_contains"
#define FUNCTION_INDEX_OF "collato_index_of" /* From 0, in UTF-16 units; -1 if it is not there. */
#define FUNCTION_FIND "collato_find"         /* The same in Python's units. */

/* (text): simple case mappings, pinned to Unicode 15.0. */
#define FUNCTION_LOWER "collato_lower"
#define FUNCTION_UPPER "collato_upper"
#define FUNCTION_LOWER_TURKISH "collato_lower_turkish"
#define FUNCTION_UPPER_TURKISH "collato_upper_turkish"
/* As .NET's invariant culture, which leaves İ and ı alone. */
#define FUNCTION_LOWER_INVARIANT "collato_lower_invariant"
#define FUNCTION_UPPER_INVARIANT "collato_upper_invariant"

#endif
