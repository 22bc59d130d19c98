/* The matchers of collato/collation.h. */
#include "core/base/error.h"
#include "core/collation/match.h"
#include "core/collation/search.h"

#include <stdlib.h>

struct collato_matcher {
    collato_match match;
    struct like *like; /* One of these two is set. */
    struct search *search;
};

static bool is_like(collato_match match)
{
    return match == COLLATO_MATCH_LIKE || match == COLLATO_MATCH_ILIKE;
}

static collato_status check_match(collato_match match, size_t escape_len, collato_error **error)
{
    if ((unsigned)match > COLLATO_MATCH_CONTAINS) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "%d is not a collato_match", (int)match);
    }
    if (escape_len > 0 && !is_like(match)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "only LIKE and ILIKE take an escape character");
    }
    return COLLATO_OK;
}

/* Moves what was compiled with this status to the heap. */
static collato_status hand_over(collato_status status, collato_matcher matcher, collato_matcher **out,
                                collato_error **error)
{
    *out = status ? NULL : malloc(sizeof **out);
    if (*out) {
        **out = matcher;
        return COLLATO_OK;
    }
    like_free(matcher.like);
    search_free(matcher.search);
    return status ? status : error_memory(error);
}

collato_status collato_matcher_open(const collato_collation *collation, collato_match match, const char *pattern,
                                    size_t pattern_len, const char *escape, size_t escape_len, collato_matcher **out,
                                    collato_error **error)
{
    collato_matcher matcher = {.match = match};
    collato_text text = {pattern, pattern_len};
    collato_status status = check_match(match, escape_len, error);
    if (!status && is_like(match)) {
        status = like_compile(collation, text, (collato_text){escape_len ? escape : NULL, escape_len},
                              match == COLLATO_MATCH_ILIKE, &matcher.like, error);
    } else if (!status) {
        status = search_compile(collation, text, &matcher.search, error);
    }
    return hand_over(status, matcher, out, error);
}

collato_status collato_matcher_open_utf16(const collato_collation *collation, collato_match match,
                                          const uint16_t *pattern, size_t pattern_len, const uint16_t *escape,
                                          size_t escape_len, collato_matcher **out, collato_error **error)
{
    collato_matcher matcher = {.match = match};
    struct utf16 text = {pattern, pattern_len};
    collato_status status = check_match(match, escape_len, error);
    if (!status && is_like(match)) {
        status = like_compile_utf16(collation, text, (struct utf16){escape, escape_len}, match == COLLATO_MATCH_ILIKE,
                                    &matcher.like, error);
    } else if (!status) {
        status = search_compile_utf16(collation, text, &matcher.search, error);
    }
    return hand_over(status, matcher, out, error);
}

void collato_matcher_close(collato_matcher *matcher)
{
    if (matcher) {
        like_free(matcher->like);
        search_free(matcher->search);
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
    struct utf16 wide = {text, len};
    collato_status status = matcher->like ? like_match_utf16(matcher->like, wide, &matches, error)
                                          : search_test_utf16(matcher->search, matcher->match, wide, &matches, error);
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
