/* Databases for tests. */
#include "tests/sqlite/database.h"

#include "core/base/buffer.h"

#include <dirent.h>
#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static struct buffer rows;
static struct arena paths;
static char folder[] = "/tmp/collato-test-XXXXXX";
static pid_t folder_owner;

void assert_ok_at(collato_status status, collato_error **error, const char *file, int line)
{
    if (status != COLLATO_OK) {
        print_error("status %d: %.*s\n  in: %.*s\n", (int)status, TEXT_ARGUMENTS(collato_error_message(*error)),
                    TEXT_ARGUMENTS(collato_error_source(*error)));
        _fail(file, line);
    }
}

collato_connection *database_open(const char *path, uint32_t flags)
{
    collato_connection_options options = {.size = sizeof options, .flags = flags};
    options.flags |= flags & COLLATO_OPEN_READ_ONLY ? 0 : COLLATO_OPEN_CREATE;
    collato_connection *connection = NULL;
    assert_ok(collato_connection_open(path, strlen(path), &options, &connection, &error));
    return connection;
}

static void remove_folder(void)
{
    DIR *listing = getpid() == folder_owner ? opendir(folder) : NULL;
    if (listing) {
        for (struct dirent *entry; (entry = readdir(listing));) {
            unlinkat(dirfd(listing), entry->d_name, 0);
        }
        closedir(listing);
        rmdir(folder);
    }
}

const char *database_path(void)
{
    static int count;
    if (count == 0) {
        assert_non_null(mkdtemp(folder));
        folder_owner = getpid();
        atexit(remove_folder);
    }
    return arena_format(&paths, "%s/%d.db", folder, ++count).data;
}

collato_statement *database_prepare(collato_connection *connection, const char *sql)
{
    collato_statement *statement = NULL;
    assert_ok(collato_connection_prepare(connection, sql, strlen(sql), &statement, NULL, &error));
    return statement;
}

static void clear_rows(void)
{
    buffer_free(&rows);
    rows = (struct buffer){0};
}

static void add_rows(struct buffer *out, collato_statement *statement)
{
    for (;;) {
        int32_t has_row = 0;
        assert_ok(collato_statement_step(statement, &has_row, &error));
        if (!has_row) {
            return;
        }
        size_t count = collato_statement_column_count(statement);
        for (size_t i = 0; i < count; i++) {
            buffer_add(out, collato_statement_column_text(statement, i));
            buffer_add_byte(out, i + 1 < count ? '|' : '\n');
        }
    }
}

const char *statement_rows(collato_statement *statement)
{
    clear_rows();
    add_rows(&rows, statement);
    return buffer_text(&rows).data;
}

const char *database_rows(collato_connection *connection, const char *sql)
{
    struct buffer found = {0};
    for (size_t length = strlen(sql), consumed = 0; length > 0; sql += consumed, length -= consumed) {
        collato_statement *statement = NULL;
        assert_ok(collato_connection_prepare(connection, sql, length, &statement, &consumed, &error));
        add_rows(&found, statement);
        collato_statement_close(statement);
    }
    clear_rows();
    rows = found;
    return buffer_text(&rows).data;
}

void database_run(collato_connection *connection, const char *sql)
{
    assert_ok(collato_connection_execute(connection, sql, strlen(sql), NULL, &error));
}

collato_error *database_error(collato_connection *connection, const char *sql)
{
    collato_error *error = NULL;
    if (collato_connection_execute(connection, sql, strlen(sql), NULL, &error) == COLLATO_OK) {
        fail_msg("no error from: %s", sql);
    }
    return error;
}

void assert_fails_at(collato_connection *connection, const char *sql, collato_status status, const char *part,
                     const char *file, int line)
{
    collato_error *error = database_error(connection, sql);
    struct buffer said = {0};
    buffer_format(&said, "%.*s\n%.*s", TEXT_ARGUMENTS(collato_error_message(error)),
                  TEXT_ARGUMENTS(collato_error_hint(error)));
    if (collato_error_status(error) != status) {
        print_error("status %d, not %d: %s\n", (int)collato_error_status(error), (int)status, said.data);
        _fail(file, line);
    }
    assert_text_holds_at(buffer_text(&said), part, file, line);
    buffer_free(&said);
    collato_error_free(error);
}

static int add_plain_row(void *context, int count, char **values, char **names)
{
    (void)names;
    for (int i = 0; i < count; i++) {
        buffer_add(context, text_of(values[i]));
        buffer_add_byte(context, i + 1 < count ? '|' : '\n');
    }
    return 0;
}

void add_plain_rows(struct buffer *out, sqlite3 *handle, const char *sql)
{
    if (sqlite3_exec(handle, sql, add_plain_row, out, NULL) != SQLITE_OK) {
        buffer_format(out, "error: %s", sqlite3_errmsg(handle));
    }
}

const char *plain_rows(const char *path, const char *sql)
{
    struct buffer found = {0};
    sqlite3 *db = NULL;
    assert_int_equal(sqlite3_open(path, &db), SQLITE_OK);
    add_plain_rows(&found, db, sql);
    sqlite3_close(db);
    clear_rows();
    rows = found;
    return buffer_text(&rows).data;
}
