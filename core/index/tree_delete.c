/* Deleting from the B+tree. An empty node is removed, and a thin one is joined to a neighbour if memory allows. */
#include "core/index/tree_nodes.h"

/* A joined node keeps a quarter of its room, so that one insert doesn't split it again. */
enum {
    THIN_LEAF = LEAF_CAPACITY_LIMIT / 3,
    JOINED_LEAF_LIMIT = LEAF_CAPACITY_LIMIT * 3 / 4,
    THIN_BRANCH = BRANCH_CAPACITY / 3,
    JOINED_BRANCH_LIMIT = BRANCH_CAPACITY * 3 / 4
};

static void remove_child(struct tree *tree, struct branch *branch, size_t position)
{
    record_release(&tree->pool, branch_remove(branch, position));
}

/* Joins the leaf at `position` to the one before it, if both exist and are small enough. */
static bool join_leaves(struct tree *tree, struct tree_scratch *scratch, struct branch *parent, size_t position)
{
    if (position == 0 || position == parent->count) {
        return false;
    }
    struct leaf *left = parent->children[position - 1];
    struct leaf *right = parent->children[position];
    size_t count = (size_t)left->count + right->count;
    if (count > JOINED_LEAF_LIMIT || !tree_entry_key(tree, &left->entries[left->count - 1], &scratch->first) ||
        !tree_entry_key(tree, &right->entries[0], &scratch->second)) {
        return false;
    }
    struct leaf *joined = leaf_store_take(&tree->leaves, count);
    if (!joined) {
        return false;
    }
    right->entries[0].step = step_between(key_bytes(&scratch->first), key_bytes(&scratch->second));
    leaf_append(joined, left->entries, left->count);
    leaf_append(joined, right->entries, right->count);
    leaf_store_release(&tree->leaves, left);
    leaf_store_release(&tree->leaves, right);
    parent->children[position - 1] = joined;
    remove_child(tree, parent, position);
    return true;
}

/* Joins the branch at `position` to the one before it, if both exist and are small enough. */
static bool join_branches(struct tree *tree, struct branch *parent, size_t position)
{
    if (position == 0 || position == parent->count) {
        return false;
    }
    struct branch *left = parent->children[position - 1];
    struct branch *right = parent->children[position];
    if (left->count + right->count > JOINED_BRANCH_LIMIT) {
        return false;
    }
    branch_join(left, branch_remove(parent, position), right);
    free_list_add(&tree->free_branches, right);
    return true;
}

static void tidy_leaf(struct tree *tree, struct tree_scratch *scratch, const struct tree_path *path)
{
    struct branch *parent = path->branches[tree->height - 1];
    size_t turn = path->turns[tree->height - 1];
    if (path->leaf->count == 0) {
        leaf_store_release(&tree->leaves, path->leaf);
        remove_child(tree, parent, turn);
    } else if (!join_leaves(tree, scratch, parent, turn)) {
        join_leaves(tree, scratch, parent, turn + 1);
    }
}

static void tidy_branches(struct tree *tree, const struct tree_path *path)
{
    for (size_t level = tree->height - 1; level > 0 && path->branches[level]->count <= THIN_BRANCH; level--) {
        struct branch *parent = path->branches[level - 1];
        size_t turn = path->turns[level - 1];
        if (path->branches[level]->count == 0) {
            free_list_add(&tree->free_branches, path->branches[level]);
            remove_child(tree, parent, turn);
        } else if (!join_branches(tree, parent, turn)) {
            join_branches(tree, parent, turn + 1);
        }
    }
    for (struct branch *root = tree->root; tree->height > 0 && root->count == 1; root = tree->root) {
        tree->root = root->children[0];
        tree->height--;
        free_list_add(&tree->free_branches, root);
    }
}

collato_status tree_delete(struct tree *tree, struct tree_scratch *scratch, collato_text text, uint64_t id, bool *found)
{
    *found = false;
    if (!tree->root) {
        return COLLATO_OK;
    }
    if (!key_make(&scratch->wanted, tree->reading, text)) {
        return COLLATO_ERROR_MEMORY;
    }
    struct tree_path path;
    tree_descend(tree, &scratch->wanted, id, &path);
    size_t nearest = leaf_nearest(path.leaf, &scratch->wanted);
    struct leaf_place place = leaf_locate_equal(path.leaf, nearest, id);
    *found = leaf_has_id_at(path.leaf, &place, id) &&
             reading_equal(tree->reading, stored_text(path.leaf->entries[place.position].text), text);
    if (!*found) {
        return COLLATO_OK;
    }
    stored_release(&tree->pool, path.leaf->entries[place.position].text);
    leaf_remove(path.leaf, place.position);
    if (--tree->count == 0) {
        tree_clear(tree);
    } else if (tree->height > 0 && path.leaf->count <= THIN_LEAF) {
        tidy_leaf(tree, scratch, &path);
        tidy_branches(tree, &path);
        tree_tidy_leaves(tree);
    }
    return COLLATO_OK;
}
