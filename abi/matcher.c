/* The matchers of collato/collation.h. */
#include "core/base/error.h"
#include "core/collation/match.h"
#include "core/collation/search.h"

#include <stdlib.h>

struct collato_matcher {
    collato_match match;
    struct like *like; /* One of these two is set. */
    struct search *search;
    struct buffer narrow; /* UTF-16 text, converted for LIKE. */
};

static collato_status compile(collato_matcher *matcher, const collato_collation *collation, collato_text pattern,
                              collato_text escape, collato_error **error)
{
    switch (matcher->match) {
    case COLLATO_MATCH_LIKE:
    case COLLATO_MATCH_ILIKE:
        return like_compile(collation, pattern, escape, matcher->match == COLLATO_MATCH_ILIKE, &matcher->like, error);
    case COLLATO_MATCH_STARTS_WITH:
    case COLLATO_MATCH_ENDS_WITH:
    case COLLATO_MATCH_CONTAINS:
        return escape.data ? error_set(error, COLLATO_ERROR_ARGUMENT, "only LIKE and ILIKE take an escape character")
                           : search_compile(collation, pattern, &matcher->search, error);
    default:
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%d is not a collato_match", (int)matcher->match);
    }
}

collato_status collato_matcher_open(const collato_collation *collation, collato_match match, const char *pattern,
                                    size_t pattern_len, const char *escape, size_t escape_len, collato_matcher **out,
                                    collato_error **error)
{
    *out = calloc(1, sizeof **out);
    if (!*out) {
        return error_memory(error);
    }
    (*out)->match = match;
    collato_status status = compile(*out, collation, (collato_text){pattern, pattern_len},
                                    (collato_text){escape_len ? escape : NULL, escape_len}, error);
    if (status) {
        free(*out);
        *out = NULL;
    }
    return status;
}

collato_status collato_matcher_open_utf16(const collato_collation *collation, collato_match match,
                                          const uint16_t *pattern, size_t pattern_len, const uint16_t *escape,
                                          size_t escape_len, collato_matcher **out, collato_error **error)
{
    struct buffer both = {0};
    buffer_add_utf16(&both, (struct utf16){pattern, pattern_len});
    size_t split = both.length;
    buffer_add_utf16(&both, (struct utf16){escape, escape_len});
    *out = NULL;
    collato_status status = both.failed ? error_memory(error)
                                        : collato_matcher_open(collation, match, both.data, split, both.data + split,
                                                               both.length - split, out, error);
    buffer_free(&both);
    return status;
}

void collato_matcher_close(collato_matcher *matcher)
{
    if (matcher) {
        like_free(matcher->like);
        search_free(matcher->search);
        buffer_free(&matcher->narrow);
        free(matcher);
    }
}

collato_status collato_matcher_test(collato_matcher *matcher, const char *text, size_t len, int32_t *out,
                                    collato_error **error)
{
    bool matches = false;
    collato_status status =
        matcher->like ? like_match(matcher->like, (collato_text){text, len}, &matches, error)
                      : search_test(matcher->search, matcher->match, (collato_text){text, len}, &matches, error);
    *out = matches;
    return status;
}

collato_status collato_matcher_test_utf16(collato_matcher *matcher, const uint16_t *text, size_t len, int32_t *out,
                                          collato_error **error)
{
    bool matches = false;
    collato_status status;
    if (matcher->search) {
        status = search_test_utf16(matcher->search, matcher->match, (struct utf16){text, len}, &matches, error);
    } else {
        matcher->narrow.length = 0;
        matcher->narrow.failed = false;
        buffer_add_utf16(&matcher->narrow, (struct utf16){text, len});
        status = matcher->narrow.failed ? error_memory(error)
                                        : like_match(matcher->like, buffer_text(&matcher->narrow), &matches, error);
    }
    *out = matches;
    return status;
}

static collato_status check_position(const collato_matcher *matcher, collato_unit unit, collato_error **error)
{
    if (matcher->match != COLLATO_MATCH_CONTAINS) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "only a COLLATO_MATCH_CONTAINS matcher gives a position");
    }
    if (unit != COLLATO_UNIT_UTF16 && unit != COLLATO_UNIT_CODE_POINT) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%d is not a collato_unit", (int)unit);
    }
    return COLLATO_OK;
}

collato_status collato_matcher_position(collato_matcher *matcher, const char *text, size_t len, collato_unit unit,
                                        int64_t *out, collato_error **error)
{
    collato_status status = check_position(matcher, unit, error);
    return status ? status : search_position(matcher->search, (collato_text){text, len}, unit, out, error);
}

collato_status collato_matcher_position_utf16(collato_matcher *matcher, const uint16_t *text, size_t len,
                                              collato_unit unit, int64_t *out, collato_error **error)
{
    collato_status status = check_position(matcher, unit, error);
    return status ? status : search_position_utf16(matcher->search, (struct utf16){text, len}, unit, out, error);
}
