/* Reads the table that a statement would create, or one of just the column that it would add, and checks that. */
#include "core/sqlite/check/new_keys.h"

#include "core/analysis/analysis.h"
#include "core/analysis/schema_check.h"
#include "core/sql/parser.h"
#include "core/sqlite/live/table.h"
#include "core/sqlite/statement/procedure.h"

struct new_table {
    const struct catalog_source *live;
    const struct catalog_table *existing;
    struct catalog_table *table;
};

static bool holds_foreign_key(const struct constraint_list *constraints)
{
    for (size_t i = 0; i < constraints->count; i++) {
        if (constraints->items[i].kind == CONSTRAINT_FOREIGN_KEY) {
            return true;
        }
    }
    return false;
}

static bool makes_foreign_key(const struct statement *statement)
{
    if (statement->kind != STATEMENT_CREATE_TABLE) {
        return statement->kind == STATEMENT_ADD_COLUMN &&
               holds_foreign_key(&statement->alter->definitions->constraints);
    }
    bool found = holds_foreign_key(&statement->table->constraints);
    for (size_t i = 0; !found && i < statement->table->column_count; i++) {
        found = holds_foreign_key(&statement->table->columns[i].constraints);
    }
    return found;
}

/* A new table may be its own parent. */
static collato_status find_parent(void *context, collato_text schema, collato_text name,
                                  const struct catalog_table **out, collato_error **error)
{
    const struct new_table *new = context;
    if (!new->existing && name_equals(name, new->table->name)) {
        *out = new->table;
        return COLLATO_OK;
    }
    return new->live->find_table(new->live->context, schema, name, out, error);
}

static collato_status wrap_added_column(struct arena *arena, collato_text *sql, collato_error **error)
{
    struct statement *statement = NULL;
    collato_status status = parse_statement(arena, *sql, DIALECT_SQLITE, &statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    collato_text definition = text_slice(*sql, statement->alter->definitions->span);
    *sql = arena_format(arena, "CREATE TABLE added(%.*s)", TEXT_ARGUMENTS(definition));
    return sql->data ? COLLATO_OK : error_memory(error);
}

/* Leaves `new->table` NULL if the statement would create nothing. */
static collato_status read_new_table(collato_connection *connection, const struct lowered *lowered,
                                     struct new_table *new, collato_error **error)
{
    struct arena *arena = lowered->analysis->arena;
    const struct statement *statement = lowered->analysis->statement;
    bool adds = statement->kind == STATEMENT_ADD_COLUMN;
    collato_text schema = adds ? statement->object.schema.text : created_in(statement);
    collato_status status =
        new->live->find_table(new->live->context, schema, statement->object.name.text, &new->existing, error);
    if (status != COLLATO_OK || adds != (new->existing != NULL)) {
        return status;
    }
    struct schema_entry entry = {.object = {.schema = arena_copy(arena, adds ? new->existing->schema : schema),
                                            .name = arena_copy(arena, statement->object.name.text),
                                            .sql = lowered->sql}};
    status = entry.object.schema.data && entry.object.name.data ? COLLATO_OK : error_memory(error);
    status = status || !adds ? status : wrap_added_column(arena, &entry.object.sql, error);
    return status ? status : table_read_apart(connection, arena, &entry, &new->table, error);
}

collato_status new_keys_diagnose(collato_connection *connection, const struct lowered *lowered,
                                 const struct severities *severities, collato_diagnostics *diagnostics,
                                 collato_error **error)
{
    const struct analysis *analysis = lowered->analysis;
    struct new_table new = {.live = &connection->source};
    collato_status status =
        makes_foreign_key(analysis->statement) ? read_new_table(connection, lowered, &new, error) : COLLATO_OK;
    if (!new.table) {
        return status;
    }
    collato_diagnostics found = {0};
    struct catalog_source catalog = {.context = &new, .find_table = find_parent};
    new.table->sql = analysis->source;
    status = schema_check_table(&(struct schema_check){.catalog = &catalog}, new.table, &found, error);
    for (size_t i = 0; i < found.count && status == COLLATO_OK; i++) {
        collato_diagnostic diagnostic = found.items[i];
        diagnostic.object = NO_TEXT;
        diagnostic.source = analysis->source;
        diagnostic.span = new.existing ? analysis->statement->alter->definitions->span : diagnostic.span;
        if (diagnostic.code == COLLATO_CODE_FOREIGN_KEY_MISMATCH &&
            !diagnostics_add(diagnostics, severities, &diagnostic)) {
            status = error_memory(error);
        }
    }
    diagnostics_clear(&found);
    return status;
}
