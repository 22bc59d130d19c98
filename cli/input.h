/* Goes through the statements of a script. Each function reports its own errors, and stops at the first, or as soon
 * as the visitor returns anything but EXIT_OK. */
#ifndef CLI_INPUT_H
#define CLI_INPUT_H

#include "cli/report.h"

#include <collato/script.h>

/* The statement is `place->sql`, which lasts for the call. */
typedef enum exit_status (*statement_visitor)(void *context, const struct place *place);

/* Streams a file, or standard input for "-". */
enum exit_status input_read_file(const char *path, statement_visitor visit, void *context);
/* The same, but the visitor gets the whole file at once, for SQL that only a server can split. */
enum exit_status input_read_file_unsplit(const char *path, statement_visitor visit, void *context);
/* Reads SQL that was given as an argument. */
enum exit_status input_read_text(const char *sql, statement_visitor visit, void *context);
/* Feeds a script one piece, which is its last if it is empty, and visits the statements that this completes. */
enum exit_status input_feed(collato_script *script, const char *file, collato_text piece, statement_visitor visit,
                            void *context);

#endif
