/* Making one sort key. */
#include "core/index/key.h"

#include <stdlib.h>

/* The padding, and the byte that key_step_past takes in. */
enum {
    SPARE = KEY_PADDING + 1
};

void key_free(struct key *key)
{
    if (key->bytes != key->local) {
        free(key->bytes);
    }
}

static bool grow(struct key *key, size_t length)
{
    uint8_t *bytes = malloc(length + SPARE);
    if (bytes) {
        key_free(key);
        key->bytes = bytes;
        key->capacity = length + SPARE;
    }
    return bytes != NULL;
}

static void finish(struct key *key, size_t length)
{
    key->length = length;
    memset(key->bytes + length, 0, SPARE);
}

bool key_make(struct key *key, const collato_collation *collation, collato_text text)
{
    size_t length = collation_sort_key(collation, text, key->bytes, key->capacity - SPARE);
    if (length > key->capacity - SPARE) {
        if (!grow(key, length)) {
            return false;
        }
        collation_sort_key(collation, text, key->bytes, length);
    }
    finish(key, length);
    return true;
}

bool key_copy(struct key *key, collato_text bytes)
{
    if (bytes.length > key->capacity - SPARE && !grow(key, bytes.length)) {
        return false;
    }
    memcpy(key->bytes, text_data(bytes), bytes.length);
    finish(key, bytes.length);
    return true;
}
