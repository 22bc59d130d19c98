/* Sort keys and hashes as SQL values. Both are kept in files, so what they give for a value never changes.
 *
 * A key is typed as text, for which SQLite's sorter has a fast path and which keeps its place between numbers and
 * blobs. A UTF-16 file would mangle such text, so there a key is a blob behind a tag, and so is a real blob. */
#include "core/sqlite/functions/functions.h"

#include <xxhash.h>

enum {
    TAG_OF_TEXT = 1,
    TAG_OF_BLOB = 2,
    USUAL_KEY_SIZE = 250
};

/* The value's type after the affinity that a third argument names. */
static inline int type_under_affinity(int count, sqlite3_value **arguments)
{
    int type = sqlite3_value_type(arguments[1]);
    const char *affinity = count > 2 ? (const char *)sqlite3_value_text(arguments[2]) : NULL;
    if (affinity && type == SQLITE_TEXT && strcmp(affinity, "numeric") == 0) {
        return sqlite3_value_numeric_type(arguments[1]);
    }
    bool is_number = type == SQLITE_INTEGER || type == SQLITE_FLOAT;
    return affinity && is_number && strcmp(affinity, "text") == 0 ? SQLITE_TEXT : type;
}

static void fail_key(sqlite3_context *context, const struct known_collation *known)
{
    collato_error *error = NULL;
    error_set(&error, COLLATO_ERROR_COLLATION, "the application gave no key under its collation %.*s",
              TEXT_ARGUMENTS(known->collation.name));
    function_fail(context, error);
}

static inline size_t write_key(const struct known_collation *known, collato_text text, char *out, size_t capacity)
{
    if (known->collation.rules) {
        return collation_sort_key(known->collation.rules, text, (uint8_t *)out, capacity);
    }
    const struct application_collation *application = known->application;
    return application && application->key
               ? application->key(application->context, text.data, text.length, (uint8_t *)out, capacity)
               : SIZE_MAX;
}

typedef void key_user(sqlite3_context *context, char *key, size_t size);

/* Gives the key of a text value to `use`, with one spare byte before it. */
static inline void with_key(sqlite3_context *context, const struct known_collation *known, sqlite3_value *value,
                            key_user *use)
{
    collato_text text = value_text(value);
    if (!text.data) {
        sqlite3_result_error_nomem(context);
        return;
    }
    char usual[1 + USUAL_KEY_SIZE];
    size_t size = write_key(known, text, usual + 1, USUAL_KEY_SIZE);
    if (size <= USUAL_KEY_SIZE) {
        use(context, usual + 1, size);
        return;
    }
    char *large = size == SIZE_MAX ? NULL : sqlite3_malloc64(1 + size);
    if (large && write_key(known, text, large + 1, size) == size) {
        use(context, large + 1, size);
    } else if (large || size == SIZE_MAX) {
        fail_key(context, known);
    } else {
        sqlite3_result_error_nomem(context);
    }
    sqlite3_free(large);
}

static void return_as_text(sqlite3_context *context, char *key, size_t size)
{
    value_return_text(context, (collato_text){key, size});
}

static void return_tagged(sqlite3_context *context, char *key, size_t size)
{
    key[-1] = TAG_OF_TEXT;
    sqlite3_result_blob64(context, key - 1, size + 1, SQLITE_TRANSIENT);
}

static void return_hashed(sqlite3_context *context, char *key, size_t size)
{
    sqlite3_result_int64(context, (int64_t)XXH3_64bits(key, size));
}

static void return_tagged_blob(sqlite3_context *context, sqlite3_value *value)
{
    collato_text bytes = value_blob(value);
    char *tagged = bytes.data ? sqlite3_malloc64(1 + bytes.length) : NULL;
    if (!tagged) {
        sqlite3_result_error_nomem(context);
        return;
    }
    tagged[0] = TAG_OF_BLOB;
    memcpy(tagged + 1, bytes.data, bytes.length);
    sqlite3_result_blob64(context, tagged, 1 + bytes.length, sqlite3_free);
}

void function_key(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    const struct known_collation *known = function_collation(context, arguments);
    if (!known) {
        return;
    }
    bool utf16 = ((const struct function_data *)sqlite3_user_data(context))->variant & VARIANT_UTF16;
    int type = type_under_affinity(count, arguments);
    if (type == SQLITE_TEXT) {
        with_key(context, known, arguments[1], utf16 ? return_tagged : return_as_text);
    } else if (type == SQLITE_BLOB && utf16) {
        return_tagged_blob(context, arguments[1]);
    } else {
        sqlite3_result_value(context, arguments[1]);
    }
}

/* An integer is its own hash, so a real number that equals one must give that. */
static int64_t hash_of_real(double real)
{
    if (real >= -0x1p63 && real < 0x1p63 && (double)(int64_t)real == real) {
        return (int64_t)real;
    }
    int64_t bits;
    memcpy(&bits, &real, sizeof bits);
    return bits;
}

static void return_hash_of_bytes(sqlite3_context *context, const collato_collation *rules, collato_text bytes)
{
    if (!bytes.data) {
        sqlite3_result_error_nomem(context);
    } else {
        sqlite3_result_int64(context,
                             (int64_t)(rules ? collation_hash(rules, bytes) : XXH3_64bits(bytes.data, bytes.length)));
    }
}

void function_hash(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    const struct known_collation *known = function_collation(context, arguments);
    sqlite3_value *value = arguments[1];
    switch (known ? type_under_affinity(count, arguments) : SQLITE_NULL) {
    case SQLITE_TEXT:
        if (known->collation.rules) {
            return_hash_of_bytes(context, known->collation.rules, value_text(value));
        } else {
            with_key(context, known, value, return_hashed);
        }
        break;
    case SQLITE_BLOB:
        return_hash_of_bytes(context, NULL, value_blob(value));
        break;
    case SQLITE_INTEGER:
        sqlite3_result_int64(context, sqlite3_value_int64(value));
        break;
    case SQLITE_FLOAT:
        sqlite3_result_int64(context, hash_of_real(sqlite3_value_double(value)));
        break;
    default:
        break;
    }
}
