/* The comparisons that may be losing an index, as far as the catalog alone can tell. All of this runs in arena_run. */
#ifndef CORE_SQLITE_CHECK_SUSPECT_H
#define CORE_SQLITE_CHECK_SUSPECT_H

#include "core/analysis/analysis.h"

/* Why an index can't serve. Where several indexes can't, the last reason here says the most. */
enum obstacle {
    OBSTACLE_NONE,
    OBSTACLE_CASING,       /* It holds the column, but the comparison has lower or upper of the column. */
    OBSTACLE_COLLATION,    /* It holds the operand under another collation. */
    OBSTACLE_SQLITE_CASING /* It holds the operand as plain SQLite computes it. */
};

/* One operand of a comparison, and an index that it misses. */
struct suspect {
    const struct use *use;
    struct expression *operand;             /* Without COLLATE. NULL for a column of USING. */
    struct lineage column;                  /* The operand's, or the first in it. */
    bool computed;                          /* The operand is more than that column. */
    const struct value *other;              /* The other side, or NULL. */
    const struct catalog_collation *wanted; /* What an index needs to serve it. */
    enum obstacle obstacle;
    const struct catalog_index *index;
    size_t term;
    bool confirmed;
};

struct suspects {
    struct suspect *items;
    size_t count;
};

struct suspects suspects_find(const struct analysis *analysis);

/* What keeps the suspect's operand from a term. */
enum obstacle suspect_obstacle(const struct analysis *analysis, const struct suspect *suspect,
                               const struct catalog_index *index, const struct catalog_term *term);

static inline const struct catalog_collation *suspect_index_collation(const struct suspect *suspect)
{
    return suspect->index->terms[suspect->term].collation;
}

/* Whether it is that of min or max. */
bool use_finds_extreme(const struct use *use);

/* Whether an index would serve it by giving the rows in order, and not by a search. */
static inline bool use_needs_order(const struct use *use)
{
    return use->kind == USE_TERM || use->kind == USE_DISTINCT || use->kind == USE_FUNCTION;
}

/* Whether it is a call of lower or upper. */
bool expression_changes_case(const struct expression *expression);

/* Adds the statement as it would be if each suspect's comparison suited its index. Where the two sides of one
 * comparison want different collations, `side` chooses: 0 for the first and 1 for the second. Returns how many such
 * there are. */
size_t suspects_add_cured(const struct analysis *analysis, struct suspects suspects, size_t side, struct buffer *out);

/* Whether suspects_add_cured can do that for this one. */
static inline bool suspect_is_curable(const struct suspect *suspect)
{
    return suspect->operand && suspect->obstacle != OBSTACLE_SQLITE_CASING;
}

/* The index-unusable diagnostic for a confirmed suspect. */
collato_diagnostic suspect_describe(const struct analysis *analysis, struct suspects all,
                                    const struct suspect *suspect);

#endif
