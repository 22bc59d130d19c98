/* Migrations and drifted files for tests. */
#include "tests/migrate/migration.h"

#include "core/base/buffer.h"

#include <sqlite3.h>
#include <stdio.h>
#include <stdlib.h>

collato_connection *database_with(const char *sql)
{
    collato_connection *connection = database_open(":memory:", 0);
    database_run(connection, sql);
    return connection;
}

collato_migration *migration_of(const char *words)
{
    collato_migration *migration = NULL;
    assert_ok(collato_migration_create(&migration, &error));
    while (*words) {
        const char *column = strchr(words, '.') + 1;
        const char *collation = strchr(column, ' ') + 1;
        size_t length = strcspn(collation, " ");
        assert_ok(collato_migration_add_column(migration, "", 0, words, (size_t)(column - words) - 1, column,
                                               (size_t)(collation - column) - 1, collation, length, &error));
        words = collation + length + (collation[length] == ' ');
    }
    return migration;
}

collato_migration_outcome *migrate(collato_connection *connection, const char *words, uint32_t flags)
{
    collato_migration *migration = migration_of(words);
    collato_migration_options options = {.size = sizeof options, .flags = flags};
    collato_migration_outcome *outcome = NULL;
    assert_ok(collato_connection_migrate(connection, migration, &options, NULL, NULL, &outcome, &error));
    collato_migration_free(migration);
    return outcome;
}

collato_migration_outcome *reindex(collato_connection *connection, uint32_t flags)
{
    collato_migration_options options = {.size = sizeof options, .flags = flags};
    collato_migration_outcome *outcome = NULL;
    assert_ok(collato_connection_reindex(connection, &options, NULL, NULL, &outcome, &error));
    return outcome;
}

collato_text samples_of(const collato_migration_outcome *outcome, size_t violation)
{
    static struct buffer lines;
    buffer_free(&lines);
    lines = (struct buffer){0};
    const collato_violation_sample *sample = NULL;
    for (size_t i = 0; (sample = collato_migration_outcome_sample_at(outcome, violation, i)); i++) {
        buffer_format(&lines, "%d|%.*s|%.*s\n", (int)sample->group, TEXT_ARGUMENTS(sample->key),
                      TEXT_ARGUMENTS(sample->values));
    }
    return buffer_text(&lines);
}

char *text_copy(const char *text)
{
    char *copy = strdup(text);
    assert_non_null(copy);
    return copy;
}

char *schema_of(collato_connection *connection)
{
    return text_copy(database_rows(connection, "SELECT type, name, tbl_name, sql FROM sqlite_schema ORDER BY 2, 1"));
}

void make_drift(const char *path, const char *built, const char *now)
{
    char *sql = sqlite3_mprintf("PRAGMA writable_schema = ON;"
                                "UPDATE sqlite_master SET sql = replace(sql, %Q, %Q)",
                                built, now);
    assert_string_equal(plain_rows(path, sql), "");
    sqlite3_free(sql);
}
