/* LIKE, the hosts' searches, and the bounds of a prefix, as SQL functions. SQLite keeps what we compile from a constant
 * argument for as long as the statement runs. */
#include "core/collation/bounds.h"
#include "core/collation/match.h"
#include "core/collation/search.h"
#include "core/sqlite/functions/functions.h"

#include <stdlib.h>

/* It is kept for the pattern's argument, so it must remember the others that it was made from. */
struct compiled {
    const collato_collation *rules;
    struct like *like;
    struct search *search;
    char escape[LONGEST_CHARACTER];
    size_t escape_length;
};

/* One call's arguments. */
struct operands {
    const collato_collation *rules;
    unsigned variant;
    int pattern_position;
    collato_text text;
    collato_text pattern;
    collato_text escape;
};

enum operand_state {
    OPERANDS_READY,
    OPERANDS_BLOB, /* Nothing matches. */
    OPERANDS_DONE  /* The result is NULL, or an error. */
};

static void free_compiled(void *data)
{
    struct compiled *compiled = data;
    if (compiled->like) {
        like_free(compiled->like);
    }
    if (compiled->search) {
        search_free(compiled->search);
    }
    free(compiled);
}

/* NULL after failing the call. */
static inline const collato_collation *rules_of(sqlite3_context *context, sqlite3_value **arguments)
{
    const struct known_collation *known = function_collation(context, arguments);
    if (known && !known->collation.rules) {
        collato_error *error = NULL;
        error_set(&error, COLLATO_ERROR_UNSUPPORTED, "text can't be searched under the application's collation %.*s",
                  TEXT_ARGUMENTS(known->collation.name));
        function_fail(context, error);
    }
    return known ? known->collation.rules : NULL;
}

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

static inline enum operand_state read_operands(sqlite3_context *context, int count, sqlite3_value **arguments,
                                               struct operands *out)
{
    *out = (struct operands){.rules = rules_of(context, arguments),
                             .variant = ((const struct function_data *)sqlite3_user_data(context))->variant};
    out->pattern_position = out->variant & VARIANT_PATTERN_FIRST ? 1 : 2;
    if (!out->rules) {
        return OPERANDS_DONE;
    }
    if (sqlite3_value_type(arguments[1]) == SQLITE_BLOB || sqlite3_value_type(arguments[2]) == SQLITE_BLOB) {
        return OPERANDS_BLOB;
    }
    bool ready = (count < 4 || read_escape(context, arguments[3], &out->escape)) &&
                 function_read_text(context, arguments[3 - out->pattern_position], &out->text);
    return ready ? OPERANDS_READY : OPERANDS_DONE;
}

/* What an earlier row compiled, if it fits these operands. */
static inline struct compiled *find_compiled(sqlite3_context *context, const struct operands *operands)
{
    struct compiled *compiled = sqlite3_get_auxdata(context, operands->pattern_position);
    bool fits =
        compiled && compiled->rules == operands->rules && compiled->escape_length == operands->escape.length &&
        (!compiled->escape_length || memcmp(compiled->escape, operands->escape.data, compiled->escape_length) == 0);
    return fits ? compiled : NULL;
}

/* NULL for a NULL pattern, or after failing the call. */
static struct compiled *compile(sqlite3_context *context, sqlite3_value **arguments, struct operands *operands,
                                bool is_like)
{
    if (!function_read_text(context, arguments[operands->pattern_position], &operands->pattern)) {
        return NULL;
    }
    struct compiled *compiled = malloc(sizeof *compiled);
    if (!compiled) {
        sqlite3_result_error_nomem(context);
        return NULL;
    }
    *compiled = (struct compiled){.rules = operands->rules, .escape_length = operands->escape.length};
    memcpy(compiled->escape, text_data(operands->escape), operands->escape.length);
    collato_error *error = NULL;
    collato_status status = is_like ? like_compile(operands->rules, operands->pattern, operands->escape,
                                                   operands->variant & VARIANT_IGNORING_CASE, &compiled->like, &error)
                                    : search_compile(operands->rules, operands->pattern, &compiled->search, &error);
    if (status != COLLATO_OK) {
        free(compiled);
        function_fail(context, error);
        return NULL;
    }
    return compiled;
}

typedef collato_status matcher(const struct compiled *compiled, const struct operands *operands, int64_t *result,
                               collato_error **error);

static inline void answer(sqlite3_context *context, int count, sqlite3_value **arguments, bool is_like, matcher *match,
                          int64_t no_match)
{
    struct operands operands;
    enum operand_state state = read_operands(context, count, arguments, &operands);
    if (state != OPERANDS_READY) {
        if (state == OPERANDS_BLOB) {
            sqlite3_result_int64(context, no_match);
        }
        return;
    }
    struct compiled *kept = find_compiled(context, &operands);
    struct compiled *compiled = kept ? kept : compile(context, arguments, &operands, is_like);
    if (!compiled) {
        return;
    }
    collato_error *error = NULL;
    int64_t result = no_match;
    if (match(compiled, &operands, &result, &error) == COLLATO_OK) {
        sqlite3_result_int64(context, result);
    } else {
        function_fail(context, error);
    }
    if (!kept) {
        sqlite3_set_auxdata(context, operands.pattern_position, compiled, free_compiled);
    }
}

static collato_status match_like(const struct compiled *compiled, const struct operands *operands, int64_t *result,
                                 collato_error **error)
{
    bool matches = false;
    collato_status status = like_match(compiled->like, operands->text, &matches, error);
    *result = matches;
    return status;
}

static collato_status match_search(const struct compiled *compiled, const struct operands *operands, int64_t *result,
                                   collato_error **error)
{
    collato_match match = operands->variant & VARIANT_PREFIX   ? COLLATO_MATCH_STARTS_WITH
                          : operands->variant & VARIANT_SUFFIX ? COLLATO_MATCH_ENDS_WITH
                                                               : COLLATO_MATCH_CONTAINS;
    bool found = false;
    collato_status status = search_test(compiled->search, match, operands->text, &found, error);
    *result = found;
    return status;
}

static collato_status match_position(const struct compiled *compiled, const struct operands *operands, int64_t *result,
                                     collato_error **error)
{
    collato_unit unit = operands->variant & VARIANT_CODE_POINTS ? COLLATO_UNIT_CODE_POINT : COLLATO_UNIT_UTF16;
    return search_position(compiled->search, operands->text, unit, result, error);
}

void function_like(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    answer(context, count, arguments, true, match_like, 0);
}

void function_search(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    answer(context, count, arguments, false, match_search, 0);
}

void function_position(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    answer(context, count, arguments, false, match_position, -1);
}

/* In a UTF-16 file SQLite's BINARY orders by bytes, which is not the order that bounds are made for. */
static bool has_useful_bounds(const struct known_collation *known, unsigned variant)
{
    const collato_collation *rules = known->collation.rules;
    return rules && !((variant & VARIANT_UTF16) && collation_family(rules) == FAMILY_BINARY);
}

void function_bound(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    unsigned variant = ((const struct function_data *)sqlite3_user_data(context))->variant;
    const struct known_collation *known = function_collation(context, arguments);
    bool is_blob = sqlite3_value_type(arguments[1]) == SQLITE_BLOB;
    collato_text pattern = NO_TEXT, escape = NO_TEXT;
    if (!known || (count > 2 && !read_escape(context, arguments[2], &escape)) ||
        (!is_blob && !function_read_text(context, arguments[1], &pattern))) {
        return;
    }
    struct bounds bounds = {0};
    collato_error *error = NULL;
    collato_status status = is_blob || !has_useful_bounds(known, variant) ? COLLATO_OK
                            : variant & VARIANT_PREFIX
                                ? bounds_of_prefix(known->collation.rules, pattern, &bounds, &error)
                                : bounds_of_like(known->collation.rules, pattern, escape, &bounds, &error);
    if (status != COLLATO_OK) {
        function_fail(context, error);
    } else if ((variant & VARIANT_UPPER) && bounds.to.length == 0) {
        sqlite3_result_zeroblob(context, 0);
    } else {
        value_return_text(context, buffer_text(variant & VARIANT_UPPER ? &bounds.to : &bounds.from));
    }
    bounds_free(&bounds);
}
