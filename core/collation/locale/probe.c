/* ICU's keys already have every attribute applied, and asking for one allocates nothing, so weights are read from them
 * and not from collation elements. Reading is a guess, which counts only if it writes ICU's keys again for the string
 * alone, doubled, between two capitals and, where spaces are ignored, after a space. */
#include "core/collation/locale/probe.h"

#include <unicode/ustring.h>

enum {
    MOST_PIECES = 3,
    KEY_BYTES = MOST_PIECES * DETAILED_KEY_BYTES + SPARE_KEY_BYTES,
    SEPARATOR = 0x0001, /* It weighs nothing and keeps the pieces from joining. */
    MERGE_SEPARATOR = 0xFFFE
};

enum piece {
    PIECE_STRING,
    PIECE_CAPITAL,
    PIECE_SPACE,
    PIECE_KINDS
};

struct trial {
    size_t count;
    enum piece pieces[MOST_PIECES];
};

static const struct trial alone = {1, {PIECE_STRING}};
static const struct trial doubled = {2, {PIECE_STRING, PIECE_STRING}};
static const struct trial capital = {1, {PIECE_CAPITAL}};
static const struct trial framed = {3, {PIECE_CAPITAL, PIECE_STRING, PIECE_CAPITAL}};
static const struct trial after_space = {2, {PIECE_SPACE, PIECE_STRING}};

struct study {
    const UCollator *icu;
    const struct key_format *format;
    const UChar *string;
    int32_t length;
    struct weights weights[PIECE_KINDS];
    UChar capital;
    bool compressed;
    bool long_accents;
};

/* False if the key is too long. */
static bool ask_icu(const struct study *study, const struct trial *trial, uint8_t key[KEY_BYTES])
{
    UChar text[MOST_PIECES * (PROBE_UNITS + 1)];
    int32_t length = 0;
    for (size_t i = 0; i < trial->count; i++) {
        if (i > 0) {
            text[length++] = SEPARATOR;
        }
        if (trial->pieces[i] == PIECE_STRING) {
            u_memcpy(text + length, study->string, study->length);
            length += study->length;
        } else {
            text[length++] = trial->pieces[i] == PIECE_CAPITAL ? study->capital : u' ';
        }
    }
    int32_t size = ucol_getSortKey(study->icu, text, length, key, KEY_BYTES);
    return size > 0 && size <= KEY_BYTES;
}

static bool writes_key(const struct study *study, const struct trial *trial, const uint8_t *expected)
{
    uint8_t key[KEY_BYTES];
    struct key_event events[MOST_PIECES];
    struct key_writer writer = {.next = key, .events = events};
    for (size_t i = 0; i < trial->count; i++) {
        bool compressed = trial->pieces[i] == PIECE_STRING && study->compressed;
        key_add_detailed(&writer, trial->pieces[i] << 8 | ENTRY_DETAILED | (compressed ? ENTRY_COMPRESSED : 0),
                         study->weights);
    }
    size_t size = (size_t)(key_finish(&writer, study->format, study->weights) - key);
    return size == key_known_size(expected, study->format) && memcmp(key, expected, size) == 0;
}

/* A user's rules may have made any one capital into something else. */
static bool choose_capital(struct study *study)
{
    const struct level_weights *levels = study->weights[PIECE_CAPITAL].levels;
    for (const UChar *letter = u"BQJÞƁ"; *letter; letter++) {
        uint8_t key[KEY_BYTES];
        study->capital = *letter;
        if (ask_icu(study, &capital, key) && key_read(key, study->format, false, &study->weights[PIECE_CAPITAL]) &&
            levels[LEVEL_PRIMARY].length > 0 && levels[LEVEL_SECONDARY].length <= 1 &&
            levels[LEVEL_SECONDARY].bytes[0] == COMMON_WEIGHT && levels[LEVEL_TERTIARY].length <= 1) {
            return true;
        }
    }
    return false;
}

/* A case level without a capital is empty, so the later levels are read from between two capitals. */
static bool read_later_levels(struct study *study, const uint8_t *framed_key)
{
    struct weights all;
    if (!key_read(framed_key, study->format, study->long_accents, &all)) {
        return false;
    }
    for (size_t level = LEVEL_SECONDARY; level < LEVEL_COUNT; level++) {
        size_t frame = study->weights[PIECE_CAPITAL].levels[level].length;
        if (all.levels[level].length < 2 * frame) {
            return false;
        }
        struct level_weights *weights = &study->weights[PIECE_STRING].levels[level];
        *weights = (struct level_weights){.length = (uint8_t)(all.levels[level].length - 2 * frame)};
        memcpy(weights->bytes, all.levels[level].bytes + frame, weights->length);
    }
    return true;
}

static bool read_and_check(struct study *study)
{
    uint8_t key[KEY_BYTES];
    uint8_t framed_key[KEY_BYTES];
    study->compressed = false;
    if (!ask_icu(study, &alone, key) ||
        !key_read(key, study->format, study->long_accents, &study->weights[PIECE_STRING]) ||
        !ask_icu(study, &framed, framed_key) || !read_later_levels(study, framed_key) ||
        !writes_key(study, &alone, key) || !ask_icu(study, &doubled, key)) {
        return false;
    }
    study->compressed = !writes_key(study, &doubled, key);
    return (!study->compressed || writes_key(study, &doubled, key)) && writes_key(study, &framed, framed_key) &&
           (!study->format->shifted || (ask_icu(study, &after_space, key) && writes_key(study, &after_space, key)));
}

bool probe_weights(const UCollator *icu, const struct key_format *format, const UChar *string, int32_t length,
                   struct probe *out)
{
    struct study study = {.icu = icu, .format = format, .string = string, .length = length};
    /* U+FFFE has rules of its own at every level. */
    bool readable = !u_memchr(string, MERGE_SEPARATOR, length) && choose_capital(&study);
    bool whole = readable && read_and_check(&study);
    if (readable && !whole) {
        study.long_accents = true;
        whole = read_and_check(&study);
    }
    *out = (struct probe){study.weights[PIECE_STRING], study.compressed};
    return whole;
}
