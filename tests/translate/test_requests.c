/* Translations without a database, as an ORM asks for them: the SQL, the tree, the diagnostics and the refusals. */
#include "tests/sqlite/database.h"

#include <collato/translate.h>

static collato_translation *last;

static int forget(void **state)
{
    (void)state;
    collato_translation_free(last);
    last = NULL;
    return 0;
}

static collato_operand column_of(const char *collation)
{
    return (collato_operand){.size = sizeof(collato_operand),
                             .kind = COLLATO_OPERAND_COLUMN,
                             .table = TEXT("users"),
                             .column = TEXT("name"),
                             .collation = text_of(collation),
                             .type = TEXT("TEXT")};
}

/* The result lasts until the next call. */
static const collato_translation_info *translate_with(collato_request request, collato_operand left,
                                                      const collato_operand *right)
{
    forget(NULL);
    request.size = sizeof request;
    assert_ok(collato_translate(NULL, &request, &left, right, &last, &error));
    return collato_translation_describe(last);
}

static collato_text sql_of(collato_operation operation, collato_comparison comparison, const char *collation)
{
    return translate_with((collato_request){.operation = operation, .comparison = comparison, .culture = TEXT("de-DE")},
                          column_of(collation), NULL)
        ->sql;
}

static const collato_diagnostic *finding(void)
{
    return collato_diagnostics_at(collato_translation_diagnostics(last), 0);
}

static void assert_refused(collato_request request, collato_operand left, const collato_operand *right,
                           collato_status status, const char *part)
{
    collato_translation *translation;
    collato_error *error = NULL;
    request.size = sizeof request;
    assert_int_equal(collato_translate(NULL, &request, &left, right, &translation, &error), status);
    assert_null(translation);
    assert_text_holds(collato_error_message(error), part);
    collato_error_free(error);
}

static void each_mapping_gives_the_documented_collation(void **state)
{
    (void)state;
    static const struct {
        collato_comparison comparison;
        uint32_t options;
        const char *collations[2];
    } TABLE[] = {{COLLATO_COMPARISON_COLUMN, 0, {"", ""}},
                 {COLLATO_COMPARISON_ORDINAL, 0, {"BINARY", ""}},
                 {COLLATO_COMPARISON_ORDINAL_IGNORE_CASE, 0, {"NOCASE", "NOCASE"}},
                 {COLLATO_COMPARISON_INVARIANT_CULTURE, 0, {"en_US", ""}},
                 {COLLATO_COMPARISON_CURRENT_CULTURE, 0, {"tr_TR", ""}},
                 {COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE, 0, {"UNICODE_CI", "NOCASE"}},
                 {COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE, 0, {"tr_TR_NOCASE", "UNICODE_CI"}},
                 {COLLATO_COMPARISON_CULTURE, COLLATO_COMPARE_IGNORE_NON_SPACE, {"tr_TR_NOACCENT", "tr_TR_NOACCENT"}},
                 {COLLATO_COMPARISON_CULTURE, COLLATO_COMPARE_ORDINAL_IGNORE_CASE, {"NOCASE", "NOCASE"}},
                 {COLLATO_COMPARISON_CULTURE, COLLATO_COMPARE_ORDINAL, {"BINARY", "BINARY"}},
                 {COLLATO_COMPARISON_CASEFOLD, 0, {"CASEFOLD", "CASEFOLD"}}};
    for (size_t i = 0; i < 2 * COUNT_OF(TABLE); i++) {
        collato_request request = {.size = sizeof request,
                                   .comparison = TABLE[i / 2].comparison,
                                   .culture = TEXT("tr-TR"),
                                   .compare_options = TABLE[i / 2].options,
                                   .mapping = (collato_mapping)(i % 2)};
        const char *expected = TABLE[i / 2].collations[i % 2];
        collato_string *name;
        assert_ok(collato_request_collation(&request, &name, &error));
        assert_text(collato_string_text(name), expected);
        collato_string_free(name);
        assert_text(translate_with(request, column_of("RTRIM"), NULL)->collation, *expected ? expected : "RTRIM");
    }
}

static void collate_appears_only_where_the_column_differs(void **state)
{
    (void)state;
    assert_text(sql_of(COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL, NULL), "name = :value");
    assert_text(sql_of(COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL, "ORDINAL"), "name = :value");
    assert_text(sql_of(COLLATO_OPERATION_LESS, COLLATO_COMPARISON_ORDINAL, NULL), "name COLLATE ORDINAL < :value");
    assert_text(sql_of(COLLATO_OPERATION_ORDER, COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE, "UNICODE_CI"), "name");
    assert_null(finding());
    assert_text(sql_of(COLLATO_OPERATION_CONTAINS, COLLATO_COMPARISON_CASEFOLD, "nocase"),
                "collato_contains(name COLLATE CASEFOLD, :value)");
}

static void both_are_tested_only_where_one_equality_implies_the_other(void **state)
{
    (void)state;
    assert_text(sql_of(COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL, "EF_DECIMAL"),
                "(name = :value AND name COLLATE BINARY = :value)");
    assert_text(sql_of(COLLATO_OPERATION_IN, COLLATO_COMPARISON_ORDINAL, "NOCASE"),
                "(name IN (:value) AND name COLLATE BINARY IN (:value))");
    assert_text(sql_of(COLLATO_OPERATION_EQUALS, COLLATO_COMPARISON_ORDINAL_IGNORE_CASE, "UNICODE"),
                "name COLLATE NOCASE = :value");
    assert_text(sql_of(COLLATO_OPERATION_GROUP, COLLATO_COMPARISON_ORDINAL, "NOCASE"), "name COLLATE BINARY");
}

static void a_search_without_accents_names_its_own_locale_quietly(void **state)
{
    (void)state;
    collato_request request = {.operation = COLLATO_OPERATION_ENDS_WITH,
                               .comparison = COLLATO_COMPARISON_CULTURE,
                               .culture = TEXT("de-DE"),
                               .compare_options = COLLATO_COMPARE_IGNORE_NON_SPACE};
    assert_text_holds(translate_with(request, column_of("en_US_NOACCENT"), NULL)->sql, "COLLATE de_DE_NOACCENT");
    assert_null(finding());
}

static void a_position_is_in_the_hosts_units(void **state)
{
    (void)state;
    assert_text_holds(sql_of(COLLATO_OPERATION_INDEX_OF, COLLATO_COMPARISON_ORDINAL, NULL), "collato_index_of(");
    assert_text_holds(sql_of(COLLATO_OPERATION_INDEX_OF, COLLATO_COMPARISON_CASEFOLD, NULL), "collato_find(");
    collato_request request = {.operation = COLLATO_OPERATION_INDEX_OF, .host = COLLATO_HOST_PYTHON};
    assert_text_holds(translate_with(request, column_of(NULL), NULL)->sql, "collato_find(");
}

static void operands_are_quoted_or_enclosed(void **state)
{
    (void)state;
    collato_request request = {.comparison = COLLATO_COMPARISON_ORDINAL_IGNORE_CASE};
    collato_operand left = column_of(NULL);
    left.column = TEXT("a\"; DROP TABLE t; --");
    assert_text(translate_with(request, left, NULL)->sql, "\"a\"\"; DROP TABLE t; --\" COLLATE NOCASE = :value");
    left.sql = TEXT("\"u\".name");
    collato_operand value = {sizeof value, .sql = TEXT("@p")};
    assert_text(translate_with(request, value, &left)->sql, "@p = \"u\".name COLLATE NOCASE");
    assert_text(translate_with(request, value, NULL)->sql, "@p COLLATE NOCASE = :value");
    left = (collato_operand){sizeof left, COLLATO_OPERAND_EXPRESSION, .sql = TEXT("a || b")};
    assert_text(translate_with(request, left, NULL)->sql, "(a || b) COLLATE NOCASE = :value");
    left.collation = TEXT("NOCASE");
    assert_text(translate_with(request, left, NULL)->sql, "(a || b) = :value");
}

static void the_nodes_are_the_sql_in_postfix_order(void **state)
{
    (void)state;
    static const collato_node EXPECTED[] = {{COLLATO_NODE_LEFT, COLLATO_NODE_TYPE_TEXT, 0, {0}},
                                            {COLLATO_NODE_RIGHT, COLLATO_NODE_TYPE_TEXT, 0, {0}},
                                            {COLLATO_NODE_EQUAL, COLLATO_NODE_TYPE_BOOLEAN, 2, {0}},
                                            {COLLATO_NODE_LEFT, COLLATO_NODE_TYPE_TEXT, 0, {0}},
                                            {COLLATO_NODE_COLLATE, COLLATO_NODE_TYPE_TEXT, 1, {"BINARY", 6}},
                                            {COLLATO_NODE_RIGHT, COLLATO_NODE_TYPE_TEXT, 0, {0}},
                                            {COLLATO_NODE_EQUAL, COLLATO_NODE_TYPE_BOOLEAN, 2, {0}},
                                            {COLLATO_NODE_AND, COLLATO_NODE_TYPE_BOOLEAN, 2, {0}}};
    collato_operand left = {sizeof left, COLLATO_OPERAND_COLUMN, .collation = TEXT("NOCASE")};
    assert_int_equal(
        translate_with((collato_request){.comparison = COLLATO_COMPARISON_ORDINAL}, left, NULL)->node_count,
        COUNT_OF(EXPECTED));
    for (size_t i = 0; i < COUNT_OF(EXPECTED); i++) {
        const collato_node *node = collato_translation_node_at(last, i);
        assert_int_equal(node->kind, EXPECTED[i].kind);
        assert_int_equal(node->type, EXPECTED[i].type);
        assert_int_equal(node->argument_count, EXPECTED[i].argument_count);
        assert_true(text_equals(node->name, EXPECTED[i].name));
    }
    assert_null(collato_translation_node_at(last, COUNT_OF(EXPECTED)));
}

static void a_mismatch_has_its_span_its_origins_and_a_fix_in_the_hosts_language(void **state)
{
    (void)state;
    collato_request request = {.operation = COLLATO_OPERATION_STARTS_WITH,
                               .comparison = COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE,
                               .culture = TEXT("tr-TR")};
    collato_operand left = column_of(NULL);
    left.host_type = TEXT("User");
    left.host_member = TEXT("Name");
    translate_with(request, left, NULL);
    assert_text(text_slice(finding()->source, finding()->span), "name");
    assert_int_equal(finding()->severity, COLLATO_SEVERITY_WARNING);
    assert_text(finding()->first.collation, "BINARY");
    assert_text(finding()->first.source, "users.name");
    assert_text(finding()->second.collation, "tr_TR_NOCASE");
    assert_text(finding()->second.source, "CurrentCultureIgnoreCase (tr-TR)");
    assert_text(finding()->fix, "ALTER TABLE users MODIFY COLUMN name TEXT COLLATE tr_TR_NOCASE;");
    request.host = COLLATO_HOST_DOTNET;
    translate_with(request, left, NULL);
    assert_int_equal(finding()->fix_kind, COLLATO_FIX_HOST_CODE);
    assert_text(finding()->fix, "modelBuilder.Entity<User>().Property(e => e.Name).UseCollation(\"tr_TR_NOCASE\");");
    request.host = COLLATO_HOST_PYTHON;
    translate_with(request, left, NULL);
    assert_text(finding()->fix, "Name = Column(\"name\", String(collation=\"tr_TR_NOCASE\"))");
    request.flags = COLLATO_REQUEST_STRICT;
    assert_refused(request, left, NULL, COLLATO_ERROR_DIAGNOSTIC, "host-mismatch");
}

static void the_simple_mapping_notes_what_it_leaves_to_the_column(void **state)
{
    (void)state;
    collato_request request = {
        .comparison = COLLATO_COMPARISON_ORDINAL, .mapping = COLLATO_MAPPING_SIMPLE, .flags = COLLATO_REQUEST_STRICT};
    assert_text(translate_with(request, column_of("NOCASE"), NULL)->sql, "name = :value");
    assert_int_equal(finding()->severity, COLLATO_SEVERITY_NOTE);
    translate_with(request, column_of(NULL), NULL);
    assert_null(finding());
}

static void a_trusted_index_ends_a_mismatch(void **state)
{
    (void)state;
    collato_connection *database = database_open(":memory:", 0);
    database_run(database, "CREATE TABLE users(name TEXT); CREATE INDEX i ON users USING HASH (name COLLATE NOCASE)");
    collato_catalog *catalog;
    assert_ok(collato_connection_catalog(database, &catalog, &error));
    collato_operand left = column_of(NULL);
    static const struct {
        collato_operation operation;
        uint32_t flags;
        bool warns;
    } CASES[] = {{COLLATO_OPERATION_EQUALS, 0, true},
                 {COLLATO_OPERATION_EQUALS, COLLATO_REQUEST_TRUST_INDEXES, false},
                 {COLLATO_OPERATION_LESS, COLLATO_REQUEST_TRUST_INDEXES, true}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        collato_request request = {sizeof request, CASES[i].operation, COLLATO_COMPARISON_ORDINAL_IGNORE_CASE,
                                   .flags = CASES[i].flags};
        forget(NULL);
        assert_ok(collato_translate(catalog, &request, &left, NULL, &last, &error));
        assert_int_equal(finding() != NULL, CASES[i].warns);
    }
    collato_catalog_free(catalog);
    collato_connection_close(database);
}

static void what_cannot_be_exact_is_refused_with_the_reason(void **state)
{
    (void)state;
    collato_request request = {.operation = COLLATO_OPERATION_CONTAINS,
                               .comparison = COLLATO_COMPARISON_CULTURE,
                               .compare_options = COLLATO_COMPARE_NUMERIC_ORDERING};
    assert_refused(request, column_of(NULL), NULL, COLLATO_ERROR_UNSUPPORTED, "NUMERIC");
    assert_refused((collato_request){.operation = COLLATO_OPERATION_ENDS_WITH}, column_of("de_NUMERIC"), NULL,
                   COLLATO_ERROR_UNSUPPORTED, "NUMERIC");
    request = (collato_request){.operation = COLLATO_OPERATION_UPPER, .host = COLLATO_HOST_PYTHON};
    assert_refused(request, column_of(NULL), NULL, COLLATO_ERROR_UNSUPPORTED, "full mappings");
    request = (collato_request){.operation = COLLATO_OPERATION_IN, .flags = COLLATO_REQUEST_HOST_NULLS};
    assert_refused(request, column_of(NULL), NULL, COLLATO_ERROR_UNSUPPORTED, "NULL");
}

static void bad_input_is_an_error_that_names_it(void **state)
{
    (void)state;
    static const char *const NO_PARAMETERS[] = {"'x'", "?", ":a, :b", ":a OR 1", ":a --"};
    for (size_t i = 0; i < COUNT_OF(NO_PARAMETERS); i++) {
        collato_operand value = {sizeof value, .sql = text_of(NO_PARAMETERS[i])};
        assert_refused((collato_request){0}, column_of(NULL), &value, COLLATO_ERROR_ARGUMENT, NO_PARAMETERS[i]);
    }
    collato_request request = {.comparison = COLLATO_COMPARISON_CURRENT_CULTURE, .culture = TEXT("tr-TRR")};
    assert_refused(request, column_of(NULL), NULL, COLLATO_ERROR_COLLATION, "tr-TRR");
    request.culture = TEXT("NOCASE");
    assert_refused(request, column_of(NULL), NULL, COLLATO_ERROR_COLLATION, "NOCASE");
    assert_refused((collato_request){.operation = 99}, column_of(NULL), NULL, COLLATO_ERROR_ARGUMENT, "operation");
    assert_refused((collato_request){.compare_options = 1}, column_of(NULL), NULL, COLLATO_ERROR_ARGUMENT,
                   "CompareOptions");
    collato_operand right = column_of(NULL);
    assert_refused((collato_request){.operation = COLLATO_OPERATION_ORDER}, right, &right, COLLATO_ERROR_ARGUMENT,
                   "one operand");
    assert_refused((collato_request){.operation = COLLATO_OPERATION_IN}, right, &right, COLLATO_ERROR_ARGUMENT, "list");
}

static void a_failed_allocation_is_an_error(void **state)
{
    (void)state;
    collato_operand left = column_of("sv_SE");
    for (collato_dialect dialect = COLLATO_DIALECT_SQLITE; dialect <= COLLATO_DIALECT_POSTGRESQL; dialect++) {
        collato_request request = {sizeof request, .comparison = COLLATO_COMPARISON_ORDINAL,
                                   .flags = COLLATO_REQUEST_HOST_NULLS, .dialect = dialect};
        translate_with(request, left, NULL);
        for (size_t allowed = 0, failed = 1; failed; allowed++) {
            collato_translation *translation;
            allocations_fail_after(allowed);
            collato_status status = collato_translate(NULL, &request, &left, NULL, &translation, NULL);
            failed = allocations_restore();
            assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
            collato_translation_free(translation);
        }
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_mapping_gives_the_documented_collation),
        cmocka_unit_test(collate_appears_only_where_the_column_differs),
        cmocka_unit_test(both_are_tested_only_where_one_equality_implies_the_other),
        cmocka_unit_test(a_search_without_accents_names_its_own_locale_quietly),
        cmocka_unit_test(a_position_is_in_the_hosts_units),
        cmocka_unit_test(operands_are_quoted_or_enclosed),
        cmocka_unit_test(the_nodes_are_the_sql_in_postfix_order),
        cmocka_unit_test(a_mismatch_has_its_span_its_origins_and_a_fix_in_the_hosts_language),
        cmocka_unit_test(the_simple_mapping_notes_what_it_leaves_to_the_column),
        cmocka_unit_test(a_trusted_index_ends_a_mismatch),
        cmocka_unit_test(what_cannot_be_exact_is_refused_with_the_reason),
        cmocka_unit_test(bad_input_is_an_error_that_names_it),
        cmocka_unit_test(a_failed_allocation_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, forget);
}
