/* Statements that take more than SQLite's own: those that it lacks, and those after which the schema needs mending. */
#include "core/sqlite/statement/procedure.h"

#include "core/sql/lexer.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"
#include "core/sqlite/live/definitions.h"
#include "core/sqlite/live/source.h"
#include "core/sqlite/query.h"
#include "core/sqlite/schema_edit.h"

/* Adds the COLLATE clause that lowering would have written. A file may use only its own users' collations. */
static collato_status add_collate(collato_connection *connection, struct buffer *sql, collato_text schema,
                                  const struct catalog_collation *wanted, collato_error **error)
{
    const struct catalog_collation *found = wanted;
    if (wanted->rules) {
        const struct catalog_source *source = &connection->source;
        collato_status status =
            source->find_collation(source->context, schema, wanted->name, NAMING_USER, &found, error);
        if (status != COLLATO_OK) {
            return status;
        }
    }
    if (!catalog_collations_agree(found, wanted)) {
        return error_set(error, COLLATO_ERROR_COLLATION, "collation %.*s has other rules in database %.*s",
                         TEXT_ARGUMENTS(wanted->name), TEXT_ARGUMENTS(schema));
    }
    /* A column's collation is no edit that could be undone: lowering a table again reads it as a stored name. */
    bool sqlites = name_equals(found->stored, TEXT("NOCASE")) || name_equals(found->stored, TEXT("RTRIM"));
    buffer_add_string(sql, sqlites ? " COLLATE " SQLITE_MARK : " COLLATE ");
    buffer_add_name(sql, found->stored);
    return COLLATO_OK;
}

/*   CREATE TABLE copy(v TEXT)   becomes   CREATE TABLE copy(v TEXT COLLATE ORDINAL_NOCASE)
 *
 * The new table has no index, so its rows need no change. */
static collato_status add_copied_collations(collato_statement *statement, struct arena *arena,
                                            const struct statement *tree, collato_error **error)
{
    collato_connection *connection = statement->connection;
    struct schema_file *file = NULL;
    struct schema_entry *entry = NULL;
    struct statement *made = NULL;
    collato_status status =
        source_find_entry(connection, created_in(tree), tree->object.name.text, &file, &entry, error);
    status = status || !entry ? status : parse_statement(arena, entry->object.sql, DIALECT_SQLITE, &made, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (!made || made->table->column_count != statement->copied_count) {
        return error_set(error, COLLATO_ERROR_UNSUPPORTED, "the collations of the new table's columns can't be told");
    }
    collato_text stored = entry->object.sql;
    struct buffer sql = {.arena = arena};
    size_t done = 0;
    for (size_t i = 0; i < statement->copied_count && status == COLLATO_OK; i++) {
        const struct catalog_collation *collation = statement->copied[i];
        if (collation && collation != connection->source.binary) {
            size_t end = made->table->columns[i].span.end;
            buffer_add(&sql, text_slice(stored, (collato_span){done, end}));
            status = add_collate(connection, &sql, file->name, collation, error);
            done = end;
        }
    }
    if (status != COLLATO_OK || done == 0) {
        return status;
    }
    buffer_add(&sql, text_slice(stored, (collato_span){done, stored.length}));
    struct schema_edit edit = {&entry->object, buffer_text(&sql)};
    return sql.failed ? error_memory(error) : schema_replace(connection, &edit, 1, error);
}

static collato_status touch_definitions(collato_connection *connection, const struct statement *tree,
                                        collato_error **error)
{
    struct schema_file *file = NULL;
    struct schema_entry *entry = NULL;
    collato_status status = source_find_entry(connection, tree->change->target.table.schema.text,
                                              TEXT(DEFINITIONS_TABLE), &file, &entry, error);
    return file ? schema_touch(connection, file->name, error) : status;
}

static collato_status run_and_mend(collato_statement *statement, struct arena *arena, const struct statement *tree,
                                   collato_error **error)
{
    collato_connection *connection = statement->connection;
    collato_text name = tree->kind == STATEMENT_RENAME_TABLE ? tree->alter->new_name.text : tree->object.name.text;
    collato_status status = statement_finish_native(statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (statement->kind != COLLATO_STATEMENT_SCHEMA) {
        return touch_definitions(connection, tree, error);
    }
    bool creates = tree->kind == STATEMENT_CREATE_TABLE || tree->kind == STATEMENT_CREATE_VIEW;
    status = creates ? files_note_created(connection, name, error) : schema_refresh(connection, FRESH_AS_SQLITE, error);
    if (status != COLLATO_OK || statement->existed) {
        return status;
    }
    status = statement->copied_count ? add_copied_collations(statement, arena, tree, error) : COLLATO_OK;
    return status ? status : relower_dependents(connection, name, &statement->diagnostics, error);
}

static collato_status run_in_savepoint(collato_statement *statement, struct arena *arena, const struct statement *tree,
                                       collato_error **error)
{
    collato_connection *connection = statement->connection;
    struct savepoint savepoint;
    /* SQLite's own statement starts by taking the lock that it needs. */
    collato_status status = savepoint_begin(connection, !statement->native, &savepoint, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (statement->native) {
        status = run_and_mend(statement, arena, tree, error);
    } else {
        status = schema_refresh(connection, FRESH_AS_FILES, error);
        status = status                                     ? status
                 : tree->kind == STATEMENT_CREATE_COLLATION ? user_collation_create(connection, tree, error)
                                                            : user_collation_drop(connection, tree, error);
    }
    return savepoint_end(connection, &savepoint, status, error);
}

static collato_status run_alone(collato_statement *statement, const struct statement *tree, collato_error **error)
{
    collato_status status = statement_finish_native(statement, error);
    if (status == COLLATO_OK) {
        /* The object is made, so if this fails the catalog is only read again later. */
        files_note_created(statement->connection, tree->object.name.text, NULL);
    }
    return status;
}

/* There can be no savepoint while another statement writes, as one with unread RETURNING rows does. */
static bool can_do_without_savepoint(const collato_statement *statement, const struct statement *tree)
{
    return query_is_under_way(statement->connection, true) && statement->copied_count == 0 &&
           !relower_is_needed(statement->connection, tree->object.name.text);
}

static collato_status run(collato_statement *statement, struct arena *arena, const struct statement *tree,
                          collato_error **error)
{
    collato_connection *connection = statement->connection;
    collato_status status;
    switch (tree->kind) {
    case STATEMENT_MODIFY_COLUMN:
        diagnostics_clear(&statement->diagnostics);
        status = schema_refresh(connection, FRESH_AS_FILES, error);
        return status ? status : migration_modify(connection, statement->source, tree, &statement->diagnostics, error);
    case STATEMENT_CREATE_INDEX:
    case STATEMENT_CREATE_TRIGGER:
        return run_alone(statement, tree, error);
    case STATEMENT_CREATE_TABLE:
    case STATEMENT_CREATE_VIEW:
        return can_do_without_savepoint(statement, tree) ? run_alone(statement, tree, error)
                                                         : run_in_savepoint(statement, arena, tree, error);
    default:
        return run_in_savepoint(statement, arena, tree, error);
    }
}

collato_status procedure_run(collato_statement *statement, collato_error **error)
{
    struct arena arena = {0};
    struct statement *tree = NULL;
    collato_status status = parse_statement(&arena, statement->source, DIALECT_COLLATO, &tree, error);
    status = status ? status : run(statement, &arena, tree, error);
    if (status != COLLATO_OK && error && !(*error)->source.data) {
        error_locate(error, statement->source, statement->span);
    }
    arena_free(&arena);
    return status;
}
