/* A cursor gives a run of the table's slots, then a walk of the tree. Either may be empty. */
#include "core/index/cursor.h"

#include "core/collation/bounds.h"
#include "core/collation/match.h"
#include "core/index/sort.h"

#include <stdlib.h>

enum {
    CANDIDATE_BATCH = 64
};

struct collato_index_cursor {
    collato_index *index;
    uint64_t version; /* Nothing below may be read once the index's differs. */
    size_t next_slot;
    size_t end_slot;
    struct tree_walk walk;
    struct like *filter; /* A prefix's range may also hold texts that don't match. */
};

static const struct range_end OPEN_END = {{NULL, 0}, COLLATO_BOUND_NONE};

void cursor_free(collato_index_cursor *cursor)
{
    if (cursor) {
        like_free(cursor->filter);
        index_release(cursor->index);
        free(cursor);
    }
}

/* The key before which this end of the range lies. `past` is the kind of bound that puts it after the text. */
static bool make_bound(const collato_index *index, struct range_end end, collato_bound past, struct key *key)
{
    if (end.bound != COLLATO_BOUND_NONE && !key_make(key, index->tree.reading, end.text)) {
        return false;
    }
    if (end.bound == past) {
        key_step_past(key);
    }
    return true;
}

static bool start_walk(const collato_index *index, struct range_end low, struct range_end high,
                       collato_direction direction, struct tree_walk *walk)
{
    struct key from;
    struct key to;
    key_start(&from);
    key_start(&to);
    bool started = make_bound(index, low, COLLATO_BOUND_EXCLUSIVE, &from) &&
                   make_bound(index, high, COLLATO_BOUND_INCLUSIVE, &to) &&
                   tree_walk_start(&index->tree, low.bound == COLLATO_BOUND_NONE ? NULL : &from,
                                   high.bound == COLLATO_BOUND_NONE ? NULL : &to, direction, walk) == COLLATO_OK;
    key_free(&from);
    key_free(&to);
    return started;
}

static collato_status open_walk(const collato_index *index, struct range_end low, struct range_end high,
                                collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    collato_status status = direction_check(direction, error);
    if (status != COLLATO_OK) {
        return status;
    }
    collato_index_cursor *cursor = malloc(sizeof *cursor);
    if (!cursor) {
        return error_memory(error);
    }
    *cursor = (collato_index_cursor){.index = index_retain(index), .version = index->version};
    if (index->tree.count > 0 && !start_walk(index, low, high, direction, &cursor->walk)) {
        cursor_free(cursor);
        return error_memory(error);
    }
    *out = cursor;
    return COLLATO_OK;
}

collato_status cursor_open_all(const collato_index *index, collato_direction direction, collato_index_cursor **out,
                               collato_error **error)
{
    collato_status status = open_walk(index, OPEN_END, OPEN_END, direction, out, error);
    if (status == COLLATO_OK) {
        (*out)->end_slot = index->table.capacity;
    }
    return status;
}

collato_status cursor_open_equal(const collato_index *index, collato_text text, collato_direction direction,
                                 collato_index_cursor **out, collato_error **error)
{
    struct range_end end = {text, COLLATO_BOUND_INCLUSIVE};
    collato_status status = open_walk(index, end, end, direction, out, error);
    const struct slot *slot = status == COLLATO_OK ? table_find(&index->table, text) : NULL;
    if (slot) {
        (*out)->next_slot = (size_t)(slot - index->table.slots);
        (*out)->end_slot = (*out)->next_slot + 1;
    }
    return status;
}

static collato_status fail_unordered(collato_error **error)
{
    error_set(error, COLLATO_ERROR_UNSUPPORTED, "a hash index has no order, so it can't find a range or a prefix");
    error_hint(error, "make the index a tree");
    return COLLATO_ERROR_UNSUPPORTED;
}

collato_status cursor_open_range(const collato_index *index, struct range_end low, struct range_end high,
                                 collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    if ((unsigned)low.bound > COLLATO_BOUND_EXCLUSIVE || (unsigned)high.bound > COLLATO_BOUND_EXCLUSIVE) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown kind of bound in the range from kind %d to kind %d",
                         (int)low.bound, (int)high.bound);
    }
    return index->hashed ? fail_unordered(error) : open_walk(index, low, high, direction, out, error);
}

static void add_prefix_pattern(struct buffer *pattern, collato_text prefix)
{
    for (size_t i = 0; i < prefix.length; i++) {
        if (prefix.data[i] == '%' || prefix.data[i] == '_' || prefix.data[i] == '\\') {
            buffer_add_byte(pattern, '\\');
        }
        buffer_add_byte(pattern, prefix.data[i]);
    }
    buffer_add_byte(pattern, '%');
}

collato_status cursor_open_prefix(const collato_index *index, collato_text prefix, collato_direction direction,
                                  collato_index_cursor **out, collato_error **error)
{
    if (index->hashed) {
        return fail_unordered(error);
    }
    struct buffer pattern = {0};
    struct bounds bounds = {0};
    struct like *filter = NULL;
    add_prefix_pattern(&pattern, prefix);
    collato_status status =
        pattern.failed ? error_memory(error)
                       : like_compile(index->collation, buffer_text(&pattern), TEXT("\\"), false, &filter, error);
    if (status == COLLATO_OK) {
        status = bounds_of_like(index->collation, buffer_text(&pattern), TEXT("\\"), &bounds, error);
    }
    if (status == COLLATO_OK) {
        struct range_end low = {buffer_text(&bounds.from), COLLATO_BOUND_INCLUSIVE};
        struct range_end high = {buffer_text(&bounds.to), COLLATO_BOUND_EXCLUSIVE};
        /* LIKE and its bounds read the prefix as UTF-8. */
        bool bounded = !reading_is_in_doubt(index->tree.reading, prefix);
        status = open_walk(index, bounded ? low : OPEN_END, bounded && bounds.to.length > 0 ? high : OPEN_END,
                           direction, out, error);
    }
    if (status == COLLATO_OK) {
        (*out)->filter = filter;
    } else {
        like_free(filter);
    }
    bounds_free(&bounds);
    buffer_free(&pattern);
    return status;
}

static size_t read_slots(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity)
{
    size_t count = 0;
    for (; cursor->next_slot < cursor->end_slot && count < capacity; cursor->next_slot++) {
        const struct slot *slot = &cursor->index->table.slots[cursor->next_slot];
        if (slot->hash != 0) {
            if (texts) {
                texts[count] = record_text(slot->record);
            }
            ids[count++] = record_id(slot->record);
        }
    }
    return count;
}

static collato_status read_matches(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity,
                                   size_t *count, collato_error **error)
{
    struct tree_walk walk = cursor->walk;
    size_t matched = 0;
    for (size_t read = 1; read > 0 && matched < capacity;) {
        uint64_t candidate_ids[CANDIDATE_BATCH];
        collato_text candidates[CANDIDATE_BATCH];
        size_t wanted = capacity - matched < CANDIDATE_BATCH ? capacity - matched : CANDIDATE_BATCH;
        read = tree_walk_read(&cursor->index->tree, &walk, candidate_ids, candidates, wanted);
        for (size_t i = 0; i < read; i++) {
            bool matches;
            collato_status status = like_match(cursor->filter, candidates[i], &matches, error);
            if (status != COLLATO_OK) {
                return status;
            }
            if (matches && texts) {
                texts[matched] = candidates[i];
            }
            if (matches) {
                ids[matched++] = candidate_ids[i];
            }
        }
    }
    cursor->walk = walk;
    *count = matched;
    return COLLATO_OK;
}

collato_status cursor_read(collato_index_cursor *cursor, uint64_t *ids, collato_text *texts, size_t capacity,
                           size_t *count, collato_error **error)
{
    *count = 0;
    if (cursor->version != cursor->index->version) {
        return error_set(error, COLLATO_ERROR_STALE, "the index %s after this cursor was opened",
                         cursor->index->collation ? "changed" : "was freed");
    }
    if (cursor->filter) {
        return read_matches(cursor, ids, texts, capacity, count, error);
    }
    *count = read_slots(cursor, ids, texts, capacity);
    if (*count < capacity) {
        *count += tree_walk_read(&cursor->index->tree, &cursor->walk, ids + *count, texts ? texts + *count : NULL,
                                 capacity - *count);
    }
    return COLLATO_OK;
}
