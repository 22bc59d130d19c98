/* Orders edits so that they nest, and writes the edited text. */
#include "core/sqlite/lower/edits.h"

#include "core/sql/marks.h"

#include <stdlib.h>

/* At one offset, in this order. */
enum edit_side {
    SIDE_AFTER,
    SIDE_BEFORE,
    SIDE_INSTEAD
};

struct edit {
    collato_span replaced; /* Empty for an insertion. */
    collato_span owner;    /* What it wraps or replaces. */
    enum edit_side side;
    enum edit_purpose purpose;
    size_t sequence;
    struct phrase phrase;
    collato_span written; /* In the applied text. */
};

struct phrase phrase_of(const struct edit_list *edits, const char *text)
{
    struct phrase phrase = {.text.arena = edits->arena};
    if (*text) {
        phrase_add(&phrase, text);
    }
    return phrase;
}

void phrase_add(struct phrase *phrase, const char *text)
{
    buffer_add_string(&phrase->text, text);
}

void phrase_add_copy(struct phrase *phrase, collato_span span)
{
    *ARENA_APPEND(phrase->text.arena, phrase->copies, phrase->copy_count) = (struct copy){phrase->text.length, span};
}

static void add_edit(struct edit_list *edits, struct edit edit)
{
    if (edit.side == SIDE_INSTEAD || edit.phrase.text.length > 0 || edit.phrase.copy_count > 0) {
        edit.sequence = edits->count;
        *ARENA_APPEND(edits->arena, edits->items, edits->count) = edit;
    }
}

void edit_replace(struct edit_list *edits, collato_span span, struct phrase phrase, enum edit_purpose purpose)
{
    add_edit(edits, (struct edit){span, span, SIDE_INSTEAD, purpose, .phrase = phrase});
}

void edit_wrap(struct edit_list *edits, collato_span span, struct phrase before, struct phrase after,
               enum edit_purpose purpose)
{
    add_edit(edits, (struct edit){{span.start, span.start}, span, SIDE_BEFORE, purpose, .phrase = before});
    add_edit(edits, (struct edit){{span.end, span.end}, span, SIDE_AFTER, purpose, .phrase = after});
}

void edit_insert(struct edit_list *edits, size_t offset, struct phrase phrase, enum edit_purpose purpose)
{
    add_edit(edits, (struct edit){{offset, offset}, {0, offset}, SIDE_AFTER, purpose, .phrase = phrase});
}

static int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

/* Inner text closes first and opens last. */
static int compare_edits(const void *first, const void *second)
{
    const struct edit *a = first;
    const struct edit *b = second;
    if (a->replaced.start != b->replaced.start) {
        return compare_sizes(a->replaced.start, b->replaced.start);
    }
    if (a->side != b->side) {
        return compare_sizes(a->side, b->side);
    }
    int inner_first = compare_sizes(a->owner.end - a->owner.start, b->owner.end - b->owner.start);
    inner_first = inner_first ? inner_first : (a->purpose == EDIT_CONTEXT) - (b->purpose == EDIT_CONTEXT);
    inner_first = inner_first ? inner_first : compare_sizes(a->sequence, b->sequence);
    return a->side == SIDE_AFTER ? inner_first : -inner_first;
}

void edits_sort(struct edit_list *edits)
{
    if (edits->sorted < edits->count) {
        qsort(edits->items, edits->count, sizeof *edits->items, compare_edits);
        edits->sorted = edits->count;
    }
}

static size_t first_edit_from(const struct edit_list *edits, size_t offset)
{
    size_t low = 0;
    for (size_t high = edits->sorted; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (edits->items[middle].replaced.start < offset) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

static bool lies_in(const struct edit *edit, collato_span span)
{
    return edit->owner.start >= span.start && edit->owner.end <= span.end;
}

bool edits_touch(const struct edit_list *edits, collato_span span)
{
    for (size_t i = first_edit_from(edits, span.start); i < edits->sorted && edits->items[i].replaced.start <= span.end;
         i++) {
        if (lies_in(&edits->items[i], span)) {
            return true;
        }
    }
    return false;
}

static bool is_sticky(char byte)
{
    char lower = ascii_lower(byte);
    return (lower >= 'a' && lower <= 'z') || (byte >= '0' && byte <= '9') || (uint8_t)byte >= 0x80 ||
           strchr("_$?\"'`", byte);
}

/* Keeps two tokens from running into one: WHERE(a) must not become WHEREcollato_like((a). */
static void add_apart(struct buffer *out, collato_text text)
{
    if (out->length > 0 && text.length > 0 && is_sticky(out->data[out->length - 1]) && is_sticky(text.data[0])) {
        buffer_add_byte(out, ' ');
    }
    buffer_add(out, text);
}

static void write_copy(const struct edit_list *edits, struct buffer *out, collato_span span);

static void write_phrase(const struct edit_list *edits, struct buffer *out, const struct phrase *phrase)
{
    collato_text text = buffer_text(&phrase->text);
    size_t done = 0;
    for (size_t i = 0; i < phrase->copy_count; i++) {
        add_apart(out, text_slice(text, (collato_span){done, phrase->copies[i].offset}));
        write_copy(edits, out, phrase->copies[i].span);
        done = phrase->copies[i].offset;
    }
    add_apart(out, text_slice(text, (collato_span){done, text.length}));
}

static void write_copy(const struct edit_list *edits, struct buffer *out, collato_span span)
{
    size_t done = span.start;
    for (size_t i = first_edit_from(edits, span.start); i < edits->count && edits->items[i].replaced.start <= span.end;
         i++) {
        const struct edit *edit = &edits->items[i];
        bool whole = edit->owner.start == span.start && edit->owner.end == span.end;
        if (lies_in(edit, span) && !(whole && edit->purpose == EDIT_CONTEXT)) {
            add_apart(out, text_slice(edits->source, (collato_span){done, edit->replaced.start}));
            write_phrase(edits, out, &edit->phrase);
            done = edit->replaced.end;
        }
    }
    add_apart(out, text_slice(edits->source, (collato_span){done, span.end}));
}

static void write_edit(const struct edit_list *edits, struct buffer *out, struct edit *edit)
{
    edit->written.start = out->length;
    if (edits->marked && edit->purpose != EDIT_PERMANENT) {
        struct buffer replacement = {.arena = edits->arena};
        write_phrase(edits, &replacement, &edit->phrase);
        marks_add_edit(out, text_slice(edits->source, edit->replaced), buffer_text(&replacement));
    } else {
        write_phrase(edits, out, &edit->phrase);
    }
    edit->written.end = out->length;
}

collato_text edits_apply(struct edit_list *edits, collato_span span)
{
    edits->start = span.start;
    if (edits->count == 0) {
        return text_slice(edits->source, span);
    }
    edits_sort(edits);
    struct buffer out = {.arena = edits->arena};
    buffer_reserve(&out, span.end - span.start + 32 * edits->count);
    size_t done = span.start;
    for (size_t i = 0; i < edits->count; i++) {
        struct edit *edit = &edits->items[i];
        add_apart(&out, text_slice(edits->source, (collato_span){done, edit->replaced.start}));
        write_edit(edits, &out, edit);
        done = edit->replaced.end;
    }
    add_apart(&out, text_slice(edits->source, (collato_span){done, span.end}));
    return buffer_text(&out);
}

size_t edits_source_offset(const struct edit_list *edits, size_t offset)
{
    size_t source = edits->start + offset;
    for (size_t i = 0; i < edits->count && edits->items[i].written.start <= offset; i++) {
        const struct edit *edit = &edits->items[i];
        source = offset < edit->written.end ? edit->replaced.start : edit->replaced.end + offset - edit->written.end;
    }
    return source < edits->source.length ? source : edits->source.length;
}
