/* Making one sort key. */
#include "core/index/key.h"

#include <stdlib.h>

/* The padding, and the byte that key_step_past takes in. */
enum {
    SPARE = KEY_PADDING + 1
};

static void free_bytes(struct key *key)
{
    if (key->bytes != key->local) {
        free(key->bytes);
    }
}

void key_free(struct key *key)
{
    free_bytes(key);
    if (key->units.data) {
        buffer_free(&key->units);
    }
}

bool key_make(struct key *key, struct reading reading, collato_text text)
{
    size_t length = reading_sort_key(reading, text, &key->units, key->bytes, key->capacity - SPARE);
    if (length > key->capacity - SPARE) {
        uint8_t *bytes = length == SIZE_MAX ? NULL : malloc(length + SPARE);
        if (!bytes) {
            return false;
        }
        free_bytes(key);
        key->bytes = bytes;
        key->capacity = length + SPARE;
        reading_sort_key(reading, text, &key->units, bytes, length);
    }
    key->length = length;
    memset(key->bytes + length, 0, SPARE);
    return true;
}
