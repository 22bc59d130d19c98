/* The lexer can't stop in the middle of a token and go on later, so this is a small state machine of its own. */
#include "core/sql/script/splitter.h"

#include "core/sql/lexer.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"

static enum split_phase phase_after(enum split_phase phase, enum token_kind kind)
{
    if (kind == TOKEN_SEMICOLON) {
        bool in_body = phase == PHASE_TRIGGER_STEP || phase == PHASE_AFTER_STEP;
        return in_body ? PHASE_AFTER_STEP : phase == PHASE_BEFORE_STATEMENT ? phase : PHASE_COMPLETE;
    }
    switch (phase) {
    case PHASE_BEFORE_STATEMENT:
    case PHASE_EXPLAIN:
        if (kind == KEYWORD_EXPLAIN || kind == KEYWORD_QUERY || kind == KEYWORD_PLAN) {
            return PHASE_EXPLAIN;
        }
        return kind == KEYWORD_CREATE ? PHASE_CREATE : PHASE_ORDINARY;
    case PHASE_CREATE:
        if (kind == KEYWORD_TEMP || kind == KEYWORD_TEMPORARY) {
            return PHASE_CREATE;
        }
        return kind == KEYWORD_TRIGGER ? PHASE_TRIGGER_HEAD : PHASE_ORDINARY;
    case PHASE_TRIGGER_HEAD:
        return kind == KEYWORD_BEGIN ? PHASE_TRIGGER_STEP : phase;
    case PHASE_AFTER_STEP:
        return kind == KEYWORD_END ? PHASE_ORDINARY : PHASE_TRIGGER_STEP;
    default:
        return phase;
    }
}

static void take_token(struct splitter *splitter, enum token_kind kind, size_t start)
{
    if (splitter->phase == PHASE_BEFORE_STATEMENT) {
        splitter->start = start;
    }
    splitter->phase = phase_after(splitter->phase, kind);
}

static bool starts_parameter(char byte)
{
    return byte == '$' || byte == ':' || byte == '@' || byte == '#';
}

/* These return false when they need more text. A NUL follows the text, and is nowhere in it. */
static bool continue_word(struct splitter *splitter, collato_text text, bool last)
{
    size_t start = splitter->offset - splitter->word_length;
    bool parameter = starts_parameter(text.data[start]);
    while (byte_continues_word((uint8_t)text.data[splitter->offset]) ||
           (parameter && text.data[splitter->offset] == ':')) {
        splitter->offset++;
    }
    splitter->word_length = splitter->offset - start;
    if (splitter->offset == text.length && !last) {
        return false;
    }
    take_token(splitter, keyword_of((collato_text){text.data + start, splitter->word_length}), start);
    bool subscript = parameter && splitter->word_length > 1 && text.data[splitter->offset] == '(';
    splitter->mode = subscript ? MODE_SUBSCRIPT : MODE_BETWEEN_TOKENS;
    return true;
}

static bool skip_to(struct splitter *splitter, collato_text text, const char *stops)
{
    splitter->offset += strcspn(text.data + splitter->offset, stops);
    if (splitter->offset < text.length) {
        splitter->mode = MODE_BETWEEN_TOKENS;
    }
    return splitter->offset < text.length;
}

/* A doubled quote reads as one quotation that ends and another that starts, which comes to the same. */
static bool continue_quotes(struct splitter *splitter, collato_text text)
{
    bool closed = skip_to(splitter, text, (const char[]){splitter->closer, '\0'});
    splitter->offset += closed;
    return closed;
}

static bool continue_block_comment(struct splitter *splitter, struct buffer *text)
{
    for (; splitter->offset + 1 < text->length; splitter->offset++) {
        char *byte = text->data + splitter->offset;
        if (byte[0] == '*' && byte[1] == '/') {
            splitter->offset += 2;
            splitter->mode = MODE_BETWEEN_TOKENS;
            return true;
        }
        if (*byte == '\r' && !splitter->keep_line_ends) {
            *byte = '\n';
        }
    }
    return false;
}

static bool start_token(struct splitter *splitter, struct buffer *text, bool last)
{
    size_t start = splitter->offset;
    char *byte = text->data + start;
    if (start == text->length || (!last && !byte[1] && (*byte == '-' || *byte == '/'))) {
        return false;
    }
    splitter->offset++;
    if (*byte == ' ' || (*byte >= '\t' && *byte <= '\r')) {
        *byte = (char)(*byte == '\r' && !splitter->keep_line_ends ? '\n' : *byte);
    } else if (*byte == BYTE_ORDER_MARK[0] && strncmp(byte, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0) {
        splitter->offset = start + strlen(BYTE_ORDER_MARK);
    } else if ((byte[0] == '-' && byte[1] == '-') || (byte[0] == '/' && byte[1] == '*')) {
        splitter->mode = *byte == '-' ? MODE_LINE_COMMENT : MODE_BLOCK_COMMENT;
        splitter->offset++;
    } else if (byte_continues_word((uint8_t)*byte) || starts_parameter(*byte)) {
        splitter->mode = MODE_WORD;
        splitter->word_length = 1;
    } else {
        take_token(splitter, *byte == ';' ? TOKEN_SEMICOLON : TOKEN_ILLEGAL, start);
        if (*byte == '\'' || *byte == '"' || *byte == '`' || *byte == '[') {
            splitter->mode = MODE_QUOTES;
            splitter->closer = (char)(*byte == '[' ? ']' : *byte);
        }
    }
    return true;
}

static bool step(struct splitter *splitter, struct buffer *text, bool last)
{
    switch (splitter->mode) {
    case MODE_WORD:
        return continue_word(splitter, buffer_text(text), last);
    case MODE_SUBSCRIPT:
        return skip_to(splitter, buffer_text(text), ") \t\n\v\f\r");
    case MODE_QUOTES:
        return continue_quotes(splitter, buffer_text(text));
    case MODE_LINE_COMMENT:
        return skip_to(splitter, buffer_text(text), splitter->keep_line_ends ? "\n" : "\n\r");
    case MODE_BLOCK_COMMENT:
        return continue_block_comment(splitter, text);
    default:
        return start_token(splitter, text, last);
    }
}

void splitter_run(struct splitter *splitter, struct buffer *text, bool last)
{
    while (text->data && splitter->phase != PHASE_COMPLETE && step(splitter, text, last)) {
    }
}
