/* IsPrefix, IsSuffix and IndexOf of .NET's CompareInfo on Linux. */
#ifndef CORE_COLLATION_MATCHING_CULTURE_SEARCH_H
#define CORE_COLLATION_MATCHING_CULTURE_SEARCH_H

#include "core/collation/collation.h"

#include <unicode/ubrk.h>
#include <unicode/ucoleitr.h>
#include <unicode/usearch.h>

struct culture_search {
    const struct locale_collator *collator;
    uint32_t modifiers;
    bool ascii_shortcut;
    struct utf16 part;
    /* ICU's objects, each opened when it is first needed. */
    const UCollator *icu;
    UCollationElements *part_elements;
    UCollationElements *text_elements;
    UBreakIterator *graphemes;
    UStringSearch *search;
    struct buffer without_returns;
};

collato_status culture_search_check(const collato_collation *collation, collato_error **error);

/* The collation and the part, which is not empty, must outlive the search. */
struct culture_search culture_search_of(const collato_collation *collation, struct utf16 part);
void culture_search_free(struct culture_search *search);

/* `*position` is -1 for no match. Otherwise it is the UTF-16 offset of the first for COLLATO_MATCH_CONTAINS, and 0 for
 * the other two. */
collato_status culture_search_run(struct culture_search *search, collato_match match, struct utf16 text,
                                  int64_t *position, collato_error **error);

/* Whether text that starts with a part always starts with the part's primary weights too. */
bool culture_search_keeps_primaries(const collato_collation *collation);

#endif
