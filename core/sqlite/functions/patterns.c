/* Compiles patterns, and keeps the last few in a ring. */
#include "core/sqlite/functions/patterns.h"

#include "core/base/error.h"
#include "core/collation/match.h"
#include "core/collation/search.h"

#include <stdlib.h>

static collato_status compile(struct compiled_pattern *pattern, collato_error **error)
{
    const struct pattern_source *source = &pattern->source;
    switch (source->use) {
    case PATTERN_SEARCH:
        return search_compile(source->rules, source->text, &pattern->search, error);
    case PATTERN_LIKE_BOUNDS:
        return bounds_of_like(source->rules, source->text, source->escape, &pattern->bounds, error);
    case PATTERN_PREFIX_BOUNDS:
        return bounds_of_prefix(source->rules, source->text, &pattern->bounds, error);
    default:
        return like_compile(source->rules, source->text, source->escape, source->use == PATTERN_ILIKE, &pattern->like,
                            error);
    }
}

collato_status compiled_pattern_make(const struct pattern_source *source, struct compiled_pattern **out,
                                     collato_error **error)
{
    struct compiled_pattern *pattern = malloc(sizeof *pattern + source->text.length + source->escape.length);
    *out = NULL;
    if (!pattern) {
        return error_memory(error);
    }
    *pattern = (struct compiled_pattern){.source = *source};
    pattern->source.text.data = memcpy(pattern->bytes, source->text.data, source->text.length);
    if (source->escape.data) {
        pattern->source.escape.data =
            memcpy(pattern->bytes + source->text.length, source->escape.data, source->escape.length);
    }
    collato_status status = compile(pattern, error);
    if (status == COLLATO_OK) {
        *out = pattern;
    } else {
        compiled_pattern_free(pattern);
    }
    return status;
}

void compiled_pattern_free(void *data)
{
    struct compiled_pattern *pattern = data;
    if (pattern) {
        like_free(pattern->like);
        search_free(pattern->search);
        bounds_free(&pattern->bounds);
        free(pattern);
    }
}

void patterns_keep(struct patterns *patterns, struct compiled_pattern *pattern)
{
    patterns->newest = (patterns->newest + 1) % KEPT_PATTERNS;
    compiled_pattern_free(patterns->items[patterns->newest]);
    patterns->items[patterns->newest] = pattern;
}

void patterns_free(struct patterns *patterns)
{
    for (size_t i = 0; i < KEPT_PATTERNS; i++) {
        compiled_pattern_free(patterns->items[i]);
    }
}
