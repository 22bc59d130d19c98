/* The parser's errors, its limits, and running out of memory. */
#include "core/base/buffer.h"
#include "core/sql/parser.h"
#include "tests/sql/corpus.h"
#include "tests/support/test.h"

static collato_status parse(collato_text sql, collato_error **error)
{
    struct arena arena = {0};
    struct statement *statement;
    collato_status status = parse_statement(&arena, sql, DIALECT_COLLATO, &statement, error);
    arena_free(&arena);
    return status;
}

static void says_what_where_and_what_to_try(void **state)
{
    static const struct {
        const char *sql;
        const char *message;
        const char *place;
        const char *hint;
    } cases[] = {{"SELECT v FORM t", "near \"FORM\"", "FORM", "did you mean FROM?"},
                 {"SELEC 1", "near \"SELEC\"", "SELEC", "did you mean SELECT?"},
                 {"SELECT 1 FROM t WHER a = 1", "near \"WHER\"", "WHER", "did you mean WHERE?"},
                 {"SELECT 1 FROM t ORDER BY a COLATE x", "near \"COLATE\"", "COLATE", "did you mean COLLATE?"},
                 {"CREATE INDEX i ON t USING HSAH (a)", "expected HASH, SORTKEY or BTREE", "HSAH", ""},
                 {"SELECT a, FROM t", "expected an expression", "FROM", "remove the comma before it"},
                 {"CREATE TABLE t (a, order TEXT)", "expected a column name", "order", "put it in double quotes"},
                 {"DROP TABLE a\nDROP TABLE b", "expected the end of the statement", "DROP", "with a semicolon"},
                 {"SELECT\u00A0a FROM t", "syntax error", "\u00A0", "typographic"},
                 {"SELECT 1 FROM t WHERE a = \u2018b c\u2019", "syntax error", "\u2018", "typographic"},
                 {".mode csv", "expected a statement", ".", "not SQL"},
                 {"SELECT (1 -- note", "incomplete input: expected \")\"", "", ""},
                 {"SELECT 'it's'", "unterminated string", "'", "as ''"},
                 {"SELECT 1st", "malformed number", "1st", "double quotes"},
                 {"SELECT a::text", "malformed parameter", ":", "CAST"},
                 {"SELECT 1 LIMIT 1 UNION SELECT 2", "must come after", "LIMIT 1 UNION", "subquery"},
                 {"INSERT INTO t SELECT * FROM u ON CONFLICT DO NOTHING", "JOIN clause", "ON", "WHERE true"},
                 {"ALTER TABLE t MODIFY a TEXT;", "expected COLLATE", ";", ""},
                 {"ALTER TABLE t ALTER a TYPE TEXT", "only SET or DROP NOT NULL", "TYPE", "MODIFY COLUMN"},
                 {"CREATE COLLATION c (LOCALE = 'a', locale = 'b')", "given twice", "locale", "remove one"}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_error *error = NULL;
        assert_int_equal(parse(text_of(cases[i].sql), &error), COLLATO_ERROR_SYNTAX);
        assert_text_holds(error->message, cases[i].message);
        assert_text(text_slice(error->source, error->span), cases[i].place);
        if (*cases[i].hint) {
            assert_text_holds(error->hint, cases[i].hint);
        } else {
            assert_null(error->hint.data);
        }
        error_free(error);
    }
}

static void refuses_nul_wherever_it_is(void **state)
{
    const collato_text cases[] = {TEXT("SELECT 1\0"),
                                  TEXT("SELECT 'a\0b'"),
                                  TEXT("SELECT \"a\0\""),
                                  TEXT("DELETE FROM t -- \0\n WHERE a"),
                                  TEXT("DELETE FROM t /* \0 */ WHERE a"),
                                  TEXT("CREATE VIRTUAL TABLE t USING m(\0)")};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_error *error = NULL;
        assert_int_equal(parse(cases[i], &error), COLLATO_ERROR_SYNTAX);
        assert_text_holds(error->message, "NUL");
        assert_int_equal(error->span.start, strlen(cases[i].data));
        error_free(error);
    }
}

struct nesting {
    const char *start;
    const char *open;
    const char *middle;
    const char *close;
    size_t deepest;
};

static collato_status parse_nested(const struct nesting *nesting, size_t levels, collato_error **error)
{
    struct buffer sql = {0};
    buffer_add_string(&sql, nesting->start);
    for (size_t i = 0; i < levels; i++) {
        buffer_add_string(&sql, nesting->open);
    }
    buffer_add_string(&sql, nesting->middle);
    for (size_t i = 0; i < levels; i++) {
        buffer_add_string(&sql, nesting->close);
    }
    collato_status status = parse(buffer_text(&sql), error);
    buffer_free(&sql);
    return status;
}

static void nests_up_to_the_limit_and_names_it(void **state)
{
    static const struct nesting nestings[] = {{"SELECT ", "(", "1", ")", 1000},
                                              {"SELECT ", "", "1", " + 1", 999},
                                              {"SELECT ", "", "1", " COLLATE x", 999},
                                              {"SELECT ", "NOT ", "1", "", 999},
                                              {"SELECT ", "1 + (", "1", ")", 999},
                                              {"SELECT ", "(f(", "1", "))", 999},
                                              {"SELECT ", "f() OVER (ORDER BY ", "1", ")", 999},
                                              {"SELECT ", "CASE WHEN 1 THEN ", "1", " END", 999},
                                              {"SELECT ", "(SELECT ", "1", ")", 499},
                                              {"SELECT * FROM ", "(SELECT * FROM ", "t", ")", 1000},
                                              {"SELECT * FROM ", "(", "t", ")", 1000},
                                              {"", "WITH c AS (", "SELECT *", ") SELECT *", 1000}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(nestings); i++) {
        collato_error *error = NULL;
        assert_int_equal(parse_nested(&nestings[i], nestings[i].deepest, NULL), COLLATO_OK);
        assert_int_equal(parse_nested(&nestings[i], nestings[i].deepest + 1, NULL), COLLATO_ERROR_LIMIT);
        assert_int_equal(parse_nested(&nestings[i], 50000, &error), COLLATO_ERROR_LIMIT);
        assert_text_holds(error->message, "1,000 levels");
        error_free(error);
    }
}

static void reads_a_statement_of_16_mib_and_no_longer(void **state)
{
    struct buffer sql = {0};
    collato_error *error = NULL;
    (void)state;
    buffer_format(&sql, " SELECT '%*s'; SELECT 2", STATEMENT_SIZE_LIMIT - 9, "");
    assert_int_equal(parse(buffer_text(&sql), NULL), COLLATO_OK);
    memcpy(sql.data, "SELECT ", strlen("SELECT "));
    assert_int_equal(parse(buffer_text(&sql), &error), COLLATO_ERROR_LIMIT);
    assert_text_holds(error->message, "16 MiB");
    assert_true(error->source.length < 1000);
    error_free(error);
    buffer_free(&sql);
}

static void refuses_parameter_numbers_out_of_range(void **state)
{
    (void)state;
    assert_int_equal(parse(TEXT("SELECT ?0"), NULL), COLLATO_ERROR_LIMIT);
    assert_int_equal(parse(TEXT("SELECT ?18446744073709551617"), NULL), COLLATO_ERROR_LIMIT);
}

static void survives_each_failed_allocation(void **state)
{
    (void)state;
    for (size_t i = 0; i <= corpus_count; i++) {
        bool valid = i < corpus_count;
        bool failed = true;
        for (size_t allowed = 0; failed; allowed++) {
            collato_error *error = NULL;
            allocations_fail_after(allowed);
            collato_status status = parse(text_of(valid ? corpus[i] : "SELECT v FORM t"), &error);
            failed = allocations_restore();
            if (valid) {
                assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
            }
            assert_true((status == COLLATO_OK) == (error == NULL));
            error_free(error);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(says_what_where_and_what_to_try),
        cmocka_unit_test(refuses_nul_wherever_it_is),
        cmocka_unit_test(nests_up_to_the_limit_and_names_it),
        cmocka_unit_test(reads_a_statement_of_16_mib_and_no_longer),
        cmocka_unit_test(refuses_parameter_numbers_out_of_range),
        cmocka_unit_test(survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
