/* Filling the tables. Code points of the basic plane index theirs, and clusters and the rest are hashed. When a table
 * is full, ICU answers instead. */
#include "core/collation/locale/table.h"

#include "core/collation/locale/options.h"
#include "core/collation/locale/probe.h"

#include <unicode/uchar.h>

enum {
    CLUSTER_UNITS = PROBE_UNITS,
    CLUSTER_PROBES = 4
};

/* Sends the text to ICU, whatever stands next to it. */
static const uint64_t unknown_entry = ENTRY_FILLED | ENTRY_JOINS_ALL;

struct cluster {
    UChar units[CLUSTER_UNITS + U16_MAX_LENGTH];
    int32_t length;
    uint32_t first;
    uint32_t context;
};

static void cluster_add(struct cluster *cluster, uint32_t code_point)
{
    U16_APPEND_UNSAFE(cluster->units, cluster->length, code_point);
}

void table_prepare(const struct locale_collator *collator)
{
    if (collator->contexts_ready) {
        return;
    }
    struct locale_collator *cache = collator_cache(collator);
    const UCollator *icu = collator->untailored ? collator->base : locale_icu(collator);
    pthread_mutex_lock(&cache->lock);
    cache->contexts_ready = cache->contexts_ready || (icu && contexts_read(&cache->contexts, icu));
    pthread_mutex_unlock(&cache->lock);
}

/* NULL if memory ran out. */
static const UCollator *source_of(const struct locale_collator *collator, const struct cluster *cluster)
{
    bool tailored = !collator->untailored;
    for (int32_t i = 0; i < cluster->length; i++) {
        tailored |= options_may_tailor(cluster->units[i]);
    }
    return tailored ? locale_icu(collator) : collator->base;
}

/* Half of the details are kept for European text. Hangul syllables get none, since they would take them all. */
static bool has_room_for_details(const struct locale_collator *collator, uint32_t first)
{
    if (context_is_european(first)) {
        return collator->detail_count + 1 < DETAIL_CAPACITY;
    }
    return collator->detail_count < DETAIL_CAPACITY / 2 && !is_hangul_syllable(first);
}

/* Under the lock. */
static uint64_t make_entry(struct locale_collator *collator, const UCollator *icu, const struct cluster *cluster)
{
    static const struct weights none;
    struct probe probe;
    bool whole = probe_weights(icu, &collator->format, cluster->units, cluster->length, &probe);
    uint64_t entry = (uint64_t)weights_primary(&probe.weights) << 32 | ENTRY_FILLED | cluster->context;
    if (!whole) {
        return entry;
    }
    entry |= probe.compressed ? ENTRY_COMPRESSED : 0;
    uint64_t simple = weights_pack(&probe.weights, &collator->format);
    if (simple) {
        return entry | simple | ENTRY_SIMPLE | (entry & ENTRY_JOINS_BACK ? 0 : ENTRY_DIRECT);
    }
    if (memcmp(&probe.weights, &none, sizeof none) == 0) {
        return entry | ENTRY_DETAILED;
    }
    if (!has_room_for_details(collator, cluster->first)) {
        return entry;
    }
    collator->details[++collator->detail_count] = probe.weights;
    return entry | collator->detail_count << 8 | ENTRY_DETAILED;
}

static uint64_t pack_units(const struct cluster *cluster)
{
    uint64_t units = 0;
    for (int32_t i = 0; i < cluster->length; i++) {
        units = units << 16 | cluster->units[i];
    }
    return units;
}

/* The slot that holds these units, or else a free one, or else NULL. */
static struct cluster_slot *find_slot(const struct locale_collator *collator, uint64_t units, bool *found)
{
    size_t home = (size_t)(units * 0x9E3779B97F4A7C15U >> (64 - CLUSTER_BITS));
    for (size_t i = 0; i < CLUSTER_PROBES; i++) {
        struct cluster_slot *slot = &collator_cache(collator)->clusters[home ^ i];
        uint64_t held = atomic_load_explicit(&slot->units, memory_order_acquire);
        *found = held == units;
        if (*found || held == 0) {
            return slot;
        }
    }
    return NULL;
}

static uint64_t store_hashed(const struct locale_collator *collator, const struct cluster *cluster)
{
    const UCollator *icu = source_of(collator, cluster);
    if (!icu) {
        return unknown_entry;
    }
    struct locale_collator *cache = collator_cache(collator);
    uint64_t units = pack_units(cluster);
    bool found;
    pthread_mutex_lock(&cache->lock);
    struct cluster_slot *slot = find_slot(collator, units, &found);
    if (slot && !found) {
        slot->entry = make_entry(cache, icu, cluster);
        atomic_store_explicit(&slot->units, units, memory_order_release);
    }
    pthread_mutex_unlock(&cache->lock);
    return slot ? slot->entry : unknown_entry;
}

static uint64_t store_indexed(const struct locale_collator *collator, const struct cluster *cluster)
{
    const UCollator *icu = source_of(collator, cluster);
    if (!icu) {
        return unknown_entry;
    }
    struct locale_collator *cache = collator_cache(collator);
    pthread_mutex_lock(&cache->lock);
    uint64_t entry = table_peek(collator, cluster->first);
    if (!entry) {
        entry = make_entry(cache, icu, cluster);
        atomic_store_explicit(&cache->entries[cluster->first], entry, memory_order_release);
    }
    pthread_mutex_unlock(&cache->lock);
    return entry;
}

uint64_t table_fill(const struct locale_collator *collator, uint32_t code_point)
{
    struct cluster cluster = {.first = code_point};
    cluster_add(&cluster, code_point);
    bool hashed = code_point >= BASIC_PLANE || U_IS_SURROGATE(code_point);
    if (hashed) {
        bool found;
        const struct cluster_slot *slot = find_slot(collator, pack_units(&cluster), &found);
        if (!slot || found) {
            return slot ? slot->entry : unknown_entry;
        }
    }
    table_prepare(collator);
    if (!collator->contexts_ready || !contexts_find(&collator->contexts, code_point, &cluster.context)) {
        return unknown_entry;
    }
    planes_prepare(collator);
    /* The kana rules make contractions with the voicing marks, which `base` doesn't list. */
    if (collator->options && options_may_tailor(code_point)) {
        cluster.context |= ENTRY_LEADS;
    }
    return hashed ? store_hashed(collator, &cluster) : store_indexed(collator, &cluster);
}

/* Reads the rest of a cluster, and says whether it gets a slot. Numbers and the longer syllables of other scripts are
 * too many to keep, and a leading NUL would not show in a slot. */
static bool read_cluster(const struct locale_collator *collator, struct units text, size_t *at, uint64_t before,
                         struct cluster *cluster)
{
    if (!collator->contexts_ready || cluster->first == 0 ||
        (collator->contexts.numeric && u_isdigit((UChar32)cluster->first))) {
        return false;
    }
    int32_t longest = context_is_european(cluster->first) ? CLUSTER_UNITS : 2;
    cluster_add(cluster, cluster->first);
    for (size_t ahead = *at; ahead < text.length && cluster->length <= longest; *at = ahead) {
        uint32_t code_point = units_next(text, &ahead);
        uint64_t after = table_entry(collator, code_point);
        if (!entries_join(before, after)) {
            break;
        }
        cluster_add(cluster, code_point);
        before = after;
    }
    return cluster->length <= longest;
}

uint64_t table_cluster(const struct locale_collator *collator, const struct units *text, size_t *at)
{
    struct cluster cluster = {.first = units_next(*text, at)};
    uint64_t first = table_entry(collator, cluster.first);
    bool found;
    const struct cluster_slot *slot =
        read_cluster(collator, *text, at, first, &cluster) ? find_slot(collator, pack_units(&cluster), &found) : NULL;
    if (slot) {
        return found ? slot->entry : store_hashed(collator, &cluster);
    }
    /* After a letter that starts no contraction only marks follow, and the key still starts with this primary. */
    bool starts_key = !context_is_european(cluster.first) && !(first & (ENTRY_LEADS | ENTRY_MARK));
    return starts_key ? (uint64_t)entry_primary(first) << 32 | ENTRY_FILLED : unknown_entry;
}
