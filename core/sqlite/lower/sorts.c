/* Sorts and groups on keys, which are made once a row and then compare as bytes, on SQLite's fastest path.
 *
 *   GROUP BY v ORDER BY 1   GROUP BY collato_key('C', v) ORDER BY collato_key('C', v)
 *
 * The same call is what a sort-key index holds. */
#include "core/sqlite/lower/lowering.h"

/* What the term sorts by, which for a number or an alias is that result. NULL if that can't be written again. */
static struct expression *sorted_expression(struct expression *term)
{
    const struct expression_binding *binding = without_collate(term)->binding;
    struct expression *expression = binding->alias ? binding->field->expression : term;
    return expression && expression_is_repeatable(expression) ? expression : NULL;
}

/* SQLite's own collations are left alone, so that a query on a plain file runs as it always did. */
static bool gains_from_keys(const struct catalog_collation *collation)
{
    return collation->has_key && !collation_is_sqlites(collation);
}

static struct indexed find_sort_index(const struct lowering *lowering, struct expression *term)
{
    return find_indexed(lowering, term, term->binding->value.derivation.collation, false);
}

static void put_on_key(struct lowering *lowering, struct expression *term, const struct catalog_collation *collation)
{
    struct keying keying = {FUNCTION_KEY, collation, NULL};
    struct expression *sorted = sorted_expression(term);
    if (sorted == term) {
        wrap_in_key(lowering, keying, term);
        return;
    }
    struct phrase key = phrase_of(lowering->edits, "");
    phrase_add_key(lowering, &key, keying, sorted);
    edit_replace(lowering->edits, term->span, key, EDIT_CONTEXT);
    for (; term; term = term->kind == EXPRESSION_COLLATE ? operand_of(term, 0) : NULL) {
        term->binding->rewritten = true;
    }
}

/* A term that a plain index holds stays as it is. With `sorts_all`, the others get keys even without an index.
 * Returns whether any did. */
static bool sort_term(struct lowering *lowering, struct expression *term, bool sorts_all)
{
    const struct catalog_collation *collation = term->binding->value.derivation.collation;
    if (collation_is_binary(collation) || !sorted_expression(term)) {
        return false;
    }
    struct indexed indexed = find_sort_index(lowering, term);
    if (indexed.plain || (!indexed.sortkey && !(sorts_all && gains_from_keys(collation)))) {
        return false;
    }
    put_on_key(lowering, term, indexed.sortkey ? indexed.sortkey->collation : collation);
    return true;
}

/* Under LIMIT, SQLite keeps only the best rows and compares most others once, which is cheaper than a key. After a
 * GROUP BY on keys, only the same keys let it keep the groups' order. */
void sort_on_keys(struct lowering *lowering, const struct select *select)
{
    bool grouped_on_keys = false;
    for (size_t a = 0; a < select->arm_count; a++) {
        const struct expression_list *terms = &select->arms[a].group_by;
        for (size_t i = 0; i < terms->count; i++) {
            grouped_on_keys |= sort_term(lowering, terms->items[i], !lowering->edits->marked);
        }
    }
    bool sorts_all =
        grouped_on_keys || (!lowering->edits->marked && !select->tail.limit && select->arms[0].distinct_span.end == 0);
    for (size_t i = 0; select->arm_count == 1 && i < select->tail.order.count; i++) {
        sort_term(lowering, select->tail.order.items[i].expression, sorts_all);
    }
}
