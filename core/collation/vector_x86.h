/* The steps that take up to 32 bytes at once, with no branch on their number and no read past their end. Callers that
 * are compiled as AVX2_TARGET or MASKED_TARGET can inline them. */
#ifndef CORE_COLLATION_VECTOR_X86_H
#define CORE_COLLATION_VECTOR_X86_H

#include "core/base/compiler.h"
#include "core/collation/vector.h"

#ifdef __x86_64__
#include <immintrin.h>

#define AVX2_TARGET __attribute__((target("avx2,bmi,bmi2")))
#define MASKED_TARGET __attribute__((target("avx512bw,avx512vl,bmi,bmi2")))

enum {
    STEP_WIDTH = 32,
    /* The lengths that avx2_load_before takes. */
    AVX2_SHORTEST = 4,
    AVX2_LONGEST = 1 << 20
};

/* In memory, where the compiler can't see them: it would spend more time building them than a compare takes. */
extern __attribute__((visibility("hidden"))) const struct vector_constants {
    _Alignas(STEP_WIDTH) uint64_t shift[2][4]; /* Moves the upper or the lower case to the smallest signed bytes. */
    uint64_t limit[4];
    uint64_t case_bit[4];
    uint64_t low_half[4];
    uint64_t latin1_lead[4];
    uint64_t heading_lead[4];
    uint32_t lane_ends[8]; /* In bits. */
} vector_constants;

#define VECTOR_CONSTANT(name) _mm256_load_si256((const void *)vector_constants.name)

/* The high bit of each byte. */
AVX2_TARGET SPECIALISED uint32_t avx2_bits(__m256i bytes)
{
    return (uint32_t)_mm256_movemask_epi8(bytes);
}

AVX2_TARGET SPECIALISED uint32_t avx2_equal_bits(__m256i a, __m256i b)
{
    return avx2_bits(_mm256_cmpeq_epi8(a, b));
}

/* Flips the case of the 26 letters from `first` on. */
AVX2_TARGET SPECIALISED __m256i avx2_flip_case(__m256i bytes, char first)
{
    __m256i shifted = _mm256_add_epi8(bytes, VECTOR_CONSTANT(shift[first == 'a']));
    __m256i letters = _mm256_cmpgt_epi8(VECTOR_CONSTANT(limit), shifted);
    return _mm256_xor_si256(bytes, _mm256_and_si256(letters, VECTOR_CONSTANT(case_bit)));
}

/* The first 32 of the `length` bytes from `start` on, padded with zeros. The text must have four bytes up to their end.
 *
 * AVX2 masks only whole lanes of four bytes. The lane in which the text ends gets its last four bytes instead, shifted
 * down by as much as the lane sticks out; in every other lane that shift is out of range and gives zero. */
AVX2_TARGET SPECIALISED __m256i avx2_load_before(const char *start, size_t length)
{
    int32_t last;
    memcpy(&last, start + length - sizeof last, sizeof last);
    __m256i sticking_out = _mm256_sub_epi32(VECTOR_CONSTANT(lane_ends), _mm256_set1_epi32((int)(8 * length)));
    return _mm256_or_si256(_mm256_maskload_epi32((const void *)start, sticking_out),
                           _mm256_srlv_epi32(_mm256_set1_epi32(last), sticking_out));
}

/* The mask of one step, with `length` bytes to go. */
MASKED_TARGET SPECIALISED __mmask32 masked_step(size_t length)
{
    return _bzhi_u32(~0U, (unsigned)(length < STEP_WIDTH ? length : STEP_WIDTH));
}
#endif

#endif
