/* What a check found, in any kind of database. */
#ifndef CORE_ANALYSIS_FINDINGS_H
#define CORE_ANALYSIS_FINDINGS_H

#include "core/base/buffer.h"
#include "core/base/error.h"

#include <collato/check.h>

/* All zeros is an empty report. It lives on the heap. */
struct collato_report {
    collato_diagnostics diagnostics; /* Its arena holds the list of errors too. */
    collato_error **errors;
    size_t error_count;
    struct buffer script; /* The one copy of the SQL that was checked, which its findings share. */
};

void findings_free(collato_report *report);

/* Takes the error that came with `status`, so that the check can go on. One that is no finding, such as a lack of
 * memory or a file that can't be read, goes to `error` instead, and its status is returned. */
collato_status findings_take_error(collato_report *report, collato_status status, collato_error *found,
                                   collato_error **error);

/* For a finding about the statement that starts at `offset` of the report's script: these move its spans there. */
bool findings_add_in_script(collato_report *report, const struct severities *severities, collato_diagnostic diagnostic,
                            size_t offset);
void findings_move_error(const collato_report *report, collato_error *found, collato_span statement);

#endif
