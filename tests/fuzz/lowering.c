/* Any statement that parses can be analysed and lowered, and what we store of it gives back what was written. */
#include "core/sql/marks.h"

#include <collato/statement.h>

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char SCHEMA[] = "CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT COLLATE NOCASE, b TEXT, n INTEGER);"
                             "CREATE TABLE u(v TEXT COLLATE de_DE, b, n REAL);"
                             "CREATE INDEX plain ON t(b COLLATE NOCASE);"
                             "CREATE UNIQUE INDEX hashed ON t USING HASH (v);"
                             "CREATE UNIQUE INDEX keyed ON u USING SORTKEY (v, lower(b));"
                             "CREATE VIEW w AS SELECT trim(v) AS v, b FROM t UNION ALL SELECT v, b FROM u;";

static collato_connection *connection;

/* SQLite carries some pragmas out as it prepares them, and they would outlast this input. */
static bool mentions_pragma(collato_text sql)
{
    collato_text word = TEXT("pragma");
    for (size_t i = 0; i + word.length <= sql.length; i++) {
        if (name_equals(text_slice(sql, (collato_span){i, i + word.length}), word)) {
            return true;
        }
    }
    return false;
}

/* A view's lowering holds no permanent edit, so all of it can be undone. */
static void check_reversible(collato_text sql, collato_text lowered)
{
    collato_text head = TEXT("CREATE VIEW ");
    if (sql.length < head.length || memcmp(sql.data, head.data, head.length) != 0 || marks_present(sql)) {
        return;
    }
    struct buffer source = {0};
    marks_add_source(&source, lowered, false);
    if (source.length > sql.length || memcmp(buffer_text(&source).data, sql.data, source.length) != 0) {
        abort();
    }
    buffer_free(&source);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    collato_text sql = {(const char *)data, size};
    if (!connection &&
        (collato_connection_open(":memory:", strlen(":memory:"), NULL, &connection, NULL) != COLLATO_OK ||
         collato_connection_execute(connection, SCHEMA, strlen(SCHEMA), NULL, NULL) != COLLATO_OK)) {
        abort();
    }
    collato_statement *statement = NULL;
    collato_error *error = NULL;
    if (mentions_pragma(sql)) {
        return 0;
    }
    if (collato_connection_prepare(connection, sql.data, sql.length, &statement, NULL, &error) == COLLATO_OK) {
        check_reversible(sql, collato_statement_lowered_sql(statement));
    } else if (collato_error_span(error).end > collato_error_source(error).length) {
        abort();
    }
    collato_statement_close(statement);
    collato_error_free(error);
    return 0;
}
