/* Walks an expression from the leaves up, binding each node. */
#include "core/analysis/walk.h"

#include "core/sql/marks.h"

static void analyse_node(struct walk *walk, struct expression *expression, bool filters);

void analyse_expression(struct walk *walk, struct expression *expression)
{
    if (expression) {
        analyse_node(walk, expression, false);
    }
}

void analyse_condition(struct walk *walk, struct expression *condition, enum clause clause)
{
    if (condition) {
        walk->place.clause = clause;
        analyse_node(walk, condition, true);
        walk->place.clause = CLAUSE_OTHER;
    }
}

void analyse_expressions(struct walk *walk, struct expression_list list)
{
    for (size_t i = 0; i < list.count; i++) {
        analyse_node(walk, list.items[i], false);
    }
}

static void analyse_inner_term(struct walk *walk, struct expression *term)
{
    enum clause clause = walk->place.clause;
    walk->place.clause = CLAUSE_OTHER;
    analyse_node(walk, term, false);
    note_term(walk, USE_TERM, term);
    walk->place.clause = clause;
}

static void analyse_inner_order(struct walk *walk, struct ordering_list order)
{
    for (size_t i = 0; i < order.count; i++) {
        analyse_inner_term(walk, order.items[i].expression);
    }
}

void analyse_window(struct walk *walk, const struct window *window)
{
    for (size_t i = 0; i < window->partition.count; i++) {
        analyse_inner_term(walk, window->partition.items[i]);
    }
    analyse_inner_order(walk, window->order);
    analyse_expressions(walk, window->frame);
}

static void bind_call(struct walk *walk, struct expression *expression)
{
    struct analysis *analysis = walk->analysis;
    const struct call *call = expression->call;
    const struct function *function = expression->binding->function = function_find(call->name.text);
    walk->unrepeatable += !function->repeatable;
    analyse_inner_order(walk, call->order);
    analyse_expression(walk, call->filter);
    if (call->over) {
        analyse_window(walk, call->over);
    }
    if ((function->role == FUNCTION_CASING || function->role == FUNCTION_NAMES_COLLATION) &&
        expression->operands.count == 1 && !walk->mode.silent && !walk->mode.legacy) {
        *ARENA_APPEND(walk->arena, analysis->calls, analysis->call_count) = expression;
    }
}

void bind_collate_as(struct walk *walk, struct expression *expression, const struct catalog_collation *collation,
                     bool is_stored_form)
{
    const struct collate_clause *clause = expression->collate;
    expression->binding = ARENA_NEW(walk->arena, struct expression_binding);
    expression->binding->value =
        value_collated(walk, operand_of(expression, 0)->binding->value, collation, clause->span);
    walk_note_naming(walk, (struct naming_use){clause, collation, expression, is_stored_form});
}

void bind_collate(struct walk *walk, struct expression *expression)
{
    enum naming naming = walk->mode.legacy ? NAMING_STORED : NAMING_USER;
    bind_collate_as(walk, expression, walk_find_collation(walk, expression->collate, naming), walk->mode.legacy);
}

static void bind_node(struct walk *walk, struct expression *expression, bool filters)
{
    if (expression->kind == EXPRESSION_COLLATE) {
        bind_collate(walk, expression);
        return;
    }
    expression->binding = ARENA_NEW(walk->arena, struct expression_binding);
    switch (expression->kind) {
    case EXPRESSION_COLUMN:
        bind_column(walk, expression);
        return;
    case EXPRESSION_PARAMETER:
        *ARENA_APPEND(walk->arena, walk->analysis->parameters, walk->analysis->parameter_count) = expression;
        __attribute__((fallthrough));
    case EXPRESSION_LITERAL:
        expression->binding->value.derivation.collation = walk->analysis->catalog->binary;
        return;
    case EXPRESSION_CALL:
        bind_call(walk, expression);
        break;
    case EXPRESSION_IN_SELECT:
    case EXPRESSION_EXISTS:
    case EXPRESSION_SUBQUERY:
        analyse_select(walk, expression->select, ROLE_EXPRESSION, NULL);
        break;
    default:
        break;
    }
    expression->binding->value = derive_value(walk, expression);
    note_uses(walk, expression, filters);
}

static void analyse_node(struct walk *walk, struct expression *expression, bool filters)
{
    bool legacy = walk->mode.legacy;
    walk->mode.legacy |= expression->parenthesized && marks_sqlite_before(walk->mode.source, expression->span.start);
    if (expression->operands.count > 0) {
        bool logical = expression->operation == OPERATION_AND || expression->operation == OPERATION_OR;
        walk_descend(walk, expression->span);
        for (size_t i = 0; i < expression->operands.count; i++) {
            analyse_node(walk, operand_of(expression, i), filters && logical);
            operand_of(expression, i)->binding->under_or = expression->operation == OPERATION_OR;
        }
        walk->depth--;
    }
    bind_node(walk, expression, filters);
    for (size_t i = 0; i < expression->operands.count; i++) {
        expression->binding->correlated |= operand_of(expression, i)->binding->correlated;
    }
    walk->mode.legacy = legacy;
}
