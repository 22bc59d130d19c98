/* The pinned collations, against ICU's Unicode data, SQLite, and the three laws, at every vector level. */
#include "tests/collation/texts.h"

#include "core/collation/casing.h"
#include "core/collation/vector.h"

#include <sqlite3.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unicode/uchar.h>
#include <unicode/ustring.h>
#include <unistd.h>
#include <xxhash.h>

enum {
    LONGEST_KEY = 1024
};

static int sign_of(int value)
{
    return (value > 0) - (value < 0);
}

static int compare_bytes(const void *a, size_t a_size, const void *b, size_t b_size)
{
    int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
    return order ? sign_of(order) : (a_size > b_size) - (a_size < b_size);
}

static void assert_key(const collato_collation *collation, collato_text text, collato_text expected)
{
    uint8_t key[LONGEST_KEY];
    size_t size = collato_sort_key(collation, text.data, text.length, key, sizeof key);
    if (!text_equals((collato_text){(char *)key, size}, expected)) {
        fail_msg("%s: the key of '%s' is '%s', not '%s'", collation_name(collation).data, escaped(text),
                 escaped((collato_text){(char *)key, size}), escaped(expected));
    }
}

static struct short_text text_of_units(const UChar *units, int32_t length)
{
    struct short_text text;
    UErrorCode status = U_ZERO_ERROR;
    u_strToUTF8(text.data, sizeof text.data, &length, units, length, &status);
    text.length = (size_t)length;
    return text;
}

static struct short_text text_of_character(UChar32 character)
{
    struct short_text text = {0};
    U8_APPEND_UNSAFE(text.data, text.length, character);
    return text;
}

static bool is_in_unicode_15(UChar32 character)
{
    UVersionInfo age;
    u_charAge(character, age);
    return age[0] < 15 || (age[0] == 15 && age[1] == 0);
}

static void assert_casing(collato_case wanted, UChar32 character, UChar32 mapped)
{
    struct short_text text = text_of_character(character);
    struct short_text expected = text_of_character(mapped);
    char out[8];
    size_t length = casing_change(wanted, CASING_SIMPLE, short_text_view(&text), out, sizeof out);
    assert_true(text_equals((collato_text){out, length}, short_text_view(&expected)));
}

static void every_character_has_the_case_that_icu_gives_it(void **state)
{
    (void)state;
    collato_collation *nocase = open_named("NOCASE");
    collato_collation *casefold = open_named("CASEFOLD");
    for (UChar32 c = 0; c <= UCHAR_MAX_VALUE; c += c < 0x1F000 ? 1 : 251) {
        if (U_IS_SURROGATE(c) || !is_in_unicode_15(c) || !is_in_unicode_15(u_toupper(c))) {
            continue;
        }
        UChar units[2];
        UChar folded[8];
        UErrorCode status = U_ZERO_ERROR;
        int32_t length = u_strFoldCase(folded, 8, units, (int32_t)utf16_write((uint32_t)c, units), 0, &status);
        struct short_text text = text_of_character(c);
        struct short_text expected = text_of_units(folded, length);
        assert_key(casefold, short_text_view(&text), short_text_view(&expected));
        expected = text_of_character(c >= 0x80 && u_toupper(c) < 0x80 ? c : u_toupper(c));
        assert_key(nocase, short_text_view(&text), short_text_view(&expected));
        assert_casing(COLLATO_CASE_LOWER, c, u_tolower(c));
        assert_casing(COLLATO_CASE_UPPER, c, u_toupper(c));
    }
}

static void rtrim_trims_exactly_white_space(void **state)
{
    (void)state;
    collato_collation *rtrim = open_named("RTRIM");
    for (uint32_t c = 0; c < FIRST_SUPPLEMENTARY; c++) {
        const uint16_t units[] = {'a', (uint16_t)c};
        struct short_text text = text_of_character((UChar32)c);
        assert_int_equal(collato_compare_utf16(rtrim, units, 2, units, 1) == 0, u_isUWhiteSpace((UChar32)c));
        assert_int_equal(collato_compare(rtrim, text.data, text.length, NULL, 0) == 0, u_isUWhiteSpace((UChar32)c));
    }
}

/* Two strings that share a start of any length, up to case. */
static void make_pair(const collato_collation *collation, uint64_t *seed, struct short_text pair[2])
{
    struct palette palette = palette_for(collation, seed);
    pair[0].length = pair[1].length = random_below(seed, 2) ? 0 : random_below(seed, 80);
    for (size_t i = 0; i < pair[0].length; i++) {
        pair[0].data[i] = (char)('@' + random_below(seed, 60));
        pair[1].data[i] = (char)(pair[0].data[i] ^ (random_below(seed, 60) ? 0 : 0x20));
    }
    uint64_t shared_seed = random_next(seed);
    for (size_t i = 0; i < 2; i++) {
        short_text_grow(&pair[i], &palette, 3, &(uint64_t){shared_seed});
        short_text_grow(&pair[i], &palette, 2, seed);
    }
}

static void check_laws(const collato_collation *collation, collato_text a, collato_text b)
{
    uint8_t a_key[LONGEST_KEY];
    uint8_t b_key[LONGEST_KEY];
    size_t a_size = collation_sort_key(collation, a, a_key, sizeof a_key);
    size_t b_size = collation_sort_key(collation, b, b_key, sizeof b_key);
    int order = compare_bytes(a_key, a_size, b_key, b_size);
    if (collation_compare(collation, a, b) != order || collation_compare(collation, b, a) != -order ||
        (collation_hash(collation, a) == collation_hash(collation, b)) != (order == 0)) {
        fail_msg("%s, level %d: '%s' and '%s'", collation_name(collation).data, vector_level, escaped(a), escaped(b));
    }
    collato_text exact = exact_copy((collato_text){(char *)b_key, a_size});
    assert_int_equal(collation_sort_key(collation, a, (uint8_t *)exact.data, a_size), a_size);
    assert_true(text_equals(exact, (collato_text){(char *)a_key, a_size}));
    assert_int_equal(collation_sort_key(collation, a, a_size ? (uint8_t *)exact.data + 1 : NULL, a_size - (a_size > 0)),
                     a_size);
    free((void *)exact.data);
}

/* Keys are totally ordered, so a compare that agrees with them is a total preorder. */
static void the_laws_hold_for_any_bytes(void **state)
{
    (void)state;
    enum vector_level best = vector_level;
    uint64_t seed = 1;
    for (vector_level = VECTOR_PORTABLE; vector_level <= best; vector_level++) {
        for (size_t round = test_rounds(10000); round > 0; round--) {
            collato_collation *collation = open_named(RANDOM_OF(&seed, pinned_collations));
            struct short_text pair[2];
            make_pair(collation, &seed, pair);
            collato_text a = exact_copy(short_text_view(&pair[0]));
            collato_text b = exact_copy(short_text_view(&pair[1]));
            check_laws(collation, a, b);
            free((void *)a.data);
            free((void *)b.data);
        }
    }
    vector_level = best;
}

static void both_encodings_agree_even_on_lone_surrogates(void **state)
{
    (void)state;
    static const uint16_t units[] = {'a',    'A',    ' ',    0,      0xDF,   's',   0x3000,
                                     0xD801, 0xD802, 0xDC00, 0xDC28, 0xE000, 0xFFFF};
    uint64_t seed = 2;
    for (size_t round = test_rounds(20000); round > 0; round--) {
        collato_collation *collation = open_named(RANDOM_OF(&seed, pinned_collations));
        uint16_t wide[2][6];
        size_t lengths[2] = {random_below(&seed, 7), random_below(&seed, 7)};
        for (size_t i = 0; i < 6; i++) {
            wide[0][i] = RANDOM_OF(&seed, units);
            wide[1][i] = random_below(&seed, 3) ? wide[0][i] : RANDOM_OF(&seed, units);
        }
        struct buffer narrow[2] = {{0}, {0}};
        buffer_add_utf16(&narrow[0], (struct utf16){wide[0], lengths[0]});
        buffer_add_utf16(&narrow[1], (struct utf16){wide[1], lengths[1]});
        int order = collato_compare_utf16(collation, wide[0], lengths[0], wide[1], lengths[1]);
        assert_int_equal(order, collation_compare(collation, buffer_text(&narrow[0]), buffer_text(&narrow[1])));
        if (collation_family(collation) == FAMILY_ORDINAL || collation_family(collation) == FAMILY_BINARY) {
            assert_int_equal(order, sign_of(u_strCompare(wide[0], (int32_t)lengths[0], wide[1], (int32_t)lengths[1],
                                                         collation_family(collation) == FAMILY_BINARY)));
        }
        uint8_t key[LONGEST_KEY];
        size_t size = collato_sort_key_utf16(collation, wide[0], lengths[0], key, sizeof key);
        assert_key(collation, buffer_text(&narrow[0]), (collato_text){(char *)key, size});
        assert_true(collato_hash_utf16(collation, wide[0], lengths[0]) ==
                    collation_hash(collation, buffer_text(&narrow[0])));
        buffer_free(&narrow[0]);
        buffer_free(&narrow[1]);
    }
}

static void the_sqlite_collations_are_sqlites(void **state)
{
    (void)state;
    static const char *const names[] = {"BINARY", "SQLITE_NOCASE", "SQLITE_RTRIM"};
    sqlite3 *database;
    sqlite3_stmt *query;
    assert_int_equal(sqlite3_open(":memory:", &database), SQLITE_OK);
    assert_int_equal(sqlite3_prepare_v2(database,
                                        "SELECT (?1 > ?2) - (?1 < ?2),"
                                        " (?1 > ?2 COLLATE NOCASE) - (?1 < ?2 COLLATE NOCASE),"
                                        " (?1 > ?2 COLLATE RTRIM) - (?1 < ?2 COLLATE RTRIM)",
                                        -1, &query, NULL),
                     SQLITE_OK);
    uint64_t seed = 3;
    for (size_t round = test_rounds(10000); round > 0; round--) {
        struct short_text pair[2];
        make_pair(open_named("BINARY"), &seed, pair);
        sqlite3_bind_text(query, 1, pair[0].data, (int)pair[0].length, SQLITE_STATIC);
        sqlite3_bind_text(query, 2, pair[1].data, (int)pair[1].length, SQLITE_STATIC);
        assert_int_equal(sqlite3_step(query), SQLITE_ROW);
        for (int i = 0; i < 3; i++) {
            assert_int_equal(
                collation_compare(open_named(names[i]), short_text_view(&pair[0]), short_text_view(&pair[1])),
                sqlite3_column_int(query, i));
        }
        sqlite3_reset(query);
    }
    sqlite3_finalize(query);
    sqlite3_close(database);
}

/* Files hold these. The hashes are libxxhash's XXH3 of the key, or of the text under UTF-16 order. */
static void keys_and_hashes_never_change(void **state)
{
    (void)state;
    const collato_text text = TEXT("Maß𐐨\0é\xFF ");
    const struct {
        const char *name;
        collato_text key;
        uint64_t hash;
    } cases[] = {
        {"BINARY", TEXT("Maß𐐨\0é\xFF "), 0x7923F250B30CB52C},
        {"ORDINAL", TEXT("Maß\xED\xA0\x81\xED\xB0\xA8\0é\xF4\x90\x83\xBF "), 0x7923F250B30CB52C},
        {"NOCASE", TEXT("MAß𐐀\0É\xF4\x90\x83\xBF "), 0x95B03C6677822550},
        {"RTRIM", TEXT("Maß\xED\xA0\x81\xED\xB0\xA8\0é\xF4\x90\x83\xBF"), 0xBBC4FE8EB08CBE37},
        {"CASEFOLD", TEXT("mass𐐨\0é\xF4\x90\x83\xBF "), 0x071D98BF74C98270},
        {"SQLITE_NOCASE", TEXT("maß𐐨\0\0\0\0\0"), 0xCBA35B59B29111C7},
        {"SQLITE_RTRIM", TEXT("Maß𐐨\0é\xFF"), 0xBBC4FE8EB08CBE37},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_key(open_named(cases[i].name), text, cases[i].key);
        assert_int_equal(collato_hash(open_named(cases[i].name), text.data, text.length), cases[i].hash);
    }
}

static void long_text_is_hashed_as_its_key_without_allocating(void **state)
{
    (void)state;
    static const char *const names[] = {"NOCASE", "CASEFOLD", "SQLITE_NOCASE"};
    static uint8_t key[8192];
    struct buffer text = {0};
    for (size_t i = 0; i < 700; i++) {
        buffer_add(&text, i == 400 ? TEXT("\0") : i % 2 ? TEXT("ɐ") : TEXT("Xß"));
        for (size_t j = 0; j < COUNT_OF(names); j++) {
            collato_collation *collation = open_named(names[j]);
            size_t allocations = allocations_made();
            size_t size = collation_sort_key(collation, buffer_text(&text), key, sizeof key);
            assert_true(collation_hash(collation, buffer_text(&text)) == XXH3_64bits(key, size));
            assert_int_equal(collation_compare(collation, buffer_text(&text), buffer_text(&text)), 0);
            assert_int_equal(allocations_made(), allocations);
        }
    }
    buffer_free(&text);
}

static void check_vectors_on(char *text, size_t length)
{
    char copy[100];
    for (size_t odd = 0; odd <= length; odd++) {
        memset(text, 'z', length);
        memset(copy, 'z', length);
        memset(text + odd, 0xDA, odd < length ? 1 : 0);
        assert_int_equal(vector_shared_prefix(text, copy, length), odd);
        assert_int_equal(vector_ascii_run(text, length), odd);
        assert_int_equal(vector_find(text, length, 0, 0xDA, false), odd);
        assert_int_equal(vector_copy_in_case(copy, text, length, ASCII_UPPER), odd == length);
        assert_int_equal(vector_shared_prefix_ignoring_case(copy, text, length), length);
        assert_null(memchr(copy, 'z', length));
    }
}

/* A sanitizer doesn't see masked loads, so the text lies against pages that can't be read. */
static void vectors_stay_inside_the_text(void **state)
{
    (void)state;
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    char *pages = aligned_alloc(page, 3 * page);
    assert_int_equal(mprotect(pages, page, PROT_NONE) | mprotect(pages + 2 * page, page, PROT_NONE), 0);
    enum vector_level best = vector_level;
    for (vector_level = VECTOR_PORTABLE; vector_level <= best; vector_level++) {
        for (size_t length = 0; length < 100; length++) {
            check_vectors_on(pages + page, length);
            check_vectors_on(pages + 2 * page - length, length);
        }
    }
    vector_level = best;
    assert_int_equal(mprotect(pages, 3 * page, PROT_READ | PROT_WRITE), 0);
    free(pages);
}

static void assert_changed(const char *name, collato_case wanted, const char *text, const char *expected)
{
    collato_collation *collation = open_named(name);
    char out[64];
    size_t length = collato_change_case(collation, wanted, text, strlen(text), NULL, 0);
    assert_int_equal(collato_change_case(collation, wanted, text, strlen(text), out, length), length);
    assert_text(((collato_text){out, length}), expected);
    collato_collation_close(collation);
}

static void casing_is_turkish_under_turkish_and_azeri(void **state)
{
    (void)state;
    assert_changed("tr_TR_NOCASE", COLLATO_CASE_LOWER, "Iİıi", "ıiıi");
    assert_changed("az_Latn", COLLATO_CASE_UPPER, "Iİıi", "IİIİ");
    assert_changed("de_DE", COLLATO_CASE_LOWER, "Iİıi ΟΣ", "iiıi οσ");
    assert_changed("BINARY", COLLATO_CASE_UPPER, "ıß\xFFɐ\xC3", "Iß\xFFⱯ\xC3");
    char out[8];
    assert_text(((collato_text){out, casing_change(COLLATO_CASE_UPPER, CASING_INVARIANT, TEXT("iı"), out, 8)}), "Iı");
    uint16_t wide[4];
    assert_int_equal(collato_change_case_utf16(open_named("BINARY"), COLLATO_CASE_UPPER, u"é𐐨\xD800", 4, wide, 4), 4);
    assert_memory_equal(wide, u"É𐐀\xD800", sizeof wide);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_character_has_the_case_that_icu_gives_it),
        cmocka_unit_test(rtrim_trims_exactly_white_space),
        cmocka_unit_test(the_laws_hold_for_any_bytes),
        cmocka_unit_test(both_encodings_agree_even_on_lone_surrogates),
        cmocka_unit_test(the_sqlite_collations_are_sqlites),
        cmocka_unit_test(keys_and_hashes_never_change),
        cmocka_unit_test(long_text_is_hashed_as_its_key_without_allocating),
        cmocka_unit_test(vectors_stay_inside_the_text),
        cmocka_unit_test(casing_is_turkish_under_turkish_and_azeri),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
