/* Slabs and free lists. */
#include "core/index/pool.h"

/* The start of each allocation from the heap: a slab of small blocks, or one large block. */
struct slab {
    struct slab *previous;
    struct slab *next;
    size_t size;
};

static void *add_slab(struct pool *pool, size_t size)
{
    struct slab *slab = pages_allocate(size);
    if (!slab) {
        return NULL;
    }
    *slab = (struct slab){.next = pool->slabs, .size = size};
    if (slab->next) {
        slab->next->previous = slab;
    }
    pool->slabs = slab;
    pool->bytes += size;
    return slab + 1;
}

static void remove_slab(struct pool *pool, struct slab *slab)
{
    *(slab->previous ? &slab->previous->next : &pool->slabs) = slab->next;
    if (slab->next) {
        slab->next->previous = slab->previous;
    }
    pool->bytes -= slab->size;
    pages_free(slab, slab->size);
}

void pool_clear(struct pool *pool)
{
    while (pool->slabs) {
        remove_slab(pool, pool->slabs);
    }
    *pool = (struct pool){0};
}

static bool start_slab(struct pool *pool, size_t needed)
{
    size_t size = pages_next_slab_size(pool->bytes, sizeof(struct slab) + needed);
    char *memory = add_slab(pool, size);
    if (memory) {
        pool->next = memory;
        pool->room = size - sizeof(struct slab);
    }
    return memory != NULL;
}

void *pool_take(struct pool *pool, struct free_list *list, size_t size)
{
    void *block = list->first;
    if (block) {
        memcpy(&list->first, block, sizeof list->first);
    } else if (size <= pool->room || start_slab(pool, size)) {
        block = pool->next;
        pool->next += size;
        pool->room -= size;
    }
    return block;
}

void free_list_add(struct free_list *list, void *block)
{
    memcpy(block, &list->first, sizeof list->first);
    list->first = block;
}

/* Every block has room for the link of a free list. */
static size_t size_class(size_t size)
{
    return ((size < sizeof(void *) ? sizeof(void *) : size) + POOL_ALIGNMENT - 1) / POOL_ALIGNMENT;
}

void *pool_allocate(struct pool *pool, size_t size)
{
    if (size > POOL_SMALL_LIMIT) {
        return add_slab(pool, sizeof(struct slab) + size);
    }
    return pool_take(pool, &pool->small[size_class(size)], size_class(size) * POOL_ALIGNMENT);
}

void pool_release(struct pool *pool, void *block, size_t size)
{
    if (size > POOL_SMALL_LIMIT) {
        remove_slab(pool, (struct slab *)block - 1);
    } else {
        free_list_add(&pool->small[size_class(size)], block);
    }
}
