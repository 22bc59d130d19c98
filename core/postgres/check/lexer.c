/* PostgreSQL's tokens. An open quote or comment runs to the end, where the server will report it. */
#include "core/postgres/check/lexer.h"

#include "core/sql/lexer.h"

static char byte_at(collato_text sql, size_t offset)
{
    return (char)(offset < sql.length ? sql.data[offset] : '\0');
}

static bool holds_at(collato_text sql, size_t offset, collato_text part)
{
    return part.length <= sql.length - offset && memcmp(sql.data + offset, part.data, part.length) == 0;
}

static bool is_among(char byte, const char *bytes)
{
    return byte && strchr(bytes, byte);
}

static bool is_digit(char byte)
{
    return byte >= '0' && byte <= '9';
}

static bool starts_word(char byte)
{
    return (ascii_lower(byte) >= 'a' && ascii_lower(byte) <= 'z') || byte == '_' || (uint8_t)byte >= 0x80;
}

static size_t end_of_word(collato_text sql, size_t offset, bool with_dollars)
{
    while (starts_word(byte_at(sql, offset)) || is_digit(byte_at(sql, offset)) ||
           (with_dollars && byte_at(sql, offset) == '$')) {
        offset++;
    }
    return offset;
}

/* These comments nest. */
static size_t end_of_comment(collato_text sql, size_t offset)
{
    size_t depth = 0;
    do {
        bool opens = holds_at(sql, offset, TEXT("/*"));
        bool closes = holds_at(sql, offset, TEXT("*/"));
        depth = depth + opens - closes;
        offset += opens || closes ? 2 : 1;
    } while (depth > 0 && offset < sql.length);
    return offset;
}

static size_t end_of_space(collato_text sql, size_t offset)
{
    while (offset < sql.length) {
        if (holds_at(sql, offset, TEXT("--")) || sql.data[offset] == '\\') {
            const char *line_end = memchr(sql.data + offset, '\n', sql.length - offset);
            offset = line_end ? (size_t)(line_end - sql.data) : sql.length;
        } else if (holds_at(sql, offset, TEXT("/*"))) {
            offset = end_of_comment(sql, offset);
        } else if (is_among(sql.data[offset], " \t\n\r\f")) {
            offset++;
        } else {
            break;
        }
    }
    return offset;
}

static size_t end_of_quote(collato_text sql, size_t offset, bool with_escapes)
{
    char quote = sql.data[offset++];
    for (; offset < sql.length; offset++) {
        if ((with_escapes && sql.data[offset] == '\\') ||
            (sql.data[offset] == quote && byte_at(sql, offset + 1) == quote)) {
            offset++;
        } else if (sql.data[offset] == quote) {
            return offset + 1;
        }
    }
    return sql.length;
}

static size_t end_of_dollar_quote(collato_text sql, collato_span tag)
{
    for (size_t offset = tag.end; offset < sql.length; offset++) {
        if (holds_at(sql, offset, text_slice(sql, tag))) {
            return offset + (tag.end - tag.start);
        }
    }
    return sql.length;
}

/* After a value, ? and @ are operators and : is part of a slice. */
static bool value_can_follow(struct lexeme previous)
{
    return previous.kind == LEXEME_SYMBOL
               ? !lexeme_is_among(previous, ") ] ")
               : lexeme_is_among(previous,
                                 "and between by case else escape from having ilike limit like not offset on or "
                                 "returning select then to when where ");
}

/* An operator stops before a comment, and before what may be a parameter, as in v=? or v=@name. */
static size_t end_of_operator(collato_text sql, size_t offset)
{
    bool compares = is_among(sql.data[offset], "=<>!");
    for (offset++; is_among(byte_at(sql, offset), "+-*/<>=~!@#%^&|?"); offset++) {
        bool parameter = sql.data[offset] == '?' || (sql.data[offset] == '@' && starts_word(byte_at(sql, offset + 1)));
        if (holds_at(sql, offset, TEXT("--")) || holds_at(sql, offset, TEXT("/*")) || (compares && parameter)) {
            break;
        }
    }
    return offset;
}

static struct lexeme make(collato_text sql, enum lexeme_kind kind, size_t start, size_t end)
{
    collato_span span = {start, end};
    return (struct lexeme){kind, span, text_slice(sql, span)};
}

struct lexeme lexeme_after(collato_text sql, struct lexeme previous)
{
    size_t start = end_of_space(sql, previous.span.end);
    char first = byte_at(sql, start);
    char second = byte_at(sql, start + 1);
    if (start == sql.length) {
        return make(sql, LEXEME_END, start, start);
    }
    if (first == '\'' || first == '"') {
        return make(sql, first == '"' ? LEXEME_QUOTED_NAME : LEXEME_STRING, start, end_of_quote(sql, start, false));
    }
    if (ascii_lower(first) == 'e' && second == '\'') {
        return make(sql, LEXEME_STRING, start, end_of_quote(sql, start + 1, true));
    }
    if (starts_word(first) || is_digit(first)) {
        return make(sql, LEXEME_WORD, start, end_of_word(sql, start, true));
    }
    size_t word_end = end_of_word(sql, start + 1, false);
    if (first == '$' && !is_digit(second) && byte_at(sql, word_end) == '$') {
        return make(sql, LEXEME_STRING, start, end_of_dollar_quote(sql, (collato_span){start, word_end + 1}));
    }
    bool named = is_among(first, ":@") && starts_word(second);
    if ((first == '$' && word_end > start + 1) || ((named || first == '?') && value_can_follow(previous))) {
        return make(sql, LEXEME_PARAMETER, start, word_end);
    }
    return make(sql, LEXEME_SYMBOL, start,
                is_among(first, "+-*/<>=~!@#%^&|?") ? end_of_operator(sql, start)
                                                    : start + 1 + (first == ':' && second == ':'));
}

bool lexeme_is_among(struct lexeme lexeme, const char *list)
{
    for (const char *end; (end = strchr(list, ' ')); list = end + 1) {
        if (name_equals(lexeme.text, (collato_text){list, (size_t)(end - list)})) {
            return true;
        }
    }
    return false;
}

collato_text lexeme_name(struct arena *arena, struct lexeme lexeme)
{
    if (lexeme.kind == LEXEME_QUOTED_NAME) {
        return arena_copy(arena, token_unquoted(arena, lexeme.text));
    }
    struct buffer name = {.arena = arena};
    for (size_t i = 0; i < lexeme.text.length; i++) {
        buffer_add_byte(&name, ascii_lower(lexeme.text.data[i]));
    }
    return buffer_text(&name);
}

/* A semicolon ends nothing inside parentheses, as in a rule, or inside BEGIN ATOMIC … END, as in a function. */
collato_span statement_after(collato_text script, size_t offset)
{
    struct lexeme lexeme = {.span.end = offset};
    do {
        lexeme = lexeme_after(script, lexeme);
    } while (lexeme_is(lexeme, ";"));
    collato_span span = {lexeme.span.start, lexeme.span.start};
    bool defines = lexeme_is(lexeme, "create");
    for (size_t depth = 0; lexeme.kind != LEXEME_END && (depth > 0 || !lexeme_is(lexeme, ";"));) {
        depth += defines && lexeme_is_among(lexeme, "( atomic case ");
        depth -= depth > 0 && lexeme_is_among(lexeme, ") end ");
        span.end = lexeme.span.end;
        lexeme = lexeme_after(script, lexeme);
    }
    return span;
}
