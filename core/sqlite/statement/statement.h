/* A prepared statement.
 *
 * SQLite gets the lowered text through the legacy sqlite3_prepare, so it never prepares that text again by itself:
 * after a change of schema it fails with SQLITE_SCHEMA, and we lower the source again. For that we keep the bindings.
 */
#ifndef CORE_SQLITE_STATEMENT_STATEMENT_H
#define CORE_SQLITE_STATEMENT_STATEMENT_H

#include "core/sql/statement.h"
#include "core/sqlite/connection.h"

/* What running a statement can do to the schema, which decides how it is run. */
enum effect {
    EFFECT_NONE,      /* It is empty. */
    EFFECT_QUIET,     /* Nothing, unless it fails. */
    EFFECT_BEGIN,     /* It may show SQLite another connection's commit. */
    EFFECT_ANY,       /* It may change a schema cookie or the list of files. */
    EFFECT_DROP,      /* It may remove objects from a schema. */
    EFFECT_UNTRACKED, /* It may change a schema and leave its cookie. */
    EFFECT_PROCEDURE  /* It takes more than SQLite's statement: see procedure.c. */
};

struct parameter {
    collato_text name;
    collato_value value;
    struct buffer storage; /* Holds the value's bytes, so that SQLite needs no copy. */
};

struct collato_statement {
    collato_connection *connection;
    sqlite3_stmt *native; /* NULL if SQLite has no such statement. */
    uint64_t generation;  /* The connection's, when it was lowered. */
    size_t column_count;
    size_t native_parameter_count;
    enum effect effect;
    collato_statement_kind kind;
    bool needs_catalog;
    bool is_timeout_pragma;
    bool on_row;
    bool busy;      /* A call on it is under way. */
    bool closing;   /* It was closed during that call. */
    bool abandoned; /* An interrupt reset it. */
    bool finalized; /* Its connection is closed. */
    bool existed;   /* What CREATE … IF NOT EXISTS names was there. */

    collato_text source;
    collato_span span;
    collato_diagnostics diagnostics;
    const struct catalog_collation **copied; /* For CREATE TABLE AS: see struct lowered. */
    size_t copied_count;
    const collato_value *borrowed; /* In a batch, all the bindings. */
    struct buffer fetched;

    collato_statement *previous;
    collato_statement *next;
    size_t parameter_count;
    struct parameter parameters[];
};

/* prepare.c */

collato_status statement_prepare(collato_connection *connection, collato_text sql, collato_statement **out,
                                 size_t *consumed, collato_error **error);
/* Makes the statement fit the schema again, lowering it only if the catalog changed. */
collato_status statement_renew(collato_statement *statement, collato_error **error);
/* Called with a statement's COLLATO_ERROR_DRIFT, which it replaces by success if it could repair the drift. `error` is
 * not NULL. */
collato_status statement_recover_from_drift(collato_statement *statement, collato_error **error);

/* life.c */

collato_status statement_create(collato_connection *connection, collato_text source, const struct statement *tree,
                                collato_statement **out, collato_error **error);
void statement_close(collato_statement *statement);
/* Fails if a call on the statement is under way, or its connection is closed. */
collato_status statement_check_idle(const collato_statement *statement, collato_error **error);
/* Finalizes every statement of a connection that closes. */
void statements_finalize(collato_connection *connection);
/* Resets one statement that stands on a row, and makes its next step report an interrupt. False if there is none. */
bool statements_abandon_one(collato_connection *connection);

/* As connection_enter and connection_leave, which they include. Leaving may free the statement. */
static inline collato_status statement_enter(collato_statement *statement, collato_error **error)
{
    if (statement->busy || statement->finalized) {
        return statement_check_idle(statement, error);
    }
    collato_status status = connection_enter(statement->connection, error);
    statement->busy = status == COLLATO_OK;
    return status;
}

static inline void statement_leave(collato_statement *statement)
{
    collato_connection *connection = statement->connection;
    statement->busy = false;
    if (statement->closing) {
        statement_close(statement);
    }
    connection_leave(connection);
}

/* step.c. Whether there is a row shows in `on_row`. All lie between statement_enter and statement_leave. */

collato_status statement_step(collato_statement *statement, collato_error **error);
collato_status statement_finish(collato_statement *statement, collato_error **error);
/* Runs only SQLite's statement, to its end. */
collato_status statement_finish_native(collato_statement *statement, collato_error **error);
collato_status statement_reset(collato_statement *statement, collato_error **error);

/* values.c */

collato_status statement_bind(collato_statement *statement, size_t number, const collato_value *value,
                              collato_error **error);
collato_status statement_clear_bindings(collato_statement *statement, collato_error **error);
/* Gives a new `native` the bindings. */
collato_status statement_bind_again(collato_statement *statement, collato_error **error);
collato_status statement_read_columns(collato_statement *statement, size_t first, size_t count, collato_value *values,
                                      collato_error **error);
/* These two lie between statement_enter and statement_leave. */
collato_status statement_fetch(collato_statement *statement, collato_value *values, size_t capacity, size_t *row_count,
                               collato_error **error);
collato_status statement_run_batch(collato_statement *statement, const collato_value *values, size_t value_count,
                                   size_t row_count, int64_t *changes, collato_error **error);

#endif
