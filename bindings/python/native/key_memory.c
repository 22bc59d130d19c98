/* A large sort makes a key for each string, reads them all over, and drops them. From Python's allocator, their page
 * faults and TLB misses would take a quarter of its time. So after a long run of new keys, further ones come from one
 * region of huge pages, which is never fuller than its keys once were, and is unmapped with the last of them. */
#include "native/module.h"

#include "native/key_memory.h"

#include <sys/mman.h>

enum {
    MANY_KEYS = 32768,
    GRAIN = 16,
    LARGEST_BLOCK = 256,
    REGION_SIZE = 1 << 30 /* Of addresses. Only what is used takes memory. */
};

static size_t run_length; /* The keys that were made since one was last dropped. */
static struct region {
    char *start;
    size_t used;
    size_t count;
    void *spare[LARGEST_BLOCK / GRAIN + 1]; /* For each size, a list through the blocks that were given back. */
} region;

static size_t grains_of(size_t size)
{
    return (size + GRAIN - 1) / GRAIN;
}

static void map_region(void)
{
    void *start = mmap(NULL, REGION_SIZE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (start != MAP_FAILED) {
        madvise(start, REGION_SIZE, MADV_HUGEPAGE);
        region.start = start;
    }
}

static void *take_from_region(size_t grains)
{
    void *block = region.spare[grains];
    if (block) {
        region.spare[grains] = *(void **)block;
    } else if (region.used + grains * GRAIN <= REGION_SIZE) {
        block = region.start + region.used;
        region.used += grains * GRAIN;
    }
    region.count += block != NULL;
    return block;
}

void *key_memory_take(size_t size)
{
    if (!region.start && run_length == MANY_KEYS) {
        map_region();
    }
    run_length++;
    void *block = region.start && size <= LARGEST_BLOCK ? take_from_region(grains_of(size)) : NULL;
    return block ? block : PyObject_Malloc(size);
}

void key_memory_give_back(void *block, size_t size)
{
    run_length = 0;
    if ((uintptr_t)block - (uintptr_t)region.start >= region.used) {
        PyObject_Free(block);
    } else if (--region.count == 0) {
        munmap(region.start, REGION_SIZE);
        region = (struct region){0};
    } else {
        *(void **)block = region.spare[grains_of(size)];
        region.spare[grains_of(size)] = block;
    }
}
