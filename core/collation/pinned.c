/* Compare, key and hash of the pinned collations. One reader of weights defines all three in both encodings; the rest
 * of the file skips it where bytes can be taken as they are. */
#include "core/collation/pinned.h"

#include "core/collation/vector_x86.h"

#include <xxhash.h>

enum {
    END = -1,
    /* Two surrogates that UTF-8 spells one by one are not the character that they would make in UTF-16. */
    UNPAIRED_LOW = STRAY_BYTE + 0x100,
    WEIGHT_BITS = 21,
    HASH_CHUNK = 512
};

bool pinned_trims(enum collation_family family, uint32_t character)
{
    if (family != FAMILY_RTRIM) {
        return family == FAMILY_SQLITE_RTRIM && character == ' ';
    }
    if (character < 0x1680) {
        return character == ' ' || (character >= '\t' && character <= '\r') || character == 0x85 || character == 0xA0;
    }
    return character == 0x1680 || (character >= 0x2000 && character <= 0x200A) || character == 0x2028 ||
           character == 0x2029 || character == 0x202F || character == 0x205F || character == 0x3000;
}

collato_text pinned_trim_end(enum collation_family family, collato_text text)
{
    while (text.length > 0) {
        size_t start = utf8_start(text, text.length - 1);
        size_t position = start;
        if (!pinned_trims(family, utf8_next(text, &position))) {
            break;
        }
        text.length = start;
    }
    return text;
}

struct reader {
    enum collation_family family;
    const void *data; /* Bytes or UTF-16 units, as the functions' `wide` says. */
    size_t length;
    size_t position;
    uint64_t waiting; /* The rest of the last character's weights, each plus one, the next in the lowest bits. */
    bool after_nul;
};

SPECIALISED struct reader reader_of(enum collation_family family, collato_text text, size_t position)
{
    return (struct reader){.family = family, .data = text.data, .length = text.length, .position = position};
}

SPECIALISED struct reader reader_of_utf16(enum collation_family family, struct utf16 text)
{
    while (text.length > 0 && pinned_trims(family, text.units[text.length - 1])) {
        text.length--;
    }
    return (struct reader){.family = family, .data = text.units, .length = text.length};
}

static bool follows_high_surrogate(collato_text text, size_t start)
{
    size_t before = start - 3;
    return start >= 3 && is_high_surrogate(utf8_next(text, &before));
}

SPECIALISED uint32_t read_character(struct reader *reader, bool wide)
{
    if (wide) {
        return utf16_next((struct utf16){reader->data, reader->length}, &reader->position);
    }
    collato_text text = {reader->data, reader->length};
    size_t start = reader->position;
    uint32_t character = utf8_next(text, &reader->position);
    if (is_low_surrogate(character) && pinned_in_utf16_order(reader->family) && follows_high_surrogate(text, start)) {
        return UNPAIRED_LOW + (character - FIRST_LOW_SURROGATE);
    }
    return character;
}

/* Of several weights, the last is put back first. */
SPECIALISED void put_back(struct reader *reader, uint32_t weight)
{
    reader->waiting = reader->waiting << WEIGHT_BITS | (weight + 1);
}

/* The next weight, or END. */
SPECIALISED int32_t read_weight(struct reader *reader, bool wide)
{
    if (RARELY(reader->waiting)) {
        int32_t weight = (int32_t)(reader->waiting % (1U << WEIGHT_BITS)) - 1;
        reader->waiting >>= WEIGHT_BITS;
        return weight;
    }
    if (reader->position == reader->length) {
        return END;
    }
    uint32_t character = read_character(reader, wide);
    if (pinned_in_utf16_order(reader->family) && character >= FIRST_SUPPLEMENTARY && character < STRAY_BYTE) {
        put_back(reader, low_surrogate_of(character));
        return high_surrogate_of(character);
    }
    uint32_t weights[LONGEST_CHARACTER] = {0};
    uint8_t bytes[LONGEST_CHARACTER];
    /* After a NUL, SQLITE_NOCASE counts each byte as zero. */
    size_t count = reader->after_nul ? utf8_write(character, bytes) : pinned_fold(reader->family, character, weights);
    reader->after_nul |= reader->family == FAMILY_SQLITE_NOCASE && character == 0;
    while (RARELY(count > 1)) {
        put_back(reader, weights[--count]);
    }
    return (int32_t)weights[0];
}

SPECIALISED int sign_of(int64_t difference)
{
    return (difference > 0) - (difference < 0);
}

SPECIALISED int compare_lengths(collato_text a, collato_text b)
{
    return (a.length > b.length) - (a.length < b.length);
}

SPECIALISED size_t shorter(collato_text a, collato_text b)
{
    return a.length < b.length ? a.length : b.length;
}

SPECIALISED int compare_readers(struct reader a, struct reader b, bool wide)
{
    for (;;) {
        int32_t left = read_weight(&a, wide);
        int32_t right = read_weight(&b, wide);
        if (left != right || left == END) {
            return sign_of(left - right);
        }
    }
}

/* The first `shared` bytes are alike, but may end inside a character. */
SPECIALISED int compare_after(enum collation_family family, collato_text a, collato_text b, size_t shared)
{
    size_t a_start = utf8_start(a, shared);
    size_t b_start = utf8_start(b, shared);
    size_t start = a_start < b_start ? a_start : b_start;
    return compare_readers(reader_of(family, a, start), reader_of(family, b, start), false);
}

OUT_OF_LINE int compare_nocase_after(size_t shared, collato_text a, collato_text b)
{
    return compare_after(FAMILY_NOCASE, a, b, shared < shorter(a, b) ? shared : shorter(a, b));
}

SPECIALISED int32_t byte_at(collato_text text, size_t position)
{
    return position < text.length ? (uint8_t)text.data[position] : END;
}

SPECIALISED int32_t ascii_weight(enum collation_family family, int32_t byte)
{
    int32_t first_flipped = family == FAMILY_NOCASE ? 'a' : 'A';
    return family != FAMILY_ORDINAL && (uint32_t)(byte - first_flipped) < 26 ? byte ^ 0x20 : byte;
}

/* For NOCASE, CASEFOLD and ORDINAL. */
SPECIALISED int compare_characters(enum collation_family family, collato_text a, collato_text b)
{
    size_t shared = family == FAMILY_ORDINAL ? vector_shared_prefix(a.data, b.data, shorter(a, b))
                                             : vector_shared_prefix_ignoring_case(a.data, b.data, shorter(a, b));
    int32_t left = byte_at(a, shared);
    int32_t right = byte_at(b, shared);
    if (left < 0x80 && right < 0x80) {
        return sign_of(ascii_weight(family, left) - ascii_weight(family, right));
    }
    return family == FAMILY_NOCASE ? compare_nocase_after(shared, a, b) : compare_after(family, a, b, shared);
}

static int compare_bytes(collato_text a, collato_text b)
{
    int order = memcmp(text_data(a), text_data(b), shorter(a, b));
    return order ? sign_of(order) : compare_lengths(a, b);
}

/* SQLite stops at a NUL that both strings have, and goes by their lengths. */
static int compare_sqlite_nocase(collato_text a, collato_text b)
{
    size_t shared = vector_shared_prefix_ignoring_case(a.data, b.data, shorter(a, b));
    if (shared == shorter(a, b) || memchr(a.data, 0, shared)) {
        return compare_lengths(a, b);
    }
    return sign_of((uint8_t)ascii_lower(a.data[shared]) - (uint8_t)ascii_lower(b.data[shared]));
}

int pinned_compare(enum collation_family family, collato_text a, collato_text b)
{
    switch (family) {
    case FAMILY_NOCASE:
        return compare_characters(FAMILY_NOCASE, a, b);
    case FAMILY_CASEFOLD:
        return compare_characters(FAMILY_CASEFOLD, a, b);
    case FAMILY_SQLITE_NOCASE:
        return compare_sqlite_nocase(a, b);
    case FAMILY_ORDINAL:
    case FAMILY_RTRIM:
        return compare_characters(FAMILY_ORDINAL, pinned_trim(family, a), pinned_trim(family, b));
    default:
        return compare_bytes(pinned_trim(family, a), pinned_trim(family, b));
    }
}

#ifdef __x86_64__
/* `left` and `right` are the first 32 bytes of the strings, padded with zeros from the end of the shorter or of each.
 * Where they tie the shorter is the lesser, unless it ends inside a character of the other: stray bytes weigh more. */
AVX2_TARGET SPECIALISED int compare_nocase_step(collato_text a, collato_text b, __m256i left, __m256i right)
{
    left = avx2_flip_case(left, 'a');
    right = avx2_flip_case(right, 'a');
    uint32_t differing = avx2_equal_bits(left, right) + 1;
    if (differing == 0) {
        bool unsettled = shorter(a, b) > STEP_WIDTH || (avx2_bits(left) && a.length != b.length);
        return RARELY(unsettled) ? pinned_compare(FAMILY_NOCASE, a, b) : compare_lengths(a, b);
    }
    uint32_t first = _blsi_u32(differing);
    if (RARELY(first & avx2_bits(_mm256_or_si256(left, right)))) {
        return compare_nocase_after(_tzcnt_u32(first), a, b);
    }
    return first & avx2_bits(_mm256_cmpgt_epi8(left, right)) ? 1 : -1;
}

MASKED_TARGET __attribute__((aligned(64))) int pinned_compare_masked(enum collation_family family, collato_text a,
                                                                     collato_text b)
{
    (void)family;
    if (RARELY((a.length | b.length) > UINT8_MAX)) {
        return pinned_compare(FAMILY_NOCASE, a, b);
    }
    return compare_nocase_step(a, b, _mm256_maskz_loadu_epi8(_bzhi_u32(~0U, (unsigned)a.length), a.data),
                               _mm256_maskz_loadu_epi8(_bzhi_u32(~0U, (unsigned)b.length), b.data));
}

AVX2_TARGET __attribute__((aligned(64))) int pinned_compare_avx2(enum collation_family family, collato_text a,
                                                                 collato_text b)
{
    (void)family;
    size_t length = shorter(a, b);
    if (RARELY(length - AVX2_SHORTEST > AVX2_LONGEST)) {
        return pinned_compare(FAMILY_NOCASE, a, b);
    }
    return compare_nocase_step(a, b, avx2_load_before(a.data, length), avx2_load_before(b.data, length));
}
#endif

int pinned_compare_utf16(enum collation_family family, struct utf16 a, struct utf16 b)
{
    struct reader left = reader_of_utf16(family, a);
    struct reader right = reader_of_utf16(family, b);
    if (family != FAMILY_SQLITE_NOCASE) {
        size_t length = left.length < right.length ? left.length : right.length;
        size_t shared = vector_shared_prefix(a.units, b.units, length * sizeof *a.units) / sizeof *a.units;
        left.position = right.position = shared - (shared > 0 && is_high_surrogate(a.units[shared - 1]));
    }
    return compare_readers(left, right, true);
}

/* Writes weights for as long as any would fit, and returns their size. */
SPECIALISED size_t write_weights(struct reader *reader, bool wide, uint8_t *out, size_t capacity)
{
    size_t size = 0;
    for (int32_t weight; size + LONGEST_CHARACTER <= capacity && (weight = read_weight(reader, wide)) != END;) {
        size += utf8_write((uint32_t)weight, out + size);
    }
    return size;
}

SPECIALISED size_t write_key(struct reader reader, bool wide, uint8_t *out, size_t capacity)
{
    size_t size = write_weights(&reader, wide, out, capacity);
    for (int32_t weight; (weight = read_weight(&reader, wide)) != END;) {
        uint8_t bytes[LONGEST_CHARACTER];
        size_t count = utf8_write((uint32_t)weight, bytes);
        if (size + count <= capacity) {
            memcpy(out + size, bytes, count);
        }
        size += count;
    }
    return size;
}

/* For the families that go by bytes. */
static size_t write_byte_key(enum collation_family family, collato_text text, uint8_t *out, size_t capacity)
{
    if (text.length == 0 || text.length > capacity) {
        return text.length;
    }
    vector_copy_in_case(out, text.data, text.length, family == FAMILY_SQLITE_NOCASE ? ASCII_LOWER : ASCII_AS_IS);
    uint8_t *nul = family == FAMILY_SQLITE_NOCASE ? memchr(out, 0, text.length) : NULL;
    if (nul) {
        memset(nul, 0, text.length - (size_t)(nul - out));
    }
    return text.length;
}

/* `out` holds the text with its ASCII weighed. Weighs characters of two bytes in place, up to the first that is of
 * another length or would become so, and returns where that is. */
SPECIALISED size_t weigh_in_place(enum collation_family family, collato_text text, uint8_t *out)
{
    const uint8_t *bytes = (const uint8_t *)text.data;
    size_t position = vector_ascii_run(bytes, text.length);
    while (position + 1 < text.length && bytes[position] >= 0xC2 && bytes[position] < 0xE0 &&
           is_continuation(text.data[position + 1])) {
        uint32_t weight = (bytes[position] & 0x1FU) << 6 | (bytes[position + 1] & 0x3FU);
        if (family != FAMILY_ORDINAL) {
            weight ^= case_difference(family == FAMILY_NOCASE ? MAPPING_ORDINAL : MAPPING_FOLD, weight);
            if (weight < 0x80 || weight >= 0x800) {
                break;
            }
            utf8_write(weight, out + position);
        }
        position += 2;
        if (position < text.length && bytes[position] < 0x80) {
            position += vector_ascii_run(bytes + position, text.length - position);
        }
    }
    return position;
}

SPECIALISED size_t write_character_key(enum collation_family family, enum ascii_case ascii, collato_text text,
                                       uint8_t *out, size_t capacity)
{
    size_t done = 0;
    if (text.length <= capacity) {
        done =
            vector_copy_in_case(out, text.data, text.length, ascii) ? text.length : weigh_in_place(family, text, out);
    }
    return done == text.length
               ? done
               : done + write_key(reader_of(family, text, done), false, done ? out + done : out, capacity - done);
}

size_t pinned_sort_key(enum collation_family family, collato_text text, uint8_t *out, size_t capacity)
{
    switch (family) {
    case FAMILY_NOCASE:
        return write_character_key(FAMILY_NOCASE, ASCII_UPPER, text, out, capacity);
    case FAMILY_CASEFOLD:
        return write_character_key(FAMILY_CASEFOLD, ASCII_LOWER, text, out, capacity);
    case FAMILY_ORDINAL:
    case FAMILY_RTRIM:
        return write_character_key(FAMILY_ORDINAL, ASCII_AS_IS, pinned_trim(family, text), out, capacity);
    default:
        return write_byte_key(family, pinned_trim(family, text), out, capacity);
    }
}

size_t pinned_sort_key_utf16(enum collation_family family, struct utf16 text, uint8_t *out, size_t capacity)
{
    return write_key(reader_of_utf16(family, text), true, out, capacity);
}

static uint64_t hash_weights(struct reader reader, bool wide)
{
    uint8_t chunk[HASH_CHUNK];
    size_t size = write_weights(&reader, wide, chunk, sizeof chunk);
    if (size + LONGEST_CHARACTER <= sizeof chunk) {
        return XXH3_64bits(chunk, size);
    }
    XXH3_state_t state;
    XXH3_64bits_reset(&state);
    for (; size > 0; size = write_weights(&reader, wide, chunk, sizeof chunk)) {
        XXH3_64bits_update(&state, chunk, size);
    }
    return XXH3_64bits_digest(&state);
}

static uint64_t hash_long_sqlite_nocase(collato_text text)
{
    XXH3_state_t state;
    XXH3_64bits_reset(&state);
    uint8_t chunk[HASH_CHUNK];
    bool after_nul = false;
    for (size_t done = 0; done < text.length; done += sizeof chunk) {
        size_t size = text.length - done < sizeof chunk ? text.length - done : sizeof chunk;
        if (after_nul) {
            memset(chunk, 0, size);
        } else {
            write_byte_key(FAMILY_SQLITE_NOCASE, (collato_text){text.data + done, size}, chunk, size);
        }
        after_nul = chunk[size - 1] == 0;
        XXH3_64bits_update(&state, chunk, size);
    }
    return XXH3_64bits_digest(&state);
}

/* The hash is that of the key, except that UTF-16 order, which leaves equality as it is, is left out. */
uint64_t pinned_hash(enum collation_family family, collato_text text)
{
    if (family != FAMILY_NOCASE && family != FAMILY_CASEFOLD && family != FAMILY_SQLITE_NOCASE) {
        return XXH3_64bits(text_data(text), pinned_trim(family, text).length);
    }
    uint8_t key[HASH_CHUNK];
    size_t size = text.length <= sizeof key ? pinned_sort_key(family, text, key, sizeof key) : SIZE_MAX;
    if (size <= sizeof key) {
        return XXH3_64bits(key, size);
    }
    return family == FAMILY_SQLITE_NOCASE ? hash_long_sqlite_nocase(text)
                                          : hash_weights(reader_of(family, text, 0), false);
}

uint64_t pinned_hash_utf16(enum collation_family family, struct utf16 text)
{
    struct reader reader = reader_of_utf16(family, text);
    reader.family = pinned_in_utf16_order(family) ? FAMILY_BINARY : family;
    return hash_weights(reader, true);
}
