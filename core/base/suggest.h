/* Finds the valid name nearest to a misspelt one. */
#ifndef CORE_BASE_SUGGEST_H
#define CORE_BASE_SUGGEST_H

#include "core/base/text.h"

/* Set `wanted`, offer every valid name, and read `best`: no text if none was near enough to be a slip. */
struct suggestion {
    collato_text wanted;
    collato_text best;
    size_t distance;
};

/* Keeps the candidate, which is borrowed, if it is the nearest so far, and then returns true. */
bool suggestion_offer(struct suggestion *suggestion, collato_text candidate);

#endif
