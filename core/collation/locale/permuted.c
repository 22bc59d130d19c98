/* Bit n of a mask stands for byte n of the text. Loads are masked, so nothing past its end is read. */
#include "core/collation/locale/permuted.h"

#ifdef __x86_64__
#include "core/collation/locale/compare.h"
#include "core/collation/locale/table.h"

#include <immintrin.h>

#define PERMUTED_TARGET __attribute__((target("avx512bw,avx512vl,avx512vbmi,avx512vbmi2,bmi,bmi2,popcnt")))
#define EACH(byte) _mm512_set1_epi8((char)(byte))

enum {
    /* A register holds at least this many letters of a longer text, and the two after them. */
    SURELY_LOADED = PERMUTED_WIDTH / 2 - 3
};

PERMUTED_TARGET SPECIALISED uint64_t mask_of(size_t length)
{
    return _bzhi_u64(UINT64_MAX, (unsigned)(length < PERMUTED_WIDTH ? length : PERMUTED_WIDTH));
}

/* Indexes a block by the low seven bits of each byte in `where`, and gives zero elsewhere. */
PERMUTED_TARGET SPECIALISED __m512i look_up(const uint8_t *block, uint64_t where, __m512i bytes)
{
    return _mm512_maskz_permutex2var_epi8(where, _mm512_loadu_si512(block), bytes,
                                          _mm512_loadu_si512(block + PERMUTED_WIDTH));
}

PERMUTED_TARGET SPECIALISED int order_at_first(uint64_t differing, __m512i a, __m512i b)
{
    return ((_mm512_cmpgt_epu8_mask(a, b) & _blsi_u64(differing)) != 0) * 2 - (differing != 0);
}

/* A rank for each byte: 0 past the end, and one with the high bit for whatever has none. */
struct ranked {
    __m512i bytes;
    __m512i ranks;
};

PERMUTED_TARGET SPECIALISED __m512i look_up_latin1(const uint8_t *plane, __m512i others, uint64_t where, __m512i trails)
{
    return _mm512_mask_permutexvar_epi8(others, where, trails, _mm512_loadu_si512(plane + PLANE_LATIN1));
}

PERMUTED_TARGET SPECIALISED struct ranked rank_ascii(const struct planes *planes, __m512i bytes, uint64_t in_text)
{
    __m512i high_bits = _mm512_and_si512(bytes, EACH(0x80));
    return (struct ranked){bytes, _mm512_or_si512(look_up(planes->ranks, in_text, bytes), high_bits)};
}

/* Ranks the Latin-1 letters too, and drops their first bytes so that "e" and "é" line up. */
PERMUTED_TARGET SPECIALISED struct ranked rank_latin1(const struct planes *planes, struct ranked text)
{
    uint64_t trails = _mm512_cmplt_epi8_mask(text.bytes, EACH(0xC0));
    uint64_t latin1 = trails & _mm512_cmpeq_epi8_mask(text.bytes, EACH(LATIN1_LEAD)) << 1;
    __m512i ranks = _mm512_mask_mov_epi8(text.ranks, trails, EACH(0x80));
    ranks = look_up_latin1(planes->ranks, ranks, latin1, text.bytes);
    uint64_t kept = ~(latin1 >> 1);
    return (struct ranked){_mm512_maskz_compress_epi8(kept, text.bytes), _mm512_maskz_compress_epi8(kept, ranks)};
}

/* The order of two texts with equal ranks, whose letters differ only at `differing`. */
PERMUTED_TARGET SPECIALISED int break_tie(const struct planes *planes, __m512i a, __m512i b, uint64_t differing,
                                          uint64_t unranked, bool with_latin1)
{
    __m512i a_lasts = look_up(planes->lasts, differing, a);
    __m512i b_lasts = look_up(planes->lasts, differing, b);
    if (with_latin1) {
        uint64_t a_latin1 = _mm512_movepi8_mask(a) & differing;
        uint64_t b_latin1 = _mm512_movepi8_mask(b) & differing;
        __m512i a_accents = look_up_latin1(planes->accents, EACH(0), a_latin1, a);
        __m512i b_accents = look_up_latin1(planes->accents, EACH(0), b_latin1, b);
        uint64_t accents = _mm512_cmpneq_epi8_mask(a_accents, b_accents);
        if (accents) {
            /* The accent is weighed against the next letter, which must not turn out to start a contraction. */
            return differing & unranked >> 2 ? UNDECIDED : order_at_first(accents, a_accents, b_accents);
        }
        a_lasts = look_up_latin1(planes->lasts, a_lasts, a_latin1, a);
        b_lasts = look_up_latin1(planes->lasts, b_lasts, b_latin1, b);
    }
    return order_at_first(_mm512_cmpneq_epi8_mask(a_lasts, b_lasts), a_lasts, b_lasts);
}

/* `unseen` has a bit where the registers may stop holding the texts. */
PERMUTED_TARGET SPECIALISED int compare_ranks(const struct locale_collator *collator, struct ranked a, struct ranked b,
                                              uint64_t unseen, bool with_latin1)
{
    uint64_t deciding = _mm512_cmpneq_epi8_mask(a.ranks, b.ranks);
    uint64_t differing = _mm512_cmpneq_epi8_mask(a.bytes, b.bytes) | deciding;
    uint64_t unranked = _mm512_movepi8_mask(_mm512_or_si512(a.ranks, b.ranks));
    uint64_t headings = _mm512_cmpeq_epi8_mask(a.bytes, EACH(HEADING_LEAD));
    /* Equal bytes need no rank, unless they follow a difference and might join it. */
    uint64_t doubts = (differing & (unranked | unranked >> 1)) | headings | unseen;
    if (RARELY(doubts & _blsmsk_u64(deciding))) {
        return UNDECIDED;
    }
    if (deciding) {
        return order_at_first(deciding, a.ranks, b.ranks);
    }
    if (RARELY(collator->format.partial | collator->format.uneven)) {
        return UNDECIDED;
    }
    return break_tie(&collator->planes, a.bytes, b.bytes, differing, unranked, with_latin1);
}

PERMUTED_TARGET int permuted_compare(const struct locale_collator *collator, const char *a, size_t a_length,
                                     const char *b, size_t b_length)
{
    const struct planes *planes = &collator->planes;
    uint64_t in_a = mask_of(a_length);
    uint64_t in_b = mask_of(b_length);
    __m512i a_bytes = _mm512_maskz_loadu_epi8(in_a, a);
    __m512i b_bytes = _mm512_maskz_loadu_epi8(in_b, b);
    if (a_length == 0 || (uint8_t)a[0] < FIRST_GREEK_LEAD) {
        struct ranked x = rank_ascii(planes, a_bytes, in_a);
        struct ranked y = rank_ascii(planes, b_bytes, in_b);
        uint64_t unseen = (in_a | in_b) >> (PERMUTED_WIDTH - 1) << SURELY_LOADED;
        int order = compare_ranks(collator, x, y, unseen, false);
        if (USUALLY(order != UNDECIDED)) {
            return order;
        }
        __m512i highest = _mm512_max_epu8(a_bytes, b_bytes);
        if (!_mm512_cmpgt_epu8_mask(highest, EACH(LATIN1_LEAD))) {
            order = compare_ranks(collator, rank_latin1(planes, x), rank_latin1(planes, y), unseen, true);
            if (USUALLY(order != UNDECIDED)) {
                return order;
            }
        }
    }
    uint64_t differing = _mm512_cmpneq_epi8_mask(a_bytes, b_bytes) | (in_a ^ in_b);
    return compare_utf8_from(collator, a, a_length, b, b_length, differing ? _tzcnt_u64(differing) : UNKNOWN_PREFIX);
}

/* A text of ASCII, Latin-1 letters and characters of one more block. Each character is looked up at its first byte. */
struct letters {
    __m512i indexes;
    uint64_t ascii;
    uint64_t latin1;
    uint64_t others;
    size_t block_start;
};

PERMUTED_TARGET SPECIALISED bool read_letters(const char *text, size_t length, struct letters *out)
{
    uint64_t in_text = mask_of(length);
    __m512i bytes = _mm512_maskz_loadu_epi8(in_text, text);
    uint64_t leads = _mm512_cmplt_epu8_mask(_mm512_sub_epi8(bytes, EACH(0xC2)), EACH(0xE0 - 0xC2));
    uint64_t trails = _mm512_cmplt_epi8_mask(bytes, EACH(0xC0));
    out->ascii = in_text & ~_mm512_movepi8_mask(bytes);
    out->latin1 = _mm512_cmpeq_epi8_mask(bytes, EACH(LATIN1_LEAD));
    out->others = leads & ~out->latin1;

    __m128i first_other = _mm512_castsi512_si128(_mm512_maskz_compress_epi8(out->others, bytes));
    out->block_start = ((size_t)_mm_cvtsi128_si32(first_other) & 0x1E) << 6;
    __m512i blocks_apart = _mm512_xor_si512(bytes, _mm512_broadcastb_epi8(first_other));
    uint64_t strays = _mm512_mask_test_epi8_mask(out->others, blocks_apart, EACH(0x1E));

    __m512i low_bits = _mm512_and_si512(_mm512_maskz_compress_epi8(UINT64_MAX << 1, bytes), EACH(0x3F));
    __m512i high_bit = _mm512_and_si512(_mm512_slli_epi16(bytes, 6), EACH(0x40));
    out->indexes = _mm512_mask_mov_epi8(bytes, leads, _mm512_or_si512(low_bits, high_bit));
    return !(strays | (trails ^ leads << 1) | (in_text ^ (out->ascii | leads | trails)));
}

PERMUTED_TARGET SPECIALISED __m512i read_plane(const uint8_t *plane, const struct letters *letters)
{
    __m512i known = _mm512_or_si512(look_up(plane, letters->ascii, letters->indexes),
                                    look_up(plane + letters->block_start, letters->others, letters->indexes));
    return look_up_latin1(plane, known, letters->latin1, letters->indexes);
}

/* Leaves out the first bytes inside a compressed run, and puts the byte that ends a run at its last letter's trail. */
PERMUTED_TARGET SPECIALISED __m512i compress_runs(__m512i firsts, uint64_t compressed, uint64_t starts)
{
    __m512i next = _mm512_maskz_compress_epi8(UINT64_MAX << 2, firsts);
    uint64_t going_on = _mm512_mask_cmpeq_epi8_mask(compressed, next, firsts);
    uint64_t ending = compressed & ~going_on & starts >> 2;
    uint64_t falling = _mm512_mask_cmplt_epu8_mask(ending, next, firsts);
    firsts = _mm512_maskz_mov_epi8(~(going_on << 2), firsts);
    firsts = _mm512_mask_mov_epi8(firsts, ending << 1, EACH(RUN_END_HIGH));
    return _mm512_mask_mov_epi8(firsts, falling << 1, EACH(RUN_END_LOW));
}

/* Writes the bytes of both in turn, without the zeros. */
PERMUTED_TARGET SPECIALISED uint8_t *write_primaries(uint8_t *next, __m256i firsts, __m256i seconds)
{
    __m512i pairs = _mm512_or_si512(_mm512_cvtepu8_epi16(firsts), _mm512_slli_epi16(_mm512_cvtepu8_epi16(seconds), 8));
    uint64_t kept = _mm512_test_epi8_mask(pairs, pairs);
    unsigned count = (unsigned)_mm_popcnt_u64(kept);
    _mm512_mask_storeu_epi8(next, _bzhi_u64(UINT64_MAX, count), _mm512_maskz_compress_epi8(kept, pairs));
    return next + count;
}

PERMUTED_TARGET SPECIALISED void list_events(const struct locale_collator *collator, struct units text, uint64_t starts,
                                             uint64_t unusual, struct key_writer *writer)
{
    uint64_t plain = starts & ~unusual;
    writer->plain_count = (uint32_t)_mm_popcnt_u64(plain);
    writer->event_count = (size_t)_mm_popcnt_u64(unusual);
    for (struct key_event *event = writer->events; unusual; unusual = _blsr_u64(unusual), event++) {
        size_t at = _tzcnt_u64(unusual);
        event->plain_before = (uint32_t)_mm_popcnt_u64(_bzhi_u64(plain, (unsigned)at));
        event->entry = (uint32_t)table_peek(collator, units_next_basic(text, &at));
    }
}

PERMUTED_TARGET uint8_t *permuted_key(const struct locale_collator *collator, const char *text, size_t length,
                                      uint8_t *key)
{
    const struct planes *planes = &collator->planes;
    struct letters letters;
    if (!read_letters(text, length, &letters)) {
        return NULL;
    }
    uint32_t block = (uint32_t)(letters.block_start / PLANE_BLOCK);
    if (RARELY(!planes_ready(planes, block))) {
        planes_fill(collator, block);
        return NULL;
    }
    uint64_t starts = letters.ascii | letters.latin1 | letters.others;
    __m512i firsts = read_plane(planes->first_bytes, &letters);
    if (_mm512_test_epi8_mask(firsts, firsts) != starts) {
        return NULL;
    }
    __m512i seconds = read_plane(planes->second_bytes, &letters);
    __m512i flags = read_plane(planes->flags, &letters);
    uint64_t compressed = _mm512_test_epi8_mask(flags, EACH(PLANE_COMPRESSED));
    if (compressed) {
        firsts = compress_runs(firsts, compressed, starts);
    }
    struct key_event events[PERMUTED_WIDTH];
    struct key_writer writer = {.events = events};
    writer.next = write_primaries(key, _mm512_castsi512_si256(firsts), _mm512_castsi512_si256(seconds));
    if (length > PERMUTED_WIDTH / 2) {
        writer.next =
            write_primaries(writer.next, _mm512_extracti64x4_epi64(firsts, 1), _mm512_extracti64x4_epi64(seconds, 1));
    }
    uint64_t unusual = _mm512_test_epi8_mask(flags, EACH(PLANE_NOT_PLAIN));
    list_events(collator, (struct units){text, length, false}, starts, unusual, &writer);
    return key_finish(&writer, &collator->format, collator->details);
}
#endif
