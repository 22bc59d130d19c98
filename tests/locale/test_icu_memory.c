/* What happens when ICU's own allocations fail. The answers must be those of a collator that never lacked memory. */
#include "tests/support/test.h"

#include "core/base/buffer.h"
#include "core/collation/locale/locale.h"

#include <collato/collation.h>
#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unicode/uclean.h>
#include <unistd.h>

/* The engine's malloc is wrapped, and ICU's is to fail apart from it. */
void *__real_realloc(void *memory, size_t size);

static struct {
    size_t made;
    size_t first_failure; /* Allocations fail from this one to the last, or until `waits_left` waits have passed. */
    size_t last_failure;
    size_t waits_left;
    double seconds_waited;
    bool leaves_errno; /* Allocations succeed, but as malloc may, by a second way. */
} icu = {.first_failure = SIZE_MAX};

static void *reallocate(const void *context, void *memory, size_t size)
{
    (void)context;
    size_t number = icu.made++;
    if (number >= icu.first_failure && number <= icu.last_failure) {
        errno = ENOMEM;
        return NULL;
    }
    errno = icu.leaves_errno ? ENOMEM : errno;
    return __real_realloc(memory, size);
}

static void *allocate(const void *context, size_t size)
{
    return reallocate(context, NULL, size);
}

static void release(const void *context, void *memory)
{
    (void)context;
    free(memory);
}

/* Takes the place of the C library's, so that a wait takes no time and can bring the memory back. */
int nanosleep(const struct timespec *wanted, struct timespec *rest)
{
    (void)rest;
    icu.seconds_waited += (double)wanted->tv_sec + (double)wanted->tv_nsec / 1e9;
    icu.first_failure = --icu.waits_left == 0 ? SIZE_MAX : icu.first_failure;
    return 0;
}

static void fail_one(size_t after)
{
    icu.first_failure = icu.last_failure = icu.made + after;
}

static void fail_for(size_t waits)
{
    icu.first_failure = icu.made;
    icu.last_failure = SIZE_MAX;
    icu.waits_left = waits;
    icu.seconds_waited = 0;
}

static struct locale_collator *must_open(const char *id, uint32_t options)
{
    struct locale_collator *collator;
    assert_int_equal(locale_open(id, options, NO_TEXT, &collator, NULL), COLLATO_OK);
    return collator;
}

/* Czech "ch" sorts after "h", and Thai puts a leading vowel after its consonant. */
static void assert_contractions_hold(const struct locale_collator *czech)
{
    assert_int_equal(locale_compare(czech, "chata", 5, "hrad", 4), 1);
    assert_int_equal(locale_compare(czech, "Chata", 5, "hrad", 4), 1);
    assert_int_equal(locale_compare(czech, "CHATA", 5, "hrad", 4), 1);
    assert_int_equal(locale_compare(czech, "เก", strlen("เก"), "ข", strlen("ข")), -1);
}

/* It comes first, since a process lists the root's contractions once. */
static void a_list_of_the_roots_contractions_that_lost_some_is_not_kept(void **state)
{
    (void)state;
    struct locale_collator *collator = must_open("cs", 0);
    assert_int_equal(locale_compare(collator, "a", 1, "b", 1), -1);
    fail_one(200);
    assert_contractions_hold(collator);
    assert_true(icu.made > icu.first_failure);
    locale_close(collator);
}

static void a_list_of_a_locales_contractions_that_lost_some_is_not_kept(void **state)
{
    (void)state;
    for (size_t after = 0, failed = true; failed; after++) {
        struct locale_collator *collator = NULL;
        fail_one(after);
        collato_status status = locale_open("cs", 0, NO_TEXT, &collator, NULL);
        failed = icu.made > icu.first_failure;
        icu.first_failure = SIZE_MAX;
        if (status == COLLATO_OK) {
            assert_contractions_hold(collator);
        }
        locale_close(collator);
    }
}

static void rules_are_built_once_memory_is_back(void **state)
{
    (void)state;
    struct locale_collator *collator = must_open("cs", COLLATO_COMPARE_IGNORE_CASE);
    fail_for(3);
    assert_int_equal(locale_compare(collator, "あ", strlen("あ"), "ア", strlen("ア")), -1);
    assert_int_equal(icu.waits_left, 0);
    assert_contractions_hold(collator);
    locale_close(collator);
}

static void long_text_has_the_same_answers_after_a_wait(void **state)
{
    (void)state;
    struct locale_collator *collator = must_open("@colalternate=shifted;colstrength=quaternary", 0);
    struct buffer spaced = {0};
    struct buffer hyphenated = {0};
    while (spaced.length < 600) {
        buffer_add_string(&spaced, "été ");
        buffer_add_string(&hyphenated, "été-");
    }
    uint8_t keys[2][4000];
    size_t size = locale_sort_key(collator, spaced.data, spaced.length, keys[0], sizeof keys[0]);
    uint64_t hash = locale_hash(collator, spaced.data, spaced.length);

    fail_for(2);
    assert_int_equal(locale_compare(collator, spaced.data, spaced.length, hyphenated.data, hyphenated.length), -1);
    assert_int_equal(icu.waits_left, 0);
    fail_for(2);
    assert_int_equal(locale_sort_key(collator, spaced.data, spaced.length, keys[1], sizeof keys[1]), size);
    assert_memory_equal(keys[0], keys[1], size);
    assert_int_equal(icu.waits_left, 0);
    fail_for(2);
    assert_int_equal(locale_hash(collator, spaced.data, spaced.length), hash);
    assert_int_equal(icu.waits_left, 0);
    buffer_free(&spaced);
    buffer_free(&hyphenated);
    locale_close(collator);
}

static void calls_that_can_fail_do_so_without_a_wait(void **state)
{
    (void)state;
    collato_collation *collation;
    collato_collation *custom;
    collato_matcher *like;
    collato_matcher *search;
    int32_t found;
    assert_int_equal(collato_collation_open("cs_NOCASE", 9, &collation, NULL), COLLATO_OK);
    assert_int_equal(collato_matcher_open(collation, COLLATO_MATCH_CONTAINS, "Č", 2, NULL, 0, &search, NULL), 0);
    fail_for(1);
    assert_int_equal(collato_matcher_open(collation, COLLATO_MATCH_LIKE, "c%", 2, NULL, 0, &like, NULL),
                     COLLATO_ERROR_MEMORY);
    assert_int_equal(collato_matcher_test(search, "čaj", 4, &found, NULL), COLLATO_ERROR_MEMORY);
    assert_int_equal(collato_collation_open_custom("z", 1, "", 0, "&z<a", 4, &custom, NULL), COLLATO_ERROR_MEMORY);
    assert_int_equal(collato_collation_open("sv_SE", 5, &custom, NULL), COLLATO_ERROR_MEMORY);
    assert_int_equal(icu.waits_left, 1);
    icu.first_failure = SIZE_MAX;
    assert_int_equal(collato_matcher_test(search, "čaj", 4, &found, NULL), COLLATO_OK);
    assert_true(found);
    collato_matcher_close(search);
    collato_collation_close(collation);
}

static void report_wait(int signal)
{
    (void)signal;
    _exit((int)icu.seconds_waited);
}

static void a_comparison_that_never_gets_memory_ends_the_process_after_half_a_minute(void **state)
{
    (void)state;
    struct locale_collator *collator = must_open("cs", COLLATO_COMPARE_IGNORE_CASE);
    pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        (void)signal(SIGABRT, report_wait);
        fail_for(SIZE_MAX);
        locale_compare(collator, "a", 1, "b", 1);
        _exit(0);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    assert_in_range(WEXITSTATUS(status), 30, 35);
    locale_close(collator);
}

static void allocations_that_succeed_but_leave_enomem_are_no_lack_of_memory(void **state)
{
    (void)state;
    collato_collation *collation;
    collato_matcher *matcher;
    int32_t matches;
    icu.first_failure = SIZE_MAX;
    assert_int_equal(collato_collation_open("sk_NOCASE", strlen("sk_NOCASE"), &collation, NULL), COLLATO_OK);
    icu.leaves_errno = true;
    assert_int_equal(collato_compare(collation, "CHATA", 5, "hrad", 4), 1);
    assert_int_equal(collato_matcher_open(collation, COLLATO_MATCH_LIKE, "ch%", 3, NULL, 0, &matcher, NULL),
                     COLLATO_OK);
    assert_int_equal(collato_matcher_test(matcher, "CHATA", 5, &matches, NULL), COLLATO_OK);
    icu.leaves_errno = false;
    assert_true(matches);
    collato_matcher_close(matcher);
    collato_collation_close(collation);
}

int main(void)
{
    UErrorCode status = U_ZERO_ERROR;
    u_setMemoryFunctions(NULL, allocate, reallocate, release, &status);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_list_of_the_roots_contractions_that_lost_some_is_not_kept),
        cmocka_unit_test(a_list_of_a_locales_contractions_that_lost_some_is_not_kept),
        cmocka_unit_test(rules_are_built_once_memory_is_back),
        cmocka_unit_test(long_text_has_the_same_answers_after_a_wait),
        cmocka_unit_test(calls_that_can_fail_do_so_without_a_wait),
        cmocka_unit_test(allocations_that_succeed_but_leave_enomem_are_no_lack_of_memory),
        cmocka_unit_test(a_comparison_that_never_gets_memory_ends_the_process_after_half_a_minute),
    };
    return U_SUCCESS(status) ? cmocka_run_group_tests(tests, NULL, NULL) : 1;
}
