/* The operations of an index, over its table and its tree, and their errors. */
#include "core/index/index.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    SHOWN_TEXT_LIMIT = 80
};

collato_status index_create(const collato_collation *collation, collato_index_structure structure, uint32_t flags,
                            collato_index **out, collato_error **error)
{
    if (structure != COLLATO_STRUCTURE_TREE && structure != COLLATO_STRUCTURE_HASH) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown index structure %d", (int)structure);
    }
    if (flags & ~(uint32_t)COLLATO_INDEX_UNIQUE) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown index flags 0x%" PRIx32, flags);
    }
    collato_index *index = calloc(1, sizeof *index);
    if (!index) {
        return error_memory(error);
    }
    index->collation = collation_retain(collation);
    index->hashed = structure == COLLATO_STRUCTURE_HASH;
    atomic_init(&index->references, 1);
    table_start(&index->table, collation);
    index->tree = (struct tree){.reading.collation = collation, .unique = flags & COLLATO_INDEX_UNIQUE};
    *out = index;
    return COLLATO_OK;
}

void index_expect_utf16(collato_index *index)
{
    if (index->table.count + index->tree.count == 0) {
        index->table.reading = index->tree.reading = reading_of_utf16(index->collation);
    }
}

void index_clear(collato_index *index)
{
    table_clear(&index->table);
    tree_clear(&index->tree);
    index->version++;
}

void index_free(collato_index *index)
{
    if (index) {
        index_clear(index);
        collation_release(index->collation);
        index->collation = NULL;
        index_release(index);
    }
}

collato_index *index_retain(const collato_index *index)
{
    collato_index *shared = (collato_index *)index;
    atomic_fetch_add_explicit(&shared->references, 1, memory_order_relaxed);
    return shared;
}

void index_release(collato_index *index)
{
    if (atomic_fetch_sub_explicit(&index->references, 1, memory_order_acq_rel) == 1) {
        free(index);
    }
}

static collato_status fail_duplicate(const collato_index *index, collato_text text, collato_error **error)
{
    collato_text shown = {text.data, text.length > SHOWN_TEXT_LIMIT ? utf8_start(text, SHOWN_TEXT_LIMIT) : text.length};
    return error_set(error, COLLATO_ERROR_CONSTRAINT, "the index already has a text equal to '%.*s%s' under %s%s",
                     TEXT_ARGUMENTS(shown), shown.length < text.length ? "..." : "",
                     collation_name(index->collation).data, index->tree.unique ? "" : ", with the same id");
}

/* Makes the error for a status of the table or the tree. `text` is the one that it concerns. */
static collato_status explain(const collato_index *index, collato_status status, collato_text text,
                              collato_error **error)
{
    switch (status) {
    case COLLATO_OK:
        return status;
    case COLLATO_ERROR_CONSTRAINT:
        return fail_duplicate(index, text, error);
    case COLLATO_ERROR_LIMIT:
        return error_set(error, status, "an index holds sort keys shorter than 16 MiB%s",
                         index->hashed ? ", and at most 2.7 billion distinct texts" : "");
    default:
        return error_memory(error);
    }
}

collato_status index_find(const collato_index *index, collato_text text, struct hit *hit, collato_error **error)
{
    if (index->hashed) {
        const struct slot *slot = table_find(&index->table, text);
        *hit = (struct hit){slot != NULL, slot ? record_id(slot->record) : 0};
        return COLLATO_OK;
    }
    struct tree_scratch scratch;
    struct entry *entry;
    tree_scratch_start(&scratch);
    collato_status status = tree_find(&index->tree, &scratch, text, &entry);
    tree_scratch_free(&scratch);
    *hit = (struct hit){entry != NULL, entry ? entry->id : 0};
    return explain(index, status, text, error);
}

static collato_status insert(collato_index *index, struct tree_scratch *scratch, collato_text text, uint64_t id,
                             enum on_duplicate on_duplicate, struct hit *duplicate)
{
    struct slot *slot = NULL;
    struct entry *entry = NULL;
    collato_status status = index->hashed ? table_insert(&index->table, text, id, &slot) : COLLATO_OK;
    if (slot && (index->tree.unique || record_id(slot->record) == id)) {
        *duplicate = (struct hit){true, record_id(slot->record)};
        if (on_duplicate == DUPLICATE_TAKES_ID) {
            record_set_id(slot->record, id);
        }
    } else {
        status = slot || !index->hashed ? tree_insert(&index->tree, scratch, text, id, &entry) : status;
        *duplicate = (struct hit){entry != NULL, entry ? entry->id : 0};
        if (entry && on_duplicate == DUPLICATE_TAKES_ID) {
            entry->id = id;
        }
        if (slot && status == COLLATO_OK) {
            slot->hash |= SLOT_REPEATED;
        }
    }
    return duplicate->found && on_duplicate == DUPLICATE_FAILS ? COLLATO_ERROR_CONSTRAINT : status;
}

collato_status index_insert(collato_index *index, collato_text text, uint64_t id, enum on_duplicate on_duplicate,
                            struct hit *duplicate, collato_error **error)
{
    if (on_duplicate == DUPLICATE_TAKES_ID && !index->tree.unique) {
        error_set(error, COLLATO_ERROR_ARGUMENT, "only a unique index can replace an id");
        error_hint(error, "delete the entry and insert the new one");
        return COLLATO_ERROR_ARGUMENT;
    }
    struct tree_scratch scratch;
    tree_scratch_start(&scratch);
    collato_status status = insert(index, &scratch, text, id, on_duplicate, duplicate);
    tree_scratch_free(&scratch);
    index->version += status == COLLATO_OK && (!duplicate->found || on_duplicate == DUPLICATE_TAKES_ID);
    return explain(index, status, text, error);
}

/* Deletes a slot's own entry. The next entry with that text, if the tree still has one, takes its place. */
static collato_status delete_slot(collato_index *index, struct tree_scratch *scratch, struct slot *slot)
{
    collato_text text = record_text(slot->record);
    struct entry *heir = NULL;
    collato_status status = slot->hash & SLOT_REPEATED ? tree_find(&index->tree, scratch, text, &heir) : COLLATO_OK;
    if (status != COLLATO_OK) {
        return status;
    }
    if (!heir) {
        table_remove(&index->table, slot);
        return COLLATO_OK;
    }
    bool found;
    struct record *record = record_create(&index->table.pool, stored_text(heir->text), heir->id);
    status = record ? tree_delete(&index->tree, scratch, text, heir->id, &found) : COLLATO_ERROR_MEMORY;
    record_release(&index->table.pool, status == COLLATO_OK ? slot->record : record);
    slot->record = status == COLLATO_OK ? record : slot->record;
    return status;
}

static collato_status delete_entry(collato_index *index, struct tree_scratch *scratch, collato_text text,
                                   const uint64_t *id, struct hit *hit)
{
    struct slot *slot = index->hashed ? table_find(&index->table, text) : NULL;
    *hit = (struct hit){0};
    if (slot && (!id || *id == record_id(slot->record))) {
        *hit = (struct hit){true, record_id(slot->record)};
        return delete_slot(index, scratch, slot);
    }
    if (index->hashed && !(slot && slot->hash & SLOT_REPEATED)) {
        return COLLATO_OK;
    }
    struct entry *first = NULL;
    collato_status status = id ? COLLATO_OK : tree_find(&index->tree, scratch, text, &first);
    if (id || first) {
        hit->id = id ? *id : first->id;
        status = tree_delete(&index->tree, scratch, text, hit->id, &hit->found);
    }
    return status;
}

collato_status index_delete(collato_index *index, collato_text text, const uint64_t *id, struct hit *hit,
                            collato_error **error)
{
    struct tree_scratch scratch;
    tree_scratch_start(&scratch);
    collato_status status = delete_entry(index, &scratch, text, id, hit);
    tree_scratch_free(&scratch);
    index->version += status == COLLATO_OK && hit->found;
    return explain(index, status, NO_TEXT, error);
}

/* Inserts one by one. On a failure it deletes them again, the last first: so no slot has an heir, and every key has
 * been made in this scratch before, and nothing can fail. */
static collato_status insert_all(collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count,
                                 size_t *failed)
{
    struct tree_scratch scratch;
    struct hit hit;
    collato_status status = COLLATO_OK;
    size_t done = 0;
    tree_scratch_start(&scratch);
    for (; done < count && status == COLLATO_OK; done += status == COLLATO_OK) {
        status = insert(index, &scratch, texts[done], ids ? ids[done] : done, DUPLICATE_FAILS, &hit);
    }
    *failed = done;
    while (status != COLLATO_OK && done-- > 0) {
        delete_entry(index, &scratch, texts[done], &(uint64_t){ids ? ids[done] : done}, &hit);
    }
    tree_scratch_free(&scratch);
    return status;
}

collato_status index_load(collato_index *index, const collato_text *texts, const uint64_t *ids, size_t count,
                          collato_error **error)
{
    if (count == 0) {
        return COLLATO_OK;
    }
    size_t failed = 0;
    collato_status status = COLLATO_OK;
    index->version++;
    if (index->hashed && index->tree.unique) {
        status = table_reserve(&index->table, index->table.count + count);
    }
    if (status == COLLATO_OK) {
        status = index->hashed || index->tree.count > 0 ? insert_all(index, texts, ids, count, &failed)
                                                        : tree_load(&index->tree, texts, ids, count, &failed);
    }
    explain(index, status, failed < count ? texts[failed] : NO_TEXT, error);
    if (status == COLLATO_ERROR_CONSTRAINT) {
        error_hint(error, "it is at position %zu; nothing was loaded", failed);
    }
    return status;
}
