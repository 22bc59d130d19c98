/* Waiting for another connection's lock. */
#include "tests/sqlite/database.h"

struct contest {
    collato_connection *holder;
    collato_connection *waiter;
    int calls;
};

static struct contest contest_start(void)
{
    const char *path = database_path();
    struct contest contest = {database_open(path, 0), database_open(path, 0), 0};
    database_run(contest.holder, "CREATE TABLE t(v); BEGIN IMMEDIATE");
    collato_connection_set_busy_timeout(contest.waiter, 600000);
    return contest;
}

static void contest_end(struct contest contest)
{
    database_run(contest.holder, "COMMIT");
    collato_connection_set_progress(contest.waiter, 0, NULL, NULL);
    assert_rows(contest.waiter, "INSERT INTO t VALUES (2); SELECT v FROM t", "2\n");
    collato_connection_close(contest.holder);
    collato_connection_close(contest.waiter);
}

static int32_t stop_at_third_call(void *context)
{
    return ++((struct contest *)context)->calls >= 3;
}

static int32_t interrupt_waiter(void *context)
{
    collato_connection_interrupt(((struct contest *)context)->waiter);
    return 0;
}

static void an_interrupt_ends_the_wait(void **state)
{
    (void)state;
    struct contest contest = contest_start();
    collato_connection_set_progress(contest.waiter, 1000000, interrupt_waiter, &contest);
    assert_fails(contest.waiter, "INSERT INTO t VALUES (1)", COLLATO_ERROR_INTERRUPTED, "interrupted");
    contest_end(contest);
}

static void the_progress_callback_ends_the_wait_also_after_the_pragma(void **state)
{
    (void)state;
    struct contest contest = contest_start();
    database_run(contest.waiter, "PRAGMA busy_timeout = 500000");
    collato_connection_set_progress(contest.waiter, 1000000, stop_at_third_call, &contest);
    assert_fails(contest.waiter, "BEGIN IMMEDIATE", COLLATO_ERROR_INTERRUPTED, "interrupted");
    assert_int_equal(contest.calls, 3);
    contest_end(contest);
}

static void the_pragma_reads_and_sets_the_time(void **state)
{
    (void)state;
    struct contest contest = contest_start();
    collato_statement *read = database_prepare(contest.waiter, "PRAGMA busy_timeout");
    assert_string_equal(statement_rows(read), "600000\n");
    assert_rows(contest.waiter, "PRAGMA main.BUSY_TIMEOUT = 5", "5\n");
    assert_string_equal(statement_rows(read), "5\n");
    assert_fails(contest.waiter, "INSERT INTO t VALUES (1)", COLLATO_ERROR_BUSY, "locked");
    collato_statement_close(read);
    contest_end(contest);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_interrupt_ends_the_wait),
        cmocka_unit_test(the_progress_callback_ends_the_wait_also_after_the_pragma),
        cmocka_unit_test(the_pragma_reads_and_sets_the_time),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
