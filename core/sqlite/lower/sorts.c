/* Sorts and groups on keys, which are made once a row and then compare as bytes, on SQLite's fastest path.
 *
 *   GROUP BY v ORDER BY 1   GROUP BY collato_key('C', v) ORDER BY collato_key('C', v)
 *
 * The same call is what a sort-key index holds. */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"

/* What the term sorts by, which for a number or an alias is that result. NULL if that can't be written again,
 * as an outer query's column can't in these clauses, or if it names no column: SQLite must see a number that is out of
 * range to refuse it. */
static struct expression *sorted_expression(struct expression *term)
{
    const struct expression_binding *binding = without_collate(term)->binding;
    struct expression *expression = binding->alias ? binding->field->expression : term;
    bool suits = expression && !expression->binding->correlated && expression_is_repeatable(expression) &&
                 expression_first_column(expression);
    return suits ? expression : NULL;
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

/* Whether the value is a column of the table that the arm reads alone. */
static bool is_own_column(const struct arm *arm, const struct value *value)
{
    return value->lineage.table && arm->from.count == 1 && value->lineage.relation->source == arm->from.items;
}

/* A number may stand for a column of *, which has no text to repeat. */
static void put_starred_on_key(struct lowering *lowering, struct expression *term,
                               const struct catalog_collation *collation)
{
    struct phrase key = phrase_of(lowering->edits, "");
    phrase_add_call(&key, FUNCTION_KEY, collation);
    buffer_add_quoted(&key.text, term->binding->field->name, '"');
    phrase_add(&key, ")");
    edit_replace(lowering->edits, term->span, key, EDIT_CONTEXT);
    term->binding->rewritten = true;
}

/* A term that a plain index holds stays as it is. With `sorts_all`, the others get keys even without an index.
 * Returns whether any did. */
static bool sort_term(struct lowering *lowering, const struct arm *arm, struct expression *term, bool sorts_all)
{
    const struct catalog_collation *collation = term->binding->value.derivation.collation;
    /* In a stored object, a rename would miss a name that only we wrote. */
    bool starred = term->binding->alias && !term->binding->field->expression && !lowering->edits->marked &&
                   is_own_column(arm, &term->binding->value);
    if (collation_is_binary(collation) || !(starred || sorted_expression(term))) {
        return false;
    }
    struct indexed indexed = find_sort_index(lowering, term);
    if (indexed.plain || (!indexed.sortkey && !(sorts_all && gains_from_keys(collation)))) {
        return false;
    }
    (starred ? put_starred_on_key : put_on_key)(lowering, term,
                                                indexed.sortkey ? indexed.sortkey->collation : collation);
    return true;
}

/* The only result of an arm that has no clause after WHERE, or NULL. */
static struct expression *lone_result(const struct arm *arm)
{
    bool simple = arm->results.count == 1 && arm->group_by.count == 0 && !arm->having && arm->window_count == 0;
    return simple ? arm->results.items[0].expression : NULL;
}

/* Finds the key of the arm's own column, if a sort-key index and no plain one has it in order. */
static bool find_ordered_key(const struct lowering *lowering, const struct arm *arm, struct expression *column,
                             struct keying *out)
{
    if (without_collate(column)->kind != EXPRESSION_COLUMN || !is_own_column(arm, &column->binding->value)) {
        return false;
    }
    struct indexed indexed = find_sort_index(lowering, column);
    *out = (struct keying){FUNCTION_KEY, indexed.sortkey ? indexed.sortkey->collation : NULL, NULL};
    return indexed.keys_suffice;
}

/*   SELECT DISTINCT v FROM t   SELECT v FROM t GROUP BY collato_key('C', v) */
static bool group_for_distinct(struct lowering *lowering, const struct arm *arm)
{
    struct expression *column = lone_result(arm);
    struct keying keying;
    if (arm->distinct_span.end == 0 || !column || !find_ordered_key(lowering, arm, column, &keying)) {
        return false;
    }
    struct phrase clause = phrase_of(lowering->edits, " GROUP BY ");
    phrase_add_key(lowering, &clause, keying, column);
    group_instead_of_distinct(lowering, arm, clause);
    return true;
}

/*   SELECT max(v) FROM t   ... WHERE collato_key('C', v) = (SELECT max(collato_key('C', v)) FROM t) */
static void narrow_to_extreme(struct lowering *lowering, const struct arm *arm)
{
    const struct expression *call = lone_result(arm);
    struct keying keying;
    if (!call || arm->where || call->kind != EXPRESSION_CALL || call->binding->function->role != FUNCTION_COMPARES ||
        call->operands.count != 1 || call->call->filter || call->call->over ||
        !find_ordered_key(lowering, arm, operand_of(call, 0), &keying)) {
        return;
    }
    struct phrase clause = phrase_of(lowering->edits, " WHERE ");
    phrase_add_key(lowering, &clause, keying, operand_of(call, 0));
    buffer_format(&clause.text, " = (SELECT %s(", call->binding->function->name);
    phrase_add_key(lowering, &clause, keying, operand_of(call, 0));
    phrase_add(&clause, ") FROM ");
    phrase_add_copy(&clause, arm->from.items[0].span);
    phrase_add(&clause, ")");
    edit_wrap(lowering->edits, arm->span, phrase_of(lowering->edits, ""), clause, EDIT_MEANING);
}

/* A window's terms get keys only to meet an index. */
static void sort_window(struct lowering *lowering, const struct arm *arm, const struct window *window)
{
    for (size_t i = 0; i < window->partition.count; i++) {
        sort_term(lowering, arm, window->partition.items[i], false);
    }
    for (size_t i = 0; i < window->order.count; i++) {
        sort_term(lowering, arm, window->order.items[i].expression, false);
    }
}

static void sort_windows(struct lowering *lowering, const struct arm *arm)
{
    for (size_t i = 0; i < arm->window_count; i++) {
        sort_window(lowering, arm, &arm->windows[i]);
    }
    for (size_t i = 0; i < arm->results.count; i++) {
        const struct expression *result = arm->results.items[i].expression;
        if (result && result->kind == EXPRESSION_CALL && result->call->over) {
            sort_window(lowering, arm, result->call->over);
        }
    }
}

/* Under LIMIT, SQLite keeps only the best rows and compares most others once, which is cheaper than a key. After a
 * GROUP BY on keys, only the same keys let it keep the groups' order. */
void sort_on_keys(struct lowering *lowering, const struct select *select)
{
    bool grouped_on_keys = false;
    for (size_t a = 0; a < select->arm_count; a++) {
        const struct arm *arm = &select->arms[a];
        for (size_t i = 0; i < arm->group_by.count; i++) {
            grouped_on_keys |= sort_term(lowering, arm, arm->group_by.items[i], !lowering->edits->marked);
        }
        grouped_on_keys |= group_for_distinct(lowering, arm);
        narrow_to_extreme(lowering, arm);
        sort_windows(lowering, arm);
    }
    bool sorts_all =
        grouped_on_keys || (!lowering->edits->marked && !select->tail.limit && select->arms[0].distinct_span.end == 0);
    for (size_t i = 0; select->arm_count == 1 && i < select->tail.order.count; i++) {
        sort_term(lowering, select->arms, select->tail.order.items[i].expression, sorts_all);
    }
}
