/* What an index promises beyond the model: errors, the life of cursors, UTF-16, threads, depth and memory. */
#include "tests/index/model.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

#define UTF8(literal) literal, sizeof(literal) - 1
#define UTF16(literal) u"" literal, sizeof(u"" literal) / 2 - 1
#define assert_ok(call) assert_int_equal(call, COLLATO_OK)

static const collato_index_structure structures[] = {COLLATO_STRUCTURE_TREE, COLLATO_STRUCTURE_HASH};

static collato_index *create(const char *name, collato_index_structure structure, uint32_t flags)
{
    collato_collation *collation = open_collation(name);
    collato_index *index;
    assert_ok(collato_index_create(collation, structure, flags, &index, NULL));
    collato_collation_close(collation);
    return index;
}

/* Reads and frees the cursor. `expected` has each id as a digit. */
static void assert_ids(collato_index_cursor *cursor, const char *expected)
{
    uint64_t ids[16];
    char digits[COUNT_OF(ids) + 1] = {0};
    size_t count;
    assert_ok(collato_index_cursor_read(cursor, ids, COUNT_OF(ids), &count, NULL));
    for (size_t i = 0; i < count; i++) {
        digits[i] = (char)('0' + ids[i]);
    }
    assert_string_equal(digits, expected);
    collato_index_cursor_free(cursor);
}

static void assert_stale(collato_index_cursor *cursor, const char *reason)
{
    uint64_t id;
    size_t count = 1;
    collato_error *error = NULL;
    assert_int_equal(collato_index_cursor_read(cursor, &id, 1, &count, &error), COLLATO_ERROR_STALE);
    assert_int_equal(count, 0);
    assert_text_holds(collato_error_message(error), reason);
    collato_error_free(error);
    collato_index_cursor_free(cursor);
}

static void a_cursor_reports_a_delete_a_load_a_clear_and_a_free(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(structures); i++) {
        collato_index *index = create("NOCASE", structures[i], 0);
        collato_index_cursor *cursor;
        int32_t found;
        assert_ok(collato_index_scan(index, COLLATO_ASCENDING, &cursor, NULL));
        assert_ok(collato_index_load(index, (collato_text[]){TEXT("a"), TEXT("b")}, NULL, 2, NULL));
        assert_stale(cursor, "changed");
        assert_ok(collato_index_scan(index, COLLATO_ASCENDING, &cursor, NULL));
        assert_ok(collato_index_delete_entry(index, UTF8("A"), 0, &found, NULL));
        assert_stale(cursor, "changed");
        assert_ok(collato_index_scan(index, COLLATO_ASCENDING, &cursor, NULL));
        assert_ok(collato_index_delete_entry(index, UTF8("A"), 0, &found, NULL));
        assert_ids(cursor, "1");
        assert_ok(collato_index_scan(index, COLLATO_ASCENDING, &cursor, NULL));
        collato_index_clear(index);
        assert_stale(cursor, "changed");
        assert_ok(collato_index_insert(index, NULL, 0, 7, NULL));
        assert_ok(collato_index_equal(index, NULL, 0, COLLATO_ASCENDING, &cursor, NULL));
        collato_index_free(index);
        assert_stale(cursor, "was freed");
    }
}

static void a_duplicate_is_named_with_its_collation_and_position(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(structures); i++) {
        collato_index *index = create("NOCASE", structures[i], COLLATO_INDEX_UNIQUE);
        collato_error *error = NULL;
        collato_text texts[] = {TEXT("Zoë"), TEXT("Ann"), TEXT("ZOË")};
        assert_int_equal(collato_index_load(index, texts, NULL, 3, &error), COLLATO_ERROR_CONSTRAINT);
        assert_text_holds(collato_error_message(error), "'ZOË' under NOCASE");
        assert_text_holds(collato_error_hint(error), "position 2");
        assert_int_equal(collato_index_count(index), 0);
        collato_error_free(error);
        collato_index_free(index);
    }
}

static void what_an_index_cannot_do_is_refused(void **state)
{
    (void)state;
    collato_index *hash = create("BINARY", COLLATO_STRUCTURE_HASH, 0);
    collato_index *tree = create("BINARY", COLLATO_STRUCTURE_TREE, 0);
    collato_index_cursor *cursor;
    uint64_t id;
    int32_t found;
    assert_int_equal(collato_index_prefix(hash, UTF8("a"), COLLATO_ASCENDING, &cursor, NULL),
                     COLLATO_ERROR_UNSUPPORTED);
    assert_int_equal(collato_index_range(hash, NULL, 0, COLLATO_BOUND_NONE, NULL, 0, COLLATO_BOUND_NONE,
                                         COLLATO_ASCENDING, &cursor, NULL),
                     COLLATO_ERROR_UNSUPPORTED);
    assert_int_equal(collato_index_range(tree, NULL, 0, (collato_bound)3, NULL, 0, COLLATO_BOUND_NONE,
                                         COLLATO_ASCENDING, &cursor, NULL),
                     COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_index_scan(tree, (collato_direction)2, &cursor, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_index_replace(tree, UTF8("a"), 1, &id, &found, NULL), COLLATO_ERROR_ARGUMENT);
    collato_text huge = {calloc(16 << 20, 1), 16 << 20};
    assert_int_equal(collato_index_insert(tree, huge.data, huge.length, 1, NULL), COLLATO_ERROR_LIMIT);
    assert_int_equal(collato_index_load(tree, &huge, NULL, 1, NULL), COLLATO_ERROR_LIMIT);
    free((char *)huge.data);
    collato_index_free(hash);
    collato_index_free(tree);
    collato_collation *collation = open_collation("BINARY");
    assert_int_equal(collato_index_create(collation, COLLATO_STRUCTURE_TREE, 2, &tree, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_index_create(collation, (collato_index_structure)2, 0, &tree, NULL),
                     COLLATO_ERROR_ARGUMENT);
    collato_collation_close(collation);
}

static void a_czech_prefix_finds_ch_although_it_sorts_after_h(void **state)
{
    (void)state;
    collato_index *index = create("cs_CZ_NOCASE", COLLATO_STRUCTURE_TREE, 0);
    collato_text texts[] = {TEXT("Chata"), TEXT("cena"), TEXT("čaj"), TEXT("hora"), TEXT("c%"), TEXT("iluze")};
    collato_index_cursor *cursor;
    assert_ok(collato_index_load(index, texts, NULL, COUNT_OF(texts), NULL));
    assert_ok(collato_index_scan(index, COLLATO_ASCENDING, &cursor, NULL));
    assert_ids(cursor, "412305");
    assert_ok(collato_index_prefix(index, UTF8("c"), COLLATO_DESCENDING, &cursor, NULL));
    assert_ids(cursor, "014");
    assert_ok(collato_index_prefix(index, UTF8("C%"), COLLATO_ASCENDING, &cursor, NULL));
    assert_ids(cursor, "4");
    collato_index_free(index);
}

static void utf16_and_utf8_reach_the_same_entries(void **state)
{
    (void)state;
    collato_index *index = create("NOCASE", COLLATO_STRUCTURE_TREE, COLLATO_INDEX_UNIQUE);
    collato_index_cursor *cursor;
    uint64_t id;
    int32_t found;
    assert_ok(collato_index_load_utf16(index, UTF16("Їжак😀"), (size_t[]){4, 6}, (uint64_t[]){1, 2}, 2, NULL));
    assert_ok(collato_index_insert_utf16(index, UTF16("Zoë"), 3, NULL));
    assert_ok(collato_index_try_insert_utf16(index, UTF16("ZOË"), 4, &id, &found, NULL));
    assert_true(found && id == 3);
    assert_ok(collato_index_replace_utf16(index, UTF16("ZOË"), 5, &id, &found, NULL));
    assert_ok(collato_index_find(index, UTF8("zoë"), &id, &found, NULL));
    assert_true(found && id == 5);
    assert_ok(collato_index_prefix_utf16(index, UTF16("їж"), COLLATO_ASCENDING, &cursor, NULL));
    assert_ids(cursor, "1");
    assert_ok(collato_index_range_utf16(index, UTF16("zoë"), COLLATO_BOUND_EXCLUSIVE, UTF16("😀"),
                                        COLLATO_BOUND_INCLUSIVE, COLLATO_DESCENDING, &cursor, NULL));
    assert_ids(cursor, "21");
    assert_ok(collato_index_delete_utf16(index, UTF16("ЇЖАК"), &id, &found, NULL));
    assert_ok(collato_index_delete_entry_utf16(index, UTF16("😀"), 2, &found, NULL));
    assert_int_equal(collato_index_count(index), 1);

    uint16_t lone_surrogates[1000];
    for (size_t i = 0; i < COUNT_OF(lone_surrogates); i++) {
        lone_surrogates[i] = 0xD800;
    }
    assert_ok(collato_index_insert_utf16(index, lone_surrogates, COUNT_OF(lone_surrogates), 6, NULL));
    assert_ok(
        collato_index_equal_utf16(index, lone_surrogates, COUNT_OF(lone_surrogates), COLLATO_ASCENDING, &cursor, NULL));
    assert_ids(cursor, "6");
    lone_surrogates[500]++;
    assert_ok(collato_index_find_utf16(index, lone_surrogates, COUNT_OF(lone_surrogates), &id, &found, NULL));
    assert_false(found);
    collato_index_free(index);
}

/* Every string of three of these units, against the comparison of UTF-16 itself. */
static void a_locale_tells_lone_surrogates_apart_as_it_does_in_utf16(void **state)
{
    (void)state;
    static const uint16_t alphabet[] = {'a', 'A', 0xAD, 0xD801, 0xDC28, 0xDC29, 0xFFFD};
    enum {
        LETTERS = COUNT_OF(alphabet),
        COUNT = LETTERS * LETTERS * LETTERS
    };
    uint16_t units[COUNT][3];
    size_t ends[COUNT];
    size_t order[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        for (size_t place = 0, rest = i; place < 3; place++, rest /= LETTERS) {
            units[i][place] = alphabet[rest % LETTERS];
        }
        ends[i] = 3 * i + 3;
    }
    collato_collation *collation = open_collation("UNICODE_CI");
    assert_ok(
        collato_sort_utf16(collation, (uint16_t *)units, ends[COUNT - 1], ends, COUNT, COLLATO_ASCENDING, order, NULL));
    for (size_t kind = 0; kind < COUNT_OF(structures); kind++) {
        collato_index *index = create("UNICODE_CI", structures[kind], COLLATO_INDEX_UNIQUE);
        for (size_t i = 0; i < COUNT; i++) {
            const uint16_t *text = units[order[i]];
            int sign = i == 0 ? -1 : collato_compare_utf16(collation, units[order[i - 1]], 3, text, 3);
            uint64_t id;
            int32_t found;
            assert_true(sign <= 0);
            assert_ok(collato_index_find_utf16(index, text, 3, &id, &found, NULL));
            assert_int_equal(found, sign == 0);
            assert_int_equal(collato_index_insert_utf16(index, text, 3, i, NULL),
                             found ? COLLATO_ERROR_CONSTRAINT : COLLATO_OK);
        }
        collato_index_free(index);
    }
    collato_collation_close(collation);
}

enum {
    MANY = 120000, /* Three levels of branches. */
    NUMERAL_LENGTH = 12
};

struct numeral {
    char text[NUMERAL_LENGTH + 1];
};

static struct numeral numeral_of(uint64_t number)
{
    struct numeral numeral = {"customer0000"};
    for (size_t i = NUMERAL_LENGTH; number > 0; number /= 26) {
        numeral.text[--i] = (char)('a' + number % 26);
    }
    return numeral;
}

static void *count_found(void *index)
{
    size_t *count = calloc(1, sizeof *count);
    for (uint64_t number = 0; number < MANY; number += 10) {
        uint64_t id;
        int32_t found;
        collato_index_find(index, numeral_of(number).text, NUMERAL_LENGTH, &id, &found, NULL);
        *count += found && id == number;
    }
    return count;
}

static void assert_threads_find_all(collato_index *index)
{
    pthread_t threads[2];
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        assert_int_equal(pthread_create(&threads[i], NULL, count_found, index), 0);
    }
    for (size_t i = 0; i < COUNT_OF(threads); i++) {
        void *count;
        pthread_join(threads[i], &count);
        assert_int_equal(*(size_t *)count, MANY / 10);
        free(count);
    }
}

static void a_large_index_stays_within_32_bytes_an_entry_in_any_order_and_empties_again(void **state)
{
    (void)state;
    static const uint64_t strides[] = {1, MANY - 1, 74167, 74167};
    for (size_t round = 0; round < COUNT_OF(strides); round++) {
        collato_index *index = create("BINARY", structures[round == 3], COLLATO_INDEX_UNIQUE);
        size_t empty = collato_index_memory(index);
        for (uint64_t i = 0; i < MANY; i++) {
            uint64_t number = i * strides[round] % MANY;
            assert_ok(collato_index_insert(index, numeral_of(number).text, NUMERAL_LENGTH, number, NULL));
        }
        assert_in_range(collato_index_memory(index), MANY * (NUMERAL_LENGTH + 8), MANY * (NUMERAL_LENGTH + 32));
        assert_threads_find_all(index);
        for (uint64_t i = 0; i < MANY; i++) {
            uint64_t number = i * strides[(round + 1) % 3] % MANY;
            int32_t found;
            assert_ok(collato_index_delete_entry(index, numeral_of(number).text, NUMERAL_LENGTH, number, &found, NULL));
            assert_true(found);
        }
        assert_int_equal(collato_index_memory(index), empty);
        collato_index_free(index);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cursor_reports_a_delete_a_load_a_clear_and_a_free),
        cmocka_unit_test(a_duplicate_is_named_with_its_collation_and_position),
        cmocka_unit_test(what_an_index_cannot_do_is_refused),
        cmocka_unit_test(a_czech_prefix_finds_ch_although_it_sorts_after_h),
        cmocka_unit_test(utf16_and_utf8_reach_the_same_entries),
        cmocka_unit_test(a_locale_tells_lone_surrogates_apart_as_it_does_in_utf16),
        cmocka_unit_test(a_large_index_stays_within_32_bytes_an_entry_in_any_order_and_empties_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
