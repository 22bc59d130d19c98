/* The AVX-512 steps, which callers compiled as MASKED_TARGET can inline. A masked load touches only the bytes of its
 * mask, so a string of up to 32 bytes takes one step and no branch on its length. */
#ifndef CORE_COLLATION_VECTOR_MASKED_H
#define CORE_COLLATION_VECTOR_MASKED_H

#include "core/collation/vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define MASKED_TARGET __attribute__((target("avx512bw,avx512vl,bmi,bmi2")))

enum {
    MASKED_WIDTH = 32
};

/* In memory, where the compiler can't see them: it would spend more time building them than a compare takes. */
extern __attribute__((visibility("hidden"))) const struct vector_constants {
    _Alignas(MASKED_WIDTH) uint64_t shift[2][4]; /* Moves the upper or the lower case to the smallest signed bytes. */
    uint64_t limit[4];
    uint64_t case_bit[4];
} vector_constants;

/* The mask of one step, with `length` bytes to go. */
MASKED_TARGET static inline __mmask32 masked_step(size_t length)
{
    return _bzhi_u32(~0U, (unsigned)(length < MASKED_WIDTH ? length : MASKED_WIDTH));
}

/* Flips the case of the 26 letters from `first` on. */
MASKED_TARGET static inline __m256i masked_flip_case(__m256i bytes, char first)
{
    __m256i shifted = _mm256_add_epi8(bytes, _mm256_load_si256((const void *)vector_constants.shift[first == 'a']));
    __m256i letters = _mm256_cmpgt_epi8(_mm256_load_si256((const void *)vector_constants.limit), shifted);
    return _mm256_xor_si256(bytes,
                            _mm256_and_si256(letters, _mm256_load_si256((const void *)vector_constants.case_bit)));
}

MASKED_TARGET static inline size_t masked_shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
    for (size_t done = 0; done < length; done += MASKED_WIDTH) {
        __mmask32 step = masked_step(length - done);
        __m256i left = _mm256_maskz_loadu_epi8(step, a + done);
        __m256i right = _mm256_maskz_loadu_epi8(step, b + done);
        __mmask32 differing = ignoring_case
                                  ? _mm256_cmpneq_epi8_mask(masked_flip_case(left, 'a'), masked_flip_case(right, 'a'))
                                  : _mm256_cmpneq_epi8_mask(left, right);
        if (differing) {
            return done + _tzcnt_u32(differing);
        }
    }
    return length;
}
#endif

#endif
