/* Running statements and scripts. */
#include "core/sqlite/schema.h"
#include "core/sqlite/statement/procedure.h"

enum {
    MOST_RENEWALS = 50
};

static collato_status located_error(collato_statement *statement, collato_error **error)
{
    collato_status status = connection_error(statement->connection, error);
    error_locate(error, statement->source, statement->span);
    return status;
}

/* Follows a step that neither gave a row nor ended. Before the first row, the statement can start over. */
static collato_status step_after_failure(collato_statement *statement, bool at_start, collato_error **error)
{
    bool may_repair = at_start;
    for (int renewals = 0;; renewals++) {
        statement->connection->undisturbed = false;
        /* A statement from sqlite3_prepare gives the cause of its failure only when it is reset. */
        bool expired = sqlite3_reset(statement->native) == SQLITE_SCHEMA && at_start && renewals < MOST_RENEWALS;
        collato_error *failure = NULL;
        collato_status status = expired ? statement_renew(statement, &failure) : located_error(statement, &failure);
        if (status == COLLATO_ERROR_DRIFT && !expired && may_repair) {
            may_repair = false;
            status = statement_recover_from_drift(statement, &failure);
        }
        if (status != COLLATO_OK) {
            error_forward(error, failure);
            return status;
        }
        int code = sqlite3_step(statement->native);
        statement->on_row = code == SQLITE_ROW;
        if (code == SQLITE_ROW || (code == SQLITE_DONE && sqlite3_reset(statement->native) == SQLITE_OK)) {
            return COLLATO_OK;
        }
    }
}

static bool is_stale(const collato_statement *statement)
{
    return statement->generation != statement->connection->generation && statement->needs_catalog && statement->native;
}

static inline collato_status step_native(collato_statement *statement, collato_error **error)
{
    bool at_start = !statement->on_row;
    statement->on_row = false;
    int code = sqlite3_step(statement->native);
    if (code == SQLITE_ROW) {
        statement->on_row = true;
        return COLLATO_OK;
    }
    /* At its end SQLite resets a statement by itself, at the next step, but refuses bindings until then. */
    return code == SQLITE_DONE && sqlite3_reset(statement->native) == SQLITE_OK
               ? COLLATO_OK
               : step_after_failure(statement, at_start, error);
}

collato_status statement_finish_native(collato_statement *statement, collato_error **error)
{
    collato_status status;
    do {
        status = step_native(statement, error);
    } while (statement->on_row);
    statement->connection->undisturbed = false;
    return status;
}

/* A read inside a deferred transaction would keep its lock, and the first write could then not wait for another
 * writer. So the catalog is read before. If that fails, a later statement says why. */
static collato_status step_begin(collato_statement *statement, collato_error **error)
{
    collato_connection *connection = statement->connection;
    files_pass_own_commits(connection);
    bool deferred = sqlite3_get_autocommit(connection->db) && sqlite3_stmt_readonly(statement->native);
    if (deferred && files_read_all(connection, NULL) == COLLATO_OK) {
        schema_refresh(connection, FRESH_AS_SQLITE, NULL);
    }
    collato_status status = step_native(statement, error);
    connection->undisturbed = connection->undisturbed && files_unchanged(connection);
    return status;
}

static collato_status step_disturbing(collato_statement *statement, collato_error **error)
{
    collato_connection *connection = statement->connection;
    files_pass_own_commits(connection);
    connection->undisturbed = false;
    collato_status status =
        statement->effect == EFFECT_PROCEDURE ? procedure_run(statement, error) : step_native(statement, error);
    connection->undisturbed = false;
    if (statement->kind == COLLATO_STATEMENT_OTHER) {
        connection->schema.temporary_checked = false; /* ATTACH may bring a table that a view lacked. */
    }
    if (statement->effect == EFFECT_UNTRACKED) {
        schema_forget(connection);
    } else if (statement->effect == EFFECT_DROP && status == COLLATO_OK && !statement->on_row) {
        files_note_dropped(connection);
    }
    return status;
}

static collato_status step_unusual(collato_statement *statement, collato_error **error)
{
    if (statement->abandoned) {
        statement->abandoned = false;
        return error_set(error, COLLATO_ERROR_INTERRUPTED, "interrupted");
    }
    collato_status status = !statement->on_row && is_stale(statement) ? statement_renew(statement, error) : COLLATO_OK;
    if (status != COLLATO_OK || statement->effect == EFFECT_NONE) {
        return status;
    }
    return statement->effect == EFFECT_QUIET   ? step_native(statement, error)
           : statement->effect == EFFECT_BEGIN ? step_begin(statement, error)
                                               : step_disturbing(statement, error);
}

collato_status statement_step(collato_statement *statement, collato_error **error)
{
    bool usual =
        statement->effect == EFFECT_QUIET &&
        (statement->on_row || (statement->generation == statement->connection->generation && !statement->abandoned));
    return usual ? step_native(statement, error) : step_unusual(statement, error);
}

collato_status statement_finish(collato_statement *statement, collato_error **error)
{
    collato_status status;
    do {
        status = statement_step(statement, error);
    } while (statement->on_row);
    return status;
}

collato_status statement_reset(collato_statement *statement, collato_error **error)
{
    statement->abandoned = false;
    if (!statement->on_row) {
        return COLLATO_OK;
    }
    statement->on_row = false;
    return sqlite3_reset(statement->native) == SQLITE_OK ? COLLATO_OK : located_error(statement, error);
}

/* Makes an error of the statement that starts at `offset` count from the start of the script. */
static void locate_in_script(collato_text script, size_t offset, collato_error **error)
{
    collato_text source = error ? (*error)->source : NO_TEXT;
    if (offset > 0 && source.data && source.length <= script.length - offset &&
        memcmp(source.data, script.data + offset, source.length) == 0) {
        collato_span span = {(*error)->span.start + offset, (*error)->span.end + offset};
        error_locate(error, (collato_text){script.data, offset + source.length}, span);
    }
}

static collato_status execute_first(collato_connection *connection, collato_text sql, collato_diagnostics *diagnostics,
                                    size_t *consumed, collato_error **error)
{
    collato_statement *statement = NULL;
    collato_status status = statement_prepare(connection, sql, &statement, consumed, error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = statement_enter(statement, error);
    if (status == COLLATO_OK) {
        status = statement_finish(statement, error);
        statement_leave(statement);
    }
    if (status == COLLATO_OK && diagnostics && !diagnostics_add_all(diagnostics, &statement->diagnostics)) {
        status = error_memory(error);
    }
    statement_close(statement);
    return status;
}

collato_status connection_execute(collato_connection *connection, collato_text sql, collato_diagnostics *diagnostics,
                                  collato_error **error)
{
    unsigned interrupts = atomic_load_explicit(&connection->interrupts, memory_order_relaxed);
    collato_status status = COLLATO_OK;
    connection_retain(connection);
    for (size_t offset = 0, consumed = 0; offset < sql.length && status == COLLATO_OK; offset += consumed) {
        collato_text rest = {sql.data + offset, sql.length - offset};
        status = connection_check_interrupt(connection, interrupts, error);
        status = status ? status : execute_first(connection, rest, diagnostics, &consumed, error);
        if (status != COLLATO_OK) {
            locate_in_script(sql, offset, error);
        }
    }
    connection_release(connection);
    return status;
}
