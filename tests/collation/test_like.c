/* LIKE, against its definition: every split is tried, and under a locale ICU's sort keys say what is equal. */
#include "tests/collation/texts.h"

#include "core/collation/match.h"
#include "core/collation/state.h"
#include "core/collation/vector.h"

#include <stdlib.h>
#include <unicode/ustring.h>

static size_t icu_key(const collato_collation *collation, collato_text text, uint8_t key[static 4096])
{
    UChar wide[512];
    int32_t length;
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8WithSub(wide, COUNT_OF(wide), &length, text.data, (int32_t)text.length, 0xFFFD, NULL, &status);
    return (size_t)ucol_getSortKey(locale_icu(collation->collator), wide, length, key, 4096);
}

static bool are_equal(const collato_collation *collation, collato_text a, collato_text b)
{
    if (collation->family == FAMILY_RTRIM || collation->family == FAMILY_SQLITE_RTRIM) {
        return text_equals(a, b);
    }
    if (collation->family != FAMILY_LOCALE) {
        return collation_compare(collation, a, b) == 0;
    }
    uint8_t a_key[4096];
    uint8_t b_key[4096];
    size_t size = icu_key(collation, a, a_key);
    return size == icu_key(collation, b, b_key) && memcmp(a_key, b_key, size) == 0;
}

static size_t after_character(const collato_collation *collation, collato_text text, size_t position)
{
    if (collation->family == FAMILY_LOCALE) {
        U8_FWD_1(text.data, position, text.length);
    } else {
        utf8_next(text, &position);
    }
    return position;
}

static bool some_split_matches(const collato_collation *collation, collato_text pattern, collato_text text)
{
    if (pattern.length == 0 || (text.length == 0 && pattern.data[0] == '_')) {
        return pattern.length == 0 && text.length == 0;
    }
    size_t run = 0;
    while (run < pattern.length && pattern.data[run] != '%' && pattern.data[run] != '_') {
        run++;
    }
    collato_text rest = text_slice(pattern, (collato_span){run ? run : 1, pattern.length});
    bool is_one = pattern.data[0] == '_';
    for (size_t end = is_one ? after_character(collation, text, 0) : 0;; end = after_character(collation, text, end)) {
        if ((run == 0 || are_equal(collation, (collato_text){pattern.data, run}, (collato_text){text.data, end})) &&
            some_split_matches(collation, rest, text_slice(text, (collato_span){end, text.length}))) {
            return true;
        }
        if (is_one || end == text.length) {
            return false;
        }
    }
}

/* A text and a pattern made piece by piece, so that many of them match or nearly do. */
static void make_case(const struct palette *palette, uint64_t *seed, struct short_text *text,
                      struct short_text *pattern)
{
    for (size_t count = random_below(seed, 7); count > 0; count--) {
        collato_text piece = palette_pick(palette, seed);
        size_t choice = random_below(seed, 14);
        short_text_add(text, choice == 0 ? TEXT("") : piece);
        if (choice == 1 || choice == 2) {
            short_text_grow(pattern, palette, 2, seed);
        } else if (choice < 6) {
            short_text_grow(text, palette, 2, seed);
            short_text_add(pattern, TEXT("%"));
        } else {
            short_text_add(pattern, choice < 8 ? TEXT("_") : piece);
        }
    }
}

static bool is_like(const collato_collation *collation, collato_text text, collato_text pattern)
{
    struct like *like;
    bool matches;
    collato_text copy = exact_copy(text);
    assert_int_equal(like_compile(collation, pattern, NO_TEXT, false, &like, NULL), COLLATO_OK);
    collato_error *error;
    if (like_match(like, copy, &matches, &error)) {
        fail_msg("'%s': %s", escaped(pattern), collato_error_message(error).data);
    }
    like_free(like);
    free((void *)copy.data);
    return matches;
}

static void check_against_definition(const char *name, size_t rounds)
{
    collato_collation *collation = open_named(name);
    uint64_t seed = name_hash(text_of(name));
    size_t matched = 0;
    for (size_t round = 0; round < rounds; round++) {
        struct palette palette = palette_for(collation, &seed);
        struct short_text text = {0};
        struct short_text pattern = {0};
        make_case(&palette, &seed, &text, &pattern);
        collato_text trimmed = pinned_trim(collation->family, short_text_view(&text));
        bool expected =
            pattern.length == 0
                ? are_equal(collation, TEXT(""), trimmed)
                : some_split_matches(collation, pinned_trim(collation->family, short_text_view(&pattern)), trimmed);
        if (is_like(collation, short_text_view(&text), short_text_view(&pattern)) != expected) {
            fail_msg("%s: '%s' LIKE '%s' should be %d", name, escaped(short_text_view(&text)),
                     escaped(short_text_view(&pattern)), expected);
        }
        matched += expected;
    }
    assert_in_range(matched, rounds / 10, rounds * 9 / 10);
    collation_release(collation);
}

static void pinned_collations_match_as_defined(void **state)
{
    (void)state;
    enum vector_level best = vector_level;
    for (vector_level = VECTOR_PORTABLE; vector_level <= best; vector_level++) {
        for (size_t i = 0; i < COUNT_OF(pinned_collations); i++) {
            check_against_definition(pinned_collations[i], test_rounds(1500));
        }
    }
    vector_level = best;
}

static void locales_match_as_defined(void **state)
{
    (void)state;
    static const char *const names[] = {
        "en_US",
        "UNICODE_CI",
        "UNICODE",
        "en_US_NOACCENT",
        "en_US_NOSYMBOLS",
        "en_US_NUMERIC",
        "en_US_NOCASE_NOSYMBOLS_NUMERIC",
        "en_US_NOWIDTH_NOKANA",
        "cs_CZ",
        "cs_CZ_NOCASE_NOACCENT",
        "da_DK",
        "da_NOCASE",
        "sv_SE",
        "hu_HU_NOCASE",
        "de-u-co-phonebk-ks-level1",
        "tr_TR_NOCASE",
        "ja_JP",
        "ja_JP_NOCASE_NOKANA_NOWIDTH",
        "ja-u-ks-level4",
        "th_TH",
        "th-u-ks-level4",
        "vi_VN",
        "vi-u-ks-level1",
        "ko_KR",
        "ko-u-co-search",
        "fr_CA",
        "zh_CN",
        "en-u-ks-identic",
        "en-u-kk-true",
        "en-u-kc-true-ks-level2",
        "en-u-co-emoji-kn-true",
        "en:&a<xy<xyz&b<<x|q&q=\u0301",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        check_against_definition(names[i], test_rounds(1200));
    }
}

static int32_t abi_match(const char *name, collato_match match, const char *text, const char *pattern,
                         const char *escape)
{
    collato_collation *collation = open_named(name);
    collato_matcher *matcher;
    int32_t matches;
    assert_int_equal(
        collato_matcher_open(collation, match, pattern, strlen(pattern), escape, strlen(escape), &matcher, NULL),
        COLLATO_OK);
    collato_collation_close(collation);
    assert_int_equal(collato_matcher_test(matcher, text, strlen(text), &matches, NULL), COLLATO_OK);
    collato_matcher_close(matcher);
    return matches;
}

static void pieces_are_weighed_alone(void **state)
{
    (void)state;
    assert_true(abi_match("cs_CZ", COLLATO_MATCH_LIKE, "chata", "c%", ""));
    assert_true(abi_match("cs_CZ", COLLATO_MATCH_LIKE, "chata", "_h%", ""));
    assert_true(abi_match("bo", COLLATO_MATCH_LIKE, "\u0F58\u0F51\u0F74\u0334", "\u0F58\u0F51\u0F74_", ""));
    assert_true(abi_match("de_DE", COLLATO_MATCH_LIKE, "\u00AD", "", ""));
    assert_true(abi_match("en_US_NUMERIC", COLLATO_MATCH_LIKE, "file0075", "file7_", ""));
    assert_true(abi_match("UNICODE", COLLATO_MATCH_LIKE, "Straße", "%ss_", ""));
    assert_false(abi_match("UNICODE", COLLATO_MATCH_LIKE, "Straße", "stras%", ""));
    assert_false(abi_match("CASEFOLD", COLLATO_MATCH_LIKE, "ß", "__", ""));
    assert_false(abi_match("UNICODE", COLLATO_MATCH_LIKE, "100 percent", "100％", ""));
}

static void escapes_work_as_in_sqlite(void **state)
{
    (void)state;
    assert_true(abi_match("BINARY", COLLATO_MATCH_LIKE, "100%_!", "100!%!_!!", "!"));
    assert_false(abi_match("BINARY", COLLATO_MATCH_LIKE, "1000", "100!%", "!"));
    assert_true(abi_match("NOCASE", COLLATO_MATCH_LIKE, "A%", "äaä%", "ä"));
    assert_false(abi_match("BINARY", COLLATO_MATCH_LIKE, "a", "a!", "!"));
    assert_false(abi_match("BINARY", COLLATO_MATCH_LIKE, "a!", "a!", "!"));
    assert_true(abi_match("BINARY", COLLATO_MATCH_LIKE, "a%", "a%%", "%"));
    assert_false(abi_match("BINARY", COLLATO_MATCH_LIKE, "ab", "a%%", "%"));
    assert_true(abi_match("cs_CZ", COLLATO_MATCH_LIKE, "ch", "c!h", "!"));
}

static void ilike_uses_the_case_ignoring_form(void **state)
{
    (void)state;
    assert_true(abi_match("BINARY", COLLATO_MATCH_ILIKE, "Синій", "син%", ""));
    assert_true(abi_match("RTRIM", COLLATO_MATCH_ILIKE, "Öl\t ", "_L ", ""));
    assert_true(abi_match("tr_TR", COLLATO_MATCH_ILIKE, "İzmir", "iz%", ""));
    assert_false(abi_match("tr_TR", COLLATO_MATCH_ILIKE, "Izmir", "iz%", ""));
    assert_false(abi_match("de_DE", COLLATO_MATCH_ILIKE, "É", "e", ""));
    assert_true(abi_match("de_DE_NOACCENT", COLLATO_MATCH_ILIKE, "É", "e", ""));
    assert_true(abi_match("und-u-ks-level1-kc-true", COLLATO_MATCH_ILIKE, "É", "e", ""));
    assert_true(abi_match("en:&a=z", COLLATO_MATCH_ILIKE, "zB", "ab", ""));
}

static void utf16_counts_a_pair_and_a_lone_surrogate_as_one(void **state)
{
    (void)state;
    static const uint16_t text[] = {0xD801, 0xDC00, 0xD800, 'x'};
    static const uint16_t patterns[][4] = {{'_', '_', 'X'}, {'%', 0xD800, '_'}, {'%', 0xD801, '%'}};
    for (size_t i = 0; i < 2 * COUNT_OF(patterns); i++) {
        collato_collation *collation = open_named(i % 2 ? "NOCASE" : "UNICODE_CI");
        collato_matcher *matcher;
        int32_t matches;
        assert_int_equal(
            collato_matcher_open_utf16(collation, COLLATO_MATCH_LIKE, patterns[i / 2], 3, NULL, 0, &matcher, NULL),
            COLLATO_OK);
        assert_int_equal(collato_matcher_test_utf16(matcher, text, COUNT_OF(text), &matches, NULL), COLLATO_OK);
        assert_int_equal(matches, i / 2 < 2);
        collato_matcher_close(matcher);
        collato_collation_close(collation);
    }
}

static struct buffer repeated(const char *first, const char *piece, size_t count, const char *last)
{
    struct buffer buffer = {0};
    buffer_add_string(&buffer, first);
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(&buffer, piece);
    }
    buffer_add_string(&buffer, last);
    return buffer;
}

/* Each of these would take hours if a match cost the square of the text's length, or more. */
static void long_runs_are_matched_within_the_limit(void **state)
{
    (void)state;
    static const struct {
        const char *collation;
        const char *piece;
        const char *pattern;
        bool matches;
    } cases[] = {
        {"UNICODE", "é", "%e%e%e%e%e%e%e%e%e%e%e%e%e%ex", false},
        {"UNICODE", "\u0301", "%a%b", false},
        {"UNICODE", "\u00AD", "%az", true},
        {"en_US_NOSYMBOLS", " ", "%a_%b", false},
        {"da_DK", "a", "%aab", false},
        {"hu_HU", "sz", "%zszz", true},
        {"ja_JP", "ー", "%ーz", true},
        {"sv_SE", "\u0323", "%å%", false},
        {"en_US_NUMERIC", "0", "%01%", false},
        {"en_US_NUMERIC", "7", "a7%77z", true},
        {"CASEFOLD", "ß", "%ss%ss%ss%ss%sz", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation = open_named(cases[i].collation);
        struct buffer text = repeated("a", cases[i].piece, 30000, "z");
        assert_int_equal(is_like(collation, buffer_text(&text), text_of(cases[i].pattern)), cases[i].matches);
        buffer_free(&text);
        collation_release(collation);
    }
}

static void long_numbers_are_equal_as_icu_has_them(void **state)
{
    (void)state;
    collato_collation *collation = open_named("en_US_NUMERIC");
    for (size_t digits = 252; digits < 257; digits++) {
        struct buffer text = repeated("", "7", digits, "05");
        struct buffer pattern = repeated("0", "7", digits, "5");
        assert_int_equal(is_like(collation, buffer_text(&text), buffer_text(&pattern)),
                         are_equal(collation, buffer_text(&text), buffer_text(&pattern)));
        buffer_free(&text);
        buffer_free(&pattern);
    }
    collation_release(collation);
}

static void what_is_past_a_limit_is_refused(void **state)
{
    (void)state;
    collato_collation *collation = open_named("vi_VN");
    struct buffer text = repeated("", "%", LONGEST_LIKE_PATTERN, "");
    assert_true(is_like(collation, TEXT("a"), buffer_text(&text)));
    buffer_add_byte(&text, 'a');
    struct like *like;
    collato_error *error;
    assert_int_equal(like_compile(collation, buffer_text(&text), NO_TEXT, false, &like, &error), COLLATO_ERROR_LIMIT);
    assert_text_holds(collato_error_message(error), "50,000");
    collato_error_free(error);
    assert_int_equal(like_compile(collation, TEXT("a"), TEXT("!!"), false, &like, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(like_compile(collation, TEXT("a"), TEXT(""), false, &like, NULL), COLLATO_ERROR_ARGUMENT);
    buffer_free(&text);

    bool matches;
    text = repeated("a", "\u0301\u0323", 20000, "");
    assert_int_equal(like_compile(collation, TEXT("%b"), NO_TEXT, false, &like, NULL), COLLATO_OK);
    assert_int_equal(like_match(like, buffer_text(&text), &matches, &error), COLLATO_ERROR_LIMIT);
    assert_text_holds(collato_error_message(error), "combining marks");
    collato_error_free(error);
    like_free(like);
    buffer_free(&text);
    collation_release(collation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(pinned_collations_match_as_defined),
        cmocka_unit_test(locales_match_as_defined),
        cmocka_unit_test(pieces_are_weighed_alone),
        cmocka_unit_test(escapes_work_as_in_sqlite),
        cmocka_unit_test(ilike_uses_the_case_ignoring_form),
        cmocka_unit_test(utf16_counts_a_pair_and_a_lone_surrogate_as_one),
        cmocka_unit_test(long_runs_are_matched_within_the_limit),
        cmocka_unit_test(long_numbers_are_equal_as_icu_has_them),
        cmocka_unit_test(what_is_past_a_limit_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
