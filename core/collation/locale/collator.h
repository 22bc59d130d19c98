/* The inside of a locale collator, and how its parts call each other. */
#ifndef CORE_COLLATION_LOCALE_COLLATOR_H
#define CORE_COLLATION_LOCALE_COLLATOR_H

#include "core/collation/locale/context.h"
#include "core/collation/locale/levels.h"
#include "core/collation/locale/planes.h"

#include <pthread.h>
#include <stdatomic.h>

enum {
    BASIC_PLANE = 0x10000,
    CLUSTER_BITS = 12,
    DETAIL_CAPACITY = 2048
};

/* Up to four UTF-16 units, the last one lowest. A slot with no units is free. */
struct cluster_slot {
    _Atomic uint64_t units;
    uint64_t entry;
};

/* Whatever changes after opening is written once, under `lock`, and before the atomic value that leads readers to it.
 * So reading takes no lock. Pages of the tables that no text reaches are never touched. */
struct locale_collator {
    _Atomic uint64_t entries[BASIC_PLANE]; /* Those of surrogates stay unfilled. */
    struct key_format format;
    struct planes planes;
    struct locale_contexts contexts;

    /* `base` has the final attributes, but not the kana and width rules of `options` if `icu` is yet to be built. */
    UCollator *base;
    UCollator *_Atomic icu;
    UChar *unbuilt_rules; /* Joined when opening, which can report a lack of memory. */
    int32_t unbuilt_length;
    uint32_t options;
    UColAttributeValue strength;
    bool misordered; /* ICU's comparison is not to be trusted to follow its keys, wherever two texts differ. */
    bool untailored; /* `base` has no rules, so it gives the final weights outside the kana and width rules. */
    uint64_t rules_id;
    uint64_t fingerprint;

    pthread_mutex_t lock;
    pthread_mutex_t build_lock; /* For `icu` alone. */
    _Atomic bool contexts_ready;
    size_t detail_count;
    struct cluster_slot clusters[1 << CLUSTER_BITS];
    struct weights details[DETAIL_CAPACITY];
};

/* Filling a table or building the rules changes no answer, so a const collator may do it. */
static inline struct locale_collator *collator_cache(const struct locale_collator *collator)
{
    return (struct locale_collator *)collator;
}

#endif
