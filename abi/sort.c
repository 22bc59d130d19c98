/* collato/sort.h */
#include "core/index/sort.h"
#include "core/index/utf16_input.h"

static collato_status sort(struct reading reading, const collato_text *texts, size_t count, collato_direction direction,
                           size_t *order, collato_error **error)
{
    struct key_list keys = {0};
    collato_status status = direction_check(direction, error);
    if (status == COLLATO_OK &&
        !(key_list_make(&keys, reading, texts, count) && key_list_sort(&keys, direction, order))) {
        status = error_memory(error);
    }
    key_list_free(&keys);
    return status;
}

collato_status collato_sort(const collato_collation *collation, const collato_text *texts, size_t count,
                            collato_direction direction, size_t *order, collato_error **error)
{
    return sort((struct reading){.collation = collation}, texts, count, direction, order, error);
}

collato_status collato_sort_utf16(const collato_collation *collation, const uint16_t *units, size_t units_len,
                                  const size_t *ends, size_t count, collato_direction direction, size_t *order,
                                  collato_error **error)
{
    struct utf16_list list;
    collato_status status = utf16_list_read(&list, (struct utf16){units, units_len}, ends, count, error);
    if (status == COLLATO_OK) {
        status = sort(reading_of_utf16(collation), list.texts, count, direction, order, error);
    }
    utf16_list_free(&list);
    return status;
}
