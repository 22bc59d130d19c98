/* Checks on a test's connection, and the fixes that they offer. */
#ifndef TESTS_CHECK_CHECKING_H
#define TESTS_CHECK_CHECKING_H

#include "tests/sqlite/database.h"

#include <collato/check.h>

/* A new file with this schema, written by plain SQLite and then by us. Either may be "". */
collato_connection *open_with(const char *plain_sql, const char *our_sql);

/* Checks a script, or for NULL the schema. */
collato_report *check_on(collato_connection *connection, const char *sql);
size_t count_of_code(const collato_diagnostics *diagnostics, collato_code code);
const collato_diagnostic *first_of_code(const collato_diagnostics *diagnostics, collato_code code);

/* The check has no error and no diagnostic with this code. */
void assert_absent(collato_connection *connection, const char *sql, collato_code code);
/* The check finds the code once, underlining `marked`, with this fix; and once the fix is applied it doesn't. Either
 * text may be NULL for any. */
void assert_fix_works(collato_connection *connection, const char *sql, collato_code code, const char *marked,
                      const char *fix);

#endif
