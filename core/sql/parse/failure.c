/* A repair of one token is suggested only if the parser, run again with it, gets further. */
#include "core/sql/parse/failure.h"

#include "core/base/display.h"
#include "core/base/suggest.h"

enum {
    LONGEST_REPAIRED = 1 << 16, /* Each try costs a parse, so a longer statement gets no hint. */
    SHORTEST_MISSPELLING = 3,
    LONGEST_QUOTATION = 40,
    CONTEXT_AFTER = 200
};

struct inquiry {
    const struct parser *failed;
    void (*rule)(void *parser);
    collato_error **error;
};

/* The text may be a whole script, of which the error keeps only what can be shown. */
static void locate(const struct inquiry *inquiry, collato_span span)
{
    collato_text sql = inquiry->failed->sql;
    size_t end = span.start + CONTEXT_AFTER;
    sql.length = end < sql.length ? glyph_start(sql, end) : sql.length;
    span.end = span.end < sql.length ? span.end : sql.length;
    error_locate(inquiry->error, sql, span);
}

static collato_status report(const struct inquiry *inquiry, collato_status status, struct failure failure)
{
    error_set(inquiry->error, status, "%s", failure.message);
    if (failure.hint) {
        error_hint(inquiry->error, "%s", failure.hint);
    }
    locate(inquiry, failure.span);
    return status;
}

static struct failure illegal_token(collato_text sql, collato_span span)
{
    collato_text text = text_slice(sql, span);
    const char *nul = memchr(text.data, 0, text.length);
    struct failure failure = {span, NULL, "syntax error: unrecognized token", NULL};
    char first = text.data[0];
    if (nul) {
        failure.span = (collato_span){(size_t)(nul - sql.data), (size_t)(nul - sql.data) + 1};
        failure.message = "syntax error: the SQL holds a NUL character";
        failure.hint = "write it as char(0), or bind the value as a parameter";
    } else if (first == '\'') {
        failure.message = "syntax error: unterminated string";
        failure.hint = "close it with ', and write a quote inside it as ''";
    } else if (first == '"' || first == '`' || first == '[') {
        failure.message = "syntax error: unterminated quoted name";
        failure.hint = "add its closing quote";
    } else if (ascii_lower(first) == 'x') {
        failure.message = "syntax error: malformed blob literal";
        failure.hint = "write an even number of hexadecimal digits, as in x'0aff'";
    } else if (first == '.' || (first >= '0' && first <= '9')) {
        failure.message = "syntax error: malformed number";
        failure.hint = "put a space after a number, or double quotes around a name that starts with a digit";
    } else if (strchr(":@$#", first)) {
        failure.message = "syntax error: malformed parameter";
        failure.hint = "write a parameter as ?, ?1 or :name, a cast as CAST(x AS type), and a comment after --";
    }
    return failure;
}

static bool repair_helps(const struct inquiry *inquiry, struct token token, enum token_kind kind)
{
    const struct parser *failed = inquiry->failed;
    if (failed->token.span.end > LONGEST_REPAIRED) {
        return false;
    }
    struct arena arena = {0};
    struct parser again = {
        .arena = &arena, .sql = failed->sql, .dialect = failed->dialect, .repair = {kind, token.span}};
    again.sql.length = again.sql.length < 2UL * LONGEST_REPAIRED ? again.sql.length : 2UL * LONGEST_REPAIRED;
    collato_status status = arena_run(&arena, inquiry->rule, &again);
    arena_free(&arena);
    size_t next_end = parser_after(failed, failed->token).span.end;
    return status == COLLATO_OK ||
           (status == COLLATO_ERROR_SYNTAX && again.token.span.start >= next_end && failed->token.kind != TOKEN_END);
}

/* The keyword that this word was meant to be, or no text. */
static collato_text misspelt_keyword(const struct inquiry *inquiry, struct token token)
{
    struct suggestion nearest = {.wanted = text_slice(inquiry->failed->sql, token.span)};
    if (token.kind != TOKEN_WORD || nearest.wanted.length < SHORTEST_MISSPELLING) {
        return NO_TEXT;
    }
    for (enum token_kind keyword = TOKEN_WORD + 1; keyword < TOKEN_KIND_COUNT; keyword++) {
        struct suggestion nearer = nearest;
        if (suggestion_offer(&nearer, keyword_text(keyword)) && repair_helps(inquiry, token, keyword)) {
            nearest = nearer;
        }
    }
    return nearest.best;
}

static void report_near(const struct inquiry *inquiry, collato_span span, const char *expected)
{
    collato_text text = text_slice(inquiry->failed->sql, span);
    bool cut = text.length > LONGEST_QUOTATION;
    text.length = cut ? glyph_start(text, LONGEST_QUOTATION) : text.length;
    error_set(inquiry->error, COLLATO_ERROR_SYNTAX, "syntax error near \"%.*s%s\"%s%s", TEXT_ARGUMENTS(text),
              cut ? "..." : "", expected ? ": expected " : "", expected ? expected : "");
    locate(inquiry, span);
}

static bool report_misspelling(const struct inquiry *inquiry, struct token token)
{
    collato_text keyword = misspelt_keyword(inquiry, token);
    if (keyword.data) {
        report_near(inquiry, token.span, NULL);
        error_suggest(inquiry->error, keyword);
    }
    return keyword.data;
}

/* Word processors and web pages put in spaces and quotes that SQL takes for letters. */
static bool report_typography(const struct inquiry *inquiry, struct token token)
{
    static const char *const marks[] = {"\u00A0", "\u202F", "\u3000", "\u200B", "\u2018",
                                        "\u2019", "\u201C", "\u201D", "\u201E"};
    collato_text word = text_slice(inquiry->failed->sql, token.span);
    for (size_t offset = 0; token.kind == TOKEN_WORD && offset < word.length && offset < LONGEST_QUOTATION; offset++) {
        collato_text character = {word.data + offset, glyph_at(word, offset).length};
        for (size_t i = 0; i < COUNT_OF(marks); i++) {
            if (text_equals(character, text_of(marks[i]))) {
                size_t start = token.span.start + offset;
                report_near(inquiry, token.span, NULL);
                locate(inquiry, (collato_span){start, start + character.length});
                error_hint(inquiry->error, "this is a typographic space or quote; retype it as a plain one");
                return true;
            }
        }
    }
    return false;
}

static bool starts_statement(enum token_kind kind)
{
    return kind == KEYWORD_SELECT || kind == KEYWORD_INSERT || kind == KEYWORD_UPDATE || kind == KEYWORD_DELETE ||
           kind == KEYWORD_CREATE || kind == KEYWORD_DROP || kind == KEYWORD_ALTER || kind == KEYWORD_COMMIT;
}

static void report_unexpected(const struct inquiry *inquiry)
{
    const struct parser *failed = inquiry->failed;
    struct token token = failed->token;
    if (report_typography(inquiry, failed->previous) || report_typography(inquiry, token) ||
        report_misspelling(inquiry, failed->previous) || report_misspelling(inquiry, token)) {
        return;
    }
    if (token.kind == TOKEN_END) {
        size_t end = failed->previous.span.end;
        error_set(inquiry->error, COLLATO_ERROR_SYNTAX, "syntax error: incomplete input: expected %s",
                  failed->failure.expected);
        locate(inquiry, (collato_span){end, end});
    } else {
        report_near(inquiry, token.span, failed->failure.expected);
    }
    if (token.kind == TOKEN_DOT && token.span.start == failed->start) {
        error_hint(inquiry->error, "a line that starts with a dot is a command of a shell, not SQL");
    } else if (failed->previous.kind == TOKEN_COMMA && repair_helps(inquiry, failed->previous, TOKEN_COMMENT)) {
        error_hint(inquiry->error, "remove the comma before it");
    } else if (starts_statement(token.kind) && repair_helps(inquiry, token, TOKEN_SEMICOLON)) {
        error_hint(inquiry->error, "if a new statement starts here, end the one before it with a semicolon");
    } else if (token_is_keyword(token.kind) && repair_helps(inquiry, token, TOKEN_WORD)) {
        error_hint(inquiry->error, "%s is a keyword; if you mean it as a name, put it in double quotes",
                   keyword_text(token.kind).data);
    }
}

collato_status failure_report(const struct parser *parser, collato_status status, void (*rule)(void *parser),
                              collato_error **error)
{
    struct inquiry inquiry = {parser, rule, error};
    if (status == COLLATO_ERROR_MEMORY) {
        return error_memory(error);
    }
    if (parser->failure.message) {
        return report(&inquiry, status, parser->failure);
    }
    if (parser->token.kind == TOKEN_ILLEGAL) {
        return report(&inquiry, status, illegal_token(parser->sql, parser->token.span));
    }
    if (error) {
        report_unexpected(&inquiry);
    }
    return status;
}
