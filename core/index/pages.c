/* Blocks of a huge page or more are mapped afresh: what malloc reuses already has small pages. */
#define _DEFAULT_SOURCE /* madvise and MAP_ANONYMOUS */

#include "core/index/pages.h"

#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    FIRST_SLAB_SIZE = 128,
    HUGE_PAGE_SIZE = 2 << 20,
    /* From here on, slabs are huge pages. */
    HUGE_HOLDER_SIZE = 4 * HUGE_PAGE_SIZE
};

size_t pages_next_slab_size(size_t bytes, size_t needed)
{
    return bytes >= HUGE_HOLDER_SIZE ? HUGE_PAGE_SIZE : FIRST_SLAB_SIZE + bytes / 64 + needed;
}

#ifdef MADV_HUGEPAGE

static size_t in_huge_pages(size_t size)
{
    return (size + HUGE_PAGE_SIZE - 1) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE;
}

/* It maps one huge page too many, and cuts off what lies outside the aligned part. A last partial page stays small. */
void *pages_allocate(size_t size)
{
    if (size < HUGE_PAGE_SIZE) {
        return malloc(size);
    }
    size_t length = in_huge_pages(size);
    char *mapped = mmap(NULL, length + HUGE_PAGE_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (mapped == MAP_FAILED) { /* NOLINT(performance-no-int-to-ptr) */
        return NULL;
    }
    size_t before = in_huge_pages((uintptr_t)mapped) - (uintptr_t)mapped;
    if (before > 0) {
        munmap(mapped, before);
    }
    munmap(mapped + before + length, HUGE_PAGE_SIZE - before);
    madvise(mapped + before, size - size % HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    return mapped + before;
}

void pages_free(void *block, size_t size)
{
    if (size < HUGE_PAGE_SIZE) {
        free(block);
    } else if (block) {
        munmap(block, in_huge_pages(size));
    }
}

void pages_prefer_huge(void *block, size_t size)
{
    size_t before = in_huge_pages((uintptr_t)block) - (uintptr_t)block;
    if (block && size >= before + HUGE_PAGE_SIZE) {
        madvise((char *)block + before, (size - before) / HUGE_PAGE_SIZE * HUGE_PAGE_SIZE, MADV_HUGEPAGE);
    }
}

#else

void pages_prefer_huge(void *block, size_t size)
{
    (void)block;
    (void)size;
}

void *pages_allocate(size_t size)
{
    return malloc(size);
}

void pages_free(void *block, size_t size)
{
    (void)size;
    free(block);
}

#endif
