/* Opens a server, makes sure that it can serve, and runs tasks on it. */
#include "core/postgres/server.h"

#include "core/translate/postgresql/collations.h"

#include <stdlib.h>

void task_require(struct task *task, collato_status status)
{
    if (status != COLLATO_OK) {
        task->failed = true;
        arena_escape(task->arena, status);
    }
}

struct rows task_query(struct task *task, const char *sql, const char *const *parameters)
{
    struct driver_query query = {.sql = sql, .parameters = parameters};
    while (parameters[query.parameter_count]) {
        query.parameter_count++;
    }
    struct rows rows;
    task_require(task, driver_run(task->server->driver, &query, task->arena, &rows, task->error));
    return rows;
}

collato_text task_value(struct task *task, const char *sql, const char *const *parameters)
{
    struct rows rows = task_query(task, sql, parameters);
    return rows.count ? rows.cells[0] : NO_TEXT;
}

static collato_status run_script(const struct task *task, const char *sql, collato_error **error)
{
    struct rows rows;
    return driver_run(task->server->driver, &(struct driver_query){sql, .is_script = true}, task->arena, &rows, error);
}

void task_script(struct task *task, const char *sql)
{
    task_require(task, run_script(task, sql, task->error));
}

void task_report(struct task *task, collato_diagnostics *list, const struct severities *severities,
                 const collato_diagnostic *diagnostic)
{
    task_require(task, diagnostics_add(list, severities, diagnostic) ? COLLATO_OK : error_memory(task->error));
}

static void do_work(void *context)
{
    struct task *task = context;
    task->work(task);
}

collato_status task_run(struct task *task, const char *begin)
{
    collato_status status = run_script(task, begin, task->error);
    if (status == COLLATO_OK) {
        status = arena_run(task->arena, do_work, task);
        status = status == COLLATO_OK || task->failed ? status : error_memory(task->error);
    }
    if (status == COLLATO_OK && task->commit) {
        return run_script(task, "COMMIT", task->error);
    }
    run_script(task, "ROLLBACK", NULL);
    return status;
}

/* The helpers count and map characters, which only a UTF-8 database does as the hosts do. */
static void examine(struct task *task)
{
    struct rows rows = task_query(
        task, "SELECT current_setting('server_version_num'), current_setting('server_encoding')", NO_PARAMETERS);
    int32_t version = task->server->version = (int32_t)strtol(rows.cells[0].data, NULL, 10);
    if (version < OLDEST_SERVER) {
        task_require(task, error_set(task->error, COLLATO_ERROR_UNSUPPORTED,
                                     "the server is PostgreSQL %d, and Collato needs 15 or later", version / 10000));
    }
    if (!text_equals(rows.cells[1], TEXT("UTF8"))) {
        task_require(task, error_set(task->error, COLLATO_ERROR_UNSUPPORTED,
                                     "the database's encoding is %s, and Collato needs UTF8", rows.cells[1].data));
    }
    /* The server must print definitions in the form that we read, and that means the same in any session. Compiling a
     * query of the catalog would cost more than running it. */
    task_script(task, "SET standard_conforming_strings = on; SET quote_all_identifiers = off; SET DateStyle = ISO;"
                      "SET IntervalStyle = postgres; SET extra_float_digits = 3; SET jit = off");
    task->commit = true;
}

collato_status server_open(collato_text url, collato_postgres **out, collato_error **error)
{
    struct arena arena = {0};
    collato_postgres *server = calloc(1, sizeof *server);
    const char *terminated = arena_copy(&arena, (collato_text){text_data(url), url.length}).data;
    collato_status status = COLLATO_ERROR_MEMORY;
    if (!server || !terminated) {
        error_memory(error);
    } else if (strlen(terminated) < url.length) {
        status = error_set(error, COLLATO_ERROR_ARGUMENT, "a PostgreSQL URL can't hold NUL");
    } else {
        status = driver_connect(terminated, &server->driver, error);
    }
    if (status == COLLATO_OK) {
        status = task_run(&(struct task){server, &arena, error, .work = examine}, BEGIN_READING);
    }
    if (status != COLLATO_OK) {
        server_close(server);
    }
    *out = status == COLLATO_OK ? server : NULL;
    arena_free(&arena);
    return status;
}

void server_close(collato_postgres *server)
{
    if (server) {
        driver_close(server->driver);
        free(server);
    }
}
