/* The memory of a tree's leaves: slabs of their own, and a list of the freed leaves of each size.
 *
 * When inserts are spread evenly all leaves grow in step, and nothing wants the sizes that they leave behind. So the
 * store can be compacted, which also gives memory back after deletes. */
#ifndef CORE_INDEX_LEAF_STORE_H
#define CORE_INDEX_LEAF_STORE_H

#include "core/index/leaf.h"

/* All zeros is an empty store. */
struct leaf_store {
    struct leaf_slab *first;
    struct leaf_slab *current; /* Those after it are empty. */
    size_t bytes;              /* Of all slabs. */
    size_t live;
    size_t freed;
    struct leaf *free_leaves[LEAF_CAPACITY_LIMIT / LEAF_GROWTH + 1];
};

void leaf_store_clear(struct leaf_store *store);

/* An empty leaf with room for `count` entries, or NULL. */
struct leaf *leaf_store_take(struct leaf_store *store, size_t count);
/* Takes NULL too. */
void leaf_store_release(struct leaf_store *store, struct leaf *leaf);

/* Whether enough was freed to pay for a compaction. */
static inline bool leaf_store_is_sparse(const struct leaf_store *store)
{
    return store->freed > store->live / 8 + 16 * leaf_size(LEAF_CAPACITY_LIMIT);
}

/* To compact, give this the place of the one pointer to each leaf, and then call leaf_store_compact, which allocates
 * nothing and corrects those pointers. In between, neither they nor the leaves may be read. */
void leaf_store_note_pointer(void *place);
void leaf_store_compact(struct leaf_store *store);

#endif
