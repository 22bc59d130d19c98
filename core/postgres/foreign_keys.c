/* foreign-key-mismatch on a server. */
#include "core/postgres/foreign_keys.h"

#include "core/translate/translator.h"

static struct key_column key_column_of(const struct catalog_table *table, size_t column)
{
    return (struct key_column){table, &table->columns[column], table->columns[column].collation};
}

struct key_pair *key_pairs_list(struct task *task, const collato_catalog *catalog, size_t *count)
{
    struct key_pair *pairs = NULL;
    size_t found = 0;
    for (size_t i = 0; i < catalog->table_count; i++) {
        const struct model_table *child = catalog->tables[i];
        for (size_t j = 0; j < child->table.foreign_key_count; j++) {
            const struct catalog_foreign_key *key = &child->table.foreign_keys[j];
            const struct model_table *parent =
                model_table_named(catalog, child->foreign_keys[j].info.parent_schema, key->parent);
            for (size_t k = 0; parent && k < key->column_count; k++) {
                *ARENA_APPEND(task->arena, pairs, found) = (struct key_pair){
                    key_column_of(&child->table, key->columns[k]),
                    key_column_of(&parent->table, model_column_named(&parent->table, key->parent_columns[k]))};
            }
        }
    }
    *count = found;
    return pairs;
}

static collato_origin origin_of(struct task *task, const struct key_column *side)
{
    return (collato_origin){.collation = side->collation->name,
                            .source =
                                arena_format(task->arena, "%s.%s", side->table->name.data, side->column->name.data)};
}

static bool is_citext(const struct catalog_collation *collation)
{
    return text_equals(collation->name, TEXT("citext"));
}

void key_pair_examine(struct task *task, const struct key_pair *pair, const struct severities *severities,
                      collato_diagnostics *out)
{
    const struct key_column *child = &pair->child;
    const struct key_column *parent = &pair->parent;
    if (text_equals(child->collation->name, parent->collation->name) || child->column->affinity != AFFINITY_TEXT) {
        return;
    }
    collato_operand changed = {.schema = child->table->schema,
                               .table = child->table->name,
                               .column = child->column->name,
                               .type = is_citext(parent->collation)  ? parent->column->type
                                       : is_citext(child->collation) ? TEXT("text")
                                                                     : child->column->type};
    struct buffer fix = {.arena = task->arena};
    dialect_add_column_change(&POSTGRESQL_DIALECT, &changed, parent->collation, &fix);
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_FOREIGN_KEY_MISMATCH,
        .object = arena_format(task->arena, "table %s", child->table->name.data),
        .first = origin_of(task, child),
        .second = origin_of(task, parent),
        .help =
            TEXT("give the child its parent's collation, so that joins agree with the foreign key; if views use the "
                 "column, let `collato migrate` do it"),
        .fix_kind = COLLATO_FIX_EXECUTE,
        .fix = buffer_text(&fix)};
    diagnostic.message =
        arena_format(task->arena, "%s has %s, but its parent %s has %s", diagnostic.first.source.data,
                     child->collation->name.data, diagnostic.second.source.data, parent->collation->name.data);
    task_report(task, out, severities, &diagnostic);
}
