/* The range of an index that holds every match of a prefix. It may hold other text too, so the match itself must
 * still be tested. */
#ifndef CORE_COLLATION_BOUNDS_H
#define CORE_COLLATION_BOUNDS_H

#include "core/collation/collation.h"

/* Under the collation every match is >= `from` and < `to`. An empty `to` means that there is no upper bound. Both are
 * well-formed and free of U+FFFE and U+FFFF, so SQLite's conversion to UTF-16 keeps them. BINARY here is code point
 * order, which SQLite's BINARY in a UTF-16 file is not. */
struct bounds {
    struct buffer from;
    struct buffer to;
};

/* Each fills `*out`, which needs bounds_free even after a failure. */
collato_status bounds_of_like(const collato_collation *collation, collato_text pattern, collato_text escape,
                              struct bounds *out, collato_error **error);
/* For COLLATO_MATCH_STARTS_WITH. */
collato_status bounds_of_prefix(const collato_collation *collation, collato_text prefix, struct bounds *out,
                                collato_error **error);
void bounds_free(struct bounds *bounds);

#endif
