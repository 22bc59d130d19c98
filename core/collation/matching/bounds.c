/* Prefix bounds. Under a pinned collation they are the folded prefix, and the same with its last weight raised. */
#include "core/collation/matching/locale_bounds.h"

#include "core/base/error.h"
#include "core/collation/matching/culture_search.h"
#include "core/collation/matching/pattern.h"
#include "core/collation/pinned.h"
#include "core/collation/search.h"

/* The character after this one in the family's order, or STRAY_BYTE after the last. */
static uint32_t next_in_order(enum collation_family family, uint32_t character)
{
    if (!pinned_in_utf16_order(family)) {
        return character + 1;
    }
    switch (character + 1) {
    case FIRST_HIGH_SURROGATE:
        return FIRST_SUPPLEMENTARY;
    case STRAY_BYTE:
        return LAST_SURROGATE + 1;
    case FIRST_SUPPLEMENTARY:
        return STRAY_BYTE;
    default:
        return character + 1;
    }
}

static bool weighs_as_itself(enum collation_family family, uint32_t character)
{
    uint32_t folded[LONGEST_FOLDING];
    return pinned_fold(family, character, folded) == 1 && folded[0] == character && !pinned_trims(family, character);
}

static void add_folded(enum collation_family family, collato_text prefix, struct buffer *out)
{
    for (size_t position = 0; position < prefix.length;) {
        uint32_t character = utf8_next(prefix, &position);
        /* SQLITE_NOCASE reads no further than a NUL. */
        if (!can_be_in_bound(character) || character == 0) {
            return;
        }
        uint32_t folded[LONGEST_FOLDING];
        for (size_t i = 0, count = pinned_fold(family, character, folded); i < count; i++) {
            buffer_add_character(out, folded[i]);
        }
    }
}

static void pinned_bounds(enum collation_family family, collato_text prefix, struct bounds *out)
{
    add_folded(family, prefix, &out->from);
    for (collato_text head = buffer_text(&out->from); head.length > 0;) {
        size_t position = utf8_start(head, head.length - 1);
        size_t start = position;
        uint32_t raised = utf8_next(head, &position);
        head.length = start;
        do {
            raised = next_in_order(family, raised);
        } while (raised < STRAY_BYTE && !(can_be_in_bound(raised) && weighs_as_itself(family, raised)));
        if (raised < STRAY_BYTE) {
            buffer_add(&out->to, head);
            buffer_add_character(&out->to, raised);
            return;
        }
    }
}

static collato_status find_bounds(const collato_collation *collation, collato_text prefix, enum prefix_kind kind,
                                  struct bounds *out, collato_error **error)
{
    bool complete = true;
    if (collation_family(collation) != FAMILY_LOCALE) {
        pinned_bounds(collation_family(collation), prefix, out);
    } else if (prefix.length > 0) {
        complete = locale_bounds(collation, prefix, kind, out);
    }
    return complete && !out->from.failed && !out->to.failed ? COLLATO_OK : error_memory(error);
}

collato_status bounds_of_like(const collato_collation *collation, collato_text pattern, collato_text escape,
                              struct bounds *out, collato_error **error)
{
    *out = (struct bounds){0};
    struct pattern parsed;
    collato_status status = pattern_parse(collation_family(collation), pattern, escape, &parsed, error);
    if (!status && !parsed.steps[0].any && parsed.steps[0].ones == 0) {
        status = find_bounds(collation, parsed.steps[0].literal, PREFIX_OF_TEXT, out, error);
    }
    pattern_free(&parsed);
    return status;
}

collato_status bounds_of_prefix(const collato_collation *collation, collato_text prefix, struct bounds *out,
                                collato_error **error)
{
    *out = (struct bounds){0};
    enum collation_family family = collation_family(collation);
    collato_status status = search_check(collation, error);
    if (status || (family == FAMILY_LOCALE && !culture_search_keeps_primaries(collation))) {
        return status;
    }
    return find_bounds(collation, pinned_trim(family, prefix), PREFIX_OF_WEIGHTS, out, error);
}

void bounds_free(struct bounds *bounds)
{
    buffer_free(&bounds->from);
    buffer_free(&bounds->to);
}
