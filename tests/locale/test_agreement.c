/* Order, keys and hashes against ICU's keys, on seeded strings. */
#include "tests/locale/samples.h"

#include <stdio.h>
#include <unicode/uchar.h>
#include <unicode/uenum.h>

static void every_locale_and_collation_type_agrees_with_icu(void **state)
{
    (void)state;
    for (int32_t i = 0; i < ucol_countAvailable(); i++) {
        UErrorCode status = U_ZERO_ERROR;
        const char *locale = ucol_getAvailable(i);
        UEnumeration *types = ucol_getKeywordValuesForLocale("collation", locale, false, &status);
        assert_true(U_SUCCESS(status));
        for (const char *type; (type = uenum_next(types, NULL, &status));) {
            bool from_root = strcmp(type, "emoji") == 0 || strcmp(type, "eor") == 0;
            if (!from_root || strcmp(locale, "en") == 0) {
                char id[128];
                snprintf(id, sizeof id, "%s@collation=%s", locale, type);
                assert_seeded_agreement(id, 0, NULL, 250);
            }
        }
        uenum_close(types);
    }
}

static void every_mix_of_attributes_agrees_with_icu(void **state)
{
    (void)state;
    static const char *const locales[] = {"und", "und", "cs", "da", "hu", "ja", "th", "uk", "vi", "ko", "zh", "fr-CA"};
    static const char *const keys[][4] = {
        {"", "", "-ka-shifted", "-ka-shifted-kv-currency"},
        {"", "", "-kb-true", "-kb-false"},
        {"", "", "-kc-true", "-kc-true"},
        {"", "-kf-upper", "-kf-lower", "-kf-false"},
        {"", "", "-kk-true", "-kk-false"},
        {"", "", "", "-kn-true"},
        {"", "-kr-cyrl-punct", "-kr-grek-latn-digit", "-kr-zzzz-cyrl"},
    };
    static const char *const strengths[] = {"level1", "level2", "level3", "level3", "level4", "identic"};
    uint64_t seed = 1;
    for (size_t round = 0; round < 150; round++) {
        char name[160];
        int length = snprintf(name, sizeof name, "%s-u", RANDOM_OF(&seed, locales));
        length += snprintf(name + length, sizeof name - length, "-ks-%s", RANDOM_OF(&seed, strengths));
        for (size_t key = 0; key < COUNT_OF(keys); key++) {
            length += snprintf(name + length, sizeof name - length, "%s", RANDOM_OF(&seed, keys[key]));
        }
        assert_seeded_agreement(name, 0, NULL, 400);
    }
}

static void every_mix_of_options_agrees_with_the_collator_built_from_its_rules(void **state)
{
    (void)state;
    static const char *const locales[] = {
        "tr", "da", "cs", "th", "fr-CA", "und-u-kn-true-kf-upper-kv-space-kr-cyrl", "ru-u-ks-level2-kb-true-kr-grek"};
    for (uint32_t options = 1; options < 2 * COLLATO_COMPARE_NUMERIC_ORDERING; options++) {
        assert_seeded_agreement("", options, NULL, 300);
        assert_seeded_agreement(locales[options % COUNT_OF(locales)], options, NULL, 200);
    }
}

static void unusual_rules_agree_with_icu(void **state)
{
    (void)state;
    static const char *const rules[] = {
        "&[before 1]a < z &[before 2]e << é &[before 3]o <<< O",
        "&a < abc < ab <<< Ab &z < ' a' &b < '-' < a'-'",
        "&x < a|b &y << ch|a &a <<< l|l/e",
        "&[last tertiary ignorable] = a &[last secondary ignorable] <<< b &[last primary ignorable] << c",
        "&[last variable] < b &\u0301 = d &\u0301a = h &a' ' = s [alternate shifted]",
        "&[last secondary ignorable] <<< b <<< C &\u0301 << c [caseFirst upper] [backwards 2]",
        "&α < B &a < \\u0001 &b < \u034F &ab = c &αa = d &aα = e &αβ = s",
        "&a <*b-z &a <<*α-ω &A <<<*B-Z &a <<<< ñ",
        "&a <<*к-я &b <<<*c-z [caseLevel on]",
        "&z < \u0301\u0323 < a\u0323\u0301 < \u0308a < ä\u0327 < 1a < a1 [normalization on] [numericOrdering on]",
        "&a < 😀😀 < a😀 < a\u1161 < \u11A8a [suppressContractions [Ии]]",
        "&l << B <<< Q",
        "&A\u0E01 < '-' << åA [reorder others Latn]",
        "&a = c &B = h [reorder Grek Latn digit]",
    };
    for (size_t i = 0; i < COUNT_OF(rules); i++) {
        assert_seeded_agreement("", 0, rules[i], 1500);
        assert_seeded_agreement(
            "sv", strstr(rules[i], "[last") ? COLLATO_COMPARE_NUMERIC_ORDERING : (uint32_t)i % 7 + 1, rules[i], 500);
    }
}

static void long_runs_of_common_weights_agree_with_icu(void **state)
{
    (void)state;
    static const char *const names[] = {
        "", "fr-CA", "und-u-kf-upper", "und-u-kf-lower", "und-u-kc-true", "und-u-kc-true-kf-upper-ks-level1"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct subject subject = subject_open(names[i], 0, NULL);
        for (size_t length = 1; length < SAMPLE_UNITS; length++) {
            UChar units[SAMPLE_UNITS];
            struct sample samples[2];
            for (size_t side = 0; side < 2; side++) {
                u_memset(units, u'a', (int32_t)length);
                units[length / (side + 2)] = length % 2 ? u'É' : u'A';
                sample_set_utf16(&samples[side], units, length);
            }
            assert_agreement(&subject, &samples[0], &samples[1]);
        }
        subject_close(&subject);
    }
}

static void assert_agreement_of_near_texts(const struct subject *subject, uint64_t *seed)
{
    static const UChar *const alphabets[] = {u"aAb -",    u"eéèEÉß",    u"éÉ",    u"иИй і",         u"aą\u0301l·",
                                             u"aαя",      u"hcCHiIı1",  u"äaÅå'", u"æÿ÷ĄłŁœ\u00AD", u"ab\uFDD0\uFDD1",
                                             u"lL\u00B7", u"abcdefgé@`"};
    const UChar *alphabet = RANDOM_OF(seed, alphabets);
    size_t letters = 1 + random_below(seed, (size_t)u_strlen(alphabet));
    size_t length = 2 + random_below(seed, random_below(seed, 4) ? 40 : 135);
    UChar units[SAMPLE_UNITS];
    for (size_t i = 0; i < length; i++) {
        units[i] = alphabet[random_below(seed, random_below(seed, 16) ? letters : (size_t)u_strlen(alphabet))];
    }
    struct sample a;
    struct sample b;
    sample_set_utf16(&a, units, length);
    for (size_t i = 0, one_in = (size_t)1 << random_below(seed, 8); i < length; i++) {
        units[i] = random_below(seed, one_in) ? units[i] : (UChar)u_toupper(units[i]);
    }
    for (size_t edits = random_below(seed, 3); edits > 0; edits--) {
        units[random_below(seed, length)] = alphabet[random_below(seed, (size_t)u_strlen(alphabet))];
    }
    sample_set_utf16(&b, units, length - random_below(seed, 2));
    if (random_below(seed, 8) == 0 && b.utf8_length > 1) {
        sample_set_utf8(&b, b.utf8, 1 + random_below(seed, (size_t)b.utf8_length - 1));
    }
    assert_agreement(subject, &a, &b);
}

static void texts_and_their_case_variants_agree_with_icu_at_every_length_around_a_register(void **state)
{
    (void)state;
    static const char *const names[] = {"",
                                        "und-u-ks-level2",
                                        "und-u-ks-level1",
                                        "und-u-kf-upper",
                                        "und-u-kn-true",
                                        "cs",
                                        "und-u-kc-true",
                                        "und-u-ks-level4",
                                        "fr-CA",
                                        "und-u-ka-shifted",
                                        "tr",
                                        "da",
                                        "pl",
                                        "sv",
                                        "en-US-u-va-posix"};
    /* Letters that look like a pair of cases and are none, and pairs that lead a contraction. */
    static const char *const rules[] = {"&a = A &é << É &h < I", "&B <<< b &z < aå < 'A ' < eß", "&z < É\u0301 < Aą"};
    uint64_t seed = 1;
    for (size_t i = 0; i < COUNT_OF(names) + COUNT_OF(rules); i++) {
        struct subject subject =
            i < COUNT_OF(names) ? subject_open(names[i], 0, NULL) : subject_open("", 0, rules[i - COUNT_OF(names)]);
        for (size_t round = test_rounds(i == 0 ? 3000 : 500); round > 0; round--) {
            assert_agreement_of_near_texts(&subject, &seed);
        }
        subject_close(&subject);
    }
}

static void every_hangul_syllable_agrees_with_icu(void **state)
{
    (void)state;
    static const char *const names[] = {"", "ko", "ko-u-co-search", "ko-u-co-searchjl-kc-true"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct subject subject = subject_open(names[i], 0, NULL);
        for (UChar syllable = u'가'; syllable < u'힣'; syllable += 2) {
            struct sample a;
            struct sample b;
            sample_set_utf16(&a, (UChar[]){syllable, syllable + 1}, 2);
            sample_set_utf16(&b, (UChar[]){syllable + 1, u'A', syllable, 0x11A8}, 3 + syllable / 2 % 2);
            assert_null(disagreement(subject.collator, subject.icu, &a, &b));
        }
        subject_close(&subject);
    }
}

static void an_accent_is_weighed_against_the_contraction_after_it(void **state)
{
    (void)state;
    struct subject subject = subject_open("", 0, "&\u0323y < xy < u\u0308");
    static const char *const cases[][2] = {{"éxy", "exy"}, {"éu\u0308", "eu\u0308"}, {"άxy", "αxy"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct sample a;
        struct sample b;
        sample_set_utf8(&a, cases[i][0], strlen(cases[i][0]));
        sample_set_utf8(&b, cases[i][1], strlen(cases[i][1]));
        assert_agreement(&subject, &a, &b);
    }
    subject_close(&subject);
}

static void contractions_that_shorten_a_key_leave_nothing_after_it(void **state)
{
    (void)state;
    struct subject subject = subject_open("tr-u-ks-level2", 0, NULL);
    static const UChar text[] = u"ööI\u0307I\u0307I\u0307I\u0307I\u0307I\u0307I\u0307I\u0307I\u0307I\u0307";
    struct sample sample;
    sample_set_utf16(&sample, text, COUNT_OF(text) - 1);
    assert_agreement(&subject, &sample, &sample);
    subject_close(&subject);
}

static void the_keys_win_where_icu_compares_otherwise(void **state)
{
    (void)state;
    static const char *const cases[][3] = {
        {"en-u-ka-shifted", "a \u034F\u0301", "a \u034F"},
        {"sv-u-kn-true", "٣٣", "٣I"},
        {"da-u-kc-true-ks-level1", "john Smithsonianson", "john smithsonianson"},
        {"und-u-ks-identic-ka-shifted", "!\u0345\u0345\u0653", "!\u0345\u0653"},
        {"th", "ก \u034F\u0E48", "ก \u034F"},
        {"fr-CA", "\u00E1\u034F\u0300", "\u00E1\u034F\u0300\u0301"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct subject subject = subject_open(cases[i][0], 0, NULL);
        struct sample a;
        struct sample b;
        sample_set_utf8(&a, cases[i][1], strlen(cases[i][1]));
        sample_set_utf8(&b, cases[i][2], strlen(cases[i][2]));
        assert_agreement(&subject, &a, &b);
        subject_close(&subject);
    }
}

/* The long run of accents sends a comparison past the tables, to ICU. */
static void every_mark_at_the_end_of_a_shared_prefix_agrees_with_icus_keys(void **state)
{
    (void)state;
    static const char *const names[] = {"sv", "vi", "el-u-ks-identic"};
    static const char *const pairs[][2] = {
        {"a\u0345%s\u0301\u0301\u0301", "a\u0345\u0300\u0301\u0301\u0301"},
        {"a%s\u030A\u0301\u0301\u0301", "a%s\u0301\u0301\u0301\u0301b"},
        {"\u08F4%s", "\u08F4"},
    };
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        struct subject subject = subject_open(names[i], 0, NULL);
        for (UChar32 code_point = 0; code_point <= UCHAR_MAX_VALUE; code_point++) {
            if (u_getCombiningClass(code_point) == 0) {
                continue;
            }
            char mark[U8_MAX_LENGTH + 1] = {0};
            int32_t length = 0;
            U8_APPEND_UNSAFE(mark, length, code_point);
            for (size_t pair = 0; pair < COUNT_OF(pairs); pair++) {
                struct sample samples[2];
                for (size_t side = 0; side < 2; side++) {
                    char text[32];
                    sample_set_utf8(&samples[side], text, (size_t)snprintf(text, sizeof text, pairs[pair][side], mark));
                }
                assert_agreement(&subject, &samples[0], &samples[1]);
            }
        }
        subject_close(&subject);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_locale_and_collation_type_agrees_with_icu),
        cmocka_unit_test(every_mix_of_attributes_agrees_with_icu),
        cmocka_unit_test(every_mix_of_options_agrees_with_the_collator_built_from_its_rules),
        cmocka_unit_test(unusual_rules_agree_with_icu),
        cmocka_unit_test(long_runs_of_common_weights_agree_with_icu),
        cmocka_unit_test(an_accent_is_weighed_against_the_contraction_after_it),
        cmocka_unit_test(texts_and_their_case_variants_agree_with_icu_at_every_length_around_a_register),
        cmocka_unit_test(every_hangul_syllable_agrees_with_icu),
        cmocka_unit_test(contractions_that_shorten_a_key_leave_nothing_after_it),
        cmocka_unit_test(the_keys_win_where_icu_compares_otherwise),
        cmocka_unit_test(every_mark_at_the_end_of_a_shared_prefix_agrees_with_icus_keys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
