/* Checks each statement of a script. The splitter finds their ends, so one that can't be parsed hides no other. */
#include "core/sql/script/splitter.h"
#include "core/sqlite/check/checker.h"

#include <stdalign.h>

enum {
    LOCAL_MEMORY = 16384 /* Enough for most statements. */
};

static collato_status check_statement(collato_checker *checker, collato_report *report, collato_span span,
                                      collato_error **error)
{
    alignas(max_align_t) char memory[LOCAL_MEMORY];
    struct examination examination = {0};
    collato_error *found = NULL;
    arena_start_in(&examination.arena, memory, sizeof memory);
    collato_status status =
        examine_statement(checker, &examination, text_slice(buffer_text(&report->script), span), false, &found);
    if (status != COLLATO_OK) {
        findings_move_error(report, found, span);
        status = findings_take_error(report, status, found, error);
    }
    for (size_t i = 0; status == COLLATO_OK && i < examination.diagnostics.count; i++) {
        if (!findings_add_in_script(report, &checker->severities, examination.diagnostics.items[i], span.start)) {
            status = error_memory(error);
        }
    }
    examination_free(&examination);
    return status;
}

collato_status check_script(collato_checker *checker, collato_text sql, collato_report *report, collato_error **error)
{
    buffer_add(&report->script, sql);
    collato_status status = report->script.failed ? error_memory(error) : COLLATO_OK;
    for (size_t offset = 0; status == COLLATO_OK && offset < sql.length;) {
        struct splitter splitter = {.offset = offset, .start = offset, .keep_line_ends = true};
        splitter_run(&splitter, &report->script, true);
        offset = splitter.phase == PHASE_COMPLETE ? splitter.offset : sql.length;
        status = check_statement(checker, report, (collato_span){splitter.start, offset}, error);
    }
    return status;
}
