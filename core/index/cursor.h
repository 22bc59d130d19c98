/* Cursors on an index in memory. */
#ifndef CORE_INDEX_CURSOR_H
#define CORE_INDEX_CURSOR_H

#include "core/index/index.h"

struct range_end {
    collato_text text;
    collato_bound bound;
};

collato_status cursor_open_all(const collato_index *index, collato_direction direction, collato_index_cursor **out,
                               collato_error **error);
collato_status cursor_open_equal(const collato_index *index, collato_text text, collato_direction direction,
                                 collato_index_cursor **out, collato_error **error);
collato_status cursor_open_range(const collato_index *index, struct range_end low, struct range_end high,
                                 collato_direction direction, collato_index_cursor **out, collato_error **error);
collato_status cursor_open_prefix(const collato_index *index, collato_text prefix, collato_direction direction,
                                  collato_index_cursor **out, collato_error **error);
void cursor_free(collato_index_cursor *cursor);

/* `texts` may be NULL. A failure leaves the cursor where it was. */
collato_status cursor_read(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity,
                           size_t *count, collato_error **error);

#endif
