/* What matching needs to know about a locale's characters: their weights, and which of them weigh otherwise together.
 *
 * A weight is one of ICU's collation elements, less the levels that the collation ignores: 32 bits of primary weight,
 * 16 of secondary and 16 of tertiary. Two strings are equal if their weights are, one by one. */
#ifndef CORE_COLLATION_MATCHING_ALPHABET_H
#define CORE_COLLATION_MATCHING_ALPHABET_H

#include "core/collation/collation.h"

#include <stdatomic.h>
#include <unicode/ucoleitr.h>
#include <unicode/uset.h>

enum {
    /* Two bits that ICU's tertiary weights leave free. */
    WEIGHT_SHIFTED = 0x80, /* A symbol that is ignored, along with the accents after it. */
    WEIGHT_NUMERIC = 0x40, /* Part of a number. */

    PAGE_LETTERS = 128,
    TABLED_LIMIT = 0x20000,
    /* The rules of a user's collation are refused long before a contraction gets this long. */
    LONGEST_CONTRACTION = 1024
};

enum letter_flag {
    LETTER_LEADS = 0x01,       /* Something comes after it in a contraction or a context rule. */
    LETTER_FOLLOWS = 0x02,     /* Something comes before it there. */
    LETTER_MARK = 0x04,        /* A combining mark, which contractions skip and normalization moves. */
    LETTER_TAKES_MARKS = 0x08, /* The marks after it may change its weights. */
    LETTER_DIGIT = 0x10,       /* Part of a number, under a numeric collation. */
    LETTER_IRREGULAR = 0x20    /* It may weigh nothing, or what came before it matters. */
};

struct letter {
    uint64_t first; /* Its first weight, or 0. */
    uint32_t start; /* Of its weights, in the page. */
    uint8_t count;
    uint8_t flags;
};

struct page {
    struct letter letters[PAGE_LETTERS];
    uint64_t weights[];
};

/* Threads share it. */
struct alphabet {
    const UCollator *icu;
    bool shifted;
    bool numeric;
    bool normalizing;
    bool case_level;
    bool beyond_tertiary; /* Equal weights are then needed for equality, but not enough. */
    bool digits_contract; /* Whether a digit leads a contraction, so that only ICU can weigh numbers. */
    bool ascii_contracts; /* Whether a contraction has two ASCII characters in a row. */
    uint64_t mask;
    uint32_t last_shifted;
    size_t longest_contraction;
    USet *contractions; /* Context rules too, as their whole text. */
    USet *leading;
    USet *following;
    USet *context_pairs;                                       /* Each two neighbours of a context rule. */
    _Atomic(struct page *) pages[TABLED_LIMIT / PAGE_LETTERS]; /* The first is always there. */
    _Atomic(struct hazards *) hazards;                         /* One block, made by the first prefix bounds. */
};

/* It lives as long as the locale collation. NULL if memory ran out. */
struct alphabet *alphabet_of(const collato_collation *collation);
void alphabet_free(struct alphabet *alphabet);

const struct page *alphabet_fill_page(struct alphabet *alphabet, uint32_t character);

/* NULL if the character is in no table, or memory ran out: ICU must then weigh it. */
static inline const struct page *alphabet_page(struct alphabet *alphabet, uint32_t character)
{
    if (character >= TABLED_LIMIT) {
        return NULL;
    }
    const struct page *page = atomic_load_explicit(&alphabet->pages[character / PAGE_LETTERS], memory_order_acquire);
    return page ? page : alphabet_fill_page(alphabet, character);
}

/* The letter_flag bits of any character. */
uint32_t alphabet_flags(struct alphabet *alphabet, uint32_t character);

/* Whether a context rule may need the first of two neighbours to weigh the second, or something after it. */
bool alphabet_looks_back(const struct alphabet *alphabet, uint32_t before, uint32_t after);

/* Whether two neighbours, given by their flags, may weigh otherwise together than apart. */
static inline bool letters_join(uint32_t before, uint32_t after)
{
    return ((before & LETTER_LEADS) && (after & LETTER_FOLLOWS)) ||
           ((before & LETTER_TAKES_MARKS) && (after & LETTER_MARK));
}

struct weights {
    const uint64_t *items;
    size_t count;
};

static inline uint32_t primary_of(uint64_t weight)
{
    return weight & WEIGHT_SHIFTED ? 0 : (uint32_t)(weight >> 32);
}

static inline struct weights weights_in(const struct buffer *buffer)
{
    return (struct weights){(const void *)buffer->data, buffer->length / sizeof(uint64_t)};
}

static inline void buffer_add_weight(struct buffer *buffer, uint64_t weight)
{
    buffer_add(buffer, (collato_text){(const char *)&weight, sizeof weight});
}

/* Asks ICU for weights, for one thread. Set `alphabet` and leave the rest zero. */
struct scales {
    struct alphabet *alphabet;
    UCollationElements *elements;
    int32_t ahead; /* The element that was read too early, and where it ends. */
    int32_t ahead_end;
    struct buffer units;
    struct buffer weights;
    bool failed; /* Memory ran out, and what was read since is incomplete. */
};

void scales_free(struct scales *scales);
/* Empties `weights`. */
void scales_start(struct scales *scales, collato_text text);
/* Adds the weights of the next character, contraction or number, and returns the UTF-16 offset of its end; 0 if the
 * text has ended. */
size_t scales_step(struct scales *scales);
/* All of a text's weights, until the next call. */
struct weights scales_weigh(struct scales *scales, collato_text text);

#endif
