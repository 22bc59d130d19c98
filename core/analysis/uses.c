/* Finds the comparisons that an expression makes, and the collation of each. */
#include "core/analysis/walk.h"

/* One element of a row value. A value that is no row is its own only element. */
struct element {
    struct expression *expression;
    const struct value *value;
};

static size_t row_width(const struct expression *expression)
{
    if (expression->kind == EXPRESSION_SUBQUERY) {
        size_t count = expression->select->binding->fields.count;
        return count ? count : 1;
    }
    return expression->kind == EXPRESSION_VECTOR ? expression->operands.count : 1;
}

static struct element row_element(struct walk *walk, struct expression *row, size_t position)
{
    if (row_width(row) == 1) {
        return (struct element){row, &row->binding->value};
    }
    if (row->kind == EXPRESSION_VECTOR) {
        return (struct element){operand_of(row, position), &operand_of(row, position)->binding->value};
    }
    struct value *value = ARENA_NEW(walk->arena, struct value);
    *value = value_as_column(walk, row->select->binding->fields.items[position].value);
    return (struct element){NULL, value};
}

static struct use pair_use(const struct walk *walk, struct use use, struct element left, struct element right)
{
    use.left = left.expression;
    use.right = right.expression;
    use.left_value = left.value;
    use.right_value = right.value;
    use.derivation = derivation_merge(left.value->derivation, right.value->derivation);
    use.native = native_choice(walk, left.value->native, right.value->native);
    return use;
}

static bool is_null(const struct expression *expression)
{
    return expression->kind == EXPRESSION_LITERAL && expression->literal.kind == LITERAL_NULL;
}

/* Rows of different widths are left for SQLite to refuse. */
static void note_pair(struct walk *walk, struct use use, struct expression *left, struct expression *right)
{
    size_t width = row_width(left);
    if (width != row_width(right) || is_null(left) || is_null(right)) {
        return;
    }
    use.in_row = width > 1;
    for (use.element = 0; use.element < width; use.element++) {
        walk_note_use(walk,
                      pair_use(walk, use, row_element(walk, left, use.element), row_element(walk, right, use.element)));
    }
}

static void note_case(struct walk *walk, struct use use)
{
    struct expression *choice = use.expression;
    use.kind = USE_CASE;
    for (size_t i = 1; choice->choice.has_base && i + 1 < choice->operands.count; i += 2) {
        use.span = (collato_span){operand_of(choice, 0)->span.start, operand_of(choice, i)->span.end};
        note_pair(walk, use, operand_of(choice, 0), operand_of(choice, i));
    }
}

static void note_in(struct walk *walk, struct use use)
{
    struct expression *in = use.expression;
    struct expression *row = operand_of(in, 0);
    size_t width = row_width(row);
    const struct field_list *fields = in->kind == EXPRESSION_IN_SELECT ? &in->select->binding->fields : NULL;
    if (fields ? fields->count != width : in->operands.count == 1) {
        return;
    }
    use.kind = fields ? USE_IN_SELECT : USE_IN_LIST;
    use.in_row = width > 1;
    for (use.element = 0; use.element < width; use.element++) {
        struct element left = row_element(walk, row, use.element);
        struct use one = pair_use(walk, use, left, left);
        one.right = NULL;
        one.right_value = NULL;
        if (fields) {
            one = pair_use(walk, use, left, (struct element){NULL, &fields->items[use.element].value});
        }
        for (size_t i = 1; i < in->operands.count; i++) {
            if (row_width(operand_of(in, i)) == width) {
                const struct value *item = row_element(walk, operand_of(in, i), use.element).value;
                one.derivation = derivation_merge(one.derivation, item->derivation);
            }
        }
        walk_note_use(walk, one);
    }
}

/* SQLite's LIKE takes no collation, so there is no choice of its to differ from. */
static void note_match(struct walk *walk, struct use use, enum use_kind kind, size_t text, size_t pattern)
{
    struct expression *left = operand_of(use.expression, text);
    struct expression *right = operand_of(use.expression, pattern);
    use.kind = kind;
    use = pair_use(walk, use, (struct element){left, &left->binding->value},
                   (struct element){right, &right->binding->value});
    use.native = use.derivation.collation;
    if (!walk->mode.legacy) {
        walk_note_use(walk, use);
    }
}

static void note_call(struct walk *walk, struct use use)
{
    struct expression *call = use.expression;
    enum function_role role = call->binding->function->role;
    size_t count = call->operands.count;
    if (role == FUNCTION_MATCHES && (count == 2 || count == 3)) {
        note_match(walk, use, USE_LIKE, 1, 0);
    } else if (role == FUNCTION_SEARCHES && count == 2) {
        note_match(walk, use, USE_SEARCH, 0, 1);
    } else if (count > 0 && (role == FUNCTION_COMPARES || call->call->distinct)) {
        use.kind = USE_FUNCTION;
        use.left = operand_of(call, 0);
        use.left_value = &use.left->binding->value;
        use.derivation = role == FUNCTION_COMPARES ? call->binding->value.derivation : use.left_value->derivation;
        for (size_t i = 0; !use.native && i < count; i++) {
            use.native = operand_of(call, i)->binding->value.native.collation;
        }
        use.native = use.native ? use.native : walk->analysis->catalog->binary;
        walk_note_use(walk, use);
    }
}

static bool is_null_test(const struct expression *expression)
{
    return expression->operation == OPERATION_ISNULL ||
           (expression->operation == OPERATION_IS && is_null(operand_of(expression, 1)));
}

void note_uses(struct walk *walk, struct expression *expression, bool filters)
{
    if (filters && !walk->mode.silent && !walk->mode.legacy && is_null_test(expression)) {
        *ARENA_APPEND(walk->arena, walk->analysis->null_tests, walk->analysis->null_test_count) = expression;
    }
    if (expression->kind == EXPRESSION_BINARY || expression->kind == EXPRESSION_UNARY || walk->mode.silent) {
        return;
    }
    struct use use = {.expression = expression, .span = expression->span, .filters = filters && !expression->negated};
    switch (expression->kind) {
    case EXPRESSION_COMPARISON:
        note_pair(walk, use, operand_of(expression, 0), operand_of(expression, 1));
        break;
    case EXPRESSION_BETWEEN:
        use.kind = USE_BETWEEN;
        note_pair(walk, use, operand_of(expression, 0), operand_of(expression, 1));
        note_pair(walk, use, operand_of(expression, 0), operand_of(expression, 2));
        break;
    case EXPRESSION_CASE:
        use.filters = false;
        note_case(walk, use);
        break;
    case EXPRESSION_IN_LIST:
    case EXPRESSION_IN_SELECT:
        note_in(walk, use);
        break;
    case EXPRESSION_LIKE:
        if (expression->operation != OPERATION_OTHER_MATCH) {
            note_match(walk, use, USE_LIKE, 0, 1);
        }
        break;
    case EXPRESSION_CALL:
        note_call(walk, use);
        break;
    default:
        break;
    }
}

void note_term(struct walk *walk, enum use_kind kind, struct expression *term)
{
    const struct value *value = &term->binding->value;
    walk_note_use(walk, (struct use){.kind = kind,
                                     .span = term->span,
                                     .derivation = value->derivation,
                                     .native = native_choice(walk, value->native, value->native),
                                     .left = term,
                                     .left_value = value});
}
