/* Checks one table of a catalog. Its SQL is parsed only to place a finding. */
#include "core/analysis/schema_check.h"

#include "core/analysis/advice.h"
#include "core/analysis/shape.h"
#include "core/catalog/model.h"
#include "core/sql/lexer.h"
#include "core/sql/parser.h"

struct inspection {
    struct arena arena;
    const struct schema_check *check;
    const struct catalog_table *table;
    const struct create_table *definition;
    collato_diagnostics *diagnostics;
    collato_error **error;
    bool reported; /* `error` has been set. */
};

static void escape_if_out_of_memory(struct inspection *inspection, collato_status status)
{
    if (status == COLLATO_ERROR_MEMORY) {
        arena_escape(&inspection->arena, status);
    }
}

/* The column's definition in the table's SQL, or an empty span. */
static collato_span span_of_column(struct inspection *inspection, size_t column)
{
    const struct catalog_table *table = inspection->table;
    if (!inspection->definition) {
        struct statement *statement;
        collato_status status = parse_statement(&inspection->arena, table->sql, DIALECT_COLLATO, &statement, NULL);
        escape_if_out_of_memory(inspection, status);
        inspection->definition = status == COLLATO_OK && statement->kind == STATEMENT_CREATE_TABLE
                                     ? statement->table
                                     : ARENA_NEW(&inspection->arena, struct create_table);
    }
    const struct create_table *definition = inspection->definition;
    return column < definition->column_count ? definition->columns[column].span : (collato_span){0, 0};
}

static void add(struct inspection *inspection, const collato_diagnostic *diagnostic)
{
    if (!diagnostics_add(inspection->diagnostics, inspection->check->severities, diagnostic)) {
        arena_escape(&inspection->arena, COLLATO_ERROR_MEMORY);
    }
}

/* Adds a finding about a column, whose fix gives it this collation. */
static void add_for_column(struct inspection *inspection, collato_diagnostic diagnostic, size_t column,
                           collato_text collation)
{
    const struct catalog_table *table = inspection->table;
    diagnostic.span = span_of_column(inspection, column);
    diagnostic.source = diagnostic.span.end > 0 ? table->sql : NO_TEXT;
    diagnostic.object = arena_format(&inspection->arena, "table %.*s", TEXT_ARGUMENTS(table->name));
    diagnostic.first = (collato_origin){.collation = table->columns[column].collation->name,
                                        .source = advice_describe_column(&inspection->arena, table, column)};
    struct buffer fix = {.arena = &inspection->arena};
    (inspection->check->add_collation_change ? inspection->check->add_collation_change
                                             : advice_add_collation_change)(&fix, table, column, collation);
    diagnostic.fix_kind = COLLATO_FIX_EXECUTE;
    diagnostic.fix = buffer_text(&fix);
    add(inspection, &diagnostic);
}

collato_diagnostic unversioned_diagnostic(struct arena *arena, collato_text holder,
                                          const struct catalog_collation *collation)
{
    return (collato_diagnostic){
        .code = COLLATO_CODE_UNVERSIONED_COLLATION,
        .message = arena_format(arena, "%.*s names %.*s without the version of its rules", TEXT_ARGUMENTS(holder),
                                TEXT_ARGUMENTS(collation->name)),
        .first = {.collation = collation->name, .source = holder},
        .help = TEXT("when ICU changes, what is stored under this name goes out of order unnoticed; `collato reindex` "
                     "adds a fingerprint to the name")};
}

static void check_column(struct inspection *inspection, size_t column)
{
    struct arena *arena = &inspection->arena;
    const struct catalog_collation *collation = inspection->table->columns[column].collation;
    if (collation->rules && collation_family(collation->rules) == FAMILY_SQLITE_NOCASE) {
        collato_diagnostic diagnostic = {
            .code = COLLATO_CODE_ASCII_ONLY,
            .message = arena_format(arena, "%s uses SQLite's own NOCASE, which ignores the case of ASCII letters only",
                                    advice_describe_column(arena, inspection->table, column).data),
            .help = TEXT("'zoë' and 'ZOË' differ here; under Collato's NOCASE they are equal")};
        add_for_column(inspection, diagnostic, column, TEXT("NOCASE"));
    } else if (collation->unversioned) {
        collato_diagnostic diagnostic =
            unversioned_diagnostic(arena, advice_describe_column(arena, inspection->table, column), collation);
        add_for_column(inspection, diagnostic, column, collation->name);
    }
}

/* The parent's column for one of a key's columns, or NO_COLUMN. */
static size_t parent_column(const struct catalog_table *parent, const struct catalog_foreign_key *key, size_t position)
{
    if (key->parent_columns) {
        return model_column_named(parent, key->parent_columns[position]);
    }
    for (size_t i = 0; i < parent->index_count; i++) {
        const struct catalog_index *index = &parent->indexes[i];
        if (index->origin == INDEX_PRIMARY_KEY && index->term_count == key->column_count) {
            return index->terms[position].column;
        }
    }
    return NO_COLUMN;
}

static bool holds_numbers(const struct catalog_column *column)
{
    return !column->declared && (column->affinity == AFFINITY_INTEGER || column->affinity == AFFINITY_REAL);
}

static void check_reference(struct inspection *inspection, size_t column, const struct catalog_table *parent,
                            size_t referenced)
{
    struct arena *arena = &inspection->arena;
    const struct catalog_column *child = &inspection->table->columns[column];
    const struct catalog_collation *wanted = parent->columns[referenced].collation;
    if (catalog_collations_agree(child->collation, wanted) || holds_numbers(child) ||
        holds_numbers(&parent->columns[referenced])) {
        return;
    }
    collato_text parent_name = advice_describe_column(arena, parent, referenced);
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_FOREIGN_KEY_MISMATCH,
        .message = arena_format(arena, "%s is %.*s, but it refers to %s, which is %.*s",
                                advice_describe_column(arena, inspection->table, column).data,
                                TEXT_ARGUMENTS(child->collation->name), parent_name.data, TEXT_ARGUMENTS(wanted->name)),
        .second = {.collation = wanted->name, .source = parent_name},
        .help = TEXT("the key is enforced under the parent's collation, so a join can miss rows that the key accepts, "
                     "and an index on the child can't help to enforce it; give the child the parent's collation")};
    add_for_column(inspection, diagnostic, column, wanted->name);
}

static void check_foreign_key(struct inspection *inspection, const struct catalog_foreign_key *key)
{
    const struct catalog_source *catalog = inspection->check->catalog;
    const struct catalog_table *parent = NULL;
    collato_status status =
        catalog->find_table(catalog->context, inspection->table->schema, key->parent, &parent, inspection->error);
    if (status != COLLATO_OK) {
        inspection->reported = true;
        arena_escape(&inspection->arena, status);
    }
    for (size_t i = 0; parent && i < key->column_count; i++) {
        size_t referenced = parent_column(parent, key, i);
        if (referenced < parent->column_count && key->columns[i] != NO_COLUMN) {
            check_reference(inspection, key->columns[i], parent, referenced);
        }
    }
}

/* Adds a finding about a term of an index. Its source is the index as the catalog describes it. */
static void add_for_term(struct inspection *inspection, collato_diagnostic diagnostic,
                         const struct catalog_index *index, size_t term)
{
    struct arena *arena = &inspection->arena;
    diagnostic.object = advice_describe_index(arena, inspection->table, index);
    diagnostic.first = (collato_origin){.collation = index->terms[term].collation->name, .source = diagnostic.object};
    diagnostic.fix_kind = diagnostic.fix.length > 0 ? COLLATO_FIX_EXECUTE : COLLATO_FIX_NONE;
    if (index->origin == INDEX_CREATED) {
        struct buffer source = {.arena = arena};
        struct statement *statement;
        advice_add_index(&source, inspection->table, index, false);
        collato_status status = parse_statement(arena, buffer_text(&source), DIALECT_COLLATO, &statement, NULL);
        escape_if_out_of_memory(inspection, status);
        if (status == COLLATO_OK && term < statement->index->terms.count) {
            diagnostic.source = buffer_text(&source);
            diagnostic.span = statement->index->terms.items[term].span;
        }
    } else {
        diagnostic.span = span_of_column(inspection, index->terms[term].column);
        diagnostic.source = diagnostic.span.end > 0 ? inspection->table->sql : NO_TEXT;
    }
    add(inspection, &diagnostic);
}

static bool expression_texts_match(struct inspection *inspection, collato_text a, collato_text b)
{
    struct expression *first;
    struct expression *second;
    collato_status status = parse_expression(&inspection->arena, a, DIALECT_COLLATO, &first, NULL);
    status = status == COLLATO_OK ? parse_expression(&inspection->arena, b, DIALECT_COLLATO, &second, NULL) : status;
    escape_if_out_of_memory(inspection, status);
    return status == COLLATO_OK && expressions_match(a, first, b, second);
}

static bool is_indexed_by_us(struct inspection *inspection, collato_text expression)
{
    const struct catalog_table *table = inspection->table;
    for (const struct catalog_index *index = table->indexes; index < table->indexes + table->index_count; index++) {
        for (size_t i = 0; index->ours && i < index->term_count; i++) {
            if (index->terms[i].column == NO_COLUMN &&
                expression_texts_match(inspection, expression, index->terms[i].expression)) {
                return true;
            }
        }
    }
    return false;
}

static void report_unreachable_term(struct inspection *inspection, const struct catalog_index *index, size_t term)
{
    struct arena *arena = &inspection->arena;
    struct catalog_index twin = advice_index_like(arena, index);
    struct buffer fix = {.arena = arena};
    twin.name = advice_index_name(arena, inspection->check->catalog, inspection->table, &twin);
    advice_add_index(&fix, inspection->table, &twin, true);
    collato_diagnostic diagnostic = {.code = COLLATO_CODE_INDEX_UNUSABLE,
                                     .message = arena_format(arena, "no query can use index %.*s for %.*s",
                                                             TEXT_ARGUMENTS(index->name),
                                                             TEXT_ARGUMENTS(index->terms[term].expression)),
                                     .help = TEXT(ADVICE_SQLITE_CASING),
                                     .fix = buffer_text(&fix)};
    add_for_term(inspection, diagnostic, index, term);
}

static void check_index(struct inspection *inspection, const struct catalog_index *index)
{
    for (size_t i = 0; i < index->term_count; i++) {
        const struct catalog_term *term = &index->terms[i];
        if (term->declared && term->collation->unversioned) {
            collato_text holder = advice_describe_index(&inspection->arena, inspection->table, index);
            add_for_term(inspection, unversioned_diagnostic(&inspection->arena, holder, term->collation), index, i);
            return;
        }
        if (!index->ours && term->column == NO_COLUMN && sql_changes_case(term->expression) &&
            !is_indexed_by_us(inspection, term->expression)) {
            report_unreachable_term(inspection, index, i);
            return;
        }
    }
}

static void inspect(void *context)
{
    struct inspection *inspection = context;
    const struct catalog_table *table = inspection->table;
    for (size_t i = 0; i < table->column_count; i++) {
        check_column(inspection, i);
    }
    for (size_t i = 0; i < table->foreign_key_count; i++) {
        check_foreign_key(inspection, &table->foreign_keys[i]);
    }
    for (size_t i = 0; i < table->index_count; i++) {
        check_index(inspection, &table->indexes[i]);
    }
}

collato_status schema_check_table(const struct schema_check *check, const struct catalog_table *table,
                                  collato_diagnostics *diagnostics, collato_error **error)
{
    struct inspection inspection = {.check = check, .table = table, .diagnostics = diagnostics, .error = error};
    collato_status status =
        table->kind == TABLE_ORDINARY ? arena_run(&inspection.arena, inspect, &inspection) : COLLATO_OK;
    arena_free(&inspection.arena);
    return status == COLLATO_OK || inspection.reported ? status : error_memory(error);
}

/* A parent is in its child's schema, unless a server's catalog has it only elsewhere. */
static collato_status find_in_model(void *catalog, collato_text schema, collato_text name,
                                    const struct catalog_table **out, collato_error **error)
{
    (void)error;
    const struct model_table *table = model_table_named(catalog, schema, name);
    if (!table && ((const collato_catalog *)catalog)->info.dialect != COLLATO_DIALECT_SQLITE) {
        table = model_table_named(catalog, NO_TEXT, name);
    }
    *out = table ? &table->table : NULL;
    return COLLATO_OK;
}

collato_status schema_check_catalog(struct schema_check check, const collato_catalog *catalog,
                                    collato_diagnostics *diagnostics, collato_error **error)
{
    struct catalog_source source = {.context = (void *)catalog, .find_table = find_in_model};
    collato_status status = COLLATO_OK;
    check.catalog = &source;
    for (size_t i = 0; status == COLLATO_OK && i < catalog->table_count; i++) {
        status = schema_check_table(&check, &catalog->tables[i]->table, diagnostics, error);
    }
    return status;
}
