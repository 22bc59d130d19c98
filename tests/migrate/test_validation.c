/* The rows that stop a migration, and those that must not. */
#include "tests/migrate/migration.h"

#include <stdio.h>
#include <stdlib.h>

/* A dry run and a real one must find the same, and the real one changes nothing if it finds anything. */
static void assert_finds(collato_connection *connection, const char *words, const char *samples)
{
    char *before = schema_of(connection);
    const uint32_t modes[] = {COLLATO_MIGRATION_DRY_RUN, 0};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        collato_migration_outcome *outcome = migrate(connection, words, modes[i]);
        bool applied = modes[i] == 0 && !*samples;
        assert_text(samples_of(outcome, 0), samples);
        assert_null(collato_migration_outcome_violation_at(outcome, 1));
        assert_int_equal(collato_migration_outcome_applied(outcome), applied);
        char *after = schema_of(connection);
        assert_int_equal(strcmp(before, after) != 0, applied);
        free(after);
        collato_migration_outcome_free(outcome);
    }
    assert_sound(connection);
    free(before);
    collato_connection_close(connection);
}

static collato_connection *adopted(const char *sql)
{
    const char *path = database_path();
    assert_string_equal(plain_rows(path, sql), "");
    return database_open(path, 0);
}

static void duplicates_are_listed_in_groups_with_their_keys(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT UNIQUE);"
                               "INSERT INTO t VALUES ('Öl'), ('b'), ('öl'), (NULL), (NULL), ('B'), ('c'), ('ÖL')"),
                 "t.v NOCASE",
                 "1|rowid = 2|'b'\n1|rowid = 6|'B'\n2|rowid = 1|'Öl'\n2|rowid = 3|'öl'\n2|rowid = 8|'ÖL'\n");
}

static void no_conflict_clause_replaces_or_drops_a_row(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(id INTEGER PRIMARY KEY, v TEXT UNIQUE ON CONFLICT REPLACE);"
                               "INSERT INTO t VALUES (4, 'a'), (9, 'A')"),
                 "t.v NOCASE", "1|id = 4|'a'\n1|id = 9|'A'\n");
    assert_finds(database_with("CREATE TABLE t(v TEXT PRIMARY KEY ON CONFLICT IGNORE) WITHOUT ROWID;"
                               "INSERT INTO t VALUES ('a'), ('A')"),
                 "t.v NOCASE", "1|v = 'A'|'A'\n1|v = 'a'|'a'\n");
}

static void composite_and_partial_keys_count_only_their_own_rows(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(n INTEGER, v TEXT, UNIQUE (n, v));"
                               "INSERT INTO t VALUES (1, 'a'), (2, 'A'), (NULL, 'b'), (NULL, 'B'), (2, 'a')"),
                 "t.v NOCASE", "1|rowid = 2|2, 'A'\n1|rowid = 5|2, 'a'\n");
    assert_finds(database_with("CREATE TABLE t(live, v TEXT); CREATE UNIQUE INDEX u ON t(v) WHERE t.live;"
                               "INSERT INTO t VALUES (1, 'a'), (0, 'A')"),
                 "t.v NOCASE", "");
}

static void a_condition_that_takes_in_more_rows_can_make_duplicates(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(n, state TEXT); CREATE UNIQUE INDEX u ON t(n) WHERE state LIKE 'op%';"
                               "INSERT INTO t VALUES (7, 'open'), (7, 'OPEN')"),
                 "t.state NOCASE", "1|rowid = 1|7\n1|rowid = 2|7\n");
}

static void expression_hash_and_sort_key_indexes_are_validated(void **state)
{
    (void)state;
    const char *indexes[] = {"CREATE UNIQUE INDEX u ON t(trim(v))", "CREATE UNIQUE INDEX u ON t USING HASH (v)",
                             "CREATE UNIQUE INDEX u ON t USING SORTKEY (v)"};
    for (size_t i = 0; i < COUNT_OF(indexes); i++) {
        collato_connection *connection =
            database_with("CREATE TABLE t(v TEXT COLLATE de_DE); INSERT INTO t VALUES ('é'), ('f'), ('E')");
        database_run(connection, indexes[i]);
        assert_finds(connection, "t.v UNICODE", "1|rowid = 1|'é'\n1|rowid = 3|'E'\n");
    }
}

static void generated_columns_carry_the_change_to_their_constraints(void **state)
{
    (void)state;
    assert_finds(
        database_with(
            "CREATE TABLE t(boss AS (CASE WHEN root THEN 1 END) UNIQUE, root AS (v IN ('root', 'boss')), v TEXT);"
            "INSERT INTO t(v) VALUES ('root'), ('ROOT'), ('x')"),
        "t.v NOCASE", "1|rowid = 1|1\n1|rowid = 2|1\n");
    assert_finds(database_with("CREATE TABLE t(v TEXT, g AS (nullif(v, 'none')) STORED NOT NULL);"
                               "INSERT INTO t(v) VALUES ('x'), ('NONE')"),
                 "t.v NOCASE", "1|rowid = 2|NULL\n");
}

static void a_generated_value_is_checked_as_its_column_would_store_it(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT, n INTEGER AS (substr(v, 2)) CHECK (n < 100 OR n = 'none'),"
                               "r REAL AS (length(v)) CHECK (r / 2 > 1), s TEXT AS (length(v)) CHECK (s < 'a'));"
                               "INSERT INTO t VALUES ('a42'), ('bnone')"),
                 "t.v NOCASE", "");
}

static collato_status insert_generated(collato_connection *connection, const char *collation, const char *column,
                                       const char *options)
{
    char sql[512];
    snprintf(sql, sizeof sql,
             "DROP TABLE IF EXISTS t; CREATE TABLE t(v TEXT COLLATE %s, g %s) %s; INSERT INTO t VALUES ('A')",
             collation, column, options);
    collato_status status = collato_connection_execute(connection, sql, strlen(sql), NULL, NULL);
    /* Older versions of SQLite take a generated value of the wrong STRICT type, and then call the table damaged. */
    bool damaged = strcmp(database_rows(connection, "PRAGMA integrity_check"), "ok\n") != 0;
    return damaged ? COLLATO_ERROR_CONSTRAINT : status;
}

/* SQLite has the answer: whether a table that was made with the new collation takes the row. */
static void assert_foreseen(collato_connection *connection, const char *column, const char *options)
{
    collato_status expected = insert_generated(connection, "NOCASE", column, options);
    assert_true(expected == COLLATO_OK || expected == COLLATO_ERROR_CONSTRAINT);
    assert_int_equal(insert_generated(connection, "BINARY", column, options), COLLATO_OK);
    collato_migration_outcome *outcome = migrate(connection, "t.v NOCASE", COLLATO_MIGRATION_DRY_RUN);
    if (collato_migration_outcome_require(outcome, NULL) != expected) {
        fail_msg("%s should be %s", column, expected ? "refused" : "accepted");
    }
    collato_migration_outcome_free(outcome);
}

static void a_generated_value_is_judged_with_its_columns_affinity_and_strict_type(void **state)
{
    (void)state;
    const char *types[] = {"INTEGER", "REAL", "TEXT", "BLOB"};
    const char *values[] = {"1", "1.0", "1.5", "'1'", "'1e0'", "'one'", "x'31'"};
    const char *checks[] = {"g <> '1'", "g <> 1", "g IN ('1', '1.5')", "typeof(g) IN ('real', 'blob')"};
    collato_connection *connection = database_with("");
    for (size_t i = 0; i < COUNT_OF(types) * COUNT_OF(values); i++) {
        char column[128];
        int length = snprintf(column, sizeof column, "%s AS (iif(v = 'a', %s, NULL))", types[i % COUNT_OF(types)],
                              values[i / COUNT_OF(types)]);
        for (size_t check = 0; check < COUNT_OF(checks); check++) {
            snprintf(column + length, sizeof column - (size_t)length, " CHECK (g IS NULL OR %s)", checks[check]);
            assert_foreseen(connection, column, "");
        }
        snprintf(column + length, sizeof column - (size_t)length, " STORED");
        assert_foreseen(connection, column, "STRICT");
    }
    collato_connection_close(connection);
    assert_finds(database_with("CREATE TABLE t(v TEXT PRIMARY KEY, value INTEGER AS (v = 'a') CHECK (value <> '1'))"
                               "WITHOUT ROWID; INSERT INTO t VALUES ('A'), ('b')"),
                 "t.v NOCASE", "1|v = 'A'|1\n");
}

static void duplicates_outside_a_unique_key_are_fine(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT); CREATE INDEX i ON t(v);"
                               "CREATE UNIQUE INDEX u ON t(v COLLATE BINARY); INSERT INTO t VALUES ('a'), ('A')"),
                 "t.v NOCASE", "");
}

static void children_that_would_lose_their_parent_are_listed_but_old_orphans_are_not(void **state)
{
    (void)state;
    assert_finds(database_with("PRAGMA foreign_keys = OFF;"
                               "CREATE TABLE p(n INTEGER, v TEXT COLLATE NOCASE, PRIMARY KEY (n, v));"
                               "CREATE TABLE c(n TEXT, v TEXT, FOREIGN KEY (n, v) REFERENCES p);"
                               "INSERT INTO p VALUES (1, 'Öl');"
                               "INSERT INTO c VALUES (1, 'Öl'), (1, 'öL'), (2, 'Öl'), (NULL, 'öl')"),
                 "p.v BINARY", "1|rowid = 2|'1', 'öL'\n");
    assert_finds(database_with("PRAGMA foreign_keys = OFF;"
                               "CREATE TABLE t(v TEXT COLLATE RTRIM UNIQUE, up REFERENCES t(v));"
                               "INSERT INTO t VALUES ('a', NULL), ('b', 'a '), ('c', 'B')"),
                 "t.v NOCASE", "1|rowid = 2|'a '\n");
}

static void a_childs_own_collation_orphans_nothing(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE p(v TEXT COLLATE NOCASE PRIMARY KEY);"
                               "CREATE TABLE c(v TEXT COLLATE NOCASE REFERENCES p);"
                               "INSERT INTO p VALUES ('a'); INSERT INTO c VALUES ('A')"),
                 "c.v BINARY", "");
}

static void rows_that_would_fail_a_check_are_listed(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT COLLATE NOCASE, w, CHECK (t.v LIKE 'a%' -- note\n OR rowid = 3));"
                               "INSERT INTO t(v) VALUES ('ab'), ('Ab'), ('AB'), (NULL)"),
                 "t.v BINARY", "1|rowid = 2|'Ab'\n");
}

static void what_plain_sqlite_wrote_is_judged_by_its_meaning(void **state)
{
    (void)state;
    assert_finds(adopted("CREATE TABLE t(v TEXT COLLATE NOCASE CHECK (v LIKE 'a%' OR v = lower(v) || ''));"
                         "CREATE UNIQUE INDEX u ON t(lower(v)); INSERT INTO t VALUES ('Ab'), ('Öl'), ('öl')"),
                 "t.v ORDINAL", "");
    assert_finds(adopted("CREATE TABLE t(v TEXT CHECK (trim(v) <> 'x')); CREATE UNIQUE INDEX u ON t(trim(v));"
                         "INSERT INTO t VALUES ('X'), ('a'), ('A')"),
                 "t.v NOCASE", "");
    assert_finds(adopted("CREATE TABLE t(v TEXT CHECK (v <> 'ö')); INSERT INTO t VALUES ('Ö')"), "t.v NOCASE",
                 "1|rowid = 1|'Ö'\n");
}

static void sqlites_meaning_inside_our_check_is_kept(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT COLLATE NOCASE CHECK (/*sqlite*/(v LIKE 'a%')));"
                               "INSERT INTO t VALUES ('Ab')"),
                 "t.v BINARY", "");
}

static void without_a_journal_nothing_is_tried_before_it_is_validated(void **state)
{
    (void)state;
    collato_connection *connection = database_open(database_path(), COLLATO_OPEN_CREATE);
    database_run(connection, "PRAGMA journal_mode = OFF; CREATE TABLE t(v TEXT UNIQUE);"
                             "INSERT INTO t VALUES ('a'), ('A')");
    assert_finds(connection, "t.v NOCASE", "1|rowid = 1|'a'\n1|rowid = 2|'A'\n");
}

static void a_long_list_is_counted_and_cut_and_its_query_gives_the_rest(void **state)
{
    (void)state;
    collato_connection *connection =
        database_with("CREATE TABLE t(v TEXT UNIQUE);"
                      "WITH RECURSIVE n(i) AS (SELECT 10 UNION ALL SELECT i + 1 FROM n WHERE i < 39) "
                      "INSERT INTO t SELECT letter || i FROM n, (SELECT 'a' AS letter UNION SELECT 'A')");
    collato_migration_outcome *outcome = migrate(connection, "t.v NOCASE", 0);
    const collato_violation *violation = collato_migration_outcome_violation_at(outcome, 0);
    assert_int_equal(violation->group_count, 30);
    assert_int_equal(violation->row_count, 60);
    assert_int_equal(violation->sample_count, 40);
    assert_text_holds(text_of(database_rows(connection, violation->query.data)), "|A39\n");
    assert_fails(connection, "ALTER TABLE t MODIFY v TEXT COLLATE NOCASE", COLLATO_ERROR_CONSTRAINT, "and 20 more");
    collato_migration_outcome_free(outcome);
    collato_connection_close(connection);
}

static void values_are_shown_as_literals_that_cant_act_on_a_terminal(void **state)
{
    (void)state;
    assert_finds(database_with("CREATE TABLE t(v TEXT, b, UNIQUE (v, b));"
                               "INSERT INTO t VALUES ('a''' || char(27), x'00FF'), ('A''' || char(27), x'00FF')"),
                 "t.v NOCASE",
                 "1|rowid = 1|'a''' || char(27) || '', X'00FF'\n1|rowid = 2|'A''' || char(27) || '', X'00FF'\n");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(duplicates_are_listed_in_groups_with_their_keys),
        cmocka_unit_test(no_conflict_clause_replaces_or_drops_a_row),
        cmocka_unit_test(composite_and_partial_keys_count_only_their_own_rows),
        cmocka_unit_test(a_condition_that_takes_in_more_rows_can_make_duplicates),
        cmocka_unit_test(expression_hash_and_sort_key_indexes_are_validated),
        cmocka_unit_test(generated_columns_carry_the_change_to_their_constraints),
        cmocka_unit_test(a_generated_value_is_checked_as_its_column_would_store_it),
        cmocka_unit_test(a_generated_value_is_judged_with_its_columns_affinity_and_strict_type),
        cmocka_unit_test(duplicates_outside_a_unique_key_are_fine),
        cmocka_unit_test(children_that_would_lose_their_parent_are_listed_but_old_orphans_are_not),
        cmocka_unit_test(a_childs_own_collation_orphans_nothing),
        cmocka_unit_test(rows_that_would_fail_a_check_are_listed),
        cmocka_unit_test(what_plain_sqlite_wrote_is_judged_by_its_meaning),
        cmocka_unit_test(sqlites_meaning_inside_our_check_is_kept),
        cmocka_unit_test(without_a_journal_nothing_is_tried_before_it_is_validated),
        cmocka_unit_test(a_long_list_is_counted_and_cut_and_its_query_gives_the_rest),
        cmocka_unit_test(values_are_shown_as_literals_that_cant_act_on_a_terminal),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
