/* The hash table. */
#include "core/index/table.h"

#include <stdatomic.h>
#include <xxhash.h>

enum {
    FIRST_CAPACITY = 8
};

#define GOLDEN_RATIO 0x9E3779B97F4A7C15U

/* Each table has its own order. Otherwise, filling one from a scan of another would pile every text at its start. */
void table_start(struct table *table, const collato_collation *collation)
{
    static atomic_uint tables_started;
    *table = (struct table){.reading.collation = collation,
                            .seed = XXH3_64bits(&(unsigned){tables_started++}, sizeof(unsigned))};
}

void table_clear(struct table *table)
{
    pages_free(table->slots, table->capacity * sizeof *table->slots);
    pool_clear(&table->pool);
    *table = (struct table){.reading = table->reading, .seed = table->seed};
}

static uint32_t hash_of(const struct table *table, collato_text text)
{
    uint64_t mixed = (collation_hash(table->reading.collation, text) ^ table->seed) * GOLDEN_RATIO;
    uint32_t hash = (uint32_t)(mixed >> 32) & ~(uint32_t)SLOT_REPEATED;
    return hash ? hash : SLOT_REPEATED << 1;
}

static size_t home_of(const struct table *table, uint32_t hash)
{
    return (size_t)((uint64_t)(hash & ~(uint32_t)SLOT_REPEATED) * table->capacity >> 32);
}

static size_t after(const struct table *table, size_t position)
{
    return position + 1 < table->capacity ? position + 1 : 0;
}

static bool holds(const struct table *table, const struct record *record, collato_text text)
{
    prefetch(record, CACHE_LINE);
    return reading_equal(table->reading, record_text(record), text);
}

/* The slot with an equal text, or the empty one in which it would go. */
static struct slot *probe(const struct table *table, collato_text text, uint32_t hash)
{
    size_t position = home_of(table, hash);
    prefetch(&table->slots[position], CACHE_LINE);
    for (;; position = after(table, position)) {
        struct slot *slot = &table->slots[position];
        if (slot->hash == 0 || ((slot->hash & ~(uint32_t)SLOT_REPEATED) == hash && holds(table, slot->record, text))) {
            return slot;
        }
    }
}

static struct slot *first_empty(const struct table *table, uint32_t hash)
{
    size_t position = home_of(table, hash);
    while (table->slots[position].hash != 0) {
        position = after(table, position);
    }
    return &table->slots[position];
}

struct slot *table_find(const struct table *table, collato_text text)
{
    struct slot *slot = table->count > 0 ? probe(table, text, hash_of(table, text)) : NULL;
    return slot && slot->hash != 0 ? slot : NULL;
}

static bool has_room(const struct table *table, size_t count)
{
    return (uint64_t)count * 5 <= (uint64_t)table->capacity * 4;
}

collato_status table_reserve(struct table *table, size_t count)
{
    if (has_room(table, count)) {
        return COLLATO_OK;
    }
    size_t old_capacity = table->capacity;
    size_t least = old_capacity > 0 ? old_capacity + old_capacity / 4 : FIRST_CAPACITY;
    size_t capacity = count + count / 4 + 1 > least ? count + count / 4 + 1 : least;
    if (capacity > UINT32_MAX) {
        return COLLATO_ERROR_LIMIT;
    }
    struct slot *old_slots = table->slots;
    struct slot *slots = pages_allocate(capacity * sizeof *slots);
    if (!slots) {
        return COLLATO_ERROR_MEMORY;
    }
    table->slots = memset(slots, 0, capacity * sizeof *slots);
    table->capacity = capacity;
    for (size_t i = 0; i < old_capacity; i++) {
        if (old_slots[i].hash != 0) {
            *first_empty(table, old_slots[i].hash) = old_slots[i];
        }
    }
    pages_free(old_slots, old_capacity * sizeof *old_slots);
    return COLLATO_OK;
}

collato_status table_insert(struct table *table, collato_text text, uint64_t id, struct slot **duplicate)
{
    uint32_t hash = hash_of(table, text);
    struct slot *slot = table->slots ? probe(table, text, hash) : NULL;
    *duplicate = slot && slot->hash != 0 ? slot : NULL;
    if (*duplicate) {
        return COLLATO_OK;
    }
    struct record *record = record_create(&table->pool, text, id);
    if (!record) {
        return COLLATO_ERROR_MEMORY;
    }
    if (!slot || !has_room(table, table->count + 1)) {
        collato_status status = table_reserve(table, table->count + 1);
        if (status != COLLATO_OK) {
            record_release(&table->pool, record);
            return status;
        }
        slot = first_empty(table, hash);
    }
    *slot = (struct slot){hash, record};
    table->count++;
    return COLLATO_OK;
}

static size_t distance(const struct table *table, size_t from, size_t to)
{
    return to >= from ? to - from : to + table->capacity - from;
}

/* Each later slot of the run that was probed past the hole moves back into it, so nothing marks a deletion. */
void table_remove(struct table *table, struct slot *slot)
{
    record_release(&table->pool, slot->record);
    size_t hole = (size_t)(slot - table->slots);
    for (size_t next = after(table, hole); table->slots[next].hash != 0; next = after(table, next)) {
        if (distance(table, home_of(table, table->slots[next].hash), next) >= distance(table, hole, next)) {
            table->slots[hole] = table->slots[next];
            hole = next;
        }
    }
    table->slots[hole] = (struct slot){0};
    if (--table->count == 0) {
        table_clear(table);
    }
}
