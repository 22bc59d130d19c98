/* The table format. Columns are measured a page of rows at a time, so that memory stays bounded. They only ever widen,
 * and when a later page widens one, the heading is printed again. */
#include "cli/output.h"
#include "cli/sql/page.h"

#include <collato/render.h>

#include <stdlib.h>

#define NULL_WORD "NULL"

enum {
    PAGE_CELLS = 1 << 16,
    PAGE_BYTES = 1 << 22,
    WIDEST_COLUMN = 200 /* A wider value is printed whole, but the other rows aren't padded to match it. */
};

struct table {
    struct page page; /* Its first row is the heading. */
    size_t *widths;
    size_t column_count;
};

static size_t width_of(const struct page *page, size_t cell)
{
    collato_text text = page_text(page, cell);
    switch (page->cells[cell].type) {
    case COLLATO_TYPE_NULL:
        return strlen(NULL_WORD);
    case COLLATO_TYPE_BLOB:
        return strlen("X''") + 2 * text.length;
    default:
        return collato_display_width(text.data, text.length);
    }
}

static bool widen(struct table *table)
{
    bool widened = false;
    for (size_t cell = 0; cell < table->page.cell_count; cell++) {
        size_t *width = &table->widths[cell % table->column_count];
        size_t needed = width_of(&table->page, cell);
        needed = needed < WIDEST_COLUMN ? needed : WIDEST_COLUMN;
        if (needed > *width) {
            *width = needed;
            widened = true;
        }
    }
    return widened;
}

static void print_repeated(char byte, size_t count)
{
    while (count-- > 0) {
        putchar_unlocked(byte);
    }
}

static void print_cell(const struct table *table, size_t cell)
{
    collato_type type = table->page.cells[cell].type;
    size_t column = cell % table->column_count;
    bool last = column + 1 == table->column_count;
    bool number = type == COLLATO_TYPE_INTEGER || type == COLLATO_TYPE_REAL;
    size_t width = last && !number ? SIZE_MAX : width_of(&table->page, cell);
    size_t padding = width < table->widths[column] ? table->widths[column] - width : 0;
    print_repeated(' ', number ? padding : 0);
    if (type == COLLATO_TYPE_BLOB) {
        print_blob(page_text(&table->page, cell));
    } else {
        output_shown(type == COLLATO_TYPE_NULL ? text_of(NULL_WORD) : page_text(&table->page, cell));
    }
    print_repeated(' ', number ? 0 : padding);
    fputs(last ? "\n" : " | ", stdout);
}

static void print_heading(const struct table *table)
{
    for (size_t i = 0; i < table->column_count; i++) {
        print_cell(table, i);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        print_repeated('-', table->widths[i]);
        fputs(i + 1 < table->column_count ? "-+-" : "\n", stdout);
    }
}

static void print_page(struct table *table, struct rows *rows, bool first)
{
    struct page *page = &table->page;
    page_keep(page, table->column_count);
    while (rows->has_row) {
        page_add_row(page, rows);
        if (rows_next(rows) && (page->cell_count >= PAGE_CELLS || page->byte_count >= PAGE_BYTES)) {
            break;
        }
    }
    if (widen(table) || first) {
        fputs(first ? "" : "\n", stdout);
        print_heading(table);
    }
    for (size_t cell = table->column_count; cell < page->cell_count && !ferror(stdout); cell++) {
        print_cell(table, cell);
    }
}

void print_table(struct rows *rows)
{
    struct table table = {.widths = calloc(rows->column_count, sizeof(size_t)), .column_count = rows->column_count};
    rows->out_of_memory |= !table.widths;
    if (table.widths && page_add_names(&table.page, rows)) {
        for (bool first = true; first || rows->has_row; first = false) {
            print_page(&table, rows, first);
        }
    }
    page_free(&table.page);
    free(table.widths);
}
