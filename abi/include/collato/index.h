/* Indexes in memory, from text to 64-bit ids under a collation.
 *
 * An index keeps its own copy of each text, as UTF-8. A call that fails leaves the entries as they were. Threads may
 * share an index while none of them changes it: calls that take it as const only read. */
#ifndef COLLATO_INDEX_H
#define COLLATO_INDEX_H

#include <collato/sort.h>

COLLATO_BEGIN_DECLARATIONS

/** A set of entries, each a text and an id. */
typedef struct collato_index collato_index;

/** A place among an index's entries. It may outlive the index. */
typedef struct collato_index_cursor collato_index_cursor;

/** How an index is built. */
typedef enum collato_index_structure {
    COLLATO_STRUCTURE_TREE = 0, /**< A B+tree, ordered by text and then by id. */
    COLLATO_STRUCTURE_HASH = 1  /**< A hash table, in no order and without ranges or prefixes. */
} collato_index_structure;

/** The flags of collato_index_create. */
typedef enum collato_index_flags {
    COLLATO_INDEX_UNIQUE = 1 /**< No two texts are equal. Without it, equal texts need different ids. */
} collato_index_flags;

/** One end of a range. */
typedef enum collato_bound {
    COLLATO_BOUND_NONE = 0, /**< The range is open at this end, and the text is ignored. */
    COLLATO_BOUND_INCLUSIVE = 1,
    COLLATO_BOUND_EXCLUSIVE = 2
} collato_bound;

/** Makes an empty index. The collation may be closed afterwards. `flags` are collato_index_flags. */
COLLATO_API collato_status collato_index_create(const collato_collation *collation, collato_index_structure structure,
                                                uint32_t flags, collato_index **out COLLATO_OUT COLLATO_OWNED,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases an index. Its cursors become stale, and must still be freed. */
COLLATO_API void collato_index_free(collato_index *index COLLATO_RELEASED COLLATO_NULLABLE);

/** The number of entries. */
COLLATO_API size_t collato_index_count(const collato_index *index);

/** The bytes that the index has allocated, its copies of the texts included. */
COLLATO_API size_t collato_index_memory(const collato_index *index);

/** Deletes every entry and gives back their memory. */
COLLATO_API void collato_index_clear(collato_index *index);

/** Adds an entry. A duplicate is COLLATO_ERROR_CONSTRAINT. */
COLLATO_API collato_status collato_index_insert(collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                                size_t text_len, uint64_t id,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_insert for UTF-16. */
COLLATO_API collato_status collato_index_insert_utf16(collato_index *index,
                                                      const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                                                      uint64_t id,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds an entry unless it is a duplicate. Then `found` is 1 and `existing` is the id that stays; else both are 0. */
COLLATO_API collato_status collato_index_try_insert(collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                                    size_t text_len, uint64_t id, uint64_t *existing COLLATO_OUT,
                                                    int32_t *found COLLATO_OUT,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_try_insert for UTF-16. */
COLLATO_API collato_status
collato_index_try_insert_utf16(collato_index *index, const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                               uint64_t id, uint64_t *existing COLLATO_OUT, int32_t *found COLLATO_OUT,
                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds an entry to a unique index, or gives this id to the entry with an equal text, which keeps its spelling.
 * Then `found` is 1 and `previous` is the id that it had; else both are 0. */
COLLATO_API collato_status collato_index_replace(collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                                 size_t text_len, uint64_t id, uint64_t *previous COLLATO_OUT,
                                                 int32_t *found COLLATO_OUT,
                                                 collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_replace for UTF-16. */
COLLATO_API collato_status
collato_index_replace_utf16(collato_index *index, const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                            uint64_t id, uint64_t *previous COLLATO_OUT, int32_t *found COLLATO_OUT,
                            collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Looks for an entry with an equal text: in a tree, the one with the lowest id. If there is none, `found` and `id`
 * are 0. */
COLLATO_API collato_status collato_index_find(const collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                              size_t text_len, uint64_t *id COLLATO_OUT, int32_t *found COLLATO_OUT,
                                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_find for UTF-16. */
COLLATO_API collato_status collato_index_find_utf16(const collato_index *index,
                                                    const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                                                    uint64_t *id COLLATO_OUT, int32_t *found COLLATO_OUT,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Deletes the entry that collato_index_find gives, and answers as that does. */
COLLATO_API collato_status collato_index_delete(collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                                size_t text_len, uint64_t *id COLLATO_OUT, int32_t *found COLLATO_OUT,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_delete for UTF-16. */
COLLATO_API collato_status collato_index_delete_utf16(collato_index *index,
                                                      const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                                                      uint64_t *id COLLATO_OUT, int32_t *found COLLATO_OUT,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Deletes the entry with an equal text and this id. `found` says whether there was one. */
COLLATO_API collato_status collato_index_delete_entry(collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                                      size_t text_len, uint64_t id, int32_t *found COLLATO_OUT,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_delete_entry for UTF-16. */
COLLATO_API collato_status collato_index_delete_entry_utf16(
    collato_index *index, const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len, uint64_t id,
    int32_t *found COLLATO_OUT, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds many entries, in any order: all of them, or on a duplicate or any other error none. Without `ids`, each text's
 * id is its position. It is fastest on an empty index. Even if it fails, open cursors may become stale. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_index_load(collato_index *index, const collato_text *texts COLLATO_LENGTH(count),
                   const uint64_t *ids COLLATO_NULLABLE COLLATO_LENGTH(count), size_t count,
                   collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_load for UTF-16 strings that lie end to end in `units`. String i stops before `ends[i]`. */
COLLATO_API COLLATO_BLOCKING collato_status collato_index_load_utf16(
    collato_index *index, const uint16_t *units COLLATO_LENGTH(units_len), size_t units_len,
    const size_t *ends COLLATO_LENGTH(count), const uint64_t *ids COLLATO_NULLABLE COLLATO_LENGTH(count), size_t count,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens a cursor on every entry. A hash index ignores the direction. */
COLLATO_API collato_status collato_index_scan(const collato_index *index, collato_direction direction,
                                              collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens a cursor on the entries with an equal text. A hash index ignores the direction. */
COLLATO_API collato_status collato_index_equal(const collato_index *index, const char *text COLLATO_LENGTH(text_len),
                                               size_t text_len, collato_direction direction,
                                               collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_equal for UTF-16. */
COLLATO_API collato_status collato_index_equal_utf16(const collato_index *index,
                                                     const uint16_t *text COLLATO_LENGTH(text_len), size_t text_len,
                                                     collato_direction direction,
                                                     collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens a cursor on a tree's entries from `low` to `high`. It is empty if `low` comes after `high`. */
COLLATO_API collato_status collato_index_range(const collato_index *index, const char *low COLLATO_LENGTH(low_len),
                                               size_t low_len, collato_bound low_bound,
                                               const char *high COLLATO_LENGTH(high_len), size_t high_len,
                                               collato_bound high_bound, collato_direction direction,
                                               collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_range for UTF-16. */
COLLATO_API collato_status collato_index_range_utf16(const collato_index *index,
                                                     const uint16_t *low COLLATO_LENGTH(low_len), size_t low_len,
                                                     collato_bound low_bound,
                                                     const uint16_t *high COLLATO_LENGTH(high_len), size_t high_len,
                                                     collato_bound high_bound, collato_direction direction,
                                                     collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Opens a cursor on a tree's entries that LIKE matches with the prefix, all of it plain text, followed by %. */
COLLATO_API collato_status collato_index_prefix(const collato_index *index,
                                                const char *prefix COLLATO_LENGTH(prefix_len), size_t prefix_len,
                                                collato_direction direction,
                                                collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_prefix for UTF-16. */
COLLATO_API collato_status collato_index_prefix_utf16(const collato_index *index,
                                                      const uint16_t *prefix COLLATO_LENGTH(prefix_len),
                                                      size_t prefix_len, collato_direction direction,
                                                      collato_index_cursor **out COLLATO_OUT COLLATO_OWNED,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Reads the next ids. `count` is less than `capacity` only at the end. If the index has changed or was freed since the
 * cursor was opened, this is COLLATO_ERROR_STALE. */
COLLATO_API collato_status collato_index_cursor_read(collato_index_cursor *cursor,
                                                     uint64_t *ids COLLATO_OUT COLLATO_LENGTH(capacity),
                                                     size_t capacity, size_t *count COLLATO_OUT,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_index_cursor_read with each entry's text, which is borrowed until the index changes or is freed. */
COLLATO_API collato_status collato_index_cursor_read_entries(
    collato_index_cursor *cursor, uint64_t *ids COLLATO_OUT COLLATO_LENGTH(capacity),
    collato_text *texts COLLATO_OUT COLLATO_LENGTH(capacity), size_t capacity, size_t *count COLLATO_OUT,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a cursor. Another thread may be using its index. */
COLLATO_API void collato_index_cursor_free(collato_index_cursor *cursor COLLATO_RELEASED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
