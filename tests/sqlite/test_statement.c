/* Parameters, columns and batches. */
#include "tests/sqlite/database.h"

#include <sqlite3.h>

static int open_database(void **state)
{
    *state = database_open(":memory:", 0);
    return 0;
}

static int close_database(void **state)
{
    collato_connection_close(*state);
    return 0;
}

static bool step(collato_statement *statement)
{
    int32_t has_row = 0;
    assert_ok(collato_statement_step(statement, &has_row, &error));
    return has_row;
}

static void prepare_takes_one_statement_and_tells_its_kind(void **state)
{
    static const struct {
        const char *sql;
        collato_statement_kind kind;
        bool read_only;
    } STATEMENTS[] = {{"CREATE TABLE t(v);", COLLATO_STATEMENT_SCHEMA, false},
                      {" SELECT ';';", COLLATO_STATEMENT_QUERY, true},
                      {" -- nothing\n;", COLLATO_STATEMENT_EMPTY, true},
                      {"WITH c AS (SELECT 1) INSERT INTO t SELECT * FROM c;", COLLATO_STATEMENT_INSERT, false},
                      {"CREATE COLLATION mine (LOCALE = 'sv');", COLLATO_STATEMENT_SCHEMA, false},
                      {"SAVEPOINT s;", COLLATO_STATEMENT_TRANSACTION, true},
                      {"PRAGMA user_version;", COLLATO_STATEMENT_OTHER, true}};
    for (size_t i = 0; i < COUNT_OF(STATEMENTS); i++) {
        char script[100] = "";
        strcat(strcat(script, STATEMENTS[i].sql), "no statement '"); /* NOLINT: they fit */
        collato_statement *statement = NULL;
        size_t consumed = 0;
        assert_ok(collato_connection_prepare(*state, script, strlen(script), &statement, &consumed, &error));
        assert_int_equal(consumed, strlen(STATEMENTS[i].sql));
        assert_int_equal(collato_statement_get_kind(statement), STATEMENTS[i].kind);
        assert_int_equal(collato_statement_is_read_only(statement), STATEMENTS[i].read_only);
        statement_rows(statement);
        collato_statement_close(statement);
    }
}

static void values_of_every_type_come_back_as_they_were_bound(void **state)
{
    collato_statement *query = database_prepare(*state, "SELECT ?, ?, ?, ?, ?, ?, ?");
    char text[] = "a\0ö";
    assert_ok(collato_statement_bind_integer(query, 1, INT64_MIN, &error));
    assert_ok(collato_statement_bind_real(query, 2, 0.5, &error));
    assert_ok(collato_statement_bind_text(query, 3, text, 4, &error));
    assert_ok(collato_statement_bind_blob(query, 4, (const uint8_t *)"\xff", 1, &error));
    assert_ok(collato_statement_bind_text(query, 5, NULL, 0, &error));
    assert_ok(collato_statement_bind_blob(query, 6, NULL, 0, &error));
    text[0] = 'b';
    assert_true(step(query));
    collato_value row[7];
    assert_ok(collato_statement_row(query, row, 7, &error));
    const collato_type types[] = {COLLATO_TYPE_INTEGER, COLLATO_TYPE_REAL, COLLATO_TYPE_TEXT, COLLATO_TYPE_BLOB,
                                  COLLATO_TYPE_TEXT,    COLLATO_TYPE_BLOB, COLLATO_TYPE_NULL};
    for (size_t i = 0; i < COUNT_OF(types); i++) {
        assert_int_equal(row[i].type, types[i]);
        assert_int_equal(collato_statement_column_type(query, i), types[i]);
    }
    assert_true(row[0].integer == INT64_MIN && row[1].real == 0.5 && collato_statement_column_real(query, 1) == 0.5);
    assert_true(text_equals(row[2].bytes, TEXT("a\0ö")));
    assert_text(row[3].bytes, "\xff");
    assert_text(collato_statement_column_text(query, 1), "0.5");
    assert_null(collato_statement_column_text(query, 6).data);
    assert_int_equal(collato_statement_row(query, row, 8, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_statement_bind_null(query, 1, NULL), COLLATO_ERROR_ARGUMENT);
    assert_ok(collato_statement_reset(query, &error));
    assert_int_equal(collato_statement_column_value(query, 0, row, NULL), COLLATO_ERROR_ARGUMENT);
    assert_ok(collato_statement_clear_bindings(query, &error));
    assert_string_equal(statement_rows(query), "||||||\n");
    collato_statement_close(query);
}

static void parameters_keep_their_numbers_and_names_through_lowering(void **state)
{
    database_run(*state, "CREATE TABLE t(v TEXT COLLATE NOCASE); CREATE INDEX i ON t USING HASH (v);"
                         "INSERT INTO t VALUES ('Öl')");
    collato_statement *query =
        database_prepare(*state, "SELECT :a, v FROM t WHERE v = ? AND v LIKE @b AND :a AND collation(?) <> ''");
    assert_int_equal(collato_statement_parameter_count(query), 4);
    assert_text(collato_statement_parameter_name(query, 1), ":a");
    assert_null(collato_statement_parameter_name(query, 2).data);
    assert_int_equal(collato_statement_parameter_number(query, "@b", 2), 3);
    assert_int_equal(collato_statement_parameter_number(query, "b", 1), 0);
    assert_ok(collato_statement_bind_integer(query, 1, 7, &error));
    assert_ok(collato_statement_bind_text(query, 2, "öL", 3, &error));
    assert_ok(collato_statement_bind_text(query, 3, "ö%", 3, &error));
    assert_ok(collato_statement_bind_integer(query, 4, 1, &error));
    assert_int_equal(collato_statement_bind_null(query, 0, NULL), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(collato_statement_bind_null(query, 5, NULL), COLLATO_ERROR_ARGUMENT);
    assert_string_equal(statement_rows(query), "7|Öl\n");
    assert_string_equal(statement_rows(query), "7|Öl\n");
    assert_text_holds(collato_statement_lowered_sql(query), "collato_hash");
    collato_statement_close(query);
}

static void columns_have_names_types_and_sources(void **state)
{
    database_run(*state, "CREATE TABLE t(v VARCHAR(9) COLLATE NOCASE)");
    collato_statement *query = database_prepare(*state, "SELECT v AS w, lower(v) FROM t");
    assert_int_equal(collato_statement_column_count(query), 2);
    assert_text(collato_statement_column_name(query, 0), "w");
    assert_text(collato_statement_column_name(query, 1), "lower(v)");
    assert_text(collato_statement_column_declared_type(query, 0), "VARCHAR(9)");
    assert_null(collato_statement_column_declared_type(query, 1).data);
    assert_null(collato_statement_column_name(query, SIZE_MAX).data);
    if (sqlite3_compileoption_used("ENABLE_COLUMN_METADATA")) {
        assert_text(collato_statement_column_source(query, 0, COLLATO_NAME_COLUMN), "v");
        assert_text(collato_statement_column_source(query, 0, COLLATO_NAME_TABLE), "t");
    }
    collato_statement_close(query);
}

static void a_batch_stops_at_its_first_error_and_keeps_the_rows_before(void **state)
{
    database_run(*state, "CREATE TABLE t(v TEXT COLLATE NOCASE UNIQUE, n)");
    collato_statement *insert = database_prepare(*state, "INSERT INTO t VALUES (?, ?)");
    const collato_value values[] = {{COLLATO_TYPE_TEXT, .bytes = TEXT("Öl")}, {COLLATO_TYPE_INTEGER, .integer = 1},
                                    {COLLATO_TYPE_TEXT, .bytes = TEXT("b")},  {.type = COLLATO_TYPE_NULL},
                                    {COLLATO_TYPE_TEXT, .bytes = TEXT("öL")}, {COLLATO_TYPE_INTEGER, .integer = 3}};
    int64_t changes = 0;
    assert_int_equal(collato_statement_run_batch(insert, values, 6, 2, &changes, NULL), COLLATO_ERROR_ARGUMENT);
    /* The first run finds its statement stale. */
    database_run(*state, "CREATE INDEX i ON t(n)");
    assert_int_equal(collato_statement_run_batch(insert, values, 6, 3, &changes, NULL), COLLATO_ERROR_CONSTRAINT);
    assert_int_equal(changes, 2);
    statement_rows(insert);
    assert_rows(*state, "SELECT * FROM t ORDER BY rowid", "Öl|1\nb|\n|\n");
    collato_statement_close(insert);
}

static void fetching_gives_every_row_once(void **state)
{
    collato_statement *query =
        database_prepare(*state, "WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i < 999)"
                                 "SELECT i, printf('%.*c', i * 10 + 1, char(97 + i % 26)), zeroblob(i % 2) FROM n");
    collato_value values[1001];
    size_t seen = 0, count = 0;
    for (int32_t has_row = step(query); has_row;) {
        assert_int_equal(collato_statement_fetch(query, values, 2, &count, &has_row, NULL), COLLATO_ERROR_ARGUMENT);
        assert_ok(collato_statement_fetch(query, values, COUNT_OF(values), &count, &has_row, &error));
        for (const collato_value *row = values; row < values + 3 * count; row += 3, seen++) {
            assert_int_equal(row[0].integer, seen);
            assert_int_equal(row[1].bytes.length, seen * 10 + 1);
            assert_true(row[1].bytes.data[0] == (char)('a' + seen % 26) &&
                        row[1].bytes.data[seen * 10] == row[1].bytes.data[0]);
            assert_int_equal(row[2].bytes.length, seen % 2);
        }
    }
    assert_int_equal(seen, 1000);
    collato_statement_close(query);
}

static void fetching_keeps_the_rows_before_an_error(void **state)
{
    collato_statement *query = database_prepare(*state, "SELECT json(column1) FROM (VALUES ('1'), ('2'), ('{'))");
    collato_value values[9];
    size_t count = 0;
    int32_t has_row = step(query);
    assert_int_equal(collato_statement_fetch(query, values, 9, &count, &has_row, NULL), COLLATO_ERROR_DATABASE);
    assert_int_equal(count, 2);
    assert_text(values[1].bytes, "2");
    assert_false(has_row);
    collato_statement_close(query);
}

static void a_statement_runs_while_another_stands_on_a_row(void **state)
{
    database_run(*state, "CREATE TABLE t(v); INSERT INTO t VALUES (1), (2)");
    collato_statement *query = database_prepare(*state, "SELECT v FROM t");
    assert_true(step(query));
    assert_rows(*state, "CREATE TABLE u(v TEXT COLLATE NOCASE); INSERT INTO u VALUES ('Ä'); SELECT v = 'ä' FROM u",
                "1\n");
    assert_true(step(query));
    assert_int_equal(collato_statement_column_integer(query, 0), 2);
    assert_false(step(query));
    collato_statement_close(query);
}

static void running_again_allocates_nothing(void **state)
{
    database_run(*state, "CREATE TABLE t(v TEXT COLLATE de_DE); CREATE INDEX i ON t USING SORTKEY (v);"
                         "INSERT INTO t VALUES ('Öl')");
    collato_statement *query = database_prepare(*state, "SELECT v FROM t WHERE v = ?");
    size_t before = 0;
    for (int round = 0; round < 3; round++) {
        before = round == 1 ? allocations_made() : before;
        assert_ok(collato_statement_bind_text(query, 1, "Öl", 3, &error));
        assert_true(step(query));
        assert_false(step(query));
    }
    assert_int_equal(allocations_made(), before);
    collato_statement_close(query);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(prepare_takes_one_statement_and_tells_its_kind, open_database, close_database),
        cmocka_unit_test_setup_teardown(values_of_every_type_come_back_as_they_were_bound, open_database,
                                        close_database),
        cmocka_unit_test_setup_teardown(parameters_keep_their_numbers_and_names_through_lowering, open_database,
                                        close_database),
        cmocka_unit_test_setup_teardown(columns_have_names_types_and_sources, open_database, close_database),
        cmocka_unit_test_setup_teardown(a_batch_stops_at_its_first_error_and_keeps_the_rows_before, open_database,
                                        close_database),
        cmocka_unit_test_setup_teardown(fetching_gives_every_row_once, open_database, close_database),
        cmocka_unit_test_setup_teardown(fetching_keeps_the_rows_before_an_error, open_database, close_database),
        cmocka_unit_test_setup_teardown(a_statement_runs_while_another_stands_on_a_row, open_database, close_database),
        cmocka_unit_test_setup_teardown(running_again_allocates_nothing, open_database, close_database),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
