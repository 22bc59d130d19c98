/* What the live catalog reads, seen through collato_columns, collato_indexes and collato_collations. */
#include "tests/sqlite/database.h"

#include "core/base/buffer.h"

static int open_database(void **state)
{
    *state = database_open(":memory:", 0);
    return 0;
}

static int close_database(void **state)
{
    collato_connection_close(*state);
    return 0;
}

static void columns_of_every_kind_of_table_are_listed(void **state)
{
    database_run(*state,
                 "CREATE TABLE t(id INTEGER PRIMARY KEY, a \"TEXT\" COLLATE RTRIM COLLATE tr_TR NOCASE NOT NULL);"
                 "CREATE VIEW v AS SELECT trim(a) AS b FROM t;"
                 "CREATE TEMP TABLE u(c COLLATE SQLITE_NOCASE);"
                 "ATTACH '' AS x; CREATE TABLE x.t(d TEXT COLLATE CASEFOLD); CREATE COLLATION mine (LOCALE = 'sv')");
    assert_rows(*state, "SELECT * FROM collato_columns",
                "t|id|BINARY|INTEGER|0|0|main\nt|a|tr_TR_NOCASE|TEXT|1|0|main\nv|b|tr_TR_NOCASE||0|1|main\n"
                "u|c|SQLITE_NOCASE||0|1|temp\nt|d|CASEFOLD|TEXT|0|1|x\n");
    assert_rows(*state,
                "SELECT column_name FROM collato_columns WHERE table_name = 'u' OR table_name = 'v' OR "
                "(table_name = 't' AND position = 1) ORDER BY 1",
                "a\nb\nc\n");
    assert_rows(*state, "SELECT count(*) FROM collato_columns WHERE table_name = 'T'", "0\n");
    assert_rows(*state, "SELECT count(*) FROM collato_columns WHERE table_name = 'T' COLLATE NOCASE", "3\n");
}

static void virtual_and_implicit_tables_have_columns(void **state)
{
    assert_rows(*state,
                "CREATE VIRTUAL TABLE f USING fts5(body);"
                "SELECT column_name FROM collato_columns WHERE table_name = 'f'",
                "body\n");
    assert_rows(*state, "SELECT count(*) FROM json_each('[\"ÖL\"]'), (SELECT 'öl' COLLATE NOCASE AS v) WHERE value = v",
                "1\n");
    assert_rows(*state, "SELECT DISTINCT collation(name) FROM sqlite_schema", "BINARY\n");
    assert_rows(*state, "SELECT count(*) FROM sqlite_temp_schema WHERE name LIKE 'a'", "0\n");
}

static void each_kind_of_index_is_shown_as_it_was_written(void **state)
{
    database_run(*state, "CREATE TABLE t(a TEXT COLLATE NOCASE, b TEXT, n INTEGER);"
                         "CREATE INDEX plain ON t(a DESC, b COLLATE sv_SE) WHERE lower(b) LIKE 'x%';"
                         "CREATE UNIQUE INDEX hashed ON t USING HASH (a, b COLLATE UNICODE);"
                         "CREATE INDEX keyed ON t USING SORTKEY (trim(a), n)");
    assert_rows(*state, "SELECT * FROM collato_indexes",
                "t|a|NOCASE|plain|BTREE|0|0|1||lower(b) LIKE 'x%'|main\n"
                "t|b|sv_SE|plain|BTREE|1|0|0||lower(b) LIKE 'x%'|main\n"
                "t|a|NOCASE|hashed|HASH|0|1|0|||main\n"
                "t|b|UNICODE|hashed|HASH|1|1|0|||main\n"
                "t||NOCASE|keyed|SORTKEY|0|0|0|trim(a)||main\n"
                "t|n|BINARY|keyed|SORTKEY|1|0|0|||main\n");
    assert_rows(*state,
                "ALTER TABLE t RENAME COLUMN a TO z; DROP INDEX plain;"
                "SELECT coalesce(column_name, expression) FROM collato_indexes WHERE position = 0",
                "z\ntrim(z)\n");
}

static void add_random_table(struct buffer *sql, uint64_t *seed)
{
    static const char *const TYPES[] = {"INTEGER", "INT", "TEXT", "", "'INTEGER'"};
    static const char *const EXTRAS[] = {
        "", "", " UNIQUE", " COLLATE NOCASE", " UNIQUE COLLATE RTRIM", " UNIQUE UNIQUE"};
    static const char *const COLUMN_KEYS[] = {" PRIMARY KEY", " PRIMARY KEY DESC"};
    static const char *const TERMS[] = {"a",    "b DESC",           "'c'", "a, b",
                                        "b, a", "a COLLATE NOCASE", "(b)", "c, a COLLATE BINARY"};
    size_t key = random_below(seed, 6);
    buffer_add_string(sql, "DROP TABLE IF EXISTS t; CREATE TABLE t(");
    for (size_t i = 0; i < 3; i++) {
        const char *type = RANDOM_OF(seed, TYPES), *extra = RANDOM_OF(seed, EXTRAS);
        buffer_format(sql, "%s%c %s%s%s", i ? ", " : "", (int)('a' + i), type, extra,
                      i == key ? RANDOM_OF(seed, COLUMN_KEYS) : "");
    }
    for (size_t i = 3; i < 5; i++) {
        buffer_format(sql, ", %s (%s)", i == key ? "PRIMARY KEY" : "UNIQUE", RANDOM_OF(seed, TERMS));
    }
    buffer_add_string(sql, key < 5 && random_below(seed, 2) ? ") WITHOUT ROWID" : ")");
}

static void the_indexes_of_keys_are_those_that_sqlite_makes(void **state)
{
    uint64_t seed = 2;
    for (size_t round = test_rounds(400); round > 0; round--) {
        struct buffer sql = {0}, expected = {0};
        add_random_table(&sql, &seed);
        database_run(*state, sql.data);
        buffer_add_string(&expected,
                          database_rows(*state, "SELECT l.name, x.name, replace(x.coll, 'ORDINAL_', ''), x.desc "
                                                "FROM pragma_index_list('t') l, pragma_index_xinfo(l.name) x "
                                                "WHERE x.key ORDER BY 1, x.seqno"));
        const char *found = database_rows(
            *state, "SELECT index_name, column_name, collation, descending FROM collato_indexes ORDER BY 1, position");
        if (strcmp(found, buffer_text(&expected).data) != 0) {
            fail_msg("%s\nSQLite:\n%sours:\n%s", sql.data, expected.data, found);
        }
        buffer_free(&sql);
        buffer_free(&expected);
    }
}

static void the_available_collations_are_listed(void **state)
{
    database_run(*state, "CREATE COLLATION mine (LOCALE = 'de', RULES = '&z < a')");
    assert_rows(*state, "SELECT * FROM collato_collations WHERE name IN ('NOCASE', 'sv_SE', 'mine') ORDER BY kind",
                "sv_SE|locale|||\nNOCASE|pinned|||\nmine|user|de|&z < a|main\n");
}

static void a_broken_view_hides_no_other_table(void **state)
{
    assert_rows(*state,
                "CREATE VIEW v AS SELECT * FROM missing; CREATE VIEW loop AS SELECT * FROM loop; CREATE TABLE t(a);"
                "SELECT table_name FROM collato_columns",
                "t\n");
}

static void the_tables_can_be_copied_and_read_by_an_untrusted_view(void **state)
{
    assert_rows(*state,
                "PRAGMA trusted_schema = OFF; CREATE TABLE t(a COLLATE NOCASE);"
                "CREATE TABLE copy AS SELECT column_name, collation FROM collato_columns;"
                "CREATE VIEW v AS SELECT count(*) FROM collato_columns WHERE table_name = 'copy';"
                "SELECT * FROM copy, v",
                "a|NOCASE|2\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup_teardown(columns_of_every_kind_of_table_are_listed, open_database, close_database),
        cmocka_unit_test_setup_teardown(virtual_and_implicit_tables_have_columns, open_database, close_database),
        cmocka_unit_test_setup_teardown(each_kind_of_index_is_shown_as_it_was_written, open_database, close_database),
        cmocka_unit_test_setup_teardown(the_indexes_of_keys_are_those_that_sqlite_makes, open_database, close_database),
        cmocka_unit_test_setup_teardown(the_available_collations_are_listed, open_database, close_database),
        cmocka_unit_test_setup_teardown(a_broken_view_hides_no_other_table, open_database, close_database),
        cmocka_unit_test_setup_teardown(the_tables_can_be_copied_and_read_by_an_untrusted_view, open_database,
                                        close_database),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
