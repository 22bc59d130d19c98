/* Compares and classifies expressions. */
#include "core/analysis/shape.h"

#include "core/sql/parser.h"

bool expression_is_primary(const struct expression *expression)
{
    switch (expression->kind) {
    case EXPRESSION_UNARY:
    case EXPRESSION_BINARY:
    case EXPRESSION_COMPARISON:
    case EXPRESSION_LIKE:
    case EXPRESSION_BETWEEN:
    case EXPRESSION_IN_LIST:
    case EXPRESSION_IN_SELECT:
        return expression->parenthesized;
    default:
        return true;
    }
}

struct sources {
    collato_text a;
    collato_text b;
};

static bool nodes_match(const struct sources *sources, const struct expression *a, const struct expression *b)
{
    switch (a->kind) {
    case EXPRESSION_LITERAL:
        return a->literal.kind == b->literal.kind &&
               (a->literal.kind == LITERAL_STRING ? text_equals : name_equals)(text_slice(sources->a, a->literal.span),
                                                                               text_slice(sources->b, b->literal.span));
    case EXPRESSION_PARAMETER:
        return a->parameter.number == b->parameter.number;
    case EXPRESSION_COLUMN:
        return name_equals(a->column->column.text, b->column->column.text);
    case EXPRESSION_COLLATE:
        return name_equals(a->collate->name, b->collate->name);
    case EXPRESSION_CAST:
        return name_equals(a->type, b->type);
    case EXPRESSION_CASE:
        return a->choice.has_base == b->choice.has_base;
    case EXPRESSION_CALL:
        return name_equals(a->call->name.text, b->call->name.text) && a->call->distinct == b->call->distinct;
    case EXPRESSION_IN_SELECT:
    case EXPRESSION_EXISTS:
    case EXPRESSION_SUBQUERY:
        return false;
    default:
        return (a->operation != OPERATION_OTHER && a->operation != OPERATION_EXTRACT &&
                a->operation != OPERATION_OTHER_MATCH) ||
               name_equals(text_slice(sources->a, a->operator_span), text_slice(sources->b, b->operator_span));
    }
}

static bool trees_match(const struct sources *sources, const struct expression *a, const struct expression *b)
{
    if (a->kind != b->kind || a->operation != b->operation || a->negated != b->negated ||
        a->operands.count != b->operands.count || !nodes_match(sources, a, b)) {
        return false;
    }
    for (size_t i = 0; i < a->operands.count; i++) {
        if (!trees_match(sources, operand_of(a, i), operand_of(b, i))) {
            return false;
        }
    }
    return true;
}

bool expressions_match(collato_text a_source, struct expression *a, collato_text b_source, struct expression *b)
{
    return trees_match(&(struct sources){a_source, b_source}, without_collate(a), without_collate(b));
}

bool expression_is_term(const struct analysis *analysis, struct expression *expression,
                        const struct catalog_table *table, const struct catalog_index *index,
                        const struct catalog_term *term)
{
    expression = without_collate(expression);
    if (term->column != NO_COLUMN || expression->kind == EXPRESSION_COLUMN) {
        return term->column != NO_COLUMN && expression->kind == EXPRESSION_COLUMN &&
               name_equals(expression->column->column.text, table->columns[term->column].name);
    }
    struct expression *parsed;
    collato_status status = parse_expression(analysis->arena, term->expression,
                                             index->ours ? DIALECT_COLLATO : DIALECT_SQLITE, &parsed, NULL);
    if (status == COLLATO_ERROR_MEMORY) {
        arena_escape(analysis->arena, status);
    }
    return status == COLLATO_OK && expressions_match(analysis->source, expression, term->expression, parsed);
}

static bool node_is_repeatable(const struct expression *expression)
{
    const struct expression_binding *binding = expression->binding;
    switch (expression->kind) {
    case EXPRESSION_COLUMN:
        /* SQLite may put a subquery's or an alias's expression in place of each mention. */
        return binding->field && !binding->alias && binding->field->repeatable;
    case EXPRESSION_CALL:
        return binding->function->repeatable;
    case EXPRESSION_LITERAL:
    case EXPRESSION_PARAMETER:
    case EXPRESSION_UNARY:
    case EXPRESSION_BINARY:
    case EXPRESSION_CAST:
    case EXPRESSION_COLLATE:
        return true;
    default:
        return false;
    }
}

bool expression_is_repeatable(const struct expression *expression)
{
    bool repeatable = node_is_repeatable(expression);
    for (size_t i = 0; repeatable && i < expression->operands.count; i++) {
        repeatable = expression_is_repeatable(operand_of(expression, i));
    }
    return repeatable;
}

const struct expression *expression_first_column(const struct expression *expression)
{
    const struct expression *found = expression->binding->field ? expression : NULL;
    for (size_t i = 0; !found && i < expression->operands.count; i++) {
        found = expression_first_column(operand_of(expression, i));
    }
    return found;
}

collato_text *fields_distinct_names(struct arena *arena, struct field_list fields)
{
    collato_text *names = ARENA_ARRAY(arena, collato_text, fields.count);
    for (size_t i = 0; i < fields.count; i++) {
        unsigned repeats = 0;
        for (size_t earlier = 0; earlier < i; earlier++) {
            repeats += name_equals(fields.items[earlier].name, fields.items[i].name);
        }
        names[i] = repeats ? arena_format(arena, "%.*s:%u", TEXT_ARGUMENTS(fields.items[i].name), repeats)
                           : fields.items[i].name;
    }
    return names;
}

bool pattern_starts_with_wildcard(const struct analysis *analysis, struct expression *pattern)
{
    pattern = without_collate(pattern);
    while (pattern->operation == OPERATION_CONCATENATE) {
        pattern = without_collate(operand_of(pattern, 0));
    }
    if (pattern->kind != EXPRESSION_LITERAL || pattern->literal.kind != LITERAL_STRING) {
        return false;
    }
    char first = analysis->source.data[pattern->literal.span.start + 1];
    return first == '%' || first == '_';
}

bool use_is_equality(const struct use *use)
{
    enum operation operation = use->kind == USE_COMPARISON ? use->expression->operation : OPERATION_OTHER;
    return use->kind == USE_IN_LIST || use->kind == USE_IN_SELECT || operation == OPERATION_EQUAL ||
           operation == OPERATION_IS;
}
