/* Slabs and free lists. */
#define _DEFAULT_SOURCE /* madvise */

#include "core/index/pool.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    FIRST_SLAB_SIZE = 256,
    HUGE_PAGE_SIZE = 2 << 20,
    /* From here on, one unused huge page is a small share of the pool. */
    HUGE_POOL_SIZE = 4 * HUGE_PAGE_SIZE
};

/* The start of each allocation from the heap: a slab of small blocks, or one large block. */
struct slab {
    struct slab *previous;
    struct slab *next;
};

void *pages_allocate(size_t size)
{
#ifdef MADV_HUGEPAGE
    if (size >= HUGE_PAGE_SIZE) {
        size_t whole_pages = size - size % HUGE_PAGE_SIZE;
        void *memory = aligned_alloc(HUGE_PAGE_SIZE, whole_pages == size ? size : whole_pages + HUGE_PAGE_SIZE);
        if (memory) {
            (void)madvise(memory, whole_pages, MADV_HUGEPAGE);
        }
        return memory;
    }
#endif
    return malloc(size);
}

static void *add_slab(struct pool *pool, size_t size)
{
    struct slab *slab = pages_allocate(size);
    if (!slab) {
        return NULL;
    }
    *slab = (struct slab){.next = pool->slabs};
    if (slab->next) {
        slab->next->previous = slab;
    }
    pool->slabs = slab;
    pool->bytes += size;
    return slab + 1;
}

static void remove_slab(struct pool *pool, struct slab *slab, size_t size)
{
    *(slab->previous ? &slab->previous->next : &pool->slabs) = slab->next;
    if (slab->next) {
        slab->next->previous = slab->previous;
    }
    pool->bytes -= size;
    free(slab);
}

void pool_clear(struct pool *pool)
{
    while (pool->slabs) {
        struct slab *slab = pool->slabs;
        pool->slabs = slab->next;
        free(slab);
    }
    *pool = (struct pool){0};
}

static bool start_slab(struct pool *pool, size_t needed)
{
    size_t size = pool->bytes >= HUGE_POOL_SIZE ? HUGE_PAGE_SIZE : FIRST_SLAB_SIZE + pool->bytes / 64 + needed;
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
        remove_slab(pool, (struct slab *)block - 1, sizeof(struct slab) + size);
    } else {
        free_list_add(&pool->small[size_class(size)], block);
    }
}
