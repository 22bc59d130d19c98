/* Reads a live schema for the planner: its tables, views and triggers, and which of them can't be trusted. */
#include "core/sqlite/migration/run.h"
#include "core/sqlite/migration/stored_names.h"

/* A run looks only where it may have to write, and at the temporary objects that can read from there. */
static bool is_in_scope(const struct run *run, const struct schema_object *object)
{
    if (run->request->purpose == PURPOSE_REPAIR) {
        return sqlite3_db_readonly(run->connection->db, object->schema.data) == 0;
    }
    bool in_scope = run->request->purpose == PURPOSE_REINDEX || name_equals(object->schema, TEXT("temp"));
    for (size_t i = 0; i < run->input.target_count; i++) {
        in_scope |= name_equals(object->schema, run->input.targets[i].table->schema);
    }
    return in_scope;
}

static collato_status is_stale(struct run *run, const struct schema_object *object, bool *out)
{
    struct stored_names names;
    collato_status status = stored_names_find(run->connection, object, &names, run->error);
    *out = names.drifted || (names.unversioned && run->request->purpose != PURPOSE_REPAIR);
    return status;
}

static collato_status add_table(struct run *run, const struct schema_object *object)
{
    const struct catalog_source *source = &run->connection->source;
    const struct catalog_table *table = NULL;
    /* To describe a virtual table, SQLite needs its module. */
    if (name_starts_with(object->sql, TEXT("CREATE VIRTUAL "))) {
        run->virtual_tables = true;
        return COLLATO_OK;
    }
    collato_status status = source->find_table(source->context, object->schema, object->name, &table, run->error);
    if (status == COLLATO_OK && table && table->kind == TABLE_ORDINARY) {
        run->input.tables[run->input.table_count++] = table;
    }
    return status;
}

static void suspect_table_of(struct plan_input *input, const struct schema_object *object)
{
    for (size_t i = 0; i < input->table_count; i++) {
        if (name_equals(input->tables[i]->name, object->table) &&
            name_equals(input->tables[i]->schema, object->schema)) {
            input->suspicions[i] = SUSPECT_DRIFT;
        }
    }
}

/* A table's row comes before those of its indexes. */
static collato_status add_object(struct run *run, const struct schema_object *object)
{
    struct plan_input *input = &run->input;
    bool stale = false;
    collato_status status = is_stale(run, object, &stale);
    if (status == COLLATO_OK && object->kind == OBJECT_TABLE) {
        status = add_table(run, object);
    }
    if (object->kind == OBJECT_VIEW || object->kind == OBJECT_TRIGGER) {
        collato_dependent_kind kind = object->kind == OBJECT_VIEW ? COLLATO_DEPENDENT_VIEW : COLLATO_DEPENDENT_TRIGGER;
        input->readers[input->reader_count++] =
            (struct plan_reader){{kind, object->schema, object->table, object->name}, object->sql, stale};
    } else if (stale) {
        suspect_table_of(input, object);
    }
    return status;
}

static collato_status read_finding(struct run *run, size_t position, const char *finding)
{
    if (text_starts_with(text_of(finding), TEXT("***"))) {
        error_set(run->error, COLLATO_ERROR_FORMAT, "the pages of table %.*s are damaged: %s",
                  TEXT_ARGUMENTS(run->input.tables[position]->name), finding);
        error_hint(run->error, "rebuilding indexes can't mend that; restore a backup");
        return COLLATO_ERROR_FORMAT;
    }
    if (strstr(finding, " index ") || strstr(finding, "PRIMARY KEY order")) {
        run->input.suspicions[position] = SUSPECT_EVERYTHING;
    }
    return COLLATO_OK;
}

/* A table that needs a collation or a function of the application's can be verified only on its connection. */
static collato_status warn_of_unverified(struct run *run, const struct catalog_table *table, collato_text reason)
{
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_UNVERSIONED_COLLATION,
        .message = arena_format(&run->arena, "the indexes of %.*s were not verified: %.*s", TEXT_ARGUMENTS(table->name),
                                TEXT_ARGUMENTS(reason)),
        .help = TEXT("reindex from the application, on a connection that has its collations and functions")};
    bool added =
        diagnostic.message.data && diagnostics_add(&run->unverified, &run->connection->severities, &diagnostic);
    return added ? COLLATO_OK : error_memory(run->error);
}

static collato_status verify_table(struct run *run, size_t position)
{
    const struct catalog_table *table = run->input.tables[position];
    collato_status status = progress_step(run, "verifying", table->name, NULL);
    if (status != COLLATO_OK) {
        return status;
    }
    sqlite3_stmt *query = NULL;
    collato_error *failure = NULL;
    status = query_prepare(run->connection, &query, &failure, "PRAGMA \"%.*w\".integrity_check(%.*Q)",
                           TEXT_ARGUMENTS(table->schema), TEXT_ARGUMENTS(table->name));
    if (status != COLLATO_OK && (failure->sqlite_code & 0xFF) == SQLITE_ERROR) {
        status = warn_of_unverified(run, table, failure->message);
        error_free(failure);
        return status;
    }
    error_forward(run->error, failure);
    while (query_next(run->connection, query, &status, run->error)) {
        status = read_finding(run, position, text_data(query_text(query, 0)));
    }
    sqlite3_finalize(query);
    return status;
}

static bool needs_verifying(const struct run *run, size_t position)
{
    return run->request->purpose == PURPOSE_REINDEX && run->input.suspicions[position] == SUSPECT_NOTHING &&
           run->input.tables[position]->index_count > 0;
}

static collato_status verify_tables(struct run *run)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < run->input.table_count; i++) {
        run->progress.step_count += needs_verifying(run, i);
    }
    for (size_t i = 0; i < run->input.table_count && status == COLLATO_OK; i++) {
        if (needs_verifying(run, i)) {
            status = verify_table(run, i);
        }
    }
    return status;
}

/* Only its module knows which tables a virtual table keeps its data in. To ask makes SQLite compile every view. */
static collato_status refuse_shadow(struct run *run, const struct catalog_table *table)
{
    int64_t shadow = 0;
    collato_status status =
        query_integer(run->connection, &shadow, run->error,
                      "SELECT 1 FROM pragma_table_list(%.*Q) WHERE schema = %.*Q AND type = 'shadow'",
                      TEXT_ARGUMENTS(table->name), TEXT_ARGUMENTS(table->schema));
    if (status != COLLATO_OK || !shadow) {
        return status;
    }
    error_set(run->error, COLLATO_ERROR_UNSUPPORTED, "table %.*s belongs to a virtual table, and can't be modified",
              TEXT_ARGUMENTS(table->name));
    error_hint(run->error, "a virtual table compares by its own rules; in full-text search, the tokenizer decides");
    return COLLATO_ERROR_UNSUPPORTED;
}

/* The planner tells tables apart by their addresses. SQLite's own and ours are not among them. */
static collato_status require_users_table(struct run *run, const struct catalog_table *table)
{
    for (size_t i = 0; i < run->input.table_count; i++) {
        if (run->input.tables[i] == table) {
            return run->virtual_tables ? refuse_shadow(run, table) : COLLATO_OK;
        }
    }
    return error_set(run->error, COLLATO_ERROR_UNSUPPORTED, "table %.*s is internal, and can't be modified",
                     TEXT_ARGUMENTS(table->name));
}

collato_status survey_schema(struct run *run)
{
    struct plan_input *input = &run->input;
    struct object_list objects;
    /* A refresh here could replace the tables that the targets point to. */
    collato_status status =
        schema_objects(run->connection, NO_TEXT, &run->arena, &objects.items, &objects.count, run->error);
    if (status != COLLATO_OK) {
        return status;
    }
    input->tables = ARENA_ARRAY(&run->arena, const struct catalog_table *, objects.count + 1);
    input->suspicions = ARENA_ARRAY(&run->arena, enum suspicion, objects.count + 1);
    input->readers = ARENA_ARRAY(&run->arena, struct plan_reader, objects.count + 1);
    if (!input->tables || !input->suspicions || !input->readers) {
        return error_memory(run->error);
    }
    for (size_t i = 0; i < objects.count && status == COLLATO_OK; i++) {
        if (!objects.items[i]->internal && objects.items[i]->sql.data && is_in_scope(run, objects.items[i])) {
            status = add_object(run, objects.items[i]);
        }
    }
    for (size_t i = 0; i < input->target_count && status == COLLATO_OK; i++) {
        const struct catalog_table *table = input->targets[i].table;
        status = table->kind == TABLE_ORDINARY ? require_users_table(run, table) : COLLATO_OK;
    }
    return status == COLLATO_OK ? verify_tables(run) : status;
}
