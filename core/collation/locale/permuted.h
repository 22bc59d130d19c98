/* Short UTF-8 in one register, weighed by AVX-512's byte permutes with no branch on its length or letters. */
#ifndef CORE_COLLATION_LOCALE_PERMUTED_H
#define CORE_COLLATION_LOCALE_PERMUTED_H

#include "core/collation/locale/collator.h"
#include "core/collation/vector.h"

enum {
    PERMUTED_WIDTH = 64
};

#ifdef __x86_64__
/* The functions below need this, and block 0 of the planes. */
SPECIALISED bool permuted_usable(void)
{
    return vector_level == VECTOR_AVX512 && __builtin_cpu_supports("avx512vbmi") &&
           __builtin_cpu_supports("avx512vbmi2");
}

/* locale_compare. It decides between ASCII and Latin-1 letters itself, and passes the rest on. */
int permuted_compare(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                     size_t b_length);
/* Writes the key of a text shorter than PERMUTED_WIDTH and returns its end, or writes nothing and returns NULL. */
uint8_t *permuted_key(const struct locale_collator *collator, const char *text, size_t length, uint8_t *key);
#endif

#endif
