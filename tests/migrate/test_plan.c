/* Plans from a catalog alone. */
#include "tests/migrate/migration.h"

#include "core/base/buffer.h"

#include <stdlib.h>

static const char SHOP[] =
    "CREATE TABLE users(name TEXT PRIMARY KEY, city VARCHAR(20), short AS (trim(name) = 'al'), age INTEGER);"
    "CREATE INDEX by_city ON users(city); CREATE INDEX by_short ON users(short);"
    "CREATE INDEX adults ON users(age) WHERE name <> 'root'; CREATE INDEX fixed ON users(name COLLATE RTRIM);"
    "CREATE TABLE orders(buyer TEXT UNIQUE REFERENCES users); CREATE TABLE notes(buyer TEXT REFERENCES orders(buyer));"
    "CREATE VIEW names AS SELECT name FROM users; CREATE VIEW more_names AS SELECT * FROM names;"
    "CREATE VIEW ages AS SELECT age FROM users;"
    "CREATE TRIGGER noted AFTER INSERT ON notes BEGIN SELECT 1 FROM more_names; END;";

static collato_catalog *catalog_of(const char *sql)
{
    collato_connection *connection = database_with(sql);
    collato_catalog *catalog = NULL;
    assert_ok(collato_connection_catalog(connection, &catalog, &error));
    collato_connection_close(connection);
    return catalog;
}

static collato_status try_plan(const char *sql, const char *words, uint32_t flags, collato_migration_plan **out,
                               collato_error **error)
{
    collato_catalog *catalog = catalog_of(sql);
    collato_migration *migration = migration_of(words);
    collato_migration_options options = {.size = sizeof options, .flags = flags};
    collato_status status = collato_migration_make_plan(migration, catalog, &options, out, error);
    collato_migration_free(migration);
    collato_catalog_free(catalog);
    return status;
}

static collato_migration_plan *plan_of(const char *sql, const char *words, uint32_t flags)
{
    collato_migration_plan *plan = NULL;
    assert_ok(try_plan(sql, words, flags, &plan, &error));
    return plan;
}

static void lists_what_depends_on_the_column_and_nothing_else(void **state)
{
    (void)state;
    collato_migration_plan *plan = plan_of(SHOP, "users.name NOCASE", 0);
    const char *expected[] = {"short", "sqlite_autoindex_users_1", "by_short", "adults", "names", "more_names",
                              "noted"};
    for (size_t i = 0; i < COUNT_OF(expected); i++) {
        size_t found = 0;
        for (size_t k = 0; k < COUNT_OF(expected); k++) {
            found += text_equals(collato_migration_plan_dependent_at(plan, k)->name, text_of(expected[i]));
        }
        assert_int_equal(found, 1);
    }
    assert_null(collato_migration_plan_dependent_at(plan, COUNT_OF(expected)));
    assert_text(collato_migration_plan_validation_at(plan, 0)->constraint, "PRIMARY KEY (name)");
    assert_null(collato_migration_plan_validation_at(plan, 1));
    collato_migration_plan_free(plan);
}

static void scripts_go_forward_and_back(void **state)
{
    (void)state;
    collato_migration_plan *plan = plan_of(SHOP, "users.name de-DE users.city nocase orders.buyer de_DE", 0);
    collato_text forward = collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD);
    assert_text(forward, "ALTER TABLE users MODIFY COLUMN name TEXT COLLATE de_DE, "
                         "MODIFY COLUMN city VARCHAR(20) COLLATE NOCASE;\n"
                         "ALTER TABLE orders MODIFY COLUMN buyer TEXT COLLATE de_DE;\n");
    const char *query = "SELECT collation FROM collato_columns WHERE column_name IN ('name', 'city', 'buyer') "
                        "AND table_name IN ('users', 'orders') ORDER BY column_name";
    collato_connection *connection = database_with(SHOP);
    database_run(connection, forward.data);
    assert_rows(connection, query, "de_DE\nNOCASE\nde_DE\n");
    database_run(connection, collato_migration_plan_sql(plan, COLLATO_MIGRATION_REVERSE).data);
    assert_rows(connection, query, "BINARY\nBINARY\nBINARY\n");
    collato_connection_close(connection);
    collato_migration_plan_free(plan);
}

static void a_key_takes_its_foreign_keys_along_or_warns(void **state)
{
    (void)state;
    collato_migration_plan *plan = plan_of(SHOP, "users.name NOCASE", COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS);
    assert_text(collato_migration_plan_change_at(plan, 2)->forward_sql,
                "ALTER TABLE notes MODIFY COLUMN buyer TEXT COLLATE NOCASE");
    assert_int_equal(collato_diagnostics_count(collato_migration_plan_diagnostics(plan)), 0);
    collato_migration_plan_free(plan);

    plan = plan_of(SHOP, "users.name NOCASE", 0);
    const collato_diagnostic *warning = collato_diagnostics_at(collato_migration_plan_diagnostics(plan), 0);
    assert_int_equal(warning->code, COLLATO_CODE_FOREIGN_KEY_MISMATCH);
    assert_text(warning->fix, "ALTER TABLE orders MODIFY COLUMN buyer TEXT COLLATE NOCASE;");
    collato_migration_plan_free(plan);
}

static void a_model_built_by_hand_gives_the_wanted_collations(void **state)
{
    (void)state;
    collato_catalog *current = catalog_of(SHOP);
    collato_catalog *wanted = NULL;
    collato_table_info table = {.size = sizeof table, .name = TEXT("users")};
    collato_column_info same = {.size = sizeof same, .name = TEXT("name"), .type = TEXT("TEXT")};
    collato_column_info other = {.size = sizeof other, .name = TEXT("city"), .collation = TEXT("UNICODE")};
    collato_column_info added = {.size = sizeof added, .name = TEXT("street"), .collation = TEXT("UNICODE")};
    assert_ok(collato_catalog_create(NULL, &wanted, &error));
    assert_ok(collato_catalog_add_table(wanted, &table, &error));
    assert_ok(collato_catalog_add_column(wanted, &same, &error));
    assert_ok(collato_catalog_add_column(wanted, &other, &error));
    assert_ok(collato_catalog_add_column(wanted, &added, &error));

    collato_migration *migration = migration_of("");
    collato_migration_plan *plan = NULL;
    assert_ok(collato_migration_add_differences(migration, current, wanted, &error));
    assert_ok(collato_migration_make_plan(migration, current, NULL, &plan, &error));
    assert_text(collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD),
                "ALTER TABLE users MODIFY COLUMN city VARCHAR(20) COLLATE UNICODE;\n");
    collato_migration_plan_free(plan);
    collato_migration_free(migration);
    collato_catalog_free(wanted);
    collato_catalog_free(current);
}

static void odd_names_and_types_stay_text(void **state)
{
    (void)state;
    const char *schema = "CREATE TABLE \"a\"\";--\"(\"order\" \"x; DROP\" UNIQUE)";
    collato_migration_plan *plan = plan_of(schema, "a\";--.order de-u-co-phonebk", 0);
    collato_connection *connection = database_with(schema);
    assert_rows(connection, collato_migration_plan_validation_at(plan, 0)->query.data, "");
    database_run(connection, collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD).data);
    assert_rows(connection, "SELECT type, collation <> 'BINARY' FROM collato_columns", "x; DROP|1\n");
    collato_connection_close(connection);
    collato_migration_plan_free(plan);
}

static void a_column_that_has_its_collation_is_left_out(void **state)
{
    (void)state;
    collato_migration_plan *plan = plan_of("CREATE TABLE t(v TEXT COLLATE UNICODE_CI)", "t.v en_US_NOCASE", 0);
    assert_null(collato_migration_plan_change_at(plan, 0));
    assert_text(collato_migration_plan_sql(plan, COLLATO_MIGRATION_FORWARD), "");
    collato_migration_plan_free(plan);
}

static void bad_requests_are_refused(void **state)
{
    (void)state;
    const struct {
        const char *words;
        uint32_t flags;
        collato_status status;
    } cases[] = {{"user.name NOCASE", 0, COLLATO_ERROR_NAME},
                 {"users.nam NOCASE", 0, COLLATO_ERROR_NAME},
                 {"users.name NOCAS", 0, COLLATO_ERROR_COLLATION},
                 {"names.name NOCASE", 0, COLLATO_ERROR_UNSUPPORTED},
                 {"users.name NOCASE users.name BINARY", 0, COLLATO_ERROR_ARGUMENT},
                 {"users.name NOCASE", 1 << 20, COLLATO_ERROR_ARGUMENT}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        collato_migration_plan *plan = NULL;
        assert_int_equal(try_plan(SHOP, cases[i].words, cases[i].flags, &plan, NULL), cases[i].status);
    }
}

static void planning_survives_every_failed_allocation(void **state)
{
    (void)state;
    collato_catalog *catalog = catalog_of(SHOP);
    collato_migration *migration = migration_of("users.name NOCASE");
    bool failed = true;
    for (size_t count = 0; failed; count++) {
        collato_migration_plan *plan = NULL;
        allocations_fail_after(count);
        collato_status status = collato_migration_make_plan(migration, catalog, NULL, &plan, NULL);
        failed = allocations_restore();
        assert_int_equal(status, failed ? COLLATO_ERROR_MEMORY : COLLATO_OK);
        collato_migration_plan_free(plan);
    }
    collato_migration_free(migration);
    collato_catalog_free(catalog);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lists_what_depends_on_the_column_and_nothing_else),
        cmocka_unit_test(scripts_go_forward_and_back),
        cmocka_unit_test(a_key_takes_its_foreign_keys_along_or_warns),
        cmocka_unit_test(a_model_built_by_hand_gives_the_wanted_collations),
        cmocka_unit_test(odd_names_and_types_stay_text),
        cmocka_unit_test(a_column_that_has_its_collation_is_left_out),
        cmocka_unit_test(bad_requests_are_refused),
        cmocka_unit_test(planning_survives_every_failed_allocation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
