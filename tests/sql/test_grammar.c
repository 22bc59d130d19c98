/* The parser against SQLite itself: what each accepts, how operators bind, and how parameters are numbered. */
#include "core/sql/lexer.h"
#include "core/sql/parser.h"
#include "tests/sql/corpus.h"
#include "tests/support/test.h"

#include <sqlite3.h>

enum verdict {
    ACCEPTED,
    BAD_SYNTAX,
    BAD_MEANING /* SQLite stops there, so the rest of the syntax is unknown. */
};

static int open_database(void **state)
{
    sqlite3 *database = NULL;
    int code = sqlite3_open(":memory:", &database);
    *state = database;
    return code || sqlite3_exec(database, corpus_schema, NULL, NULL, NULL);
}

static int close_database(void **state)
{
    return sqlite3_close(*state);
}

static enum verdict verdict_of_sqlite(sqlite3 *database, const char *sql)
{
    sqlite3_stmt *statement = NULL;
    if (sqlite3_prepare_v2(database, sql, -1, &statement, NULL) == SQLITE_OK) {
        sqlite3_finalize(statement);
        return ACCEPTED;
    }
    const char *message = sqlite3_errmsg(database);
    return strstr(message, ": syntax error") || strstr(message, "unrecognized token") ||
                   strstr(message, "incomplete input")
               ? BAD_SYNTAX
               : BAD_MEANING;
}

static bool parses(const char *sql, enum dialect dialect)
{
    struct arena arena = {0};
    struct statement *statement;
    collato_status status = parse_statement(&arena, text_of(sql), dialect, &statement, NULL);
    arena_free(&arena);
    return status == COLLATO_OK;
}

static void reads_every_rule_of_the_grammar(void **state)
{
    for (size_t i = 0; i < corpus_count; i++) {
        if (verdict_of_sqlite(*state, corpus[i]) != ACCEPTED) {
            fail_msg("%s: %s", corpus[i], sqlite3_errmsg(*state));
        }
        if (!parses(corpus[i], DIALECT_COLLATO) || !parses(corpus[i], DIALECT_SQLITE)) {
            fail_msg("refused: %s", corpus[i]);
        }
    }
}

static void reads_what_later_versions_and_optional_builds_add(void **state)
{
    static const char *const statements[] = {
        "SELECT 1_000, 0xdead_beef, 1_0.0_1e1_0",
        "SELECT group_concat(DISTINCT a ORDER BY b DESC, c) FILTER (WHERE a) FROM t",
        "SELECT left(a, 1), percentile(50) WITHIN GROUP (ORDER BY a) FROM t",
        "UPDATE t SET a = 1 RETURNING a ORDER BY b LIMIT 1 OFFSET 2",
        "DELETE FROM t ORDER BY b LIMIT 1",
        "CREATE TRIGGER n DELETE ON t BEGIN DELETE FROM main.u AS x; SELECT RAISE(FAIL, 'a' || old.a); END",
        "ALTER TABLE t ADD CONSTRAINT k CHECK (a) ON CONFLICT FAIL",
        "ALTER TABLE t ADD CHECK (a)",
        "ALTER TABLE t DROP CONSTRAINT k",
        "ALTER TABLE t ALTER COLUMN a SET NOT NULL ON CONFLICT IGNORE",
        "ALTER TABLE t ALTER a DROP NOT NULL"};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(statements); i++) {
        if (!parses(statements[i], DIALECT_COLLATO)) {
            fail_msg("refused: %s", statements[i]);
        }
    }
}

static void knows_the_keywords_that_sqlite_has(void **state)
{
    (void)state;
    for (enum token_kind kind = TOKEN_WORD + 1; kind < TOKEN_KIND_COUNT; kind++) {
        collato_text word = keyword_text(kind);
        assert_true(sqlite3_keyword_check(word.data, (int)word.length));
        assert_int_equal(keyword_of(word), kind);
    }
    for (int i = 0; i < sqlite3_keyword_count(); i++) {
        const char *word;
        int length;
        sqlite3_keyword_name(i, &word, &length);
        collato_text text = {word, (size_t)length};
        assert_true(token_is_keyword(keyword_of(text)) || text_equals(text, TEXT("WITHIN")));
    }
}

static collato_text random_token(uint64_t *seed)
{
    static const char *const others[] = {"(",       ")",      ",",      ".",     "*",  "=",    "-",     "<",
                                         ";",       "1",      "'s'",    "\"q\"", "a",  "?",    "ilike", "auto",
                                         "numeric", "locale", "modify", "x'0'",  "1x", "/**/", "!"};
    if (random_below(seed, 2)) {
        return text_of(RANDOM_OF(seed, others));
    }
    return keyword_text(TOKEN_WORD + 1 + random_below(seed, TOKEN_KIND_COUNT - TOKEN_WORD - 1));
}

/* Replaces, inserts or drops one token, or cuts the statement there. */
static void add_mutant(struct buffer *out, collato_text sql, uint64_t *seed)
{
    struct token token = token_next(sql, 0);
    for (size_t place = random_below(seed, sql.length + 1); token.span.end < place;) {
        token = token_next(sql, token.span.end);
    }
    size_t choice = random_below(seed, 8);
    buffer_add(out, (collato_text){sql.data, token.span.start});
    buffer_add_byte(out, ' ');
    buffer_add(out, choice < 6 ? random_token(seed) : TEXT(""));
    buffer_add_byte(out, ' ');
    if (choice != 7) {
        buffer_add(out, text_slice(sql, (collato_span){choice < 3 ? token.span.start : token.span.end, sql.length}));
    }
}

/* Whether the syntax that this SQLite refuses may be that of a later one, or of an old schema. */
static bool may_be_another_version(sqlite3 *database, const char *sql)
{
    collato_text text = text_of(sql);
    int offset = sqlite3_error_offset(database);
    struct token before = {0};
    struct token token = token_next_significant(text, 0);
    bool in_raise = false;
    while ((int)token.span.start < offset) {
        in_raise = token.kind == KEYWORD_RAISE || (in_raise && token.kind != TOKEN_CLOSE);
        before = token;
        token = token_next_significant(text, token.span.end);
    }
    bool join_word_call = token.kind == TOKEN_OPEN && token_is_keyword(before.kind);
    return in_raise || join_word_call || token.kind == KEYWORD_ORDER || token.kind == KEYWORD_LIMIT ||
           (strstr(sql, "ALTER") && (token.kind == KEYWORD_CONSTRAINT || token.kind == KEYWORD_ALTER)) ||
           (strstr(sql, "TRIGGER") && token.kind == KEYWORD_AS);
}

static void agrees_with_sqlite_on_mutated_statements(void **state)
{
    size_t counts[BAD_MEANING + 1] = {0};
    uint64_t seed = 1;
    struct buffer mutant = {0};
    for (size_t round = 0; round < test_rounds(30000); round++) {
        buffer_set_length(&mutant, 0);
        add_mutant(&mutant, text_of(corpus[round % corpus_count]), &seed);
        if (token_next(buffer_text(&mutant), 0).kind == TOKEN_SEMICOLON) {
            continue; /* SQLite goes on to the next statement. */
        }
        enum verdict verdict = verdict_of_sqlite(*state, mutant.data);
        counts[verdict]++;
        if (verdict == ACCEPTED && !(parses(mutant.data, DIALECT_COLLATO) && parses(mutant.data, DIALECT_SQLITE))) {
            fail_msg("refused: %s", mutant.data);
        }
        if (verdict == BAD_SYNTAX && parses(mutant.data, DIALECT_SQLITE) &&
            !may_be_another_version(*state, mutant.data)) {
            fail_msg("accepted: %s: %s", mutant.data, sqlite3_errmsg(*state));
        }
    }
    assert_true(counts[ACCEPTED] > 1000 && counts[BAD_SYNTAX] > 10000);
    buffer_free(&mutant);
}

static void add_random_operators(struct buffer *out, uint64_t *seed)
{
    static const char *const prefixes[] = {"", "", "", "", "", "NOT ", "- ", "+", "~"};
    static const char *const operands[] = {"0", "1", "2", "3", "7", "'1'", "'a'", "'A'", "NULL"};
    static const char *const suffixes[] = {
        "", "", "", "", "", "", " ISNULL", " NOT NULL", " IN (1, 2)", " NOT IN (0, 3)", " COLLATE NOCASE"};
    static const char *const infixes[] = {"OR",
                                          "AND",
                                          "=",
                                          "<>",
                                          "IS",
                                          "IS NOT",
                                          "IS DISTINCT FROM",
                                          "<",
                                          ">=",
                                          "&",
                                          "|",
                                          "<<",
                                          "+",
                                          "-",
                                          "*",
                                          "/",
                                          "%",
                                          "||",
                                          "LIKE",
                                          "NOT GLOB",
                                          "BETWEEN 1 AND",
                                          "NOT BETWEEN 0 = 0 AND",
                                          "LIKE 1 < 2 ESCAPE 'x' ="};
    for (size_t left = 2 + random_below(seed, 4); left > 0; left--) {
        buffer_add_string(out, RANDOM_OF(seed, prefixes));
        buffer_add_string(out, RANDOM_OF(seed, operands));
        buffer_add_string(out, RANDOM_OF(seed, suffixes));
        buffer_format(out, " %s ", left > 1 ? RANDOM_OF(seed, infixes) : "");
    }
}

static void add_fully_parenthesized(struct buffer *out, collato_text sql, const struct expression *node)
{
    size_t done = node->span.start;
    buffer_add_byte(out, '(');
    for (size_t i = 0; i < node->operands.count; i++) {
        const struct expression *operand = node->operands.items[i];
        buffer_add(out, text_slice(sql, (collato_span){done, operand->span.start}));
        add_fully_parenthesized(out, sql, operand);
        done = operand->span.end;
    }
    buffer_add(out, text_slice(sql, (collato_span){done, node->span.end}));
    buffer_add_byte(out, ')');
}

static void binds_operators_as_sqlite_does(void **state)
{
    uint64_t seed = 2;
    for (size_t round = 0; round < test_rounds(10000); round++) {
        struct arena arena = {0};
        struct buffer plain = {.arena = &arena};
        struct buffer query = {.arena = &arena};
        struct expression *tree;
        sqlite3_stmt *statement;
        add_random_operators(&plain, &seed);
        assert_int_equal(parse_expression(&arena, buffer_text(&plain), DIALECT_COLLATO, &tree, NULL), COLLATO_OK);
        buffer_format(&query, "SELECT quote(%s) = quote", plain.data);
        add_fully_parenthesized(&query, buffer_text(&plain), tree);
        assert_int_equal(sqlite3_prepare_v2(*state, query.data, -1, &statement, NULL), SQLITE_OK);
        if (sqlite3_step(statement) != SQLITE_ROW || !sqlite3_column_int(statement, 0)) {
            fail_msg("%s", query.data);
        }
        sqlite3_finalize(statement);
        arena_free(&arena);
    }
}

static void numbers_parameters_as_sqlite_does(void **state)
{
    static const char *const names[] = {"?", "?1", "?3", "?03", "?12", ":a", ":A", "@a", "$a", ":b", ":c", "$x::y(z)"};
    uint64_t seed = 3;
    for (size_t round = 0; round < test_rounds(500); round++) {
        struct arena arena = {0};
        struct buffer sql = {.arena = &arena};
        struct statement *tree;
        sqlite3_stmt *statement;
        for (size_t i = 0; i < 12; i++) {
            buffer_format(&sql, "%s %s", i ? "," : "SELECT", RANDOM_OF(&seed, names));
        }
        assert_int_equal(parse_statement(&arena, buffer_text(&sql), DIALECT_COLLATO, &tree, NULL), COLLATO_OK);
        assert_int_equal(sqlite3_prepare_v2(*state, sql.data, -1, &statement, NULL), SQLITE_OK);
        assert_int_equal(tree->parameter_count, sqlite3_bind_parameter_count(statement));
        for (int number = 1; number <= (int)tree->parameter_count; number++) {
            collato_text name = text_of(sqlite3_bind_parameter_name(statement, number));
            assert_true(text_equals(tree->parameter_names[number - 1], name));
            sqlite3_bind_int(statement, number, number);
        }
        assert_int_equal(sqlite3_step(statement), SQLITE_ROW);
        for (int i = 0; i < 12; i++) {
            assert_int_equal(tree->select->arms->results.items[i].expression->parameter.number,
                             sqlite3_column_int(statement, i));
        }
        sqlite3_finalize(statement);
        arena_free(&arena);
    }
}

static void finds_the_text_that_names_a_result_column(void **state)
{
    const char *sql = "SELECT /* a */ 1 + /* b */ 2 /* c */ , (3) -- d \n, 4\t\n";
    struct arena arena = {0};
    struct statement *tree;
    sqlite3_stmt *statement;
    assert_int_equal(parse_statement(&arena, text_of(sql), DIALECT_COLLATO, &tree, NULL), COLLATO_OK);
    assert_int_equal(sqlite3_prepare_v2(*state, sql, -1, &statement, NULL), SQLITE_OK);
    for (int i = 0; i < 3; i++) {
        assert_text(text_slice(text_of(sql), tree->select->arms->results.items[i].name_span),
                    sqlite3_column_name(statement, i));
    }
    sqlite3_finalize(statement);
    arena_free(&arena);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_rule_of_the_grammar),
        cmocka_unit_test(reads_what_later_versions_and_optional_builds_add),
        cmocka_unit_test(knows_the_keywords_that_sqlite_has),
        cmocka_unit_test(agrees_with_sqlite_on_mutated_statements),
        cmocka_unit_test(binds_operators_as_sqlite_does),
        cmocka_unit_test(numbers_parameters_as_sqlite_does),
        cmocka_unit_test(finds_the_text_that_names_a_result_column),
    };
    return cmocka_run_group_tests(tests, open_database, close_database);
}
