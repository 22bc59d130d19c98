/* Failing allocations. The linker sends the engine's calls of malloc and its kin here. */
#include "tests/support/test.h"

static _Thread_local size_t made;
static _Thread_local size_t limit = SIZE_MAX;

void allocations_fail_after(size_t count)
{
    limit = made + count;
}

bool allocations_restore(void)
{
    bool failed = made > limit;
    limit = SIZE_MAX;
    return failed;
}

size_t allocations_made(void)
{
    return made;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are parameter lists */
#define WRAP(name, parameters, arguments)                                                                              \
    void *__real_##name parameters;                                                                                    \
    void *__wrap_##name parameters;                                                                                    \
    void *__wrap_##name parameters                                                                                     \
    {                                                                                                                  \
        return ++made > limit ? NULL : __real_##name arguments;                                                        \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

WRAP(malloc, (size_t size), (size))
WRAP(calloc, (size_t count, size_t size), (count, size))
WRAP(realloc, (void *memory, size_t size), (memory, size))
WRAP(aligned_alloc, (size_t alignment, size_t size), (alignment, size))
