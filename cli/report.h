/* Everything that goes to standard error. It has colour on a terminal, unless NO_COLOR is set. */
#ifndef CLI_REPORT_H
#define CLI_REPORT_H

#include "cli/command.h"

#include <collato/error.h>

#include <stdio.h>

/* A statement, and where it came from. */
struct place {
    collato_text sql;
    const char *file; /* NULL if there is none. */
    size_t line;
    size_t column;
};

/* Whether spans in `source` count from the place's statement, rather than in a view or other stored SQL. */
bool place_holds(const struct place *place, collato_text source);

/* `place` may be NULL. report_error frees the error and returns EXIT_FAILED. */
enum exit_status report_error(collato_error *error, const struct place *place);
void report_diagnostic(const collato_diagnostic *diagnostic, const struct place *place);
/* Reports the list from position `first` on, and returns its length. Notes are left out unless `with_notes`. */
size_t report_diagnostics(const collato_diagnostics *diagnostics, size_t first, bool with_notes,
                          const struct place *place);

/* One line each, which may hold any text: "error: ...", "note: ...", and a help line under either. */
enum exit_status report_failure(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report_note(const char *format, ...) __attribute__((format(printf, 1, 2)));
void report_help(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The message of the last report_error or report_failure. */
const char *report_last_failure(void);

/* The usage line of a command, or for NULL of the program. report_usage also points to --help. */
void print_usage(FILE *stream, const struct command *command);
void report_usage(const struct command *command);

#endif
