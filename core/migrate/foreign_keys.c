/* Foreign keys in a plan. SQLite compares a child with its parent under the parent's collation alone. */
#include "core/catalog/model.h"
#include "core/migrate/planner.h"

static const struct catalog_table *parent_of(const struct plan_input *input, const struct catalog_table *child,
                                             const struct catalog_foreign_key *key)
{
    for (size_t i = 0; i < input->table_count; i++) {
        const struct catalog_table *table = input->tables[i];
        if (name_equals(table->name, key->parent) && name_equals(table->schema, child->schema)) {
            return table;
        }
    }
    return NULL;
}

const struct catalog_index *primary_key_of(const struct catalog_table *table)
{
    for (size_t i = 0; i < table->index_count; i++) {
        if (table->indexes[i].origin == INDEX_PRIMARY_KEY) {
            return &table->indexes[i];
        }
    }
    return NULL;
}

static size_t parent_column(const struct reference *reference, const struct catalog_foreign_key *key, size_t position)
{
    const struct catalog_index *primary_key = reference->primary_key;
    if (key->parent_columns) {
        return model_column_named(reference->parent, key->parent_columns[position]);
    }
    if (primary_key) {
        return primary_key->term_count == key->column_count ? primary_key->terms[position].column : NO_COLUMN;
    }
    return key->column_count == 1 ? reference->parent->rowid_column : NO_COLUMN;
}

static bool resolve(struct planner *planner, const struct catalog_table *child, const struct catalog_foreign_key *key,
                    struct reference *out)
{
    *out = (struct reference){.child = child, .child_columns = key->columns, .column_count = key->column_count};
    out->parent = parent_of(planner->input, child, key);
    if (!out->parent) {
        return false;
    }
    out->primary_key = key->parent_columns ? NULL : primary_key_of(out->parent);
    out->parent_columns = ARENA_ARRAY(planner->arena, size_t, key->column_count);
    for (size_t i = 0; i < key->column_count; i++) {
        out->parent_columns[i] = parent_column(out, key, i);
        if (out->parent_columns[i] == NO_COLUMN) {
            return false;
        }
    }
    return key->column_count > 0;
}

struct reference *references_list(struct planner *planner, size_t *count)
{
    struct reference *references = NULL;
    size_t found = 0;
    for (size_t i = 0; i < planner->input->table_count; i++) {
        const struct catalog_table *child = planner->input->tables[i];
        for (size_t k = 0; k < child->foreign_key_count; k++) {
            struct reference reference;
            if (resolve(planner, child, &child->foreign_keys[k], &reference)) {
                *ARENA_APPEND(planner->arena, references, found) = reference;
            }
        }
    }
    *count = found;
    return references;
}

/* `impact` is NULL for the table as it is now. */
static const struct catalog_collation *collation_of(const struct catalog_table *table,
                                                    const struct table_impact *impact, size_t column)
{
    return impact ? impact->columns[column].collation : table->columns[column].collation;
}

static bool is_changed(const struct table_impact *impact, size_t column)
{
    return impact && (impact->columns[column].order_causes & CAUSE_CHANGE);
}

/* A sort-key index holds the bytes of a BINARY column as they are, and keys once it has another collation. */
static bool term_serves(const struct reference *reference, const struct table_impact *impact,
                        const struct catalog_index *index, const struct catalog_term *term)
{
    for (size_t i = 0; i < reference->column_count; i++) {
        if (term->column == reference->parent_columns[i]) {
            const struct catalog_collation *column = collation_of(reference->parent, impact, term->column);
            bool keyed = term->keyed || (index->kind != INDEX_BTREE && is_changed(impact, term->column));
            return !keyed && (!term->declared || name_equals(term->collation->name, column->name));
        }
    }
    return false;
}

/* SQLite looks a parent up in a unique index that has just the key's columns, each under the column's collation. */
static const struct catalog_index *serving_index(const struct reference *reference, const struct table_impact *impact)
{
    for (size_t i = 0; i < reference->parent->index_count; i++) {
        const struct catalog_index *index = &reference->parent->indexes[i];
        bool serves = index->unique && !index->where.data && index->term_count == reference->column_count;
        for (size_t k = 0; serves && k < index->term_count; k++) {
            serves = term_serves(reference, impact, index, &index->terms[k]);
        }
        if (serves) {
            return index;
        }
    }
    return NULL;
}

static void require_index(struct planner *planner, const struct reference *reference, const struct table_impact *impact)
{
    const struct catalog_index *index = reference->primary_key ? NULL : serving_index(reference, NULL);
    if (index && !serving_index(reference, impact)) {
        error_set(planner->error, COLLATO_ERROR_UNSUPPORTED,
                  "a foreign key of %.*s needs a unique index on %.*s under the new collation, which %.*s won't be",
                  TEXT_ARGUMENTS(reference->child->name), TEXT_ARGUMENTS(reference->parent->name),
                  TEXT_ARGUMENTS(index->name));
        error_hint(planner->error,
                   "first create a unique index on the same columns without COLLATE or USING, which follows "
                   "their collation");
        planner_fail(planner, COLLATO_ERROR_UNSUPPORTED);
    }
}

static collato_origin origin_of(struct planner *planner, const struct catalog_table *table, size_t column,
                                const struct catalog_collation *collation)
{
    return (collato_origin){.collation = collation->name,
                            .source = arena_format(planner->arena, "%.*s.%.*s", TEXT_ARGUMENTS(table->name),
                                                   TEXT_ARGUMENTS(table->columns[column].name))};
}

static void warn_of_mismatch(struct planner *planner, const struct reference *reference, size_t position)
{
    const struct table_impact *child_impact = impact_find(planner, reference->child);
    const struct table_impact *parent_impact = impact_find(planner, reference->parent);
    size_t child_column = reference->child_columns[position];
    size_t parent_column = reference->parent_columns[position];
    const struct catalog_collation *child = collation_of(reference->child, child_impact, child_column);
    const struct catalog_collation *parent = collation_of(reference->parent, parent_impact, parent_column);
    if (!(is_changed(child_impact, child_column) || is_changed(parent_impact, parent_column)) ||
        catalog_collations_agree(child, parent)) {
        return;
    }
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_FOREIGN_KEY_MISMATCH,
        .object = arena_format(planner->arena, "table %.*s", TEXT_ARGUMENTS(reference->child->name)),
        .first = origin_of(planner, reference->child, child_column, child),
        .second = origin_of(planner, reference->parent, parent_column, parent),
        .help = TEXT("give the child its parent's collation, so that joins agree with the foreign key"),
        .fix_kind = COLLATO_FIX_EXECUTE,
        .fix = arena_format(planner->arena, "%s;",
                            script_for_column(planner, reference->child, child_column, parent).data)};
    diagnostic.message = arena_format(planner->arena, "after this change %s is %.*s, but its parent %s is %.*s",
                                      diagnostic.first.source.data, TEXT_ARGUMENTS(child->name),
                                      diagnostic.second.source.data, TEXT_ARGUMENTS(parent->name));
    if (!diagnostics_add(&planner->plan->diagnostics, planner->input->severities, &diagnostic)) {
        arena_escape(planner->arena, COLLATO_ERROR_MEMORY);
    }
}

void reference_examine(struct planner *planner, const struct reference *reference)
{
    const struct table_impact *impact = impact_find(planner, reference->parent);
    if (impact) {
        require_index(planner, reference, impact);
    }
    for (size_t i = 0; i < reference->column_count; i++) {
        warn_of_mismatch(planner, reference, i);
    }
}
