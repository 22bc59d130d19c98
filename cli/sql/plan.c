/* A query plan as a tree:
 *
 *   QUERY PLAN
 *   |--SCAN a
 *   `--SCALAR SUBQUERY 1
 *      `--SEARCH b USING INDEX by_k (k=?)
 */
#include "cli/output.h"
#include "cli/sql/page.h"

enum {
    COLUMN_ID,
    COLUMN_PARENT,
    COLUMN_DETAIL = 3,
    COLUMN_COUNT
};

struct branch {
    const struct branch *parent;
    bool last;
};

static void print_trunk(const struct branch *branch)
{
    if (branch) {
        print_trunk(branch->parent);
        fputs(branch->last ? "   " : "|  ", stdout);
    }
}

/* Rows are counted by their first cell. */
static size_t next_child(const struct page *page, const char *parent, size_t row)
{
    while (row < page->cell_count && strcmp(page_text(page, row + COLUMN_PARENT).data, parent) != 0) {
        row += COLUMN_COUNT;
    }
    return row;
}

/* A step comes after its parent. */
static void print_children(const struct page *page, const char *parent, size_t first, const struct branch *above)
{
    for (size_t row = next_child(page, parent, first); row < page->cell_count;) {
        size_t next = next_child(page, parent, row + COLUMN_COUNT);
        struct branch branch = {above, next >= page->cell_count};
        print_trunk(above);
        fputs(branch.last ? "`--" : "|--", stdout);
        output_shown(page_text(page, row + COLUMN_DETAIL));
        putchar('\n');
        print_children(page, page_text(page, row + COLUMN_ID).data, row + COLUMN_COUNT, &branch);
        row = next;
    }
}

void print_plan(struct rows *rows)
{
    struct page page = {0};
    for (; rows->has_row; rows_next(rows)) {
        page_add_row(&page, rows);
    }
    puts("QUERY PLAN");
    print_children(&page, "0", 0, NULL);
    page_free(&page);
}
