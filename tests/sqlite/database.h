/* Databases for tests, through the public API. Whatever fails unexpectedly fails the test with its message. */
#ifndef TESTS_SQLITE_DATABASE_H
#define TESTS_SQLITE_DATABASE_H

#include "tests/support/test.h"

#include <collato/statement.h>

/* Opens or creates a file, or ":memory:". `flags` are collato_open_flags. */
collato_connection *database_open(const char *path, uint32_t flags);
/* The path of a new, missing file, in a folder that is removed at exit. */
const char *database_path(void);

/* Runs a script and gives its rows as "a|b\n", with NULL as nothing. The text lasts until the next call. */
const char *database_rows(collato_connection *connection, const char *sql);
void database_run(collato_connection *connection, const char *sql);
/* The same for a statement, which it runs to its end. */
const char *statement_rows(collato_statement *statement);
collato_statement *database_prepare(collato_connection *connection, const char *sql);
/* Runs a script that must fail. The caller frees the error. */
collato_error *database_error(collato_connection *connection, const char *sql);

/* Runs a script in a SQLite that knows nothing of us, and gives its rows, or "error: " and the message. */
const char *plain_rows(const char *path, const char *sql);
struct buffer;
struct sqlite3;
/* The same on a handle that is open. */
void add_plain_rows(struct buffer *out, struct sqlite3 *handle, const char *sql);

void assert_ok_at(collato_status status, collato_error **error, const char *file, int line);
void assert_fails_at(collato_connection *connection, const char *sql, collato_status status, const char *part,
                     const char *file, int line);

/* `call` stores its error in a variable `error`, which the macro declares. */
#define assert_ok(call)                                                                                                \
    do {                                                                                                               \
        collato_error *error = NULL;                                                                                   \
        assert_ok_at(call, &error, __FILE__, __LINE__);                                                                \
    } while (0)
#define assert_rows(connection, sql, expected) assert_text(text_of(database_rows(connection, sql)), expected)
/* The script fails with this status, and `part` is in the message or the hint. */
#define assert_fails(connection, sql, status, part) assert_fails_at(connection, sql, status, part, __FILE__, __LINE__)

#endif
