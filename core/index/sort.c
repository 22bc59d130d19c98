/* A radix sort, most significant byte first.
 *
 * Each item carries the next seven bytes of its key, so the keys themselves, which lie in the order of the input, are
 * visited once in seven bytes and not at every pass. */
#include "core/index/sort.h"

#include "core/base/error.h"
#include "core/index/pages.h"

#include <stdlib.h>

enum {
    HEAD_BYTES = 7,
    /* A head's last byte counts the key's bytes from the head on, up to this, which means that the key goes on. */
    GOES_ON = HEAD_BYTES + 1,
    INSERTION_LIMIT = 48,
    USUAL_KEY_EXCESS = 8,
    RADIX = 256,
    PREFETCH_DISTANCE = 8
};

struct item {
    uint64_t head;
    size_t position;
};

struct sorter {
    const struct key_list *keys;
    struct item *spare;
    uint64_t flip; /* All ones to sort downwards. */
};

/* Items whose keys agree before `depth`, where their heads start. */
struct group {
    struct item *items;
    size_t count;
    size_t depth;
};

/* Room for keys that are a little longer than their texts, so that the buffer seldom moves. */
static void reserve_keys(struct key_list *keys, const collato_text *texts)
{
    size_t size = 0;
    for (size_t i = 0; i < keys->count; i++) {
        size += texts[i].length + USUAL_KEY_EXCESS;
    }
    pages_prefer_huge(buffer_reserve(&keys->bytes, size), size);
    pages_prefer_huge(keys->starts, keys->count * sizeof *keys->starts);
}

bool key_list_make(struct key_list *keys, struct reading reading, const collato_text *texts, size_t count)
{
    *keys = (struct key_list){.starts = calloc(count + 1, sizeof *keys->starts), .count = count};
    reserve_keys(keys, texts);
    size_t needed = KEY_LOCAL_SIZE;
    for (size_t i = 0; keys->starts && i < count;) {
        uint8_t *room = (uint8_t *)buffer_reserve(&keys->bytes, needed + KEY_PADDING);
        size_t length = room ? reading_sort_key(reading, texts[i], &keys->units, room, needed) : SIZE_MAX;
        if (length == SIZE_MAX) {
            return false;
        }
        if (length > needed) {
            needed = length;
            continue;
        }
        buffer_set_length(&keys->bytes, keys->bytes.length + length);
        memset(room + length, 0, KEY_PADDING);
        keys->starts[++i] = keys->bytes.length;
    }
    return keys->starts != NULL;
}

void key_list_free(struct key_list *keys)
{
    buffer_free(&keys->bytes);
    buffer_free(&keys->units);
    free(keys->starts);
}

static void load_heads(const struct sorter *sorter, struct group group)
{
    const struct key_list *keys = sorter->keys;
    for (size_t i = 0; i < group.count; i++) {
        /* The keys lie at random: first ask for where one starts, and later for its bytes. */
        if (i + (size_t)2 * PREFETCH_DISTANCE < group.count) {
            __builtin_prefetch(&keys->starts[group.items[i + (size_t)2 * PREFETCH_DISTANCE].position]);
            __builtin_prefetch(key_list_at(keys, group.items[i + PREFETCH_DISTANCE].position).data + group.depth);
        }
        collato_text key = key_list_at(keys, group.items[i].position);
        size_t rest = key.length - group.depth;
        uint64_t kept = ~(UINT64_MAX >> 8 * (rest < HEAD_BYTES ? rest : HEAD_BYTES));
        uint64_t head = (word_at(key.data + group.depth) & kept) | (rest < GOES_ON ? rest : GOES_ON);
        group.items[i].head = head ^ sorter->flip;
    }
}

static uint64_t differing_bits(struct group group)
{
    uint64_t bits = 0;
    for (size_t i = 1; i < group.count; i++) {
        bits |= group.items[i].head ^ group.items[0].head;
    }
    return bits;
}

static void sort_group(const struct sorter *sorter, struct group group);

/* Sorts the smaller of two groups and returns the other. Recursing only so keeps the stack logarithmic. */
static struct group sort_smaller(const struct sorter *sorter, struct group a, struct group b)
{
    struct group smaller = a.count < b.count ? a : b;
    if (smaller.count > 1) {
        sort_group(sorter, smaller);
    }
    return a.count < b.count ? b : a;
}

/* Orders the items by head, sorts each run of equal heads but the longest, and returns that. */
static struct group split_by_insertion(const struct sorter *sorter, struct group group)
{
    struct item *items = group.items;
    for (size_t i = 1; i < group.count; i++) {
        struct item item = items[i];
        size_t place = i;
        for (; place > 0 && items[place - 1].head > item.head; place--) {
            items[place] = items[place - 1];
        }
        items[place] = item;
    }
    struct group longest = {0};
    for (size_t start = 0, end = 1; start < group.count; start = end++) {
        while (end < group.count && items[end].head == items[start].head) {
            end++;
        }
        longest = sort_smaller(sorter, longest, (struct group){items + start, end - start, group.depth});
    }
    return longest;
}

/* Orders the items by one byte of their heads, sorts each bucket but the largest, and returns that. */
static struct group split_by_byte(const struct sorter *sorter, struct group group, int shift)
{
    size_t ends[RADIX] = {0};
    for (size_t i = 0; i < group.count; i++) {
        ends[(uint8_t)(group.items[i].head >> shift)]++;
    }
    for (size_t byte = 0, start = 0; byte < RADIX; byte++) {
        size_t count = ends[byte];
        ends[byte] = start;
        start += count;
    }
    for (size_t i = 0; i < group.count; i++) {
        sorter->spare[ends[(uint8_t)(group.items[i].head >> shift)]++] = group.items[i];
    }
    memcpy(group.items, sorter->spare, group.count * sizeof *group.items);
    struct group largest = {0};
    for (size_t start = 0; start < group.count;) {
        size_t end = ends[(uint8_t)(group.items[start].head >> shift)];
        largest = sort_smaller(sorter, largest, (struct group){group.items + start, end - start, group.depth});
        start = end;
    }
    return largest;
}

static void sort_group(const struct sorter *sorter, struct group group)
{
    while (group.count > 1) {
        uint64_t bits = differing_bits(group);
        if (bits == 0 && (uint8_t)(group.items[0].head ^ sorter->flip) != GOES_ON) {
            return;
        }
        if (bits == 0) {
            group.depth += HEAD_BYTES;
            load_heads(sorter, group);
        } else if (group.count <= INSERTION_LIMIT) {
            group = split_by_insertion(sorter, group);
        } else {
            group = split_by_byte(sorter, group, (63 - __builtin_clzll(bits)) & ~7);
        }
    }
}

bool key_list_sort(const struct key_list *keys, collato_direction direction, size_t *order)
{
    if (keys->count == 0) {
        return true;
    }
    struct group all = {pages_allocate(2 * keys->count * sizeof *all.items), keys->count, 0};
    if (!all.items) {
        return false;
    }
    struct sorter sorter = {keys, all.items + all.count, direction == COLLATO_DESCENDING ? UINT64_MAX : 0};
    for (size_t i = 0; i < all.count; i++) {
        all.items[i].position = i;
    }
    load_heads(&sorter, all);
    sort_group(&sorter, all);
    for (size_t i = 0; i < all.count; i++) {
        order[i] = all.items[i].position;
    }
    pages_free(all.items, 2 * all.count * sizeof *all.items);
    return true;
}

collato_status direction_check(collato_direction direction, collato_error **error)
{
    return direction == COLLATO_ASCENDING || direction == COLLATO_DESCENDING
               ? COLLATO_OK
               : error_set(error, COLLATO_ERROR_ARGUMENT, "unknown direction %d", (int)direction);
}
