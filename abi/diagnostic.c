/* collato/diagnostic.h */
#include "core/base/diagnostic.h"

#include <stdlib.h>

size_t collato_diagnostics_count(const collato_diagnostics *diagnostics)
{
    return diagnostics->count;
}

const collato_diagnostic *collato_diagnostics_at(const collato_diagnostics *diagnostics, size_t position)
{
    return position < diagnostics->count ? &diagnostics->items[position] : NULL;
}

void collato_diagnostics_free(collato_diagnostics *diagnostics)
{
    if (diagnostics) {
        diagnostics_clear(diagnostics);
        free(diagnostics);
    }
}

collato_text collato_code_name(collato_code code)
{
    return code_name(code);
}
