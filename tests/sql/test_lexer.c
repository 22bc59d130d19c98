/* Tokens, and the quoting of names. */
#include "core/sql/lexer.h"
#include "tests/support/test.h"

static void ends_each_token_where_sqlite_does(void **state)
{
    static const struct {
        const char *sql;
        enum token_kind kind;
        const char *token;
    } cases[] = {{" \t\r\n", TOKEN_END, ""},
                 {"\xEF\xBB\xBF sElEcT(", KEYWORD_SELECT, "sElEcT"},
                 {"selects$1é+", TOKEN_WORD, "selects$1é"},
                 {"-- a\r\nb", TOKEN_COMMENT, "-- a\r"},
                 {"/*/ a **/b", TOKEN_COMMENT, "/*/ a **/"},
                 {"/* open", TOKEN_COMMENT, "/* open"},
                 {"'a''b'''c", TOKEN_STRING, "'a''b'''"},
                 {"'a''", TOKEN_ILLEGAL, "'a''"},
                 {"[a]]", TOKEN_QUOTED_NAME, "[a]"},
                 {"x'0a'b", TOKEN_BLOB, "x'0a'"},
                 {"x'0'b", TOKEN_ILLEGAL, "x'0'"},
                 {"1.e+5.", TOKEN_REAL, "1.e+5"},
                 {"1e+", TOKEN_ILLEGAL, "1e"},
                 {"1__0", TOKEN_ILLEGAL, "1__0"},
                 {"0x1F.", TOKEN_INTEGER, "0x1F"},
                 {"?12a", TOKEN_PARAMETER, "?12"},
                 {"$a::b(;')c", TOKEN_PARAMETER, "$a::b(;')"},
                 {"$a(b c)", TOKEN_ILLEGAL, "$a(b"},
                 {"->>>", TOKEN_ARROW, "->>"},
                 {"<>=", TOKEN_NOT_EQUAL, "<>"}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct token token = token_next(text_of(cases[i].sql), 0);
        assert_text(text_slice(text_of(cases[i].sql), token.span), cases[i].token);
        assert_int_equal(token.kind, cases[i].kind);
    }
}

static void quotes_a_name_only_if_it_must(void **state)
{
    static const char *const cases[][2] = {{"name", "name"},   {"größe_1", "größe_1"}, {"Order", "\"Order\""},
                                           {"1st", "\"1st\""}, {"a b", "\"a b\""},     {" a", "\" a\""},
                                           {"", "\"\""},       {"a\"b", "\"a\"\"b\""}, {"$a", "\"$a\""}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct arena arena = {0};
        struct buffer out = {.arena = &arena};
        buffer_add_name(&out, text_of(cases[i][0]));
        assert_text(buffer_text(&out), cases[i][1]);
        assert_text(token_unquoted(&arena, buffer_text(&out)), cases[i][0]);
        arena_free(&arena);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(ends_each_token_where_sqlite_does),
        cmocka_unit_test(quotes_a_name_only_if_it_must),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
