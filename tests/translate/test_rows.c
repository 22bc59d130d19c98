/* Translations, run on SQLite: they give the host's rows, and use the indexes that they can. */
#include "core/base/buffer.h"
#include "tests/sqlite/database.h"
#include "tests/translate/host.h"

#include <stdio.h>
#include <unicode/uchar.h>
#include <unicode/ustring.h>

static const char *const COLLATIONS[] = {"BINARY",   "ORDINAL",      "NOCASE",        "RTRIM",
                                         "CASEFOLD", "en_US",        "UNICODE_CI",    "UNICODE",
                                         "sv_SE",    "tr_TR_NOCASE", "SQLITE_NOCASE", "SQLITE_RTRIM"};

static collato_connection *database;
static collato_catalog *catalog;

static const char *rows(const char *sql, const char *value)
{
    collato_statement *statement = database_prepare(database, sql);
    if (value) {
        assert_ok(collato_statement_bind_text(statement, 1, value, strlen(value), &error));
    }
    const char *result = statement_rows(statement);
    const collato_diagnostic *found;
    for (size_t i = 0; (found = collato_diagnostics_at(collato_statement_diagnostics(statement), i)); i++) {
        assert_int_equal(found->code, COLLATO_CODE_INDEX_UNUSABLE);
    }
    collato_statement_close(statement);
    return result;
}

static int close_database(void **state)
{
    (void)state;
    collato_catalog_free(catalog);
    collato_connection_close(database);
    catalog = NULL;
    database = NULL;
    return 0;
}

static void open_database(const char *script)
{
    close_database(NULL);
    database = database_open(":memory:", 0);
    database_run(database, script);
    assert_ok(collato_connection_catalog(database, &catalog, &error));
}

static void open_hard_strings(const char *first, const char *collation, const char *last)
{
    struct buffer script = {0};
    buffer_format(&script, "%s; CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT COLLATE %s); INSERT INTO t VALUES ",
                  first, collation);
    for (size_t i = 0; i < HARD_STRING_COUNT; i++) {
        buffer_format(&script, "(%zu, ", i);
        buffer_add_quoted(&script, text_of(HARD_STRINGS[i]), '\'');
        buffer_add_string(&script, "), ");
    }
    buffer_format(&script, "(%zu, NULL); %s", HARD_STRING_COUNT, last);
    open_database(script.data);
    buffer_free(&script);
}

static void check_rule(const struct host_rule *rule, size_t first, size_t stride)
{
    struct engine engine = {catalog, 0, ":value", true, rows};
    host_check(&engine, rule, first, stride);
}

/* Puts the translation in place of the one "%s" of `query`. */
static const char *run(const char *query, collato_request request, const collato_operand *right, const char *value)
{
    char sql[512];
    collato_translation *translation = translate_column(catalog, request, right);
    snprintf(sql, sizeof sql, query, collato_translation_describe(translation)->sql.data);
    collato_translation_free(translation);
    return rows(sql, value);
}

static collato_text plan_of(collato_request request)
{
    return request.operation == COLLATO_OPERATION_ORDER
               ? text_of(run("EXPLAIN QUERY PLAN SELECT * FROM t ORDER BY %s", request, NULL, NULL))
               : text_of(run("EXPLAIN QUERY PLAN SELECT * FROM t WHERE %s", request, NULL, "ab"));
}

static void every_value_gives_the_hosts_rows(void **state)
{
    (void)state;
    open_hard_strings("", "UNICODE", "");
    for (size_t i = 0; i < HOST_RULE_COUNT; i++) {
        check_rule(&HOST_RULES[i], 0, 1);
    }
}

static void the_rows_are_the_same_on_any_collation_with_any_index(void **state)
{
    (void)state;
    static const char *const INDEXES[] = {
        "", "CREATE INDEX i ON t(v)",
        ("CREATE INDEX a ON t USING HASH (v); CREATE INDEX b ON t USING SORTKEY (v COLLATE NOCASE);"
         "CREATE INDEX c ON t(v COLLATE UNICODE_CI); CREATE INDEX d ON t(v COLLATE CASEFOLD)")};
    uint64_t seed = 4;
    size_t stride = (HARD_STRING_COUNT + test_rounds(1) - 1) / test_rounds(1);
    for (size_t i = 0; i < COUNT_OF(COLLATIONS) * COUNT_OF(INDEXES); i++) {
        open_hard_strings("", COLLATIONS[i / COUNT_OF(INDEXES)], INDEXES[i % COUNT_OF(INDEXES)]);
        for (size_t rule = 0; rule < HOST_RULE_COUNT; rule++) {
            check_rule(&HOST_RULES[rule], random_below(&seed, stride), stride);
        }
    }
}

static void a_utf16_file_gives_the_same_rows_or_refuses(void **state)
{
    (void)state;
    open_hard_strings("PRAGMA encoding = 'UTF-16le'", "BINARY",
                      "CREATE INDEX i ON t(v); CREATE INDEX n ON t(v COLLATE NOCASE)");
    for (size_t i = 0; i < HOST_RULE_COUNT; i++) {
        if (HOST_RULES[i].comparison != COLLATO_COMPARISON_CODE_POINT) {
            check_rule(&HOST_RULES[i], i % 5, 5);
        }
    }
    collato_request request = {sizeof request, COLLATO_OPERATION_LESS, .comparison = COLLATO_COMPARISON_CODE_POINT};
    collato_operand column = {sizeof column, .kind = COLLATO_OPERAND_COLUMN};
    collato_translation *translation;
    assert_int_equal(collato_translate(catalog, &request, &column, NULL, &translation, NULL),
                     COLLATO_ERROR_UNSUPPORTED);
}

static void an_index_under_the_hosts_collation_is_used(void **state)
{
    (void)state;
    static const struct {
        collato_comparison comparison;
        const char *index;
    } CASES[] = {{COLLATO_COMPARISON_ORDINAL_IGNORE_CASE, "CREATE INDEX fit ON t(v COLLATE NOCASE)"},
                 {COLLATO_COMPARISON_ORDINAL_IGNORE_CASE, "CREATE INDEX fit ON t USING SORTKEY (v COLLATE NOCASE)"},
                 {COLLATO_COMPARISON_CASEFOLD, "CREATE INDEX fit ON t(v COLLATE CASEFOLD)"},
                 {COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE, "CREATE INDEX fit ON t(v COLLATE de_DE_NOCASE)"},
                 {COLLATO_COMPARISON_COLUMN, "CREATE INDEX fit ON t(v)"}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        open_hard_strings("", "ORDINAL", CASES[i].index);
        collato_request request = {.comparison = CASES[i].comparison};
        static const collato_operation SEARCHING[] = {COLLATO_OPERATION_EQUALS, COLLATO_OPERATION_IN,
                                                      COLLATO_OPERATION_STARTS_WITH};
        for (size_t j = 0; j < COUNT_OF(SEARCHING); j++) {
            request.operation = SEARCHING[j];
            assert_text_holds(plan_of(request), "SEARCH t USING");
            assert_text_holds(plan_of(request), "INDEX fit");
        }
        request.operation = COLLATO_OPERATION_ORDER;
        assert_text_holds(plan_of(request), "INDEX fit");
    }
}

static void ordinal_equality_uses_the_columns_index_whatever_its_collation(void **state)
{
    (void)state;
    for (size_t i = 0; i < COUNT_OF(COLLATIONS); i++) {
        open_hard_strings("", COLLATIONS[i],
                          i % 2 ? "CREATE INDEX own ON t(v)" : "CREATE INDEX own ON t USING HASH (v)");
        assert_text_holds(plan_of((collato_request){.comparison = COLLATO_COMPARISON_ORDINAL}), "INDEX own (");
        assert_text_holds(
            plan_of((collato_request){.operation = COLLATO_OPERATION_IN, .comparison = COLLATO_COMPARISON_ORDINAL}),
            "INDEX own (");
    }
}

/* Both collations go a code point at a time, so this proves it for all strings. */
static void what_ordinal_ignore_case_takes_as_equal_casefold_does_too(void **state)
{
    (void)state;
    for (UChar32 character = 0; character <= UCHAR_MAX_VALUE; character++) {
        UChar32 pair[] = {character, host_ordinal_upper(character)};
        UChar units[2][3] = {{0}};
        UErrorCode status = U_ZERO_ERROR;
        if (pair[0] != pair[1]) {
            u_strFromUTF32(units[0], 3, NULL, &pair[0], 1, &status);
            u_strFromUTF32(units[1], 3, NULL, &pair[1], 1, &status);
            assert_int_equal(u_strcasecmp(units[0], units[1], U_FOLD_CASE_DEFAULT), 0);
        }
    }
    open_hard_strings("", "CASEFOLD", "CREATE INDEX own ON t(v)");
    assert_text_holds(plan_of((collato_request){.comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE}), "INDEX own (");
}

static void a_comparison_without_a_rule_follows_the_column(void **state)
{
    (void)state;
    open_database("CREATE TABLE t(id, v TEXT COLLATE tr_TR_NOCASE); INSERT INTO t VALUES (1, 'IŞIK'), (2, 'işık')");
    collato_request request = {0};
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "ışık"), "1\n");
    request.operation = COLLATO_OPERATION_STARTS_WITH;
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "İ"), "2\n");
}

static void a_list_may_be_parameters_an_array_or_a_query(void **state)
{
    (void)state;
    open_database("CREATE TABLE t(id, v TEXT COLLATE UNICODE); INSERT INTO t VALUES (1, 'Öl'), (2, 'ol'), (3, 'x');"
                  "CREATE TABLE u(w TEXT COLLATE RTRIM); INSERT INTO u VALUES ('öL'), ('x')");
    const char *query = "SELECT id FROM t WHERE %s";
    collato_request request = {.operation = COLLATO_OPERATION_IN, .comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE};
    collato_operand list = {sizeof list, .sql = TEXT(":a, :unbound")};
    assert_string_equal(run(query, request, &list, "ÖL"), "1\n");
    list.sql = TEXT("");
    assert_string_equal(run("SELECT count(*) FROM t WHERE NOT %s", request, &list, NULL), "3\n");
    list = (collato_operand){sizeof list, .kind = COLLATO_OPERAND_ARRAY};
    assert_string_equal(run(query, request, &list, "[\"OL\", \"X\"]"), "2\n3\n");
    list = (collato_operand){sizeof list, COLLATO_OPERAND_EXPRESSION, .sql = TEXT("SELECT w FROM u")};
    assert_string_equal(run(query, request, &list, NULL), "1\n3\n");
    request.comparison = COLLATO_COMPARISON_ORDINAL;
    assert_string_equal(run(query, request, &list, NULL), "3\n");
}

static void two_columns_or_an_expression_compare_without_a_conflict(void **state)
{
    (void)state;
    open_database("CREATE TABLE t(id, v TEXT COLLATE NOCASE); INSERT INTO t VALUES (1, 'a'), (2, 'A'), (3, 'b');"
                  "CREATE TABLE u(w TEXT COLLATE RTRIM PRIMARY KEY); INSERT INTO u VALUES ('a'), ('b ')");
    const char *query = "SELECT id FROM t CROSS JOIN u WHERE %s ORDER BY id";
    collato_request request = {.comparison = COLLATO_COMPARISON_ORDINAL};
    collato_operand right = {sizeof right, COLLATO_OPERAND_COLUMN, .table = TEXT("u"), .column = TEXT("w")};
    assert_string_equal(run(query, request, &right, NULL), "1\n");
    assert_text_holds(text_of(run("EXPLAIN QUERY PLAN SELECT id FROM t CROSS JOIN u WHERE %s", request, &right, NULL)),
                      "SEARCH u");
    right = (collato_operand){sizeof right, COLLATO_OPERAND_EXPRESSION, .sql = TEXT("w || '' COLLATE UNICODE")};
    assert_string_equal(run(query, request, &right, NULL), "1\n");
    request.operation = COLLATO_OPERATION_CONTAINS;
    assert_string_equal(run(query, request, &right, NULL), "1\n");
}

static void a_column_of_numeric_affinity_is_compared_as_text(void **state)
{
    (void)state;
    open_database("CREATE TABLE t(id, v STRING); INSERT INTO t VALUES (1, '7'), (2, '10'), (3, 'x')");
    collato_request request = {.comparison = COLLATO_COMPARISON_ORDINAL};
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "007"), "");
    assert_string_equal(run("SELECT id FROM t WHERE %s", request, NULL, "7"), "1\n");
    request.operation = COLLATO_OPERATION_ORDER;
    assert_string_equal(run("SELECT id FROM t ORDER BY %s", request, NULL, NULL), "2\n1\n3\n");
}

/* The expected values are string.Equals and string.Compare on null, "" and "b", against null and then "B". */
static void host_nulls_are_equal_and_least_and_never_unknown(void **state)
{
    (void)state;
    static const struct {
        collato_operation operation;
        const char *against_null;
        const char *against_text;
    } CASES[] = {{COLLATO_OPERATION_EQUALS, "100\n", "001\n"},
                 {COLLATO_OPERATION_LESS, "000\n", "110\n"},
                 {COLLATO_OPERATION_LESS_OR_EQUAL, "100\n", "111\n"},
                 {COLLATO_OPERATION_GREATER, "011\n", "000\n"},
                 {COLLATO_OPERATION_GREATER_OR_EQUAL, "111\n", "001\n"}};
    open_database("CREATE TABLE t(id, v TEXT); INSERT INTO t VALUES (1, NULL), (2, ''), (3, 'b')");
    collato_request request = {.comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE,
                               .flags = COLLATO_REQUEST_HOST_NULLS};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        request.operation = CASES[i].operation;
        assert_string_equal(run("SELECT group_concat(%s, '') FROM t", request, NULL, NULL), CASES[i].against_null);
        assert_string_equal(run("SELECT group_concat(%s, '') FROM t", request, NULL, "B"), CASES[i].against_text);
    }
    request.operation = COLLATO_OPERATION_ORDER;
    request.flags |= COLLATO_REQUEST_DESCENDING;
    assert_string_equal(run("SELECT id FROM t ORDER BY %s", request, NULL, NULL), "3\n2\n1\n");
}

static void casing_is_the_cultures(void **state)
{
    (void)state;
    static const struct {
        const char *culture;
        const char *lower;
        const char *upper;
    } CASES[] = {
        {"", "iiİıßöσ\n", "IIİıßÖΣ\n"}, {"en-US", "iiiıßöσ\n", "IIİIßÖΣ\n"}, {"tr-TR", "iıiıßöσ\n", "İIİIßÖΣ\n"}};
    open_database("CREATE TABLE t(id, v TEXT COLLATE tr_TR); INSERT INTO t VALUES (1, 'iIİıßÖΣ')");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        collato_request request = {.operation = COLLATO_OPERATION_LOWER,
                                   .comparison = COLLATO_COMPARISON_CURRENT_CULTURE,
                                   .culture = text_of(CASES[i].culture)};
        assert_string_equal(run("SELECT %s FROM t", request, NULL, NULL), CASES[i].lower);
        request.operation = COLLATO_OPERATION_UPPER;
        assert_string_equal(run("SELECT %s FROM t", request, NULL, NULL), CASES[i].upper);
    }
}

static void the_fix_of_a_host_mismatch_ends_it(void **state)
{
    (void)state;
    for (size_t i = 0; i < HOST_RULE_COUNT; i++) {
        open_database("CREATE TABLE t(id, v VARCHAR(20) NOT NULL COLLATE RTRIM UNIQUE)");
        collato_request request = {.comparison = HOST_RULES[i].comparison,
                                   .culture = text_of(HOST_RULES[i].culture),
                                   .compare_options = HOST_RULES[i].options};
        collato_translation *before = translate_column(catalog, request, NULL);
        const collato_diagnostic *found = collato_diagnostics_at(collato_translation_diagnostics(before), 0);
        assert_int_equal(found->code, COLLATO_CODE_HOST_MISMATCH);
        assert_int_equal(found->fix_kind, COLLATO_FIX_EXECUTE);
        database_run(database, found->fix.data);
        collato_catalog_free(catalog);
        assert_ok(collato_connection_catalog(database, &catalog, &error));
        collato_translation *after = translate_column(catalog, request, NULL);
        assert_int_equal(collato_diagnostics_count(collato_translation_diagnostics(after)), 0);
        assert_text(collato_translation_describe(after)->sql, "v = :value");
        collato_translation_free(before);
        collato_translation_free(after);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_value_gives_the_hosts_rows),
        cmocka_unit_test(the_rows_are_the_same_on_any_collation_with_any_index),
        cmocka_unit_test(a_utf16_file_gives_the_same_rows_or_refuses),
        cmocka_unit_test(an_index_under_the_hosts_collation_is_used),
        cmocka_unit_test(ordinal_equality_uses_the_columns_index_whatever_its_collation),
        cmocka_unit_test(what_ordinal_ignore_case_takes_as_equal_casefold_does_too),
        cmocka_unit_test(a_comparison_without_a_rule_follows_the_column),
        cmocka_unit_test(a_list_may_be_parameters_an_array_or_a_query),
        cmocka_unit_test(two_columns_or_an_expression_compare_without_a_conflict),
        cmocka_unit_test(a_column_of_numeric_affinity_is_compared_as_text),
        cmocka_unit_test(host_nulls_are_equal_and_least_and_never_unknown),
        cmocka_unit_test(casing_is_the_cultures),
        cmocka_unit_test(the_fix_of_a_host_mismatch_ends_it),
    };
    return cmocka_run_group_tests(tests, NULL, close_database);
}
