/* Filling the planes from the table of entries. */
#include "core/collation/locale/table.h"

static void store_block(struct planes *planes, uint32_t block, const uint64_t *entries, uint32_t plain)
{
    for (uint32_t i = 0; i < PLANE_BLOCK; i++) {
        uint32_t primary = entry_primary(entries[i]);
        bool compressed = entries[i] & ENTRY_COMPRESSED;
        /* The byte that ends a compressed run takes the place of a letter's second byte, which ASCII lacks. */
        if ((entries[i] & ENTRY_DIRECT) && (primary & 0xFFFF) == 0 && !(compressed && block == 0)) {
            size_t code_point = block * PLANE_BLOCK + i;
            planes->first_bytes[code_point] = (uint8_t)(primary >> 24);
            planes->second_bytes[code_point] = (uint8_t)(primary >> 16);
            planes->flags[code_point] =
                (compressed ? PLANE_COMPRESSED : 0) | (entry_minor(entries[i]) != plain ? PLANE_NOT_PLAIN : 0);
        }
    }
}

/* Not qsort, which may allocate. */
static void insert_in_order(uint64_t *values, size_t count, uint64_t value)
{
    for (; count > 0 && values[count - 1] > value; count--) {
        values[count] = values[count - 1];
    }
    values[count] = value;
}

static void store_ranks(struct planes *planes, const struct locale_collator *collator)
{
    uint64_t letters[PLANE_RANKED]; /* Each a primary, and below it the code point. */
    size_t count = 0;
    for (uint32_t code_point = 0; code_point < PLANE_RANKED; code_point++) {
        uint64_t entry = table_entry(collator, code_point);
        uint32_t accents_without_place = code_point < PLANE_BLOCK ? 0xFFFF : 0xFF;
        if ((entry & ENTRY_DIRECT) && !(entry_accents(entry) & accents_without_place)) {
            insert_in_order(letters, count++, (uint64_t)entry_primary(entry) << 32 | code_point);
        }
        planes->ranks[code_point] = PLANE_NO_RANK;
        planes->accents[code_point] = (uint8_t)(entry_accents(entry) >> 8);
        planes->lasts[code_point] = entry_last(entry);
    }
    uint32_t ranked = 0;
    uint8_t rank = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t primary = entry_primary(letters[i]);
        if (primary != ranked && rank < INT8_MAX && (rank == 0 || primaries_decide(ranked, primary))) {
            ranked = primary;
            rank++;
        }
        planes->ranks[(uint8_t)letters[i]] = primary == ranked ? rank : PLANE_NO_RANK;
    }
}

/* A comparison steps over a pair when ASCII or a Latin-1 letter comes next, so none of those may join it. */
static bool is_pair(const struct locale_collator *collator, uint64_t one, uint64_t other)
{
    uint32_t joining = collator->contexts.joining[LATIN1_LEAD];
    for (size_t byte = 0; byte < PLANE_BLOCK; byte++) {
        joining |= collator->contexts.joining[byte];
    }
    bool has_case = collator->format.last >= LEVEL_CASE;
    return (one & other & ENTRY_DIRECT) && !((one | other) & joining) && entry_primary(one) == entry_primary(other) &&
           entry_accents(one) == entry_accents(other) && (entry_last(one) != entry_last(other)) == has_case;
}

static void store_pairs(struct planes *planes, const struct locale_collator *collator)
{
    static const uint32_t rows_of_capitals[] = {0x40, 0x50, 0xC0, 0xD0};
    for (size_t i = 0; i < COUNT_OF(rows_of_capitals); i++) {
        uint32_t row = rows_of_capitals[i];
        uint32_t last_byte = row < PLANE_BLOCK ? row : row - 0x40;
        planes->pair_rows[last_byte >> 4] = planes->pair_rows[(last_byte | PLANE_CASE_BIT) >> 4] = (uint8_t)(1 << i);
        for (uint32_t column = 0; column < 16; column++) {
            uint64_t capital = table_entry(collator, row + column);
            uint64_t small = table_entry(collator, (row + column) | PLANE_CASE_BIT);
            planes->pair_columns[column] |= is_pair(collator, capital, small) << i;
        }
    }
}

static void store_latin(struct planes *planes, const struct locale_collator *collator)
{
    uint64_t entries[LATIN_LIMIT];
    for (uint32_t code_point = 0; code_point < LATIN_LIMIT; code_point++) {
        entries[code_point] = table_entry(collator, code_point);
    }
    latin_fill(&planes->latin, entries, &collator->format);
}

void planes_fill(const struct locale_collator *collator, uint32_t block)
{
    uint64_t entries[PLANE_BLOCK];
    for (uint32_t i = 0; i < PLANE_BLOCK; i++) {
        entries[i] = table_entry(collator, block * PLANE_BLOCK + i);
    }
    struct locale_collator *cache = collator_cache(collator);
    pthread_mutex_lock(&cache->lock);
    if (!planes_ready(&cache->planes, block)) {
        store_block(&cache->planes, block, entries, collator->format.plain);
        cache->planes.ready_blocks |= 1U << block;
    }
    pthread_mutex_unlock(&cache->lock);
}

void planes_prepare(const struct locale_collator *collator)
{
    struct planes *planes = &collator_cache(collator)->planes;
    if (!planes->started && !atomic_exchange(&planes->started, true)) {
        store_ranks(planes, collator);
        store_pairs(planes, collator);
        store_latin(planes, collator);
        planes_fill(collator, 1);
        planes_fill(collator, 0);
    }
}
