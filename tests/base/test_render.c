/* The text of errors and diagnostics. */
#include "core/base/render.h"
#include "tests/support/test.h"

static void assert_rendering(const collato_diagnostic *diagnostic, collato_render_options options, const char *expected)
{
    collato_string *rendered;
    options.size = sizeof options;
    assert_int_equal(collato_diagnostic_render(diagnostic, &options, &rendered, NULL), COLLATO_OK);
    assert_text(collato_string_text(rendered), expected);
    collato_string_free(rendered);
}

static collato_span span_of(const char *source, const char *part)
{
    size_t start = (size_t)(strstr(source, part) - source);
    return (collato_span){start, start + strlen(part)};
}

static collato_diagnostic error_at(const char *source, const char *part)
{
    return (collato_diagnostic){.severity = COLLATO_SEVERITY_ERROR,
                                .message = TEXT("bad"),
                                .source = text_of(source),
                                .span = span_of(source, part)};
}

static void labels_both_origins_and_gives_the_fix(void **state)
{
    const char *sql = "SELECT '日本',\ta.k =\r\n  b.k";
    collato_diagnostic conflict = {.code = COLLATO_CODE_COLLATION_CONFLICT,
                                   .severity = COLLATO_SEVERITY_WARNING,
                                   .message = TEXT("they differ"),
                                   .source = text_of(sql),
                                   .span = span_of(sql, "a.k =\r\n  b.k"),
                                   .first = {TEXT("NOCASE"), TEXT("a.k"), span_of(sql, "a.k")},
                                   .second = {TEXT("BINARY"), TEXT("b.k"), span_of(sql, "b.k")},
                                   .help = TEXT("choose\none"),
                                   .fix_kind = COLLATO_FIX_REPLACE,
                                   .fix = TEXT("b.k COLLATE NOCASE"),
                                   .fix_span = span_of(sql, "b.k")};
    (void)state;
    assert_rendering(&conflict, (collato_render_options){.file = TEXT("q.sql"), .line = 9, .column = 5},
                     "warning[collation-conflict]: they differ\n"
                     "  --> q.sql:9:18\n"
                     "   |\n"
                     " 9 | SELECT '日本',    a.k =\n"
                     "   |                   ^^^^^\n"
                     "   |                   --- NOCASE, from a.k\n"
                     "10 |   b.k\n"
                     "   |   --- BINARY, from b.k\n"
                     "   = help: choose\n"
                     "           one\n"
                     "   = fix: replace `b.k` with `b.k COLLATE NOCASE`\n");
}

static void names_the_object_where_there_is_no_source(void **state)
{
    collato_diagnostic finding = {.code = COLLATO_CODE_ASCII_ONLY,
                                  .severity = COLLATO_SEVERITY_NOTE,
                                  .message = TEXT("old"),
                                  .object = TEXT("table t"),
                                  .first = {TEXT("SQLITE_NOCASE"), TEXT("t.v"), {0, 0}},
                                  .fix_kind = COLLATO_FIX_EXECUTE,
                                  .fix = TEXT("ALTER TABLE t")};
    (void)state;
    assert_rendering(
        &finding, (collato_render_options){0},
        "note[ascii-only]: old\n --> table t\n  = note: SQLITE_NOCASE, from t.v\n  = fix: ALTER TABLE t\n");
}

static void cuts_a_long_line_around_the_span(void **state)
{
    collato_diagnostic error =
        error_at("0123456789012345678901234567890123456789ééé here 678901234567890123456789", "here");
    (void)state;
    assert_rendering(&error, (collato_render_options){.width = 21},
                     "error: bad\n --> line 1, column 45\n  |\n"
                     "1 | ...789ééé here 678901234...\n"
                     "  |           ^^^^\n");
}

static void lets_no_control_character_through(void **state)
{
    collato_diagnostic error = error_at("\x1B[2J\r\xFF\xC2\x9B\xE2\x80\xA8 x", "x");
    error.message = TEXT("a\a\nerror: b");
    (void)state;
    assert_rendering(&error, (collato_render_options){.file = TEXT("\n")},
                     "error: a␇\n  error: b\n --> ␊:1:10\n  |\n1 | ␛[2J␍��� x\n  |          ^\n");
}

static void measures_text_as_a_terminal_does(void **state)
{
    static const struct {
        const char *text;
        size_t width;
    } cases[] = {{"", 0}, {"e\u0301", 1}, {"Ｗ日😀", 6}, {"ｱ", 1}, {"\u1112\u1161\u11AB", 2}, {"\t\xFF", 2}};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_int_equal(collato_display_width(cases[i].text, strlen(cases[i].text)), cases[i].width);
    }
}

static void renders_the_diagnostics_behind_an_error(void **state)
{
    collato_diagnostics list = {0};
    collato_error *raised;
    collato_error *other;
    struct buffer out = {0};
    (void)state;
    diagnostics_add(&list, NULL,
                    &(collato_diagnostic){
                        .code = COLLATO_CODE_INEXACT, .severity = COLLATO_SEVERITY_ERROR, .message = TEXT("near")});
    diagnostics_raise(&list, &raised);
    error_set(&other, COLLATO_ERROR_DRIFT, "stale");
    error_attach(&other, &list);
    render_error(&out, raised, &(collato_render_options){.flags = COLLATO_RENDER_COLOR});
    render_error(&out, other, &(collato_render_options){0});
    assert_text(buffer_text(&out),
                "\x1B[1;31merror[inexact]\x1B[0;1m: near\x1B[0m\nerror: stale\nerror[inexact]: near\n");
    buffer_free(&out);
    error_free(raised);
    error_free(other);
    diagnostics_clear(&list);
}

static void stays_short_for_any_bytes_and_spans(void **state)
{
    static const char *const pieces[] = {"a", "\n", "\r", "\t", "日", "\u0301", "\x80", "\xE2\x80", "          "};
    uint64_t seed = 4;
    (void)state;
    for (size_t round = 0; round < 3000; round++) {
        struct buffer source = {0};
        struct buffer out = {0};
        for (size_t count = random_below(&seed, 200); count > 0; count--) {
            buffer_add_string(&source, RANDOM_OF(&seed, pieces));
        }
        collato_diagnostic report = {.source = buffer_text(&source), .first.collation = TEXT("c")};
        report.span = (collato_span){random_below(&seed, source.length + 2), random_below(&seed, source.length + 2)};
        report.first.span = (collato_span){random_below(&seed, source.length + 2), source.length};
        render_diagnostic(&out, &report, &(collato_render_options){.width = 20});
        for (const char *line = out.data; *line; line += strcspn(line, "\n") + 1) {
            assert_in_range(collato_display_width(line, strcspn(line, "\n")), 1, 32);
        }
        buffer_free(&source);
        buffer_free(&out);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(labels_both_origins_and_gives_the_fix),
        cmocka_unit_test(names_the_object_where_there_is_no_source),
        cmocka_unit_test(cuts_a_long_line_around_the_span),
        cmocka_unit_test(lets_no_control_character_through),
        cmocka_unit_test(measures_text_as_a_terminal_does),
        cmocka_unit_test(renders_the_diagnostics_behind_an_error),
        cmocka_unit_test(stays_short_for_any_bytes_and_spans),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
