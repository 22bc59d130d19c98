/* Building a B+tree from many entries at once: sort them, then fill the nodes from left to right. */
#include "core/index/sort.h"
#include "core/index/tree_nodes.h"

#include <stdlib.h>

enum {
    /* The largest size of leaf that isn't about to split. */
    LOADED_LEAF = LEAF_CAPACITY_LIMIT - LEAF_GROWTH,
    PREFETCH_DISTANCE = 8
};

struct loader {
    struct tree *tree;
    const collato_text *texts;
    const uint64_t *ids;
    struct key_list keys;
    size_t *order;
    struct branch *open[TREE_HEIGHT_LIMIT]; /* The last branch of each level, lowest first. */
};

struct ranked {
    uint64_t id;
    size_t position;
};

static collato_text key_at(const struct loader *loader, size_t rank)
{
    return key_list_at(&loader->keys, loader->order[rank]);
}

static uint64_t id_at(const struct loader *loader, size_t rank)
{
    return loader->ids ? loader->ids[loader->order[rank]] : loader->order[rank];
}

static int compare_ranked(const void *first, const void *second)
{
    const struct ranked *a = first;
    const struct ranked *b = second;
    return a->id != b->id ? (a->id > b->id) - (a->id < b->id)
                          : (a->position > b->position) - (a->position < b->position);
}

static bool sort_run_by_id(struct loader *loader, size_t start, size_t count)
{
    struct ranked *run = calloc(count, sizeof *run);
    if (!run) {
        return false;
    }
    for (size_t i = 0; i < count; i++) {
        run[i] = (struct ranked){id_at(loader, start + i), loader->order[start + i]};
    }
    qsort(run, count, sizeof *run, compare_ranked);
    for (size_t i = 0; i < count; i++) {
        loader->order[start + i] = run[i].position;
    }
    free(run);
    return true;
}

static bool sort_equal_keys_by_id(struct loader *loader)
{
    for (size_t start = 0, end = 1; start < loader->keys.count; start = end++) {
        bool sorted = true;
        for (; end < loader->keys.count && text_equals(key_at(loader, end), key_at(loader, start)); end++) {
            sorted &= id_at(loader, end - 1) <= id_at(loader, end);
        }
        if (!sorted && !sort_run_by_id(loader, start, end - start)) {
            return false;
        }
    }
    return true;
}

/* Adds a node at the right edge. A failure leaves a broken tree, which is then cleared. */
static bool append_node(struct loader *loader, struct record *separator, void *node)
{
    struct tree *tree = loader->tree;
    for (size_t level = 0;; level++) {
        struct branch *branch = loader->open[level];
        if (!branch || branch->count == BRANCH_CAPACITY) {
            loader->open[level] = tree_new_branch(tree);
            if (!loader->open[level]) {
                return false;
            }
            branch_start(loader->open[level], branch ? node : tree->root);
        }
        if (!branch) {
            branch = tree->root = loader->open[level];
            tree->height++;
        }
        if (branch->count < BRANCH_CAPACITY) {
            branch_insert(branch, branch->count, separator, node);
            return true;
        }
        node = loader->open[level];
    }
}

static struct leaf *start_leaf(struct loader *loader, size_t rank)
{
    struct tree *tree = loader->tree;
    size_t rest = loader->keys.count - rank;
    struct leaf *leaf = leaf_store_take(&tree->leaves, rest < LOADED_LEAF ? rest : LOADED_LEAF);
    if (!leaf || rank == 0) {
        return tree->root = leaf;
    }
    struct record *separator =
        tree_new_separator(tree, key_at(loader, rank - 1), key_at(loader, rank), id_at(loader, rank));
    return separator && append_node(loader, separator, leaf) ? leaf : NULL;
}

/* The input is visited in sorted order, which is at random: first ask for the pointers, later for their targets. */
static void prefetch_ahead(const struct loader *loader, size_t rank)
{
    if (rank + (size_t)2 * PREFETCH_DISTANCE < loader->keys.count) {
        size_t far = loader->order[rank + (size_t)2 * PREFETCH_DISTANCE];
        size_t near = loader->order[rank + PREFETCH_DISTANCE];
        __builtin_prefetch(&loader->texts[far]);
        __builtin_prefetch(&loader->keys.starts[far]);
        __builtin_prefetch(loader->texts[near].data);
        __builtin_prefetch(key_list_at(&loader->keys, near).data);
    }
}

static collato_status fill(struct loader *loader, size_t *duplicate)
{
    struct tree *tree = loader->tree;
    struct leaf *leaf = NULL;
    for (size_t rank = 0; rank < loader->keys.count; rank++) {
        prefetch_ahead(loader, rank);
        collato_text key = key_at(loader, rank);
        if (key.length > TREE_KEY_LIMIT) {
            return COLLATO_ERROR_LIMIT;
        }
        uint64_t id = id_at(loader, rank);
        uint32_t step = rank > 0 ? step_between(key_at(loader, rank - 1), key) : 0;
        if (step >> 8 == STEP_SAME && (tree->unique || id == id_at(loader, rank - 1))) {
            *duplicate = loader->order[rank];
            return COLLATO_ERROR_CONSTRAINT;
        }
        leaf = rank % LOADED_LEAF == 0 ? start_leaf(loader, rank) : leaf;
        struct stored *text = stored_create(&tree->pool, loader->texts[loader->order[rank]]);
        if (!leaf || !text) {
            return COLLATO_ERROR_MEMORY;
        }
        leaf->entries[leaf->count++] = (struct entry){step, id, text};
        tree->count++;
    }
    return COLLATO_OK;
}

collato_status tree_load(struct tree *tree, const collato_text *texts, const uint64_t *ids, size_t count,
                         size_t *duplicate)
{
    struct loader loader = {.tree = tree, .texts = texts, .ids = ids, .order = calloc(count + 1, sizeof *loader.order)};
    bool sorted = loader.order && key_list_make(&loader.keys, tree->reading, texts, count) &&
                  key_list_sort(&loader.keys, COLLATO_ASCENDING, loader.order) &&
                  (tree->unique || !ids || sort_equal_keys_by_id(&loader));
    collato_status status = sorted ? fill(&loader, duplicate) : COLLATO_ERROR_MEMORY;
    if (status != COLLATO_OK) {
        tree_clear(tree);
    }
    key_list_free(&loader.keys);
    free(loader.order);
    return status;
}
