/* The reference for translations. It shares no code with the engine. */
#include "tests/translate/host.h"

#include "core/base/buffer.h"
#include "tests/sqlite/database.h"

#include <stdlib.h>
#include <unicode/ubrk.h>
#include <unicode/uchar.h>
#include <unicode/usearch.h>
#include <unicode/ustring.h>

/* Kana and full-width letters are left out, since ICU alone lacks .NET's rules for them. */
const char *const HARD_STRINGS[] = {
    "",    "a",      "A",  "a ",   "ab",     "aB",         "Ab",         "b",          "_",      "a_",
    "%",   "a%b",    "\\", "a\\b", "o'Neil", "O'NEIL",     "\"",         "007",        "7",      "a10",
    "a9",  "Öl",     "öl", "ol",   "zebra",  "straße",     "STRASSE",    "STRAẞE",     "ss",     "i",
    "I",   "İ",      "ı",  "ışık", "IŞIK",   "café",       "CAFÉ",       "cafe\u0301", "cafe",   "\u212A",
    "k",   "ſ",      "s",  "µ",    "Μ",      "ΟΔΟΣ",       "οδος",       "οδοσ",       "Привіт", "ПРИВІТ",
    "віт", "\uE000", "😀",  "😀ab",  "ß😀Ab",   "\U00010428", "\U00010400", "ɐ",          "Ɐ",      "ǅ"};
const size_t HARD_STRING_COUNT = COUNT_OF(HARD_STRINGS);

enum {
    BOTH_IGNORED = COLLATO_COMPARE_IGNORE_CASE | COLLATO_COMPARE_IGNORE_NON_SPACE,
    LONGEST = 64
};

const struct host_rule HOST_RULES[] = {
    {COLLATO_COMPARISON_ORDINAL, 0, NULL, NULL},
    {COLLATO_COMPARISON_ORDINAL_IGNORE_CASE, 0, NULL, NULL},
    {COLLATO_COMPARISON_CASEFOLD, 0, NULL, NULL},
    {COLLATO_COMPARISON_CODE_POINT, 0, NULL, NULL},
    {COLLATO_COMPARISON_INVARIANT_CULTURE, 0, "sv-SE", ""},
    {COLLATO_COMPARISON_INVARIANT_CULTURE_IGNORE_CASE, 0, NULL, "@colStrength=secondary"},
    {COLLATO_COMPARISON_CURRENT_CULTURE, 0, "sv-SE", "sv"},
    {COLLATO_COMPARISON_CURRENT_CULTURE_IGNORE_CASE, 0, "tr-TR", "tr@colStrength=secondary"},
    {COLLATO_COMPARISON_CULTURE, BOTH_IGNORED, "de-DE", "de@colStrength=primary"},
    {COLLATO_COMPARISON_CULTURE, COLLATO_COMPARE_NUMERIC_ORDERING, "", "@colNumeric=yes"},
};
const size_t HOST_RULE_COUNT = COUNT_OF(HOST_RULES);

struct units {
    UChar data[LONGEST];
    int32_t length;
};

struct host {
    const struct engine *engine;
    const struct host_rule *rule;
    UCollator *icu;
    struct units strings[COUNT_OF(HARD_STRINGS)]; /* Folded, for a rule that folds. */
};

UChar32 host_ordinal_upper(UChar32 character)
{
    return character == 0x131 || character == 0x17F ? character : u_toupper(character);
}

static struct units units_of(collato_comparison comparison, const char *text)
{
    UErrorCode status = U_ZERO_ERROR;
    struct units read;
    u_strFromUTF8(read.data, LONGEST, &read.length, text, -1, &status);
    struct units out = read;
    if (comparison == COLLATO_COMPARISON_CASEFOLD) {
        out.length = u_strFoldCase(out.data, LONGEST, read.data, read.length, U_FOLD_CASE_DEFAULT, &status);
    }
    for (int32_t from = 0, to = 0; comparison == COLLATO_COMPARISON_ORDINAL_IGNORE_CASE && from < read.length;) {
        UChar32 character;
        U16_NEXT(read.data, from, read.length, character);
        U16_APPEND_UNSAFE(out.data, to, host_ordinal_upper(character));
    }
    assert_true(U_SUCCESS(status));
    return out;
}

static int compare(const struct host *host, size_t left, size_t right)
{
    const struct units *a = &host->strings[left];
    const struct units *b = &host->strings[right];
    bool by_code_point = host->rule->comparison != COLLATO_COMPARISON_ORDINAL;
    return host->icu ? (int)ucol_strcoll(host->icu, a->data, a->length, b->data, b->length)
                     : (int)u_strCompare(a->data, a->length, b->data, b->length, (UBool)by_code_point);
}

struct matches {
    int32_t first; /* In the host's units, or -1. */
    bool at_end;
};

static struct matches search_culture(const struct host *host, const struct units *text, const struct units *part)
{
    UErrorCode status = U_ZERO_ERROR;
    UBreakIterator *graphemes = ubrk_open(UBRK_CHARACTER, "", text->data, text->length, &status);
    UStringSearch *search =
        usearch_openFromCollator(part->data, part->length, text->data, text->length, host->icu, graphemes, &status);
    struct matches found = {usearch_first(search, &status), false};
    int32_t last = usearch_last(search, &status);
    found.at_end = last >= 0 && last + usearch_getMatchedLength(search) == text->length;
    assert_true(U_SUCCESS(status));
    usearch_close(search);
    ubrk_close(graphemes);
    return found;
}

static struct matches search(const struct host *host, size_t row, size_t value)
{
    const struct units *text = &host->strings[row];
    const struct units *part = &host->strings[value];
    if (host->icu && part->length && text->length) {
        return search_culture(host, text, part);
    }
    struct matches found = {-1, false};
    for (int32_t start = text->length - part->length; start >= 0; start--) {
        if (u_memcmp(text->data + start, part->data, part->length) == 0) {
            bool is_python = host->rule->comparison >= COLLATO_COMPARISON_CASEFOLD;
            found.first = is_python ? u_countChar32(text->data, start) : start;
            found.at_end = found.at_end || start + part->length == text->length;
        }
    }
    return found;
}

static int answer(const struct host *host, collato_operation operation, size_t row, size_t value)
{
    switch (operation) {
    case COLLATO_OPERATION_EQUALS:
    case COLLATO_OPERATION_IN:
        return compare(host, row, value) == 0;
    case COLLATO_OPERATION_LESS:
        return compare(host, row, value) < 0;
    case COLLATO_OPERATION_LESS_OR_EQUAL:
        return compare(host, row, value) <= 0;
    case COLLATO_OPERATION_GREATER:
        return compare(host, row, value) > 0;
    case COLLATO_OPERATION_GREATER_OR_EQUAL:
        return compare(host, row, value) >= 0;
    case COLLATO_OPERATION_STARTS_WITH:
        return search(host, row, value).first == 0;
    case COLLATO_OPERATION_ENDS_WITH:
        return search(host, row, value).at_end;
    case COLLATO_OPERATION_CONTAINS:
        return search(host, row, value).first >= 0;
    default:
        return search(host, row, value).first;
    }
}

collato_translation *translate_column(const collato_catalog *catalog, collato_request request,
                                      const collato_operand *right)
{
    collato_operand column = {
        .size = sizeof column, .kind = COLLATO_OPERAND_COLUMN, .table = TEXT("t"), .column = TEXT("v")};
    collato_translation *translation = NULL;
    request.size = sizeof request;
    assert_ok(collato_translate(catalog, &request, &column, right, &translation, &error));
    return translation;
}

/* Puts the translation in place of the one "%s" of `query`. */
static struct buffer query_for(const struct host *host, collato_operation operation, const char *query)
{
    collato_operand value = {.size = sizeof value, .sql = text_of(host->engine->parameter)};
    collato_translation *translation = translate_column(host->engine->catalog,
                                                        (collato_request){.operation = operation,
                                                                          .comparison = host->rule->comparison,
                                                                          .culture = text_of(host->rule->culture),
                                                                          .compare_options = host->rule->options,
                                                                          .flags = host->engine->request_flags},
                                                        operation < COLLATO_OPERATION_ORDER ? &value : NULL);
    struct buffer sql = {0};
    buffer_format(&sql, query, collato_translation_describe(translation)->sql.data);
    collato_translation_free(translation);
    return sql;
}

static void expect(const struct host *host, const struct buffer *sql, const char *value, struct buffer *expected)
{
    const char *actual = host->engine->rows(sql->data, value);
    if (strcmp(actual, buffer_text(expected).data) != 0) {
        fail_msg("%s\nwith '%s' on a column of %s gave\n%sand not\n%s", sql->data, value ? value : "",
                 collato_catalog_column_at(host->engine->catalog, 0, 1)->collation.data, actual,
                 buffer_text(expected).data);
    }
    buffer_free(expected);
}

static void check_against_values(const struct host *host, collato_operation operation, size_t first, size_t stride)
{
    bool is_position = operation == COLLATO_OPERATION_INDEX_OF;
    struct buffer sql = query_for(host, operation,
                                  is_position ? "SELECT coalesce(%s, -99) FROM t ORDER BY id"
                                              : "SELECT id FROM t WHERE %s ORDER BY id + 0");
    for (size_t value = first; value < HARD_STRING_COUNT; value += stride) {
        struct buffer expected = {0};
        for (size_t row = 0; row < HARD_STRING_COUNT; row++) {
            int result = answer(host, operation, row, value);
            if (is_position || result) {
                buffer_format(&expected, "%d\n", is_position ? result : (int)row);
            }
        }
        buffer_add_string(&expected, is_position ? "-99\n" : "");
        expect(host, &sql, HARD_STRINGS[value], &expected);
    }
    buffer_free(&sql);
}

static void check_order(const struct host *host)
{
    size_t order[COUNT_OF(HARD_STRINGS)];
    for (size_t row = 0; row < HARD_STRING_COUNT; row++) {
        size_t place = row;
        for (; place > 0 && compare(host, order[place - 1], row) > 0; place--) {
            order[place] = order[place - 1];
        }
        order[place] = row;
    }
    struct buffer expected = {0};
    for (size_t i = 0; i < HARD_STRING_COUNT; i++) {
        buffer_format(&expected, "%zu\n", order[i]);
    }
    struct buffer sql =
        query_for(host, COLLATO_OPERATION_ORDER, "SELECT id FROM t WHERE v IS NOT NULL ORDER BY %s, id");
    expect(host, &sql, NULL, &expected);
    buffer_free(&sql);
}

/* NULL is a group of its own. */
static void check_groups(const struct host *host)
{
    struct buffer leaders = {0};
    struct buffer total = {0};
    size_t count = 0;
    for (size_t row = 0; row < HARD_STRING_COUNT; row++) {
        size_t earlier = 0;
        while (compare(host, earlier, row) != 0) {
            earlier++;
        }
        if (earlier == row) {
            buffer_format(&leaders, "%zu\n", row);
            count++;
        }
    }
    buffer_format(&leaders, "%zu\n", HARD_STRING_COUNT);
    buffer_format(&total, "%zu\n", count + 1);
    struct buffer group = query_for(host, COLLATO_OPERATION_GROUP, "SELECT min(id) FROM t GROUP BY %s ORDER BY 1");
    struct buffer distinct =
        query_for(host, COLLATO_OPERATION_DISTINCT, "SELECT count(*) FROM (SELECT DISTINCT %s FROM t) AS d");
    expect(host, &group, NULL, &leaders);
    expect(host, &distinct, NULL, &total);
    buffer_free(&group);
    buffer_free(&distinct);
}

void host_check(const struct engine *engine, const struct host_rule *rule, size_t first, size_t stride)
{
    UErrorCode status = U_ZERO_ERROR;
    struct host host = {
        .engine = engine, .rule = rule, .icu = rule->icu_locale ? ucol_open(rule->icu_locale, &status) : NULL};
    assert_true(U_SUCCESS(status));
    for (size_t i = 0; i < HARD_STRING_COUNT; i++) {
        host.strings[i] = units_of(rule->comparison, HARD_STRINGS[i]);
    }
    bool searches = !host.icu || (engine->searches_cultures && !(rule->options & COLLATO_COMPARE_NUMERIC_ORDERING));
    collato_operation last = searches ? COLLATO_OPERATION_INDEX_OF : COLLATO_OPERATION_GREATER_OR_EQUAL;
    for (collato_operation operation = COLLATO_OPERATION_EQUALS; operation <= last; operation++) {
        check_against_values(&host, operation, first, stride);
    }
    check_order(&host);
    check_groups(&host);
    ucol_close(host.icu);
}
