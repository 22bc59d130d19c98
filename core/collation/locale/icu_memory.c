/* Building rules only when there is room for it. */
#include "core/collation/locale/icu_memory.h"

#include <unicode/ubidi.h>

/* In bytes: more than ICU 72's builder takes for any locale. */
enum {
    BUILDER_ROOM = 4 << 20,
    BUILDER_ROOM_PER_UNIT = 64
};

/* ICU's allocator may be the program's own, and this is the one public call that takes much from it and touches none.
 * It takes two bytes for each of the length. */
static bool has_room(int32_t bytes)
{
    UErrorCode status = U_ZERO_ERROR;
    ubidi_close(ubidi_openSized(bytes / 2, 0, &status));
    return U_SUCCESS(status);
}

bool icu_attempt_holds(int attempt)
{
    return !icu_lacked_memory() || (attempt + 1 == ICU_ATTEMPTS && has_room(BUILDER_ROOM));
}

UCollator *icu_open_rules(const UChar *rules, int32_t length, UParseError *where, UErrorCode *status)
{
    for (int attempt = 0; attempt < ICU_ATTEMPTS && has_room(BUILDER_ROOM + BUILDER_ROOM_PER_UNIT * length);
         attempt++) {
        *status = U_ZERO_ERROR;
        icu_watch_memory();
        UCollator *icu = ucol_openRules(rules, length, UCOL_DEFAULT, UCOL_DEFAULT, where, status);
        if (icu_attempt_holds(attempt)) {
            return icu;
        }
        ucol_close(icu);
    }
    *status = U_MEMORY_ALLOCATION_ERROR;
    return NULL;
}
