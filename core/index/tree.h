/* A B+tree of texts and ids, ordered by sort key and then by id. leaf.h and branch.h show its nodes.
 *
 * Leaves move as they grow, so none points to another: a walk keeps its path from the root instead. A function that
 * fails has changed nothing. COLLATO_ERROR_LIMIT means a key longer than TREE_KEY_LIMIT. */
#ifndef CORE_INDEX_TREE_H
#define CORE_INDEX_TREE_H

#include "core/index/branch.h"
#include "core/index/leaf_store.h"

#include <collato/sort.h>

enum {
    /* A level splits at most once for every 16 splits of the level below, so no 64-bit count of inserts gets here. */
    TREE_HEIGHT_LIMIT = 16,
    TREE_KEY_LIMIT = STEP_SAME - 2
};

/* Empty when all but the first two fields are zero. */
struct tree {
    struct reading reading;
    bool unique;
    size_t height; /* Levels of branches above the leaves. */
    void *root;
    size_t count;
    struct leaf_store leaves;
    struct pool pool; /* Texts, separators and branches. */
    struct free_list free_branches;
};

/* The gap before an entry of a leaf, or after its last, and the way there. */
struct tree_path {
    struct branch *branches[TREE_HEIGHT_LIMIT];
    uint8_t turns[TREE_HEIGHT_LIMIT];
    struct leaf *leaf;
    size_t position;
};

/* The keys that an operation makes. Undoing an insert with the scratch that made it allocates nothing. */
struct tree_scratch {
    struct key wanted;
    struct key first;
    struct key second;
};

/* The entries between two gaps. */
struct tree_walk {
    struct tree_path path;
    const struct leaf *last_leaf;
    size_t last_position;
    collato_direction direction;
};

static inline void tree_scratch_start(struct tree_scratch *scratch)
{
    key_start(&scratch->wanted);
    key_start(&scratch->first);
    key_start(&scratch->second);
}

static inline void tree_scratch_free(struct tree_scratch *scratch)
{
    key_free(&scratch->wanted);
    key_free(&scratch->first);
    key_free(&scratch->second);
}

void tree_clear(struct tree *tree);

/* Gives the first entry with an equal text, or NULL. It is valid until the tree changes. */
collato_status tree_find(const struct tree *tree, struct tree_scratch *scratch, collato_text text, struct entry **out);
/* Adds an entry, unless there is a duplicate: then `*duplicate` is that, and else NULL. */
collato_status tree_insert(struct tree *tree, struct tree_scratch *scratch, collato_text text, uint64_t id,
                           struct entry **duplicate);
collato_status tree_delete(struct tree *tree, struct tree_scratch *scratch, collato_text text, uint64_t id,
                           bool *found);
/* Fills an empty tree. `ids` may be NULL. For COLLATO_ERROR_CONSTRAINT, `*duplicate` is a position in `texts`. */
collato_status tree_load(struct tree *tree, const collato_text *texts, const uint64_t *ids, size_t count,
                         size_t *duplicate);

/* Starts a walk over the entries whose keys are at least `low` and less than `high`. NULL leaves an end open. */
collato_status tree_walk_start(const struct tree *tree, const struct key *low, const struct key *high,
                               collato_direction direction, struct tree_walk *walk);
/* Reads up to `capacity` entries and returns how many. `texts` may be NULL. */
size_t tree_walk_read(const struct tree *tree, struct tree_walk *walk, uint64_t *ids, collato_text *texts,
                      size_t capacity);

#endif
