/* Terms of ORDER BY and GROUP BY, which may stand for a result column by its number or alias. */
#include "core/analysis/walk.h"

#include <stdlib.h>

/* The position that a term such as 2 or +2 names, or NO_COLUMN. */
static size_t numbered_position(const struct walk *walk, const struct expression *term, size_t count)
{
    while (term->kind == EXPRESSION_UNARY && term->operation == OPERATION_PLUS) {
        term = operand_of(term, 0);
    }
    if (term->kind != EXPRESSION_LITERAL || term->literal.kind != LITERAL_INTEGER) {
        return NO_COLUMN;
    }
    collato_text digits = arena_copy(walk->arena, text_slice(walk->mode.source, term->literal.span));
    bool hexadecimal = digits.length > 2 && ascii_lower(digits.data[1]) == 'x';
    unsigned long long number = strtoull(digits.data, NULL, hexadecimal ? 16 : 10);
    return number >= 1 && number <= count ? (size_t)number - 1 : NO_COLUMN;
}

static const struct field *aliased_field(const struct scope *scope, const struct expression *term)
{
    bool bare = term->kind == EXPRESSION_COLUMN && !term->column->table.text.data;
    return bare ? scope_find_alias(scope, term->column->column.text) : NULL;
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

/* An alias beats a column of the same name in ORDER BY alone. */
void analyse_term(struct walk *walk, struct expression *term, enum clause clause, struct field_list fields)
{
    struct expression *core = without_collate(term);
    size_t position = numbered_position(walk, core, fields.count);
    const struct field *field = position != NO_COLUMN ? &fields.items[position] : NULL;
    if (!field && clause == CLAUSE_ORDER_BY) {
        field = aliased_field(walk->place.scope, core);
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
