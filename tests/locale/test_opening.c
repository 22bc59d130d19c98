/* Identities of collators, and refusals of locales and rules. */
#include "tests/locale/samples.h"

#include "core/base/buffer.h"
#include "core/base/error.h"
#include "core/collation/locale/effort.h"

struct definition {
    const char *id;
    uint32_t options;
    const char *rules;
};

static struct locale_collator *must_open(struct definition definition)
{
    struct locale_collator *collator = NULL;
    assert_int_equal(locale_open(definition.id, definition.options, text_of(definition.rules), &collator, NULL),
                     COLLATO_OK);
    return collator;
}

static void assert_alike(struct definition one, struct definition other, bool alike)
{
    struct locale_collator *a = must_open(one);
    struct locale_collator *b = must_open(other);
    assert_int_equal(locale_rules_id(a) == locale_rules_id(b), alike);
    assert_int_equal(locale_fingerprint(a) == locale_fingerprint(b), alike);
    locale_close(a);
    locale_close(b);
}

static void collators_with_equal_rules_share_an_identity(void **state)
{
    (void)state;
    static const struct definition pairs[][2] = {
        {{"de_DE", 0, NULL}, {"", 0, NULL}},
        {{"en_US", COLLATO_COMPARE_IGNORE_CASE, NULL}, {"de_DE", COLLATO_COMPARE_IGNORE_CASE, NULL}},
        {{"sv_SE", 0, NULL}, {"sv_FI", 0, NULL}},
        {{"de@colnumeric=yes", 0, NULL}, {"", COLLATO_COMPARE_NUMERIC_ORDERING, NULL}},
        {{"de", 0, "&z < a"}, {"", 0, "&z < a"}},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        assert_alike(pairs[i][0], pairs[i][1], true);
    }
}

static void any_difference_of_rules_or_attributes_changes_the_identity(void **state)
{
    (void)state;
    static const struct definition all[] = {
        {"", 0, NULL},
        {"sv", 0, NULL},
        {"de@collation=phonebook", 0, NULL},
        {"@colstrength=secondary", 0, NULL},
        {"@colalternate=shifted", 0, NULL},
        {"@colalternate=shifted;kv=space", 0, NULL},
        {"@colbackwards=yes", 0, NULL},
        {"@colcasefirst=upper", 0, NULL},
        {"@colcaselevel=yes", 0, NULL},
        {"@colnormalization=yes", 0, NULL},
        {"@colreorder=grek", 0, NULL},
        {"", COLLATO_COMPARE_IGNORE_CASE, NULL},
        {"", COLLATO_COMPARE_IGNORE_NON_SPACE, NULL},
        {"", COLLATO_COMPARE_IGNORE_SYMBOLS, NULL},
        {"", COLLATO_COMPARE_IGNORE_KANA_TYPE, NULL},
        {"", COLLATO_COMPARE_IGNORE_WIDTH, NULL},
        {"", COLLATO_COMPARE_NUMERIC_ORDERING, NULL},
        {"", 0, "&z < a"},
        {"", 0, "&z < b"},
        {"@colnumeric=yes", 0, "&z < b"},
    };
    for (size_t i = 0; i < COUNT_OF(all); i++) {
        for (size_t j = 0; j < i; j++) {
            assert_alike(all[i], all[j], false);
        }
    }
}

static int order_under(struct definition definition, const char *a, const char *b)
{
    struct locale_collator *collator = must_open(definition);
    int order = locale_compare(collator, a, strlen(a), b, strlen(b));
    locale_close(collator);
    return order;
}

static void rules_add_to_the_locale_and_keep_its_keywords(void **state)
{
    (void)state;
    struct definition swedish = {"sv@colnumeric=yes;colreorder=grek", 0, "&[before 1]a < z # z first"};
    assert_int_equal(order_under(swedish, "z", "a"), -1);
    assert_int_equal(order_under(swedish, "ä", "y"), 1);
    assert_int_equal(order_under(swedish, "9", "10"), -1);
    assert_int_equal(order_under(swedish, "ω", "a"), -1);
    swedish.options = COLLATO_COMPARE_IGNORE_CASE;
    assert_int_equal(order_under(swedish, "z", "A"), -1);
    assert_int_equal(order_under(swedish, "Ä", "ä"), 0);
    assert_int_equal(order_under(swedish, "ａ", "a"), 1);
}

static collato_error *refusal(const char *id, collato_text rules, collato_status expected)
{
    struct locale_collator *collator = NULL;
    collato_error *error = NULL;
    assert_int_equal(locale_open(id, 0, rules, &collator, &error), expected);
    assert_null(collator);
    return error;
}

static void an_error_in_rules_points_at_its_place(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"&ä < 😀 &c <<<<< d", "<<<<< d", "invalid, at character 11"},
        {"&a < b &c < 'd", "< 'd", "invalid, at character 11"},
        {"&a < b [nonsense]", "[nonsense]", "invalid, at character 8"},
        {"&a < b [import xx-u-co-none]", "[import xx-u-co-none]", "can't build"},
        {"&é < \xFF", "\xFF", "not UTF-8, at character 6"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_error *error = refusal("sv", text_of(cases[i][0]), COLLATO_ERROR_COLLATION);
        assert_text(error->source, cases[i][0]);
        assert_string_equal(cases[i][0] + error->span.start, cases[i][1]);
        assert_text_holds(error->message, cases[i][2]);
        error_free(error);
    }
}

static void a_bad_keyword_is_named(void **state)
{
    (void)state;
    collato_error *error = refusal("de@colstrength=sixth", NO_TEXT, COLLATO_ERROR_COLLATION);
    assert_text_holds(error->message, "colstrength=sixth");
    error_free(error);
}

static void rules_may_fill_a_mebibyte_and_no_more(void **state)
{
    (void)state;
    struct buffer rules = {0};
    buffer_add_string(&rules, "&z < a #");
    while (rules.length < LOCALE_RULES_LIMIT) {
        buffer_add_byte(&rules, '<');
    }
    assert_int_equal(order_under((struct definition){"", 0, rules.data}, "a", "z"), 1);
    buffer_add_byte(&rules, ' ');
    collato_error *error = refusal("", buffer_text(&rules), COLLATO_ERROR_LIMIT);
    assert_text_holds(error->message, "1 MiB");
    error_free(error);
    buffer_free(&rules);
}

static void rules_that_would_keep_icu_busy_are_refused(void **state)
{
    (void)state;
    static const struct {
        const char *start;
        const char *repeated;
        size_t count;
    } cases[] = {
        {"&z < ", "K", 40},
        {"&z < x", "\u0301", 12},
        {"&z < '", "x", 5000},
        {"&", "\u0301\u0323", 100000},
        {"&[before 1]", "\u0301\u0323", 100000},
        {"&z", "<xo", 5000},
        {"&z", "<o|x", 5000},
        {"", "&a<b", 250000},
        {"", "[import ja]", 1000},
        {"", "[optimize [:L:]]", 50000},
        {"&z", "<*\U00040000-\U000DFFFF", 1},
        {"[optimize [#']] &z < ", "K", 40},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct buffer rules = {0};
        buffer_add_string(&rules, cases[i].start);
        for (size_t n = 0; n < cases[i].count; n++) {
            buffer_add_string(&rules, cases[i].repeated);
        }
        collato_error *error = refusal("", buffer_text(&rules), COLLATO_ERROR_LIMIT);
        assert_text_holds(error->message, "past the limit");
        error_free(error);
        buffer_free(&rules);
    }
}

static void the_rules_of_every_locale_are_within_the_limits(void **state)
{
    (void)state;
    for (int32_t i = 0; i < ucol_countAvailable(); i++) {
        UErrorCode status = U_ZERO_ERROR;
        UCollator *icu = ucol_open(ucol_getAvailable(i), &status);
        int32_t length;
        int32_t where;
        const UChar *rules = ucol_getRules(icu, &length);
        if (effort_estimate(rules, length, &where) != EFFORT_BEARABLE) {
            fail_msg("%s is refused at unit %d of %d", ucol_getAvailable(i), where, length);
        }
        ucol_close(icu);
    }
}

static void opening_without_memory_is_an_error(void **state)
{
    (void)state;
    for (size_t allowed = 0, failed = true; failed; allowed++) {
        struct locale_collator *collator = NULL;
        allocations_fail_after(allowed);
        collato_status status = locale_open("sv", COLLATO_COMPARE_IGNORE_CASE, TEXT("&z < a"), &collator, NULL);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        locale_close(collator);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collators_with_equal_rules_share_an_identity),
        cmocka_unit_test(any_difference_of_rules_or_attributes_changes_the_identity),
        cmocka_unit_test(rules_add_to_the_locale_and_keep_its_keywords),
        cmocka_unit_test(an_error_in_rules_points_at_its_place),
        cmocka_unit_test(a_bad_keyword_is_named),
        cmocka_unit_test(rules_may_fill_a_mebibyte_and_no_more),
        cmocka_unit_test(rules_that_would_keep_icu_busy_are_refused),
        cmocka_unit_test(the_rules_of_every_locale_are_within_the_limits),
        cmocka_unit_test(opening_without_memory_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
