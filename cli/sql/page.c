/* Two arrays that double as they fill. */
#include "cli/sql/page.h"

#include <stdlib.h>

static void *with_room(void *items, size_t *capacity, size_t needed, size_t size)
{
    if (needed <= *capacity) {
        return items;
    }
    void *grown = realloc(items, 2 * needed * size);
    *capacity = grown ? 2 * needed : *capacity;
    return grown;
}

static bool add_cell(struct page *page, collato_type type, collato_text text)
{
    struct cell *cells = with_room(page->cells, &page->cell_capacity, page->cell_count + 1, sizeof *cells);
    page->cells = cells ? cells : page->cells;
    char *bytes = with_room(page->bytes, &page->byte_capacity, page->byte_count + text.length + 1, 1);
    page->bytes = bytes ? bytes : page->bytes;
    if (!cells || !bytes) {
        return false;
    }
    cells[page->cell_count++] = (struct cell){type, page->byte_count, text.length};
    memcpy(bytes + page->byte_count, text.data ? text.data : "", text.length);
    page->byte_count += text.length;
    bytes[page->byte_count++] = '\0';
    return true;
}

bool page_add_names(struct page *page, struct rows *rows)
{
    for (size_t i = 0; i < rows->column_count; i++) {
        rows->out_of_memory |= !add_cell(page, COLLATO_TYPE_TEXT, collato_statement_column_name(rows->statement, i));
    }
    return !rows->out_of_memory;
}

bool page_add_row(struct page *page, struct rows *rows)
{
    size_t before = page->cell_count;
    for (size_t i = 0; i < rows->column_count; i++) {
        collato_type type = collato_statement_column_type(rows->statement, i);
        if (!add_cell(page, type, rows_text(rows, i)) || rows->out_of_memory) {
            rows->out_of_memory = true;
            page_keep(page, before);
            return false;
        }
    }
    return true;
}

void page_keep(struct page *page, size_t count)
{
    if (count < page->cell_count) {
        page->byte_count = page->cells[count].start;
        page->cell_count = count;
    }
}

void page_free(struct page *page)
{
    free(page->cells);
    free(page->bytes);
}
