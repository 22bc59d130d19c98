/* A bump allocator over a list of blocks that double in size. */
#include "core/base/arena.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    ALIGNMENT = 8,
    FIRST_BLOCK_SIZE = 1000,
    LARGEST_BLOCK_SIZE = 1 << 20,
    FIRST_CAPACITY = 4
};

struct arena_block {
    struct arena_block *previous;
    uint64_t memory[];
};

void arena_start_in(struct arena *arena, void *memory, size_t size)
{
    *arena = (struct arena){.next = memory, .room = size, .last_block_size = size};
}

void arena_free(struct arena *arena)
{
    while (arena->blocks) {
        struct arena_block *previous = arena->blocks->previous;
        free(arena->blocks);
        arena->blocks = previous;
    }
    *arena = (struct arena){0};
}

collato_status arena_run(struct arena *arena, void (*work)(void *context), void *context)
{
    jmp_buf escape;
    jmp_buf *outer = arena->escape;
    arena->escape = &escape;
    if (setjmp(escape) == 0) {
        work(context);
        arena->status = COLLATO_OK;
    }
    arena->escape = outer;
    return arena->status;
}

_Noreturn void arena_escape(struct arena *arena, collato_status status)
{
    arena->status = status;
    longjmp(*arena->escape, 1);
}

static void *out_of_memory(struct arena *arena)
{
    if (arena->escape) {
        arena_escape(arena, COLLATO_ERROR_MEMORY);
    }
    return NULL;
}

static bool add_block(struct arena *arena, size_t needed)
{
    size_t size = arena->last_block_size ? arena->last_block_size * 2 : FIRST_BLOCK_SIZE;
    arena->last_block_size = size = size < LARGEST_BLOCK_SIZE ? size : LARGEST_BLOCK_SIZE;
    size = size < needed ? needed : size;
    struct arena_block *block = malloc(sizeof *block + size);
    if (!block) {
        return false;
    }
    block->previous = arena->blocks;
    arena->blocks = block;
    arena->next = (char *)block->memory;
    arena->room = size;
    return true;
}

void *arena_allocate(struct arena *arena, size_t count, size_t size)
{
    size_t bytes;
    if (__builtin_mul_overflow(count, size, &bytes) || bytes > SIZE_MAX / 2) {
        return out_of_memory(arena);
    }
    bytes = bytes ? (bytes + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1) : ALIGNMENT;
    if (bytes > arena->room && !add_block(arena, bytes)) {
        return out_of_memory(arena);
    }
    void *memory = arena->next;
    arena->next += bytes;
    arena->room -= bytes;
    return memset(memory, 0, bytes);
}

/* The capacity is not stored: it is the count, rounded up to a power of two. */
void *arena_grow(struct arena *arena, void *items, size_t count, size_t size)
{
    if (count > 0 && (count < FIRST_CAPACITY || (count & (count - 1)) != 0)) {
        return items;
    }
    void *grown = arena_allocate(arena, count ? count * 2 : FIRST_CAPACITY, size);
    return grown && count ? memcpy(grown, items, count * size) : grown;
}

collato_text arena_copy(struct arena *arena, collato_text text)
{
    char *copy = text.data ? arena_allocate(arena, text.length + 1, 1) : NULL;
    return copy ? (collato_text){memcpy(copy, text.data, text.length), text.length} : NO_TEXT;
}

collato_text arena_format_list(struct arena *arena, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    int length = vsnprintf(NULL, 0, format, again);
    va_end(again);
    char *text = length < 0 ? out_of_memory(arena) : arena_allocate(arena, (size_t)length + 1, 1);
    if (!text) {
        return NO_TEXT;
    }
    vsnprintf(text, (size_t)length + 1, format, arguments);
    return (collato_text){text, (size_t)length};
}

collato_text arena_format(struct arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    collato_text text = arena_format_list(arena, format, arguments);
    va_end(arguments);
    return text;
}
