/* Guards for the calls in which ICU mishandles a lack of memory. When it builds rules or fills a set, it may drop what
 * it could not store and report success, and its builder may crash. */
#ifndef CORE_COLLATION_LOCALE_ICU_MEMORY_H
#define CORE_COLLATION_LOCALE_ICU_MEMORY_H

#include <errno.h>
#include <stdbool.h>
#include <unicode/ucol.h>

enum {
    /* malloc may also leave ENOMEM behind when it succeeds by a second way, so one sighting is not yet a failure. */
    ICU_ATTEMPTS = 3
};

/* What ICU made between these two calls is not to be trusted if the second returns true. */
static inline void icu_watch_memory(void)
{
    errno = 0;
}

static inline bool icu_lacked_memory(void)
{
    return errno == ENOMEM;
}

/* Whether to keep what ICU made since icu_watch_memory, at an attempt from 0. In some processes, as in .NET's, every
 * large build leaves ENOMEM behind, so the last attempt is believed if there is still room after it. */
bool icu_attempt_holds(int attempt);

/* ucol_openRules, which gives a whole collator or an error. `where` may be NULL. */
UCollator *icu_open_rules(const UChar *rules, int32_t length, UParseError *where, UErrorCode *status);

#endif
