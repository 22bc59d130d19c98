/* The SQL functions on text that need no collation. */
#include "core/collation/casing.h"
#include "core/sql/marks.h"
#include "core/sqlite/functions/functions.h"

enum {
    USUAL_SIZE = 256
};

void function_change_case(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    unsigned variant = ((const struct function_data *)sqlite3_user_data(context))->variant;
    collato_case wanted = variant & VARIANT_UPPER ? COLLATO_CASE_UPPER : COLLATO_CASE_LOWER;
    enum casing casing = variant & VARIANT_TURKISH     ? CASING_TURKISH
                         : variant & VARIANT_INVARIANT ? CASING_INVARIANT
                                                       : CASING_SIMPLE;
    collato_text text;
    if (!function_read_text(context, arguments[0], &text)) {
        return;
    }
    char usual[USUAL_SIZE];
    size_t capacity = 2 * text.length;
    char *changed = capacity <= sizeof usual ? usual : sqlite3_malloc64(capacity);
    if (!changed) {
        sqlite3_result_error_nomem(context);
        return;
    }
    size_t length = casing_change(wanted, casing, text, changed, changed == usual ? sizeof usual : capacity);
    sqlite3_result_text64(context, changed, length, changed == usual ? SQLITE_TRANSIENT : sqlite3_free, SQLITE_UTF8);
}

/* It frees the buffer. */
static void return_buffer(sqlite3_context *context, struct buffer *buffer)
{
    if (buffer->failed) {
        sqlite3_result_error_nomem(context);
    } else {
        value_return_text(context, buffer_text(buffer));
    }
    buffer_free(buffer);
}

void function_source(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    collato_text stored;
    if (!function_read_text(context, arguments[0], &stored)) {
        return;
    }
    struct buffer source = {0};
    marks_add_source(&source, stored, false);
    return_buffer(context, &source);
}

static int64_t units_of(uint32_t character)
{
    return character >= FIRST_SUPPLEMENTARY && character < STRAY_BYTE ? 2 : 1;
}

/* .NET's Length: UTF-16 units, a NUL among them. */
void function_length(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    collato_text text;
    if (!function_read_text(context, arguments[0], &text)) {
        return;
    }
    int64_t units = 0;
    for (size_t position = 0; position < text.length;) {
        units += units_of(utf8_next(text, &position));
    }
    sqlite3_result_int64(context, units);
}

static int64_t clamped_count(sqlite3_value *value)
{
    int64_t count = sqlite3_value_int64(value);
    return count < 0 ? 0 : count > INT32_MAX ? INT32_MAX : count;
}

/* .NET's Substring, which counts UTF-16 units from 0. What is out of range is clamped, and half of a surrogate pair
 * becomes U+FFFD. */
void function_substring(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    collato_text text;
    if (sqlite3_value_type(arguments[1]) == SQLITE_NULL || sqlite3_value_type(arguments[count - 1]) == SQLITE_NULL ||
        !function_read_text(context, arguments[0], &text)) {
        return;
    }
    int64_t first = clamped_count(arguments[1]);
    int64_t end = count > 2 ? first + clamped_count(arguments[2]) : INT64_MAX;
    struct buffer part = {0};
    int64_t unit = 0;
    for (size_t position = 0; position < text.length && unit < end && first < end;) {
        size_t start = position;
        int64_t next = unit + units_of(utf8_next(text, &position));
        if (unit >= first && next <= end) {
            buffer_add(&part, text_slice(text, (collato_span){start, position}));
        } else if (next > first) {
            buffer_add_character(&part, REPLACEMENT_CHARACTER);
        }
        unit = next;
    }
    return_buffer(context, &part);
}
