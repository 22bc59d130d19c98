/* Escaping for terminals, JSON and CSV. The program has one thread, so single bytes go out without stdio's lock. */
#include "cli/output.h"

#include "cli/interrupt.h"
#include "cli/report.h"

#include <collato/render.h>

#include <errno.h>
#include <unicode/utf8.h>

static bool failed;

static void fail(int cause)
{
    if (!failed) {
        failed = true;
        report_failure("can't write the output: %s", interrupt_pending() ? "interrupted" : strerror(cause));
    }
}

bool output_flush(void)
{
    if (!failed && (fflush(stdout) != 0 || ferror(stdout))) {
        fail(errno);
    }
    return !failed;
}

void output_recover(void)
{
    clearerr(stdout);
    failed = false;
}

void output_text(collato_text text)
{
    if (text.length) {
        fwrite(text.data, 1, text.length, stdout);
    }
}

void output_shown(collato_text text)
{
    size_t plain = 0;
    while (plain < text.length && text.data[plain] >= ' ' && text.data[plain] <= '~') {
        plain++;
    }
    collato_string *shown = NULL;
    if (plain == text.length) {
        output_text(text);
    } else if (collato_display_text(text.data, text.length, &shown, NULL) == COLLATO_OK) {
        output_text(collato_string_text(shown));
    } else {
        fail(ENOMEM);
    }
    collato_string_free(shown);
}

static void output_json_escape(int32_t point)
{
    static const char plain[] = "\"\\\n\r\t";
    static const char letters[] = "\"\\nrt";
    const char *found = point > 0 ? strchr(plain, point) : NULL;
    if (found) {
        printf("\\%c", letters[found - plain]);
    } else {
        printf("\\u%04x", point < 0 ? 0xFFFD : point);
    }
}

void output_json_string(collato_text text)
{
    if (!text.data) {
        fputs("null", stdout);
        return;
    }
    size_t written = 0;
    putchar_unlocked('"');
    for (size_t end = 0; end < text.length;) {
        size_t start = end;
        int32_t point;
        U8_NEXT(text.data, end, text.length, point);
        if (point < ' ' || point == '"' || point == '\\' || (point >= 0x7F && point < 0xA0)) {
            output_text((collato_text){text.data + written, start - written});
            output_json_escape(point);
            written = end;
        }
    }
    output_text((collato_text){text.data + written, text.length - written});
    putchar_unlocked('"');
}

static bool is_one_of(char byte, const char *bytes)
{
    return byte && strchr(bytes, byte);
}

static bool is_negative_number(collato_text text)
{
    size_t points = 0;
    for (size_t i = 1; i < text.length; i++) {
        points += text.data[i] == '.';
        if (!is_one_of(text.data[i], "0123456789.")) {
            return false;
        }
    }
    return text.data[0] == '-' && points <= 1 && text.length > 1 + points;
}

/* Spreadsheets pass over white space first, and some take the full-width signs too. */
static bool is_formula(collato_text text)
{
    static const char *const signs[] = {"=", "+", "-", "@", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
    size_t start = 0;
    while (start < text.length && (uint8_t)text.data[start] <= ' ') {
        start++;
    }
    for (size_t i = 0; start < text.length && i < COUNT_OF(signs); i++) {
        if (text.data[start] == signs[i][0] && strlen(signs[i]) <= text.length - start &&
            memcmp(text.data + start, signs[i], strlen(signs[i])) == 0) {
            return !is_negative_number(text);
        }
    }
    return start > 0 && is_one_of(text.data[0], "\t\r");
}

/* Some spreadsheets split at semicolons or tabs, and some trim. Quotes also tell empty text from NULL. */
static bool needs_quotes(collato_text text)
{
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.data[i];
        if ((uint8_t)byte < ' ' || byte == '"' || byte == ',' || byte == ';') {
            return true;
        }
    }
    return text.length == 0 || text.data[0] == ' ' || text.data[text.length - 1] == ' ';
}

void output_csv_cell(collato_text text, bool raw)
{
    bool quoted = needs_quotes(text);
    if (quoted) {
        putchar_unlocked('"');
    }
    if (!raw && is_formula(text)) {
        putchar_unlocked('\'');
    }
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] == '"') {
            putchar_unlocked('"');
        }
        putchar_unlocked(text.data[i]);
    }
    if (quoted) {
        putchar_unlocked('"');
    }
}
