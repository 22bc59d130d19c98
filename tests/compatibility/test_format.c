/* A file in the first stored format opens whole. format-1.sql shows what is in it.
 *
 * Under another ICU than it was made with, opening the copy repairs its locale indexes first. Its pinned indexes are
 * never rebuilt, so the integrity check proves that their keys and hashes are still the same. */
#include "tests/sqlite/database.h"

#include <stdio.h>

static const char *copy_of(const char *original)
{
    const char *path = database_path();
    FILE *from = fopen(original, "rb");
    FILE *to = fopen(path, "wb");
    assert_non_null(from);
    assert_non_null(to);
    for (int byte = fgetc(from); byte != EOF; byte = fgetc(from)) {
        fputc(byte, to);
    }
    fclose(from);
    assert_int_equal(fclose(to), 0);
    return path;
}

static int set_up(void **state)
{
    *state = database_open(copy_of(COLLATO_SOURCE_DIR "/tests/compatibility/format-1.db"), 0);
    return 0;
}

static int tear_down(void **state)
{
    collato_connection_close(*state);
    return 0;
}

static void its_catalog_and_indexes_are_whole(void **state)
{
    assert_rows(*state, "SELECT group_concat(collation, ' ') FROM collato_columns WHERE table_name = 'pinned'",
                "BINARY BINARY ORDINAL NOCASE RTRIM CASEFOLD SQLITE_NOCASE SQLITE_RTRIM BINARY\n");
    assert_rows(*state, "SELECT group_concat(collation, ' ') FROM collato_columns WHERE table_name = 'local'",
                "sv_SE tr_TR_NOCASE UNICODE z_first SQL_Latin1_General_CP1_CI_AI\n");
    assert_rows(*state, "SELECT kind, count(DISTINCT index_name) FROM collato_indexes GROUP BY 1 ORDER BY 1",
                "BTREE|5\nHASH|4\nSORTKEY|3\n");
    assert_rows(*state, "PRAGMA integrity_check", "ok\n");
}

static void it_answers_as_it_did(void **state)
{
    assert_rows(*state, "SELECT * FROM streets WHERE name = 'STRAßE'", "1|Straße|NOCASE|1|1|1|1|4|4|STRAßE|STRAßE\n");
    assert_rows(*state, "SELECT shouted FROM pinned INDEXED BY pinned_once WHERE folded = 'οδόσ'", "ΟΔΌΣ\n");
    assert_rows(*state, "SELECT swedish FROM local ORDER BY 1; SELECT own FROM local ORDER BY 1", "z\nå\nö\nz\na\nb\n");
    assert_rows(*state, "SELECT turkish FROM local INDEXED BY local_hashes WHERE bare = 'BRULEE'", "Isparta\n");
    assert_rows(*state, "SELECT v FROM mixed INDEXED BY mixed_hashes WHERE v IN (1.0, 2.5, 'äHRE') ORDER BY v",
                "1\n2.5\nÄhre\n");
}

static void it_takes_writes_and_a_migration(void **state)
{
    assert_fails(*state, "INSERT INTO pinned(loose) VALUES ('öL ')", COLLATO_ERROR_CONSTRAINT, "UNIQUE");
    assert_fails(*state, "INSERT INTO pinned(loose) VALUES ('Übel')", COLLATO_ERROR_CONSTRAINT, "CHECK");
    assert_fails(*state, "INSERT INTO local(swedish, turkish) VALUES ('a', 'izmir')", COLLATO_ERROR_CONSTRAINT,
                 "UNIQUE");
    assert_rows(*state, "INSERT INTO pinned DEFAULT VALUES RETURNING id, loose", "7|leer\n");
    assert_rows(*state, "INSERT INTO local VALUES ('a', 'iğdır', ' CRÈME', 'c', ''); SELECT * FROM log",
                "İZMİR\nİĞDIR\n");
    assert_rows(*state, "ALTER TABLE pinned MODIFY loose COLLATE BINARY; SELECT count(*) FROM streets", "0\n");
    assert_rows(*state, "PRAGMA integrity_check", "ok\n");
}

static void a_newer_format_is_refused(void **state)
{
    (void)state;
    const char *path = copy_of(COLLATO_SOURCE_DIR "/tests/compatibility/format-1.db");
    assert_text(text_of(plain_rows(path, "UPDATE collato_user_collations SET format = 99")), "");
    collato_connection *connection = NULL;
    collato_error *error = NULL;
    if (collato_connection_open(path, strlen(path), NULL, &connection, &error) == COLLATO_OK) {
        error = database_error(connection, "SELECT * FROM log");
    }
    assert_int_equal(collato_error_status(error), COLLATO_ERROR_FORMAT);
    assert_text_holds(collato_error_message(error), "99");
    collato_error_free(error);
    collato_connection_close(connection);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void)
{
    const struct CMUnitTest tests[] = {
        TEST(its_catalog_and_indexes_are_whole),
        TEST(it_answers_as_it_did),
        TEST(it_takes_writes_and_a_migration),
        TEST(a_newer_format_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
