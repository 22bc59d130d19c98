/* Sorting many strings in one call, which makes each sort key once. */
#ifndef COLLATO_SORT_H
#define COLLATO_SORT_H

#include <collato/collation.h>

COLLATO_BEGIN_DECLARATIONS

/** Which way a sort or a cursor runs. */
typedef enum collato_direction {
    COLLATO_ASCENDING = 0,
    COLLATO_DESCENDING = 1
} collato_direction;

/** Sorts strings without moving them: `order[0]` becomes the position of the string that comes first, and so on.
 * In either direction, equal strings keep the order that they had. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_sort(const collato_collation *collation, const collato_text *texts COLLATO_LENGTH(count), size_t count,
             collato_direction direction, size_t *order COLLATO_OUT COLLATO_LENGTH(count),
             collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** collato_sort for UTF-16 strings that lie end to end in `units`. String i stops before `ends[i]`. */
COLLATO_API COLLATO_BLOCKING collato_status collato_sort_utf16(
    const collato_collation *collation, const uint16_t *units COLLATO_LENGTH(units_len), size_t units_len,
    const size_t *ends COLLATO_LENGTH(count), size_t count, collato_direction direction,
    size_t *order COLLATO_OUT COLLATO_LENGTH(count), collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
