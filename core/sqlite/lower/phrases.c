/* The pieces of SQL that several rewrites write. */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"

/* Only this machine's fingerprint is ever registered. */
collato_text current_stored_name(const struct catalog_collation *collation)
{
    return collation->drifted && collation->rules ? collation_stored_name(collation->rules) : collation->stored;
}

bool collation_is_binary(const struct catalog_collation *collation)
{
    return collation->rules && collation_family(collation->rules) == FAMILY_BINARY;
}

bool collation_is_sqlites(const struct catalog_collation *collation)
{
    return collation->rules && (collation_family(collation->rules) == FAMILY_SQLITE_NOCASE ||
                                collation_family(collation->rules) == FAMILY_SQLITE_RTRIM);
}

void phrase_add_call(struct phrase *phrase, const char *name, const struct catalog_collation *collation)
{
    phrase_add(phrase, name);
    phrase_add(phrase, "(");
    buffer_add_quoted(&phrase->text, current_stored_name(collation), '\'');
    phrase_add(phrase, ", ");
}

void phrase_add_collate(struct phrase *phrase, const struct catalog_collation *collation)
{
    buffer_add_collate(&phrase->text, current_stored_name(collation));
}

/* A second bare ? would be a new parameter. Giving the first its number changes no other's. */
static void number_parameter(struct lowering *lowering, struct expression *parameter)
{
    collato_span span = parameter->parameter.span;
    if (!parameter->binding->numbered && span.end - span.start == 1) {
        struct phrase numbered = phrase_of(lowering->edits, "");
        buffer_format(&numbered.text, "?%zu", parameter->parameter.number);
        edit_replace(lowering->edits, span, numbered, EDIT_MEANING);
        parameter->binding->numbered = true;
    }
}

static void number_parameters(struct lowering *lowering, struct expression *expression)
{
    if (expression->kind == EXPRESSION_PARAMETER) {
        number_parameter(lowering, expression);
    }
    for (size_t i = 0; i < expression->operands.count; i++) {
        number_parameters(lowering, operand_of(expression, i));
    }
}

void phrase_add_select(struct lowering *lowering, struct phrase *phrase, const struct select *select)
{
    for (size_t i = select->binding->first_parameter; i < select->binding->end_parameter; i++) {
        number_parameter(lowering, lowering->analysis->parameters[i]);
    }
    phrase_add_copy(phrase, select->span);
}

void phrase_add_affinity(struct phrase *phrase, const char *affinity)
{
    if (affinity) {
        phrase_add(phrase, ", ");
        buffer_add_quoted(&phrase->text, text_of(affinity), '\'');
    }
}

void phrase_add_expression(struct lowering *lowering, struct phrase *phrase, struct expression *expression)
{
    number_parameters(lowering, expression);
    phrase_add_copy(phrase, without_collate(expression)->span);
}

/* Keys compare as bytes, whatever COLLATE is left inside the call. */
static void close_key(struct phrase *phrase, struct keying keying, struct expression *expression)
{
    phrase_add_affinity(phrase, keying.affinity);
    phrase_add(phrase, holds_collate(without_collate(expression)) ? ") COLLATE BINARY" : ")");
}

void phrase_add_key(struct lowering *lowering, struct phrase *phrase, struct keying keying,
                    struct expression *expression)
{
    phrase_add_call(phrase, keying.function, keying.collation);
    phrase_add_expression(lowering, phrase, expression);
    close_key(phrase, keying, expression);
}

/* SQLite matches the call to an index by its text, so the outer COLLATE goes: v COLLATE x becomes key('x', v). */
void wrap_in_key(struct lowering *lowering, struct keying keying, struct expression *expression)
{
    struct phrase before = phrase_of(lowering->edits, "");
    struct phrase after = before;
    phrase_add_call(&before, keying.function, keying.collation);
    close_key(&after, keying, expression);
    for (struct expression *outer = expression; outer->kind == EXPRESSION_COLLATE; outer = operand_of(outer, 0)) {
        edit_replace(lowering->edits, outer->collate->span, phrase_of(lowering->edits, ""), EDIT_CONTEXT);
        outer->binding->rewritten = true;
    }
    edit_wrap(lowering->edits, expression->span, before, after, EDIT_CONTEXT);
    expression->binding->rewritten = true;
}
