/* Bit n of a mask stands for byte n of a step. */
#include "core/collation/locale/paired.h"

#ifdef __x86_64__
#include "core/collation/locale/compare.h"
#include "core/collation/vector_x86.h"

struct differences {
    uint32_t cases;  /* The two texts have the two letters of a pair here. */
    uint32_t stops;  /* They differ otherwise, or something here may join a letter of a pair. */
    uint32_t latin1; /* The first bytes of Latin-1 letters. */
};

AVX2_TARGET SPECIALISED __m256i look_up(const uint8_t table[16], __m256i halves)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)table)),
                               _mm256_and_si256(halves, VECTOR_CONSTANT(low_half)));
}

/* `before` is the step before this one, or zeros. */
AVX2_TARGET SPECIALISED struct differences find_differences(const struct planes *planes, __m256i a, __m256i b,
                                                            struct differences before)
{
    __m256i in_pair =
        _mm256_and_si256(look_up(planes->pair_columns, a), look_up(planes->pair_rows, _mm256_srli_epi16(a, 4)));
    __m256i flipped = _mm256_cmpeq_epi8(_mm256_xor_si256(a, b), VECTOR_CONSTANT(case_bit));
    uint32_t beyond_ascii = avx2_bits(a);
    uint32_t latin1 = avx2_equal_bits(a, VECTOR_CONSTANT(latin1_lead));
    uint32_t cases = avx2_bits(_mm256_and_si256(flipped, _mm256_cmpgt_epi8(in_pair, _mm256_setzero_si256()))) &
                     (~beyond_ascii | latin1 << 1 | before.latin1 >> (STEP_WIDTH - 1));
    uint32_t joining = beyond_ascii & ~latin1 & (cases << 1 | before.cases >> (STEP_WIDTH - 1));
    uint32_t headings = avx2_equal_bits(a, VECTOR_CONSTANT(heading_lead));
    return (struct differences){cases, ~(avx2_equal_bits(a, b) | cases) | joining | headings, latin1};
}

/* The rank of the ASCII character or Latin-1 letter at `at`, 0 at the end, and else a number above every rank. */
AVX2_TARGET SPECIALISED uint32_t rank_at(const struct locale_collator *collator, collato_text text, size_t at)
{
    uint32_t loaded;
    size_t start = at < text.length - sizeof loaded ? at : text.length - sizeof loaded;
    memcpy(&loaded, text.data + start, sizeof loaded);
    uint32_t bytes = (uint32_t)((uint64_t)loaded >> 8 * (at - start));
    uint32_t is_latin1 = (bytes & 0xC0FF) == (0x8000 | LATIN1_LEAD);
    bytes >>= 8 * is_latin1;
    uint32_t rank = collator->planes.ranks[(uint8_t)bytes | is_latin1 << 6];
    uint32_t is_other = (bytes & 0x80) ^ is_latin1 << 7;
    uint32_t may_be_joined = collator->contexts.joining[(uint8_t)(bytes >> 8)];
    return (rank | is_other | may_be_joined << 8) & -(uint32_t)(at < text.length);
}

/* The order of two texts that differ only in pairs before `stop`. `shared` is for compare_utf8_from. */
AVX2_TARGET SPECIALISED int order_at(const struct locale_collator *collator, collato_text a, collato_text b,
                                     size_t stop, size_t shared)
{
    uint32_t x = rank_at(collator, a, stop);
    uint32_t y = rank_at(collator, b, stop);
    if (USUALLY(x != y && (x | y) <= INT8_MAX)) {
        return (x > y) * 2 - 1;
    }
    return compare_utf8_from(collator, a.data, a.length, b.data, b.length, shared);
}

/* A Latin-1 letter is weighed from its first byte. */
AVX2_TARGET SPECIALISED size_t first_stop(uint32_t stops, uint32_t latin1)
{
    return _tzcnt_u32(stops | (stops >> 1 & latin1));
}

/* The order of two texts that differ only in pairs, the first of which has its last byte at `at`. */
SPECIALISED int order_of_pair(const struct locale_collator *collator, const char *a, size_t at)
{
    uint32_t byte = (uint8_t)a[at];
    uint32_t letter = byte | (byte >> 1 & 0x40);
    int difference = collator->planes.lasts[letter] - collator->planes.lasts[letter ^ PLANE_CASE_BIT];
    return (difference > 0) - (difference < 0);
}

AVX2_TARGET OUT_OF_LINE int compare_past_pairs(const struct locale_collator *collator, const char *a, size_t a_length,
                                               const char *b, size_t b_length, size_t length)
{
    struct differences step = {0};
    size_t first_case = SIZE_MAX;
    size_t stop = 0;
    do {
        size_t rest = length - stop;
        step = find_differences(&collator->planes, avx2_load_before(a + stop, rest), avx2_load_before(b + stop, rest),
                                step);
        size_t found = (stop + _tzcnt_u32(step.cases)) | -(size_t)(step.cases == 0);
        first_case = found < first_case ? found : first_case;
        stop += first_stop(step.stops, step.latin1);
    } while (RARELY((step.stops == 0) & (stop < length)));
    stop = stop < length ? stop : length;
    if (((stop ^ a_length) | (stop ^ b_length)) == 0 && !(collator->format.partial | collator->format.uneven)) {
        return first_case < stop ? order_of_pair(collator, a, first_case) : 0;
    }
    return order_at(collator, (collato_text){a, a_length}, (collato_text){b, b_length}, stop, UNKNOWN_PREFIX);
}

AVX2_TARGET int paired_compare(const struct locale_collator *collator, const char *a, size_t a_length, const char *b,
                               size_t b_length)
{
    size_t length = a_length < b_length ? a_length : b_length;
    if (RARELY(length - AVX2_SHORTEST > AVX2_LONGEST) || (uint8_t)a[0] >= FIRST_GREEK_LEAD) {
        return compare_utf8_from(collator, a, a_length, b, b_length, UNKNOWN_PREFIX);
    }
    __m256i left = avx2_load_before(a, length);
    __m256i right = avx2_load_before(b, length);
    uint32_t differing = ~avx2_equal_bits(left, right);
    uint32_t flipped = avx2_equal_bits(_mm256_xor_si256(left, right), VECTOR_CONSTANT(case_bit));
    uint32_t headings = avx2_equal_bits(left, VECTOR_CONSTANT(heading_lead));
    if ((flipped & _blsi_u32(differing)) | headings | ((differing == 0) & (length >= STEP_WIDTH))) {
        return compare_past_pairs(collator, a, a_length, b, b_length, length);
    }
    if ((differing | (a_length ^ b_length)) == 0) {
        return 0;
    }
    size_t stop = first_stop(differing, avx2_equal_bits(left, VECTOR_CONSTANT(latin1_lead)));
    size_t shared = _tzcnt_u32(differing);
    return order_at(collator, (collato_text){a, a_length}, (collato_text){b, b_length}, stop < length ? stop : length,
                    shared < length ? shared : length);
}
#endif
