/* Takes a statement through the front end and SQLite's prepare, and no further. */
#include "core/catalog/model.h"
#include "core/sql/parser.h"
#include "core/sqlite/check/checker.h"
#include "core/sqlite/check/index_use.h"
#include "core/sqlite/check/new_keys.h"

void examination_free(struct examination *examination)
{
    arena_free(&examination->arena);
    diagnostics_clear(&examination->diagnostics);
}

/* Only silence is passed on, since a diagnostic that counts as an error would end the lowering. */
static void choose_options(const collato_checker *checker, struct severities *silences, struct lower_options *options)
{
    for (size_t code = 0; code < CODE_LIMIT; code++) {
        bool silent = checker->severities.of[code] == COLLATO_SEVERITY_SILENT;
        silences->of[code] = silent ? COLLATO_SEVERITY_SILENT : COLLATO_SEVERITY_DEFAULT;
    }
    connection_lower_options(checker->connection, options);
    options->severities = silences;
    options->notes = true;
}

/* Many a PRAGMA takes effect when it is prepared. The others here are ours, not SQLite's. */
static bool may_be_prepared(enum statement_kind kind)
{
    return kind != STATEMENT_PRAGMA && kind != STATEMENT_EMPTY && kind != STATEMENT_CREATE_COLLATION &&
           kind != STATEMENT_DROP_COLLATION;
}

static bool has_body(enum statement_kind kind)
{
    return kind == STATEMENT_CREATE_VIEW || kind == STATEMENT_CREATE_TRIGGER;
}

static collato_status remember_creation(collato_checker *checker, const struct statement *statement,
                                        collato_error **error)
{
    if (statement->kind != STATEMENT_CREATE_TABLE && statement->kind != STATEMENT_CREATE_VIRTUAL_TABLE &&
        statement->kind != STATEMENT_CREATE_VIEW) {
        return COLLATO_OK;
    }
    collato_text name = arena_copy(&checker->arena, statement->object.name.text);
    return name.data && name_map_put(&checker->uncreated, &checker->arena, name, checker) ? COLLATO_OK
                                                                                          : error_memory(error);
}

static void explain_missing_table(const collato_checker *checker, const struct analysis *analysis,
                                  collato_error **error)
{
    for (size_t i = 0; i < analysis->unknown_count; i++) {
        if (!analysis->unknown[i].scope && name_map_get(&checker->uncreated, analysis->unknown[i].name)) {
            error_hint(error,
                       "an earlier statement would create %.*s, but a check runs nothing; check against a "
                       "database that has it",
                       TEXT_ARGUMENTS(analysis->unknown[i].name));
        }
    }
}

static collato_status prepare(collato_checker *checker, const struct lowered *lowered, collato_error **error)
{
    collato_connection *connection = checker->connection;
    sqlite3_stmt *prepared = NULL;
    collato_status status = COLLATO_OK;
    connection->undisturbed = false;
    if (sqlite3_prepare_v2(connection->db, lowered->sql.data, (int)lowered->sql.length, &prepared, NULL) != SQLITE_OK) {
        int offset = sqlite3_error_offset(connection->db);
        status = connection_error(connection, error);
        lowered_locate_error(lowered, offset, error);
    }
    if (status == COLLATO_ERROR_NAME) {
        explain_missing_table(checker, lowered->analysis, error);
    }
    sqlite3_finalize(prepared);
    return status;
}

/* A plan shows that SQLite accepts the statement, so then it is prepared only to place an error. But SQLite creates a
 * view or trigger without looking at its body, so those need both. */
static collato_status consult_sqlite(collato_checker *checker, struct examination *examination,
                                     const struct lower_options *options, bool with_plan, collato_error **error)
{
    const struct lowered *lowered = &examination->lowered;
    bool body = has_body(examination->statement->kind);
    bool planned = with_plan || body || index_use_needs_plan(lowered, options);
    collato_status planning =
        planned ? plan_statement(checker->connection, &examination->arena, lowered, &examination->plan, NULL)
                : COLLATO_OK;
    if (planning == COLLATO_ERROR_MEMORY) {
        return error_memory(error);
    }
    collato_status status = !planned || planning != COLLATO_OK || body ? prepare(checker, lowered, error) : COLLATO_OK;
    if (status != COLLATO_OK || !planned || planning != COLLATO_OK) {
        return status;
    }
    return index_use_diagnose_planned(checker->connection, lowered, &examination->plan, options,
                                      &examination->diagnostics, error);
}

static collato_status fail_unknown(collato_text sql, const char *what, const struct name *name, collato_text nearest,
                                   collato_error **error)
{
    error_set(error, COLLATO_ERROR_NAME, "no such %s: %.*s", what, TEXT_ARGUMENTS(name->text));
    error_suggest(error, nearest);
    error_locate(error, sql, name->span);
    return COLLATO_ERROR_NAME;
}

static collato_status examine_modified_column(const struct catalog_source *catalog, collato_text sql,
                                              const struct catalog_table *table, const struct column_definition *column,
                                              collato_error **error)
{
    if (model_column_named(table, column->name.text) == NO_COLUMN) {
        struct suggestion nearest = {.wanted = column->name.text};
        for (size_t i = 0; i < table->column_count; i++) {
            suggestion_offer(&nearest, table->columns[i].name);
        }
        return fail_unknown(sql, "column", &column->name, nearest.best, error);
    }
    for (size_t i = 0; i < column->constraints.count; i++) {
        const struct collate_clause *clause = &column->constraints.items[i].collate;
        const struct catalog_collation *collation;
        collato_status status =
            clause->name.data
                ? catalog->find_collation(catalog->context, table->schema, clause->name, NAMING_USER, &collation, error)
                : COLLATO_OK;
        if (status != COLLATO_OK) {
            error_locate(error, sql, clause->name_span);
            return status;
        }
    }
    return COLLATO_OK;
}

/* SQLite lacks MODIFY COLUMN, so its names are looked up here. */
static collato_status examine_modification(const struct catalog_source *catalog, collato_text sql,
                                           const struct statement *statement, collato_error **error)
{
    const struct qualified_name *name = &statement->object;
    const struct catalog_table *table = NULL;
    collato_status status = catalog->find_table(catalog->context, name->schema.text, name->name.text, &table, error);
    if (status == COLLATO_OK && !table) {
        struct suggestion nearest = {.wanted = name->name.text};
        catalog->suggest_table(catalog->context, &nearest);
        return fail_unknown(sql, "table", &name->name, nearest.best, error);
    }
    for (size_t i = 0; status == COLLATO_OK && i < statement->alter->definition_count; i++) {
        status = examine_modified_column(catalog, sql, table, &statement->alter->definitions[i], error);
    }
    return status;
}

collato_status examine_statement(collato_checker *checker, struct examination *examination, collato_text sql,
                                 bool with_plan, collato_error **error)
{
    struct severities silences;
    struct lower_options options;
    choose_options(checker, &silences, &options);
    collato_status status = parse_statement(&examination->arena, sql, DIALECT_COLLATO, &examination->statement, error);
    if (status == COLLATO_OK && examination->statement->kind == STATEMENT_MODIFY_COLUMN) {
        return examine_modification(&checker->connection->source, sql, examination->statement, error);
    }
    if (status != COLLATO_OK || !may_be_prepared(examination->statement->kind)) {
        return status;
    }
    status = lower_statement(&examination->arena, sql, examination->statement, &checker->connection->source, &options,
                             &examination->diagnostics, &examination->lowered, error);
    status = status == COLLATO_OK ? consult_sqlite(checker, examination, &options, with_plan, error) : status;
    if (status == COLLATO_OK) {
        status =
            new_keys_diagnose(checker->connection, &examination->lowered, &silences, &examination->diagnostics, error);
    }
    return status == COLLATO_OK && !with_plan ? remember_creation(checker, examination->statement, error) : status;
}

collato_status examine_stored(collato_checker *checker, struct examination *examination, collato_text schema,
                              collato_text sql, collato_error **error)
{
    struct severities silences;
    struct lower_options options;
    struct lowered *lowered = &examination->lowered;
    choose_options(checker, &silences, &options);
    options.schema = schema;
    collato_status status = lower_stored(&examination->arena, sql, &checker->connection->source, &options,
                                         &examination->diagnostics, lowered, error);
    if (status != COLLATO_OK || !has_body(lowered->analysis->statement->kind)) {
        return status;
    }
    status = plan_statement(checker->connection, &examination->arena, lowered, &examination->plan, error);
    if (status != COLLATO_OK) {
        lowered_locate_error(lowered, -1, error);
        return status;
    }
    return index_use_diagnose_planned(checker->connection, lowered, &examination->plan, &options,
                                      &examination->diagnostics, error);
}
