/* A user's tailoring rules: their limits, and errors that point into them. */
#include "core/collation/locale/rules.h"

#include "core/base/error.h"
#include "core/collation/locale/units.h"

#include <stdlib.h>
#include <unicode/ustring.h>

UCollator *rules_extend(const UCollator *base, const UChar *added, int32_t length, UParseError *where,
                        UErrorCode *status)
{
    int32_t own_length;
    const UChar *own = ucol_getRules(base, &own_length);
    UChar *all = malloc(((size_t)own_length + (size_t)length + 1) * sizeof *all);
    if (!all) {
        *status = U_MEMORY_ALLOCATION_ERROR;
        return NULL;
    }
    u_memcpy(all, own, own_length);
    /* The line break ends a comment. */
    all[own_length] = '\n';
    u_memcpy(all + own_length + 1, added, length);
    UCollator *icu = ucol_openRules(all, own_length + 1 + length, UCOL_DEFAULT, UCOL_DEFAULT, where, status);
    if (where) {
        where->offset -= own_length + 1;
    }
    free(all);
    return icu;
}

collato_status rules_build(const UCollator *base, collato_text rules, UCollator **out, collato_error **error)
{
    UChar *wide = malloc((rules.length + 1) * sizeof *wide);
    if (!wide) {
        return error_memory(error);
    }
    UErrorCode status = U_ZERO_ERROR;
    int32_t length;
    u_strFromUTF8(wide, (int32_t)rules.length + 1, &length, rules.data, (int32_t)rules.length, &status);
    *out = U_SUCCESS(status) ? rules_extend(base, wide, length, NULL, &status) : NULL;
    free(wide);
    return *out ? COLLATO_OK : error_set(error, COLLATO_ERROR_COLLATION, "the collation rules are invalid");
}
