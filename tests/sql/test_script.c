/* Scripts, through the public ABI. Each is fed in pieces of every size, which must make no difference. */
#include "core/base/buffer.h"
#include "core/sql/parser.h"
#include "tests/sql/corpus.h"
#include "tests/support/test.h"

#include <collato/script.h>

static collato_status take_statements(collato_script *script, struct buffer *transcript)
{
    for (;;) {
        collato_text statement;
        collato_error *error = NULL;
        collato_status status = collato_script_next(script, &statement, &error);
        if (status == COLLATO_OK && !statement.data) {
            return status;
        }
        collato_text text = error ? collato_error_message(error) : statement;
        buffer_format(transcript, "%zu:%zu<%.*s>", collato_script_line(script),
                      error ? 0 : collato_script_column(script), TEXT_ARGUMENTS(text));
        collato_error_free(error);
        if (status != COLLATO_OK) {
            return status;
        }
    }
}

/* Writes each statement as LINE:COLUMN<TEXT>, and an error as LINE:0<MESSAGE>. */
static collato_status read_script(collato_text bytes, size_t piece_size, struct buffer *transcript)
{
    collato_script *script = NULL;
    collato_status status = collato_script_open(NULL, &script, NULL);
    for (size_t done = 0; status == COLLATO_OK && done < bytes.length; done += piece_size) {
        size_t length = bytes.length - done < piece_size ? bytes.length - done : piece_size;
        status = collato_script_feed(script, (const uint8_t *)bytes.data + done, length, NULL);
        status = status == COLLATO_OK ? take_statements(script, transcript) : status;
    }
    if (status == COLLATO_OK) {
        collato_script_finish(script);
        status = take_statements(script, transcript);
    }
    collato_script_close(script);
    return status;
}

static void assert_script(collato_text bytes, collato_status status, const char *expected)
{
    for (size_t size = 1; size <= bytes.length + 1; size++) {
        struct buffer transcript = {0};
        assert_int_equal(read_script(bytes, size, &transcript), status);
        assert_text(buffer_text(&transcript), expected);
        buffer_free(&transcript);
    }
}

static void splits_only_at_semicolons_that_end_a_statement(void **state)
{
    (void)state;
    assert_script(TEXT(""), COLLATO_OK, "");
    assert_script(TEXT(";; -- a;\n/* b; */ /* open"), COLLATO_OK, "");
    assert_script(TEXT("é;\n  a ';''' \";\" `;` [;] -- ;\n /*/;*/ $p(;'); b - 1 /"), COLLATO_OK,
                  "1:1<é;>2:3<a ';''' \";\" `;` [;] -- ;\n /*/;*/ $p(;');>3:17<b - 1 />");
    assert_script(TEXT("é; 'open;"), COLLATO_OK, "1:1<é;>1:4<'open;>");
}

static void keeps_a_trigger_whole(void **state)
{
    (void)state;
    assert_script(TEXT("BEGIN;explain query plan create temp trigger t BEGIN a CASE END; b;/**/end;END;"), COLLATO_OK,
                  "1:1<BEGIN;>1:7<explain query plan create temp trigger t BEGIN a CASE END; b;/**/end;>1:76<END;>");
    assert_script(TEXT("CREATE TRIGGER broken; CREATE TABLE trigger(begin); a"), COLLATO_OK,
                  "1:1<CREATE TRIGGER broken;>1:24<CREATE TABLE trigger(begin);>1:53<a>");
}

static void ends_each_statement_where_the_parser_does(void **state)
{
    struct buffer script = {0};
    struct buffer expected = {0};
    (void)state;
    for (size_t i = 0; i < corpus_count; i++) {
        buffer_format(&script, "%s\n;\n", corpus[i]);
        buffer_format(&expected, "%zu:1<%s\n;>", 2 * i + 1, corpus[i]);
    }
    for (size_t size = 1; size < script.length; size *= 3) {
        struct buffer transcript = {0};
        assert_int_equal(read_script(buffer_text(&script), size, &transcript), COLLATO_OK);
        assert_text(buffer_text(&transcript), expected.data);
        buffer_free(&transcript);
    }
    buffer_free(&script);
    buffer_free(&expected);
}

static void reads_what_editors_save(void **state)
{
    const char *expected = "1:1<'é\n😀';>3:1<b>";
    (void)state;
    assert_script(TEXT("\xEF\xBB\xBF'é\r\n😀';\r\nb"), COLLATO_OK, expected);
    assert_script(TEXT("\xFF\xFE'\0\xE9\0\r\0\n\0\x3D\xD8\0\xDE'\0;\0\r\0\n\0b\0"), COLLATO_OK, expected);
    assert_script(TEXT("\xFE\xFF\0'\0\xE9\0\n\xD8\x3D\xDE\0\0'\0;\0\n\0b"), COLLATO_OK, expected);
    assert_script(TEXT("-- old Mac\r/*\r*/'\r';\rb\r"), COLLATO_OK, "3:3<'\r';>4:1<b\n>");
    assert_script(TEXT("a;\n\xEF\xBB\xBF-- a second file\n"), COLLATO_OK, "1:1<a;>");
}

static void refuses_other_encodings_after_the_statements_before(void **state)
{
    const collato_status refused = COLLATO_ERROR_ENCODING;
    (void)state;
    assert_script(TEXT("a;\n'\xD6l';"), refused, "1:1<a;>2:0<line 2 is not valid UTF-8: it holds the byte 0xD6>");
    assert_script(TEXT("a \xC3"), refused, "1:0<line 1 is not valid UTF-8: it holds the byte 0xC3>");
    assert_script(TEXT("'\xED\xA0\x80';"), refused, "1:0<line 1 is not valid UTF-8: it holds the byte 0xED>");
    assert_script(TEXT("DELETE FROM t\n\0 WHERE a;"), refused, "2:0<line 2 holds a NUL character>");
    const char *unmarked = "1:0<line 1 holds NUL bytes: the script looks like UTF-16 without a byte order mark>";
    assert_script(TEXT("a\0;\0"), refused, unmarked);
    assert_script(TEXT("\0a\0;"), refused, unmarked);
    const char *broken = "1:0<line 1 is not valid UTF-16: half of a character is missing>";
    assert_script(TEXT("\xFF\xFE\x3D\xD8;\0"), refused, broken);
    assert_script(TEXT("\xFF\xFEz\0;"), refused, broken);
    assert_script(TEXT("\xFF\xFE\0\0a\0\0\0"), refused, "1:0<line 1 starts with the byte order mark of UTF-32>");
}

/* Rescanning the open string for each of its lines would take hours. */
static void takes_16_mib_line_by_line_and_no_more(void **state)
{
    struct buffer script = {0};
    struct buffer transcript = {0};
    (void)state;
    buffer_format(&script, "'%*s';", STATEMENT_SIZE_LIMIT - 2, "");
    assert_int_equal(read_script(buffer_text(&script), 64, &transcript), COLLATO_OK);
    buffer_free(&transcript);
    memset(script.data + 1, ';', script.length - 1);
    buffer_add_string(&script, "more");
    assert_int_equal(read_script(buffer_text(&script), 1 << 16, &transcript), COLLATO_ERROR_LIMIT);
    assert_text_holds(buffer_text(&transcript), "16 MiB");
    buffer_free(&transcript);
    buffer_free(&script);
}

static void survives_each_failed_allocation(void **state)
{
    static _Alignas(max_align_t) char memory[4096];
    const collato_text scripts[] = {
        TEXT("a; 'a string that is long enough to make the text grow once more, at least';"), TEXT("\xFF\xFEz\0;\0")};
    (void)state;
    for (size_t i = 0; i < COUNT_OF(scripts); i++) {
        bool failed = true;
        for (size_t allowed = 0; failed; allowed++) {
            struct arena arena;
            arena_start_in(&arena, memory, sizeof memory);
            allocations_fail_after(allowed);
            collato_status status = read_script(scripts[i], 7, &(struct buffer){.arena = &arena});
            failed = allocations_restore();
            assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        }
    }
}

static void refuses_an_unknown_flag(void **state)
{
    (void)state;
    collato_script_options options = {.size = sizeof options, .flags = 1U << 20};
    collato_script *script = NULL;
    assert_int_equal(collato_script_open(&options, &script, NULL), COLLATO_ERROR_ARGUMENT);
    assert_null(script);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(splits_only_at_semicolons_that_end_a_statement),
        cmocka_unit_test(keeps_a_trigger_whole),
        cmocka_unit_test(ends_each_statement_where_the_parser_does),
        cmocka_unit_test(reads_what_editors_save),
        cmocka_unit_test(refuses_other_encodings_after_the_statements_before),
        cmocka_unit_test(takes_16_mib_line_by_line_and_no_more),
        cmocka_unit_test(refuses_an_unknown_flag),
        cmocka_unit_test(survives_each_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
