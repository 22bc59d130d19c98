/* Making, sorting into kinds and closing statements. */
#include "core/sqlite/live/definitions.h"
#include "core/sqlite/statement/statement.h"

#include <stdlib.h>

static collato_statement_kind kind_of(const struct statement *tree)
{
    switch (tree->explain ? STATEMENT_SELECT : tree->kind) {
    case STATEMENT_EMPTY:
        return COLLATO_STATEMENT_EMPTY;
    case STATEMENT_SELECT:
        return COLLATO_STATEMENT_QUERY;
    case STATEMENT_INSERT:
        return COLLATO_STATEMENT_INSERT;
    case STATEMENT_UPDATE:
        return COLLATO_STATEMENT_UPDATE;
    case STATEMENT_DELETE:
        return COLLATO_STATEMENT_DELETE;
    case STATEMENT_BEGIN:
    case STATEMENT_COMMIT:
    case STATEMENT_ROLLBACK:
    case STATEMENT_SAVEPOINT:
    case STATEMENT_RELEASE:
        return COLLATO_STATEMENT_TRANSACTION;
    case STATEMENT_ATTACH:
    case STATEMENT_DETACH:
    case STATEMENT_PRAGMA:
    case STATEMENT_VACUUM:
    case STATEMENT_ANALYZE:
    case STATEMENT_REINDEX:
        return COLLATO_STATEMENT_OTHER;
    default:
        return COLLATO_STATEMENT_SCHEMA;
    }
}

static enum effect effect_of(const struct statement *tree)
{
    switch (tree->explain ? STATEMENT_SELECT : tree->kind) {
    case STATEMENT_EMPTY:
        return EFFECT_NONE;
    case STATEMENT_INSERT:
    case STATEMENT_UPDATE:
    case STATEMENT_DELETE:
        /* A dump fills our table with plain INSERTs. */
        return name_equals(tree->change->target.table.name.text, TEXT(DEFINITIONS_TABLE)) ? EFFECT_PROCEDURE
                                                                                          : EFFECT_QUIET;
    case STATEMENT_SELECT:
    case STATEMENT_COMMIT:
    case STATEMENT_RELEASE:
        return EFFECT_QUIET;
    case STATEMENT_BEGIN:
    case STATEMENT_SAVEPOINT:
        return EFFECT_BEGIN;
    case STATEMENT_PRAGMA:
        return name_equals(tree->object.name.text, TEXT("writable_schema")) ? EFFECT_UNTRACKED : EFFECT_ANY;
    case STATEMENT_DROP_TABLE:
    case STATEMENT_DROP_INDEX:
    case STATEMENT_DROP_VIEW:
    case STATEMENT_DROP_TRIGGER:
        return EFFECT_DROP;
    case STATEMENT_ALTER_CONSTRAINT:
        return EFFECT_ANY;
    default:
        return kind_of(tree) == COLLATO_STATEMENT_SCHEMA ? EFFECT_PROCEDURE : EFFECT_ANY;
    }
}

static collato_text copy_to(char **room, collato_text text)
{
    if (!text.data) {
        return NO_TEXT;
    }
    collato_text copy = {memcpy(*room, text.data, text.length), text.length};
    (*room)[text.length] = '\0';
    *room += text.length + 1;
    return copy;
}

/* One allocation holds the statement, its parameters, their names and its source. */
collato_status statement_create(collato_connection *connection, collato_text source, const struct statement *tree,
                                collato_statement **out, collato_error **error)
{
    size_t count = tree->parameter_count;
    size_t size = sizeof(collato_statement) + count * sizeof(struct parameter) + source.length + 1;
    for (size_t i = 0; i < count; i++) {
        size += tree->parameter_names[i].length + 1;
    }
    collato_statement *statement = *out = malloc(size);
    if (!statement) {
        return error_memory(error);
    }
    char *room = (char *)(statement->parameters + count);
    collato_statement_kind kind = kind_of(tree);
    *statement = (collato_statement){.connection = connection_retain(connection),
                                     .effect = effect_of(tree),
                                     .kind = kind,
                                     .needs_catalog = kind != COLLATO_STATEMENT_TRANSACTION &&
                                                      tree->kind != STATEMENT_PRAGMA && tree->kind != STATEMENT_DETACH,
                                     .span = tree->span,
                                     .next = connection->statements,
                                     .parameter_count = count};
    statement->is_timeout_pragma =
        tree->kind == STATEMENT_PRAGMA && name_equals(tree->object.name.text, TEXT("busy_timeout"));
    statement->source = copy_to(&room, source);
    for (size_t i = 0; i < count; i++) {
        statement->parameters[i] = (struct parameter){.name = copy_to(&room, tree->parameter_names[i])};
    }
    if (statement->next) {
        statement->next->previous = statement;
    }
    connection->statements = statement;
    return COLLATO_OK;
}

collato_status statement_check_idle(const collato_statement *statement, collato_error **error)
{
    if (statement->busy) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a callback can't use the statement that called it");
    }
    return statement->finalized ? connection_closed_error(error) : COLLATO_OK;
}

/* Finalizing can call an aggregate's `finish`, which can do anything. */
static void finalize(collato_statement *statement)
{
    *(statement->previous ? &statement->previous->next : &statement->connection->statements) = statement->next;
    if (statement->next) {
        statement->next->previous = statement->previous;
    }
    sqlite3_stmt *native = statement->native;
    statement->native = NULL;
    statement->column_count = 0;
    statement->on_row = false;
    statement->finalized = true;
    statement->busy = true;
    if (sqlite3_finalize(native) != SQLITE_OK) {
        statement->connection->undisturbed = false;
    }
    statement->busy = false;
}

void statement_close(collato_statement *statement)
{
    statement->closing = true;
    if (statement->busy) {
        return;
    }
    collato_connection *connection = statement->connection;
    connection->depth++;
    if (!statement->finalized) {
        finalize(statement);
    }
    for (size_t i = 0; i < statement->parameter_count; i++) {
        buffer_free(&statement->parameters[i].storage);
    }
    diagnostics_clear(&statement->diagnostics);
    buffer_free(&statement->fetched);
    free(statement->copied);
    free(statement);
    connection_release(connection);
    connection_leave(connection);
}

void statements_finalize(collato_connection *connection)
{
    while (connection->statements) {
        collato_statement *statement = connection->statements;
        finalize(statement);
        if (statement->closing) {
            statement_close(statement);
        }
    }
}

bool statements_abandon_one(collato_connection *connection)
{
    for (collato_statement *statement = connection->statements; statement; statement = statement->next) {
        if (statement->on_row && statement_enter(statement, NULL) == COLLATO_OK) {
            statement_reset(statement, NULL);
            statement->abandoned = true;
            statement_leave(statement);
            return true;
        }
    }
    return false;
}
