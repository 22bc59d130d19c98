/* Terms of ORDER BY and GROUP BY, which may stand for a result column by its number or alias. */
#include "core/analysis/walk.h"

#include <stdlib.h>

/* The position that a term such as 2, +2 or -(-2) names, or NO_COLUMN. */
static size_t numbered_position(const struct walk *walk, const struct expression *term, size_t count)
{
    bool negative = false;
    for (; term->operation == OPERATION_PLUS || term->operation == OPERATION_MINUS; term = operand_of(term, 0)) {
        negative ^= term->operation == OPERATION_MINUS;
    }
    if (negative || term->kind != EXPRESSION_LITERAL || term->literal.kind != LITERAL_INTEGER) {
        return NO_COLUMN;
    }
    collato_text digits = arena_copy(walk->arena, text_slice(walk->mode.source, term->literal.span));
    bool hexadecimal = digits.length > 2 && ascii_lower(digits.data[1]) == 'x';
    unsigned long long number = strtoull(digits.data, NULL, hexadecimal ? 16 : 10);
    return number >= 1 && number <= count ? (size_t)number - 1 : NO_COLUMN;
}

static bool is_bare_name(const struct expression *term)
{
    return term->kind == EXPRESSION_COLUMN && !term->column->table.text.data;
}

static const struct field *aliased_field(const struct scope *scope, const struct expression *term)
{
    return is_bare_name(term) ? scope_find_alias(scope, term->column->column.text) : NULL;
}

/* Whether the name means this column of `star` in an expression too, where results have no say. */
static bool names_it_anyway(const struct scope *scope, const struct result_column *star, collato_text name)
{
    size_t holders = 0;
    for (size_t r = 0; r < scope->relation_count; r++) {
        const struct relation *relation = scope->relations[r];
        bool merged = !star->table.text.data && scope_find_merge(scope, relation, name);
        holders += !merged && relation_find(relation, name) != NO_COLUMN;
    }
    return holders == 1;
}

/* The first result with the term's name, from an alias or from *. NULL if the term is as well read as an expression. */
static const struct field *named_result(const struct scope *scope, const struct expression *term)
{
    for (size_t r = 0; scope->results && is_bare_name(term) && r < scope->results->count; r++) {
        const struct result_column *result = &scope->results->items[r];
        size_t end = r + 1 < scope->results->count ? scope->result_positions[r + 1] : scope->result_fields.count;
        bool named = !result->expression || result->alias.text.data;
        for (size_t i = scope->result_positions[r]; named && i < end; i++) {
            const struct field *field = &scope->result_fields.items[i];
            if (name_equals(field->name, term->column->column.text)) {
                return !result->expression && names_it_anyway(scope, result, field->name) ? NULL : field;
            }
        }
    }
    return NULL;
}

static void bind_to_result(struct walk *walk, struct expression *term, const struct field *field)
{
    if (term->kind == EXPRESSION_COLLATE) {
        bind_to_result(walk, operand_of(term, 0), field);
        bind_collate(walk, term);
        return;
    }
    for (; term; term = term->operands.count ? operand_of(term, 0) : NULL) {
        term->binding = ARENA_NEW(walk->arena, struct expression_binding);
        *term->binding = (struct expression_binding){.value = field->value, .field = field, .alias = true};
    }
}

/* A result beats a column of the same name in ORDER BY alone. */
void analyse_term(struct walk *walk, struct expression *term, enum clause clause, struct field_list fields)
{
    struct expression *core = without_collate(term);
    size_t position = numbered_position(walk, core, fields.count);
    const struct field *field = position != NO_COLUMN ? &fields.items[position] : NULL;
    if (!field && clause == CLAUSE_ORDER_BY) {
        field = named_result(walk->place.scope, core);
    }
    if (field) {
        bind_to_result(walk, term, field);
    } else {
        analyse_expression(walk, term);
    }
    walk->place.clause = clause;
    note_term(walk, USE_TERM, term);
    walk->place.clause = CLAUSE_OTHER;
}

void analyse_order(struct walk *walk, struct ordering_list order, struct field_list fields)
{
    for (size_t i = 0; i < order.count; i++) {
        analyse_term(walk, order.items[i].expression, CLAUSE_ORDER_BY, fields);
    }
}

static size_t position_in_arm(const struct walk *walk, const struct scope *scope, struct expression *term)
{
    const struct field_list *fields = &scope->result_fields;
    const struct field *aliased = aliased_field(scope, term);
    for (size_t i = 0; !aliased && i < fields->count; i++) {
        const struct field *field = &fields->items[i];
        if (field->expression
                ? expressions_match(walk->mode.source, field->expression, walk->mode.source, term)
                : term->kind == EXPRESSION_COLUMN && name_equals(field->name, term->column->column.text)) {
            return i;
        }
    }
    return aliased ? (size_t)(aliased - fields->items) : NO_COLUMN;
}

/* A term that repeats an arm's expression is analysed in that arm's scope, so that both are lowered alike and SQLite
 * still sees that they match. */
size_t analyse_compound_term(struct walk *walk, struct select *select, const struct scope *scopes,
                             struct expression *term)
{
    const struct field_list *fields = &select->binding->fields;
    struct expression *core = without_collate(term);
    size_t position = numbered_position(walk, core, fields->count);
    for (size_t a = 0; position == NO_COLUMN && a < select->arm_count; a++) {
        walk->place.scope = &scopes[a];
        position = position_in_arm(walk, &scopes[a], core);
    }
    analyse_expression(walk, term);
    if (core != term) {
        note_term(walk, USE_TERM, term);
    }
    return core == term && position < fields->count ? position : NO_COLUMN;
}
