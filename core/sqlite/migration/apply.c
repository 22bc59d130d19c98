/* Makes the schema and the indexes what a plan says: tables first, since all else is lowered against them. */
#include "core/sqlite/lower.h"
#include "core/sqlite/migration/run.h"
#include "core/sqlite/migration/stored_names.h"
#include "core/sqlite/schema_edit.h"

/* The rows of sqlite_schema as they are now, and new SQL for some of them. */
struct revision {
    struct run *run;
    struct arena arena;
    const struct schema_object **objects;
    size_t object_count;
    struct schema_edit *edits;
    size_t edit_count;
};

/* Gives an object's SQL before it is lowered again, or no text to leave the object alone. */
typedef collato_status draft_function(struct revision *revision, const struct schema_object *object, collato_text *out);

collato_status apply_lower(struct run *run, struct arena *arena, const struct catalog_source *catalog,
                           collato_text schema, collato_text *sql, collato_diagnostics *warnings)
{
    struct lower_options options;
    struct lowered lowered = {0};
    connection_lower_options(run->connection, &options);
    options.schema = schema;
    options.severities = NULL;
    collato_status status = lower_stored(arena, *sql, catalog, &options, warnings, &lowered, run->error);
    *sql = lowered.sql;
    return status;
}

static collato_status lower_again(struct run *run, struct arena *arena, collato_text schema, collato_text *sql)
{
    if (!run->relaxing) {
        return apply_lower(run, arena, &run->connection->source, schema, sql, NULL);
    }
    struct buffer relaxed = {.arena = arena};
    collato_status status = stored_names_relax(run->connection, schema, *sql, &relaxed, run->error);
    *sql = buffer_text(&relaxed);
    return status;
}

static collato_status revise_object(struct revision *revision, const struct schema_object *object,
                                    draft_function *draft)
{
    collato_text sql = NO_TEXT;
    collato_status status = draft(revision, object, &sql);
    if (status != COLLATO_OK || !sql.data) {
        return status;
    }
    status = lower_again(revision->run, &revision->arena, object->schema, &sql);
    if (status == COLLATO_OK && !text_equals(sql, object->sql)) {
        revision->edits[revision->edit_count++] = (struct schema_edit){object, sql};
    }
    return status;
}

/* Lowers some objects again, and stores those that come out differently. */
static collato_status revise(struct run *run, draft_function *draft, bool *changed)
{
    struct revision revision = {.run = run};
    collato_status status = schema_objects(run->connection, NO_TEXT, &revision.arena, &revision.objects,
                                           &revision.object_count, run->error);
    if (status == COLLATO_OK) {
        revision.edits = ARENA_ARRAY(&revision.arena, struct schema_edit, revision.object_count + 1);
        status = revision.edits ? COLLATO_OK : error_memory(run->error);
    }
    for (size_t i = 0; i < revision.object_count && status == COLLATO_OK; i++) {
        status = revise_object(&revision, revision.objects[i], draft);
    }
    *changed = revision.edit_count > 0;
    if (status == COLLATO_OK && *changed) {
        status = schema_replace(run->connection, revision.edits, revision.edit_count, run->error);
    }
    arena_free(&revision.arena);
    return status;
}

static collato_status modify_table(struct run *run, struct arena *arena, const struct table_impact *impact,
                                   collato_text *out)
{
    struct buffer sql = {.arena = arena};
    collato_status status = run->relaxing ? COLLATO_OK : definition_add_modified(impact, &sql, run->error);
    *out = run->relaxing ? impact->table->sql : buffer_text(&sql);
    return status;
}

static collato_status draft_table(struct revision *revision, const struct schema_object *object, collato_text *out)
{
    const struct table_impact *impact =
        object->kind == OBJECT_TABLE ? run_impact_on(revision->run, object->schema, object->name) : NULL;
    return impact && !impact->rewrite ? modify_table(revision->run, &revision->arena, impact, out) : COLLATO_OK;
}

bool apply_lowers_index(const struct table_impact *impact, collato_text name)
{
    for (size_t i = 0; i < impact->table->index_count; i++) {
        if (name_equals(impact->table->indexes[i].name, name)) {
            return apply_reindexes(impact, i);
        }
    }
    return false;
}

static collato_status draft_index(struct revision *revision, const struct schema_object *object, collato_text *out)
{
    const struct table_impact *impact =
        object->kind == OBJECT_INDEX ? run_impact_on(revision->run, object->schema, object->table) : NULL;
    *out = impact && apply_lowers_index(impact, object->name) ? object->sql : NO_TEXT;
    return COLLATO_OK;
}

static collato_status draft_reader(struct revision *revision, const struct schema_object *object, collato_text *out)
{
    const collato_migration_plan *plan = revision->run->plan;
    if (reader_position(plan, object) < plan->dependent_count) {
        *out = object->sql;
    }
    return COLLATO_OK;
}

static collato_status rewrite_tables(struct run *run)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < run->plan->impact_count && status == COLLATO_OK; i++) {
        const struct table_impact *impact = &run->plan->impacts[i];
        if (run->skipped[i] || !impact->rewrite) {
            continue;
        }
        collato_text sql = NO_TEXT;
        status = modify_table(run, &run->arena, impact, &sql);
        if (status == COLLATO_OK) {
            status = lower_again(run, &run->arena, impact->table->schema, &sql);
        }
        if (status == COLLATO_OK) {
            status = rewrite_table(run, impact, sql);
        }
    }
    return status;
}

bool apply_reindexes(const struct table_impact *impact, size_t index)
{
    if (!impact->rewrite) {
        return impact->index_causes[index];
    }
    return impact->table->indexes[index].origin == INDEX_CREATED &&
           (impact->index_causes[index] || impact->table->without_rowid);
}

/* What ANALYZE counted and sampled was under the old collation. What it never saw stays unanalysed. */
static collato_status refresh_statistics(struct run *run, collato_text schema, const char *column, collato_text name)
{
    int64_t found = 0;
    collato_status status =
        query_integer(run->connection, &found, run->error,
                      "SELECT 1 FROM \"%.*w\".sqlite_master WHERE name = 'sqlite_stat1'", TEXT_ARGUMENTS(schema));
    if (status == COLLATO_OK && found) {
        status = query_integer(run->connection, &found, run->error,
                               "SELECT 1 FROM \"%.*w\".sqlite_stat1 WHERE %s = %.*Q COLLATE NOCASE",
                               TEXT_ARGUMENTS(schema), column, TEXT_ARGUMENTS(name));
    }
    if (status == COLLATO_OK && found) {
        status = query_run(run->connection, run->error, "ANALYZE \"%.*w\".\"%.*w\"", TEXT_ARGUMENTS(schema),
                           TEXT_ARGUMENTS(name));
    }
    return status;
}

static collato_status rebuild_indexes(struct run *run, const struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < table->index_count && status == COLLATO_OK; i++) {
        if (!apply_reindexes(impact, i)) {
            continue;
        }
        collato_text name = table->indexes[i].name;
        status = progress_step(run, "rebuilding", name, impact);
        if (status == COLLATO_OK) {
            status = query_run(run->connection, run->error, "REINDEX \"%.*w\".\"%.*w\"", TEXT_ARGUMENTS(table->schema),
                               TEXT_ARGUMENTS(name));
        }
        if (status == COLLATO_OK && !impact->rewrite) {
            status = refresh_statistics(run, table->schema, "idx", name);
        }
    }
    return status == COLLATO_OK && impact->rewrite ? refresh_statistics(run, table->schema, "tbl", table->name)
                                                   : status;
}

/* How a view is lowered can depend on how the views below it are, so this goes on until none changes. */
static collato_status revise_readers(struct run *run)
{
    collato_status status = COLLATO_OK;
    bool changed = true;
    for (size_t round = 0; round < run->plan->dependent_count && changed && status == COLLATO_OK; round++) {
        status = revise(run, draft_reader, &changed);
    }
    return status;
}

collato_status apply_plan(struct run *run)
{
    bool changed = false;
    collato_status status = schema_refresh(run->connection, FRESH_AS_FILES, run->error);
    if (status == COLLATO_OK) {
        status = revise(run, draft_table, &changed);
    }
    if (status == COLLATO_OK) {
        status = rewrite_tables(run);
    }
    if (status == COLLATO_OK) {
        status = revise(run, draft_index, &changed);
    }
    if (status == COLLATO_OK) {
        status = revise_readers(run);
    }
    for (size_t i = 0; i < run->plan->impact_count && status == COLLATO_OK; i++) {
        if (!run->skipped[i]) {
            status = rebuild_indexes(run, &run->plan->impacts[i]);
        }
    }
    return status;
}
