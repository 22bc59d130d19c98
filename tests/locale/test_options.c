/* Each mix of options against .NET. */
#include "tests/locale/samples.h"

/* What CompareInfo.Compare of .NET 10 answers for the CompareOptions 0 to 63. */
static const struct {
    const char *culture;
    const char *a;
    const char *b;
    const char *signs;
} cases[] = {
    {"", "a", "A", "<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<="},
    {"", "a", "á", "<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<==<<=="},
    {"", "あ", "ア", "<<<<<<<<========<<<<<<<<========<<<<<<<<========<<<<<<<<========"},
    {"", "が", "ガ", "<<<<<<<<========<<<<<<<<========<<<<<<<<========<<<<<<<<========"},
    {"", "あん", "アあ", "><<<><<<>>>>>>>>><<<><<<>>>>>>>>><<<><<<>>>>>>>>><<<><<<>>>>>>>>"},
    {"", "a", "ａ", "<<<<<<<<<<<<<<<<================<<<<<<<<<<<<<<<<================"},
    {"", "ａ", "Ａ", "<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<="},
    {"", "ａa", "ab", "<>>><>>><>>><>>><<<<<<<<<<<<<<<<<>>><>>><>>><>>><<<<<<<<<<<<<<<<"},
    {"", "ア", "ｱ", "<<<<<<<<<<<<<<<<=>>>=>>>========<<<<<<<<<<<<<<<<=>>>=>>>========"},
    {"", "!", "！", "<<<<====<<<<====================<<<<====<<<<===================="},
    {"", "\\", "＼", "<=======<=======<=======<=======<=======<=======<=======<======="},
    {"", "¥", "￥", "<<<<====<<<<====================<<<<====<<<<===================="},
    {"", "ㅣ", "ￜ", "<<<<<<<<<<<<<<<<==<===<===<===<=<<<<<<<<<<<<<<<<==<===<===<===<="},
    {"", "a-b", "ab", "<<<<====<<<<====<<<<====<<<<====<<<<====<<<<====<<<<====<<<<===="},
    {"", "a$", "a", ">>>>====>>>>====>>>>====>>>>====>>>>====>>>>====>>>>====>>>>===="},
    {"", "9", "10", ">>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>><<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<"},
    {"tr", "i", "İ", "<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<="},
    {"tr", "i", "I", ">>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>>"},
    {"da", "a", "A", ">=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>=>="},
    {"de-u-co-phonebk", "ä", "ae", ">>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>==>>=="},
    {"de-u-kn-true", "9", "10", "<>>><>>>>>>>>>>>>>>>>>>>><<<><<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<<"},
    {"und-u-ks-level1", "a", "A", "==<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<=<="},
};

static void every_mix_of_options_orders_as_dotnet_does(void **state)
{
    (void)state;
    for (uint32_t options = 0; options < 2 * COLLATO_COMPARE_NUMERIC_ORDERING; options++) {
        for (size_t i = 0; i < COUNT_OF(cases);) {
            struct subject subject = subject_open(cases[i].culture, options, NULL);
            for (; i < COUNT_OF(cases) && strcmp(cases[i].culture, subject.name) == 0; i++) {
                int order =
                    locale_compare(subject.collator, cases[i].a, strlen(cases[i].a), cases[i].b, strlen(cases[i].b));
                if (order != cases[i].signs[options] - '=') {
                    fail_msg("%s %c %s in .NET with options 0x%X", cases[i].a, cases[i].signs[options], cases[i].b,
                             options);
                }
            }
            subject_close(&subject);
        }
    }
}

static void every_locale_keeps_kana_and_widths_apart_while_ignoring_case(void **state)
{
    (void)state;
    for (int32_t i = 0; i < ucol_countAvailable(); i++) {
        const char *locale = ucol_getAvailable(i);
        /* A language's regions have its rules, which can take long to build. */
        if (!strchr(locale, '_')) {
            struct subject subject = subject_open(locale, COLLATO_COMPARE_IGNORE_CASE, NULL);
            assert_int_equal(locale_compare_utf16(subject.collator, u"あ", 1, u"ア", 1), -1);
            assert_int_equal(locale_compare_utf16(subject.collator, u"q", 1, u"ｑ", 1), -1);
            assert_int_equal(locale_compare_utf16(subject.collator, u"q", 1, u"Q", 1), 0);
            subject_close(&subject);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_mix_of_options_orders_as_dotnet_does),
        cmocka_unit_test(every_locale_keeps_kana_and_widths_apart_while_ignoring_case),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
