/* Adds a COLLATE wherever SQLite might choose another collation than ours.
 *
 *   trim(name) = 'x'   trim(name) COLLATE ORDINAL_NOCASE = 'x'
 *
 * An outer COLLATE on the left side beats everything else in SQLite, and costs neither affinity nor an index. So in
 * doubt we add one. */
#include "core/sqlite/lower/lowering.h"

/* What SQLite will derive for a lowered expression. */
struct sight {
    const struct catalog_collation *collation; /* NULL if it has none, or if it is not sure. */
    bool explicit;
    bool unsure;
};

static const struct sight UNSURE = {.explicit = true, .unsure = true};

enum {
    COLLATE_UNKNOWN,
    COLLATE_ABSENT,
    COLLATE_HELD
};

/* Uses are lowered from the inside out, so what is below an operand no longer changes and can be remembered. */
bool holds_collate(struct expression *expression)
{
    struct expression_binding *binding = expression->binding;
    if (binding->forced || binding->alias || expression->kind == EXPRESSION_COLLATE) {
        return true;
    }
    for (size_t i = 0; binding->holds_collate == COLLATE_UNKNOWN && i < expression->operands.count; i++) {
        binding->holds_collate = holds_collate(operand_of(expression, i)) ? COLLATE_HELD : COLLATE_UNKNOWN;
    }
    if (binding->holds_collate == COLLATE_UNKNOWN) {
        binding->holds_collate = COLLATE_ABSENT;
    }
    return binding->holds_collate == COLLATE_HELD;
}

static struct sight sight_of(struct expression *expression)
{
    if (!expression) {
        return UNSURE;
    }
    const struct expression_binding *binding = expression->binding;
    const struct catalog_collation *derived = binding->value.derivation.collation;
    if (binding->forced || expression->kind == EXPRESSION_COLLATE) {
        return (struct sight){binding->forced ? binding->forced : derived, true, false};
    }
    if (binding->field && !binding->alias) {
        bool unsure = binding->field->unreliable;
        return (struct sight){unsure || !binding->value.native.collation ? NULL : derived, false, unsure};
    }
    if (expression->kind == EXPRESSION_CAST || expression->operation == OPERATION_PLUS) {
        return sight_of(operand_of(expression, 0));
    }
    return holds_collate(expression) ? UNSURE : (struct sight){0};
}

static bool shows(struct sight sight, const struct catalog_collation *collation)
{
    if (!sight.collation) {
        return !sight.unsure && collation_is_binary(collation);
    }
    return name_equals(current_stored_name(sight.collation), current_stored_name(collation));
}

bool shows_collation(struct expression *expression, const struct catalog_collation *collation)
{
    return shows(sight_of(expression), collation);
}

static struct sight sight_of_pair(struct sight left, struct sight right)
{
    return left.explicit || ((left.collation || left.unsure) && !right.explicit) ? left : right;
}

void force_collation(struct lowering *lowering, struct expression *expression,
                     const struct catalog_collation *collation)
{
    if (expression->binding->forced != collation) {
        bool bare = expression->binding->forced || expression_is_primary(expression);
        struct phrase after = phrase_of(lowering->edits, bare ? "" : ")");
        phrase_add_collate(&after, collation);
        edit_wrap(lowering->edits, expression->span, phrase_of(lowering->edits, bare ? "" : "("), after, EDIT_CONTEXT);
        expression->binding->forced = collation;
    }
}

void pin_expression(struct lowering *lowering, struct expression *expression, const struct catalog_collation *collation,
                    bool exactly)
{
    struct sight sight = sight_of(expression);
    if (!shows(sight, collation) || (exactly && !sight.collation)) {
        force_collation(lowering, expression, collation);
    }
}

/* In a list only the left side counts, but SQLite turns IN (x) into = +x. */
static struct sight sight_of_right(const struct use *use)
{
    const struct expression *whole = use->expression;
    if (use->kind == USE_IN_LIST) {
        bool unsure = use->in_row || is_list_or_subquery(whole) ||
                      (whole->operands.count == 2 && holds_collate(operand_of(whole, 1)));
        return unsure ? UNSURE : (struct sight){0};
    }
    if (use->kind == USE_IN_SELECT) {
        const struct select *select = whole->select;
        bool simple =
            select->arm_count == 1 && select->arms[0].row_count == 0 && select->arms[0].distinct_span.end == 0;
        return simple ? sight_of(select->binding->fields.items[use->element].expression) : UNSURE;
    }
    return sight_of(use->right);
}

/* The pairs of BETWEEN and CASE share their left side, which can carry a COLLATE only if they all want the same. */
static bool is_uniform(struct use_group group)
{
    for (size_t i = 0; i < group.count; i++) {
        const struct use *use = &group.uses[i];
        if (!catalog_collations_agree(use->derivation.collation, group.uses[use->element].derivation.collation)) {
            return false;
        }
    }
    return true;
}

static void force_pair(struct lowering *lowering, const struct use *use, bool uniform)
{
    const struct catalog_collation *collation = collation_to_force(lowering, use);
    struct sight left = sight_of(use->left);
    /* SQLite picks an index for IN by the left side's collation alone. */
    bool misleads = use->kind == USE_IN_SELECT && !shows(left, collation);
    if (!misleads && shows(sight_of_pair(left, sight_of_right(use)), collation)) {
        return;
    }
    if (!uniform && (left.explicit || !use->right)) {
        lowering_refuse(lowering, use->expression->span, "the parts of this compare under different collations",
                        "put a COLLATE on its first operand");
    }
    struct expression *side = uniform && use->left ? use->left : use->right;
    if (side) {
        force_collation(lowering, side, collation);
    }
}

/* Whether the side holds a column and is compared under anything but that column's own collation. */
static bool is_recollated(const struct expression *side, const struct catalog_collation *collation)
{
    const struct expression *column = expression_first_column(side);
    if (!column) {
        return false;
    }
    const struct lineage *lineage = &column->binding->value.lineage;
    if (!lineage->table) {
        return !collation_is_binary(collation) || column->binding->field->unreliable;
    }
    return lineage->table->columns[lineage->column].collation != collation ||
           (!side->binding->value.lineage.table && !collation_is_binary(collation));
}

/* To use an index, SQLite turns v = a OR v = b into v IN (a, b), which has one collation and takes it from v alone.
 * It leaves (v = a AND 1) OR v = b as it is, and can still search an index for each side. */
static void keep_alternative_apart(struct lowering *lowering, const struct use *use)
{
    const struct expression *whole = use->expression;
    const struct catalog_collation *collation = collation_to_force(lowering, use);
    bool is_equals = whole->operation == OPERATION_EQUAL || (use->kind == USE_IN_LIST && whole->operands.count == 2);
    if (is_equals && whole->binding->under_or && !use->in_row &&
        (is_recollated(operand_of(whole, 0), collation) || is_recollated(operand_of(whole, 1), collation))) {
        edit_wrap(lowering->edits, whole->span, phrase_of(lowering->edits, "("), phrase_of(lowering->edits, " AND 1)"),
                  EDIT_CONTEXT);
    }
}

/* For (a, b) IN (...), SQLite may search an index on b that has a's collation. It searches none for +(... IN ...).
 * A stored object can't know which indexes there will be. */
static void keep_row_off_index(struct lowering *lowering, struct use_group group)
{
    const struct catalog_collation *first = collation_to_force(lowering, group.uses);
    for (size_t i = 1; i < group.count; i++) {
        const struct use *use = &group.uses[i];
        if (use->left && use->left->binding->field && !catalog_collations_agree(use->derivation.collation, first) &&
            (lowering->edits->marked || find_indexed(lowering, use->left, first, false).plain)) {
            edit_wrap(lowering->edits, use->expression->span, phrase_of(lowering->edits, "+("),
                      phrase_of(lowering->edits, ")"), EDIT_CONTEXT);
            return;
        }
    }
}

/* SQLite takes the collation of the first argument that has one. */
static void force_arguments(struct lowering *lowering, const struct use *use)
{
    bool alone = use->expression->operands.count == 1;
    pin_expression(lowering, use->left, collation_to_force(lowering, use), !alone);
}

/* A number or an alias has the collation of its result, which only a compound query may yet change to another. */
static void force_term(struct lowering *lowering, const struct use *use)
{
    const struct expression_binding *binding = use->left->binding;
    const struct catalog_collation *collation = collation_to_force(lowering, use);
    bool inherits = binding->alias && use->select && use->select->arm_count == 1 && use->clause != CLAUSE_OTHER &&
                    shows_collation(binding->field->expression, collation);
    if (!binding->rewritten && !inherits) {
        pin_expression(lowering, use->left, collation, false);
    }
}

void force_uses(struct lowering *lowering, struct use_group group)
{
    const struct use *first = group.uses;
    switch (first->kind) {
    case USE_COMPARISON:
    case USE_BETWEEN:
    case USE_CASE:
    case USE_IN_LIST:
    case USE_IN_SELECT: {
        bool uniform = is_uniform(group);
        for (size_t i = 0; i < group.count; i++) {
            force_pair(lowering, &group.uses[i], uniform);
        }
        keep_alternative_apart(lowering, first);
        if (first->filters && (first->kind == USE_IN_LIST || first->kind == USE_IN_SELECT) && first->in_row) {
            keep_row_off_index(lowering, group);
        }
        if (!first->left) {
            pin_row_subquery(lowering, operand_of(first->expression, 0), first);
        }
        break;
    }
    case USE_FUNCTION:
        force_arguments(lowering, first);
        break;
    case USE_TERM:
        force_term(lowering, first);
        break;
    case USE_DISTINCT:
        pin_distinct_column(lowering, first);
        break;
    default:
        break;
    }
}
