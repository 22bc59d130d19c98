/* Shows the findings of `collato check`, as text on standard error or as JSON on standard output, and counts them. */
#ifndef CLI_CHECK_TALLY_H
#define CLI_CHECK_TALLY_H

#include "cli/report.h"

#include <collato/check.h>

struct tally {
    bool json;
    size_t errors;
    size_t warnings;
    size_t notes;
};

/* `place` is the statement that the report is about, or NULL for the schema. */
void tally_add_report(struct tally *tally, const collato_report *report, const struct place *place);
/* Counts the failure that was just reported on standard error. In JSON it gets an entry too. `file` may be NULL. */
void tally_add_failure(struct tally *tally, const char *file);
/* Ends the output, and gives the command's exit status. */
enum exit_status tally_finish(const struct tally *tally);

#endif
