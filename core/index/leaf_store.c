/* Leaves lie end to end in a slab, and a freed one has no entries. Its first id holds the link of its free list. */
#include "core/index/leaf_store.h"

struct leaf_slab {
    struct leaf_slab *next;
    size_t size; /* With this header. */
    size_t used;
};

static struct leaf *leaf_at(struct leaf_slab *slab, size_t offset)
{
    return (struct leaf *)((char *)slab + offset);
}

static void *link_of(struct leaf *leaf)
{
    return (char *)leaf->entries + offsetof(struct entry, id);
}

static void free_slabs_from(struct leaf_store *store, struct leaf_slab **link)
{
    while (*link) {
        struct leaf_slab *slab = *link;
        *link = slab->next;
        store->bytes -= slab->size;
        pages_free(slab, slab->size);
    }
}

void leaf_store_clear(struct leaf_store *store)
{
    free_slabs_from(store, &store->first);
    *store = (struct leaf_store){0};
}

/* Makes `current` a slab with this much room. */
static bool find_room(struct leaf_store *store, size_t size)
{
    while (!store->current || store->current->size - store->current->used < size) {
        struct leaf_slab **link = store->current ? &store->current->next : &store->first;
        if (!*link) {
            size_t slab_size = pages_next_slab_size(store->bytes, sizeof **link + size);
            *link = pages_allocate(slab_size);
            if (!*link) {
                return false;
            }
            **link = (struct leaf_slab){.size = slab_size, .used = sizeof **link};
            store->bytes += slab_size;
        }
        store->current = *link;
    }
    return true;
}

struct leaf *leaf_store_take(struct leaf_store *store, size_t count)
{
    size_t steps = (count + LEAF_GROWTH - 1) / LEAF_GROWTH;
    size_t size = leaf_size(steps * LEAF_GROWTH);
    struct leaf *leaf = store->free_leaves[steps];
    if (leaf) {
        memcpy(&store->free_leaves[steps], link_of(leaf), sizeof leaf);
        store->freed -= size;
    } else if (find_room(store, size)) {
        leaf = leaf_at(store->current, store->current->used);
        store->current->used += size;
        *leaf = (struct leaf){.capacity = (uint16_t)(steps * LEAF_GROWTH)};
    }
    store->live += leaf ? size : 0;
    return leaf;
}

void leaf_store_release(struct leaf_store *store, struct leaf *leaf)
{
    if (leaf) {
        leaf->count = 0;
        memcpy(link_of(leaf), &store->free_leaves[leaf->capacity / LEAF_GROWTH], sizeof leaf);
        store->free_leaves[leaf->capacity / LEAF_GROWTH] = leaf;
        store->live -= leaf_size(leaf->capacity);
        store->freed += leaf_size(leaf->capacity);
    }
}

/* A leaf doesn't know its parent, so it is told: the pointer's place trades contents with the start of its first id. */
void leaf_store_note_pointer(void *place)
{
    struct leaf *leaf;
    memcpy(&leaf, place, sizeof leaf);
    memcpy(place, link_of(leaf), sizeof(void *));
    memcpy(link_of(leaf), &place, sizeof(void *));
}

static void move_leaf(struct leaf *leaf, struct leaf *to)
{
    void *place;
    memcpy(&place, link_of(leaf), sizeof(void *));
    memcpy(link_of(leaf), place, sizeof(void *));
    memcpy(place, &to, sizeof to);
    memmove(to, leaf, leaf_size(leaf->capacity));
}

/* Each leaf slides towards the first slab. It fits where it is, so it never needs a later slab than its own. */
void leaf_store_compact(struct leaf_store *store)
{
    store->current = store->first;
    for (struct leaf_slab *slab = store->first; slab; slab = slab->next) {
        size_t end = slab->used;
        slab->used = sizeof *slab;
        for (size_t offset = sizeof *slab; offset < end;) {
            struct leaf *leaf = leaf_at(slab, offset);
            size_t size = leaf_size(leaf->capacity);
            offset += size;
            if (leaf->count > 0 && find_room(store, size)) {
                move_leaf(leaf, leaf_at(store->current, store->current->used));
                store->current->used += size;
            }
        }
    }
    memset(store->free_leaves, 0, sizeof store->free_leaves);
    store->freed = 0;
    /* What the next leaves will need is kept, since fresh pages cost more than the compaction. */
    struct leaf_slab **link = store->current ? &store->current->next : &store->first;
    for (size_t spare = 0; *link && spare + (*link)->size <= store->live / 8; link = &(*link)->next) {
        spare += (*link)->size;
    }
    free_slabs_from(store, link);
}
