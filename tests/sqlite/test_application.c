/* The application's own collations and functions, and what their callbacks may do. */
#include "tests/sqlite/database.h"

#include <collato/function.h>

#include <stdlib.h>

#define NAME(literal) literal, sizeof(literal) - 1

static void count_release(void *count)
{
    ++*(int *)count;
}

/* Orders by length alone. */
static int32_t compare_lengths(void *context, const char *a, size_t a_len, const char *b, size_t b_len)
{
    (void)context;
    (void)a;
    (void)b;
    return (a_len > b_len) - (a_len < b_len);
}

static size_t key_of_length(void *context, const char *text, size_t len, uint8_t *out, size_t capacity)
{
    (void)context;
    if (len <= capacity) {
        memset(out, 'x', len);
    }
    return len > 0 && text[0] == '!' ? SIZE_MAX : len;
}

static void a_collation_with_a_key_serves_every_kind_of_index(void **state)
{
    (void)state;
    int released = 0;
    collato_connection *db = database_open(":memory:", 0);
    assert_ok(collato_connection_define_collation(db, NAME("by length"), compare_lengths, key_of_length, &released,
                                                  count_release, &error));
    database_run(
        db, "CREATE TABLE t(v TEXT COLLATE \"By Length\"); CREATE UNIQUE INDEX keyed ON t USING SORTKEY (v);"
            "CREATE INDEX hashed ON t USING HASH (v); INSERT INTO t VALUES ('aaa'), ('z'), (printf('%.999c', 'b'))");
    assert_rows(db,
                "SELECT length(v) FROM t ORDER BY v; SELECT v FROM t INDEXED BY hashed WHERE v = 'xyz';"
                "SELECT count(*) FROM t WHERE trim(v) = 'q'; PRAGMA integrity_check",
                "1\n3\n999\naaa\n1\nok\n");
    assert_fails(db, "INSERT INTO t VALUES ('y')", COLLATO_ERROR_CONSTRAINT, "UNIQUE");
    assert_fails(db, "INSERT INTO t VALUES ('!!')", COLLATO_ERROR_COLLATION, "no key");
    assert_rows(db, "SELECT name FROM collato_collations WHERE kind = 'application'", "by length\n");
    assert_int_equal(released, 0);
    collato_connection_close(db);
    assert_int_equal(released, 1);
}

static void a_collation_can_be_replaced_and_removed(void **state)
{
    (void)state;
    int released = 0;
    collato_connection *db = database_open(":memory:", 0);
    for (int i = 0; i < 2; i++) {
        assert_ok(collato_connection_define_collation(db, NAME("lengths"), compare_lengths, NULL, &released,
                                                      count_release, &error));
        assert_int_equal(released, i);
    }
    assert_rows(db, "CREATE TABLE t(v COLLATE lengths UNIQUE); SELECT 'z' < 'aa' COLLATE lengths", "1\n");
    assert_fails(db, "SELECT 'a' = 'b' COLLATE lenghts", COLLATO_ERROR_COLLATION, "did you mean lengths");
    assert_fails(db, "CREATE COLLATION lengths (LOCALE = 'de')", COLLATO_ERROR_COLLATION, "application");
    assert_ok(collato_connection_define_collation(db, NAME("lengths"), NULL, NULL, NULL, NULL, &error));
    assert_int_equal(released, 2);
    assert_fails(db, "INSERT INTO t VALUES ('a')", COLLATO_ERROR_COLLATION, "lengths");
    assert_int_equal(
        collato_connection_define_collation(db, NAME("nocase"), compare_lengths, NULL, &released, count_release, NULL),
        COLLATO_ERROR_COLLATION);
    assert_int_equal(released, 3);
    collato_connection_close(db);
}

static void return_last(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    (void)context;
    if (count == 0) {
        collato_call_fail(call, NAME("nothing to return"));
    } else {
        collato_call_return(call, &arguments[count - 1]);
    }
}

static void a_function_takes_and_gives_every_type(void **state)
{
    (void)state;
    int released = 0;
    collato_connection *db = database_open(":memory:", 0);
    assert_ok(collato_connection_define_function(db, NAME("last"), -1, COLLATO_FUNCTION_DETERMINISTIC, return_last,
                                                 &released, count_release, &error));
    assert_rows(db,
                "SELECT quote(last(1)), quote(last(1.5)), quote(last('')), quote(last(x'')), quote(last(NULL)),"
                "last(1, 2, 3, 4, 5, 6, 7, 8, 9, 'ten'); CREATE TABLE t(v); CREATE INDEX i ON t(last(v))",
                "1|1.5|''|X''|NULL|ten\n");
    assert_fails(db, "SELECT last()", COLLATO_ERROR_DATABASE, "nothing to return");
    assert_ok(collato_connection_define_function(db, NAME("last"), -1, 0, NULL, NULL, NULL, &error));
    assert_int_equal(released, 1);
    assert_int_equal(
        collato_connection_define_function(db, NAME("Collato_Key"), 2, 0, return_last, &released, count_release, NULL),
        COLLATO_ERROR_ARGUMENT);
    assert_int_equal(
        collato_connection_define_function(db, NAME("f"), -2, 0, return_last, &released, count_release, NULL),
        COLLATO_ERROR_ARGUMENT);
    assert_int_equal(released, 3);
    collato_connection_close(db);
}

static int64_t *sum_of(collato_call *call)
{
    if (!collato_call_state(call)) {
        collato_call_set_state(call, calloc(1, sizeof(int64_t)));
    }
    return collato_call_state(call);
}

static void add(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    (void)context;
    (void)count;
    *sum_of(call) += arguments[0].integer;
}

static void subtract(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    (void)context;
    (void)count;
    *sum_of(call) -= arguments[0].integer;
}

static void give_sum(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    (void)context;
    (void)arguments;
    (void)count;
    collato_call_return(call, &(collato_value){COLLATO_TYPE_INTEGER, .integer = *sum_of(call)});
}

static void finish_sum(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    give_sum(context, call, arguments, count);
    free(collato_call_state(call));
}

static void an_aggregate_keeps_a_state_for_each_group_and_window(void **state)
{
    (void)state;
    collato_connection *db = database_open(":memory:", 0);
    assert_ok(collato_connection_define_aggregate(db, NAME("added"), 1, 0, add, finish_sum, give_sum, subtract, NULL,
                                                  NULL, &error));
    database_run(db, "CREATE TABLE t(n); INSERT INTO t VALUES (1), (2), (4)");
    assert_rows(db, "SELECT added(n) FROM t GROUP BY n % 2; SELECT added(n) FROM t WHERE 0", "6\n1\n0\n");
    assert_rows(db, "SELECT added(n) OVER (ORDER BY n ROWS 1 PRECEDING) FROM t", "1\n3\n6\n");
    collato_statement *unfinished = database_prepare(db, "SELECT added(n) OVER (ORDER BY n) FROM t");
    int32_t has_row = 0;
    assert_ok(collato_statement_step(unfinished, &has_row, &error));
    collato_connection_close(db);
    collato_statement_close(unfinished);
}

struct meddler {
    collato_connection *db;
    collato_statement *statement;
    collato_status stepped;
};

static void meddle(void *context, collato_call *call, const collato_value *arguments, size_t count)
{
    (void)arguments;
    (void)count;
    struct meddler *meddler = context;
    int32_t has_row = 0;
    meddler->stepped = collato_statement_step(meddler->statement, &has_row, NULL);
    const char *rows =
        database_rows(meddler->db, "CREATE TABLE u(v COLLATE NOCASE); SELECT count(*) FROM collato_columns");
    collato_call_return(call, &(collato_value){COLLATO_TYPE_TEXT, .bytes = text_of(rows)});
    collato_statement_close(meddler->statement);
    collato_connection_close(meddler->db);
}

static void a_callback_may_run_sql_and_close_everything(void **state)
{
    (void)state;
    const char *path = database_path();
    struct meddler meddler = {.db = database_open(path, 0)};
    assert_ok(collato_connection_define_function(meddler.db, NAME("meddle"), 0, 0, meddle, &meddler, NULL, &error));
    database_run(meddler.db, "CREATE TABLE t(v)");
    meddler.statement = database_prepare(meddler.db, "INSERT INTO t VALUES (meddle())");
    int32_t has_row = 0;
    assert_ok(collato_statement_step(meddler.statement, &has_row, &error));
    assert_int_equal(meddler.stepped, COLLATO_ERROR_ARGUMENT);
    assert_string_equal(plain_rows(path, "SELECT v FROM t"), "2\n\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_collation_with_a_key_serves_every_kind_of_index),
        cmocka_unit_test(a_collation_can_be_replaced_and_removed),
        cmocka_unit_test(a_function_takes_and_gives_every_type),
        cmocka_unit_test(an_aggregate_keeps_a_state_for_each_group_and_window),
        cmocka_unit_test(a_callback_may_run_sql_and_close_everything),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
