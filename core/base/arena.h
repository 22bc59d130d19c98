/* Memory that is freed all at once.
 *
 * Inside arena_run an allocation never fails: it leaves the work by a jump instead. So that work may hold nothing
 * but arena memory, and must not jump across another library's frames. Outside, a failed allocation returns NULL. */
#ifndef CORE_BASE_ARENA_H
#define CORE_BASE_ARENA_H

#include "core/base/text.h"

#include <setjmp.h>
#include <stdarg.h>

/* All zeros is an empty arena. */
struct arena {
    struct arena_block *blocks;
    char *next;
    size_t room;
    size_t last_block_size;
    jmp_buf *escape;
    collato_status status;
};

/* Uses the caller's memory, aligned as max_align_t, before any from the heap. */
void arena_start_in(struct arena *arena, void *memory, size_t size);
void arena_free(struct arena *arena);

/* Runs `work`. Returns COLLATO_OK, COLLATO_ERROR_MEMORY, or what the work gave to arena_escape. It can nest. */
collato_status arena_run(struct arena *arena, void (*work)(void *context), void *context);
_Noreturn void arena_escape(struct arena *arena, collato_status status);

/* Zeroed, and aligned for pointers and 64-bit numbers. */
void *arena_allocate(struct arena *arena, size_t count, size_t size);
#define ARENA_NEW(arena, type) ((type *)arena_allocate(arena, 1, sizeof(type)))
#define ARENA_ARRAY(arena, type, count) ((type *)arena_allocate(arena, count, sizeof(type)))

/* Returns `items` with room for one more zeroed element. The array must have been grown only by this function. */
void *arena_grow(struct arena *arena, void *items, size_t count, size_t size);
/* Inside arena_run: appends a zeroed element to an array and gives its address, which the next append may move. */
#define ARENA_APPEND(arena, items, count)                                                                              \
    ((items) = arena_grow(arena, items, count, sizeof *(items)), &(items)[(count)++])

/* These end their text with a NUL. A copy of no text is no text. */
collato_text arena_copy(struct arena *arena, collato_text text);
collato_text arena_format(struct arena *arena, const char *format, ...) __attribute__((format(printf, 2, 3)));
collato_text arena_format_list(struct arena *arena, const char *format, va_list arguments)
    __attribute__((format(printf, 2, 0)));

#endif
