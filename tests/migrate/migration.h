/* What the tests of migrations share. */
#ifndef TESTS_MIGRATE_MIGRATION_H
#define TESTS_MIGRATE_MIGRATION_H

#include "tests/sqlite/database.h"

#include <collato/migrate.h>

/* A database in memory that has run this script. */
collato_connection *database_with(const char *sql);

/* Makes a migration of words such as "t.v NOCASE u.w BINARY". */
collato_migration *migration_of(const char *words);
/* These fail the test unless the call succeeds. The caller frees the outcome. */
collato_migration_outcome *migrate(collato_connection *connection, const char *words, uint32_t flags);
collato_migration_outcome *reindex(collato_connection *connection, uint32_t flags);

/* A violation's samples as lines of "group|key|values". The text lasts until the next call. */
collato_text samples_of(const collato_migration_outcome *outcome, size_t violation);
/* All of sqlite_schema but its page numbers, for the caller to free. */
char *schema_of(collato_connection *connection);
char *text_copy(const char *text);

/* Makes a file look as if collation `now` had had the rules of `built` when the file was written: the name changes,
 * while the fingerprint and the order of the indexes stay. */
void make_drift(const char *path, const char *built, const char *now);

#define assert_sound(connection) assert_rows(connection, "PRAGMA integrity_check", "ok\n")

#endif
