/* Learning the weights of a short string from the sort keys that ICU gives for it. */
#ifndef CORE_COLLATION_LOCALE_PROBE_H
#define CORE_COLLATION_LOCALE_PROBE_H

#include "core/collation/locale/levels.h"

enum {
    PROBE_UNITS = 4
};

struct probe {
    struct weights weights;
    bool compressed;
};

/* Says whether the weights write ICU's keys. If not, the primary ones that it gives still start the string's key. */
bool probe_weights(const UCollator *icu, const struct key_format *format, const UChar *string, int32_t length,
                   struct probe *out);

#endif
