/* From source to SQLite's statement: parse, lower, prepare, and start over if the catalog proves stale. */
#include "core/sql/marks.h"
#include "core/sql/parser.h"
#include "core/sqlite/check/index_use.h"
#include "core/sqlite/check/new_keys.h"
#include "core/sqlite/live/source.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/statement/procedure.h"

#include <limits.h>
#include <stdlib.h>

#define NO_GENERATION UINT64_MAX

enum {
    STACK_ARENA_SIZE = 16 << 10, /* An everyday statement needs no more. */
    MOST_ATTEMPTS = 50
};

struct stack_arena {
    struct arena arena;
    _Alignas(max_align_t) char memory[STACK_ARENA_SIZE];
};

/* Replaces SQLite's statement. The text may be the old one's. */
static collato_status prepare_native(collato_statement *statement, collato_text sql, collato_error **error)
{
    collato_connection *connection = statement->connection;
    sqlite3_stmt *native = NULL;
    if (sql.length >= INT_MAX) {
        return error_set(error, COLLATO_ERROR_LIMIT, "the lowered statement is past SQLite's limit on length");
    }
    connection->registry.refusal = COLLATO_OK;
    if (sqlite3_prepare(connection->db, sql.data, (int)sql.length, &native, NULL) != SQLITE_OK) {
        return connection_error(connection, error);
    }
    sqlite3_finalize(statement->native);
    statement->native = native;
    statement->column_count = (size_t)sqlite3_column_count(native);
    statement->native_parameter_count = (size_t)sqlite3_bind_parameter_count(native);
    return statement_bind_again(statement, error);
}

/* Keeps what procedure.c needs to finish a CREATE TABLE or CREATE VIEW. */
static collato_status note_creation(collato_statement *statement, const struct statement *tree,
                                    const struct lowered *lowered, collato_error **error)
{
    size_t size = lowered->copied_count * sizeof *lowered->copied;
    free(statement->copied);
    statement->copied = size ? malloc(size) : NULL;
    statement->copied_count = statement->copied ? lowered->copied_count : 0;
    if (statement->copied) {
        memcpy(statement->copied, lowered->copied, size);
    } else if (size) {
        return error_memory(error);
    }
    struct schema_file *file = NULL;
    struct schema_entry *entry = NULL;
    collato_status status =
        source_find_entry(statement->connection, created_in(tree), tree->object.name.text, &file, &entry, error);
    statement->existed = entry != NULL;
    return status;
}

static bool sqlite_lacks(const struct statement *tree)
{
    return tree->kind == STATEMENT_CREATE_COLLATION || tree->kind == STATEMENT_DROP_COLLATION ||
           tree->kind == STATEMENT_MODIFY_COLUMN;
}

static collato_status lower_and_prepare(collato_statement *statement, struct arena *arena, struct statement *tree,
                                        collato_error **error)
{
    collato_connection *connection = statement->connection;
    struct lower_options options;
    struct lowered lowered = {0};
    connection_lower_options(connection, &options);
    diagnostics_clear(&statement->diagnostics);
    collato_status status = lower_statement(arena, statement->source, tree, &connection->source, &options,
                                            &statement->diagnostics, &lowered, error);
    if (status != COLLATO_OK) {
        return status;
    }
    status = prepare_native(statement, lowered.sql, error);
    if (status != COLLATO_OK) {
        lowered_locate_error(&lowered, sqlite3_error_offset(connection->db), error);
        return status;
    }
    status = index_use_diagnose(connection, &lowered, &options, &statement->diagnostics, error);
    status =
        status ? status : new_keys_diagnose(connection, &lowered, options.severities, &statement->diagnostics, error);
    status = status ? status : diagnostics_raise(&statement->diagnostics, error);
    bool creates = tree->kind == STATEMENT_CREATE_TABLE || tree->kind == STATEMENT_CREATE_VIEW;
    return status == COLLATO_OK && creates ? note_creation(statement, tree, &lowered, error) : status;
}

/* Lowering marks up the tree, so each attempt but the first needs a new one. */
static collato_status parse_and_lower(collato_statement *statement, collato_error **error)
{
    struct arena arena = {0};
    struct statement *tree = NULL;
    collato_status status = parse_statement(&arena, statement->source, DIALECT_COLLATO, &tree, error);
    status = status ? status : lower_and_prepare(statement, &arena, tree, error);
    arena_free(&arena);
    return status;
}

static void discard(collato_error **error)
{
    error_free(*error);
    *error = NULL;
}

/* Makes the generation grow if what was just prepared rests on anything stale. A DROP must work even on a temporary
 * view that can't be lowered any more. */
static collato_status check_catalog(const collato_statement *statement, collato_error **error)
{
    collato_connection *connection = statement->connection;
    collato_status status = schema_refresh(connection, FRESH_AS_SQLITE, error);
    bool is_sound =
        connection->schema.temporary_checked || statement->effect == EFFECT_ANY || statement->effect == EFFECT_DROP;
    return status || is_sound ? status : relower_temporary(connection, error);
}

/* `tree` is a fresh parse of the source in `arena`, or NULL. */
static collato_status compile(collato_statement *statement, struct arena *arena, struct statement *tree,
                              collato_error **error)
{
    collato_connection *connection = statement->connection;
    files_pass_own_commits(connection);
    collato_status status = connection->undisturbed ? COLLATO_OK : schema_refresh(connection, FRESH_AS_SQLITE, error);
    for (int attempt = 0; status == COLLATO_OK; attempt++, tree = NULL) {
        if (attempt == MOST_ATTEMPTS) {
            return error_set(error, COLLATO_ERROR_BUSY, "another connection keeps changing the schema");
        }
        uint64_t generation = connection->generation;
        bool lowering_holds = statement->native && statement->generation == generation;
        statement->generation = NO_GENERATION;
        status = lowering_holds ? prepare_native(statement, text_of(sqlite3_sql(statement->native)), error)
                 : tree         ? lower_and_prepare(statement, arena, tree, error)
                                : parse_and_lower(statement, error);
        if (status == COLLATO_OK) {
            status = check_catalog(statement, error);
            if (status == COLLATO_OK && generation == connection->generation) {
                statement->generation = generation;
                break;
            }
        } else if (!is_machine_fault(status) && schema_refresh(connection, FRESH_AS_FILES, NULL) == COLLATO_OK &&
                   (generation != connection->generation || lowering_holds)) {
            discard(error);
            status = COLLATO_OK;
        }
    }
    return status;
}

/* Transactions and pragmas must work whatever state the schema is in, and hold nothing to lower. */
static collato_status compile_plain(collato_statement *statement, collato_error **error)
{
    collato_connection *connection = statement->connection;
    if (statement->kind != COLLATO_STATEMENT_TRANSACTION) {
        files_pass_own_commits(connection);
        connection->undisturbed = false;
    }
    if (statement->is_timeout_pragma) {
        lock_wait_before_pragma(connection);
    }
    collato_status status = prepare_native(statement, text_slice(statement->source, statement->span), error);
    if (statement->is_timeout_pragma) {
        collato_status resumed = lock_wait_after_pragma(connection, status == COLLATO_OK ? error : NULL);
        status = status ? status : resumed;
    }
    if (status != COLLATO_OK) {
        error_locate(error, statement->source, statement->span);
    }
    return status;
}

static collato_status compile_any(collato_statement *statement, struct arena *arena, struct statement *tree,
                                  collato_error **error)
{
    statement->connection->met_drift = false;
    return statement->needs_catalog ? compile(statement, arena, tree, error) : compile_plain(statement, error);
}

/* `status` is the statement's own so far: success, or COLLATO_ERROR_DRIFT with its error. */
static collato_status resolve_drift(collato_statement *statement, collato_status status, collato_error **error)
{
    collato_connection *connection = statement->connection;
    if (connection->depth > 1) {
        return status;
    }
    collato_diagnostics found = {0};
    collato_error *failure = NULL;
    bool repaired = false;
    collato_status outcome = drift_resolve(connection, &found, &repaired, &failure);
    if (status != COLLATO_OK && (outcome != COLLATO_OK || repaired)) {
        discard(error);
    }
    if (outcome != COLLATO_OK) {
        status = outcome;
        *error = failure;
    } else if (repaired) {
        statement->generation = NO_GENERATION;
        status = compile_any(statement, NULL, NULL, error);
    }
    if (status == COLLATO_ERROR_DRIFT && outcome == COLLATO_OK) {
        drift_explain(connection, error);
    } else if (status == COLLATO_OK) {
        status = diagnostics_add_all(&statement->diagnostics, &found) ? diagnostics_raise(&found, error)
                                                                      : error_memory(error);
    }
    diagnostics_clear(&found);
    return status;
}

collato_status statement_recover_from_drift(collato_statement *statement, collato_error **error)
{
    return resolve_drift(statement, COLLATO_ERROR_DRIFT, error);
}

/* The errors of attempts that were tried again never reach the caller. */
static collato_status build(collato_statement *statement, struct arena *arena, struct statement *tree,
                            collato_error **error)
{
    collato_error *failure = NULL;
    collato_status status = compile_any(statement, arena, tree, &failure);
    bool met_drift = status == COLLATO_ERROR_DRIFT || (status == COLLATO_OK && statement->connection->met_drift);
    status = met_drift ? resolve_drift(statement, status, &failure) : status;
    error_forward(error, failure);
    return status;
}

collato_status statement_renew(collato_statement *statement, collato_error **error)
{
    return build(statement, NULL, NULL, error);
}

/* Parses the first statement, and cuts `sql` down to it. SQL from a dump holds our marks, and is first put back as its
 * author wrote it. */
static collato_status parse_first(struct arena *arena, collato_text *sql, struct statement **tree, size_t *consumed,
                                  collato_error **error)
{
    collato_status status = parse_statement(arena, *sql, DIALECT_COLLATO, tree, error);
    if (status != COLLATO_OK) {
        return status;
    }
    *consumed = sql->length = (*tree)->end;
    if (!memchr(text_data(*sql), '/', sql->length) || !marks_present(*sql)) {
        return COLLATO_OK;
    }
    struct buffer restored = {.arena = arena};
    marks_add_source(&restored, *sql, false);
    *sql = buffer_text(&restored);
    return restored.failed ? error_memory(error) : parse_statement(arena, *sql, DIALECT_COLLATO, tree, error);
}

collato_status statement_prepare(collato_connection *connection, collato_text sql, collato_statement **out,
                                 size_t *consumed, collato_error **error)
{
    *out = NULL;
    *consumed = 0;
    collato_status status = connection_enter(connection, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct stack_arena stack;
    arena_start_in(&stack.arena, stack.memory, sizeof stack.memory);
    struct statement *tree = NULL;
    status = parse_first(&stack.arena, &sql, &tree, consumed, error);
    status = status ? status : statement_create(connection, sql, tree, out, error);
    if (status == COLLATO_OK && sqlite_lacks(tree) && tree->explain) {
        status = error_set(error, COLLATO_ERROR_UNSUPPORTED, "EXPLAIN can't show a statement that SQLite lacks");
        error_locate(error, sql, tree->span);
    } else if (status == COLLATO_OK && tree->kind != STATEMENT_EMPTY && !sqlite_lacks(tree)) {
        status = build(*out, &stack.arena, tree, error);
    }
    if (status != COLLATO_OK && *out) {
        statement_close(*out);
        *out = NULL;
    }
    arena_free(&stack.arena);
    connection_leave(connection);
    return status;
}
