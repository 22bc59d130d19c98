/* The leaves of the B+tree. They hold texts and no sort keys, yet a search makes the key of only one entry.
 *
 * Each entry has a step: the offset at which its key first differs from the key before it, and its byte there.
 *
 *     count, capacity | step     id  text ---> pool           sort key (not stored)
 *                     | -        17  "Car"                    C A R
 *                     | 3, 'D'    4  "card"                   C A R D
 *                     | SAME      9  "CARD"                   C A R D
 *                     | 2, 'T'   12  "cat"                    C A T
 *
 * The steps are a Patricia trie in sorted order. Testing a wanted key at just those offsets leads to the entry that
 * shares the most with it, and one comparison with that entry's key places it among them all.
 *
 * A leaf is moved to a larger block every few entries, so it is nearly full whatever the order of insertion. */
#ifndef CORE_INDEX_LEAF_H
#define CORE_INDEX_LEAF_H

#include "core/index/key.h"
#include "core/index/stored.h"

enum {
    LEAF_GROWTH = 4,
    LEAF_CAPACITY_LIMIT = 48,
    /* The offset in the step of an entry whose key equals the one before it. Every key is shorter than this. */
    STEP_SAME = (1 << 24) - 1
};

struct __attribute__((packed, aligned(POOL_ALIGNMENT))) entry {
    uint32_t step; /* offset << 8 | byte. The first entry's means nothing. */
    uint64_t id;
    struct stored *text;
};

struct leaf {
    uint16_t count;
    uint16_t capacity;
    struct entry entries[];
};

/* Where a key and id belong in a leaf. */
struct leaf_place {
    size_t position;    /* The first entry that is not less. */
    size_t equal_start; /* The entries with an equal key. */
    size_t equal_count;
    uint32_t step;      /* For a new entry here, */
    uint32_t next_step; /* and for the one that would follow it. */
};

/* The step from one key to another that is not less. */
uint32_t step_between(collato_text before, collato_text key);

/* The first entry whose key shares the most with this one. A leaf is never empty. */
size_t leaf_nearest(const struct leaf *leaf, const struct key *key);
/* Finishes the search, given the key of the nearest entry. */
struct leaf_place leaf_locate(const struct leaf *leaf, const struct key *key, uint64_t id, size_t nearest,
                              collato_text nearest_key);
/* The same for a key that equals the nearest entry's. */
struct leaf_place leaf_locate_equal(const struct leaf *leaf, size_t first, uint64_t id);

/* Whether the entry at the place has an equal key and this id. */
static inline bool leaf_has_id_at(const struct leaf *leaf, const struct leaf_place *place, uint64_t id)
{
    return place->position < place->equal_start + place->equal_count && leaf->entries[place->position].id == id;
}

/* The leaf must have room. */
void leaf_insert(struct leaf *leaf, const struct leaf_place *place, struct stored *text, uint64_t id);
void leaf_remove(struct leaf *leaf, size_t position);

static inline size_t leaf_size(size_t capacity)
{
    return sizeof(struct leaf) + capacity * sizeof(struct entry);
}

#endif
