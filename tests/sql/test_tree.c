/* What the parser puts in the tree, and our additions to the grammar. */
#include "core/sql/parser.h"
#include "tests/support/test.h"

static struct arena arena;
static collato_text source;

#define assert_span(span, expected) assert_text(text_slice(source, span), expected)

static int free_tree(void **state)
{
    (void)state;
    arena_free(&arena);
    return 0;
}

static struct statement *parsed(const char *sql)
{
    struct statement *statement;
    source = text_of(sql);
    assert_int_equal(parse_statement(&arena, source, DIALECT_COLLATO, &statement, NULL), COLLATO_OK);
    return statement;
}

static struct result_column *first_result(const char *sql)
{
    return parsed(sql)->select->arms->results.items;
}

static void stops_at_the_end_of_the_first_statement(void **state)
{
    (void)state;
    struct statement *statement = parsed("/* a */ EXPLAIN QUERY PLAN SELECT 1 /* b */; 'open");
    assert_span(statement->span, "EXPLAIN QUERY PLAN SELECT 1");
    assert_int_equal(statement->explain, EXPLAIN_PLAN);
    assert_string_equal(source.data + statement->end, " 'open");
    assert_int_equal(parsed(" ; SELECT 1")->end, 2);
    assert_int_equal(parsed("-- nothing")->kind, STATEMENT_EMPTY);
}

static void joins_a_collation_and_its_modifiers_into_one_name(void **state)
{
    static const char *const cases[][3] = {
        {"SELECT a COLLATE \"de-DE\"", "de-DE", "\"de-DE\""},
        {"SELECT a COLLATE LOCALE(\"tr_TR\") NOCASE b", "tr_TR_NOCASE", "LOCALE(\"tr_TR\") NOCASE"},
        {"SELECT a COLLATE ja nokana NUMERIC", "ja_nokana_NUMERIC", "ja nokana NUMERIC"},
        {"SELECT a COLLATE NOCASE numeric", "NOCASE", "NOCASE"},
        {"SELECT a COLLATE de \"numeric\"", "de", "de"},
        {"SELECT a COLLATE locale", "locale", "locale"}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct collate_clause *clause = first_result(cases[i][0])->expression->collate;
        assert_text(clause->name, cases[i][1]);
        assert_span(clause->name_span, cases[i][2]);
    }
}

static void tells_the_operator_ilike_from_an_alias(void **state)
{
    (void)state;
    struct expression *match = first_result("SELECT ilike NOT ILIKE ilike ESCAPE '!' ilike")->expression;
    assert_true(match->operation == OPERATION_ILIKE && match->negated && match->operands.count == 3);
    assert_span(match->operator_span, "NOT ILIKE");
    assert_span(match->escape_span, "ESCAPE");
    assert_text(first_result("SELECT a ilike FROM t")->alias.text, "ilike");
    assert_text(first_result("SELECT a ilike WINDOW w AS ()")->alias.text, "ilike");
    assert_int_equal(first_result("SELECT a ilike window")->expression->operation, OPERATION_ILIKE);
}

static void keeps_parentheses_in_spans_and_counts_height_through_subqueries(void **state)
{
    (void)state;
    struct expression *test = first_result("SELECT (('a')) IS NOT DISTINCT FROM (SELECT 1 WHERE -b)")->expression;
    assert_int_equal(test->operation, OPERATION_IS);
    assert_span(test->operator_span, "IS NOT DISTINCT FROM");
    assert_span(test->operands.items[0]->span, "(('a'))");
    assert_span(test->operands.items[0]->literal.span, "'a'");
    assert_span(test->operands.items[1]->select->span, "SELECT 1 WHERE -b");
    assert_int_equal(test->height, 4);
}

static void makes_up_a_query_for_a_table_after_in(void **state)
{
    (void)state;
    struct select *select = first_result("SELECT a IN main.f(1)")->expression->select;
    assert_true(select->made_up && !select->arms->results.items->expression);
    assert_span(select->span, "main.f(1)");
    assert_int_equal(select->arms->from.items->kind, SOURCE_FUNCTION);
}

static void records_how_sources_join(void **state)
{
    (void)state;
    struct select *select =
        parsed("SELECT 1 FROM a, b x NOT INDEXED USING (k) NATURAL LEFT JOIN c RIGHT LEFT JOIN d LIMIT 1, 2")->select;
    struct source *sources = select->arms->from.items;
    assert_span(sources[1].span, "b x NOT INDEXED");
    assert_span(sources[1].using_span, "USING (k)");
    assert_span(sources[2].natural_span, "NATURAL");
    assert_true(sources[1].join == JOIN_INNER && sources[2].join == JOIN_LEFT && sources[3].join == JOIN_FULL);
    assert_span(select->tail.limit->span, "2");
    assert_span(select->tail.offset->span, "1");
}

static void describes_columns_and_constraints(void **state)
{
    (void)state;
    struct create_table *table = parsed("CREATE TABLE t (id INTEGER PRIMARY KEY AUTO, \"a\"\"b\" DEFAULT x, c INT "
                                        "GENERATED ALWAYS AS ( id ) STORED, CONSTRAINT k UNIQUE (c DESC)) STRICT")
                                     ->table;
    struct column_definition *columns = table->columns;
    assert_span(columns[0].constraints.items->auto_span, "AUTO");
    assert_true(columns[0].constraints.items->autoincrement && table->strict);
    assert_text(columns[1].name.text, "a\"b");
    assert_int_equal(columns[1].type_span.start, columns[1].name.span.end);
    assert_int_equal(columns[1].constraints.items->expression->literal.kind, LITERAL_STRING);
    assert_span(columns[2].type_span, "INT");
    assert_span(columns[2].constraints.items->body_span, "( id )");
    assert_true(columns[2].constraints.items->stored);
    assert_span(table->constraints.items->span, "CONSTRAINT k UNIQUE (c DESC)");
    assert_span(table->constraints.items->terms.items->span, "c DESC");
}

static void reads_our_own_statements(void **state)
{
    (void)state;
    struct alter_table *alter =
        parsed("ALTER TABLE t MODIFY COLUMN a TEXT COLLATE mine NOCASE, MODIFY modify COLLATE RTRIM")->alter;
    assert_int_equal(alter->definition_count, 2);
    assert_text(alter->definitions[0].constraints.items->collate.name, "mine_NOCASE");
    assert_text(alter->definitions[1].name.text, "modify");

    struct create_index *index = parsed("CREATE INDEX hash ON hash USING hash (hash)")->index;
    assert_int_equal(index->method, INDEX_METHOD_HASH);
    assert_span(index->method_span, "USING hash");

    struct statement *create = parsed("CREATE COLLATION IF NOT EXISTS s.c (rules = '&z < ''', LOCALE = 'de')");
    assert_true(create->kind == STATEMENT_CREATE_COLLATION && create->conditional);
    assert_text(create->object.schema.text, "s");
    assert_text(create->collation->rules, "&z < '");
    assert_text(create->collation->locale, "de");
    assert_int_equal(parsed("DROP COLLATION IF EXISTS c")->kind, STATEMENT_DROP_COLLATION);
}

static void leaves_our_additions_out_of_sqlites_dialect(void **state)
{
    static const char *const statements[] = {
        "SELECT a ILIKE b", "SELECT a COLLATE LOCALE('de')",       "CREATE TABLE t (a COLLATE de NOCASE)",
        "DROP COLLATION c", "CREATE TABLE t (a PRIMARY KEY AUTO)", "CREATE INDEX i ON t USING HASH (a)"};
    struct statement *statement;
    (void)state;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        assert_int_not_equal(parsed(statements[i])->kind, STATEMENT_EMPTY);
        assert_int_equal(parse_statement(&arena, source, DIALECT_SQLITE, &statement, NULL), COLLATO_ERROR_SYNTAX);
    }
    source = TEXT("CREATE VIEW v (a COLLATE nocase DESC, b) AS SELECT 1, 2");
    assert_int_equal(parse_statement(&arena, source, DIALECT_SQLITE, &statement, NULL), COLLATO_OK);
    assert_int_equal(statement->view->columns.count, 2);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(stops_at_the_end_of_the_first_statement),
        cmocka_unit_test(joins_a_collation_and_its_modifiers_into_one_name),
        cmocka_unit_test(tells_the_operator_ilike_from_an_alias),
        cmocka_unit_test(keeps_parentheses_in_spans_and_counts_height_through_subqueries),
        cmocka_unit_test(makes_up_a_query_for_a_table_after_in),
        cmocka_unit_test(records_how_sources_join),
        cmocka_unit_test(describes_columns_and_constraints),
        cmocka_unit_test(reads_our_own_statements),
        cmocka_unit_test(leaves_our_additions_out_of_sqlites_dialect),
    };
    return cmocka_run_group_tests(tests, NULL, free_tree);
}
