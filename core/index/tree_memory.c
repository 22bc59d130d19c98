/* Giving back a B+tree's memory. */
#include "core/index/tree_nodes.h"

void tree_clear(struct tree *tree)
{
    leaf_store_clear(&tree->leaves);
    pool_clear(&tree->pool);
    *tree = (struct tree){.reading = tree->reading, .unique = tree->unique};
}

static void note_leaves(struct branch *branch, size_t height)
{
    for (size_t i = 0; i < branch->count; i++) {
        if (height > 1) {
            note_leaves(branch->children[i], height - 1);
        } else {
            leaf_store_note_pointer((char *)branch + offsetof(struct branch, children) + i * sizeof(void *));
        }
    }
}

void tree_tidy_leaves(struct tree *tree)
{
    if (tree->height > 0 && leaf_store_is_sparse(&tree->leaves)) {
        note_leaves(tree->root, tree->height);
        leaf_store_compact(&tree->leaves);
    }
}
