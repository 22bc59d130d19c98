/* ICU maps every canonically equivalent spelling of a tailored string, which it finds by permuting the marks, and then
 * the string with each accent that its last letter can take. Mappings that start alike cost the square of their number.
 */
#include "core/collation/locale/effort.h"

#include "core/base/text.h"

#include <stdlib.h>
#include <unicode/uchar.h>
#include <unicode/unorm2.h>
#include <unicode/ustring.h>

/* In microseconds, from timing ICU 72. */
static const double budget = 5e6;
static const double per_spelling = 10;
static const double per_relation_pair = 0.0005;
static const double per_reset_and_weak_relation = 0.012;
static const double per_contraction_pair = 0.004;
static const double per_pair_starting_alike = 0.4;
static const double per_import = 500e3;
static const double per_set = 20e3;

enum {
    PLACES = 0x4000, /* Code points share these, which can only raise the estimate. */
    LONGEST_DECOMPOSITION = 16
};

struct estimate {
    const UChar *rules;
    int32_t length;
    int32_t at;
    int32_t set_depth;
    const UNormalizer2 *nfd;

    double cost;
    double relations;
    double weak_relations;
    double contractions;

    /* The string being read, decomposed. */
    UChar32 string[EFFORT_LONGEST_STRING];
    size_t string_length;
    size_t prefix_length;

    uint8_t aliases[PLACES];    /* How many characters decompose to just this one. */
    uint8_t composites[PLACES]; /* How many decompose to this one and more. */
    float starting_alike[PLACES];
};

static size_t decompose(const struct estimate *estimate, UChar32 code_point, UChar32 parts[LONGEST_DECOMPOSITION])
{
    UErrorCode status = U_ZERO_ERROR;
    UChar units[LONGEST_DECOMPOSITION];
    int32_t length = unorm2_getDecomposition(estimate->nfd, code_point, units, LONGEST_DECOMPOSITION, &status);
    parts[0] = code_point;
    if (length <= 0) {
        return 1;
    }
    u_strToUTF32(parts, LONGEST_DECOMPOSITION, &length, units, length, &status);
    return (size_t)length;
}

static void count_decompositions(struct estimate *estimate)
{
    static const UChar32 ranges[][2] = {{0xC0, 0x30FF}, {0xF900, 0xFB4F}, {0x2F800, 0x2FA1F}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        for (UChar32 code_point = ranges[i][0]; code_point <= ranges[i][1]; code_point++) {
            UChar32 parts[LONGEST_DECOMPOSITION];
            size_t count = decompose(estimate, code_point, parts);
            (count == 1 ? estimate->aliases : estimate->composites)[parts[0] % PLACES] += parts[0] != code_point;
        }
    }
}

static void charge_relation(struct estimate *estimate, bool weak)
{
    double spellings = 1;
    double permutations = 1;
    double accented = 0;
    for (size_t i = 0, marks = 0; i < estimate->string_length; i++) {
        UChar32 code_point = estimate->string[i];
        marks = i == 0 || u_hasBinaryProperty(code_point, UCHAR_SEGMENT_STARTER) ? 0 : marks + 1;
        spellings *= 1 + estimate->aliases[code_point % PLACES] + (marks > 0);
        permutations *= (double)marks + 1;
        accented = marks == 0 ? 1.5 * estimate->composites[code_point % PLACES] : marks == 1 ? accented / 5 : accented;
    }
    double mappings = spellings * (1 + accented);
    estimate->cost += mappings * permutations * per_spelling + 2 * estimate->relations++ * per_relation_pair;
    estimate->weak_relations += weak;
    if (estimate->string_length > 1 && estimate->prefix_length < estimate->string_length) {
        float *alike = &estimate->starting_alike[estimate->string[estimate->prefix_length] % PLACES];
        double weight = (estimate->prefix_length ? 4 : 1) * (1 + (double)estimate->string_length / 8);
        estimate->cost += mappings * (2 * *alike + mappings) * weight * per_pair_starting_alike +
                          mappings * (2 * estimate->contractions + mappings) * per_contraction_pair;
        *alike += (float)mappings;
        estimate->contractions += mappings;
    }
}

static UChar peek(const struct estimate *estimate)
{
    return estimate->at < estimate->length ? estimate->rules[estimate->at] : 0;
}

static bool take(struct estimate *estimate, UChar unit)
{
    bool found = peek(estimate) == unit;
    estimate->at += found;
    return found;
}

static bool is_space(UChar32 code_point)
{
    return u_hasBinaryProperty(code_point, UCHAR_PATTERN_WHITE_SPACE);
}

static void skip_spaces(struct estimate *estimate)
{
    while (is_space(peek(estimate))) {
        estimate->at++;
    }
}

/* The next character of a string, with quotes and backslashes read as ICU does, or U_SENTINEL at its end. */
static UChar32 next_literal(struct estimate *estimate, bool *quoted)
{
    while (take(estimate, '\'')) {
        if (take(estimate, '\'')) {
            return '\'';
        }
        *quoted = !*quoted;
    }
    bool escaped = !*quoted && take(estimate, '\\');
    UChar unit = peek(estimate);
    bool is_syntax = is_space(unit) || (unit < 0x80 && u_isgraph(unit) && !u_isalnum(unit));
    if (estimate->at == estimate->length || (is_syntax && !*quoted && !escaped)) {
        return U_SENTINEL;
    }
    UChar32 code_point;
    U16_NEXT(estimate->rules, estimate->at, estimate->length, code_point);
    return code_point;
}

/* Adds to the string, and says whether it fits. */
static bool read_string(struct estimate *estimate)
{
    bool quoted = false;
    skip_spaces(estimate);
    for (UChar32 code_point; (code_point = next_literal(estimate, &quoted)) != U_SENTINEL;) {
        UChar32 parts[LONGEST_DECOMPOSITION];
        size_t count = decompose(estimate, code_point, parts);
        if (estimate->string_length + count > EFFORT_LONGEST_STRING) {
            return false;
        }
        memcpy(estimate->string + estimate->string_length, parts, count * sizeof *parts);
        estimate->string_length += count;
    }
    skip_spaces(estimate);
    return true;
}

/* As in "<* abx-z": a relation for each character. */
static void read_starred(struct estimate *estimate, bool weak)
{
    skip_spaces(estimate);
    estimate->string_length = 1;
    estimate->string[0] = UCHAR_MAX_VALUE;
    do {
        bool quoted = false;
        bool ends_range = true;
        for (UChar32 last; (last = next_literal(estimate, &quoted)) != U_SENTINEL; ends_range = false) {
            UChar32 first = ends_range && estimate->string[0] < last ? estimate->string[0] + 1 : last;
            for (UChar32 code_point = first; code_point <= last && estimate->cost <= budget; code_point++) {
                estimate->string[0] = code_point;
                charge_relation(estimate, weak);
            }
        }
    } while (take(estimate, '-'));
}

static bool read_relation(struct estimate *estimate, UChar sign)
{
    bool weak = sign != '<';
    while (sign == '<' && take(estimate, '<')) {
        weak = true;
    }
    if (take(estimate, '*')) {
        read_starred(estimate, weak);
        return true;
    }
    bool fits = read_string(estimate);
    if (fits && take(estimate, '|')) {
        estimate->prefix_length = estimate->string_length;
        fits = read_string(estimate);
    }
    charge_relation(estimate, weak);
    return fits;
}

static void read_bracket(struct estimate *estimate)
{
    static const UChar import[] = u"import";
    const int32_t length = COUNT_OF(import) - 1;
    skip_spaces(estimate);
    if (estimate->length - estimate->at >= length && u_memcmp(estimate->rules + estimate->at, import, length) == 0) {
        estimate->cost += per_import;
    }
    estimate->set_depth++;
}

static void skip_comment(struct estimate *estimate)
{
    while (estimate->at < estimate->length &&
           !(peek(estimate) && u_strchr(u"\n\f\r\x85\u2028\u2029", peek(estimate)))) {
        estimate->at++;
    }
}

/* Reads one operator with its strings, and says whether they fit. */
static bool read_part(struct estimate *estimate)
{
    UChar unit = estimate->rules[estimate->at++];
    estimate->string_length = estimate->prefix_length = 0;
    if (unit == '[') {
        estimate->cost += estimate->set_depth > 0 ? per_set : 0;
        read_bracket(estimate);
    } else if (estimate->set_depth > 0) {
        estimate->cost += unit == '{' ? per_set : 0;
        estimate->at += unit == '\\';
        estimate->set_depth -= unit == ']';
        /* A string follows "[before 1]". */
        return estimate->set_depth > 0 || read_string(estimate);
    } else if (unit == '#') {
        skip_comment(estimate);
    } else if (unit == '&' || unit == '/') {
        estimate->cost += estimate->weak_relations * per_reset_and_weak_relation;
        return read_string(estimate);
    } else if (unit == '<' || unit == '=' || unit == ';' || unit == ',') {
        return read_relation(estimate, unit);
    }
    return true;
}

enum effort effort_estimate(const UChar *rules, int32_t length, int32_t *where)
{
    UErrorCode status = U_ZERO_ERROR;
    const UNormalizer2 *nfd = unorm2_getNFDInstance(&status);
    struct estimate *estimate = U_SUCCESS(status) ? calloc(1, sizeof *estimate) : NULL;
    if (!estimate) {
        return EFFORT_NO_MEMORY;
    }
    estimate->rules = rules;
    estimate->length = length;
    estimate->nfd = nfd;
    count_decompositions(estimate);
    enum effort effort = EFFORT_BEARABLE;
    while (effort == EFFORT_BEARABLE && estimate->at < length) {
        *where = estimate->at;
        effort = !read_part(estimate) ? EFFORT_LONG_STRING : estimate->cost > budget ? EFFORT_TOO_GREAT : effort;
    }
    free(estimate);
    return effort;
}
