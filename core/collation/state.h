/* What a collation holds, for the files of this folder and for the ABI's hottest calls. */
#ifndef CORE_COLLATION_STATE_H
#define CORE_COLLATION_STATE_H

#include "core/base/compiler.h"
#include "core/collation/locale/locale.h"
#include "core/collation/names.h"
#include "core/collation/pinned.h"
#include "core/collation/vector.h"

#include <stdatomic.h>

/* A pinned collation is a constant with only its family set. */
struct collato_collation {
    enum collation_family family;
    struct locale_collator *collator;
    struct locale_state *state;
};

struct locale_state {
    atomic_size_t references;
    struct meaning meaning;
    bool custom;
    struct buffer name;
    struct buffer stored_name;
    struct buffer language_tag;
    struct buffer rules;
    _Atomic(struct alphabet *) alphabet; /* Made by the first match that needs it. */
};

/* collation_compare without a call in between. */
static inline int collation_compare_inline(const collato_collation *collation, collato_text a, collato_text b)
{
    if (collation->collator) {
        return locale_compare(collation->collator, a.data, a.length, b.data, b.length);
    }
#ifdef __x86_64__
    if (USUALLY(collation->family == FAMILY_NOCASE && vector_level == VECTOR_AVX512)) {
        return pinned_compare_masked(collation->family, a, b);
    }
    if (USUALLY(collation->family == FAMILY_NOCASE && vector_level == VECTOR_AVX2)) {
        return pinned_compare_avx2(collation->family, a, b);
    }
#endif
    return pinned_compare(collation->family, a, b);
}

#endif
