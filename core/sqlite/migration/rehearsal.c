/* Works out the schema that a migration will leave, and what is worth saying about it, without writing anything.
 *
 * A changed table is read from its new SQL, and takes the old one's place in a catalog against which all else is
 * lowered. So a dry run has the warnings of a real one, and a warning that is denied stops that before any work. */
#include "core/analysis/view.h"
#include "core/sqlite/as_written.h"
#include "core/sqlite/live/table.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/migration/run.h"

struct rehearsal {
    struct run *run;
    struct catalog_source catalog;
    struct schema_entry *entries; /* One for each object, with the SQL that it will have. */
    size_t entry_count;
    struct catalog_table **tables; /* One for each impact, once it has been read. */
};

static collato_status find_table(void *context, collato_text schema, collato_text name,
                                 const struct catalog_table **out, collato_error **error)
{
    const struct rehearsal *rehearsal = context;
    const struct catalog_source *live = &rehearsal->run->connection->source;
    collato_status status = live->find_table(live->context, schema, name, out, error);
    const struct table_impact *impact = *out ? run_impact_on(rehearsal->run, (*out)->schema, (*out)->name) : NULL;
    if (impact && rehearsal->tables[impact - rehearsal->run->plan->impacts]) {
        *out = rehearsal->tables[impact - rehearsal->run->plan->impacts];
    }
    return status;
}

static collato_status find_collation(void *context, collato_text schema, collato_text name, enum naming naming,
                                     const struct catalog_collation **out, collato_error **error)
{
    const struct catalog_source *live = &((const struct rehearsal *)context)->run->connection->source;
    return live->find_collation(live->context, schema, name, naming, out, error);
}

/* The warnings of one object's lowering, on their way into the plan. */
struct warnings {
    struct run *run;
    const struct schema_object *object;
    collato_diagnostics found;
};

static void keep_warnings(void *context)
{
    const struct warnings *warnings = context;
    struct run *run = warnings->run;
    for (size_t i = 0; i < warnings->found.count; i++) {
        collato_diagnostic diagnostic = warnings->found.items[i];
        diagnostic_as_written(&run->arena, &diagnostic);
        diagnostic.object = object_describe(&run->arena, warnings->object);
        if (!diagnostics_add(&run->plan->diagnostics, &run->connection->severities, &diagnostic)) {
            arena_escape(&run->arena, COLLATO_ERROR_MEMORY);
        }
    }
}

/* A new collation can make a conflict even in an object whose lowering stays the same. */
static collato_status lower_object(struct rehearsal *rehearsal, struct schema_object *object)
{
    struct run *run = rehearsal->run;
    struct arena arena = {0};
    struct warnings warnings = {.run = run, .object = object};
    collato_text sql = object->sql;
    collato_status status = apply_lower(run, &arena, &rehearsal->catalog, object->schema, &sql, &warnings.found);
    if (status == COLLATO_OK) {
        object->sql = arena_copy(&run->arena, sql);
        bool kept = object->sql.data && arena_run(&run->arena, keep_warnings, &warnings) == COLLATO_OK;
        status = kept ? COLLATO_OK : error_memory(run->error);
    }
    diagnostics_clear(&warnings.found);
    arena_free(&arena);
    return status;
}

static collato_status rehearse_indexes(struct rehearsal *rehearsal, const struct table_impact *impact,
                                       struct schema_entry *table)
{
    struct run *run = rehearsal->run;
    table->indexes = ARENA_ARRAY(&run->arena, struct schema_entry *, impact->table->index_count + 1);
    collato_status status = table->indexes ? COLLATO_OK : error_memory(run->error);
    for (size_t i = 0; i < rehearsal->entry_count && status == COLLATO_OK; i++) {
        struct schema_object *index = &rehearsal->entries[i].object;
        if (index->kind == OBJECT_INDEX && index->sql.data &&
            run_impact_on(run, index->schema, index->table) == impact) {
            table->indexes[table->index_count++] = &rehearsal->entries[i];
            status = apply_lowers_index(impact, index->name) ? lower_object(rehearsal, index) : COLLATO_OK;
        }
    }
    return status;
}

/* The table is read twice, since its indexes are lowered against its columns. */
static collato_status rehearse_table(struct rehearsal *rehearsal, const struct table_impact *impact,
                                     struct schema_entry *entry)
{
    struct run *run = rehearsal->run;
    struct catalog_table **table = &rehearsal->tables[impact - run->plan->impacts];
    struct buffer sql = {.arena = &run->arena};
    collato_status status = definition_add_modified(impact, &sql, run->error);
    entry->object.sql = buffer_text(&sql);
    status = status ? status : lower_object(rehearsal, &entry->object);
    status = status ? status : table_read_apart(run->connection, &run->arena, entry, table, run->error);
    status = status ? status : rehearse_indexes(rehearsal, impact, entry);
    return status ? status : table_read_apart(run->connection, &run->arena, entry, table, run->error);
}

static collato_status rehearse_tables(struct rehearsal *rehearsal)
{
    const struct run *run = rehearsal->run;
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < rehearsal->entry_count && status == COLLATO_OK; i++) {
        const struct schema_object *object = &rehearsal->entries[i].object;
        const struct table_impact *impact =
            object->kind == OBJECT_TABLE ? run_impact_on(run, object->schema, object->name) : NULL;
        status = impact ? rehearse_table(rehearsal, impact, &rehearsal->entries[i]) : COLLATO_OK;
    }
    return status;
}

static collato_status rehearse_readers(struct rehearsal *rehearsal)
{
    const struct run *run = rehearsal->run;
    struct view_memory views = {0};
    collato_status status = COLLATO_OK;
    rehearsal->catalog.views = &views;
    for (size_t i = 0; i < rehearsal->entry_count && status == COLLATO_OK; i++) {
        struct schema_object *object = &rehearsal->entries[i].object;
        bool affected = reader_position(run->plan, object) < run->plan->dependent_count;
        status = affected ? lower_object(rehearsal, object) : COLLATO_OK;
    }
    rehearsal->catalog.views = NULL;
    arena_free(&views.arena);
    return status;
}

collato_status rehearse_schema(struct run *run, struct object_list *out)
{
    collato_status status = run_list_objects(run, out);
    if (status != COLLATO_OK) {
        return status;
    }
    struct rehearsal rehearsal = {.run = run,
                                  .catalog = {.context = &rehearsal,
                                              .find_table = find_table,
                                              .find_collation = find_collation,
                                              .binary = run->connection->source.binary},
                                  .entries = ARENA_ARRAY(&run->arena, struct schema_entry, out->count + 1),
                                  .entry_count = out->count,
                                  .tables =
                                      ARENA_ARRAY(&run->arena, struct catalog_table *, run->plan->impact_count + 1)};
    if (!rehearsal.entries || !rehearsal.tables) {
        return error_memory(run->error);
    }
    for (size_t i = 0; i < out->count; i++) {
        rehearsal.entries[i].object = *out->items[i];
        out->items[i] = &rehearsal.entries[i].object;
    }
    status = rehearse_tables(&rehearsal);
    return status ? status : rehearse_readers(&rehearsal);
}
