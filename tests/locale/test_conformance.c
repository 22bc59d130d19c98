/* Unicode's conformance files, from the folder that COLLATO_CONFORMANCE_DIR names. */
#include "tests/locale/samples.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

static gzFile open_file(const char *kind)
{
    const char *folder = getenv("COLLATO_CONFORMANCE_DIR");
    if (!folder || !*folder) {
        print_message("Set COLLATO_CONFORMANCE_DIR to the folder of CollationTest_CLDR_%s_SHORT.txt.gz.\n", kind);
        skip();
    }
    char path[4096];
    snprintf(path, sizeof path, "%s/CollationTest_CLDR_%s_SHORT.txt.gz", folder, kind);
    gzFile file = gzopen(path, "rb");
    if (!file) {
        fail_msg("can't read %s", path);
    }
    return file;
}

/* Skips comments, and lines that hold a surrogate. */
static bool read_string(gzFile file, struct sample *out)
{
    char line[SAMPLE_UNITS];
    while (gzgets(file, line, sizeof line)) {
        UChar units[SAMPLE_UNITS];
        size_t length = 0;
        bool has_surrogate = false;
        for (char *next = line, *end;; next = end) {
            unsigned long code_point = strtoul(next, &end, 16);
            if (end == next) {
                break;
            }
            has_surrogate |= U_IS_SURROGATE(code_point);
            U16_APPEND_UNSAFE(units, length, code_point);
        }
        if (length > 0 && !has_surrogate) {
            sample_set_utf16(out, units, length);
            return true;
        }
    }
    return false;
}

/* Each line against the one before: in order if `in_order`, and as ICU has it for one line in `stride`. */
static void check_file(const char *kind, const char *name, uint32_t options, bool in_order, size_t stride)
{
    gzFile file = open_file(kind);
    struct subject subject = subject_open(name, options, NULL);
    struct sample samples[2];
    size_t count = 0;
    for (; read_string(file, &samples[count % 2]); count++) {
        const struct sample *line = &samples[count % 2];
        const struct sample *before = &samples[(count + 1) % 2];
        if (count > 0 && in_order) {
            assert_true(locale_compare(subject.collator, before->utf8, (size_t)before->utf8_length, line->utf8,
                                       (size_t)line->utf8_length) <= 0);
        }
        if (count > 0 && count % stride < test_rounds(1)) {
            assert_agreement(&subject, before, line);
        }
    }
    assert_true(count > 100000);
    subject_close(&subject);
    gzclose(file);
}

static void the_non_ignorable_file_is_in_order(void **state)
{
    (void)state;
    check_file("NON_IGNORABLE", "und-u-kk-true-ks-identic", 0, true, 7);
}

static void the_shifted_file_is_in_order(void **state)
{
    (void)state;
    check_file("SHIFTED", "und-u-ka-shifted-kk-true-ks-identic", 0, true, 7);
}

static void other_collations_order_its_strings_as_icu_does(void **state)
{
    (void)state;
    check_file("NON_IGNORABLE", "", 0, false, 1);
    check_file("NON_IGNORABLE", "", COLLATO_COMPARE_IGNORE_CASE, false, 7);
    check_file("SHIFTED", "th", 0, false, 7);
    check_file("SHIFTED", "da",
               COLLATO_COMPARE_IGNORE_NON_SPACE | COLLATO_COMPARE_IGNORE_SYMBOLS | COLLATO_COMPARE_NUMERIC_ORDERING,
               false, 7);
    check_file("NON_IGNORABLE", "fr-CA-u-kk-true-kr-cyrl-grek", 0, false, 7);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_non_ignorable_file_is_in_order),
        cmocka_unit_test(the_shifted_file_is_in_order),
        cmocka_unit_test(other_collations_order_its_strings_as_icu_does),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
