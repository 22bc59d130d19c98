/* Reads a table, its keys and its indexes from their stored SQL, by the rules with which SQLite does. */
#include "core/sqlite/live/table.h"

#include "core/analysis/shape.h"
#include "core/sql/lexer.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"
#include "core/sqlite/function_names.h"
#include "core/sqlite/query.h"

struct reader {
    collato_connection *connection;
    collato_text schema;
    struct arena *arena;
    struct arena scratch; /* For syntax trees, which are several times the size of the table that they give. */
    const struct schema_entry *entry;
    struct catalog_table *table;
    struct name_map columns;
    sqlite3_stmt *query;
    bool drifted;
    collato_status status;
    collato_error **error;
};

static void require(struct reader *reader, collato_status status)
{
    if (status != COLLATO_OK) {
        reader->status = status;
        arena_escape(reader->arena, status);
    }
}

static collato_status run(struct reader *reader, void (*work)(void *context))
{
    bool escaped = arena_run(reader->arena, work, reader) != COLLATO_OK;
    sqlite3_finalize(reader->query);
    arena_free(&reader->scratch);
    return escaped && reader->status == COLLATO_OK ? error_memory(reader->error) : reader->status;
}

static struct statement *parse(struct reader *reader, collato_text sql, enum dialect dialect)
{
    struct statement *statement = NULL;
    collato_status status = parse_statement(&reader->scratch, sql, dialect, &statement, reader->error);
    if (status == COLLATO_ERROR_SYNTAX) {
        error_hint(reader->error, "this is in the schema of database %s, which a newer SQLite may have written",
                   reader->schema.data);
    }
    require(reader, status);
    return statement;
}

static const struct catalog_collation *collation_named(struct reader *reader, collato_text stored)
{
    const struct catalog_source *source = &reader->connection->source;
    const struct catalog_collation *collation = NULL;
    require(reader,
            source->find_collation(source->context, reader->schema, stored, NAMING_STORED, &collation, reader->error));
    reader->drifted = reader->drifted || collation->drifted;
    return collation;
}

static size_t column_named(const struct reader *reader, collato_text name)
{
    const struct catalog_column *column = name_map_get(&reader->columns, name);
    return column ? (size_t)(column - reader->table->columns) : NO_COLUMN;
}

/* SQLite takes the quotes off a type that is one quoted word. */
static collato_text type_of(struct reader *reader, const struct column_definition *definition)
{
    collato_text type = text_slice(reader->table->sql, definition->type_span);
    struct token first = token_next(type, 0);
    bool quoted = (first.kind == TOKEN_QUOTED_NAME || first.kind == TOKEN_STRING) && first.span.end == type.length;
    return quoted ? token_unquoted(reader->arena, type) : type;
}

static void read_column(struct reader *reader, const struct column_definition *definition,
                        struct catalog_column *column)
{
    column->name = arena_copy(reader->arena, definition->name.text);
    column->type = type_of(reader, definition);
    bool untyped = reader->table->strict && name_equals(column->type, TEXT("ANY"));
    column->affinity = untyped ? AFFINITY_BLOB : affinity_of_type(column->type);
    column->collation = reader->connection->source.binary;
    for (size_t i = 0; i < definition->constraints.count; i++) {
        const struct constraint *constraint = &definition->constraints.items[i];
        if (constraint->kind == CONSTRAINT_COLLATE) {
            column->collation = collation_named(reader, constraint->collate.name);
            column->declared = true;
        }
        column->not_null = column->not_null || constraint->kind == CONSTRAINT_NOT_NULL;
        column->generated = column->generated || constraint->kind == CONSTRAINT_GENERATED;
    }
    if (!name_map_put(&reader->columns, &reader->scratch, column->name, column)) {
        require(reader, error_memory(reader->error));
    }
}

static bool is_string(const struct expression *expression)
{
    return expression->kind == EXPRESSION_LITERAL && expression->literal.kind == LITERAL_STRING;
}

static collato_text string_in(struct reader *reader, collato_text sql, const struct expression *literal)
{
    return token_unquoted(reader->arena, text_slice(sql, literal->literal.span));
}

/* A term as its author wrote it, under its column's collation. In a key, SQLite takes a string for a name. */
static struct catalog_term term_of(struct reader *reader, collato_text sql, const struct ordering *ordering)
{
    const struct expression *bare = without_collate(ordering->expression);
    struct catalog_term term = {.column = NO_COLUMN,
                                .collation = reader->connection->source.binary,
                                .declared = bare != ordering->expression,
                                .descending = ordering->descending};
    if (bare->kind == EXPRESSION_COLUMN || is_string(bare)) {
        term.column = column_named(reader, is_string(bare) ? string_in(reader, sql, bare) : bare->column->column.text);
    }
    if (term.column == NO_COLUMN) {
        term.expression = text_slice(sql, bare->span);
    } else {
        term.collation = reader->table->columns[term.column].collation;
    }
    return term;
}

static bool is_key_call(const struct expression *expression)
{
    return expression->kind == EXPRESSION_CALL && expression->operands.count >= 2 &&
           is_string(expression->operands.items[0]) &&
           (name_equals(expression->call->name.text, TEXT(FUNCTION_KEY)) ||
            name_equals(expression->call->name.text, TEXT(FUNCTION_HASH)));
}

/* Gives a term the collation that its stored form names, if it does. */
static void read_stored_term(struct reader *reader, collato_text sql, const struct expression *stored,
                             bool may_be_keyed, struct catalog_term *term)
{
    term->keyed = may_be_keyed && is_key_call(stored);
    if (term->keyed) {
        term->collation = collation_named(reader, string_in(reader, sql, stored->operands.items[0]));
    } else if (stored->kind == EXPRESSION_COLLATE) {
        term->collation = collation_named(reader, stored->collate->name);
    }
}

static bool same_terms(const struct catalog_index *a, const struct catalog_index *b)
{
    for (size_t i = 0; i < a->term_count && a->term_count == b->term_count; i++) {
        if (a->terms[i].column != b->terms[i].column ||
            !name_equals(a->terms[i].collation->stored, b->terms[i].collation->stored)) {
            return false;
        }
    }
    return a->term_count == b->term_count;
}

/* SQLite makes one index for keys that are alike, and numbers its indexes as it makes them. */
static void add_key_index(struct reader *reader, struct catalog_index key)
{
    struct catalog_table *table = reader->table;
    for (size_t i = 0; i < table->index_count; i++) {
        if (same_terms(&table->indexes[i], &key)) {
            table->indexes[i].origin = key.origin == INDEX_PRIMARY_KEY ? key.origin : table->indexes[i].origin;
            return;
        }
    }
    key.name = arena_format(reader->arena, "sqlite_autoindex_%s_%zu", table->name.data, table->index_count + 1);
    *ARENA_APPEND(reader->arena, table->indexes, table->index_count) = key;
}

/* `column` is the one that the constraint follows, or NO_COLUMN for a table's. */
static struct catalog_index key_of(struct reader *reader, const struct constraint *constraint, size_t column)
{
    const struct catalog_table *table = reader->table;
    struct catalog_index key = {.origin =
                                    constraint->kind == CONSTRAINT_UNIQUE ? INDEX_UNIQUE_CONSTRAINT : INDEX_PRIMARY_KEY,
                                .unique = true,
                                .term_count = column == NO_COLUMN ? constraint->terms.count : 1};
    key.terms = ARENA_ARRAY(reader->arena, struct catalog_term, key.term_count);
    if (column != NO_COLUMN) {
        key.terms[0] = (struct catalog_term){
            .column = column, .collation = table->columns[column].collation, .descending = constraint->descending};
        return key;
    }
    for (size_t i = 0; i < key.term_count; i++) {
        key.terms[i] = term_of(reader, table->sql, &constraint->terms.items[i]);
        read_stored_term(reader, table->sql, constraint->terms.items[i].expression, false, &key.terms[i]);
    }
    return key;
}

/* Returns whether the key has the form of an INTEGER PRIMARY KEY. */
static bool note_primary_key(struct reader *reader, const struct constraint *constraint,
                             const struct catalog_index *key)
{
    struct catalog_table *table = reader->table;
    size_t first = key->terms[0].column;
    bool is_integer = key->term_count == 1 && first != NO_COLUMN && !constraint->descending &&
                      name_equals(table->columns[first].type, TEXT("INTEGER"));
    for (size_t i = 0; i < key->term_count; i++) {
        if (key->terms[i].column != NO_COLUMN && (is_integer || table->without_rowid || table->strict)) {
            table->columns[key->terms[i].column].not_null = true;
        }
    }
    return is_integer;
}

static void add_foreign_key(struct reader *reader, const struct constraint *constraint, size_t column)
{
    struct catalog_foreign_key key = {.parent = arena_copy(reader->arena, constraint->parent.text),
                                      .column_count = column == NO_COLUMN ? constraint->columns.count : 1};
    key.columns = ARENA_ARRAY(reader->arena, size_t, key.column_count);
    if (constraint->parent_columns.count == key.column_count) {
        key.parent_columns = ARENA_ARRAY(reader->arena, collato_text, key.column_count);
    }
    for (size_t i = 0; i < key.column_count; i++) {
        key.columns[i] = column == NO_COLUMN ? column_named(reader, constraint->columns.items[i].text) : column;
        if (key.parent_columns) {
            key.parent_columns[i] = arena_copy(reader->arena, constraint->parent_columns.items[i].text);
        }
    }
    *ARENA_APPEND(reader->arena, reader->table->foreign_keys, reader->table->foreign_key_count) = key;
}

static void read_keys(struct reader *reader, const struct constraint_list *constraints, size_t column,
                      struct catalog_index *integer_key)
{
    for (size_t i = 0; i < constraints->count; i++) {
        const struct constraint *constraint = &constraints->items[i];
        if (constraint->kind == CONSTRAINT_FOREIGN_KEY) {
            add_foreign_key(reader, constraint, column);
        } else if (constraint->kind == CONSTRAINT_PRIMARY_KEY || constraint->kind == CONSTRAINT_UNIQUE) {
            struct catalog_index key = key_of(reader, constraint, column);
            if (key.origin == INDEX_PRIMARY_KEY && note_primary_key(reader, constraint, &key)) {
                *integer_key = key;
            } else {
                add_key_index(reader, key);
            }
        }
    }
}

static void read_definition(struct reader *reader, const struct create_table *definition)
{
    struct catalog_table *table = reader->table;
    table->without_rowid = definition->without_rowid;
    table->strict = definition->strict;
    table->column_count = definition->column_count;
    table->columns = ARENA_ARRAY(reader->arena, struct catalog_column, table->column_count);
    for (size_t i = 0; i < table->column_count; i++) {
        read_column(reader, &definition->columns[i], &table->columns[i]);
    }
    struct catalog_index integer_key = {0};
    for (size_t i = 0; i < table->column_count; i++) {
        read_keys(reader, &definition->columns[i].constraints, i, &integer_key);
    }
    read_keys(reader, &definition->constraints, NO_COLUMN, &integer_key);
    if (integer_key.terms && table->without_rowid) {
        /* SQLite makes this index last, and from the column alone. */
        integer_key.terms[0].collation = table->columns[integer_key.terms[0].column].collation;
        add_key_index(reader, integer_key);
    } else if (integer_key.terms) {
        table->rowid_column = integer_key.terms[0].column;
    }
}

static void read_index(struct reader *reader, const struct schema_object *object)
{
    const struct statement *stored = parse(reader, object->sql, DIALECT_SQLITE);
    const struct statement *written = stored;
    collato_text source = object->sql;
    if (marks_present(source)) {
        struct buffer restored = {.arena = reader->arena};
        marks_add_source(&restored, object->sql, false);
        source = buffer_text(&restored);
        written = parse(reader, source, DIALECT_COLLATO);
    }
    if (stored->kind != STATEMENT_CREATE_INDEX || written->kind != STATEMENT_CREATE_INDEX ||
        written->index->terms.count > stored->index->terms.count) {
        require(reader, error_set(reader->error, COLLATO_ERROR_FORMAT, "the stored SQL of index %s is damaged",
                                  object->name.data));
    }
    const struct create_index *definition = written->index;
    struct catalog_index index = {.name = object->name,
                                  .kind = definition->method == INDEX_METHOD_HASH      ? INDEX_HASH
                                          : definition->method == INDEX_METHOD_SORTKEY ? INDEX_SORTKEY
                                                                                       : INDEX_BTREE,
                                  .unique = definition->unique,
                                  .ours = marks_ours_at(object->sql, stored->object.name.span.end),
                                  .term_count = definition->terms.count,
                                  .where = definition->where ? text_slice(source, definition->where->span) : NO_TEXT};
    index.terms = ARENA_ARRAY(reader->arena, struct catalog_term, index.term_count);
    for (size_t i = 0; i < index.term_count; i++) {
        index.terms[i] = term_of(reader, source, &definition->terms.items[i]);
        read_stored_term(reader, object->sql, stored->index->terms.items[i].expression, index.kind != INDEX_BTREE,
                         &index.terms[i]);
    }
    *ARENA_APPEND(reader->arena, reader->table->indexes, reader->table->index_count) = index;
}

static void add_described_column(struct reader *reader)
{
    struct catalog_table *table = reader->table;
    struct catalog_column column = {.name = arena_copy(reader->arena, query_text(reader->query, 1)),
                                    .type = arena_copy(reader->arena, query_text(reader->query, 2)),
                                    .collation = reader->connection->source.binary,
                                    .not_null = sqlite3_column_int(reader->query, 3),
                                    .hidden = sqlite3_column_int(reader->query, 6) == 1};
    column.affinity = affinity_of_type(column.type);
    const char *collation = NULL;
    if (table->sql.data && sqlite_routines->table_column_metadata &&
        sqlite3_table_column_metadata(reader->connection->db, table->schema.data, table->name.data, column.name.data,
                                      NULL, &collation, NULL, NULL, NULL) == SQLITE_OK) {
        column.collation = collation_named(reader, arena_copy(reader->arena, text_of(collation)));
        column.declared = column.collation != reader->connection->source.binary;
    }
    *ARENA_APPEND(reader->arena, table->columns, table->column_count) = column;
}

/* A table whose module is missing has no columns here. SQLite reports that if a statement needs the table. */
static void read_described_columns(void *context)
{
    struct reader *reader = context;
    collato_error *failure = NULL;
    collato_status status =
        query_prepare(reader->connection, &reader->query, &failure, "PRAGMA \"%w\".table_xinfo(\"%.*w\")",
                      reader->table->schema.data, TEXT_ARGUMENTS(reader->table->name));
    while (query_next(reader->connection, reader->query, &status, &failure)) {
        add_described_column(reader);
    }
    bool is_missing = status == COLLATO_ERROR_NAME || status == COLLATO_ERROR_DATABASE;
    error_forward(is_missing ? NULL : reader->error, failure);
    require(reader, is_missing ? COLLATO_OK : status);
}

static void read_entry(void *context)
{
    struct reader *reader = context;
    const struct schema_object *object = &reader->entry->object;
    reader->table = ARENA_NEW(reader->arena, struct catalog_table);
    *reader->table = (struct catalog_table){
        .schema = object->schema, .name = object->name, .sql = object->sql, .rowid_column = NO_COLUMN};
    if (object->kind == OBJECT_VIEW) {
        reader->table->kind = TABLE_VIEW;
        return;
    }
    const struct statement *statement = parse(reader, object->sql, DIALECT_SQLITE);
    if (statement->kind != STATEMENT_CREATE_TABLE) {
        reader->table->kind = TABLE_VIRTUAL;
        read_described_columns(reader);
        return;
    }
    read_definition(reader, statement->table);
    for (size_t i = 0; i < reader->entry->index_count; i++) {
        read_index(reader, &reader->entry->indexes[i]->object);
    }
}

collato_status table_read(collato_connection *connection, struct schema_file *file, struct schema_entry *entry,
                          collato_error **error)
{
    struct reader reader = {
        .connection = connection, .schema = file->name, .arena = &file->arena, .entry = entry, .error = error};
    collato_status status = run(&reader, read_entry);
    if (status == COLLATO_OK) {
        entry->table = reader.table;
        entry->drifted = reader.drifted;
    }
    return status;
}

collato_status table_read_apart(collato_connection *connection, struct arena *arena, const struct schema_entry *entry,
                                struct catalog_table **out, collato_error **error)
{
    struct reader reader = {
        .connection = connection, .schema = entry->object.schema, .arena = arena, .entry = entry, .error = error};
    collato_status status = run(&reader, read_entry);
    *out = status == COLLATO_OK ? reader.table : NULL;
    return status;
}

static bool is_schema_table(collato_text name)
{
    return name_equals(name, TEXT("sqlite_master")) || name_equals(name, TEXT("sqlite_schema")) ||
           name_equals(name, TEXT("sqlite_temp_master")) || name_equals(name, TEXT("sqlite_temp_schema"));
}

collato_status table_read_implicit(collato_connection *connection, struct schema_file *file, collato_text name,
                                   const struct catalog_table **out, collato_error **error)
{
    struct catalog_table table = {.schema = file->name,
                                  .name = name,
                                  .kind = is_schema_table(name) ? TABLE_ORDINARY : TABLE_VIRTUAL,
                                  .rowid_column = NO_COLUMN};
    struct reader reader = {
        .connection = connection, .schema = file->name, .arena = &file->arena, .table = &table, .error = error};
    *out = NULL;
    collato_status status = run(&reader, read_described_columns);
    if (status != COLLATO_OK || table.column_count == 0) {
        return status;
    }
    struct catalog_table *kept = ARENA_NEW(&file->arena, struct catalog_table);
    table.name = arena_copy(&file->arena, name);
    if (!kept || !table.name.data) {
        return error_memory(error);
    }
    *kept = table;
    *out = kept;
    return COLLATO_OK;
}
