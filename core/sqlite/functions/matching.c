/* LIKE, the hosts' searches, and the bounds of a prefix, as SQL functions. */
#include "core/collation/match.h"
#include "core/collation/search.h"
#include "core/sqlite/functions/functions.h"

/* Gives the call its result. */
typedef collato_status pattern_user(sqlite3_context *context, struct compiled_pattern *pattern, collato_text text,
                                    unsigned variant, collato_error **error);

static bool read_escape(sqlite3_context *context, sqlite3_value *value, collato_text *out)
{
    size_t end = 0;
    if (!function_read_text(context, value, out)) {
        return false;
    }
    if (out->length > 0) {
        utf8_next(*out, &end);
    }
    if (end == 0 || end < out->length) {
        sqlite3_result_error(context, "ESCAPE expression must be a single character", -1);
        return false;
    }
    return true;
}

/* A long pattern is left to SQLite, which knows without comparing it whether the argument at `position` is constant. */
static inline void with_pattern(sqlite3_context *context, const struct function_data *data,
                                const struct pattern_source *source, int position, collato_text text, pattern_user *use)
{
    struct patterns *patterns = &data->connection->patterns;
    bool is_long = source->text.length > LONGEST_KEPT_PATTERN;
    struct compiled_pattern *pattern =
        is_long ? sqlite3_get_auxdata(context, position) : patterns_find(patterns, source);
    bool is_new = !pattern || (is_long && !compiled_pattern_suits(pattern, source));
    collato_error *error = NULL;
    if ((is_new && compiled_pattern_make(source, &pattern, &error) != COLLATO_OK) ||
        use(context, pattern, text, data->variant, &error) != COLLATO_OK) {
        function_fail(context, error);
    }
    if (is_new && pattern && is_long) {
        sqlite3_set_auxdata(context, position, pattern, compiled_pattern_free);
    } else if (is_new && pattern) {
        patterns_keep(patterns, pattern);
    }
}

static void refuse_opaque(sqlite3_context *context, const struct known_collation *known)
{
    collato_error *error = NULL;
    error_set(&error, COLLATO_ERROR_UNSUPPORTED, "text can't be searched under the application's collation %.*s",
              TEXT_ARGUMENTS(known->collation.name));
    function_fail(context, error);
}

static inline void match(sqlite3_context *context, int count, sqlite3_value **arguments, enum pattern_use use,
                         pattern_user *user, int no_match)
{
    const struct function_data *data = sqlite3_user_data(context);
    const struct known_collation *known = function_collation(context, arguments);
    if (!known) {
        return;
    }
    struct pattern_source source = {.rules = known->collation.rules,
                                    .use = data->variant & VARIANT_IGNORING_CASE ? PATTERN_ILIKE : use};
    int position = data->variant & VARIANT_PATTERN_FIRST ? 1 : 2;
    collato_text text;
    if (!source.rules) {
        refuse_opaque(context, known);
    } else if (sqlite3_value_type(arguments[1]) == SQLITE_BLOB || sqlite3_value_type(arguments[2]) == SQLITE_BLOB) {
        sqlite3_result_int(context, no_match);
    } else if ((count < 4 || read_escape(context, arguments[3], &source.escape)) &&
               function_read_text(context, arguments[3 - position], &text) &&
               function_read_text(context, arguments[position], &source.text)) {
        with_pattern(context, data, &source, position, text, user);
    }
}

static collato_status use_like(sqlite3_context *context, struct compiled_pattern *pattern, collato_text text,
                               unsigned variant, collato_error **error)
{
    (void)variant;
    bool matches = false;
    collato_status status = like_match(pattern->like, text, &matches, error);
    sqlite3_result_int(context, matches);
    return status;
}

static collato_status use_search(sqlite3_context *context, struct compiled_pattern *pattern, collato_text text,
                                 unsigned variant, collato_error **error)
{
    collato_match wanted = variant & VARIANT_PREFIX   ? COLLATO_MATCH_STARTS_WITH
                           : variant & VARIANT_SUFFIX ? COLLATO_MATCH_ENDS_WITH
                                                      : COLLATO_MATCH_CONTAINS;
    bool found = false;
    collato_status status = search_test(pattern->search, wanted, text, &found, error);
    sqlite3_result_int(context, found);
    return status;
}

static collato_status use_position(sqlite3_context *context, struct compiled_pattern *pattern, collato_text text,
                                   unsigned variant, collato_error **error)
{
    collato_unit unit = variant & VARIANT_CODE_POINTS ? COLLATO_UNIT_CODE_POINT : COLLATO_UNIT_UTF16;
    int64_t position = -1;
    collato_status status = search_position(pattern->search, text, unit, &position, error);
    sqlite3_result_int64(context, position);
    return status;
}

void function_like(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    match(context, count, arguments, PATTERN_LIKE, use_like, 0);
}

void function_search(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    match(context, count, arguments, PATTERN_SEARCH, use_search, 0);
}

void function_position(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    match(context, count, arguments, PATTERN_SEARCH, use_position, -1);
}

/* All text is below an empty blob. */
static void return_bound(sqlite3_context *context, const struct bounds *bounds, unsigned variant)
{
    if ((variant & VARIANT_UPPER) && bounds->to.length == 0) {
        sqlite3_result_zeroblob(context, 0);
    } else {
        value_return_text(context, buffer_text(variant & VARIANT_UPPER ? &bounds->to : &bounds->from));
    }
}

static collato_status use_bounds(sqlite3_context *context, struct compiled_pattern *pattern, collato_text text,
                                 unsigned variant, collato_error **error)
{
    (void)text;
    (void)error;
    return_bound(context, &pattern->bounds, variant);
    return COLLATO_OK;
}

void function_bound(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    const struct function_data *data = sqlite3_user_data(context);
    const struct known_collation *known = function_collation(context, arguments);
    struct pattern_source source = {.rules = known ? known->collation.rules : NULL,
                                    .use =
                                        data->variant & VARIANT_PREFIX ? PATTERN_PREFIX_BOUNDS : PATTERN_LIKE_BOUNDS};
    bool is_blob = sqlite3_value_type(arguments[1]) == SQLITE_BLOB;
    if (!known || (count > 2 && !read_escape(context, arguments[2], &source.escape)) ||
        (!is_blob && !function_read_text(context, arguments[1], &source.text))) {
        return;
    }
    /* In a UTF-16 file SQLite's BINARY orders by bytes, which is not the order that bounds are made for. */
    if (is_blob || !source.rules ||
        ((data->variant & VARIANT_UTF16) && collation_family(source.rules) == FAMILY_BINARY)) {
        return_bound(context, &(struct bounds){0}, data->variant);
    } else {
        with_pattern(context, data, &source, 1, NO_TEXT, use_bounds);
    }
}
