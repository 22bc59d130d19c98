/* Each operation has a portable form on 64-bit words and, on x86-64, wider ones. Without masked loads, the last step
 * overlaps the one before it instead of reading past the end. */
#include "core/collation/vector_x86.h"

#define EACH_BYTE(value) (0x0101010101010101U * (uint8_t)(value))
#define HIGH_BITS EACH_BYTE(0x80)

enum {
    WORD = 8
};

enum vector_level vector_level = VECTOR_PORTABLE;

/* The first of the 26 letters that must change to reach a case. */
static char first_to_flip(enum ascii_case wanted)
{
    return wanted == ASCII_LOWER ? 'A' : 'a';
}

/* Up to eight bytes, the first in the lowest bits and zeros after the last. */
SPECIALISED uint64_t word_load(const char *bytes, size_t count)
{
    const uint8_t *b = (const uint8_t *)bytes;
    if (count >= 4) {
        size_t last = (count < WORD ? count : WORD) - 4;
        const uint8_t *e = b + last;
        uint64_t low = b[0] | b[1] << 8 | b[2] << 16 | (uint32_t)b[3] << 24;
        uint64_t high = e[0] | e[1] << 8 | e[2] << 16 | (uint32_t)e[3] << 24;
        return low | high << (8 * last);
    }
    return b[0] | (uint32_t)b[count / 2] << (8 * (count / 2)) | (uint32_t)b[count - 1] << (8 * (count - 1));
}

SPECIALISED void word_store(char *out, uint64_t word, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        out[i] = (char)(word >> (8 * i));
    }
}

SPECIALISED uint64_t word_flip_case(uint64_t word, char first)
{
    uint64_t low = word & ~HIGH_BITS;
    uint64_t letters = (low + EACH_BYTE(0x80 - first)) & ~(low + EACH_BYTE(0x80 - 26 - first)) & ~word & HIGH_BITS;
    return word ^ letters >> 2;
}

/* The high bit of each byte that is zero. */
SPECIALISED uint64_t word_zeros(uint64_t word)
{
    return ~(((word & ~HIGH_BITS) + ~HIGH_BITS) | word) & HIGH_BITS;
}

SPECIALISED size_t word_shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
    for (size_t done = 0; done < length; done += WORD) {
        uint64_t left = word_load(a + done, length - done);
        uint64_t right = word_load(b + done, length - done);
        uint64_t differing = ignoring_case ? word_flip_case(left, 'a') ^ word_flip_case(right, 'a') : left ^ right;
        if (differing) {
            return done + (size_t)__builtin_ctzll(differing) / 8;
        }
    }
    return length;
}

static size_t word_find(const char *bytes, size_t length, uint8_t one, uint8_t other, bool or_non_ascii)
{
    for (size_t done = 0; done < length; done += WORD) {
        uint64_t word = word_load(bytes + done, length - done);
        uint64_t found = word_zeros(word ^ EACH_BYTE(one)) | word_zeros(word ^ EACH_BYTE(other)) |
                         (or_non_ascii ? word & HIGH_BITS : 0);
        if (found) {
            size_t position = done + (size_t)__builtin_ctzll(found) / 8;
            return position < length ? position : length;
        }
    }
    return length;
}

static bool word_copy_in_case(char *out, const char *bytes, size_t length, enum ascii_case wanted)
{
    uint64_t seen = 0;
    for (size_t done = 0; done < length; done += WORD) {
        uint64_t word = word_load(bytes + done, length - done);
        seen |= word;
        word = wanted == ASCII_AS_IS ? word : word_flip_case(word, first_to_flip(wanted));
        word_store(out + done, word, length - done < WORD ? length - done : WORD);
    }
    return (seen & HIGH_BITS) == 0;
}

#ifdef __x86_64__
enum {
    SSE2_WIDTH = 16
};

#define EACH_LANE(value)                                                                                               \
    {                                                                                                                  \
        EACH_BYTE(value), EACH_BYTE(value), EACH_BYTE(value), EACH_BYTE(value)                                         \
    }

const struct vector_constants vector_constants = {
    .shift = {EACH_LANE(0x80 - 'A'), EACH_LANE(0x80 - 'a')},
    .limit = EACH_LANE(0x80 + 26),
    .case_bit = EACH_LANE(0x20),
    .low_half = EACH_LANE(0x0F),
    .latin1_lead = EACH_LANE(0xC3),
    .heading_lead = EACH_LANE(0xEF),
    .lane_ends = {32, 64, 96, 128, 160, 192, 224, 256},
};

__attribute__((constructor)) static void choose_level(void)
{
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2")) {
        vector_level = VECTOR_SSE2;
    } else if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl")) {
        vector_level = VECTOR_AVX512;
    } else {
        vector_level = VECTOR_AVX2;
    }
}

/* Where a step starts, so that it ends inside the string. */
SPECIALISED size_t step_start(size_t done, size_t length, size_t width)
{
    return done + width <= length ? done : length - width;
}

/* Adding this moves the letters to the 26 smallest signed bytes. */
SPECIALISED char letter_shift(char first)
{
    return (char)(0x80 - first);
}

SPECIALISED __m128i sse2_flip_case(__m128i bytes, char first)
{
    __m128i shifted = _mm_add_epi8(bytes, _mm_set1_epi8(letter_shift(first)));
    __m128i letters = _mm_cmpgt_epi8(_mm_set1_epi8(INT8_MIN + 26), shifted);
    return _mm_xor_si128(bytes, _mm_and_si128(letters, _mm_set1_epi8(0x20)));
}

SPECIALISED size_t sse2_shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
    for (size_t done = 0; done < length; done += SSE2_WIDTH) {
        size_t start = step_start(done, length, SSE2_WIDTH);
        __m128i left = _mm_loadu_si128((const void *)(a + start));
        __m128i right = _mm_loadu_si128((const void *)(b + start));
        __m128i same = ignoring_case ? _mm_cmpeq_epi8(sse2_flip_case(left, 'a'), sse2_flip_case(right, 'a'))
                                     : _mm_cmpeq_epi8(left, right);
        unsigned differing = (unsigned)_mm_movemask_epi8(same) ^ UINT16_MAX;
        if (differing) {
            return start + (size_t)__builtin_ctz(differing);
        }
    }
    return length;
}

AVX2_TARGET SPECIALISED uint32_t avx2_differing(__m256i a, __m256i b, bool ignoring_case)
{
    return ~(ignoring_case ? avx2_equal_bits(avx2_flip_case(a, 'a'), avx2_flip_case(b, 'a')) : avx2_equal_bits(a, b));
}

AVX2_TARGET static size_t avx2_shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
    for (size_t done = 0; done < length; done += STEP_WIDTH) {
        size_t count = length - done < STEP_WIDTH ? length - done : STEP_WIDTH;
        uint32_t differing =
            avx2_differing(avx2_load_before(a + done, count), avx2_load_before(b + done, count), ignoring_case);
        if (differing) {
            return done + _tzcnt_u32(differing);
        }
    }
    return length;
}

MASKED_TARGET static size_t masked_shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
    for (size_t done = 0; done < length; done += STEP_WIDTH) {
        __mmask32 step = masked_step(length - done);
        uint32_t differing = avx2_differing(_mm256_maskz_loadu_epi8(step, a + done),
                                            _mm256_maskz_loadu_epi8(step, b + done), ignoring_case);
        if (differing) {
            return done + _tzcnt_u32(differing);
        }
    }
    return length;
}

static size_t sse2_find(const char *bytes, size_t length, uint8_t one, uint8_t other, bool or_non_ascii)
{
    for (size_t done = 0; done < length; done += SSE2_WIDTH) {
        size_t start = step_start(done, length, SSE2_WIDTH);
        __m128i step = _mm_loadu_si128((const void *)(bytes + start));
        __m128i equal = _mm_or_si128(_mm_cmpeq_epi8(step, _mm_set1_epi8((char)one)),
                                     _mm_cmpeq_epi8(step, _mm_set1_epi8((char)other)));
        unsigned found = (unsigned)_mm_movemask_epi8(or_non_ascii ? _mm_or_si128(equal, step) : equal);
        if (found) {
            return start + (size_t)__builtin_ctz(found);
        }
    }
    return length;
}

MASKED_TARGET static size_t masked_find(const char *bytes, size_t length, uint8_t one, uint8_t other, bool or_non_ascii)
{
    for (size_t done = 0; done < length; done += STEP_WIDTH) {
        __mmask32 mask = masked_step(length - done);
        __m256i step = _mm256_maskz_loadu_epi8(mask, bytes + done);
        __mmask32 found = _mm256_cmpeq_epi8_mask(step, _mm256_set1_epi8((char)one)) |
                          _mm256_cmpeq_epi8_mask(step, _mm256_set1_epi8((char)other)) |
                          (or_non_ascii ? _mm256_movepi8_mask(step) : 0);
        if (found & mask) {
            return done + _tzcnt_u32(found);
        }
    }
    return length;
}

static bool sse2_copy_in_case(char *out, const char *bytes, size_t length, enum ascii_case wanted)
{
    __m128i seen = _mm_setzero_si128();
    for (size_t done = 0; done < length; done += SSE2_WIDTH) {
        size_t start = step_start(done, length, SSE2_WIDTH);
        __m128i step = _mm_loadu_si128((const void *)(bytes + start));
        seen = _mm_or_si128(seen, step);
        step = wanted == ASCII_AS_IS ? step : sse2_flip_case(step, first_to_flip(wanted));
        _mm_storeu_si128((void *)(out + start), step);
    }
    return _mm_movemask_epi8(seen) == 0;
}

MASKED_TARGET static bool masked_copy_in_case(char *out, const char *bytes, size_t length, enum ascii_case wanted)
{
    __mmask32 seen = 0;
    for (size_t done = 0; done < length; done += STEP_WIDTH) {
        __mmask32 mask = masked_step(length - done);
        __m256i step = _mm256_maskz_loadu_epi8(mask, bytes + done);
        seen |= _mm256_movepi8_mask(step);
        step = wanted == ASCII_AS_IS ? step : avx2_flip_case(step, first_to_flip(wanted));
        _mm256_mask_storeu_epi8(out + done, mask, step);
    }
    return seen == 0;
}
#endif

SPECIALISED size_t shared_prefix(const char *a, const char *b, size_t length, bool ignoring_case)
{
#ifdef __x86_64__
    if (vector_level == VECTOR_AVX512) {
        return masked_shared_prefix(a, b, length, ignoring_case);
    }
    if (vector_level == VECTOR_AVX2 && length >= AVX2_SHORTEST) {
        return avx2_shared_prefix(a, b, length, ignoring_case);
    }
    if (vector_level != VECTOR_PORTABLE && length >= SSE2_WIDTH) {
        return sse2_shared_prefix(a, b, length, ignoring_case);
    }
#endif
    return word_shared_prefix(a, b, length, ignoring_case);
}

size_t vector_shared_prefix(const void *a, const void *b, size_t length)
{
    return shared_prefix(a, b, length, false);
}

size_t vector_shared_prefix_ignoring_case(const void *a, const void *b, size_t length)
{
    return shared_prefix(a, b, length, true);
}

size_t vector_find(const void *bytes, size_t length, uint8_t one, uint8_t other, bool or_non_ascii)
{
#ifdef __x86_64__
    if (vector_level == VECTOR_AVX512) {
        return masked_find(bytes, length, one, other, or_non_ascii);
    }
    if (vector_level != VECTOR_PORTABLE && length >= SSE2_WIDTH) {
        return sse2_find(bytes, length, one, other, or_non_ascii);
    }
#endif
    return word_find(bytes, length, one, other, or_non_ascii);
}

size_t vector_ascii_run(const void *bytes, size_t length)
{
    return vector_find(bytes, length, 0x80, 0x80, true);
}

bool vector_copy_in_case(void *out, const void *bytes, size_t length, enum ascii_case wanted)
{
#ifdef __x86_64__
    if (vector_level == VECTOR_AVX512) {
        return masked_copy_in_case(out, bytes, length, wanted);
    }
    if (vector_level != VECTOR_PORTABLE && length >= SSE2_WIDTH) {
        return sse2_copy_in_case(out, bytes, length, wanted);
    }
#endif
    return word_copy_in_case(out, bytes, length, wanted);
}
