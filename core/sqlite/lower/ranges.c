/* Turns a prefix test into an index range. The test stays, so the range need only take in every match.
 *
 *   v LIKE ?   (collato_like('C', v, ?1) AND v >= collato_like_from('C', ?1) AND v < collato_like_to('C', ?1)) */
#include "core/sqlite/lower/lowering.h"

static bool is_constant(const struct expression *expression)
{
    return expression_is_repeatable(expression) && !expression_first_column(expression);
}

/* A number can match a pattern but lies below all text, so a value that may be one needs a range of its own. */
static bool may_be_number(struct expression *subject)
{
    const struct expression *core = without_collate(subject);
    bool cased = core->kind == EXPRESSION_CALL && core->binding->function->role == FUNCTION_CASING;
    return !cased && core->binding->value.affinity != AFFINITY_TEXT;
}

/* The index of ILIKE is one under the case-ignoring form of the text's collation. */
static struct indexed find_range_index(struct lowering *lowering, const struct use *use)
{
    struct catalog_collation wanted = *use->derivation.collation;
    collato_collation *ignoring = NULL;
    if (use->expression->operation == OPERATION_ILIKE) {
        if (!use->left_value->lineage.table ||
            collation_open_ignoring_case(wanted.rules, &ignoring, NULL) != COLLATO_OK) {
            return (struct indexed){0};
        }
        /* The search of a plain column allocates nothing, so nothing jumps past the release. */
        wanted.rules = ignoring;
    }
    struct indexed indexed = find_indexed(lowering, use->left, &wanted, false);
    if (ignoring) {
        collation_release(ignoring);
    }
    return indexed;
}

struct range {
    const struct use *use;
    const struct catalog_term *term;
    struct expression *escape;
};

static void add_subject(struct lowering *lowering, struct phrase *phrase, const struct range *range)
{
    if (range->term->keyed) {
        phrase_add_key(lowering, phrase, (struct keying){FUNCTION_KEY, range->term->collation, NULL}, range->use->left);
    } else if (range->use->left->kind == EXPRESSION_COLUMN &&
               shows_collation(range->use->left, range->term->collation)) {
        phrase_add_expression(lowering, phrase, range->use->left);
    } else {
        phrase_add(phrase, "(");
        phrase_add_expression(lowering, phrase, range->use->left);
        phrase_add(phrase, ")");
        phrase_add_collate(phrase, range->term->collation);
    }
}

static void add_bound(struct lowering *lowering, struct phrase *phrase, const struct range *range, const char *relation,
                      const char *function)
{
    add_subject(lowering, phrase, range);
    phrase_add(phrase, relation);
    if (range->term->keyed) {
        phrase_add_call(phrase, FUNCTION_KEY, range->term->collation);
    }
    phrase_add_call(phrase, function, range->term->collation);
    phrase_add_expression(lowering, phrase, range->use->right);
    if (range->escape) {
        phrase_add(phrase, ", ");
        phrase_add_expression(lowering, phrase, range->escape);
    }
    phrase_add(phrase, range->term->keyed ? "))" : ")");
}

void narrow_to_prefix(struct lowering *lowering, const struct use *use)
{
    struct expression *whole = use->expression;
    bool like = use->kind == USE_LIKE;
    struct range range = {use, NULL, whole->operands.count == 3 ? operand_of(whole, 2) : NULL};
    if (!use->filters ||
        (like ? pattern_starts_with_wildcard(lowering->analysis, use->right)
              : strcmp(whole->binding->function->name, FUNCTION_STARTS_WITH) != 0) ||
        !is_constant(use->right) || (range.escape && !is_constant(range.escape)) ||
        !expression_is_repeatable(use->left) || use->left_value->affinity >= AFFINITY_NUMERIC) {
        return;
    }
    struct indexed indexed = find_range_index(lowering, use);
    range.term = indexed.plain ? indexed.plain : indexed.sortkey;
    if (!range.term) {
        return;
    }
    struct phrase after = phrase_of(lowering->edits, " AND (");
    add_bound(lowering, &after, &range, " >= ", like ? FUNCTION_LIKE_FROM : FUNCTION_PREFIX_FROM);
    phrase_add(&after, " AND ");
    add_bound(lowering, &after, &range, " < ", like ? FUNCTION_LIKE_TO : FUNCTION_PREFIX_TO);
    if (may_be_number(use->left)) {
        phrase_add(&after, " OR ");
        add_subject(lowering, &after, &range);
        phrase_add(&after, " BETWEEN -9e999 AND 9e999");
    }
    phrase_add(&after, "))");
    edit_wrap(lowering->edits, whole->span, phrase_of(lowering->edits, "("), after, EDIT_CONTEXT);
}
