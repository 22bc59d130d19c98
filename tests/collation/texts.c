/* Seeded strings for the collation tests. */
#include "tests/collation/texts.h"

#include "core/collation/matching/alphabet.h"

#include <stdio.h>
#include <stdlib.h>

const char *const pinned_collations[7] = {"BINARY",   "ORDINAL",       "NOCASE",      "RTRIM",
                                          "CASEFOLD", "SQLITE_NOCASE", "SQLITE_RTRIM"};

collato_collation *open_named(const char *name)
{
    collato_collation *collation = NULL;
    collato_error *error = NULL;
    const char *colon = strchr(name, ':');
    if (colon ? collato_collation_open_custom("mine", 4, name, (size_t)(colon - name), colon + 1, strlen(colon + 1),
                                              &collation, &error)
              : collato_collation_open(name, strlen(name), &collation, &error)) {
        fail_msg("%s", collato_error_message(error).data);
    }
    return collation;
}

static void palette_add_piece(struct palette *palette, collato_text piece)
{
    assert_true(palette->count < COUNT_OF(palette->pieces) && piece.length <= sizeof palette->pieces[0].data);
    memcpy(palette->pieces[palette->count].data, piece.data, piece.length);
    palette->pieces[palette->count++].length = piece.length;
}

collato_text palette_pick(const struct palette *palette, uint64_t *seed)
{
    size_t index = random_below(seed, palette->count);
    return (collato_text){palette->pieces[index].data, palette->pieces[index].length};
}

/* The characters of a few contractions that lie together in ICU's list. */
static struct palette palette_of_contractions(const collato_collation *collation, uint64_t *seed)
{
    const USet *set = alphabet_of(collation)->contractions;
    size_t count = (size_t)uset_getItemCount(set);
    size_t first = random_below(seed, random_below(seed, count) + 1);
    struct palette palette = palette_of("\u0334");
    for (size_t i = 0; i < 3; i++) {
        UChar units[32];
        UChar32 unused;
        UErrorCode status = U_ZERO_ERROR;
        int32_t index = (int32_t)((first + random_below(seed, 6)) % count);
        struct utf16 text = {units, (size_t)uset_getItem(set, index, &unused, &unused, units, 32, &status)};
        for (size_t position = 0; position < text.length;) {
            uint8_t bytes[LONGEST_CHARACTER];
            palette_add_piece(&palette, (collato_text){(char *)bytes, utf8_write(utf16_next(text, &position), bytes)});
        }
    }
    return palette;
}

/* A piece that is "@" stands for NUL. */
static void palette_add(struct palette *palette, const char *pieces)
{
    for (size_t length; *pieces; pieces += length + (pieces[length] == '|')) {
        length = strcspn(pieces, "|");
        palette_add_piece(palette, *pieces == '@' ? TEXT("\0") : (collato_text){pieces, length});
    }
}

struct palette palette_of(const char *pieces)
{
    struct palette palette = {.count = 0};
    palette_add(&palette, pieces);
    return palette;
}

struct palette palette_for(const collato_collation *collation, uint64_t *seed)
{
    static const char *const for_any[] = {
        "a|A|b|z|Z|`|{| ",
        "s|S|ß|ss|ſ|ẞ|f|i|ﬁ|k|\u212A",
        "e|é|É|a|ä|\u0301|\u0308|\u0323|\u030A",
        "a|c|r|t|\u036C|\u036D|\u0334|\u030A|\u030C",
        "a|b|\u00AD|\u200D|\u034F|@|\x01",
        "a|-| |\u0301|$|😀|\t|\u3000|\xC2\xA0",
        "0|1|2|00|٣|3|１|.|a",
        "l|L|·|ŀ|a",
        "и|И|й|\u0306|σ|ς|Σ|ɐ|Ɐ",
        "a|\uFFFD|\uFFFE|\uFFFF|\uD7FF|\uE000|𐐀|𐐨|𠀀|\U0010FFFF",
        "a|ä|\xC3|\xA4|\xFF|\xE2\x82|\xED\xA0\x81|\xED\xB0\x80|\xF0\x90",
        "ა|ཀ|\u0F71|\u0F72|\u0F73|\u0F74|\u0FB2|\u0F80|क|\u094D|\u0334",
    };
    static const char *const by_language[][2] = {
        {"cs", "c|C|h|H|č|ç|\u030C|i|d"},
        {"da", "a|A|aa|å|\u030A|z|æ|\u0323"},
        {"sv", "a|o|å|ä|ö|\u0308|\u030A|\u0323|v|w"},
        {"hu", "c|s|z|d|cs|sz|dzs|S|y|g"},
        {"de", "ä|ae|a|e|\u0308|ü|u"},
        {"tr", "i|I|ı|İ|\u0307|h|j"},
        {"ja", "か|カ|ｶ|が|\u3099|ー|ゝ|あ|ａ|a|ﾞ"},
        {"th", "เ|แ|ก|ข|า|\u0E48|\u0E38|\u0E4D|ำ|\u0E3A|ๆ"},
        {"vi", "a|ă|â|ậ|á|\u0306|\u0302|\u0323|\u0301|\u031B|o|ơ"},
        {"ko", "가|각|\u1100|\u1161|\u11A8|까|ㄱ|伽"},
        {"fr", "o|ô|e|é|t|\u0301|\u0302"},
        {"zh", "重|庆|啊|一|中|长|a"},
        {"custom", "x|y|z|xy|xyz|q|1|\u20E3|\u0301"},
    };
    if (collation_family(collation) == FAMILY_LOCALE && random_below(seed, 4) == 0) {
        return palette_of_contractions(collation, seed);
    }
    const char *language = collation_is_custom(collation) ? "custom" : text_data(collation_language_tag(collation));
    struct palette palette = palette_of(RANDOM_OF(seed, for_any));
    for (size_t i = 0; i < COUNT_OF(by_language); i++) {
        if (strncmp(language, by_language[i][0], 2) == 0 && random_below(seed, 4) > 0) {
            palette.count = random_below(seed, 2) ? palette.count : 0;
            palette_add(&palette, by_language[i][1]);
            return palette;
        }
    }
    palette_add(&palette, random_below(seed, 3) ? "" : RANDOM_OF(seed, for_any));
    return palette;
}

void short_text_add(struct short_text *text, collato_text piece)
{
    assert_true(text->length + piece.length <= sizeof text->data);
    memcpy(text->data + text->length, piece.data, piece.length);
    text->length += piece.length;
}

void short_text_grow(struct short_text *text, const struct palette *palette, size_t most, uint64_t *seed)
{
    for (size_t count = random_below(seed, most + 1); count > 0; count--) {
        short_text_add(text, palette_pick(palette, seed));
    }
}

collato_text exact_copy(collato_text text)
{
    char *data = text.length ? malloc(text.length) : NULL;
    assert_true(data || text.length == 0);
    return (collato_text){data ? memcpy(data, text.data, text.length) : NULL, text.length};
}

const char *escaped(collato_text text)
{
    static char results[4][2048];
    static size_t next;
    char *result = results[next++ % COUNT_OF(results)];
    size_t length = 0;
    result[0] = '\0';
    for (size_t position = 0; position < text.length && length + 16 < sizeof results[0];) {
        uint32_t character = utf8_next(text, &position);
        bool printable = character >= ' ' && character <= '~';
        length += (size_t)snprintf(result + length, 16, printable ? "%c" : "<%X>", (unsigned)character);
    }
    return result;
}
