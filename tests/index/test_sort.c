/* Sorting an array of strings. */
#include "tests/index/model.h"

#include <stdlib.h>

/* The order must be a permutation in which each text follows the one before it, or equals it and came later. */
static void assert_stably_sorted(const collato_collation *collation, const collato_text *texts, size_t count,
                                 collato_direction direction)
{
    size_t *order = calloc(count + 1, sizeof *order);
    assert_int_equal(collato_sort(collation, texts, count, direction, order, NULL), COLLATO_OK);
    for (size_t i = 0; i < count; i++) {
        assert_true(order[i] < count);
        int sign = i == 0 ? 0 : compare_texts(collation, texts[order[i - 1]], texts[order[i]]);
        sign = direction == COLLATO_ASCENDING ? sign : -sign;
        assert_true(i == 0 || sign < 0 || (sign == 0 && order[i - 1] < order[i]));
    }
    free(order);
}

static void random_texts_sort_stably_in_both_directions(void **state)
{
    (void)state;
    static const char *const names[] = {"BINARY", "NOCASE", "RTRIM", "UNICODE", "cs_CZ"};
    static const size_t counts[] = {0, 1, 2, 48, 49, 3000};
    for (size_t round = 0; round < test_rounds(COUNT_OF(names) * COUNT_OF(counts)); round++) {
        collato_collation *collation = open_collation(names[round % COUNT_OF(names)]);
        size_t count = counts[round % COUNT_OF(counts)];
        char(*rooms)[TEXT_ROOM] = malloc((count + 1) * sizeof *rooms);
        collato_text *texts = calloc(count + 1, sizeof *texts);
        uint64_t seed = round;
        for (size_t i = 0; i < count; i++) {
            texts[i] = random_text(&seed, 10, rooms[i]);
        }
        assert_stably_sorted(collation, texts, count, COLLATO_ASCENDING);
        assert_stably_sorted(collation, texts, count, COLLATO_DESCENDING);
        free(texts);
        free(rooms);
        collato_collation_close(collation);
    }
}

static void texts_that_each_extend_the_one_before_do_not_exhaust_the_stack(void **state)
{
    (void)state;
    enum {
        COUNT = 5000
    };
    static const char zeros[COUNT];
    static collato_text texts[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        texts[i] = (collato_text){zeros, i * 7919 % COUNT};
    }
    collato_collation *collation = open_collation("BINARY");
    assert_stably_sorted(collation, texts, COUNT, COLLATO_ASCENDING);
    collato_collation_close(collation);
}

static void utf16_sorts_as_swedes_do_and_survives_failing_allocations(void **state)
{
    (void)state;
    static const uint16_t units[] = u"ölzooärtapaål";
    static const size_t ends[] = {2, 5, 8, 8, 11, 13};
    static const size_t expected[] = {3, 4, 1, 5, 2, 0};
    size_t order[COUNT_OF(ends)];
    collato_collation *collation = open_collation("sv_SE");
    collato_status status = COLLATO_ERROR_MEMORY;
    for (size_t allowed = 0; status == COLLATO_ERROR_MEMORY; allowed++) {
        allocations_fail_after(allowed);
        status = collato_sort_utf16(collation, units, 13, ends, COUNT_OF(ends), COLLATO_ASCENDING, order, NULL);
        assert_true(allocations_restore() || status == COLLATO_OK);
    }
    assert_int_equal(status, COLLATO_OK);
    assert_memory_equal(order, expected, sizeof order);
    collato_collation_close(collation);
}

static void ends_outside_the_units_and_unknown_directions_are_refused(void **state)
{
    (void)state;
    collato_collation *collation = open_collation("BINARY");
    size_t order[2];
    assert_int_equal(collato_sort_utf16(collation, u"ab", 2, (size_t[]){1, 3}, 2, COLLATO_ASCENDING, order, NULL),
                     COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_sort_utf16(collation, u"ab", 2, (size_t[]){2, 1}, 2, COLLATO_ASCENDING, order, NULL),
                     COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_sort(collation, NULL, 0, (collato_direction)2, order, NULL), COLLATO_ERROR_ARGUMENT);
    collato_collation_close(collation);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_texts_sort_stably_in_both_directions),
        cmocka_unit_test(texts_that_each_extend_the_one_before_do_not_exhaust_the_stack),
        cmocka_unit_test(utf16_sorts_as_swedes_do_and_survives_failing_allocations),
        cmocka_unit_test(ends_outside_the_units_and_unknown_directions_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
