/* The layout:
 *
 *   warning[collation-conflict]: the message
 *    --> report.sql:3:27
 *     |
 *   3 | SELECT * FROM a JOIN b ON a.k = b.k;
 *     |                           ^^^^^^^^^
 *     |                           --- NOCASE, from a.k
 *     |                                 --- BINARY, from b.k
 *     = help: what to do
 *     = fix: replace `b.k` with `b.k COLLATE NOCASE`
 */
#include "core/base/render.h"

#include "core/base/display.h"

#define RED "1;31"
#define YELLOW "1;33"
#define GREEN "1;32"
#define BLUE "1;34"
#define BOLD "1"
#define ELLIPSIS "..."

enum {
    DEFAULT_WIDTH = 100,
    SMALLEST_WIDTH = 20,
    LARGEST_WIDTH = 10000,
    TAB_WIDTH = 4,
    BYTES_PER_COLUMN = 16, /* Bounds a line of characters that have no width. */
    LONGEST_QUOTATION = 60,
    MOST_MARKS = 3
};

/* An underline. One without an origin is the report's own span. */
struct mark {
    collato_span span;
    const collato_origin *origin;
};

struct page {
    struct buffer *out;
    const collato_render_options *options;
    collato_text source;
    const char *accent; /* The colour of the severity. */
    size_t width;
    int gutter; /* The digits of the highest line number. */
    struct mark marks[MOST_MARKS];
    size_t mark_count;
};

static void paint(const struct page *page, const char *color)
{
    if (page->options->flags & COLLATO_RENDER_COLOR) {
        buffer_format(page->out, "\x1B[%sm", color);
    }
}

static void add_painted(const struct page *page, const char *color, const char *words)
{
    paint(page, color);
    buffer_add_string(page->out, words);
    paint(page, "0");
}

static void add_repeated(const struct page *page, char byte, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        buffer_add_byte(page->out, byte);
    }
}

/* Part of one line, in which a tab is white space. */
static void add_run(const struct page *page, collato_text text)
{
    for (const char *tab; (tab = memchr(text_data(text), '\t', text.length));) {
        size_t before = (size_t)(tab - text.data);
        display_add(page->out, (collato_text){text.data, before});
        add_repeated(page, ' ', TAB_WIDTH);
        text = (collato_text){tab + 1, text.length - before - 1};
    }
    display_add(page->out, text);
}

static bool at_line_end(collato_text text, size_t offset)
{
    return offset == text.length || text.data[offset] == '\n' ||
           (text.data[offset] == '\r' && offset + 1 < text.length && text.data[offset + 1] == '\n');
}

/* Further lines are indented, so that no text can pass for the start of another report. */
static void add_lines(const struct page *page, collato_text text, size_t indent)
{
    size_t start = 0;
    for (size_t end = 0; end <= text.length; end++) {
        if (at_line_end(text, end)) {
            add_run(page, text_slice(text, (collato_span){start, end}));
            end += end < text.length && text.data[end] == '\r';
            start = end + 1;
            if (start < text.length) {
                buffer_add_byte(page->out, '\n');
                add_repeated(page, ' ', indent);
            }
        }
    }
}

static struct position position_of(const struct page *page, size_t offset)
{
    struct position start = {page->options->line ? page->options->line : 1,
                             page->options->column ? page->options->column : 1};
    return position_after(start, (collato_text){page->source.data, offset});
}

/* Moves `offset` on through its line, up to `limit` and by at most `columns`. Returns the columns it passed. */
static size_t walk(const struct page *page, size_t *offset, size_t limit, size_t columns)
{
    size_t start = *offset;
    size_t used = 0;
    while (*offset < limit && !at_line_end(page->source, *offset) && *offset - start < page->width * BYTES_PER_COLUMN) {
        struct glyph glyph = glyph_at(page->source, *offset);
        size_t width = page->source.data[*offset] == '\t' ? TAB_WIDTH : glyph.width;
        if (used + width > columns) {
            break;
        }
        used += width;
        *offset += glyph.length;
    }
    return used;
}

static bool at_line_start(collato_text text, size_t offset)
{
    return offset == 0 || text.data[offset - 1] == '\n';
}

/* Where the line starts if `offset` is within `columns` of that, or else about that far back. */
static size_t walk_back(const struct page *page, size_t offset, size_t columns)
{
    size_t start = offset;
    for (size_t used = 0; !at_line_start(page->source, start) && used < columns && offset - start < columns * 4;) {
        start = glyph_start(page->source, start - 1);
        used += page->source.data[start] == '\t' ? TAB_WIDTH : glyph_at(page->source, start).width;
    }
    return start;
}

/* The part of the span's first line to show: from the line's start if that leaves room for the span. */
static collato_span excerpt_for(const struct page *page, collato_span span)
{
    size_t start = walk_back(page, span.start, page->width);
    size_t end = start;
    walk(page, &end, page->source.length, page->width);
    if (!at_line_start(page->source, start) || end < span.start ||
        (end <= span.end && !at_line_end(page->source, end))) {
        end = start = walk_back(page, span.start, page->width / 3);
        walk(page, &end, page->source.length, page->width);
    }
    return (collato_span){start, end};
}

static void add_gutter(const struct page *page, const char *sign)
{
    add_repeated(page, ' ', (size_t)page->gutter);
    add_painted(page, BLUE, sign);
}

static void add_excerpt(const struct page *page, collato_span excerpt)
{
    paint(page, BLUE);
    buffer_format(page->out, "%*zu |", page->gutter, position_of(page, excerpt.start).line);
    paint(page, "0");
    buffer_add_string(page->out, at_line_start(page->source, excerpt.start) ? " " : " " ELLIPSIS);
    add_run(page, text_slice(page->source, excerpt));
    buffer_add_string(page->out, at_line_end(page->source, excerpt.end) ? "\n" : ELLIPSIS "\n");
}

static void add_origin(const struct page *page, const collato_origin *origin)
{
    display_add(page->out, origin->collation);
    if (origin->source.length) {
        buffer_add_string(page->out, ", from ");
        display_add(page->out, origin->source);
    }
}

static void add_underline(const struct page *page, collato_span excerpt, struct mark mark)
{
    size_t offset = excerpt.start;
    size_t before = walk(page, &offset, mark.span.start, page->width);
    size_t length = walk(page, &offset, mark.span.end < excerpt.end ? mark.span.end : excerpt.end, page->width);
    add_gutter(page, " |");
    add_repeated(page, ' ', 1 + before + (at_line_start(page->source, excerpt.start) ? 0 : strlen(ELLIPSIS)));
    paint(page, mark.origin ? BLUE : page->accent);
    add_repeated(page, mark.origin ? '-' : '^', length ? length : 1);
    if (mark.origin) {
        buffer_add_byte(page->out, ' ');
        add_origin(page, mark.origin);
    }
    paint(page, "0");
    buffer_add_byte(page->out, '\n');
}

static bool is_in_source(const struct page *page, collato_span span)
{
    return page->source.length && span.start <= span.end && span.end <= page->source.length;
}

/* Keeps the marks in the order of the source. */
static void add_mark(struct page *page, collato_span span, const collato_origin *origin)
{
    size_t place = page->mark_count++;
    span.start = glyph_start(page->source, span.start);
    for (; place > 0 && page->marks[place - 1].span.start > span.start; place--) {
        page->marks[place] = page->marks[place - 1];
    }
    page->marks[place] = (struct mark){span, origin};
    page->gutter = 0;
    for (size_t line = position_of(page, page->marks[page->mark_count - 1].span.start).line; line; line /= 10) {
        page->gutter++;
    }
}

static void add_marked_source(const struct page *page)
{
    collato_span excerpt = {0, 0};
    add_gutter(page, " |");
    buffer_add_byte(page->out, '\n');
    for (size_t i = 0; i < page->mark_count; i++) {
        if (i == 0 || page->marks[i].span.start >= excerpt.end) {
            excerpt = excerpt_for(page, page->marks[i].span);
            add_excerpt(page, excerpt);
        }
        add_underline(page, excerpt, page->marks[i]);
    }
}

static void add_place(const struct page *page, const collato_diagnostic *report)
{
    collato_text file = page->options->file;
    bool located = is_in_source(page, report->span);
    if (!located && !file.length && !report->object.length) {
        return;
    }
    struct position position = position_of(page, located ? report->span.start : 0);
    add_gutter(page, "-->");
    buffer_add_byte(page->out, ' ');
    display_add(page->out, file.length ? file : report->object);
    if (file.length && (located || page->options->line)) {
        buffer_format(page->out, ":%zu:%zu", position.line, position.column);
    } else if (located) {
        buffer_format(page->out, "%sline %zu, column %zu", report->object.length ? ", " : "", position.line,
                      position.column);
    }
    if (file.length && report->object.length) {
        buffer_add_string(page->out, ", in ");
        display_add(page->out, report->object);
    }
    buffer_add_byte(page->out, '\n');
}

/* Returns the indent of the remark's further lines. */
static size_t start_remark(const struct page *page, const char *label)
{
    add_gutter(page, " =");
    buffer_add_byte(page->out, ' ');
    add_painted(page, BOLD, label);
    buffer_add_string(page->out, ": ");
    return (size_t)page->gutter + strlen(" = : ") + strlen(label);
}

static void add_fix(const struct page *page, const collato_diagnostic *report)
{
    size_t indent = start_remark(page, "fix");
    bool replaces = report->fix_kind == COLLATO_FIX_REPLACE && is_in_source(page, report->fix_span);
    collato_text old = replaces ? text_slice(page->source, report->fix_span) : NO_TEXT;
    if (old.length) {
        size_t shown = old.length > LONGEST_QUOTATION ? glyph_start(old, LONGEST_QUOTATION) : old.length;
        buffer_add_string(page->out, "replace `");
        add_lines(page, (collato_text){old.data, shown}, indent);
        buffer_add_string(page->out, shown < old.length ? ELLIPSIS "` with `" : "` with `");
    } else if (replaces) {
        struct position position = position_of(page, report->fix_span.start);
        buffer_format(page->out, "at line %zu, column %zu, insert `", position.line, position.column);
    }
    add_lines(page, report->fix, indent);
    buffer_add_string(page->out, replaces ? "`\n" : "\n");
}

static bool is_marked(const struct page *page, const collato_origin *origin)
{
    return origin->collation.data && origin->span.start < origin->span.end && is_in_source(page, origin->span);
}

static void add_remarks(const struct page *page, const collato_diagnostic *report)
{
    const collato_origin *origins[] = {&report->first, &report->second};
    for (size_t i = 0; i < COUNT_OF(origins); i++) {
        if (origins[i]->collation.data && !is_marked(page, origins[i])) {
            start_remark(page, "note");
            add_origin(page, origins[i]);
            buffer_add_byte(page->out, '\n');
        }
    }
    if (report->help.length) {
        add_lines(page, report->help, start_remark(page, "help"));
        buffer_add_byte(page->out, '\n');
    }
    if (report->fix_kind != COLLATO_FIX_NONE && report->fix.data) {
        add_fix(page, report);
    }
}

static void add_heading(struct page *page, const collato_diagnostic *report)
{
    bool error = report->severity == COLLATO_SEVERITY_ERROR;
    bool note = report->severity == COLLATO_SEVERITY_NOTE;
    collato_text code = code_name(report->code);
    page->accent = error ? RED : note ? GREEN : YELLOW;
    paint(page, page->accent);
    buffer_add_string(page->out, error ? "error" : note ? "note" : "warning");
    if (code.data) {
        buffer_format(page->out, "[%.*s]", TEXT_ARGUMENTS(code));
    }
    paint(page, "0;" BOLD);
    buffer_add_string(page->out, ": ");
    add_lines(page, report->message, 2);
    paint(page, "0");
    buffer_add_byte(page->out, '\n');
}

void render_diagnostic(struct buffer *out, const collato_diagnostic *diagnostic, const collato_render_options *options)
{
    size_t width = options->width ? options->width : DEFAULT_WIDTH;
    struct page page = {.out = out, .options = options, .source = diagnostic->source, .gutter = 1};
    page.width = width < SMALLEST_WIDTH ? SMALLEST_WIDTH : width > LARGEST_WIDTH ? LARGEST_WIDTH : width;
    if (is_in_source(&page, diagnostic->span)) {
        add_mark(&page, diagnostic->span, NULL);
    }
    if (is_marked(&page, &diagnostic->first)) {
        add_mark(&page, diagnostic->first.span, &diagnostic->first);
    }
    if (is_marked(&page, &diagnostic->second)) {
        add_mark(&page, diagnostic->second.span, &diagnostic->second);
    }
    add_heading(&page, diagnostic);
    add_place(&page, diagnostic);
    if (page.mark_count) {
        add_marked_source(&page);
    }
    add_remarks(&page, diagnostic);
}

void render_error(struct buffer *out, const collato_error *error, const collato_render_options *options)
{
    const collato_diagnostics *attached = &error->diagnostics;
    /* An error that is a diagnostic says nothing that the diagnostic doesn't. */
    if (error->status != COLLATO_ERROR_DIAGNOSTIC || attached->count == 0) {
        collato_diagnostic report = {.severity = COLLATO_SEVERITY_ERROR,
                                     .message = error->message,
                                     .source = error->source,
                                     .span = error->span,
                                     .help = error->hint};
        render_diagnostic(out, &report, options);
    }
    for (size_t i = 0; i < attached->count; i++) {
        render_diagnostic(out, &attached->items[i], options);
    }
}
