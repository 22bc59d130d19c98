/* Building a report. */
#include "core/analysis/findings.h"

#include <stdlib.h>

void findings_free(collato_report *report)
{
    if (report) {
        for (size_t i = 0; i < report->error_count; i++) {
            error_free(report->errors[i]);
        }
        diagnostics_clear(&report->diagnostics);
        buffer_free(&report->script);
        free(report);
    }
}

collato_status findings_take_error(collato_report *report, collato_status status, collato_error *found,
                                   collato_error **error)
{
    if (status == COLLATO_OK) {
        return status;
    }
    if (is_machine_fault(found->status)) {
        status = found->status;
        if (error) {
            *error = found;
        } else {
            error_free(found);
        }
        return status;
    }
    collato_error **errors =
        arena_grow(&report->diagnostics.arena, report->errors, report->error_count, sizeof *errors);
    if (!errors) {
        error_free(found);
        return error_memory(error);
    }
    report->errors = errors;
    errors[report->error_count++] = found;
    return COLLATO_OK;
}

static collato_span moved(collato_span span, size_t offset)
{
    return (collato_span){span.start + offset, span.end + offset};
}

bool findings_add_in_script(collato_report *report, const struct severities *severities, collato_diagnostic diagnostic,
                            size_t offset)
{
    collato_diagnostics *list = &report->diagnostics;
    size_t position = list->count;
    diagnostic.source = NO_TEXT;
    diagnostic.span = moved(diagnostic.span, offset);
    diagnostic.fix_span = moved(diagnostic.fix_span, offset);
    diagnostic.first.span = moved(diagnostic.first.span, offset);
    diagnostic.second.span = moved(diagnostic.second.span, offset);
    if (!diagnostics_add(list, severities, &diagnostic)) {
        return false;
    }
    if (list->count > position) {
        list->items[position].source = buffer_text(&report->script);
    }
    return true;
}

void findings_move_error(const collato_report *report, collato_error *found, collato_span statement)
{
    if (!is_machine_fault(found->status)) {
        bool located = text_equals(found->source, text_slice(buffer_text(&report->script), statement));
        found->span = located ? moved(found->span, statement.start) : statement;
        found->source = buffer_text(&report->script);
    }
}
