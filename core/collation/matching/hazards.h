/* How the text after a piece can change the piece's last primary weights. */
#ifndef CORE_COLLATION_MATCHING_HAZARDS_H
#define CORE_COLLATION_MATCHING_HAZARDS_H

#include "core/collation/matching/alphabet.h"

enum {
    HAZARD_TAIL = 4,
    HAZARD_TEXT = 26
};

/* A piece whose primary weights end with `tail` may have, in the whole text, those of `instead` there. Czech c may turn
 * out to be ch. */
struct hazard {
    uint32_t tail[HAZARD_TAIL]; /* Only its end, if it is longer. */
    uint32_t tail_length;
    bool skips_marks;       /* A mark comes after the cut, and other marks before it don't keep it away. */
    uint8_t instead_length; /* 0 if anything may be there. */
    char instead[HAZARD_TEXT];
};

struct hazards {
    /* The weights of the marks that have a primary one, such as viramas and the small letters written above others. A
     * contraction can skip those, and normalization can reorder them. */
    struct weights marks;
    size_t count;
    struct hazard items[];
};

bool hazards_has_mark(const struct hazards *hazards, uint64_t weight);

/* They live as long as the alphabet. NULL if memory ran out. */
const struct hazards *hazards_of(struct scales *scales);

/* Those of a text's weights that have a primary level. They replace the buffer's contents. */
struct weights primaries_of(struct scales *scales, collato_text text, struct buffer *buffer);
/* Compares the primary level alone. */
bool primaries_start_with(struct weights whole, struct weights start);

#endif
