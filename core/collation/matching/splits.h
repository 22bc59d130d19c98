/* LIKE under a locale, for any text: it follows every way of splitting the text at once. */
#ifndef CORE_COLLATION_MATCHING_SPLITS_H
#define CORE_COLLATION_MATCHING_SPLITS_H

#include "core/collation/matching/pattern.h"

/* Memory that one match leaves for the next. Set `collation` and `scales.alphabet`, and leave the rest zero. */
struct splitter {
    const collato_collation *collation;
    struct scales scales;
    struct buffer places;
};

void splitter_free(struct splitter *splitter);

/* Adds the weights that a piece of text must have to equal the literal. False if memory ran out. */
bool splitter_weigh(struct splitter *splitter, collato_text literal, struct buffer *weights);

collato_status splitter_match(struct splitter *splitter, const struct pattern *pattern, collato_text text,
                              bool *matches, collato_error **error);

#endif
