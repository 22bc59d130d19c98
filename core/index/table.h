/* A hash table of distinct texts, each with an id. It probes linearly.
 *
 *     slots   | hash: 31 bits, repeated: 1 bit | record | ---> pool: | id | length | text |
 *
 * A slot's home grows with its hash, so the table can have any size. It grows by a quarter when it is four fifths
 * full, in one pass from left to right that reads no text. */
#ifndef CORE_INDEX_TABLE_H
#define CORE_INDEX_TABLE_H

#include "core/index/reading.h"
#include "core/index/stored.h"

/* Set in a slot's hash by the table's owner once it has more entries with that text elsewhere. */
enum {
    SLOT_REPEATED = 1
};

struct __attribute__((packed, aligned(4))) slot {
    uint32_t hash; /* Zero in an empty slot. */
    struct record *record;
};

struct table {
    struct reading reading;
    uint64_t seed;
    struct slot *slots;
    size_t capacity;
    size_t count;
    struct pool pool;
};

void table_start(struct table *table, const collato_collation *collation);
void table_clear(struct table *table);

/* The slot with an equal text, or NULL. It is valid until the table changes. */
struct slot *table_find(const struct table *table, collato_text text);
/* Adds a text, unless an equal one is there: then `*duplicate` is its slot, and else NULL. A failure changes nothing.
 */
collato_status table_insert(struct table *table, collato_text text, uint64_t id, struct slot **duplicate);
void table_remove(struct table *table, struct slot *slot);
/* Makes room for this many texts in all. */
collato_status table_reserve(struct table *table, size_t count);

#endif
