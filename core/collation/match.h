/* LIKE. Text matches if it can be split at code points so that each literal run of the pattern equals its piece
 * under the collation, and each _ is one code point. */
#ifndef CORE_COLLATION_MATCH_H
#define CORE_COLLATION_MATCH_H

#include "core/collation/collation.h"

enum {
    LONGEST_LIKE_PATTERN = 50000 /* In bytes. */
};

/* A compiled pattern. It retains its collation, copies the rest, and belongs to one thread at a time. */
struct like;

/* `escape` is no text or one character. `ignoring_case` makes it ILIKE, for which `collation` is still the text's. */
collato_status like_compile(const collato_collation *collation, collato_text pattern, collato_text escape,
                            bool ignoring_case, struct like **out, collato_error **error);
collato_status like_compile_utf16(const collato_collation *collation, struct utf16 pattern, struct utf16 escape,
                                  bool ignoring_case, struct like **out, collato_error **error);
void like_free(struct like *like);

/* Only a locale collation can fail here. */
collato_status like_match(struct like *like, collato_text text, bool *matches, collato_error **error);
collato_status like_match_utf16(struct like *like, struct utf16 text, bool *matches, collato_error **error);

#endif
