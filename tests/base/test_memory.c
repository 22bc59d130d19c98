/* Arenas, buffers and errors when memory is there and when it runs out. */
#include "tests/support/test.h"

#include "core/base/error.h"
#include "core/base/handoff.h"

struct numbers {
    struct arena arena;
    size_t *items;
    size_t count;
};

static void append_numbers(void *context)
{
    struct numbers *numbers = context;
    for (size_t i = 0; i < 5000; i++) {
        *ARENA_APPEND(&numbers->arena, numbers->items, numbers->count) = i;
    }
}

static void an_array_keeps_its_items_until_memory_runs_out(void **state)
{
    (void)state;
    for (size_t allowed = 0, failed = true; failed; allowed++) {
        struct numbers numbers = {0};
        allocations_fail_after(allowed);
        collato_status status = arena_run(&numbers.arena, append_numbers, &numbers);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        assert_true(failed || numbers.count == 5000);
        for (size_t i = 0; i < numbers.count; i++) {
            assert_int_equal(numbers.items[i], i);
        }
        arena_free(&numbers.arena);
    }
}

static void quoting_doubles_the_quote(void **state)
{
    (void)state;
    struct buffer buffer = {0};
    buffer_add_quoted(&buffer, TEXT("it's \"x\""), '\'');
    buffer_format(&buffer, " %d", 7);
    assert_text(buffer_text(&buffer), "'it''s \"x\"' 7");
    buffer_free(&buffer);
}

static void an_error_without_memory_says_so(void **state)
{
    (void)state;
    collato_error *error = NULL;
    allocations_fail_after(0);
    error_set(&error, COLLATO_ERROR_NAME, "no such table");
    error_hint(&error, "try another");
    allocations_restore();
    assert_text(collato_error_message(error), "out of memory");
    assert_null(collato_error_hint(error).data);
    collato_error_free(error);
}

static void options_of_an_older_program_get_defaults_and_newer_ones_are_refused(void **state)
{
    (void)state;
    size_t older[] = {2 * sizeof(size_t), 5};
    size_t newer[] = {4 * sizeof(size_t), 5, 6, 7};
    size_t ours[3] = {9, 9, 9};
    assert_int_equal(options_read(ours, sizeof ours, older, NULL), COLLATO_OK);
    assert_int_equal(ours[1], 5);
    assert_int_equal(ours[2], 0);
    assert_int_equal(options_read(ours, sizeof ours, newer, NULL), COLLATO_ERROR_UNSUPPORTED);
}

static void a_misspelt_code_gets_the_nearest_name(void **state)
{
    (void)state;
    collato_code code;
    collato_error *error = NULL;
    assert_int_equal(code_parse(TEXT("index-unsuable"), &code, &error), COLLATO_ERROR_ARGUMENT);
    assert_text(collato_error_hint(error), "did you mean index-unusable?");
    collato_error_free(error);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_array_keeps_its_items_until_memory_runs_out),
        cmocka_unit_test(quoting_doubles_the_quote),
        cmocka_unit_test(an_error_without_memory_says_so),
        cmocka_unit_test(options_of_an_older_program_get_defaults_and_newer_ones_are_refused),
        cmocka_unit_test(a_misspelt_code_gets_the_nearest_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
