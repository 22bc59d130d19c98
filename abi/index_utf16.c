/* The UTF-16 functions of collato/index.h. Each converts its text and calls its UTF-8 twin. */
#include "core/index/index.h"
#include "core/index/utf16_input.h"

collato_status collato_index_insert_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id,
                                          collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        index_expect_utf16(index);
        status = collato_index_insert(index, input.text.data, input.text.length, id, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_try_insert_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id,
                                              uint64_t *existing, int32_t *found, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        index_expect_utf16(index);
        status = collato_index_try_insert(index, input.text.data, input.text.length, id, existing, found, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_replace_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t id,
                                           uint64_t *previous, int32_t *found, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        index_expect_utf16(index);
        status = collato_index_replace(index, input.text.data, input.text.length, id, previous, found, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_find_utf16(const collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id,
                                        int32_t *found, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        status = collato_index_find(index, input.text.data, input.text.length, id, found, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_delete_utf16(collato_index *index, const uint16_t *text, size_t text_len, uint64_t *id,
                                          int32_t *found, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        status = collato_index_delete(index, input.text.data, input.text.length, id, found, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_delete_entry_utf16(collato_index *index, const uint16_t *text, size_t text_len,
                                                uint64_t id, int32_t *found, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        status = collato_index_delete_entry(index, input.text.data, input.text.length, id, found, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_equal_utf16(const collato_index *index, const uint16_t *text, size_t text_len,
                                         collato_direction direction, collato_index_cursor **out, collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, text, text_len, error);
    if (status == COLLATO_OK) {
        status = collato_index_equal(index, input.text.data, input.text.length, direction, out, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_prefix_utf16(const collato_index *index, const uint16_t *prefix, size_t prefix_len,
                                          collato_direction direction, collato_index_cursor **out,
                                          collato_error **error)
{
    struct utf16_input input;
    collato_status status = utf16_input_read(&input, prefix, prefix_len, error);
    if (status == COLLATO_OK) {
        status = collato_index_prefix(index, input.text.data, input.text.length, direction, out, error);
    }
    utf16_input_free(&input);
    return status;
}

collato_status collato_index_range_utf16(const collato_index *index, const uint16_t *low, size_t low_len,
                                         collato_bound low_bound, const uint16_t *high, size_t high_len,
                                         collato_bound high_bound, collato_direction direction,
                                         collato_index_cursor **out, collato_error **error)
{
    struct utf16_input from;
    struct utf16_input to;
    collato_status status = utf16_input_read(&from, low, low_len, error);
    if (status == COLLATO_OK) {
        status = utf16_input_read(&to, high, high_len, error);
        if (status == COLLATO_OK) {
            status = collato_index_range(index, from.text.data, from.text.length, low_bound, to.text.data,
                                         to.text.length, high_bound, direction, out, error);
        }
        utf16_input_free(&to);
    }
    utf16_input_free(&from);
    return status;
}

collato_status collato_index_load_utf16(collato_index *index, const uint16_t *units, size_t units_len,
                                        const size_t *ends, const uint64_t *ids, size_t count, collato_error **error)
{
    struct utf16_list list;
    collato_status status = utf16_list_read(&list, (struct utf16){units, units_len}, ends, count, error);
    if (status == COLLATO_OK) {
        index_expect_utf16(index);
        status = collato_index_load(index, list.texts, ids, count, error);
    }
    utf16_list_free(&list);
    return status;
}
