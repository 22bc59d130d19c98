/* A real server for the tests, which server.sh starts. The tests' own SQL takes no path of the code under test but the
 * driver. */
#ifndef TESTS_POSTGRES_SERVER_H
#define TESTS_POSTGRES_SERVER_H

#include "tests/sqlite/database.h"

#include <collato/postgres.h>

/* As CMocka's set-up and tear-down of a group. The server also stops if the program dies. */
int test_server_start(void **state);
int test_server_stop(void **state);
/* As the set-up of a test: an empty schema. */
int test_server_clear(void **state);

/* The URL of the role that is no superuser, and the connection of the code under test as that role. */
const char *test_server_url(void);
collato_postgres *test_server(void);
/* A new snapshot, which lasts until the next call. */
const collato_catalog *test_server_catalog(void);

/* Runs SQL on a second connection, and gives its last result as "a|b\n", or "error: " and the message. With a `value`
 * it is one statement, and that is $1. The text lasts until the next call. */
const char *server_rows(const char *sql, const char *value);
/* The same as the superuser. */
const char *admin_rows(const char *sql);

#define assert_server_rows(sql, expected) assert_string_equal(server_rows(sql, NULL), expected)
#define server_run(sql) assert_server_rows(sql, "")
/* Runs the SQL that a call stores in the variable `sql`, which the macro declares. */
#define server_run_made(call)                                                                                          \
    do {                                                                                                               \
        collato_string *sql;                                                                                           \
        assert_ok(call);                                                                                               \
        server_run(collato_string_text(sql).data);                                                                     \
        collato_string_free(sql);                                                                                      \
    } while (0)

#endif
