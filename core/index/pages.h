/* Large blocks of memory, on huge pages where the system has them. Random access to a big index otherwise spends much
 * of its time on page tables. */
#ifndef CORE_INDEX_PAGES_H
#define CORE_INDEX_PAGES_H

#include <stddef.h>

enum {
    CACHE_LINE = 64
};

/* A block of any size, or NULL. It is freed with the same size. */
void *pages_allocate(size_t size);
void pages_free(void *block, size_t size);

/* Asks for huge pages in a block from malloc that is still to be written, which saves most of its page faults. */
void pages_prefer_huge(void *block, size_t size);

/* The size of the next slab, at least `needed`, for a holder of `bytes`. It keeps the unused share small. */
size_t pages_next_slab_size(size_t bytes, size_t needed);

/* Asking for all of a block at once costs about one wait for memory, where reading it line by line costs several. */
static inline void prefetch(const void *block, size_t size)
{
#pragma GCC unroll 32
    for (size_t offset = 0; offset < size + CACHE_LINE - 1; offset += CACHE_LINE) {
        __builtin_prefetch((const char *)block + offset);
    }
}

#endif
