/* Locale collators against ICU's keys. The first byte picks a collator, the second the encoding and the instructions,
 * and the next two say how much of the rest both strings start with and where the first string ends. */
#include "core/collation/vector.h"
#include "tests/locale/agreement.h"

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum {
    HEADER = 4
};

static const struct {
    const char *id;
    uint32_t options;
} definitions[] = {
    {"", 0},
    {"", COLLATO_COMPARE_IGNORE_CASE},
    {"", COLLATO_COMPARE_IGNORE_CASE | COLLATO_COMPARE_IGNORE_NON_SPACE},
    {"", COLLATO_COMPARE_IGNORE_SYMBOLS | COLLATO_COMPARE_NUMERIC_ORDERING},
    {"de@collation=phonebook", 0},
    {"cs", 0},
    {"da", 0},
    {"da", COLLATO_COMPARE_IGNORE_NON_SPACE},
    {"fr_CA", 0},
    {"hu", 0},
    {"ja", 0},
    {"ko@collation=search", 0},
    {"pl", 0},
    {"th", 0},
    {"tr", COLLATO_COMPARE_IGNORE_CASE},
    {"uk", 0},
    {"vi", 0},
    {"zh", 0},
    {"sv@colnumeric=yes;colcaselevel=yes", 0},
    {"el@colalternate=shifted;colstrength=identical", 0},
    {"@colcasefirst=lower;colreorder=cyrl-digit", 0},
};

static const struct locale_collator *collator_at(size_t index)
{
    static struct locale_collator *collators[COUNT_OF(definitions)];
    if (!collators[index] && locale_open(definitions[index].id, definitions[index].options, NO_TEXT, &collators[index],
                                         NULL) != COLLATO_OK) {
        abort();
    }
    return collators[index];
}

static void set_sample(struct sample *sample, const uint8_t *bytes, size_t size, bool wide)
{
    if (wide) {
        sample_set_utf16(sample, bytes, size / sizeof(UChar));
    } else {
        sample_set_utf8(sample, bytes, size);
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < HEADER || size > HEADER + SAMPLE_UNITS) {
        return 0;
    }
    const uint8_t *text = data + HEADER;
    size_t length = size - HEADER;
    size_t split = data[3] % (length + 1);
    size_t shared = data[2] % (split + 1);
    uint8_t second[SAMPLE_UNITS];
    memcpy(second, text, shared);
    memcpy(second + shared, text + split, length - split);
    struct sample a;
    struct sample b;
    set_sample(&a, text, split, data[1] & 1);
    set_sample(&b, second, shared + length - split, data[1] & 1);

    size_t index = data[0] % COUNT_OF(definitions);
    const struct locale_collator *collator = collator_at(index);
    enum vector_level best = vector_level;
    vector_level = (enum vector_level)((data[1] >> 1) % (best + 1));
    const char *found = disagreement(collator, locale_icu(collator), &a, &b);
    vector_level = best;
    if (found) {
        fprintf(stderr, "%s is not ICU's under \"%s\"\n", found, definitions[index].id);
        abort();
    }
    return 0;
}
