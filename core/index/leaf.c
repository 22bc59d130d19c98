/* Searching and editing one leaf. */
#include "core/index/leaf.h"

static uint32_t make_step(size_t offset, char byte)
{
    return (uint32_t)offset << 8 | (uint8_t)byte;
}

static size_t offset_at(const struct leaf *leaf, size_t position)
{
    return leaf->entries[position].step >> 8;
}

uint32_t step_between(collato_text before, collato_text key)
{
    size_t shared = bytes_shared(before, key);
    return shared == key.length ? make_step(STEP_SAME, 0) : make_step(shared, key.data[shared]);
}

/* A step that is not taken hides the deeper steps after it, which lie under it in the trie. Which are taken can't be
 * predicted, so this is written with masks instead of jumps. */
size_t leaf_nearest(const struct leaf *leaf, const struct key *key)
{
    size_t length = key->length;
    size_t nearest = 0;
    size_t hidden_from = length;
    for (size_t i = 1; i < leaf->count; i++) {
        uint32_t step = leaf->entries[i].step;
        size_t offset = step >> 8 < length ? step >> 8 : length;
        size_t taken = -(size_t)((offset < hidden_from) & (key->bytes[offset] >= (uint8_t)step));
        hidden_from = (offset < hidden_from ? offset : hidden_from) | taken;
        hidden_from = hidden_from < length ? hidden_from : length;
        nearest ^= (nearest ^ i) & taken;
    }
    return nearest;
}

struct leaf_place leaf_locate_equal(const struct leaf *leaf, size_t first, uint64_t id)
{
    size_t end = first + 1;
    while (end < leaf->count && offset_at(leaf, end) == STEP_SAME) {
        end++;
    }
    size_t position = first;
    while (position < end && leaf->entries[position].id < id) {
        position++;
    }
    uint32_t same = make_step(STEP_SAME, 0);
    return (struct leaf_place){
        .position = position,
        .equal_start = first,
        .equal_count = end - first,
        .step = position == first ? leaf->entries[first].step : same,
        .next_step = position == end && end < leaf->count ? leaf->entries[end].step : same,
    };
}

/* The key goes just before or just after the entries that share more with the nearest one than it does. */
struct leaf_place leaf_locate(const struct leaf *leaf, const struct key *key, uint64_t id, size_t nearest,
                              collato_text nearest_key)
{
    collato_text wanted = key_bytes(key);
    size_t shared = bytes_shared(wanted, nearest_key);
    int order = bytes_order_after(wanted, nearest_key, shared);
    size_t position = nearest;
    if (order == 0) {
        return leaf_locate_equal(leaf, nearest, id);
    }
    if (order < 0) {
        while (position > 0 && offset_at(leaf, position) > shared) {
            position--;
        }
        return (struct leaf_place){.position = position,
                                   .step = leaf->entries[position].step,
                                   .next_step = make_step(shared, nearest_key.data[shared])};
    }
    do {
        position++;
    } while (position < leaf->count && offset_at(leaf, position) > shared);
    return (struct leaf_place){.position = position,
                               .step = make_step(shared, wanted.data[shared]),
                               .next_step = position < leaf->count ? leaf->entries[position].step : 0};
}

void leaf_insert(struct leaf *leaf, const struct leaf_place *place, struct stored *text, uint64_t id)
{
    struct entry *entry = &leaf->entries[place->position];
    if (place->position < leaf->count) {
        entry->step = place->next_step;
        memmove(entry + 1, entry, (leaf->count - place->position) * sizeof *entry);
    }
    *entry = (struct entry){place->step, id, text};
    leaf->count++;
}

void leaf_remove(struct leaf *leaf, size_t position)
{
    struct entry *entry = &leaf->entries[position];
    leaf->count--;
    if (position < leaf->count && offset_at(leaf, position + 1) > offset_at(leaf, position)) {
        entry[1].step = entry->step;
    }
    memmove(entry, entry + 1, (leaf->count - position) * sizeof *entry);
}
