/* Collation names: their spellings, their errors, and opening them under stress. */
#include "tests/collation/texts.h"

#include "core/collation/bounds.h"

#include <pthread.h>
#include <unicode/uloc.h>

static void assert_reopens(const collato_collation *collation)
{
    collato_collation *again = open_named(collato_collation_name(collation).data);
    assert_text(collato_collation_stored_name(again), collato_collation_stored_name(collation).data);
    collato_collation_close(again);
}

static void every_spelling_has_one_printed_name(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"binary", "BINARY"},
        {"NoCase", "NOCASE"},
        {"ordinal_nocase", "NOCASE"},
        {"ORDINAL_RTRIM", "RTRIM"},
        {"sqlite_nocase", "SQLITE_NOCASE"},
        {"root", "en_US"},
        {"und", "en_US"},
        {"en", "en_US"},
        {"en-us_nocase", "UNICODE_CI"},
        {"root_NOACCENT_NOCASE", "UNICODE"},
        {"unicode_ci_numeric", "en_US_NOCASE_NUMERIC"},
        {"en-GB", "en_GB"},
        {"SV_se", "sv_SE"},
        {"LOCALE(\"sv-SE\") NOCASE", "sv_SE_NOCASE"},
        {"\"tr_TR\" numeric nokana nowidth nosymbols noaccent nocase",
         "tr_TR_NOCASE_NOACCENT_NOSYMBOLS_NOWIDTH_NOKANA_NUMERIC"},
        {"sr-latn-rs", "sr_Latn_RS"},
        {"es-419", "es_419"},
        {"zh-CHT", "zh_Hant"},
        {"en-US-u-va-posix", "en_US_POSIX"},
        {"DE_U_KN_CO_PHONEBK_nocase", "de-u-co-phonebk-kn-true_NOCASE"},
        {"de-DE_phoneb", "de-DE-u-co-phonebk"},
        {"en-u-ks-level2", "und-u-ks-level2"},
        {"el-u-kr-Latn-digit", "el-u-kr-latn-digit"},
        {"sql_latin1_general_cp1_ci_ai", "SQL_Latin1_General_CP1_CI_AI"},
        {"latin1_general_100_cs_as_sc_utf8", "Latin1_General_100_CS_AS_SC_UTF8"},
        {"Latin1_General_BIN2", "ORDINAL"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation = open_named(cases[i][0]);
        assert_text(collato_collation_name(collation), cases[i][1]);
        assert_reopens(collation);
        collato_collation_close(collation);
    }
}

static void a_name_selects_its_rules(void **state)
{
    (void)state;
    static const struct {
        const char *name, *a, *b;
        int order;
    } cases[] = {
        {"de_DE", "Müller", "Mufti", 1},
        {"de-u-co-phonebk", "Müller", "Mufti", -1},
        {"und-u-ks-level2", "a", "A", 0},
        {"en-u-kf-upper", "a", "A", 1},
        {"en-u-kr-grek", "a", "α", 1},
        {"en_US_POSIX", "a", "B", 1},
        {"sr_Latn_RS", "č", "cz", 1},
        {"zh_TW", "一", "啊", -1},
        {"zh_CN", "一", "啊", 1},
        {"Latin1_General_CS_AS", "a", "A", -1},
        {"Latin1_General_CI_AS", "aあ", "Ａア", 0},
        {"Latin1_General_CI_AS_KS", "あ", "ア", -1},
        {"Latin1_General_CI_AS", "e", "É", -1},
        {"SQL_Latin1_General_CP1_CI_AI", "e", "É", 0},
        {"Turkish_CI_AS", "i", "İ", 0},
        {"sv_NOCASE:&a<z", "Ä", "ä", 0},
        {"en:&[before 1]a<z", "z", "a", -1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation = open_named(cases[i].name);
        if (collation_compare(collation, text_of(cases[i].a), text_of(cases[i].b)) != cases[i].order) {
            fail_msg("%s: '%s' and '%s'", cases[i].name, cases[i].a, cases[i].b);
        }
        collato_collation_close(collation);
    }
}

static void an_unknown_name_is_refused_with_the_nearest(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"NOCAES", "NOCASE?"},
        {"UNICODE_CS", "UNICODE_CI?"},
        {"qq_QQ", "collato_collations"},
        {"sv_SW", "sv_SE?"},
        {"en_UK_NOCASE", "en_GB_NOCASE?"},
        {"tr_TR_NOCAES", "tr_TR_NOCASE?"},
        {"de_DE_CI", "de_DE_NOCASE?"},
        {"fr_FR_CI_AI", "fr_FR_NOCASE_NOACCENT?"},
        {"unicode_ai", "UNICODE?"},
        {"de_DE.UTF-8", "de_DE?"},
        {"sv-SE-x-icu", "sv_SE?"},
        {"C.utf8", "BINARY?"},
        {"OrdinalIgnoreCase", "NOCASE?"},
        {"dee_DE", "de_DE?"},
        {"Swedish", "sv?"},
        {"sr_Latm_RS", "sr_Latn_RS?"},
        {"de-u-co-phone", "phonebk"},
        {"sv-u-co-phonebk", "standard"},
        {"de-u-xx-true", "ks"},
        {"und-u-ks-level9", "level2"},
        {"und-u-ks", "level2"},
        {"Latin1_General_CI_XS", "Latin1_General_CI_AS?"},
        {"CASEFOLD_NUMERIC", ""},
        {"de-u-kn-kn", ""},
        {"de_", "de?"},
        {"", "NOCASE"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation;
        collato_error *error;
        assert_int_equal(collato_collation_open(cases[i][0], strlen(cases[i][0]), &collation, &error),
                         COLLATO_ERROR_COLLATION);
        assert_null(collation);
        assert_text_holds(collato_error_message(error), cases[i][0]);
        assert_text_holds(collato_error_hint(error), cases[i][1]);
        collato_error_free(error);
    }
    collato_collation *collation;
    assert_int_equal(collation_open(TEXT("de\0DE"), &collation, NULL), COLLATO_ERROR_COLLATION);
    assert_int_equal(collation_open_custom(TEXT("mine"), TEXT("NOCASE"), NO_TEXT, &collation, NULL),
                     COLLATO_ERROR_COLLATION);
}

static void a_culture_means_what_dotnet_on_linux_makes_of_it(void **state)
{
    (void)state;
    static const struct {
        const char *culture;
        uint32_t options;
        const char *name;
    } cases[] = {
        {"", 0, "en_US"},
        {"", 1, "UNICODE_CI"},
        {"en-US", 3 | 0x20000000, "UNICODE"},
        {"ja-JP", 8 | 16, "ja_JP_NOWIDTH_NOKANA"},
        {"de-DE", 0x10000000, "NOCASE"},
        {"de-DE", 0x40000000, "ORDINAL"},
        {"de-DE_phoneb", 0, "de_DE"},
        {"zh-CN_stroke", 0, "zh-CN-u-co-stroke"},
        {"th-TH-u-nu-thai", 4, "th_TH_NOSYMBOLS"},
    };
    collato_collation *collation;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(collato_collation_open_culture(cases[i].culture, strlen(cases[i].culture), cases[i].options,
                                                        &collation, NULL),
                         COLLATO_OK);
        assert_text(collato_collation_name(collation), cases[i].name);
        collato_collation_close(collation);
    }
    collato_error *error;
    assert_int_equal(collation_open_culture(TEXT("de-DX"), 0, &collation, &error), COLLATO_ERROR_COLLATION);
    assert_text_holds(collato_error_hint(error), "de-DE");
    collato_error_free(error);
    assert_int_equal(collation_open_culture(TEXT("NOCASE"), 0, &collation, NULL), COLLATO_ERROR_COLLATION);
    assert_int_equal(collation_open_culture(TEXT(""), 0x40000001, &collation, NULL), COLLATO_ERROR_ARGUMENT);
}

static void every_listed_name_is_a_printed_name(void **state)
{
    (void)state;
    collato_string *list;
    assert_int_equal(collato_collation_list(&list, NULL), COLLATO_OK);
    size_t count = 0;
    for (const char *line = collato_string_text(list).data; *line; line = strchr(line, '\n') + 1, count++) {
        collato_text name = {line, strcspn(line, "\n")};
        collato_collation *collation;
        assert_int_equal(collation_open(name, &collation, NULL), COLLATO_OK);
        assert_true(text_equals(collation_name(collation), name));
        collato_collation_close(collation);
    }
    assert_true(count > (size_t)uloc_countAvailable());
    collato_string_free(list);
}

static void a_stored_name_opens_only_with_this_machines_fingerprint(void **state)
{
    (void)state;
    collato_collation *german = open_named("de_DE");
    collato_collation *stored = open_named(collato_collation_stored_name(german).data);
    collato_collation *root = open_named("root");
    collato_collation *swedish = open_named("sv");
    collato_text fingerprint;
    assert_ptr_equal(stored, german);
    assert_text(stored_name_split(collation_stored_name(german), &fingerprint), "de_DE");
    assert_int_equal(fingerprint.length, 16);
    assert_text(stored_name_split(TEXT("nocase"), &fingerprint), "SQLITE_NOCASE");
    assert_text(stored_name_split(TEXT("me@home"), &fingerprint), "me@home");
    assert_null(fingerprint.data);
    assert_true(collato_collation_same_rules(german, root));
    assert_false(collato_collation_same_rules(german, swedish));
    assert_false(collato_collation_same_rules(open_named("BINARY"), open_named("ORDINAL")));
    collato_collation *drifted;
    assert_int_equal(collation_open(TEXT("de_DE@0123456789abcdef"), &drifted, NULL), COLLATO_ERROR_DRIFT);
    collato_collation_close(german);
    collato_collation_close(stored);
    collato_collation_close(root);
    collato_collation_close(swedish);
}

static void opening_a_name_again_allocates_nothing(void **state)
{
    (void)state;
    collato_collation_close(open_named("fi-FI_nocase"));
    size_t allocations = allocations_made();
    collato_collation_close(open_named("FI-fi_NOCASE"));
    assert_int_equal(allocations_made(), allocations);
}

/* Goes through every lazily made table. `*right` says whether all the answers were. */
static collato_status match_czech(const collato_collation *collation, bool *right)
{
    static const char text[] = "Chata\u00AD 重\r\nžluť";
    collato_status status = COLLATO_OK;
    *right = true;
    for (collato_match match = COLLATO_MATCH_LIKE; !status && match <= COLLATO_MATCH_CONTAINS; match++) {
        static const char *const patterns[] = {"C%a _%ť", "c%ŽLUŤ", "Cha", "uť", "\nž"};
        collato_matcher *matcher;
        int32_t matches = 0;
        status =
            collato_matcher_open(collation, match, patterns[match], strlen(patterns[match]), NULL, 0, &matcher, NULL);
        status = status ? status : collato_matcher_test(matcher, text, sizeof text - 1, &matches, NULL);
        *right &= matches;
        collato_matcher_close(matcher);
    }
    struct bounds bounds = {0};
    status = status ? status : bounds_of_like(collation, TEXT("žc%"), NO_TEXT, &bounds, NULL);
    *right &= collation_compare(collation, TEXT("žch"), buffer_text(&bounds.to)) < 0;
    bounds_free(&bounds);
    return status;
}

static void a_failed_allocation_is_an_error(void **state)
{
    (void)state;
    collato_collation *collation = NULL;
    /* What one try has made stays, so each gets further than the last. */
    for (size_t count = 0;; count++) {
        bool right = false;
        allocations_fail_after(count);
        collato_status status = collation ? COLLATO_OK : collation_open(TEXT("cs"), &collation, NULL);
        status = status ? status : match_czech(collation, &right);
        bool failed = allocations_restore();
        assert_true(status == COLLATO_OK ? right : failed && status == COLLATO_ERROR_MEMORY);
        if (!failed) {
            break;
        }
    }
    collation_release(collation);
}

static void *open_and_match(void *right)
{
    collato_collation *collation;
    if (collation_open(TEXT("sk_SK"), &collation, NULL) || match_czech(collation, right)) {
        *(bool *)right = false;
    }
    collation_release(collation);
    return NULL;
}

static void threads_share_a_collation(void **state)
{
    (void)state;
    pthread_t threads[4];
    bool right[COUNT_OF(threads)];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, open_and_match, &right[i]), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        pthread_join(threads[i], NULL);
        assert_true(right[i]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_failed_allocation_is_an_error),
        cmocka_unit_test(every_spelling_has_one_printed_name),
        cmocka_unit_test(a_name_selects_its_rules),
        cmocka_unit_test(an_unknown_name_is_refused_with_the_nearest),
        cmocka_unit_test(a_culture_means_what_dotnet_on_linux_makes_of_it),
        cmocka_unit_test(every_listed_name_is_a_printed_name),
        cmocka_unit_test(a_stored_name_opens_only_with_this_machines_fingerprint),
        cmocka_unit_test(opening_a_name_again_allocates_nothing),
        cmocka_unit_test(threads_share_a_collation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
