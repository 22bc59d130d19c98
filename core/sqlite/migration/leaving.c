/* The diagnostic needs-extension: what still asks for Collato once a table's columns have only SQLite's collations. */
#include "core/analysis/advice.h"
#include "core/sql/lexer.h"
#include "core/sql/mentions.h"
#include "core/sqlite/migration/run.h"
#include "core/sqlite/migration/stored_names.h"

static bool has_left(const struct table_impact *impact)
{
    for (size_t i = 0; i < impact->table->column_count; i++) {
        if (collation_needs_extension(impact->columns[i].collation)) {
            return false;
        }
    }
    return true;
}

/* BINARY is Collato's default too, so a change to that alone shows no wish to leave. */
static collato_severity severity_for(const struct table_impact *impact)
{
    for (size_t i = 0; i < impact->table->column_count; i++) {
        const struct column_impact *column = &impact->columns[i];
        if ((column->order_causes & CAUSE_CHANGE) && !name_equals(column->collation->name, TEXT("BINARY"))) {
            return COLLATO_SEVERITY_WARNING;
        }
    }
    return COLLATO_SEVERITY_NOTE;
}

/* A table that has left, and that the object is about. */
static const struct table_impact *table_left_by(const struct run *run, const struct schema_object *object)
{
    for (size_t i = 0; i < run->plan->impact_count; i++) {
        const struct table_impact *impact = &run->plan->impacts[i];
        bool is_reader = object->kind == OBJECT_VIEW || object->kind == OBJECT_TRIGGER;
        if (name_equals(impact->table->schema, object->schema) && has_left(impact) &&
            (is_reader ? sql_mentions(object->sql, impact->table->name)
                       : name_equals(object->table, impact->table->name))) {
            return impact;
        }
    }
    return NULL;
}

/* NULL unless the object is an index that would need nothing of ours without its USING. */
static const struct catalog_index *merely_keyed_index(const struct catalog_table *table,
                                                      const struct schema_object *object)
{
    for (size_t i = 0; object->kind == OBJECT_INDEX && i < table->index_count; i++) {
        const struct catalog_index *index = &table->indexes[i];
        bool plain = name_equals(index->name, object->name) && index->kind != INDEX_BTREE && !index->where.data;
        for (size_t term = 0; plain && term < index->term_count; term++) {
            plain = index->terms[term].column != NO_COLUMN && !index->terms[term].declared;
        }
        if (plain) {
            return index;
        }
    }
    return NULL;
}

static collato_text without_using(struct arena *arena, const struct catalog_table *table,
                                  const struct catalog_index *index)
{
    struct catalog_index ordinary = *index;
    struct buffer fix = {.arena = arena};
    ordinary.kind = INDEX_BTREE;
    buffer_add_string(&fix, "DROP INDEX ");
    advice_add_qualified(&fix, table->schema, index->name);
    buffer_add_string(&fix, "; ");
    advice_add_index(&fix, table, &ordinary, false);
    return buffer_text(&fix);
}

struct leftover {
    struct run *run;
    const struct schema_object *object;
    const struct table_impact *impact;
    struct stored_names names;
};

static void warn(void *context)
{
    const struct leftover *leftover = context;
    struct run *run = leftover->run;
    struct arena *arena = &run->arena;
    const struct catalog_table *table = leftover->impact->table;
    const struct catalog_index *keyed = merely_keyed_index(table, leftover->object);
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_NEEDS_EXTENSION,
        .severity = severity_for(leftover->impact),
        .object = object_describe(arena, leftover->object),
        .help = TEXT("if other SQLite programs must do without it, create this again in plain SQLite")};
    collato_text cause = leftover->names.function.data ? leftover->names.function : leftover->names.ours->name;
    diagnostic.message = arena_format(arena, "%s uses the %s %.*s, so plain SQLite still needs Collato's extension",
                                      diagnostic.object.data, leftover->names.function.data ? "function" : "collation",
                                      TEXT_ARGUMENTS(cause));
    if (keyed) {
        diagnostic.fix_kind = COLLATO_FIX_EXECUTE;
        diagnostic.fix = without_using(arena, table, keyed);
    }
    if (!diagnostics_add(&run->plan->diagnostics, &run->connection->severities, &diagnostic)) {
        arena_escape(arena, COLLATO_ERROR_MEMORY);
    }
}

collato_status leaving_diagnose(struct run *run, struct object_list future)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < future.count && status == COLLATO_OK; i++) {
        struct leftover leftover = {
            .run = run, .object = future.items[i], .impact = table_left_by(run, future.items[i])};
        if (leftover.impact) {
            status = stored_names_find(run->connection, leftover.object, &leftover.names, run->error);
        }
        if (status == COLLATO_OK && (leftover.names.function.data || leftover.names.ours) &&
            arena_run(&run->arena, warn, &leftover) != COLLATO_OK) {
            status = error_memory(run->error);
        }
    }
    return status;
}
