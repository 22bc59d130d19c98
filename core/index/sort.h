/* A stable sort of strings by their sort keys. */
#ifndef CORE_INDEX_SORT_H
#define CORE_INDEX_SORT_H

#include "core/index/key.h"

#include <collato/sort.h>

/* The sort keys of many strings, end to end. All zeros is none. */
struct key_list {
    struct buffer bytes;
    size_t *starts; /* One more than there are keys. */
    size_t count;
    struct buffer units; /* For reading_sort_key. */
};

/* Returns false if memory ran out. The list is to be freed either way. */
bool key_list_make(struct key_list *keys, struct reading reading, const collato_text *texts, size_t count);
void key_list_free(struct key_list *keys);

static inline collato_text key_list_at(const struct key_list *keys, size_t position)
{
    return (collato_text){keys->bytes.data + keys->starts[position],
                          keys->starts[position + 1] - keys->starts[position]};
}

/* Fills `order` with the keys' positions. Returns false if memory ran out. */
bool key_list_sort(const struct key_list *keys, collato_direction direction, size_t *order);

collato_status direction_check(collato_direction direction, collato_error **error);

#endif
