/* Adding an entry to the B+tree. A split gets all its memory before it changes anything. */
#include "core/index/tree_nodes.h"

static void replace_leaf(struct tree *tree, const struct tree_path *path, struct leaf *leaf)
{
    if (tree->height == 0) {
        tree->root = leaf;
    } else {
        path->branches[tree->height - 1]->children[path->turns[tree->height - 1]] = leaf;
    }
    leaf_store_release(&tree->leaves, path->leaf);
}

/* Puts a branch on the free list for each that a new leaf on this path will make. */
static bool reserve_branches(struct tree *tree, const struct tree_path *path)
{
    size_t level = tree->height;
    while (level > 0 && path->branches[level - 1]->count == BRANCH_CAPACITY) {
        level--;
    }
    size_t needed = tree->height - level + (level == 0);
    struct branch *taken[TREE_HEIGHT_LIMIT + 1];
    size_t count = 0;
    for (; count < needed; count++) {
        taken[count] = tree_new_branch(tree);
        if (!taken[count]) {
            break;
        }
    }
    for (size_t i = 0; i < count; i++) {
        free_list_add(&tree->free_branches, taken[i]);
    }
    return count == needed;
}

/* Adds a leaf after the path's, splitting the full branches above it. */
static void add_sibling(struct tree *tree, const struct tree_path *path, struct record *separator, void *node)
{
    for (size_t level = tree->height; level-- > 0;) {
        struct branch *branch = path->branches[level];
        size_t position = (size_t)path->turns[level] + 1;
        if (branch->count < BRANCH_CAPACITY) {
            branch_insert(branch, position, separator, node);
            return;
        }
        struct branch *right = tree_new_branch(tree);
        struct record *middle = branch_split(branch, right);
        if (position <= branch->count) {
            branch_insert(branch, position, separator, node);
        } else {
            branch_insert(right, position - branch->count, separator, node);
        }
        separator = middle;
        node = right;
    }
    struct branch *root = tree_new_branch(tree);
    branch_start(root, tree->root);
    branch_insert(root, 1, separator, node);
    tree->root = root;
    tree->height++;
}

/* Replaces the path's leaf, which has just become as full as a leaf can be, by two. */
static bool split_leaf(struct tree *tree, struct tree_scratch *scratch, const struct tree_path *path)
{
    enum {
        HALF = LEAF_CAPACITY_LIMIT / 2
    };
    const struct entry *middle = &path->leaf->entries[HALF];
    __builtin_prefetch(middle->text);
    if (!tree_entry_key(tree, middle - 1, &scratch->first) || !tree_entry_key(tree, middle, &scratch->second)) {
        return false;
    }
    struct record *separator =
        tree_new_separator(tree, key_bytes(&scratch->first), key_bytes(&scratch->second), middle->id);
    struct leaf *left = leaf_store_take(&tree->leaves, HALF);
    struct leaf *right = leaf_store_take(&tree->leaves, HALF);
    if (!separator || !left || !right || !reserve_branches(tree, path)) {
        record_release(&tree->pool, separator);
        leaf_store_release(&tree->leaves, left);
        leaf_store_release(&tree->leaves, right);
        return false;
    }
    leaf_append(left, path->leaf->entries, HALF);
    leaf_append(right, middle, HALF);
    replace_leaf(tree, path, left);
    add_sibling(tree, path, separator, right);
    return true;
}

static bool add_entry(struct tree *tree, struct tree_scratch *scratch, const struct tree_path *path,
                      const struct leaf_place *place, struct stored *text, uint64_t id)
{
    struct leaf *leaf = path->leaf;
    if (!leaf || leaf->count == leaf->capacity) {
        struct leaf *larger = leaf_store_take(&tree->leaves, leaf ? leaf->count + 1U : 1);
        if (!larger) {
            return false;
        }
        if (leaf) {
            leaf_append(larger, leaf->entries, leaf->count);
        }
        replace_leaf(tree, path, larger);
        leaf_insert(larger, place, text, id);
        return true;
    }
    leaf_insert(leaf, place, text, id);
    if (leaf->count == LEAF_CAPACITY_LIMIT && !split_leaf(tree, scratch, path)) {
        leaf_remove(leaf, place->position);
        return false;
    }
    return true;
}

static struct entry *find_duplicate(const struct tree *tree, struct leaf *leaf, const struct leaf_place *place,
                                    uint64_t id)
{
    if (place->equal_count == 0) {
        return NULL;
    }
    if (tree->unique) {
        return &leaf->entries[place->equal_start];
    }
    return leaf_has_id_at(leaf, place, id) ? &leaf->entries[place->position] : NULL;
}

collato_status tree_insert(struct tree *tree, struct tree_scratch *scratch, collato_text text, uint64_t id,
                           struct entry **duplicate)
{
    struct tree_path path;
    struct leaf_place place = {0};
    path.leaf = NULL;
    *duplicate = NULL;
    if (!key_make(&scratch->wanted, tree->reading, text) ||
        (tree->root && !tree_locate(tree, &scratch->wanted, id, &scratch->first, &path, &place))) {
        return COLLATO_ERROR_MEMORY;
    }
    if (scratch->wanted.length > TREE_KEY_LIMIT) {
        return COLLATO_ERROR_LIMIT;
    }
    *duplicate = find_duplicate(tree, path.leaf, &place, id);
    if (*duplicate) {
        return COLLATO_OK;
    }
    struct stored *copy = stored_create(&tree->pool, text);
    if (!copy || !add_entry(tree, scratch, &path, &place, copy, id)) {
        stored_release(&tree->pool, copy);
        return COLLATO_ERROR_MEMORY;
    }
    tree->count++;
    tree_tidy_leaves(tree);
    return COLLATO_OK;
}
