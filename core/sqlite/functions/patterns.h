/* The last few patterns that a connection compiled. SQLite's own cache for arguments lasts for one run of a statement,
 * and drops a pattern that comes from a subquery or an outer loop after each row. */
#ifndef CORE_SQLITE_FUNCTIONS_PATTERNS_H
#define CORE_SQLITE_FUNCTIONS_PATTERNS_H

#include "core/collation/bounds.h"

enum {
    KEPT_PATTERNS = 16,
    LONGEST_KEPT_PATTERN = 1024
};

enum pattern_use {
    PATTERN_LIKE,
    PATTERN_ILIKE,
    PATTERN_SEARCH,
    PATTERN_LIKE_BOUNDS,
    PATTERN_PREFIX_BOUNDS
};

struct pattern_source {
    const collato_collation *rules;
    enum pattern_use use;
    collato_text text;
    collato_text escape;
};

/* It has the one of these three that its use needs. */
struct compiled_pattern {
    struct pattern_source source;
    struct like *like;
    struct search *search;
    struct bounds bounds;
    char bytes[];
};

/* All zeros is an empty one. */
struct patterns {
    struct compiled_pattern *items[KEPT_PATTERNS];
    size_t newest;
};

collato_status compiled_pattern_make(const struct pattern_source *source, struct compiled_pattern **out,
                                     collato_error **error);
void compiled_pattern_free(void *data);

/* Whether the pattern has this source, the text aside. */
static inline bool compiled_pattern_suits(const struct compiled_pattern *pattern, const struct pattern_source *source)
{
    const struct pattern_source *own = &pattern->source;
    return own->rules == source->rules && own->use == source->use && own->escape.length == source->escape.length &&
           (own->escape.length == 0 || text_equals(own->escape, source->escape));
}

static inline struct compiled_pattern *patterns_find(const struct patterns *patterns,
                                                     const struct pattern_source *source)
{
    for (size_t age = 0; age < KEPT_PATTERNS; age++) {
        struct compiled_pattern *pattern = patterns->items[(patterns->newest - age) % KEPT_PATTERNS];
        if (!pattern || (compiled_pattern_suits(pattern, source) && text_equals(pattern->source.text, source->text))) {
            return pattern;
        }
    }
    return NULL;
}

/* Takes the pattern, and frees the oldest. */
void patterns_keep(struct patterns *patterns, struct compiled_pattern *pattern);
void patterns_free(struct patterns *patterns);

#endif
