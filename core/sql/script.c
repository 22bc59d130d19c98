/* Joins the decoder to the splitter, counts lines, and holds no more text than the statement at hand needs. */
#include "core/sql/script.h"

#include "core/sql/parser.h"

enum {
    LONGEST_EXCERPT = 200
};

void script_start(struct collato_script *script, bool keep_line_ends)
{
    *script = (struct collato_script){.decoder.keep_line_ends = keep_line_ends,
                                      .splitter.keep_line_ends = keep_line_ends,
                                      .position = {1, 1},
                                      .reported = {1, 1}};
}

void script_free(struct collato_script *script)
{
    buffer_free(&script->decoder.bytes);
    buffer_free(&script->text);
}

static bool in_statement(const struct splitter *splitter)
{
    return splitter->phase != PHASE_BEFORE_STATEMENT || splitter->mode == MODE_WORD;
}

/* Where the statement at hand starts, or the splitter's place if none has begun. */
static size_t statement_start(const struct splitter *splitter)
{
    if (splitter->phase != PHASE_BEFORE_STATEMENT) {
        return splitter->start;
    }
    return splitter->offset - (splitter->mode == MODE_WORD ? splitter->word_length : 0);
}

static struct position position_at(const struct collato_script *script, size_t offset)
{
    return position_after(script->position,
                          text_slice(buffer_text(&script->text), (collato_span){script->counted, offset}));
}

static void count_to(struct collato_script *script, size_t offset)
{
    script->position = position_at(script, offset);
    script->counted = offset;
}

/* Moving the text only when half of it is used up keeps the cost linear. */
static void drop_used_text(struct collato_script *script)
{
    size_t used = statement_start(&script->splitter);
    if (used == 0 || used < script->text.length / 2) {
        return;
    }
    count_to(script, used);
    memmove(script->text.data, script->text.data + used, script->text.length - used);
    buffer_set_length(&script->text, script->text.length - used);
    script->splitter.offset -= used;
    script->splitter.start = script->counted = 0;
}

static bool ran_out_of_memory(const struct collato_script *script)
{
    return script->decoder.bytes.failed || script->text.failed;
}

collato_status script_feed(struct collato_script *script, collato_text bytes, collato_error **error)
{
    if (script->finished) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the script was finished, so it takes no more bytes");
    }
    if (script->decoder.fault == FAULT_NONE) {
        drop_used_text(script);
        buffer_add(&script->decoder.bytes, bytes);
        decoder_run(&script->decoder, false, &script->text);
    }
    return ran_out_of_memory(script) ? error_memory(error) : COLLATO_OK;
}

void script_finish(struct collato_script *script)
{
    script->finished = true;
}

static void describe_fault(const struct decoder *decoder, size_t line, collato_error **error)
{
    switch (decoder->fault) {
    case FAULT_NOT_UTF8:
        error_set(error, COLLATO_ERROR_ENCODING, "line %zu is not valid UTF-8: it holds the byte 0x%02X", line,
                  decoder->faulty_byte);
        error_hint(error, "the script may be in a legacy code page; save it as UTF-8, or convert it: "
                          "iconv -f WINDOWS-1252 -t UTF-8, with its own code page after -f");
        break;
    case FAULT_BROKEN_UTF16:
        error_set(error, COLLATO_ERROR_ENCODING, "line %zu is not valid UTF-16: half of a character is missing", line);
        error_hint(error, "the file may be cut off or damaged; save it again as UTF-8");
        break;
    case FAULT_UNMARKED_UTF16:
        error_set(error, COLLATO_ERROR_ENCODING,
                  "line %zu holds NUL bytes: the script looks like UTF-16 without a byte order mark", line);
        error_hint(error, "save it as UTF-8, or as UTF-16 with a byte order mark");
        break;
    case FAULT_UTF32:
        error_set(error, COLLATO_ERROR_ENCODING, "line %zu starts with the byte order mark of UTF-32", line);
        error_hint(error, "save the script as UTF-8");
        break;
    default:
        error_set(error, COLLATO_ERROR_ENCODING, "line %zu holds a NUL character", line);
        error_hint(error, "in SQL, write it as char(0); otherwise the file may be binary, or partly UTF-16");
    }
}

/* The fault lies just past the text. The error shows the end of its line, with a stand-in for the bad bytes. */
static collato_status report_fault(struct collato_script *script, collato_error **error)
{
    collato_text text = buffer_text(&script->text);
    size_t start = text.length;
    while (start > script->counted && text.data[start - 1] != '\n' && text.length - start < LONGEST_EXCERPT) {
        start = glyph_start(text, start - 1);
    }
    script->reported = position_at(script, start);
    describe_fault(&script->decoder, script->reported.line, error);
    struct buffer excerpt = {0};
    buffer_format(&excerpt, "%s" REPLACEMENT_CHARACTER, text.data + start);
    if (!excerpt.failed) {
        error_locate(error, buffer_text(&excerpt), (collato_span){text.length - start, excerpt.length});
    }
    buffer_free(&excerpt);
    return COLLATO_ERROR_ENCODING;
}

static collato_status report_length(collato_text statement, collato_error **error)
{
    error_set(error, COLLATO_ERROR_LIMIT, "the statement is too long: the limit is 16 MiB");
    error_hint(error, "look for a missing semicolon or closing quote, or split it into several statements");
    error_locate(error, (collato_text){statement.data, glyph_start(statement, LONGEST_EXCERPT)}, (collato_span){0, 1});
    return COLLATO_ERROR_LIMIT;
}

static collato_status take_unsplit(struct collato_script *script, collato_text *whole, collato_error **error)
{
    if (script->decoder.fault != FAULT_NONE) {
        return report_fault(script, error);
    }
    if (script->finished && script->splitter.offset < script->text.length) {
        *whole = buffer_text(&script->text);
        script->splitter.offset = script->text.length;
    }
    return COLLATO_OK;
}

collato_status script_next(struct collato_script *script, collato_text *statement, collato_error **error)
{
    struct splitter *splitter = &script->splitter;
    *statement = NO_TEXT;
    if (script->finished) {
        decoder_run(&script->decoder, true, &script->text);
    }
    if (ran_out_of_memory(script)) {
        return error_memory(error);
    }
    if (script->unsplit) {
        return take_unsplit(script, statement, error);
    }
    bool last = script->finished && script->decoder.fault == FAULT_NONE;
    splitter_run(splitter, &script->text, last);
    bool complete = splitter->phase == PHASE_COMPLETE;
    collato_span span = {statement_start(splitter), complete ? splitter->offset : script->text.length};
    bool too_long = in_statement(splitter) && span.end - span.start - complete > STATEMENT_SIZE_LIMIT;
    if (!too_long && !complete && !(last && in_statement(splitter))) {
        return script->decoder.fault == FAULT_NONE ? COLLATO_OK : report_fault(script, error);
    }
    count_to(script, span.start);
    script->reported = script->position;
    if (too_long) {
        return report_length(text_slice(buffer_text(&script->text), span), error);
    }
    *statement = text_slice(buffer_text(&script->text), span);
    *splitter = (struct splitter){.offset = span.end, .keep_line_ends = splitter->keep_line_ends};
    return COLLATO_OK;
}

bool script_is_unfinished(const struct collato_script *script)
{
    return in_statement(&script->splitter) || script->splitter.mode != MODE_BETWEEN_TOKENS ||
           script->splitter.offset < script->text.length;
}
