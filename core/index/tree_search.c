/* Reading the B+tree: look-ups and walks. */
#include "core/index/tree_nodes.h"

static void prefetch_leaf(const struct leaf *leaf)
{
    prefetch(leaf, leaf_size(LEAF_CAPACITY_LIMIT));
}

void tree_descend(const struct tree *tree, const struct key *key, uint64_t id, struct tree_path *path)
{
    void *node = tree->root;
    for (size_t level = 0; level < tree->height; level++) {
        struct branch *branch = node;
        if (level + 1 == tree->height) {
            prefetch(branch, offsetof(struct branch, separators));
        }
        size_t turn = branch_search(branch, key, id);
        path->branches[level] = branch;
        path->turns[level] = (uint8_t)turn;
        node = branch->children[turn];
    }
    path->leaf = node;
    prefetch_leaf(node);
}

bool tree_locate(const struct tree *tree, const struct key *key, uint64_t id, struct key *spare, struct tree_path *path,
                 struct leaf_place *place)
{
    tree_descend(tree, key, id, path);
    size_t nearest = leaf_nearest(path->leaf, key);
    if (!tree_entry_key(tree, &path->leaf->entries[nearest], spare)) {
        return false;
    }
    *place = leaf_locate(path->leaf, key, id, nearest, key_bytes(spare));
    path->position = place->position;
    return true;
}

/* Completes a path from a node at `level` to the gap at which a walk in this direction enters that node. */
static void enter(const struct tree *tree, void *node, size_t level, collato_direction direction,
                  struct tree_path *path)
{
    for (; level < tree->height; level++) {
        struct branch *branch = node;
        path->branches[level] = branch;
        path->turns[level] = direction == COLLATO_ASCENDING ? 0 : (uint8_t)(branch->count - 1);
        node = branch->children[path->turns[level]];
    }
    path->leaf = node;
    prefetch_leaf(node);
    path->position = direction == COLLATO_ASCENDING ? 0 : path->leaf->count;
}

/* Returns false, with the path as it was, if there is no further leaf. */
static bool enter_next_leaf(const struct tree *tree, collato_direction direction, struct tree_path *path)
{
    size_t stride = direction == COLLATO_ASCENDING ? 1 : SIZE_MAX;
    for (size_t level = tree->height; level-- > 0;) {
        struct branch *branch = path->branches[level];
        size_t turn = path->turns[level] + stride;
        if (turn < branch->count) {
            if (turn + stride < branch->count) {
                prefetch_leaf(branch->children[turn + stride]);
            }
            path->turns[level] = (uint8_t)turn;
            enter(tree, branch->children[turn], level + 1, direction, path);
            return true;
        }
    }
    return false;
}

static struct entry *entry_if_equal(const struct tree *tree, struct entry *entry, collato_text text)
{
    prefetch(entry->text, CACHE_LINE);
    return reading_equal(tree->reading, stored_text(entry->text), text) ? entry : NULL;
}

collato_status tree_find(const struct tree *tree, struct tree_scratch *scratch, collato_text text, struct entry **out)
{
    *out = NULL;
    if (!tree->root) {
        return COLLATO_OK;
    }
    if (!key_make(&scratch->wanted, tree->reading, text)) {
        return COLLATO_ERROR_MEMORY;
    }
    struct tree_path path;
    tree_descend(tree, &scratch->wanted, 0, &path);
    *out = entry_if_equal(tree, &path.leaf->entries[leaf_nearest(path.leaf, &scratch->wanted)], text);
    /* A separator with this key and an id stays after the equal entries before it are deleted. */
    if (!*out && !tree->unique && enter_next_leaf(tree, COLLATO_ASCENDING, &path)) {
        *out = entry_if_equal(tree, &path.leaf->entries[0], text);
    }
    return COLLATO_OK;
}

/* Finds the gap before a key, or without one the gap at which a walk in this direction enters the tree. */
static bool seek(const struct tree *tree, const struct key *key, collato_direction direction, struct tree_path *path)
{
    if (!key) {
        enter(tree, tree->root, 0, direction, path);
        return true;
    }
    struct key spare;
    struct leaf_place place;
    key_start(&spare);
    bool done = tree_locate(tree, key, 0, &spare, path, &place);
    key_free(&spare);
    return done;
}

collato_status tree_walk_start(const struct tree *tree, const struct key *low, const struct key *high,
                               collato_direction direction, struct tree_walk *walk)
{
    walk->path.leaf = NULL;
    walk->direction = direction;
    if (!tree->root || (low && high && bytes_order(key_bytes(low), key_bytes(high)) >= 0)) {
        return COLLATO_OK;
    }
    struct tree_path last;
    bool ascending = direction == COLLATO_ASCENDING;
    if (!seek(tree, low, COLLATO_ASCENDING, ascending ? &walk->path : &last) ||
        !seek(tree, high, COLLATO_DESCENDING, ascending ? &last : &walk->path)) {
        return COLLATO_ERROR_MEMORY;
    }
    walk->last_leaf = last.leaf;
    walk->last_position = last.position;
    return COLLATO_OK;
}

/* Reads from the current leaf only. */
static size_t read_leaf(struct tree_walk *walk, uint64_t *ids, collato_text *texts, size_t capacity)
{
    struct tree_path *path = &walk->path;
    bool ascending = walk->direction == COLLATO_ASCENDING;
    size_t stop = path->leaf == walk->last_leaf ? walk->last_position : ascending ? path->leaf->count : 0;
    size_t count = ascending ? stop - path->position : path->position - stop;
    count = count < capacity ? count : capacity;
    size_t first = ascending ? path->position : path->position - 1;
    size_t stride = ascending ? 1 : SIZE_MAX;
    for (size_t i = 0; i < count; i++) {
        ids[i] = path->leaf->entries[first + i * stride].id;
    }
    for (size_t i = 0; texts && i < count; i++) {
        texts[i] = stored_text(path->leaf->entries[first + i * stride].text);
    }
    path->position += count * stride;
    return count;
}

size_t tree_walk_read(const struct tree *tree, struct tree_walk *walk, uint64_t *ids, collato_text *texts,
                      size_t capacity)
{
    size_t count = 0;
    while (walk->path.leaf && count < capacity) {
        count += read_leaf(walk, ids + count, texts ? texts + count : NULL, capacity - count);
        if (count < capacity &&
            (walk->path.leaf == walk->last_leaf || !enter_next_leaf(tree, walk->direction, &walk->path))) {
            walk->path.leaf = NULL;
        }
    }
    return count;
}
