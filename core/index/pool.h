/* The memory of one index: small blocks without headers, cut from slabs and reused by size.
 *
 * malloc would add about 16 bytes to each short text, which is half of what an entry may cost. */
#ifndef CORE_INDEX_POOL_H
#define CORE_INDEX_POOL_H

#include "core/base/text.h"
#include "core/index/pages.h"

enum {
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

#endif
