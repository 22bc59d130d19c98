/* collato/index.h, but for its UTF-16 functions. */
#include "core/index/cursor.h"

static collato_status answer(collato_status status, const struct hit *hit, uint64_t *id, int32_t *found)
{
    *found = status == COLLATO_OK && hit->found;
    *id = *found ? hit->id : 0;
    return status;
}

collato_status collato_index_create(const collato_collation *collation, collato_index_structure structure,
                                    uint32_t flags, collato_index **out, collato_error **error)
{
    return index_create(collation, structure, flags, out, error);
}

void collato_index_free(collato_index *index)
{
    index_free(index);
}

size_t collato_index_count(const collato_index *index)
{
    return index->table.count + index->tree.count;
}

size_t collato_index_memory(const collato_index *index)
{
    return sizeof *index + index->table.capacity * sizeof(struct slot) + index->table.pool.bytes +
           index->tree.pool.bytes + index->tree.leaves.bytes;
}

void collato_index_clear(collato_index *index)
{
    index_clear(index);
}

collato_status collato_index_insert(collato_index *index, const char *text, size_t text_len, uint64_t id,
                                    collato_error **error)
{
    struct hit hit;
    return index_insert(index, (collato_text){text, text_len}, id, DUPLICATE_FAILS, &hit, error);
}

collato_status collato_index_try_insert(collato_index *index, const char *text, size_t text_len, uint64_t id,
                                        uint64_t *existing, int32_t *found, collato_error **error)
{
    struct hit hit;
    collato_status status = index_insert(index, (collato_text){text, text_len}, id, DUPLICATE_STAYS, &hit, error);
    return answer(status, &hit, existing, found);
}

collato_status collato_index_replace(collato_index *index, const char *text, size_t text_len, uint64_t id,
                                     uint64_t *previous, int32_t *found, collato_error **error)
{
    struct hit hit;
    collato_status status = index_insert(index, (collato_text){text, text_len}, id, DUPLICATE_TAKES_ID, &hit, error);
    return answer(status, &hit, previous, found);
}

collato_status collato_index_find(const collato_index *index, const char *text, size_t text_len, uint64_t *id,
                                  int32_t *found, collato_error **error)
{
    struct hit hit;
    return answer(index_find(index, (collato_text){text, text_len}, &hit, error), &hit, id, found);
}

collato_status collato_index_delete(collato_index *index, const char *text, size_t text_len, uint64_t *id,
                                    int32_t *found, collato_error **error)
{
    struct hit hit;
    return answer(index_delete(index, (collato_text){text, text_len}, NULL, &hit, error), &hit, id, found);
}

collato_status collato_index_delete_entry(collato_index *index, const char *text, size_t text_len, uint64_t id,
                                          int32_t *found, collato_error **error)
{
    struct hit hit;
    return answer(index_delete(index, (collato_text){text, text_len}, &id, &hit, error), &hit, &id, found);
}

collato_status collato_index_load(collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count,
                                  collato_error **error)
{
    return index_load(index, texts, ids, count, error);
}

collato_status collato_index_scan(const collato_index *index, collato_direction direction, collato_index_cursor **out,
                                  collato_error **error)
{
    return cursor_open_all(index, direction, out, error);
}

collato_status collato_index_equal(const collato_index *index, const char *text, size_t text_len,
                                   collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    return cursor_open_equal(index, (collato_text){text, text_len}, direction, out, error);
}

collato_status collato_index_range(const collato_index *index, const char *low, size_t low_len, collato_bound low_bound,
                                   const char *high, size_t high_len, collato_bound high_bound,
                                   collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    return cursor_open_range(index, (struct range_end){{low, low_len}, low_bound},
                             (struct range_end){{high, high_len}, high_bound}, direction, out, error);
}

collato_status collato_index_prefix(const collato_index *index, const char *prefix, size_t prefix_len,
                                    collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    return cursor_open_prefix(index, (collato_text){prefix, prefix_len}, direction, out, error);
}

collato_status collato_index_cursor_read(collato_index_cursor *cursor, uint64_t *ids, size_t capacity, size_t *count,
                                         collato_error **error)
{
    return cursor_read(cursor, ids, NULL, capacity, count, error);
}

collato_status collato_index_cursor_read_entries(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts,
                                                 size_t capacity, size_t *count, collato_error **error)
{
    return cursor_read(cursor, ids, texts, capacity, count, error);
}

void collato_index_cursor_free(collato_index_cursor *cursor)
{
    cursor_free(cursor);
}
