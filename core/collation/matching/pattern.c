/* Reads a LIKE pattern's wildcards and escapes. */
#include "core/collation/matching/pattern.h"

#include "core/base/error.h"
#include "core/collation/match.h"
#include "core/collation/pinned.h"

#include <stdlib.h>

enum {
    NO_ESCAPE = STRAY_BYTE + 0x100
};

static collato_status read_escape(collato_text escape, uint32_t *out, collato_error **error)
{
    size_t position = 0;
    *out = escape.length > 0 ? utf8_next(escape, &position) : NO_ESCAPE;
    if (escape.data && (position == 0 || position < escape.length)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "ESCAPE expression must be a single character");
    }
    return COLLATO_OK;
}

static void read_steps(collato_text text, uint32_t escape, struct pattern *pattern)
{
    struct step *step = pattern->steps;
    for (size_t position = 0; position < text.length;) {
        size_t start = position;
        uint32_t character = utf8_next(text, &position);
        if (character != escape && (character == '%' || character == '_')) {
            step += step->literal.length > 0;
            step->any |= character == '%';
            step->ones += character == '_';
            continue;
        }
        if (character == escape) {
            pattern->never = position == text.length;
            start = position;
            if (!pattern->never) {
                utf8_next(text, &position);
            }
        }
        if (step->literal.length == 0) {
            step->literal.data = pattern->literals.data + pattern->literals.length;
        }
        step->literal.length += position - start;
        buffer_add(&pattern->literals, (collato_text){text.data + start, position - start});
    }
    pattern->count = (size_t)(step - pattern->steps) + 1;
}

collato_status pattern_parse(enum collation_family family, collato_text text, collato_text escape, struct pattern *out,
                             collato_error **error)
{
    *out = (struct pattern){0};
    if (text.length > LONGEST_LIKE_PATTERN) {
        return error_set(error, COLLATO_ERROR_LIMIT, "the LIKE pattern has %zu bytes, and the limit is 50,000",
                         text.length);
    }
    uint32_t escape_character;
    collato_status status = read_escape(escape, &escape_character, error);
    if (status) {
        return status;
    }
    size_t wildcards = 0;
    for (size_t i = 0; i < text.length; i++) {
        wildcards += text.data[i] == '%' || text.data[i] == '_';
    }
    out->steps = calloc(wildcards + 1, sizeof *out->steps);
    /* With all the room taken now, the steps can point into it. */
    if (!out->steps || !buffer_reserve(&out->literals, text.length)) {
        return error_memory(error);
    }
    read_steps(text, escape_character, out);
    struct step *last = &out->steps[out->count - 1];
    last->literal = pinned_trim(family, last->literal);
    return COLLATO_OK;
}

void pattern_free(struct pattern *pattern)
{
    free(pattern->steps);
    buffer_free(&pattern->literals);
}
