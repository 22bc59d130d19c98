/* Which code points can join their neighbours under one collator. */
#ifndef CORE_COLLATION_LOCALE_CONTEXT_H
#define CORE_COLLATION_LOCALE_CONTEXT_H

#include "core/collation/locale/locale.h"
#include "core/collation/utf.h"

enum {
    /* One for each code point of the basic plane, and some that all the others share. */
    CONTEXT_PLACES = 0x11000,
    /* The first of the three UTF-8 bytes of a heading. */
    HEADING_LEAD = 0xEF
};

/* ENTRY_LEADS and ENTRY_FOLLOWS, two bits a place. */
struct context_map {
    uint8_t bits[CONTEXT_PLACES / 4];
    bool marks_lead; /* A mark leads something other than a mark, which in the root locale none does. */
};

/* All zeros is unread. */
struct locale_contexts {
    /* By the first UTF-8 byte of a code point: the entry flags of what it may join. One with none of them is safe. */
    uint8_t joining[256];
    bool numeric;
    bool normalising;
    struct context_map tailored;
};

/* Latin, Greek, Cyrillic, Armenian, punctuation and symbols. The root locale joins these only to marks, and "l" to a
 * middle dot, so they can do without ICU's list of its contractions, which takes milliseconds to make. */
static inline bool context_is_european(uint32_t code_point)
{
    return code_point < 0x590 || (code_point >= 0x1E00 && code_point < 0x3000);
}

/* U+FDD0 and U+FDD1 contract with everyday letters, to name the start of a script or of an index heading. They join
 * all, so that those letters need no flag. */
static inline bool context_is_heading(uint32_t code_point)
{
    return (code_point | 1) == 0xFDD1;
}

/* These return false if ICU ran out of memory. The first may be tried again. */
bool contexts_read(struct locale_contexts *contexts, const UCollator *icu);
bool contexts_find(const struct locale_contexts *contexts, uint32_t code_point, uint32_t *flags);

#endif
