/* Collects what a caller asks for, and looks it up in a catalog. */
#include "core/migrate/request.h"

#include "core/base/handoff.h"
#include "core/catalog/model.h"

#include <stdlib.h>

collato_status request_create(collato_migration **out, collato_error **error)
{
    *out = calloc(1, sizeof **out);
    return *out ? COLLATO_OK : error_memory(error);
}

void request_free(collato_migration *migration)
{
    if (migration) {
        arena_free(&migration->arena);
        free(migration);
    }
}

struct addition {
    collato_migration *migration;
    const struct wish *wish;
};

static void append_wish(void *context)
{
    const struct addition *addition = context;
    collato_migration *migration = addition->migration;
    struct arena *arena = &migration->arena;
    const struct wish *wish = addition->wish;
    struct wish copy = {arena_copy(arena, wish->schema), arena_copy(arena, wish->table),
                        arena_copy(arena, wish->column), arena_copy(arena, wish->collation)};
    struct wish *wishes = arena_grow(arena, migration->wishes, migration->wish_count, sizeof copy);
    wishes[migration->wish_count++] = copy;
    migration->wishes = wishes;
}

collato_status request_add(collato_migration *migration, const struct wish *wish, collato_error **error)
{
    struct addition addition = {migration, wish};
    return arena_run(&migration->arena, append_wish, &addition) == COLLATO_OK ? COLLATO_OK : error_memory(error);
}

static collato_status add_table_differences(collato_migration *migration, const struct catalog_table *current,
                                            const struct catalog_table *wanted, collato_error **error)
{
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < wanted->column_count && status == COLLATO_OK; i++) {
        const struct catalog_column *column = &wanted->columns[i];
        size_t position = model_column_named(current, column->name);
        if (position != NO_COLUMN &&
            !name_equals(current->columns[position].collation->name, column->collation->name)) {
            struct wish wish = {current->schema, current->name, column->name, column->collation->name};
            status = request_add(migration, &wish, error);
        }
    }
    return status;
}

collato_status request_add_differences(collato_migration *migration, const collato_catalog *current,
                                       const collato_catalog *wanted, collato_error **error)
{
    size_t count_before = migration->wish_count;
    collato_status status = COLLATO_OK;
    for (size_t i = 0; i < wanted->table_count && status == COLLATO_OK; i++) {
        const struct catalog_table *table = &wanted->tables[i]->table;
        const struct model_table *found = model_table_named(current, table->schema, table->name);
        if (found && found->table.kind == TABLE_ORDINARY && table->kind == TABLE_ORDINARY) {
            status = add_table_differences(migration, &found->table, table, error);
        }
    }
    if (status != COLLATO_OK) {
        migration->wish_count = count_before;
    }
    return status;
}

collato_status request_read_options(const collato_migration_options *options, collato_migration_options *out,
                                    collato_error **error)
{
    collato_status status = options_read(out, sizeof *out, options, error);
    if (status != COLLATO_OK) {
        return status;
    }
    if (out->flags & ~(uint32_t)(COLLATO_MIGRATION_DRY_RUN | COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "unknown migration flags: 0x%x", out->flags);
    }
    if (out->mend.length > 0 && (out->flags & COLLATO_MIGRATION_DRY_RUN)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a dry run can't mend rows");
    }
    return COLLATO_OK;
}

collato_status request_read_flags(const collato_migration_options *options, uint32_t *flags, collato_error **error)
{
    collato_migration_options read = {0};
    collato_status status = request_read_options(options, &read, error);
    *flags = read.flags;
    if (status == COLLATO_OK && read.mend.length > 0) {
        return error_set(error, COLLATO_ERROR_ARGUMENT,
                         "only a reindex can mend rows; before a migration, just run the statements");
    }
    return status;
}

struct lookup {
    const collato_migration *migration;
    const collato_catalog *catalog;
    struct arena arena;
    struct plan_input input;
    struct catalog_collation *collations; /* One for each target. */
};

static void list_catalog(void *context)
{
    struct lookup *lookup = context;
    const collato_catalog *catalog = lookup->catalog;
    struct plan_input *input = &lookup->input;
    struct arena *arena = &lookup->arena;
    lookup->collations = ARENA_ARRAY(arena, struct catalog_collation, lookup->migration->wish_count);
    input->targets = ARENA_ARRAY(arena, struct plan_target, lookup->migration->wish_count);
    for (size_t i = 0; i < catalog->table_count; i++) {
        const struct catalog_table *table = &catalog->tables[i]->table;
        if (table->kind == TABLE_ORDINARY) {
            *ARENA_APPEND(arena, input->tables, input->table_count) = table;
        } else if (table->kind == TABLE_VIEW) {
            *ARENA_APPEND(arena, input->readers, input->reader_count) = (struct plan_reader){
                .object = {COLLATO_DEPENDENT_VIEW, table->schema, table->name, table->name}, .sql = table->sql};
        }
    }
    for (size_t i = 0; i < catalog->trigger_count; i++) {
        const collato_trigger_info *trigger = &catalog->triggers[i];
        *ARENA_APPEND(arena, input->readers, input->reader_count) = (struct plan_reader){
            .object = {COLLATO_DEPENDENT_TRIGGER, trigger->schema, trigger->table, trigger->name}, .sql = trigger->sql};
    }
}

static collato_status add_target(struct lookup *lookup, const struct wish *wish, collato_error **error)
{
    struct plan_input *input = &lookup->input;
    struct plan_target *target = &input->targets[input->target_count];
    struct catalog_collation *collation = &lookup->collations[input->target_count];
    const struct model_table *table = NULL;
    collato_status status = model_find_table(lookup->catalog, wish->schema, wish->table, &table, error);
    if (status == COLLATO_OK) {
        target->table = &table->table;
        status = model_find_column(target->table, wish->column, &target->column, error);
    }
    if (status == COLLATO_OK) {
        status = model_open_collation(lookup->catalog, wish->collation, collation, error);
    }
    if (status == COLLATO_OK) {
        target->collation = collation;
        input->target_count++;
    }
    return status;
}

collato_status request_plan(const collato_migration *migration, const collato_catalog *catalog, uint32_t flags,
                            collato_migration_plan **out, collato_error **error)
{
    if (catalog->info.dialect != COLLATO_DIALECT_SQLITE) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "a migration of PostgreSQL can't be planned from a catalog alone");
        error_hint(error, "use collato_postgres_plan");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    struct lookup lookup = {.migration = migration, .catalog = catalog};
    lookup.input.follow_foreign_keys = flags & COLLATO_MIGRATION_FOLLOW_FOREIGN_KEYS;
    collato_status status =
        arena_run(&lookup.arena, list_catalog, &lookup) == COLLATO_OK ? COLLATO_OK : error_memory(error);
    for (size_t i = 0; i < migration->wish_count && status == COLLATO_OK; i++) {
        status = add_target(&lookup, &migration->wishes[i], error);
    }
    if (status == COLLATO_OK) {
        status = plan_make(&lookup.input, out, error);
    }
    for (size_t i = 0; i < lookup.input.target_count; i++) {
        collation_release((collato_collation *)lookup.collations[i].rules);
    }
    arena_free(&lookup.arena);
    return status;
}
