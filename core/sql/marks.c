/* Writes and undoes the marks of stored SQL. */
#include "core/sql/marks.h"

#include "core/sql/lexer.h"

#include <stdlib.h>

#define MARK_START "/*collato"
#define EDIT_OPEN MARK_START "["
#define EDIT_CLOSE "/*]*/"
#define COMMENT_END "*/"

void marks_add_edit(struct buffer *out, collato_text original, collato_text replacement)
{
    buffer_add(out, TEXT(EDIT_OPEN));
    for (size_t i = 0; i < original.length; i++) {
        uint8_t byte = (uint8_t)original.data[i];
        if (byte == '%' || byte == '*' || byte < ' ') {
            buffer_format(out, "%%%02X", byte);
        } else {
            buffer_add_byte(out, (char)byte);
        }
    }
    buffer_add(out, TEXT(COMMENT_END));
    buffer_add(out, replacement);
    buffer_add(out, TEXT(EDIT_CLOSE));
}

static bool stands_at(collato_text sql, size_t offset, collato_text mark)
{
    return offset <= sql.length && mark.length <= sql.length - offset &&
           memcmp(text_data(sql) + offset, mark.data, mark.length) == 0;
}

bool marks_ours_at(collato_text sql, size_t offset)
{
    return stands_at(sql, offset, TEXT(OURS_MARK));
}

static bool ends_at(collato_text sql, size_t offset, collato_text mark)
{
    return offset >= mark.length && stands_at(sql, offset - mark.length, mark);
}

bool marks_ours_before(collato_text sql, size_t offset)
{
    return ends_at(sql, offset, TEXT(OURS_MARK));
}

bool marks_sqlite_before(collato_text sql, size_t offset)
{
    return ends_at(sql, offset, TEXT(SQLITE_MARK));
}

/* Most SQL has no mark, and this says so without splitting it into tokens. */
static bool may_hold_mark(collato_text sql)
{
    const char *end = text_data(sql) + sql.length;
    for (const char *at = text_data(sql); (at = memchr(at, '/', (size_t)(end - at))); at++) {
        if (stands_at(sql, (size_t)(at - sql.data), TEXT(MARK_START))) {
            return true;
        }
    }
    return false;
}

static struct token next_comment(collato_text sql, size_t offset)
{
    struct token token = token_next(sql, offset);
    while (token.kind != TOKEN_COMMENT && token.kind != TOKEN_END) {
        token = token_next(sql, token.span.end);
    }
    return token;
}

struct mark {
    collato_span span;     /* All of it: for an edit, both comments and what is between. */
    collato_text original; /* No text for OURS_MARK. */
};

/* An opening comment that is never closed is someone's own comment, and no mark. */
static bool next_mark(collato_text sql, size_t offset, struct mark *mark)
{
    collato_span open = {0, 0};
    for (struct token token = next_comment(sql, offset); token.kind != TOKEN_END;
         token = next_comment(sql, token.span.end)) {
        if (marks_ours_at(sql, token.span.start)) {
            *mark = (struct mark){token.span, NO_TEXT};
            return true;
        }
        if (stands_at(sql, token.span.start, TEXT(EDIT_OPEN))) {
            open = token.span;
        } else if (open.end > 0 && stands_at(sql, token.span.start, TEXT(EDIT_CLOSE))) {
            collato_span inside = {open.start + TEXT(EDIT_OPEN).length, open.end - TEXT(COMMENT_END).length};
            *mark = (struct mark){{open.start, token.span.end}, text_slice(sql, inside)};
            return true;
        }
    }
    return false;
}

bool marks_present(collato_text sql)
{
    struct mark mark;
    return may_hold_mark(sql) && next_mark(sql, 0, &mark);
}

static void add_unescaped(struct buffer *out, collato_text text)
{
    for (size_t i = 0; i < text.length; i++) {
        char byte = text.data[i];
        if (byte == '%' && i + 2 < text.length) {
            char digits[] = {text.data[i + 1], text.data[i + 2], '\0'};
            byte = (char)strtoul(digits, NULL, 16);
            i += 2;
        }
        buffer_add_byte(out, byte);
    }
}

void marks_add_source(struct buffer *out, collato_text stored, bool keep_ours)
{
    size_t done = 0;
    struct mark mark;
    for (bool marked = may_hold_mark(stored); marked && next_mark(stored, done, &mark); done = mark.span.end) {
        bool kept = keep_ours && !mark.original.data;
        buffer_add(out, text_slice(stored, (collato_span){done, kept ? mark.span.end : mark.span.start}));
        add_unescaped(out, mark.original);
    }
    buffer_add(out, text_slice(stored, (collato_span){done, stored.length}));
}
