/* Finds the index terms that hold an expression under a collation. */
#include "core/sqlite/lower/lowering.h"

static bool is_exact(const struct catalog_collation *collation)
{
    return collation_is_binary(collation) || (collation->rules && collation_family(collation->rules) == FAMILY_ORDINAL);
}

static bool serves(const struct catalog_term *term, const struct catalog_collation *collation, bool equality)
{
    return !term->collation->drifted && (!collation || catalog_collations_agree(term->collation, collation) ||
                                         (equality && is_exact(term->collation) && is_exact(collation)));
}

struct search {
    const struct catalog_table *table;
    size_t column; /* NO_COLUMN for an expression. */
    const struct analysis *analysis;
    struct expression *expression;
    const struct catalog_collation *collation;
    bool equality;
};

static bool holds(const struct search *search, const struct catalog_index *index, const struct catalog_term *term)
{
    return term->column == search->column && serves(term, search->collation, search->equality) &&
           (term->column != NO_COLUMN ||
            expression_is_term(search->analysis, search->expression, search->table, index, term));
}

static struct indexed search_indexes(const struct search *search)
{
    struct indexed found = {0};
    bool partial = false;
    bool keys_lead = false;
    for (size_t i = 0; search->table && i < search->table->index_count; i++) {
        const struct catalog_index *index = &search->table->indexes[i];
        partial |= index->where.data != NULL;
        for (size_t t = 0; t < index->term_count; t++) {
            const struct catalog_term *term = &index->terms[t];
            if (holds(search, index, term)) {
                const struct catalog_term **slot = !term->keyed                ? &found.plain
                                                   : index->kind == INDEX_HASH ? &found.hash
                                                                               : &found.sortkey;
                if (!*slot || (term->collation == search->collation && (*slot)->collation != search->collation)) {
                    *slot = term;
                }
                keys_lead |= slot == &found.sortkey && t == 0;
            }
        }
    }
    /* SQLite proves a partial index's condition from the comparison as it was written. */
    found.keys_suffice = keys_lead && !found.plain && !partial;
    return found;
}

struct indexed find_indexed(const struct lowering *lowering, struct expression *expression,
                            const struct catalog_collation *collation, bool equality)
{
    const struct expression_binding *binding = without_collate(expression)->binding;
    struct search search = {binding->value.lineage.table,
                            binding->value.lineage.column,
                            lowering->analysis,
                            binding->alias && binding->field->expression ? binding->field->expression : expression,
                            collation,
                            equality};
    if (!search.table && expression_is_repeatable(search.expression)) {
        const struct expression *column = expression_first_column(search.expression);
        search.table = column ? column->binding->value.lineage.table : NULL;
        search.column = NO_COLUMN;
    }
    return search_indexes(&search);
}

struct indexed find_indexed_column(const struct lineage *lineage, const struct catalog_collation *collation)
{
    return search_indexes(
        &(struct search){.table = lineage->table, .column = lineage->column, .collation = collation, .equality = true});
}

const struct catalog_collation *collation_to_force(const struct lowering *lowering, const struct use *use)
{
    const struct catalog_collation *collation = use->derivation.collation;
    struct expression *sides[] = {use->left, use->right};
    bool may_use_index =
        use->filters || use->kind == USE_TERM || use->kind == USE_DISTINCT || use->kind == USE_FUNCTION;
    /* A stored object must not come to depend on an index, nor on what two locales have in common in this ICU. */
    for (size_t i = 0; may_use_index && !lowering->edits->marked && i < COUNT_OF(sides); i++) {
        struct indexed indexed =
            sides[i] ? find_indexed(lowering, sides[i], collation, use_is_equality(use)) : (struct indexed){0};
        if (indexed.plain) {
            return indexed.plain->collation;
        }
    }
    return collation;
}
