/* No match is ever outside its prefix's bounds, and ordinary prefixes get narrow ones. */
#include "tests/collation/texts.h"

#include "core/collation/bounds.h"
#include "core/collation/match.h"
#include "core/collation/search.h"

static bool is_inside(const collato_collation *collation, const struct bounds *bounds, collato_text text)
{
    return collation_compare(collation, text, buffer_text(&bounds->from)) >= 0 &&
           (bounds->to.length == 0 || collation_compare(collation, text, buffer_text(&bounds->to)) < 0);
}

static void assert_survives_utf16(collato_text bound)
{
    for (size_t position = 0; position < bound.length;) {
        uint32_t character = utf8_next(bound, &position);
        assert_true(is_scalar_value(character) && character != 0xFFFE && character != 0xFFFF);
    }
}

struct prefix_case {
    const char *name;
    collato_collation *collation;
    struct palette palette;
    struct short_text prefix;
    struct like *like; /* Or else `search`. */
    struct search *search;
    struct bounds bounds;
};

/* Tries texts that start with the prefix or with something like it, and returns how many matched. */
static size_t check_matches(const struct prefix_case *c, uint64_t *seed)
{
    size_t matched = 0;
    assert_survives_utf16(buffer_text(&c->bounds.from));
    assert_survives_utf16(buffer_text(&c->bounds.to));
    for (size_t i = 0; i < 40; i++) {
        struct short_text text = c->prefix;
        text.length = i % 2 ? text.length : utf8_start(short_text_view(&text), random_below(seed, text.length + 1));
        short_text_grow(&text, &c->palette, 4, seed);
        short_text_add(&text, i % 8 == 1 ? TEXT("\uFFFF\uFFFF") : i % 8 == 3 ? TEXT("\xFF") : TEXT(""));
        collato_text view = short_text_view(&text);
        bool matches;
        assert_int_equal(c->like ? like_match(c->like, view, &matches, NULL)
                                 : search_test(c->search, COLLATO_MATCH_STARTS_WITH, view, &matches, NULL),
                         COLLATO_OK);
        if (matches && !is_inside(c->collation, &c->bounds, view)) {
            fail_msg("%s %s '%s': '%s' is outside '%s' to '%s'", c->name, c->like ? "LIKE" : "prefix",
                     escaped(short_text_view(&c->prefix)), escaped(view), escaped(buffer_text(&c->bounds.from)),
                     escaped(buffer_text(&c->bounds.to)));
        }
        matched += matches;
    }
    return matched;
}

static void check_collation(const char *name, size_t rounds)
{
    uint64_t seed = name_hash(text_of(name));
    collato_collation *collation = open_named(name);
    size_t matched = 0;
    for (size_t round = 0; round < rounds; round++) {
        struct prefix_case c = {name, collation, palette_for(collation, &seed), .like = NULL};
        short_text_grow(&c.prefix, &c.palette, 4, &seed);
        if (round % 3 == 0 && search_compile(collation, short_text_view(&c.prefix), &c.search, NULL) == COLLATO_OK) {
            assert_int_equal(bounds_of_prefix(collation, short_text_view(&c.prefix), &c.bounds, NULL), COLLATO_OK);
        } else {
            struct short_text pattern = c.prefix;
            short_text_add(&pattern, TEXT("%"));
            assert_int_equal(like_compile(collation, short_text_view(&pattern), NO_TEXT, false, &c.like, NULL),
                             COLLATO_OK);
            assert_int_equal(bounds_of_like(collation, short_text_view(&pattern), NO_TEXT, &c.bounds, NULL),
                             COLLATO_OK);
        }
        matched += check_matches(&c, &seed);
        bounds_free(&c.bounds);
        like_free(c.like);
        search_free(c.search);
    }
    assert_true(matched > 10 * rounds);
    collation_release(collation);
}

static void no_match_is_outside_under_a_pinned_collation(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(pinned_collations); i++) {
        check_collation(pinned_collations[i], test_rounds(400));
    }
}

static void no_match_is_outside_under_a_locale(void **state)
{
    (void)state;
    static const char *const names[] = {
        "en_US",
        "UNICODE",
        "en_US_NOSYMBOLS",
        "en_US_NUMERIC",
        "en_US_POSIX_NOCASE",
        "en-u-kn-true-kk-true",
        "cs_CZ",
        "cs_CZ_NOCASE_NOACCENT",
        "da_DK",
        "sv_SE",
        "sv_SE_NOCASE",
        "vi_VN_NOCASE",
        "hu_HU",
        "de-u-co-phonebk",
        "tr_TR_NOCASE",
        "ja_JP",
        "th_TH",
        "vi_VN",
        "ko_KR",
        "fr_CA",
        "zh_CN",
        "ru_RU",
        "en:&a<xy&z<xyz&b<x|q",
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        check_collation(names[i], test_rounds(200));
    }
}

static void ordinary_prefixes_exclude_their_neighbours(void **state)
{
    (void)state;
    static const char *const cases[][4] = {
        /* The collation, the pattern, and a text just below and just above its matches. */
        {"BINARY", "ab%", "aaz", "ac"},
        {"NOCASE", "är%", "ÄQZ", "äs"},
        {"RTRIM", "a_c", "`", "b"},
        {"CASEFOLD", "Maß%", "masrz", "MAST"},
        {"UNICODE_CI", "är%", "aqz", "asa"},
        {"de_DE", "Mül%", "Mukz", "muma"},
        {"de_DE", "z%", "yz", "α"},
        {"sv_SE", "kal%", "kakz", "kama"},
        {"uk_UA", "жов%", "жобя", "жогa"},
        {"cs_CZ", "c%", "bz", "ia"},
        {"cs_CZ", "ch%", "bz", "ia"},
        {"cs_CZ", "ci%", "cgz", "cja"},
        {"da_DK", "ka%", "jz", "la"},
        {"en_US_NUMERIC", "file1%", "fildz", "filfa"},
        {"en_US_NOSYMBOLS", "co-op %", "cooo", "cooqa"},
        {"th_TH", "กา%", "กก", "ข"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation = open_named(cases[i][0]);
        struct bounds bounds;
        assert_int_equal(bounds_of_like(collation, text_of(cases[i][1]), NO_TEXT, &bounds, NULL), COLLATO_OK);
        if (is_inside(collation, &bounds, text_of(cases[i][2])) ||
            is_inside(collation, &bounds, text_of(cases[i][3]))) {
            fail_msg("%s '%s': '%s' to '%s' is too wide", cases[i][0], cases[i][1], escaped(buffer_text(&bounds.from)),
                     escaped(buffer_text(&bounds.to)));
        }
        bounds_free(&bounds);
        collation_release(collation);
    }
}

static void a_leading_wildcard_gives_no_bounds(void **state)
{
    (void)state;
    collato_collation *collation = open_named("NOCASE");
    struct bounds bounds;
    assert_int_equal(bounds_of_like(collation, TEXT("_a%"), NO_TEXT, &bounds, NULL), COLLATO_OK);
    assert_int_equal(bounds.from.length + bounds.to.length, 0);
    bounds_free(&bounds);
    assert_int_equal(bounds_of_like(collation, TEXT("!_a%"), TEXT("!"), &bounds, NULL), COLLATO_OK);
    assert_text(buffer_text(&bounds.from), "_A");
    assert_text(buffer_text(&bounds.to), "_B");
    bounds_free(&bounds);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_match_is_outside_under_a_pinned_collation),
        cmocka_unit_test(no_match_is_outside_under_a_locale),
        cmocka_unit_test(ordinary_prefixes_exclude_their_neighbours),
        cmocka_unit_test(a_leading_wildcard_gives_no_bounds),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
