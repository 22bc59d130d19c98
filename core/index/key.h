/* Sort keys as the indexes use them: made on the stack, and compared eight bytes at a time. */
#ifndef CORE_INDEX_KEY_H
#define CORE_INDEX_KEY_H

#include "core/index/reading.h"

enum {
    /* Zeros after a key, so that a word can be read at any offset up to its length. */
    KEY_PADDING = 8,
    KEY_LOCAL_SIZE = 384
};

/* Room for one key at a time. It only grows, so a key that was made in it once can be made again without failing. */
struct key {
    uint8_t *bytes;
    size_t length;
    size_t capacity;
    struct buffer units; /* For reading_sort_key. */
    uint8_t local[KEY_LOCAL_SIZE];
};

static inline void key_start(struct key *key)
{
    key->bytes = key->local;
    key->length = 0;
    key->units = (struct buffer){0};
    key->capacity = sizeof key->local;
}

void key_free(struct key *key);
/* Returns false if memory ran out. */
bool key_make(struct key *key, struct reading reading, collato_text text);

/* Makes it the least byte string that is greater. It may be done once. */
static inline void key_step_past(struct key *key)
{
    key->length++;
}

static inline collato_text key_bytes(const struct key *key)
{
    return (collato_text){(const char *)key->bytes, key->length};
}

/* Eight bytes as a number that orders as they do. */
static inline uint64_t word_at(const void *bytes)
{
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

/* How many bytes two keys share at their start. */
static inline size_t bytes_shared(collato_text a, collato_text b)
{
    size_t limit = a.length < b.length ? a.length : b.length;
    size_t shared = 0;
    for (; shared + sizeof(uint64_t) <= limit; shared += sizeof(uint64_t)) {
        uint64_t difference = word_at(a.data + shared) ^ word_at(b.data + shared);
        if (difference) {
            return shared + (size_t)__builtin_clzll(difference) / 8;
        }
    }
    while (shared < limit && a.data[shared] == b.data[shared]) {
        shared++;
    }
    return shared;
}

/* The order of two keys that share exactly `shared` bytes. */
static inline int bytes_order_after(collato_text a, collato_text b, size_t shared)
{
    return (shared < a.length ? (uint8_t)a.data[shared] : -1) - (shared < b.length ? (uint8_t)b.data[shared] : -1);
}

static inline int bytes_order(collato_text a, collato_text b)
{
    return bytes_order_after(a, b, bytes_shared(a, b));
}

#endif
