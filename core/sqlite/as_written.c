/* Takes our marks and fingerprints out of stored SQL that is shown to a user. */
#include "core/sqlite/as_written.h"

#include "core/base/buffer.h"
#include "core/collation/collation.h"
#include "core/sql/lexer.h"
#include "core/sql/marks.h"

/* What to show in place of a token of stored SQL, or no text: nothing for a mark, and a user's name for a stored one.
 * SQLite's own NOCASE stays, since that is how its author wrote it. */
static collato_text shown_for(struct arena *arena, collato_text token, enum token_kind previous)
{
    if (previous != KEYWORD_COLLATE) {
        return text_equals(token, TEXT(OURS_MARK)) ? TEXT("") : NO_TEXT;
    }
    collato_text fingerprint;
    collato_text stored = token_unquoted(arena, token);
    collato_text name = stored_name_split(stored, &fingerprint);
    if (name.length >= stored.length) {
        return NO_TEXT;
    }
    struct buffer shown = {.arena = arena};
    buffer_add_name(&shown, name);
    return buffer_text(&shown);
}

collato_text as_written(struct arena *arena, collato_text sql, collato_span **spans, size_t span_count)
{
    struct buffer shown = {.arena = arena};
    size_t copied = 0;
    enum token_kind previous = TOKEN_END;
    for (struct token token = token_next(sql, 0); token.kind != TOKEN_END; token = token_next(sql, token.span.end)) {
        collato_text replacement = shown_for(arena, text_slice(sql, token.span), previous);
        previous = token.kind;
        if (!replacement.data) {
            continue;
        }
        buffer_add(&shown, text_slice(sql, (collato_span){copied, token.span.start}));
        size_t old_end = shown.length + (token.span.end - token.span.start);
        buffer_add(&shown, replacement);
        copied = token.span.end;
        for (size_t i = 0; i < span_count; i++) {
            spans[i]->start += spans[i]->start >= old_end ? shown.length - old_end : 0;
            spans[i]->end += spans[i]->end >= old_end ? shown.length - old_end : 0;
        }
    }
    buffer_add(&shown, text_slice(sql, (collato_span){copied, sql.length}));
    return sql.data ? buffer_text(&shown) : NO_TEXT;
}

void diagnostic_as_written(struct arena *arena, collato_diagnostic *diagnostic)
{
    collato_span *spans[] = {&diagnostic->span, &diagnostic->fix_span, &diagnostic->first.span,
                             &diagnostic->second.span};
    diagnostic->source = as_written(arena, diagnostic->source, spans, COUNT_OF(spans));
}
