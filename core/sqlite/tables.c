/* Eponymous virtual tables over the live catalog. A cursor copies its rows at once, so the schema may change under it.
 */
#include "core/sqlite/tables.h"

#include "core/analysis/view.h"
#include "core/sqlite/schema.h"
#include "core/sqlite/value.h"

#include <stdlib.h>
#include <xxhash.h>

struct cursor {
    sqlite3_vtab_cursor base;
    collato_connection *connection;
    struct arena arena;
    collato_text wanted_table; /* No text for all. */
    collato_value *cells;
    size_t cell_count;
    size_t position; /* Of the current row's first cell. */
    collato_error *error;
};

struct description {
    const char *name;
    const char *declaration;
    size_t width;
    void (*add_rows)(void *cursor); /* Runs inside the cursor's arena. */
    bool starts_with_table_name;
};

/* The data of a module, and of its one table. */
struct table {
    sqlite3_vtab base;
    collato_connection *connection;
    const struct description *description;
};

static void require(struct cursor *cursor, collato_status status)
{
    if (status != COLLATO_OK) {
        arena_escape(&cursor->arena, status);
    }
}

static void add_text(struct cursor *cursor, collato_text text)
{
    collato_value cell = {.type = text.data ? COLLATO_TYPE_TEXT : COLLATO_TYPE_NULL,
                          .bytes = arena_copy(&cursor->arena, text)};
    *ARENA_APPEND(&cursor->arena, cursor->cells, cursor->cell_count) = cell;
}

static void add_integer(struct cursor *cursor, size_t integer)
{
    *ARENA_APPEND(&cursor->arena, cursor->cells, cursor->cell_count) =
        (collato_value){.type = COLLATO_TYPE_INTEGER, .integer = (int64_t)integer};
}

static void for_each_table(struct cursor *cursor, void (*add)(struct cursor *cursor, const struct catalog_table *table))
{
    const struct catalog_source *source = &cursor->connection->source;
    const struct schema_object **objects = NULL;
    size_t count = 0;
    require(cursor, schema_objects(cursor->connection, NO_TEXT, &cursor->arena, &objects, &count, &cursor->error));
    for (size_t i = 0; i < count; i++) {
        const struct schema_object *object = objects[i];
        const struct catalog_table *table = NULL;
        if ((object->kind == OBJECT_TABLE || object->kind == OBJECT_VIEW) && !object->internal &&
            (!cursor->wanted_table.data || name_equals(object->name, cursor->wanted_table))) {
            require(cursor, source->find_table(source->context, object->schema, object->name, &table, &cursor->error));
        }
        if (table) {
            add(cursor, table);
        }
    }
}

static void add_columns_of(struct cursor *cursor, const struct catalog_table *table)
{
    struct catalog_column *columns = table->columns;
    size_t count = table->column_count;
    if (table->kind == TABLE_VIEW) {
        /* One broken view must not hide all other tables. */
        collato_status status =
            analyse_view_columns(&cursor->arena, table, &cursor->connection->source, &columns, &count, NULL);
        require(cursor, status == COLLATO_ERROR_MEMORY ? error_memory(&cursor->error) : COLLATO_OK);
        count = status == COLLATO_OK ? count : 0;
    }
    for (size_t i = 0; i < count; i++) {
        if (!columns[i].hidden) {
            add_text(cursor, table->name);
            add_text(cursor, columns[i].name);
            add_text(cursor, columns[i].collation->name);
            add_text(cursor, columns[i].type.data ? columns[i].type : TEXT(""));
            add_integer(cursor, i);
            add_integer(cursor, !columns[i].not_null);
            add_text(cursor, table->schema);
        }
    }
}

static void add_indexes_of(struct cursor *cursor, const struct catalog_table *table)
{
    static const char *const KINDS[] = {[INDEX_BTREE] = "BTREE", [INDEX_HASH] = "HASH", [INDEX_SORTKEY] = "SORTKEY"};
    for (const struct catalog_index *index = table->indexes; index && index < table->indexes + table->index_count;
         index++) {
        for (size_t i = 0; i < index->term_count; i++) {
            const struct catalog_term *term = &index->terms[i];
            add_text(cursor, table->name);
            add_text(cursor, term->column == NO_COLUMN ? NO_TEXT : table->columns[term->column].name);
            add_text(cursor, term->collation->name);
            add_text(cursor, index->name);
            add_text(cursor, text_of(KINDS[index->kind]));
            add_integer(cursor, i);
            add_integer(cursor, index->unique);
            add_integer(cursor, term->descending);
            add_text(cursor, term->expression);
            add_text(cursor, index->where);
            add_text(cursor, table->schema);
        }
    }
}

static void add_columns(void *cursor)
{
    for_each_table(cursor, add_columns_of);
}

static void add_indexes(void *cursor)
{
    for_each_table(cursor, add_indexes_of);
}

static void add_collation(struct cursor *cursor, const char *kind, const struct collation_definition *definition)
{
    add_text(cursor, definition->name);
    add_text(cursor, text_of(kind));
    add_text(cursor, definition->locale);
    add_text(cursor, definition->rules);
    add_text(cursor, definition->schema);
}

struct listed {
    struct cursor *cursor;
    collato_text name;
    enum collation_family family;
};

static void add_listed(void *context)
{
    struct listed *listed = context;
    add_collation(listed->cursor, listed->family == FAMILY_LOCALE ? "locale" : "pinned",
                  &(struct collation_definition){.name = listed->name});
}

/* The list holds memory of its own, so no jump may leave it. */
static bool visit_listed(void *context, collato_text name, enum collation_family family)
{
    struct listed listed = {context, name, family};
    return arena_run(&listed.cursor->arena, add_listed, &listed) == COLLATO_OK;
}

static void add_collations(void *context)
{
    struct cursor *cursor = context;
    require(cursor, collation_list(visit_listed, cursor) ? COLLATO_OK : error_memory(&cursor->error));
    struct collation_definition *definitions = NULL;
    size_t count = 0;
    require(cursor,
            schema_definitions(cursor->connection, NO_TEXT, &cursor->arena, &definitions, &count, &cursor->error));
    for (size_t i = 0; i < count; i++) {
        add_collation(cursor, "user", &definitions[i]);
    }
    for (const struct known_collation *known = cursor->connection->registry.all; known; known = known->next) {
        if (known->application) {
            add_collation(cursor, "application", &(struct collation_definition){.name = known->collation.name});
        }
    }
}

static const struct description DESCRIPTIONS[] = {
    {"collato_columns",
     "CREATE TABLE x(table_name TEXT, column_name TEXT, collation TEXT, type TEXT, position INTEGER, nullable INTEGER, "
     "schema_name TEXT)",
     7, add_columns, true},
    {"collato_indexes",
     "CREATE TABLE x(table_name TEXT, column_name TEXT, collation TEXT, index_name TEXT, kind TEXT, position INTEGER, "
     "is_unique INTEGER, descending INTEGER, expression TEXT, condition TEXT, schema_name TEXT)",
     11, add_indexes, true},
    {"collato_collations", "CREATE TABLE x(name TEXT, kind TEXT, locale TEXT, rules TEXT, schema_name TEXT)", 5,
     add_collations, false},
};

static int connect_table(sqlite3 *db, void *module, int count, const char *const *arguments, sqlite3_vtab **out,
                         char **message)
{
    (void)count;
    (void)arguments;
    (void)message;
    int code = sqlite3_declare_vtab(db, ((const struct table *)module)->description->declaration);
    struct table *table = code == SQLITE_OK ? malloc(sizeof *table) : NULL;
    if (!table) {
        return code == SQLITE_OK ? SQLITE_NOMEM : code;
    }
    *table = *(const struct table *)module;
    *out = &table->base;
    return sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
}

static int disconnect_table(sqlite3_vtab *table)
{
    free(table);
    return SQLITE_OK;
}

/* Asking for one table by name reads only that one. SQLite still tests the condition. */
static int choose_plan(sqlite3_vtab *base, sqlite3_index_info *plan)
{
    plan->estimatedCost = 1000;
    for (int i = 0; i < plan->nConstraint && ((struct table *)base)->description->starts_with_table_name; i++) {
        const struct sqlite3_index_constraint *constraint = &plan->aConstraint[i];
        if (constraint->usable && constraint->iColumn == 0 && constraint->op == SQLITE_INDEX_CONSTRAINT_EQ &&
            name_equals(text_of(sqlite3_vtab_collation(plan, i)), TEXT("BINARY"))) {
            plan->aConstraintUsage[i].argvIndex = 1;
            plan->estimatedCost = 10;
            break;
        }
    }
    return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *table, sqlite3_vtab_cursor **out)
{
    struct cursor *cursor = calloc(1, sizeof *cursor);
    if (!cursor) {
        return SQLITE_NOMEM;
    }
    cursor->connection = ((struct table *)table)->connection;
    *out = &cursor->base;
    return SQLITE_OK;
}

static int close_cursor(sqlite3_vtab_cursor *base)
{
    arena_free(&((struct cursor *)base)->arena);
    free(base);
    return SQLITE_OK;
}

static const struct description *description_of(const sqlite3_vtab_cursor *base)
{
    return ((const struct table *)base->pVtab)->description;
}

static int report_failure(struct cursor *cursor)
{
    collato_error *error = cursor->error;
    int code = !error || error->status == COLLATO_ERROR_MEMORY ? SQLITE_NOMEM
               : error->sqlite_code                            ? error->sqlite_code
                                                               : SQLITE_ERROR;
    if (code != SQLITE_NOMEM) {
        sqlite3_free(cursor->base.pVtab->zErrMsg);
        cursor->base.pVtab->zErrMsg = connection_message_for_sqlite(cursor->connection, error);
    }
    error_free(error);
    return code;
}

static int start_cursor(sqlite3_vtab_cursor *base, int plan, const char *plan_text, int count,
                        sqlite3_value **arguments)
{
    (void)plan;
    (void)plan_text;
    struct cursor *cursor = (struct cursor *)base;
    collato_connection *connection = cursor->connection;
    arena_free(&cursor->arena);
    *cursor = (struct cursor){.base = *base, .connection = connection};
    cursor->wanted_table =
        count && sqlite3_value_type(arguments[0]) == SQLITE_TEXT ? value_text(arguments[0]) : NO_TEXT;
    collato_status status = connection_enter(connection, &cursor->error);
    if (status == COLLATO_OK) {
        status = schema_refresh(connection, FRESH_AS_FILES, &cursor->error);
        status = status ? status : arena_run(&cursor->arena, description_of(base)->add_rows, cursor);
        connection_leave(connection);
    }
    return status == COLLATO_OK ? SQLITE_OK : report_failure(cursor);
}

static int advance_cursor(sqlite3_vtab_cursor *base)
{
    ((struct cursor *)base)->position += description_of(base)->width;
    return SQLITE_OK;
}

static int is_at_end(sqlite3_vtab_cursor *base)
{
    return ((struct cursor *)base)->position >= ((struct cursor *)base)->cell_count;
}

static int read_column(sqlite3_vtab_cursor *base, sqlite3_context *context, int column)
{
    const struct cursor *cursor = (struct cursor *)base;
    value_return(context, &cursor->cells[cursor->position + (size_t)column]);
    return SQLITE_OK;
}

/* SQLite merges the rows of an OR by their ids, so an id must not depend on the filter. */
static int read_row_id(sqlite3_vtab_cursor *base, sqlite3_int64 *out)
{
    const struct cursor *cursor = (struct cursor *)base;
    XXH64_hash_t hash = 0;
    for (size_t i = 0; i < description_of(base)->width; i++) {
        const collato_value *cell = &cursor->cells[cursor->position + i];
        hash = XXH64(text_data(cell->bytes), cell->bytes.length, hash + (uint64_t)cell->integer);
    }
    *out = (sqlite3_int64)(hash >> 1);
    return SQLITE_OK;
}

static const sqlite3_module MODULE = {.xConnect = connect_table,
                                      .xBestIndex = choose_plan,
                                      .xDisconnect = disconnect_table,
                                      .xOpen = open_cursor,
                                      .xClose = close_cursor,
                                      .xFilter = start_cursor,
                                      .xNext = advance_cursor,
                                      .xEof = is_at_end,
                                      .xColumn = read_column,
                                      .xRowid = read_row_id};

static void release_module(void *module)
{
    connection_release(((struct table *)module)->connection);
    free(module);
}

collato_status tables_register(collato_connection *connection, collato_error **error)
{
    for (size_t i = 0; i < COUNT_OF(DESCRIPTIONS); i++) {
        struct table *module = malloc(sizeof *module);
        if (!module) {
            return error_memory(error);
        }
        *module = (struct table){.connection = connection_retain(connection), .description = &DESCRIPTIONS[i]};
        if (sqlite3_create_module_v2(connection->db, DESCRIPTIONS[i].name, &MODULE, module, release_module) !=
            SQLITE_OK) {
            return error_memory(error);
        }
    }
    return COLLATO_OK;
}
