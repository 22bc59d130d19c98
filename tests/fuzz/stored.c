/* Whatever a file holds as our metadata, reading it gives an answer or an error.
 *
 * The input's lines are a stored table, a stored index, a stored view, and a collation's locale and rules. */
#include "core/sql/marks.h"

#include <collato/catalog.h>
#include <collato/statement.h>

#include <sqlite3.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char SCHEMA[] = "CREATE COLLATION mine (LOCALE = 'en'); CREATE TABLE t(v TEXT, b TEXT);"
                             "CREATE INDEX i ON t(v); CREATE VIEW w AS SELECT v FROM t; PRAGMA writable_schema = ON";

static const char *const EDITS[] = {
    "UPDATE sqlite_schema SET sql = 'CREATE TABLE t' || ? WHERE name = 't'",
    "UPDATE sqlite_schema SET sql = 'CREATE INDEX i' || ? WHERE name = 'i'",
    "UPDATE sqlite_schema SET sql = 'CREATE VIEW w' || ? WHERE name = 'w'",
    "UPDATE collato_user_collations SET locale = ?",
    "UPDATE collato_user_collations SET rules = ?",
};

static const char *const READS[] = {
    "SELECT * FROM collato_columns",
    "SELECT * FROM collato_indexes",
    "SELECT 'a' < 'b' COLLATE mine",
    "EXPLAIN SELECT * FROM t, w WHERE t.v = w.v AND b LIKE 'a%' ORDER BY 1",
    "EXPLAIN INSERT INTO t(v) VALUES ('a') ON CONFLICT (v) DO NOTHING",
};

static void require(bool condition)
{
    if (!condition) {
        abort();
    }
}

static void store_lines(sqlite3 *sqlite, collato_text input)
{
    for (size_t i = 0, start = 0; i < COUNT_OF(EDITS) && start < input.length; i++) {
        const char *end = memchr(input.data + start, '\n', input.length - start);
        size_t length = end ? (size_t)(end - input.data) - start : input.length - start;
        sqlite3_stmt *edit;
        require(sqlite3_prepare_v2(sqlite, EDITS[i], -1, &edit, NULL) == SQLITE_OK);
        sqlite3_bind_text(edit, 1, input.data + start, (int)length, SQLITE_STATIC);
        require(length == 0 || sqlite3_step(edit) == SQLITE_DONE);
        sqlite3_finalize(edit);
        start += length + 1;
    }
    sqlite3_exec(sqlite, "PRAGMA schema_version = 99; PRAGMA writable_schema = RESET", NULL, NULL, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    collato_text input = {(const char *)data, size};
    struct buffer source = {0};
    marks_add_source(&source, input, false);
    require(source.length <= size);
    buffer_free(&source);

    sqlite3 *sqlite;
    collato_connection *connection;
    require(sqlite3_open(":memory:", &sqlite) == SQLITE_OK);
    require(collato_connection_adopt(sqlite, NULL, &connection, NULL) == COLLATO_OK);
    require(collato_connection_execute(connection, SCHEMA, strlen(SCHEMA), NULL, NULL) == COLLATO_OK);
    store_lines(sqlite, input);
    for (size_t i = 0; i < COUNT_OF(READS); i++) {
        collato_connection_execute(connection, READS[i], strlen(READS[i]), NULL, NULL);
    }
    collato_catalog *catalog = NULL;
    collato_connection_catalog(connection, &catalog, NULL);
    collato_catalog_free(catalog);
    collato_connection_close(connection);
    require(sqlite3_close(sqlite) == SQLITE_OK);
    return 0;
}
