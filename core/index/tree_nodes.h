/* What the files of the B+tree share: making nodes and finding the way to one. */
#ifndef CORE_INDEX_TREE_NODES_H
#define CORE_INDEX_TREE_NODES_H

#include "core/index/tree.h"

static inline void leaf_append(struct leaf *leaf, const struct entry *entries, size_t count)
{
    memcpy(leaf->entries + leaf->count, entries, count * sizeof *entries);
    leaf->count += (uint16_t)count;
}

static inline struct branch *tree_new_branch(struct tree *tree)
{
    return pool_take(&tree->pool, &tree->free_branches, sizeof(struct branch));
}

/* The separator between two neighbouring entries, given their keys and the second one's id, or NULL. */
static inline struct record *tree_new_separator(struct tree *tree, collato_text before, collato_text key, uint64_t id)
{
    size_t shared = bytes_shared(before, key);
    return shared == key.length ? record_create(&tree->pool, key, id)
                                : record_create(&tree->pool, (collato_text){key.data, shared + 1}, 0);
}

static inline bool tree_entry_key(const struct tree *tree, const struct entry *entry, struct key *key)
{
    prefetch(entry->text, CACHE_LINE);
    return key_make(key, tree->reading, stored_text(entry->text));
}

/* Compacts the leaves if that is due. No path is valid afterwards. */
void tree_tidy_leaves(struct tree *tree);

/* Finds the leaf in which a key and id belong. The tree is not empty. */
void tree_descend(const struct tree *tree, const struct key *key, uint64_t id, struct tree_path *path);
/* Finds their place in it too, using `spare` for one entry's key. Returns false if memory ran out. */
bool tree_locate(const struct tree *tree, const struct key *key, uint64_t id, struct key *spare, struct tree_path *path,
                 struct leaf_place *place);

#endif
