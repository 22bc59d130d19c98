/* How long ICU would take to build a user's rules. It can't be interrupted, and a line of rules can keep it busy for
 * hours, so rules are refused by an estimate. That depends on the text alone and is the same on every machine. */
#ifndef CORE_COLLATION_LOCALE_EFFORT_H
#define CORE_COLLATION_LOCALE_EFFORT_H

#include <unicode/utypes.h>

enum {
    EFFORT_LONGEST_STRING = 64 /* In decomposed code points, with its prefix. */
};

enum effort {
    EFFORT_BEARABLE,
    EFFORT_LONG_STRING,
    EFFORT_TOO_GREAT,
    EFFORT_NO_MEMORY
};

/* `*where` is the unit at which the rules pass a limit. Invalid syntax is left for ICU to report. */
enum effort effort_estimate(const UChar *rules, int32_t length, int32_t *where);

#endif
