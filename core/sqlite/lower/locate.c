/* Moves SQLite's errors from the lowered text back to the source. */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"

/* SQLite ends these messages with the name, after anything that qualified it. */
static bool complains_of(collato_text message, const struct unknown_name *unknown)
{
    bool about_column = strstr(message.data, "no such column") || strstr(message.data, "has no column named");
    bool about_table = strstr(message.data, "no such table") || strstr(message.data, "no such view");
    collato_text name = unknown->name;
    if (!(unknown->scope ? about_column : about_table) || name.length >= message.length) {
        return false;
    }
    size_t start = message.length - name.length;
    return name_equals(text_slice(message, (collato_span){start, message.length}), name) &&
           (message.data[start - 1] == ' ' || message.data[start - 1] == '.');
}

void lowered_locate_error(const struct lowered *lowered, int offset, collato_error **error)
{
    const struct analysis *analysis = lowered->analysis;
    if (!error || !*error || !analysis) {
        return;
    }
    for (size_t i = 0; i < analysis->unknown_count; i++) {
        if (complains_of((*error)->message, &analysis->unknown[i])) {
            error_locate(error, analysis->source, analysis->unknown[i].span);
            error_suggest(error, analysis_suggest(analysis, &analysis->unknown[i]));
            return;
        }
    }
    collato_span span = analysis->statement->span;
    if (offset >= 0) {
        span = token_next_significant(analysis->source, edits_source_offset(lowered->edits, (size_t)offset)).span;
    }
    error_locate(error, analysis->source, span);
}
