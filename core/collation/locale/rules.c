/* A user's tailoring rules: their limits, and errors that point into them. */
#include "core/collation/locale/rules.h"

#include "core/base/error.h"
#include "core/collation/locale/effort.h"
#include "core/collation/locale/icu_memory.h"
#include "core/collation/locale/units.h"

#include <stdlib.h>
#include <unicode/ustring.h>

UChar *rules_join(const UCollator *base, const UChar *added, int32_t added_length, int32_t *length)
{
    int32_t own_length;
    const UChar *own = ucol_getRules(base, &own_length);
    *length = own_length + 1 + added_length;
    UChar *all = malloc((size_t)*length * sizeof *all);
    if (all) {
        u_memcpy(all, own, own_length);
        /* The line break ends a comment. */
        all[own_length] = '\n';
        u_memcpy(all + own_length + 1, added, added_length);
    }
    return all;
}

/* Points the error at the character that starts at this UTF-16 unit, and ends its message with the place. */
static collato_status refuse(collato_status status, const char *problem, const char *hint, collato_text rules,
                             int32_t unit, collato_error **error)
{
    struct units text = {rules.data, rules.length, false};
    size_t start = 0;
    size_t character = 1;
    for (; unit > 0 && start < text.length; character++) {
        unit -= U16_LENGTH(units_next(text, &start));
    }
    size_t end = start;
    if (end < text.length) {
        units_next(text, &end);
    }
    error_set(error, status, "%s, at character %zu", problem, character);
    error_hint(error, "%s", hint);
    error_locate(error, rules, (collato_span){start, end});
    return status;
}

_Static_assert(EFFORT_LONGEST_STRING == 64, "a message names the limit");

static collato_status build_checked(const UCollator *base, collato_text rules, const UChar *wide, int32_t length,
                                    UCollator **out, collato_error **error)
{
    UParseError where = {0};
    switch (effort_estimate(wide, length, &where.offset)) {
    case EFFORT_BEARABLE:
        break;
    case EFFORT_LONG_STRING:
        return refuse(COLLATO_ERROR_LIMIT, "a string in the collation rules is past the limit of 64 characters",
                      "a rule places a letter or a few, not a whole text", rules, where.offset, error);
    case EFFORT_TOO_GREAT:
        return refuse(COLLATO_ERROR_LIMIT, "the collation rules are past the limit of what ICU can build in seconds",
                      "use fewer rules, fewer contractions that start alike, or fewer accents in one", rules,
                      where.offset, error);
    case EFFORT_NO_MEMORY:
        return error_memory(error);
    }
    int32_t all_length;
    UChar *all = rules_join(base, wide, length, &all_length);
    UErrorCode status = all ? U_ZERO_ERROR : U_MEMORY_ALLOCATION_ERROR;
    *out = all ? icu_open_rules(all, all_length, &where, &status) : NULL;
    where.offset -= all_length - length;
    free(all);
    if (*out) {
        return COLLATO_OK;
    }
    if (status == U_MEMORY_ALLOCATION_ERROR) {
        return error_memory(error);
    }
    if (status == U_INVALID_FORMAT_ERROR) {
        return refuse(COLLATO_ERROR_COLLATION, "the collation rules are invalid",
                      "write rules such as &a < b << c <<< C = d, with spaces and punctuation in single quotes", rules,
                      where.offset, error);
    }
    return refuse(COLLATO_ERROR_COLLATION, "ICU can't build the order that the collation rules ask for",
                  "check that an import exists, and place fewer characters here or place them after a letter", rules,
                  where.offset, error);
}

/* Returns how many units it wrote, and stops early at anything ill-formed. */
static int32_t widen(collato_text rules, UChar *wide, bool *whole)
{
    int32_t length = 0;
    UChar32 code_point = 0;
    for (size_t at = 0; at < rules.length && code_point >= 0;) {
        U8_NEXT((const uint8_t *)rules.data, at, rules.length, code_point);
        if (code_point >= 0) {
            U16_APPEND_UNSAFE(wide, length, code_point);
        }
    }
    *whole = code_point >= 0;
    return length;
}

collato_status rules_build(const UCollator *base, collato_text rules, UCollator **out, collato_error **error)
{
    if (rules.length > LOCALE_RULES_LIMIT) {
        return error_set(error, COLLATO_ERROR_LIMIT, "the collation rules have %zu bytes, past the limit of 1 MiB",
                         rules.length);
    }
    UChar *wide = malloc((rules.length + 1) * sizeof *wide);
    if (!wide) {
        return error_memory(error);
    }
    bool whole;
    int32_t length = widen(rules, wide, &whole);
    collato_status status = whole ? build_checked(base, rules, wide, length, out, error)
                                  : refuse(COLLATO_ERROR_COLLATION, "the collation rules are not UTF-8",
                                           "convert them to UTF-8", rules, length, error);
    free(wide);
    return status;
}
