/* The SQL functions from text to text. */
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

void function_source(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    collato_text stored;
    if (!function_read_text(context, arguments[0], &stored)) {
        return;
    }
    struct buffer source = {0};
    marks_add_source(&source, stored, false);
    if (source.failed) {
        sqlite3_result_error_nomem(context);
    } else {
        value_return_text(context, buffer_text(&source));
    }
    buffer_free(&source);
}
