/* The rules by which an expression gets its collation: ours, and beside them SQLite's. */
#include "core/analysis/walk.h"

struct value value_coercible(const struct walk *walk)
{
    return (struct value){.derivation.collation = walk->analysis->catalog->binary};
}

struct derivation derivation_merge(struct derivation left, struct derivation right)
{
    if (left.strength != right.strength) {
        return left.strength > right.strength ? left : right;
    }
    if (!catalog_collations_agree(left.collation, right.collation)) {
        left.rival = right.origin;
    } else if (!left.rival) {
        left.rival = right.rival;
    }
    return left;
}

const struct catalog_collation *native_choice(const struct walk *walk, struct native_derivation left,
                                              struct native_derivation right)
{
    bool left_wins = left.explicit || (left.collation && !right.explicit);
    const struct catalog_collation *chosen = left_wins ? left.collation : right.collation;
    return chosen ? chosen : walk->analysis->catalog->binary;
}

struct value value_collated(struct walk *walk, struct value value, const struct catalog_collation *collation,
                            collato_span span)
{
    struct origin *origin = ARENA_NEW(walk->arena, struct origin);
    *origin = (struct origin){.collation = collation, .span = walk_span(walk, span)};
    value.derivation = (struct derivation){collation, STRENGTH_EXPLICIT, origin, NULL};
    value.native = (struct native_derivation){collation, true};
    return value;
}

struct value value_as_column(const struct walk *walk, struct value value)
{
    if (value.derivation.strength == STRENGTH_EXPLICIT) {
        value.derivation.strength = STRENGTH_IMPLICIT;
    }
    value.native.collation = native_choice(walk, value.native, (struct native_derivation){0});
    value.native.explicit = false;
    return value;
}

/* Whether the operand at this position gives its collation to the whole. */
static bool flows(const struct expression *expression, size_t position)
{
    size_t count = expression->operands.count;
    switch (expression->kind) {
    case EXPRESSION_BINARY:
        return expression->operation == OPERATION_CONCATENATE ||
               (expression->operation == OPERATION_EXTRACT && position == 0);
    case EXPRESSION_CASE:
        return (expression->choice.has_else && position == count - 1) ||
               (position > 0 && (position - expression->choice.has_base) % 2 == 1);
    case EXPRESSION_CALL: {
        enum flow flow = expression->binding->function->flow;
        return flow == FLOW_ALL || (flow == FLOW_FIRST && position == 0) ||
               (flow == FLOW_BRANCHES && (position % 2 == 1 || position == count - 1));
    }
    default:
        return false;
    }
}

static struct value derive_cast(const struct walk *walk, const struct expression *cast)
{
    const struct value *operand = &operand_of(cast, 0)->binding->value;
    struct value value = value_coercible(walk);
    value.affinity = cast->type.length ? affinity_of_type(cast->type) : AFFINITY_NUMERIC;
    value.native = operand->native;
    if (value.affinity == AFFINITY_TEXT) {
        value.derivation = operand->derivation;
    }
    return value;
}

static struct value derive_subquery(const struct walk *walk, const struct select *select)
{
    const struct field_list *fields = &select->binding->fields;
    struct value value = fields->count ? value_as_column(walk, fields->items[0].value) : value_coercible(walk);
    value.native = (struct native_derivation){0};
    value.lineage = (struct lineage){0};
    return value;
}

struct value derive_value(const struct walk *walk, const struct expression *expression)
{
    if (expression->kind == EXPRESSION_CAST) {
        return derive_cast(walk, expression);
    }
    if (expression->kind == EXPRESSION_SUBQUERY) {
        return derive_subquery(walk, expression->select);
    }
    if (expression->kind == EXPRESSION_UNARY && expression->operation == OPERATION_PLUS) {
        const struct value *operand = &operand_of(expression, 0)->binding->value;
        return (struct value){.derivation = operand->derivation, .native = operand->native};
    }
    struct value value = value_coercible(walk);
    for (size_t i = 0; i < expression->operands.count; i++) {
        const struct value *operand = &operand_of(expression, i)->binding->value;
        if (flows(expression, i)) {
            value.derivation = derivation_merge(value.derivation, operand->derivation);
        }
        /* In SQLite only a COLLATE clause gets out of an expression, and it gets out of any. */
        if (operand->native.explicit && !value.native.explicit) {
            value.native = operand->native;
        }
    }
    return value;
}
