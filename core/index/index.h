/* An index in memory, of either structure.
 *
 * A tree index is its tree. A hash index is its table, which has one entry for each distinct text; the further entries
 * of a repeated text go in the tree, so that a million equal texts cost no more than a million different ones. */
#ifndef CORE_INDEX_INDEX_H
#define CORE_INDEX_INDEX_H

#include "core/base/error.h"
#include "core/index/table.h"
#include "core/index/tree.h"

#include <collato/index.h>

#include <stdatomic.h>

struct collato_index {
    collato_collation *collation; /* NULL once the index is freed. */
    bool hashed;
    /* Its owner and each cursor count here, so a cursor can always read `version`, which every change raises. */
    atomic_size_t references;
    uint64_t version;
    struct table table;
    struct tree tree;
};

/* An entry that an operation met. All zeros is none. */
struct hit {
    bool found;
    uint64_t id;
};

/* What an insert does about a duplicate. */
enum on_duplicate {
    DUPLICATE_FAILS,
    DUPLICATE_STAYS,
    DUPLICATE_TAKES_ID
};

collato_status index_create(const collato_collation *collation, collato_index_structure structure, uint32_t flags,
                            collato_index **out, collato_error **error);
void index_free(collato_index *index);
collato_index *index_retain(const collato_index *index);
void index_release(collato_index *index);
void index_clear(collato_index *index);
/* Comes before UTF-16 is added. If that is the first entry, the index reads its texts as UTF-16 from then on. */
void index_expect_utf16(collato_index *index);

collato_status index_find(const collato_index *index, collato_text text, struct hit *hit, collato_error **error);
collato_status index_insert(collato_index *index, collato_text text, uint64_t id, enum on_duplicate on_duplicate,
                            struct hit *duplicate, collato_error **error);
/* Without `id`, it deletes the entry that index_find gives. */
collato_status index_delete(collato_index *index, collato_text text, const uint64_t *id, struct hit *hit,
                            collato_error **error);
collato_status index_load(collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count,
                          collato_error **error);

#endif
