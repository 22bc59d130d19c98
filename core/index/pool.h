/* The memory of one index: small blocks without headers, cut from slabs and reused by size.
 *
 * malloc would add about 16 bytes to each short text, which is half of what an entry may cost. Large blocks, such as
 * leaves, do come from malloc: leaves often grow in step, and only by joining what they left can that be used again. */
#ifndef CORE_INDEX_POOL_H
#define CORE_INDEX_POOL_H

#include "core/base/text.h"

enum {
    CACHE_LINE = 64,
    POOL_ALIGNMENT = 4,
    POOL_SMALL_LIMIT = 256
};

/* Blocks of one size that were given back. Each starts with the address of the next. */
struct free_list {
    void *first;
};

/* All zeros is an empty pool. */
struct pool {
    struct slab *slabs;
    char *next;
    size_t room;
    size_t bytes; /* Taken from the heap. */
    struct free_list small[POOL_SMALL_LIMIT / POOL_ALIGNMENT + 1];
};

void pool_clear(struct pool *pool);

/* A block of any size, or NULL. It is given back with the same size. */
void *pool_allocate(struct pool *pool, size_t size);
void pool_release(struct pool *pool, void *block, size_t size);

/* A block for a caller that keeps its own list for this size, which is a multiple of POOL_ALIGNMENT. */
void *pool_take(struct pool *pool, struct free_list *list, size_t size);
void free_list_add(struct free_list *list, void *block);

/* Memory for free(), on huge pages if it is large: random access to a big index otherwise waits for page tables. */
void *pages_allocate(size_t size);

/* Asking for all of a block at once costs about one wait for memory, where reading it line by line costs several. */
static inline void prefetch(const void *block, size_t size)
{
#pragma GCC unroll 32
    for (size_t offset = 0; offset < size + CACHE_LINE - 1; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)block + offset);
    }
}

#endif
