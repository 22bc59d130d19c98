/* A byte for the collation, a byte for the pattern's length, the pattern and the text. Nothing may crash, a pattern
 * without wildcards must mean equality, and a match must lie inside the pattern's bounds. */
#include "core/collation/bounds.h"
#include "core/collation/match.h"
#include "core/collation/search.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_bounds(const collato_collation *collation, struct bounds *bounds, collato_text text)
{
    if (collation_compare(collation, text, buffer_text(&bounds->from)) < 0 ||
        (bounds->to.length > 0 && collation_compare(collation, text, buffer_text(&bounds->to)) >= 0)) {
        abort();
    }
}

static void check_like(const collato_collation *collation, collato_text pattern, collato_text text)
{
    struct like *like;
    struct bounds bounds = {0};
    bool matches;
    if (!like_compile(collation, pattern, TEXT("\\"), false, &like, NULL) && !like_match(like, text, &matches, NULL)) {
        bool is_literal = !memchr(pattern.data, '%', pattern.length) && !memchr(pattern.data, '_', pattern.length) &&
                          !memchr(pattern.data, '\\', pattern.length);
        if (is_literal && matches != (collation_compare(collation, pattern, text) == 0)) {
            abort();
        }
        if (matches && !bounds_of_like(collation, pattern, TEXT("\\"), &bounds, NULL)) {
            check_bounds(collation, &bounds, text);
        }
    }
    bounds_free(&bounds);
    like_free(like);
}

static void check_search(const collato_collation *collation, collato_text part, collato_text text)
{
    struct search *search;
    struct bounds bounds = {0};
    bool found;
    int64_t position;
    if (!search_compile(collation, part, &search, NULL) &&
        !search_position(search, text, COLLATO_UNIT_CODE_POINT, &position, NULL) &&
        !search_test(search, COLLATO_MATCH_ENDS_WITH, text, &found, NULL) &&
        !search_test(search, COLLATO_MATCH_STARTS_WITH, text, &found, NULL) && found &&
        !bounds_of_prefix(collation, part, &bounds, NULL)) {
        check_bounds(collation, &bounds, text);
    }
    bounds_free(&bounds);
    search_free(search);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const names[] = {
        "BINARY", "ORDINAL",      "NOCASE", "RTRIM", "CASEFOLD", "SQLITE_NOCASE", "UNICODE_CI",      "UNICODE",
        "cs_CZ",  "da_DK_NOCASE", "ja_JP",  "th_TH", "vi_VN",    "en_US_NUMERIC", "en_US_NOSYMBOLS", "und-u-ks-identic",
    };
    collato_collation *collation;
    if (size < 2 || collation_open(text_of(names[data[0] % COUNT_OF(names)]), &collation, NULL)) {
        return 0;
    }
    collato_text pattern = {(const char *)data + 2, data[1] % (size - 1)};
    collato_text text = {pattern.data + pattern.length, size - 2 - pattern.length};
    check_like(collation, pattern, text);
    check_search(collation, pattern, text);
    collation_release(collation);
    return 0;
}
