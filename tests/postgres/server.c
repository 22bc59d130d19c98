/* The tests' server and their connections to it. */
#include "tests/postgres/server.h"

#include "core/base/buffer.h"
#include "core/postgres/driver.h"
#include "tests/postgres/process.h"

static struct server_process process;
static struct driver *user;
static struct driver *admin;
static collato_postgres *server;
static collato_catalog *catalog;
static struct buffer result;

int test_server_start(void **state)
{
    (void)state;
    assert_true(server_process_start(&process));
    assert_ok(driver_connect(process.url, &user, &error));
    assert_ok(driver_connect(process.admin_url, &admin, &error));
    return 0;
}

int test_server_stop(void **state)
{
    (void)state;
    collato_catalog_free(catalog);
    collato_postgres_close(server);
    driver_close(user);
    driver_close(admin);
    buffer_free(&result);
    server_process_stop(&process);
    return 0;
}

int test_server_clear(void **state)
{
    (void)state;
    collato_postgres_close(server);
    server_run("ROLLBACK");
    assert_string_equal(
        admin_rows("DROP SCHEMA IF EXISTS public, other CASCADE; CREATE SCHEMA public AUTHORIZATION app"), "");
    assert_ok(collato_postgres_open(process.url, strlen(process.url), &server, &error));
    return 0;
}

const char *test_server_url(void)
{
    return process.url;
}

collato_postgres *test_server(void)
{
    return server;
}

const collato_catalog *test_server_catalog(void)
{
    collato_catalog_free(catalog);
    assert_ok(collato_postgres_catalog(server, &catalog, &error));
    return catalog;
}

static const char *rows_of(struct driver *driver, const char *sql, const char *value)
{
    struct arena arena = {0};
    struct rows rows;
    struct buffer out = {0};
    collato_error *error = NULL;
    if (driver_run(driver, &(struct driver_query){sql, &value, value != NULL, !value}, &arena, &rows, &error)) {
        buffer_format(&out, "error: %s", collato_error_message(error).data);
    }
    for (size_t i = 0; i < rows.count * rows.column_count; i++) {
        buffer_add(&out, rows.cells[i]);
        buffer_add_byte(&out, (i + 1) % rows.column_count ? '|' : '\n');
    }
    collato_error_free(error);
    arena_free(&arena);
    buffer_free(&result);
    result = out;
    return buffer_text(&result).data;
}

const char *server_rows(const char *sql, const char *value)
{
    return rows_of(user, sql, value);
}

const char *admin_rows(const char *sql)
{
    return rows_of(admin, sql, NULL);
}
