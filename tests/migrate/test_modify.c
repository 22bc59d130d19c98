/* ALTER TABLE … MODIFY: what changes, and all that must not. */
#include "tests/migrate/migration.h"

#include <sqlite3.h>
#include <stdlib.h>

#define TO_NOCASE "ALTER TABLE t MODIFY v TEXT COLLATE NOCASE;"

static void assert_script(const char *sql, const char *rows)
{
    collato_connection *connection = database_open(":memory:", 0);
    assert_rows(connection, sql, rows);
    assert_sound(connection);
    assert_rows(connection, "SELECT name FROM sqlite_schema WHERE name GLOB '*twin*'", "");
    collato_connection_close(connection);
}

static const collato_diagnostics *diagnostics_of(const collato_migration_outcome *outcome)
{
    return collato_migration_plan_diagnostics(collato_migration_outcome_plan(outcome));
}

static collato_status try_dry_run(collato_connection *connection, const char *words)
{
    collato_migration *migration = migration_of(words);
    collato_migration_options options = {.size = sizeof options, .flags = COLLATO_MIGRATION_DRY_RUN};
    collato_migration_outcome *outcome = NULL;
    collato_status status = collato_connection_migrate(connection, migration, &options, NULL, NULL, &outcome, NULL);
    collato_migration_outcome_free(outcome);
    collato_migration_free(migration);
    return status;
}

static void every_kind_of_index_is_rebuilt_and_used(void **state)
{
    (void)state;
    const char *indexes[] = {"CREATE INDEX i ON t(v)", "CREATE INDEX i ON t USING HASH (v)",
                             "CREATE UNIQUE INDEX i ON t USING HASH (v)", "CREATE INDEX i ON t USING SORTKEY (v)"};
    for (size_t i = 0; i < COUNT_OF(indexes); i++) {
        collato_connection *connection =
            database_with("CREATE TABLE t(v TEXT, w); INSERT INTO t(v) VALUES ('Zug'), ('Öl'), ('apfel')");
        database_run(connection, indexes[i]);
        database_run(connection, "ALTER TABLE t MODIFY v TEXT COLLATE UNICODE");
        assert_rows(connection, "SELECT v FROM t WHERE v = 'ol'", "Öl\n");
        assert_rows(connection, "SELECT collation FROM collato_indexes", "UNICODE\n");
        assert_text_holds(text_of(database_rows(connection, "EXPLAIN QUERY PLAN SELECT * FROM t WHERE v = 'ol'")),
                          "SEARCH");
        assert_sound(connection);
        collato_connection_close(connection);
    }
}

static void a_rewrite_in_a_transaction_fires_no_trigger_and_keeps_the_children(void **state)
{
    (void)state;
    assert_script("PRAGMA foreign_keys = ON; CREATE TABLE t(v TEXT PRIMARY KEY, n INTEGER UNIQUE CHECK (t.n > 0), "
                  "up TEXT REFERENCES t ON DELETE CASCADE) WITHOUT ROWID, STRICT; CREATE INDEX i ON t(up);"
                  "CREATE TABLE c(v REFERENCES t ON DELETE CASCADE); CREATE TABLE log(v);"
                  "INSERT INTO t VALUES ('b', 1, NULL), ('C', 2, 'b'), ('a', 3, 'C'); INSERT INTO c VALUES ('C');"
                  "CREATE TRIGGER i AFTER INSERT ON t BEGIN INSERT INTO log VALUES (new.v); END;"
                  "CREATE TRIGGER d AFTER DELETE ON t BEGIN INSERT INTO log VALUES ('gone'); END;"
                  "BEGIN;" TO_NOCASE "COMMIT; SELECT * FROM t ORDER BY v; SELECT * FROM c; SELECT * FROM log;"
                  "DELETE FROM t WHERE v = 'c'; SELECT count(*) FROM c; SELECT count(*) FROM log",
                  "a|3|C\nb|1|\nC|2|b\nC\n0\n2\n");
}

static void stored_generated_columns_are_computed_again_and_ids_and_sequences_stay(void **state)
{
    (void)state;
    assert_script("CREATE TABLE t(id INTEGER PRIMARY KEY AUTO, v TEXT UNIQUE, oil AS (v = 'öl') STORED);"
                  "CREATE INDEX i ON t(oil); INSERT INTO t(id, v) VALUES (5, 'ÖL'), (9, 'x');"
                  "DELETE FROM t WHERE id = 9;" TO_NOCASE "SELECT last_insert_rowid(); INSERT INTO t(v) VALUES ('y');"
                  "SELECT * FROM t ORDER BY oil; SELECT * FROM sqlite_sequence",
                  "9\n10|y|0\n5|ÖL|1\nt|10\n");
    assert_script("CREATE TABLE t(rowid, v TEXT, oil AS (v LIKE 'ö%') STORED);"
                  "INSERT INTO t(oid, rowid, v) VALUES (70, 1, 'ÖL'); ALTER TABLE t ADD w DEFAULT 'late';" TO_NOCASE
                  "SELECT oid, * FROM t",
                  "70|1|ÖL|1|late\n");
}

static void a_rewrite_works_where_dropping_a_table_moves_pages(void **state)
{
    (void)state;
    assert_script("PRAGMA auto_vacuum = FULL; CREATE TABLE t(v TEXT PRIMARY KEY, w UNIQUE) WITHOUT ROWID;"
                  "CREATE TABLE u(x UNIQUE); INSERT INTO u VALUES (1);"
                  "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 2000) "
                  "INSERT INTO t SELECT char(65 + i % 2 * 33) || i, i FROM n;" TO_NOCASE
                  "SELECT w FROM t WHERE v = 'B1999'; VACUUM; SELECT count(*), x FROM t, u",
                  "1999\n2000|1\n");
}

static void keys_that_sqlite_merges_or_splits_keep_their_indexes(void **state)
{
    (void)state;
    const char *count = "SELECT count(*) FROM sqlite_schema WHERE type = 'index'";
    collato_connection *connection = database_with("CREATE TABLE t(v TEXT UNIQUE, w UNIQUE, UNIQUE (v COLLATE NOCASE));"
                                                   "INSERT INTO t VALUES ('b', 1), ('A', 2), ('C', 3);" TO_NOCASE);
    assert_rows(connection, count, "2\n");
    assert_sound(connection);
    database_run(connection, "ALTER TABLE t MODIFY v TEXT COLLATE BINARY");
    assert_rows(connection, count, "3\n");
    assert_sound(connection);
    collato_connection_close(connection);
}

static void views_on_views_and_triggers_follow_even_temporary_ones(void **state)
{
    (void)state;
    assert_script("CREATE TABLE t(v TEXT); CREATE TABLE log(v); INSERT INTO t VALUES ('ÖL');"
                  "CREATE VIEW a AS SELECT trim(v) AS x FROM t; CREATE VIEW b AS SELECT * FROM a WHERE x LIKE 'ö%';"
                  "CREATE TEMP VIEW c AS SELECT * FROM b WHERE x || '' = 'öl';"
                  "CREATE TEMP TRIGGER r AFTER INSERT ON main.t WHEN trim(new.v) = 'ä' "
                  "BEGIN INSERT INTO log VALUES (new.v); END;"
                  "SELECT count(*) FROM c;" TO_NOCASE "INSERT INTO t VALUES ('Ä'); SELECT * FROM c; SELECT * FROM log;"
                  "ALTER TABLE t MODIFY v TEXT COLLATE BINARY; SELECT count(*) FROM c",
                  "0\nÖL\nÄ\n0\n");
}

static void a_view_follows_after_its_column_was_renamed(void **state)
{
    (void)state;
    assert_script("CREATE TABLE s(u TEXT COLLATE RTRIM); CREATE VIEW a AS SELECT u FROM s WHERE trim(u) = 'öl';"
                  "INSERT INTO s VALUES ('ÖL'); ALTER TABLE s RENAME u TO v; ALTER TABLE s RENAME TO t;" TO_NOCASE
                  "SELECT * FROM a",
                  "ÖL\n");
}

static void attached_and_temporary_tables_are_migrated_in_their_own_files(void **state)
{
    (void)state;
    assert_script("ATTACH ':memory:' AS \"other one\"; CREATE TABLE t(v TEXT); CREATE TEMP TABLE u(v TEXT UNIQUE);"
                  "CREATE TABLE \"other one\".t(v TEXT PRIMARY KEY) WITHOUT ROWID;"
                  "INSERT INTO t VALUES ('A'); INSERT INTO u VALUES ('A'); INSERT INTO \"other one\".t VALUES ('A');"
                  "ALTER TABLE \"other one\".t MODIFY v COLLATE NOCASE; ALTER TABLE u MODIFY v COLLATE NOCASE;"
                  "SELECT v = 'a' FROM t; SELECT v = 'a' FROM \"other one\".t; SELECT v = 'a' FROM u",
                  "0\n1\n1\n");
}

static void the_rest_of_the_definition_keeps_its_text(void **state)
{
    (void)state;
    assert_script("CREATE TABLE t(a CHAR(3)UNIQUE, /* note */ b, c TEXT COLLATE\"SQLITE_RTRIM\"NOT NULL DEFAULT 'x');"
                  "ALTER TABLE t MODIFY a COLLATE SQLITE_NOCASE, MODIFY b TEXT COLLATE SQLITE_RTRIM, MODIFY "
                  "c varchar(9) NOT NULL default 'x' COLLATE BINARY; SELECT sql FROM sqlite_schema WHERE name = 't'",
                  "CREATE TABLE t(a CHAR(3) COLLATE NOCASE UNIQUE, /* note */ b TEXT COLLATE RTRIM, "
                  "c varchar(9) COLLATE BINARY NOT NULL DEFAULT 'x')\n");
}

static void statistics_are_counted_again(void **state)
{
    (void)state;
    assert_script("CREATE TABLE t(v TEXT); CREATE INDEX i ON t(v); INSERT INTO t VALUES ('a'), ('A'), ('b'), ('B');"
                  "ANALYZE; SELECT stat FROM sqlite_stat1;" TO_NOCASE "SELECT stat FROM sqlite_stat1",
                  "4 1\n4 2\n");
}

static void a_users_own_collation_can_be_taken_and_left(void **state)
{
    (void)state;
    assert_script("CREATE COLLATION backwards (LOCALE = 'de', RULES = '&z < a'); CREATE TABLE t(v TEXT UNIQUE);"
                  "INSERT INTO t VALUES ('a'), ('z'); ALTER TABLE t MODIFY v TEXT COLLATE backwards;"
                  "SELECT v FROM t ORDER BY v;" TO_NOCASE "DROP COLLATION backwards",
                  "z\na\n");
}

static void a_rollback_undoes_it_and_a_refusal_keeps_the_transaction(void **state)
{
    (void)state;
    collato_connection *connection = database_with("CREATE TABLE t(v TEXT PRIMARY KEY) WITHOUT ROWID;"
                                                   "INSERT INTO t VALUES ('a'), ('B'); BEGIN;" TO_NOCASE);
    assert_rows(connection, "SELECT * FROM t; ROLLBACK; SELECT * FROM t", "a\nB\nB\na\n");
    database_run(connection, "BEGIN; INSERT INTO t VALUES ('A')");
    assert_fails(connection, TO_NOCASE, COLLATO_ERROR_CONSTRAINT, "PRIMARY KEY (v)");
    assert_rows(connection, "COMMIT; SELECT * FROM t", "A\nB\na\n");
    assert_sound(connection);
    collato_connection_close(connection);
}

static void virtual_tables_in_the_same_transaction_are_no_obstacle(void **state)
{
    (void)state;
    assert_script("CREATE VIRTUAL TABLE r USING rtree(id, a, b); CREATE VIRTUAL TABLE f USING fts5(x);"
                  "CREATE TABLE t(v TEXT PRIMARY KEY) WITHOUT ROWID; INSERT INTO t VALUES ('A'); BEGIN;"
                  "INSERT INTO r VALUES (1, 2, 3); INSERT INTO f VALUES ('word'); SELECT id FROM r;" TO_NOCASE
                  "COMMIT; SELECT v, x, id FROM t, f('word'), r WHERE v = 'a'",
                  "1\nA|word|1\n");
}

static void what_cant_be_done_exactly_is_refused(void **state)
{
    (void)state;
    collato_connection *connection = database_with(
        "CREATE TABLE t(id INTEGER PRIMARY KEY AUTO, v TEXT DEFAULT 'a', any); CREATE VIEW w AS SELECT 1 a;"
        "CREATE TABLE s(v TEXT) STRICT; INSERT INTO t(any) VALUES (7);"
        "CREATE TABLE p(v TEXT); CREATE UNIQUE INDEX named ON p(v COLLATE BINARY);"
        "CREATE TABLE k(v TEXT); CREATE UNIQUE INDEX keyed ON k USING SORTKEY (v);"
        "CREATE TABLE c(v REFERENCES p(v), w REFERENCES k(v))");
    char *before = schema_of(connection);
    const struct {
        const char *sql;
        collato_status status;
        const char *part;
    } cases[] = {{"ALTER TABLE t MODIFY v TEXT NOT NULL COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "constraint"},
                 {"ALTER TABLE t MODIFY v TEXT DEFAULT 'A' COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "constraint"},
                 {"ALTER TABLE t MODIFY v REAL COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "convert"},
                 {"ALTER TABLE t MODIFY id INT COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "row id"},
                 {"ALTER TABLE t MODIFY any TEXT COLLATE NOCASE", COLLATO_ERROR_CONSTRAINT, "7 (id = 1)"},
                 {"ALTER TABLE s MODIFY v VARCHAR COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "STRICT"},
                 {"ALTER TABLE p MODIFY v COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "named"},
                 {"ALTER TABLE k MODIFY v COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "keyed"},
                 {"ALTER TABLE w MODIFY a COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "view"},
                 {"ALTER TABLE sqlite_sequence MODIFY name COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED, "internal"},
                 {"ALTER TABLE t MODIFY amy COLLATE NOCASE", COLLATO_ERROR_NAME, "any"},
                 {"ALTER TABLE missing MODIFY v COLLATE NOCASE", COLLATO_ERROR_NAME, "missing"},
                 {"ALTER TABLE t MODIFY v COLLATE NOCAS", COLLATO_ERROR_COLLATION, "NOCASE"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(connection, cases[i].sql, cases[i].status, cases[i].part);
    }
    char *after = schema_of(connection);
    assert_string_equal(before, after);
    free(before);
    free(after);
    collato_connection_close(connection);
}

static void a_file_that_leaves_works_in_plain_sqlite(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *connection = database_open(path, COLLATO_OPEN_CREATE);
    database_run(connection,
                 "CREATE TABLE t(v TEXT COLLATE de_DE PRIMARY KEY CHECK (trim(v) <> 'x'), w TEXT COLLATE RTRIM) "
                 "WITHOUT ROWID; CREATE INDEX i ON t(trim(w)); CREATE VIEW a AS SELECT v FROM t WHERE v || '' = 'ab';"
                 "INSERT INTO t VALUES ('AB', 'c');"
                 "ALTER TABLE t MODIFY v COLLATE SQLITE_NOCASE, MODIFY w COLLATE BINARY");
    collato_connection_close(connection);
    assert_string_equal(plain_rows(path, "INSERT INTO t VALUES ('b', 'd'); SELECT * FROM a; PRAGMA integrity_check"),
                        "AB\nok\n");
}

static void a_defensive_connection_can_migrate_and_stays_defensive(void **state)
{
    (void)state;
    sqlite3 *db = NULL;
    collato_connection *connection = NULL;
    int defensive = 0;
    assert_int_equal(sqlite3_open(":memory:", &db), SQLITE_OK);
    sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
    assert_ok(collato_connection_adopt(db, NULL, &connection, &error));
    assert_rows(connection,
                "PRAGMA trusted_schema = OFF; CREATE TABLE t(v TEXT PRIMARY KEY) WITHOUT ROWID;"
                "INSERT INTO t VALUES ('A');" TO_NOCASE "SELECT v FROM t WHERE v = 'a'; PRAGMA writable_schema",
                "A\n0\n");
    sqlite3_db_config(db, SQLITE_DBCONFIG_DEFENSIVE, -1, &defensive);
    assert_true(defensive);
    collato_connection_close(connection);
    assert_int_equal(sqlite3_close(db), SQLITE_OK);
}

static void a_read_only_connection_can_only_validate(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(path, "CREATE TABLE t(v TEXT UNIQUE, w TEXT); INSERT INTO t(v) VALUES ('a'), ('A')");
    collato_connection *connection = database_open(path, COLLATO_OPEN_READ_ONLY);
    collato_migration_outcome *outcome = migrate(connection, "t.v NOCASE", COLLATO_MIGRATION_DRY_RUN);
    assert_int_equal(collato_migration_outcome_violation_at(outcome, 0)->row_count, 2);
    assert_fails(connection, "ALTER TABLE t MODIFY w COLLATE NOCASE", COLLATO_ERROR_IO, "readonly");
    collato_migration_outcome_free(outcome);
    collato_connection_close(connection);
}

static void a_table_that_was_copied_keeps_its_other_collations(void **state)
{
    (void)state;
    assert_script("CREATE TABLE s(v TEXT COLLATE de_DE, a TEXT COLLATE NOCASE, b TEXT COLLATE RTRIM, "
                  "c TEXT COLLATE SQLITE_NOCASE, d TEXT COLLATE sv_SE); CREATE TABLE t AS SELECT * FROM s;" TO_NOCASE
                  "SELECT collation FROM collato_columns WHERE table_name = 't' ORDER BY position",
                  "NOCASE\nNOCASE\nRTRIM\nSQLITE_NOCASE\nsv_SE\n");
}

static void a_conflict_that_the_change_makes_in_a_view_is_reported_once_as_it_was_written(void **state)
{
    (void)state;
    collato_connection *connection = database_with(
        "CREATE TABLE t(v TEXT); CREATE TABLE u(w TEXT); CREATE VIEW a AS SELECT trim(v) AS x FROM t;"
        "CREATE VIEW b AS SELECT x FROM a, u WHERE x = w; CREATE VIEW c AS SELECT * FROM b; SELECT * FROM c");
    const uint32_t modes[] = {COLLATO_MIGRATION_DRY_RUN, 0};
    for (size_t i = 0; i < COUNT_OF(modes); i++) {
        collato_migration_outcome *outcome = migrate(connection, "t.v NOCASE", modes[i]);
        const collato_diagnostics *found = diagnostics_of(outcome);
        assert_int_equal(collato_diagnostics_count(found), 1);
        const collato_diagnostic *conflict = collato_diagnostics_at(found, 0);
        assert_int_equal(conflict->code, COLLATO_CODE_COLLATION_CONFLICT);
        assert_text(conflict->object, "view b");
        assert_text(conflict->source, "CREATE VIEW b AS SELECT x FROM a, u WHERE x = w");
        assert_text(text_slice(conflict->source, conflict->span), "x = w");
        collato_migration_outcome_free(outcome);
    }
    assert_ok(
        collato_connection_set_severity(connection, COLLATO_CODE_COLLATION_CONFLICT, COLLATO_SEVERITY_ERROR, &error));
    assert_int_equal(try_dry_run(connection, "t.v RTRIM"), COLLATO_ERROR_DIAGNOSTIC);
    assert_fails(connection, "ALTER TABLE t MODIFY v COLLATE RTRIM", COLLATO_ERROR_DIAGNOSTIC, "RTRIM");
    assert_rows(connection, "SELECT collation FROM collato_columns WHERE table_name = 't'", "NOCASE\n");
    collato_connection_close(connection);
}

#define COPYING_TRIGGER(target)                                                                                        \
    "CREATE TABLE s(k); CREATE VIEW broken_before AS SELECT v, missing FROM t;"                                        \
    "CREATE TRIGGER copy AFTER INSERT ON s BEGIN INSERT INTO t(v) VALUES (new.k) ON CONFLICT " target                  \
    " DO NOTHING; END"

static void a_change_that_would_break_a_working_trigger_is_refused_by_every_kind_of_run(void **state)
{
    (void)state;
    const struct {
        const char *ours;
        const char *plain;
    } cases[] = {{"CREATE TABLE t(v TEXT COLLATE RTRIM UNIQUE);" COPYING_TRIGGER("(v COLLATE RTRIM)"), ""},
                 {"", "CREATE TABLE t(v TEXT COLLATE NOCASE UNIQUE);" COPYING_TRIGGER("(v COLLATE NOCASE)")},
                 {"CREATE TABLE t(v TEXT); CREATE UNIQUE INDEX u ON t USING SORTKEY (v)", COPYING_TRIGGER("(v)")}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *path = database_path();
        collato_connection *connection = database_open(path, COLLATO_OPEN_CREATE);
        database_run(connection, cases[i].ours);
        assert_string_equal(plain_rows(path, cases[i].plain), "");
        collato_connection *reader = database_open(path, COLLATO_OPEN_READ_ONLY);
        assert_int_equal(try_dry_run(reader, "t.v NOCASE"), COLLATO_ERROR_UNSUPPORTED);
        assert_rows(reader, "SELECT count(*) FROM sqlite_temp_schema", "0\n");
        collato_connection_close(reader);
        assert_fails(connection, TO_NOCASE, COLLATO_ERROR_UNSUPPORTED, "would break trigger copy");
        assert_fails(connection, "PRAGMA main.journal_mode = OFF;" TO_NOCASE, COLLATO_ERROR_UNSUPPORTED,
                     "trigger copy");
        assert_rows(connection, "INSERT INTO s VALUES ('a'), ('a'); SELECT count(*) FROM t", "1\n");
        database_run(connection, "DROP TRIGGER copy;" TO_NOCASE);
        collato_connection_close(connection);
    }
}

static void a_dry_run_passes_a_trigger_that_follows_and_leaves_the_connection_as_it_was(void **state)
{
    (void)state;
    collato_connection *connection =
        database_with("CREATE TABLE t(id INTEGER PRIMARY KEY AUTO, v TEXT);"
                      "CREATE UNIQUE INDEX u ON t USING SORTKEY (v);" COPYING_TRIGGER("(v)"));
    database_run(connection, "BEGIN; INSERT INTO s VALUES ('a')");
    assert_int_equal(try_dry_run(connection, "t.v de_DE_NOCASE"), COLLATO_OK);
    assert_rows(connection,
                "INSERT INTO s VALUES ('A'); COMMIT; SELECT v FROM t ORDER BY v; SELECT name FROM sqlite_temp_schema",
                "A\na\n");
    collato_connection_close(connection);
}

static void the_tables_of_a_virtual_table_are_refused_but_not_their_namesakes(void **state)
{
    (void)state;
    collato_connection *connection = database_with(
        "CREATE VIRTUAL TABLE f USING fts5(x); CREATE VIRTUAL TABLE g USING fts4(x);"
        "CREATE VIRTUAL TABLE r USING rtree(id, a, b); CREATE TABLE f_notes(v); CREATE TABLE h_content(v)");
    const char *columns[] = {"f_content.c0 NOCASE", "F_CONFIG.k NOCASE", "g_content.c0x NOCASE", "r_node.data NOCASE"};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        assert_int_equal(try_dry_run(connection, columns[i]), COLLATO_ERROR_UNSUPPORTED);
    }
    assert_fails(connection, "ALTER TABLE f_idx MODIFY term COLLATE NOCASE", COLLATO_ERROR_UNSUPPORTED,
                 "virtual table");
    database_run(connection,
                 "ALTER TABLE f_notes MODIFY v COLLATE NOCASE; ALTER TABLE h_content MODIFY v COLLATE NOCASE");
    collato_connection_close(connection);
}

static void leaving_names_what_still_needs_the_extension_once_the_last_column_has_left(void **state)
{
    (void)state;
    const char *path = database_path();
    collato_connection *connection = database_open(path, COLLATO_OPEN_CREATE);
    database_run(
        connection,
        "CREATE TABLE t(v TEXT COLLATE de_DE, w TEXT COLLATE NOCASE, collato_note); CREATE TABLE u(x COLLATE NOCASE);"
        "CREATE UNIQUE INDEX h ON t USING HASH (v); CREATE INDEX own ON t(w COLLATE CASEFOLD);"
        "CREATE INDEX fine ON t(trim(v)); CREATE VIEW ids AS SELECT rowid FROM t WHERE collato_note LIKE 'a%';"
        "CREATE VIEW other AS SELECT lower(x) FROM u");
    collato_migration_outcome *outcome = migrate(connection, "t.w BINARY", 0);
    assert_int_equal(collato_diagnostics_count(diagnostics_of(outcome)), 0);
    collato_migration_outcome_free(outcome);
    outcome = migrate(connection, "t.v BINARY", COLLATO_MIGRATION_DRY_RUN);
    assert_int_equal(collato_diagnostics_at(diagnostics_of(outcome), 0)->severity, COLLATO_SEVERITY_NOTE);
    collato_migration_outcome_free(outcome);

    outcome = migrate(connection, "t.v SQLITE_NOCASE", 0);
    const char *objects[] = {"index h", "index own", "view ids"};
    assert_int_equal(collato_diagnostics_count(diagnostics_of(outcome)), COUNT_OF(objects));
    for (size_t i = 0; i < COUNT_OF(objects); i++) {
        const collato_diagnostic *found = collato_diagnostics_at(diagnostics_of(outcome), i);
        assert_int_equal(found->code, COLLATO_CODE_NEEDS_EXTENSION);
        assert_int_equal(found->severity, COLLATO_SEVERITY_WARNING);
        assert_text(found->object, objects[i]);
    }
    database_run(connection, collato_diagnostics_at(diagnostics_of(outcome), 0)->fix.data);
    database_run(connection, "DROP INDEX own");
    assert_string_equal(plain_rows(path, "INSERT OR IGNORE INTO t(v) VALUES ('a'), ('A'); SELECT v FROM t"), "a\n");
    collato_migration_outcome_free(outcome);
    collato_connection_close(connection);
}

#define PARENT_AND_CHILD                                                                                               \
    "CREATE TABLE t(v TEXT PRIMARY KEY); CREATE TABLE c(v REFERENCES t DEFERRABLE INITIALLY DEFERRED);"                \
    "CREATE TABLE d(v REFERENCES t); INSERT INTO t VALUES ('öl');"

static void a_deferred_violation_that_the_change_cures_no_longer_fails_the_commit(void **state)
{
    (void)state;
    assert_script(PARENT_AND_CHILD
                  "PRAGMA foreign_keys = ON; BEGIN; INSERT INTO c VALUES ('ÖL'), ('Öl');" TO_NOCASE
                  "COMMIT; SELECT count(*) FROM c; PRAGMA foreign_keys; SELECT name FROM sqlite_temp_schema",
                  "2\n1\n");
    assert_script(PARENT_AND_CHILD "PRAGMA foreign_keys = ON; BEGIN; PRAGMA defer_foreign_keys = ON;"
                                   "INSERT INTO d VALUES ('ÖL');" TO_NOCASE "COMMIT; SELECT * FROM d",
                  "ÖL\n");
}

static void a_deferred_violation_that_is_left_still_fails_the_commit(void **state)
{
    (void)state;
    const char *old_orphans[] = {"", "PRAGMA foreign_keys = OFF; INSERT INTO c VALUES ('öL'), ('öL'), ('öL')"};
    for (size_t i = 0; i < COUNT_OF(old_orphans); i++) {
        collato_connection *connection = database_with(PARENT_AND_CHILD);
        database_run(connection, old_orphans[i]);
        database_run(connection, "PRAGMA foreign_keys = ON; BEGIN; INSERT INTO c VALUES ('ÖL'), ('gas');" TO_NOCASE);
        assert_fails(connection, "COMMIT", COLLATO_ERROR_CONSTRAINT, "FOREIGN KEY");
        assert_rows(connection, "INSERT INTO t VALUES ('GAS'); COMMIT; PRAGMA foreign_key_check", "");
        collato_connection_close(connection);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_index_is_rebuilt_and_used),
        cmocka_unit_test(a_rewrite_in_a_transaction_fires_no_trigger_and_keeps_the_children),
        cmocka_unit_test(stored_generated_columns_are_computed_again_and_ids_and_sequences_stay),
        cmocka_unit_test(a_rewrite_works_where_dropping_a_table_moves_pages),
        cmocka_unit_test(keys_that_sqlite_merges_or_splits_keep_their_indexes),
        cmocka_unit_test(views_on_views_and_triggers_follow_even_temporary_ones),
        cmocka_unit_test(a_view_follows_after_its_column_was_renamed),
        cmocka_unit_test(attached_and_temporary_tables_are_migrated_in_their_own_files),
        cmocka_unit_test(the_rest_of_the_definition_keeps_its_text),
        cmocka_unit_test(statistics_are_counted_again),
        cmocka_unit_test(a_users_own_collation_can_be_taken_and_left),
        cmocka_unit_test(a_rollback_undoes_it_and_a_refusal_keeps_the_transaction),
        cmocka_unit_test(virtual_tables_in_the_same_transaction_are_no_obstacle),
        cmocka_unit_test(what_cant_be_done_exactly_is_refused),
        cmocka_unit_test(a_file_that_leaves_works_in_plain_sqlite),
        cmocka_unit_test(a_defensive_connection_can_migrate_and_stays_defensive),
        cmocka_unit_test(a_read_only_connection_can_only_validate),
        cmocka_unit_test(a_table_that_was_copied_keeps_its_other_collations),
        cmocka_unit_test(a_conflict_that_the_change_makes_in_a_view_is_reported_once_as_it_was_written),
        cmocka_unit_test(a_change_that_would_break_a_working_trigger_is_refused_by_every_kind_of_run),
        cmocka_unit_test(a_dry_run_passes_a_trigger_that_follows_and_leaves_the_connection_as_it_was),
        cmocka_unit_test(the_tables_of_a_virtual_table_are_refused_but_not_their_namesakes),
        cmocka_unit_test(leaving_names_what_still_needs_the_extension_once_the_last_column_has_left),
        cmocka_unit_test(a_deferred_violation_that_the_change_cures_no_longer_fails_the_commit),
        cmocka_unit_test(a_deferred_violation_that_is_left_still_fails_the_commit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
