/* Collators beside ICU's, and seeded strings that are hard for them. */
#ifndef TESTS_LOCALE_SAMPLES_H
#define TESTS_LOCALE_SAMPLES_H

#include "tests/support/test.h"

#include "tests/locale/agreement.h"

#include <unicode/uset.h>

struct subject {
    const char *name;
    uint32_t options;
    const char *rules;
    struct locale_collator *collator;
    UCollator *icu;
    USet *tailored; /* The characters and contractions that its rules move. */
};

/* `name` is a BCP 47 tag or one of ICU's ids, and `rules` may be NULL. */
struct subject subject_open(const char *name, uint32_t options, const char *rules);
void subject_close(struct subject *subject);

/* Two strings of contractions, expansions, marks, ignorables and ill-formed text, which mostly differ little. */
void samples_make(const struct subject *subject, uint64_t *seed, struct sample *a, struct sample *b);
/* Checks the pair with each set of instructions that the processor has. */
void assert_agreement(const struct subject *subject, const struct sample *a, const struct sample *b);
/* Opens a collator and checks that many pairs. */
void assert_seeded_agreement(const char *name, uint32_t options, const char *rules, size_t pairs);

#endif
