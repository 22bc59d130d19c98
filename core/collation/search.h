/* The hosts' own searches: .NET's under ORDINAL, NOCASE and a locale, and Python's under BINARY and CASEFOLD. The
 * trimming collations trim both strings first. An empty part is found at the start of any text. */
#ifndef CORE_COLLATION_SEARCH_H
#define CORE_COLLATION_SEARCH_H

#include "core/collation/collation.h"

/* A part to look for. It retains its collation, copies the part, and belongs to one thread at a time. */
struct search;

/* COLLATO_ERROR_UNSUPPORTED if the collation has no search, as a numeric one has none in .NET. */
collato_status search_check(const collato_collation *collation, collato_error **error);

collato_status search_compile(const collato_collation *collation, collato_text part, struct search **out,
                              collato_error **error);
collato_status search_compile_utf16(const collato_collation *collation, struct utf16 part, struct search **out,
                                    collato_error **error);
void search_free(struct search *search);

/* `match` is COLLATO_MATCH_STARTS_WITH, COLLATO_MATCH_ENDS_WITH or COLLATO_MATCH_CONTAINS. */
collato_status search_test(struct search *search, collato_match match, collato_text text, bool *found,
                           collato_error **error);
collato_status search_test_utf16(struct search *search, collato_match match, struct utf16 text, bool *found,
                                 collato_error **error);

/* The first match's position from 0, or -1. CASEFOLD counts in the folded text, as text.casefold().find() does. */
collato_status search_position(struct search *search, collato_text text, collato_unit unit, int64_t *position,
                               collato_error **error);
collato_status search_position_utf16(struct search *search, struct utf16 text, collato_unit unit, int64_t *position,
                                     collato_error **error);

#endif
