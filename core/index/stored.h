/* Bytes kept in a pool, alone or after an id.
 *
 *   stored    | length < 255 | bytes |     or     | 255 | length: size_t | bytes |
 *   record    | id: 8 | stored |
 */
#ifndef CORE_INDEX_STORED_H
#define CORE_INDEX_STORED_H

#include "core/index/pool.h"

enum {
    STORED_LONG = 255
};

struct stored;
struct record;

static inline size_t stored_size(size_t length)
{
    return 1 + (length < STORED_LONG ? 0 : sizeof length) + length;
}

static inline void stored_write(char *to, collato_text text)
{
    *to++ = (char)(text.length < STORED_LONG ? text.length : STORED_LONG);
    if (text.length >= STORED_LONG) {
        memcpy(to, &text.length, sizeof text.length);
        to += sizeof text.length;
    }
    memcpy(to, text_data(text), text.length);
}

static inline collato_text stored_text(const struct stored *stored)
{
    const char *bytes = (const char *)stored;
    collato_text text = {bytes + 1, (uint8_t)bytes[0]};
    if (text.length == STORED_LONG) {
        memcpy(&text.length, text.data, sizeof text.length);
        text.data += sizeof text.length;
    }
    return text;
}

static inline struct stored *stored_create(struct pool *pool, collato_text text)
{
    char *block = pool_allocate(pool, stored_size(text.length));
    if (block) {
        stored_write(block, text);
    }
    return (struct stored *)block;
}

static inline void stored_release(struct pool *pool, struct stored *stored)
{
    if (stored) {
        pool_release(pool, stored, stored_size(stored_text(stored).length));
    }
}

static inline uint64_t record_id(const struct record *record)
{
    uint64_t id;
    memcpy(&id, record, sizeof id);
    return id;
}

static inline void record_set_id(struct record *record, uint64_t id)
{
    memcpy(record, &id, sizeof id);
}

static inline collato_text record_text(const struct record *record)
{
    return stored_text((const struct stored *)((const char *)record + sizeof(uint64_t)));
}

static inline struct record *record_create(struct pool *pool, collato_text text, uint64_t id)
{
    char *block = pool_allocate(pool, sizeof id + stored_size(text.length));
    if (block) {
        memcpy(block, &id, sizeof id);
        stored_write(block + sizeof id, text);
    }
    return (struct record *)block;
}

static inline void record_release(struct pool *pool, struct record *record)
{
    if (record) {
        pool_release(pool, record, sizeof(uint64_t) + stored_size(record_text(record).length));
    }
}

#endif
