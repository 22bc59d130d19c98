/* Copies of rows, for the formats that must see several before they print the first. */
#ifndef CLI_SQL_PAGE_H
#define CLI_SQL_PAGE_H

#include "cli/sql/rows.h"

struct cell {
    collato_type type;
    size_t start; /* In the page's bytes. */
    size_t length;
};

/* All zeros is an empty page. */
struct page {
    struct cell *cells; /* Row by row. */
    size_t cell_count;
    size_t cell_capacity;
    char *bytes; /* A NUL follows each cell's. */
    size_t byte_count;
    size_t byte_capacity;
};

/* These set `rows->out_of_memory` and return false if they fail. page_add_row then adds no part of the row. */
bool page_add_names(struct page *page, struct rows *rows);
bool page_add_row(struct page *page, struct rows *rows);
/* Drops all but the first `count` cells. */
void page_keep(struct page *page, size_t count);
void page_free(struct page *page);

static inline collato_text page_text(const struct page *page, size_t cell)
{
    return (collato_text){page->bytes + page->cells[cell].start, page->cells[cell].length};
}

#endif
