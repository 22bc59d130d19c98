/* The hosts' searches, against answers that .NET and Python gave. */
#include "tests/collation/texts.h"

#include "core/collation/search.h"

#include <stdio.h>
#include <stdlib.h>

struct answers {
    long starts;
    long ends;
    long position;
};

static struct answers ask(const collato_collation *collation, collato_text text, collato_text part, collato_unit unit)
{
    struct search *search;
    bool starts;
    bool ends;
    bool ends_again;
    bool contains;
    int64_t position;
    assert_int_equal(search_compile(collation, part, &search, NULL), COLLATO_OK);
    assert_int_equal(search_test(search, COLLATO_MATCH_STARTS_WITH, text, &starts, NULL), COLLATO_OK);
    assert_int_equal(search_test(search, COLLATO_MATCH_ENDS_WITH, text, &ends, NULL), COLLATO_OK);
    assert_int_equal(search_test(search, COLLATO_MATCH_ENDS_WITH, text, &ends_again, NULL), COLLATO_OK);
    assert_int_equal(search_test(search, COLLATO_MATCH_CONTAINS, text, &contains, NULL), COLLATO_OK);
    assert_int_equal(search_position(search, text, unit, &position, NULL), COLLATO_OK);
    assert_int_equal(ends, ends_again);
    assert_int_equal(contains, position >= 0);
    search_free(search);
    return (struct answers){starts, ends, position};
}

static struct answers ask_in_utf16(const collato_collation *collation, struct utf16 text, struct utf16 part)
{
    int32_t found[2] = {0};
    int64_t position = 0;
    for (collato_match match = COLLATO_MATCH_STARTS_WITH; match <= COLLATO_MATCH_CONTAINS; match++) {
        collato_matcher *matcher;
        assert_int_equal(collato_matcher_open_utf16(collation, match, part.units, part.length, NULL, 0, &matcher, NULL),
                         COLLATO_OK);
        assert_int_equal(
            match == COLLATO_MATCH_CONTAINS
                ? collato_matcher_position_utf16(matcher, text.units, text.length, COLLATO_UNIT_UTF16, &position, NULL)
                : collato_matcher_test_utf16(matcher, text.units, text.length, &found[match == COLLATO_MATCH_ENDS_WITH],
                                             NULL),
            COLLATO_OK);
        collato_matcher_close(matcher);
    }
    return (struct answers){found[0], found[1], position};
}

static bool are_same(struct answers a, struct answers b)
{
    return a.starts == b.starts && a.ends == b.ends && a.position == b.position;
}

static long read_number(char **field)
{
    long number = strtol(*field, field, 10);
    ++*field;
    return number;
}

static struct utf16 read_units(char **field, uint16_t *units)
{
    size_t length = 0;
    for (; **field != '|'; *field += 4) {
        char digits[5] = {0};
        units[length++] = (uint16_t)strtol(memcpy(digits, *field, 4), NULL, 16);
    }
    ++*field;
    return (struct utf16){units, length};
}

static void check_recorded(char *line)
{
    char *field = strchr(line, '|') + 1;
    collato_text culture = {line, (size_t)(field - line) - 1};
    collato_collation *collation;
    assert_int_equal(collation_open_culture(culture, (uint32_t)read_number(&field), &collation, NULL), COLLATO_OK);
    uint16_t units[2][64];
    struct utf16 text = read_units(&field, units[0]);
    struct utf16 part = read_units(&field, units[1]);
    long order = read_number(&field);
    struct answers expected;
    expected.starts = read_number(&field);
    expected.ends = read_number(&field);
    expected.position = read_number(&field);
    struct buffer narrow[2] = {{0}, {0}};
    buffer_add_utf16(&narrow[0], text);
    buffer_add_utf16(&narrow[1], part);
    if (collation_compare_utf16(collation, text, part) != order ||
        !are_same(ask_in_utf16(collation, text, part), expected) ||
        !are_same(ask(collation, buffer_text(&narrow[0]), buffer_text(&narrow[1]), COLLATO_UNIT_UTF16), expected)) {
        fail_msg("%s differs from .NET on %s", collation_name(collation).data, line);
    }
    buffer_free(&narrow[0]);
    buffer_free(&narrow[1]);
    collation_release(collation);
}

static void cultures_and_ordinals_search_as_dotnet_did(void **state)
{
    (void)state;
    char line[1024];
    FILE *file = fopen(COLLATO_SOURCE_DIR "/tests/collation/dotnet_answers.txt", "r");
    assert_non_null(file);
    size_t count = 0;
    while (fgets(line, sizeof line, file)) {
        if (line[0] != '#') {
            check_recorded(line);
            count++;
        }
    }
    (void)fclose(file);
    assert_true(count > 1000);
}

static void other_collations_search_as_python_does(void **state)
{
    (void)state;
    static const struct {
        const char *name, *text, *part;
        struct answers expected;
    } cases[] = {
        {"BINARY", "😀é😀a", "a", {0, 1, 3}},
        {"BINARY", "e\u0301", "e", {1, 0, 0}},
        {"BINARY", "abc", "B", {0, 0, -1}},
        {"BINARY", "", "", {1, 1, 0}},
        {"CASEFOLD", "Straße", "SE", {0, 1, 5}},
        {"CASEFOLD", "ß", "s", {1, 1, 0}},
        {"CASEFOLD", "ﬃ😀İx", "\u0307X", {0, 1, 5}},
        {"CASEFOLD", "\u212A and a text much longer than its part, ending in \u212A", "k", {1, 1, 0}},
        {"RTRIM", "ab \t", "b ", {0, 1, 1}},
        {"SQLITE_NOCASE", "ÄäB", "äb", {0, 1, 1}},
        {"NOCASE", "\xFF\xC3z", "Z", {0, 1, 2}},
        {"UNICODE_CI", "😀É", "é", {0, 1, 1}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_collation *collation = open_named(cases[i].name);
        if (!are_same(ask(collation, text_of(cases[i].text), text_of(cases[i].part), COLLATO_UNIT_CODE_POINT),
                      cases[i].expected)) {
            fail_msg("%s: '%s' in '%s'", cases[i].name, cases[i].part, cases[i].text);
        }
        collation_release(collation);
    }
}

static void what_no_host_can_search_is_refused(void **state)
{
    (void)state;
    static const char *const names[] = {"de_DE_NUMERIC", "und-u-ks-identic", "en:[strength 4]"};
    collato_matcher *matcher;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        collato_collation *collation = open_named(names[i]);
        collato_error *error;
        assert_int_equal(collato_matcher_open(collation, COLLATO_MATCH_CONTAINS, "1", 1, NULL, 0, &matcher, &error),
                         COLLATO_ERROR_UNSUPPORTED);
        assert_text_holds(collato_error_hint(error), "LIKE");
        collato_error_free(error);
        collation_release(collation);
    }
    collato_collation *binary = open_named("BINARY");
    int64_t position;
    assert_int_equal(collato_matcher_open(binary, COLLATO_MATCH_CONTAINS, "a", 1, "!", 1, &matcher, NULL),
                     COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_matcher_open(binary, COLLATO_MATCH_LIKE, "a", 1, NULL, 0, &matcher, NULL), COLLATO_OK);
    assert_int_equal(collato_matcher_position(matcher, "a", 1, COLLATO_UNIT_UTF16, &position, NULL),
                     COLLATO_ERROR_ARGUMENT);
    collato_matcher_close(matcher);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cultures_and_ordinals_search_as_dotnet_did),
        cmocka_unit_test(other_collations_search_as_python_does),
        cmocka_unit_test(what_no_host_can_search_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
