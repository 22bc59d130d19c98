/* Strings are made of a few pieces, drawn anew for each pair, so that the pieces meet in many orders. */
#include "tests/locale/samples.h"

#include "core/base/error.h"
#include "core/collation/vector.h"

#include <stdio.h>
#include <stdlib.h>
#include <unicode/uchar.h>
#include <unicode/uloc.h>
#include <unicode/unorm2.h>

enum {
    PIECE_UNITS = 12,
    PALETTE = 6,
    MOST_PIECES = 8
};

struct piece {
    UChar units[PIECE_UNITS];
    int32_t length;
};

static const UChar letters[] = u"aAbcChHdlLsSzZeEiIoOuUyngäÄåÅéèôöøüçčłŁąĄñıİǻệǖиИйЙіїЇеёгґαΑάΐςσω";
static const UChar expansions[] = u"ßẞæÆœĳǆǅŀŉﬁﬃ½⑴⒈℀㍿ﷺ…™ᾷ각가";
static const UChar marks[] = u"\u0301\u0300\u0306\u0308\u030A\u030C\u0323\u0327\u0328\u0334\u0344\u0345\u0F71\u0F72"
                             u"\u0F73\u0F80\u3099\u0E48\u0E38\u0653\u05B4\u0E47\u0902\u20DD\uFF9E";
static const UChar ignorables[] = u"\0\x01\u00AD\u034F\u034F\u200D\uFE0F\u0640";
static const UChar symbols[] = u"   --_.,'’·\u0387$€+\t0012279٣²\uFFFD\uFFFE\uFFFF\xD800\xDC00";
static const UChar others[] = u"あアｱかがカガｶぁァーゝヽａＡ！中文丁㐀เแกขาำ\u0FB2\u0FB3\u1100\u1161\u11A8ㄱاوेकௗ\u0BC6";

#define PICK_UNIT(seed, string) ((string)[random_below(seed, COUNT_OF(string) - 1)])

struct subject subject_open(const char *name, uint32_t options, const char *rules)
{
    struct subject subject = {.name = name, .options = options, .rules = rules ? rules : ""};
    UErrorCode status = U_ZERO_ERROR;
    char id[256];
    if (strchr(name, '-') && !strchr(name, '@')) {
        uloc_forLanguageTag(name, id, sizeof id, NULL, &status);
    } else {
        snprintf(id, sizeof id, "%s", name);
    }
    collato_error *error = NULL;
    if (locale_open(id, options, text_of(rules), &subject.collator, &error) != COLLATO_OK) {
        fail_msg("\"%s\" with the rules \"%s\": %s", name, subject.rules, error->message.data);
    }
    subject.icu = options || rules ? ucol_clone(locale_icu(subject.collator), &status) : ucol_open(id, &status);
    subject.tailored = ucol_getTailoredSet(subject.icu, &status);
    assert_true(U_SUCCESS(status));
    return subject;
}

void subject_close(struct subject *subject)
{
    uset_close(subject->tailored);
    ucol_close(subject->icu);
    locale_close(subject->collator);
}

static const USet *root_contractions(void)
{
    static USet *set;
    if (!set) {
        UErrorCode status = U_ZERO_ERROR;
        UCollator *root = ucol_open("", &status);
        set = uset_openEmpty();
        ucol_getContractionsAndExpansions(root, set, NULL, true, &status);
        ucol_close(root);
    }
    return set;
}

static struct piece piece_of(size_t code_point)
{
    struct piece piece = {0};
    U16_APPEND_UNSAFE(piece.units, piece.length, code_point);
    return piece;
}

static struct piece piece_from_set(const USet *set, uint64_t *seed)
{
    struct piece piece = {0};
    UErrorCode status = U_ZERO_ERROR;
    UChar32 first = 'a';
    UChar32 last = 'z';
    int32_t count = uset_getItemCount(set);
    if (count > 0) {
        int32_t item = (int32_t)random_below(seed, (size_t)count);
        piece.length = uset_getItem(set, item, &first, &last, piece.units, PIECE_UNITS, &status);
    }
    bool is_string = piece.length > 0 && U_SUCCESS(status);
    return is_string ? piece : piece_of((size_t)first + random_below(seed, (size_t)last - (size_t)first + 1));
}

static struct piece random_piece(const struct subject *subject, uint64_t *seed)
{
    static const size_t limits[] = {0x250, 0x590, 0x3100, 0x10000, 0x20000, 0x110000};
    switch (random_below(seed, 14)) {
    case 0:
        return piece_of(PICK_UNIT(seed, expansions));
    case 1:
    case 2:
        return piece_of(PICK_UNIT(seed, marks));
    case 3:
        return piece_of(PICK_UNIT(seed, ignorables));
    case 4:
        return piece_of(PICK_UNIT(seed, symbols));
    case 5:
        return piece_of(PICK_UNIT(seed, others));
    case 6:
        return piece_of(random_below(seed, RANDOM_OF(seed, limits)));
    case 7:
        return piece_from_set(root_contractions(), seed);
    case 10:
        return piece_of(random_below(seed, 0x80));
    case 8:
    case 9:
        return piece_from_set(subject->tailored, seed);
    default:
        return piece_of(PICK_UNIT(seed, letters));
    }
}

/* The piece in capitals, decomposed, cut short or without its start. */
static struct piece variant_of(struct piece piece, uint64_t *seed)
{
    struct piece variant = piece;
    UErrorCode status = U_ZERO_ERROR;
    size_t kind = random_below(seed, 4);
    if (kind == 0) {
        variant.length = u_strToUpper(variant.units, PIECE_UNITS, piece.units, piece.length, "", &status);
    } else if (kind == 1) {
        variant.length = unorm2_normalize(unorm2_getNFDInstance(&status), piece.units, piece.length, variant.units,
                                          PIECE_UNITS, &status);
    } else if (piece.length > 1) {
        u_memcpy(variant.units, piece.units + (kind == 2), --variant.length);
    }
    return U_SUCCESS(status) ? variant : piece;
}

static void join_pieces(const struct piece *pieces, size_t count, struct sample *out)
{
    UChar units[MOST_PIECES * PIECE_UNITS];
    size_t length = 0;
    for (size_t i = 0; i < count; i++) {
        u_memcpy(units + length, pieces[i].units, pieces[i].length);
        length += (size_t)pieces[i].length;
    }
    sample_set_utf16(out, units, length);
}

static void damage(struct sample *sample, uint64_t *seed)
{
    static const uint8_t bytes[] = {0x80, 0xBF, 0xC0, 0xC3, 0xCC, 0xE0, 0xED, 0xA0, 0xF0, 0xF4, 0xFF, 'a'};
    if (sample->has_utf8 && sample->utf8_length > 0) {
        sample->utf8[random_below(seed, (size_t)sample->utf8_length)] = (char)RANDOM_OF(seed, bytes);
        sample_set_utf8(sample, sample->utf8, (size_t)sample->utf8_length - random_below(seed, 2));
    }
}

void samples_make(const struct subject *subject, uint64_t *seed, struct sample *a, struct sample *b)
{
    struct piece palette[PALETTE] = {{.length = 0}};
    size_t colours = 2 + random_below(seed, PALETTE - 1);
    for (size_t i = 1; i < colours; i++) {
        palette[i] =
            i > 1 && random_below(seed, 4) == 0 ? variant_of(palette[i - 1], seed) : random_piece(subject, seed);
    }
    struct piece pieces[MOST_PIECES];
    size_t count = 0;
    do {
        pieces[count++] = palette[random_below(seed, colours)];
    } while (count < MOST_PIECES && random_below(seed, 6) > 0);
    join_pieces(pieces, count, a);
    for (size_t edits = 1 + random_below(seed, 3); edits > 0; edits--) {
        struct piece *piece = &pieces[random_below(seed, count)];
        *piece = random_below(seed, 3) ? palette[random_below(seed, colours)] : variant_of(*piece, seed);
    }
    join_pieces(pieces, count, b);
    if (random_below(seed, 16) == 0) {
        uint64_t same_seed = *seed;
        damage(a, seed);
        damage(b, &same_seed);
    }
}

static void print_sample(const struct sample *sample)
{
    for (int32_t i = 0; i < sample->utf16_length; i++) {
        print_error(" %04X", sample->utf16[i]);
    }
    print_error("\n");
}

void assert_agreement(const struct subject *subject, const struct sample *a, const struct sample *b)
{
    enum vector_level best = vector_level;
    enum vector_level level = best;
    const char *found = NULL;
    /* SSE2 has no locale path of its own. */
    for (int lower = (int)best; lower >= VECTOR_PORTABLE && !found; lower -= lower == VECTOR_AVX2 ? 2 : 1) {
        vector_level = level = (enum vector_level)lower;
        found = disagreement(subject->collator, subject->icu, a, b);
    }
    vector_level = best;
    if (found) {
        print_sample(a);
        print_sample(b);
        fail_msg("%s is not ICU's under \"%s\" with options 0x%X and the rules \"%s\", at vector level %d", found,
                 subject->name, subject->options, subject->rules, level);
    }
}

void assert_seeded_agreement(const char *name, uint32_t options, const char *rules, size_t pairs)
{
    struct subject subject = subject_open(name, options, rules);
    uint64_t seed = name_hash(text_of(rules ? rules : name)) + options;
    for (size_t i = test_rounds(pairs); i > 0; i--) {
        struct sample a;
        struct sample b;
        samples_make(&subject, &seed, &a, &b);
        assert_agreement(&subject, &a, &b);
    }
    subject_close(&subject);
}
