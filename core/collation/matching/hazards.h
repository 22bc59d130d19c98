/* How the text after a piece can change the piece's last primary weights. */
#ifndef CORE_COLLATION_MATCHING_HAZARDS_H
#define CORE_COLLATION_MATCHING_HAZARDS_H

#include "core/collation/matching/alphabet.h"

enum {
    HAZARD_TAIL = 4,
    HAZARD_TEXT = 27
};

/* A piece whose primary weights end with `tail` may have, in the whole text, those of `instead` there. Czech c may turn
 * out to be ch. Of a longer tail only the end is kept. */
struct hazard {
    uint32_t tail[HAZARD_TAIL];
    uint32_t tail_length;
    uint8_t instead_length; /* 0 if anything may be there. */
    char instead[HAZARD_TEXT];
};

struct hazards {
    size_t count;
    struct hazard items[];
};

/* They live as long as the alphabet. NULL if memory ran out. */
const struct hazards *hazards_of(struct scales *scales);

/* A text's primary weights, in a buffer of uint32_t that they replace the contents of. */
struct primaries {
    const uint32_t *items;
    size_t count;
};

struct primaries primaries_of(struct scales *scales, collato_text text, struct buffer *buffer);

static inline bool primaries_start_with(struct primaries whole, struct primaries start)
{
    return start.count <= whole.count &&
           (start.count == 0 || memcmp(whole.items, start.items, start.count * sizeof *start.items) == 0);
}

#endif
