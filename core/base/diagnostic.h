/* Lists of diagnostics, and the settings that silence a code or make it an error. */
#ifndef CORE_BASE_DIAGNOSTIC_H
#define CORE_BASE_DIAGNOSTIC_H

#include "core/base/arena.h"

#include <collato/error.h>

enum {
    CODE_LIMIT = COLLATO_CODE_NEEDS_EXTENSION + 1
};

/* All zeros gives every code its own severity. */
struct severities {
    collato_severity of[CODE_LIMIT];
};

/* All zeros is an empty list. It owns copies of all its text. */
struct collato_diagnostics {
    struct arena arena;
    collato_diagnostic *items;
    size_t count;
};

collato_text code_name(collato_code code);
collato_status code_parse(collato_text name, collato_code *out, collato_error **error);

collato_status severities_set(struct severities *severities, collato_code code, collato_severity severity,
                              collato_error **error);
/* The severity in force, never DEFAULT. `severities` may be NULL. */
collato_severity severity_of(const struct severities *severities, collato_code code);

/* Adds a copy, unless its severity is SILENT. A setting in `severities`, which may be NULL, beats the severity that
 * the diagnostic has, which beats its code's. Returns false if memory ran out. */
bool diagnostics_add(collato_diagnostics *list, const struct severities *severities,
                     const collato_diagnostic *diagnostic);
bool diagnostics_add_all(collato_diagnostics *list, const collato_diagnostics *more);
void diagnostics_clear(collato_diagnostics *list);

/* Fails with COLLATO_ERROR_DIAGNOSTIC if the list holds an error. */
collato_status diagnostics_raise(const collato_diagnostics *list, collato_error **error);

#endif
