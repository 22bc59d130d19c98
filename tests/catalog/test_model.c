/* Catalogs that are built by hand or copied from a connection, and their comparison. */
#include "tests/catalog/description.h"

#include <stdio.h>

#define INFO(type, ...) (&(collato_##type##_info){.size = sizeof(collato_##type##_info), __VA_ARGS__})
#define ADD(catalog, type, ...) collato_catalog_add_##type(catalog, INFO(type, __VA_ARGS__), NULL)

static collato_catalog *catalog_of(collato_connection *database)
{
    collato_catalog *catalog;
    assert_ok(collato_connection_catalog(database, &catalog, &error));
    return catalog;
}

/* The catalog outlives the connection. */
static collato_catalog *catalog_after(const char *script)
{
    collato_connection *database = database_open(":memory:", 0);
    database_run(database, script);
    collato_catalog *catalog = catalog_of(database);
    collato_connection_close(database);
    return catalog;
}

static void a_snapshot_has_each_collation_and_where_it_came_from(void **state)
{
    (void)state;
    collato_catalog *catalog = catalog_after(
        "CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT NOT NULL COLLATE \"tr-TR\" NOCASE UNIQUE, note "
        "VARCHAR(9),"
        "  loud AS (upper(name)), boss REFERENCES users(name));"
        "CREATE INDEX a ON users(note COLLATE NOCASE DESC, trim(name)) WHERE note LIKE 'a%';"
        "CREATE TABLE tags(tag TEXT COLLATE RTRIM, user REFERENCES users); CREATE INDEX b ON tags USING HASH (tag);"
        "CREATE VIEW names AS SELECT trim(name) AS name FROM users WHERE note LIKE 'x'");
    assert_text_holds(
        text_of(table_description(catalog, "", "USERS")),
        "id [INTEGER] BINARY not null rowid\nname [TEXT] tr_TR_NOCASE! not null\nnote [VARCHAR(9)] BINARY\n"
        "loud [] BINARY generated\nboss [] BINARY\n");
    assert_text_holds(text_of(table_description(catalog, "", "users")), "unique: name tr_TR_NOCASE^\n");
    assert_text_holds(text_of(table_description(catalog, "", "users")),
                      "index: note NOCASE! desc trim(name) tr_TR_NOCASE^ where note LIKE 'a%'\n");
    assert_text_holds(text_of(table_description(catalog, "", "users")), "references users: boss>name\n");
    assert_table(catalog, "main", "tags",
                 "tag [TEXT] RTRIM!\nuser [] BINARY\nindex hash: tag RTRIM^\nreferences users: user>\n");
    assert_table(catalog, "", "names", "name [] tr_TR_NOCASE^\n");
    assert_text(collato_catalog_table_at(catalog, 2)->sql,
                "CREATE VIEW names AS SELECT trim(name) AS name FROM users WHERE note LIKE 'x'");
    collato_catalog_free(catalog);
}

static void a_snapshot_has_triggers_and_own_collations_but_no_internal_tables(void **state)
{
    (void)state;
    collato_catalog *catalog = catalog_after(
        "CREATE COLLATION mine (LOCALE = 'de', RULES = '&z < a'); CREATE TABLE t(id INTEGER PRIMARY KEY AUTOINCREMENT, "
        "v COLLATE mine);"
        "CREATE TRIGGER keep AFTER DELETE ON t BEGIN SELECT lower(old.v); END; CREATE TEMP TABLE t(other)");
    assert_int_equal(collato_catalog_table_count(catalog), 2);
    assert_table(catalog, "", "t", "other [] BINARY\n");
    assert_table(catalog, "main", "t", "id [INTEGER] BINARY not null rowid\nv [] mine!\n");
    assert_text(collato_catalog_collation_at(catalog, 0)->rules, "&z < a");
    assert_null(collato_catalog_collation_at(catalog, 1));
    assert_text(collato_catalog_trigger_at(catalog, 0)->sql,
                "CREATE TRIGGER keep AFTER DELETE ON t BEGIN SELECT lower(old.v); END");
    assert_null(collato_catalog_trigger_at(catalog, 1));
    collato_catalog_free(catalog);
}

static void a_plain_sqlite_file_keeps_its_own_meanings(void **state)
{
    (void)state;
    const char *path = database_path();
    plain_rows(
        path, "CREATE TABLE t(v TEXT COLLATE NOCASE PRIMARY KEY) WITHOUT ROWID; CREATE TABLE gone(x);"
              "CREATE VIEW broken AS SELECT * FROM gone; DROP TABLE gone; CREATE VIRTUAL TABLE words USING fts5(body)");
    collato_connection *database = database_open(path, COLLATO_OPEN_READ_ONLY);
    collato_catalog *catalog = catalog_of(database);
    assert_text_holds(text_of(table_description(catalog, "", "t")), "v [TEXT] SQLITE_NOCASE!");
    assert_text_holds(text_of(table_description(catalog, "", "t")), "key: v SQLITE_NOCASE^\n");
    assert_table(catalog, "", "broken", "");
    assert_text_holds(text_of(table_description(catalog, "", "words")), "body [");
    assert_int_equal(collato_catalog_table_at(catalog, 0)->flags, COLLATO_TABLE_WITHOUT_ROWID);
    collato_catalog_free(catalog);
    collato_connection_close(database);
}

static collato_status build_model(collato_catalog **out)
{
    collato_status status = collato_catalog_create(NULL, out, NULL);
    status = status ? status : ADD(*out, collation, .name = TEXT("mine"), .rules = TEXT("&z < a"));
    status = status ? status : ADD(*out, table, .name = TEXT("users"));
    status = status ? status : ADD(*out, column, .name = TEXT("id"), .type = TEXT("INTEGER"));
    status =
        status ? status : ADD(*out, column, .name = TEXT("name"), .type = TEXT("TEXT"), .collation = TEXT("nocase"));
    status = status ? status : ADD(*out, column, .name = TEXT("my code"), .collation = TEXT("MINE"));
    status = status ? status : ADD(*out, index, .role = COLLATO_ROLE_PRIMARY_KEY);
    status = status ? status : ADD(*out, term, .column = TEXT("id"));
    status = status ? status : ADD(*out, index, .name = TEXT("by_name"), .kind = COLLATO_KIND_SORTKEY);
    status = status ? status : ADD(*out, term, .column = TEXT("name"), .collation = TEXT("sv-SE"));
    status = status ? status : ADD(*out, index, .role = COLLATO_ROLE_UNIQUE_CONSTRAINT);
    status = status ? status : ADD(*out, term, .column = TEXT("name"));
    status = status ? status : ADD(*out, foreign_key, .parent = TEXT("codes"));
    status = status ? status : ADD(*out, reference, .column = TEXT("my code"), .parent_column = TEXT("code"));
    return status ? status : ADD(*out, trigger, .name = TEXT("keep"), .table = TEXT("users"));
}

static void a_model_reads_back_as_it_was_built(void **state)
{
    (void)state;
    collato_catalog *model;
    assert_int_equal(build_model(&model), COLLATO_OK);
    assert_table(
        model, "", "users",
        "id [INTEGER] BINARY\nname [TEXT] NOCASE!\nmy code [] mine!\nkey: id BINARY^\nindex sortkey: name sv_SE!\n"
        "unique: name NOCASE^\nreferences codes: my code>code\n");
    assert_null(collato_catalog_term_at(model, 0, 9, 0));
    assert_null(collato_catalog_column_at(model, 1, 0));
    collato_catalog_free(model);
}

static void a_bad_addition_is_refused_and_changes_nothing(void **state)
{
    (void)state;
    collato_catalog *model;
    assert_ok(collato_catalog_create(NULL, &model, &error));
    assert_int_equal(ADD(model, column, .name = TEXT("v")), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(ADD(model, table, .name = TEXT("t")), COLLATO_OK);
    assert_int_equal(ADD(model, table, .name = TEXT("T")), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(ADD(model, column, .name = TEXT("v"), .collation = TEXT("NOCAES")), COLLATO_ERROR_COLLATION);
    assert_int_equal(ADD(model, collation, .name = TEXT("EF_DECIMAL"), .provider = COLLATO_PROVIDER_APPLICATION),
                     COLLATO_OK);
    assert_int_equal(ADD(model, column, .name = TEXT("v"), .collation = TEXT("EF_DECIMAL")), COLLATO_OK);
    assert_int_equal(ADD(model, column, .name = TEXT("V")), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(ADD(model, term, .column = TEXT("v")), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(ADD(model, reference, .column = TEXT("v")), COLLATO_ERROR_ARGUMENT);
    assert_int_equal(ADD(model, index, .name = TEXT("i")), COLLATO_OK);
    assert_int_equal(ADD(model, term, .column = TEXT("w")), COLLATO_ERROR_NAME);
    assert_table(model, "", "t", "v [] EF_DECIMAL!\nindex:\n");
    collato_catalog_free(model);
}

static void every_one_of_many_tables_is_found(void **state)
{
    (void)state;
    enum {
        COUNT = 3000
    };
    collato_catalog *model;
    assert_ok(collato_catalog_create(NULL, &model, &error));
    char name[16];
    for (size_t i = 0; i < COUNT; i++) {
        snprintf(name, sizeof name, "t%zu", i);
        assert_int_equal(ADD(model, table, .name = text_of(name)), COLLATO_OK);
    }
    for (size_t i = 0; i < COUNT; i++) {
        size_t found;
        assert_ok(collato_catalog_find_table(model, "", 0, name, (size_t)snprintf(name, sizeof name, "T%zu", i), &found,
                                             &error));
        assert_int_equal(found, i);
    }
    collato_catalog_free(model);
}

static void a_path_finds_odd_names_or_suggests_the_nearest(void **state)
{
    (void)state;
    static const struct {
        const char *path;
        size_t table;
        size_t column;
        const char *hint;
    } CASES[] = {{"users.name", 0, 1, NULL},
                 {"main.[users].`name`", 0, 1, NULL},
                 {"\"a.b\".\"c\"\"d\"", 1, 0, NULL},
                 {"a.b.c\"d", 1, 0, NULL},
                 {"usres.name", 0, 0, "did you mean users?"},
                 {"users.nmae", 0, 0, "did you mean name?"},
                 {"other.users.name", 0, 0, "did you mean main.users?"},
                 {"users", 0, 0, "TABLE.COLUMN"},
                 {"users.\"name", 0, 0, "TABLE.COLUMN"},
                 {"users.", 0, 0, "TABLE.COLUMN"},
                 {"", 0, 0, "TABLE.COLUMN"}};
    collato_catalog *catalog = catalog_after("CREATE TABLE users(id, name); CREATE TABLE \"a.b\"(\"c\"\"d\")");
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        size_t table;
        size_t column;
        collato_error *error = NULL;
        collato_status status =
            collato_catalog_find_column(catalog, CASES[i].path, strlen(CASES[i].path), &table, &column, &error);
        assert_int_equal(status != COLLATO_OK, CASES[i].hint != NULL);
        if (CASES[i].hint) {
            assert_text_holds(collato_error_hint(error), CASES[i].hint);
        } else {
            assert_int_equal(table, CASES[i].table);
            assert_int_equal(column, CASES[i].column);
        }
        collato_error_free(error);
    }
    collato_catalog_free(catalog);
}

static collato_diagnostics *compare_with(const collato_catalog *model, collato_connection *database)
{
    collato_catalog *live = catalog_of(database);
    collato_diagnostics *found;
    assert_ok(collato_catalog_compare(model, live, &found, &error));
    collato_catalog_free(live);
    return found;
}

static void the_fixes_of_a_model_mismatch_end_it(void **state)
{
    (void)state;
    static const char *const OBJECTS[] = {"column users.name", "column users.my code", "index by_name",
                                          "index users_name_key"};
    collato_connection *database = database_open(":memory:", 0);
    database_run(database, "CREATE TABLE users(id INTEGER PRIMARY KEY, name TEXT, extra); CREATE TABLE more(x);"
                           "CREATE INDEX by_name ON users(name COLLATE sv_SE)");
    collato_catalog *model;
    assert_int_equal(build_model(&model), COLLATO_OK);
    collato_diagnostics *found = compare_with(model, database);
    assert_int_equal(collato_diagnostics_count(found), COUNT_OF(OBJECTS));
    assert_text(collato_diagnostics_at(found, 0)->first.collation, "NOCASE");
    assert_text(collato_diagnostics_at(found, 0)->second.collation, "BINARY");
    for (size_t i = 0; i < COUNT_OF(OBJECTS); i++) {
        assert_int_equal(collato_diagnostics_at(found, i)->code, COLLATO_CODE_MODEL_MISMATCH);
        assert_text(collato_diagnostics_at(found, i)->object, OBJECTS[i]);
        database_run(database, collato_diagnostics_at(found, i)->fix.data);
    }
    collato_diagnostics_free(found);
    found = compare_with(model, database);
    assert_int_equal(collato_diagnostics_count(found), 0);
    collato_diagnostics_free(found);
    collato_catalog_free(model);
    collato_connection_close(database);
}

static void equal_rules_are_no_mismatch_but_a_missing_table_is(void **state)
{
    (void)state;
    collato_catalog *model =
        catalog_after("CREATE TABLE t(v COLLATE de_DE_NOCASE UNIQUE); CREATE TABLE u(w COLLATE NOCASE)");
    collato_connection *database = database_open(":memory:", 0);
    database_run(database, "CREATE TABLE t(v COLLATE UNICODE_CI); CREATE UNIQUE INDEX any_name ON t(v)");
    collato_diagnostics *found = compare_with(model, database);
    assert_int_equal(collato_diagnostics_count(found), 1);
    database_run(database, collato_diagnostics_at(found, 0)->fix.data);
    assert_rows(database, "SELECT collation FROM collato_columns WHERE table_name = 'u'", "NOCASE\n");
    collato_diagnostics_free(found);
    collato_catalog_free(model);
    collato_connection_close(database);
}

static void a_failed_allocation_is_an_error(void **state)
{
    (void)state;
    collato_connection *database = database_open(":memory:", 0);
    database_run(database, "CREATE TABLE users(name COLLATE RTRIM UNIQUE); CREATE VIEW v AS SELECT name FROM users");
    for (size_t allowed = 0, failed = 1; failed; allowed++) {
        collato_catalog *model = NULL;
        collato_catalog *live = NULL;
        collato_diagnostics *found = NULL;
        allocations_fail_after(allowed);
        collato_status status = build_model(&model);
        status = status ? status : collato_connection_catalog(database, &live, NULL);
        status = status ? status : collato_catalog_compare(model, live, &found, NULL);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        collato_diagnostics_free(found);
        collato_catalog_free(live);
        collato_catalog_free(model);
    }
    collato_connection_close(database);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_snapshot_has_each_collation_and_where_it_came_from),
        cmocka_unit_test(a_snapshot_has_triggers_and_own_collations_but_no_internal_tables),
        cmocka_unit_test(a_plain_sqlite_file_keeps_its_own_meanings),
        cmocka_unit_test(a_model_reads_back_as_it_was_built),
        cmocka_unit_test(a_bad_addition_is_refused_and_changes_nothing),
        cmocka_unit_test(every_one_of_many_tables_is_found),
        cmocka_unit_test(a_path_finds_odd_names_or_suggests_the_nearest),
        cmocka_unit_test(the_fixes_of_a_model_mismatch_end_it),
        cmocka_unit_test(equal_rules_are_no_mismatch_but_a_missing_table_is),
        cmocka_unit_test(a_failed_allocation_is_an_error),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
