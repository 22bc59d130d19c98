/* Gives words our meaning without redefining SQLite's, and keeps the names of the results that this changes.
 *
 *   a NOT LIKE b ESCAPE c   (NOT collato_like('C', a, b, c))
 *   lower(a)                collato_lower(a) AS "lower(a)"
 *   collation(a)            iif(1, 'NOCASE', a)
 *   COLLATE NOCASE          COLLATE ORDINAL_NOCASE */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"
#include "core/sql/marks.h"

static void replace_by(struct lowering *lowering, collato_span span, const char *text)
{
    edit_replace(lowering->edits, span, phrase_of(lowering->edits, text), EDIT_MEANING);
}

static collato_span call_head(const struct expression *call)
{
    return (collato_span){call->call->name.span.start, call->call->arguments_start};
}

static void lower_casing(struct lowering *lowering, const struct expression *call)
{
    static const char *const functions[2][2] = {{FUNCTION_LOWER, FUNCTION_LOWER_TURKISH},
                                                {FUNCTION_UPPER, FUNCTION_UPPER_TURKISH}};
    const collato_collation *rules = call->binding->value.derivation.collation->rules;
    bool upper = name_equals(call->call->name.text, TEXT("upper"));
    replace_by(lowering, call->call->name.span, functions[upper][rules && collation_is_turkish(rules)]);
}

/* The argument stays, though it is never evaluated: it may hold parameters or an aggregate. */
static void lower_collation_call(struct lowering *lowering, const struct expression *call)
{
    struct phrase head = phrase_of(lowering->edits, "iif(1, ");
    buffer_add_quoted(&head.text, operand_of(call, 0)->binding->value.derivation.collation->name, '\'');
    phrase_add(&head, ", ");
    edit_replace(lowering->edits, call_head(call), head, EDIT_MEANING);
}

void lower_calls(struct lowering *lowering)
{
    for (size_t i = 0; i < lowering->analysis->call_count; i++) {
        const struct expression *call = lowering->analysis->calls[i];
        if (call->binding->function->role == FUNCTION_CASING) {
            lower_casing(lowering, call);
        } else {
            lower_collation_call(lowering, call);
        }
    }
}

static void lower_like_operator(struct lowering *lowering, const struct expression *like,
                                const struct catalog_collation *collation)
{
    struct phrase before = phrase_of(lowering->edits, like->negated ? "(NOT " : "");
    phrase_add_call(&before, like->operation == OPERATION_ILIKE ? FUNCTION_ILIKE : FUNCTION_LIKE, collation);
    collato_span span = {operand_of(like, 0)->span.start, operand_of(like, like->operands.count - 1)->span.end};
    edit_wrap(lowering->edits, span, before, phrase_of(lowering->edits, like->negated ? "))" : ")"), EDIT_MEANING);
    replace_by(lowering, like->operator_span, ",");
    if (like->operands.count == 3) {
        replace_by(lowering, like->escape_span, ",");
    }
}

bool lower_match(struct lowering *lowering, const struct use *use)
{
    const struct expression *match = use->expression;
    const struct catalog_collation *collation = use->derivation.collation;
    /* A schema that uses only SQLITE_NOCASE keeps SQLite's LIKE, so that the file needs nothing of ours. */
    bool native = lowering->edits->marked
                      ? collation->rules && collation_family(collation->rules) == FAMILY_SQLITE_NOCASE
                      : lowering->options->sqlite_like;
    if (use->kind == USE_LIKE && match->operation != OPERATION_ILIKE && native) {
        return false;
    }
    if (!collation->rules) {
        collato_text message =
            arena_format(lowering->arena, "can't match text under %.*s, whose rules are unknown here",
                         TEXT_ARGUMENTS(collation->name));
        lowering_refuse(lowering, use->span, message.data, "add a COLLATE with one of Collato's collations");
    }
    if (match->kind == EXPRESSION_LIKE) {
        lower_like_operator(lowering, match, collation);
    } else {
        struct phrase head = phrase_of(lowering->edits, "");
        phrase_add_call(&head, use->kind == USE_LIKE ? FUNCTION_LIKE_CALL : match->binding->function->name, collation);
        edit_replace(lowering->edits, call_head(match), head, EDIT_MEANING);
    }
    return true;
}

void lower_collation_names(struct lowering *lowering)
{
    for (size_t i = 0; i < lowering->analysis->naming_count; i++) {
        const struct naming_use *naming = &lowering->analysis->namings[i];
        collato_text stored = current_stored_name(naming->collation);
        if (!(naming->expression && naming->expression->binding->rewritten) &&
            !name_equals(naming->clause->name, stored)) {
            /* Without the mark, a dump that we read again would turn SQLite's NOCASE into ours. */
            bool ambiguous = naming->is_stored_form && collation_is_sqlites(naming->collation);
            struct phrase name = phrase_of(lowering->edits, ambiguous ? SQLITE_MARK : "");
            buffer_add_name(&name.text, stored);
            edit_replace(lowering->edits, naming->clause->name_span, name,
                         naming->is_stored_form ? EDIT_PERMANENT : EDIT_MEANING);
        }
    }
}

/* SQLite knows neither our names nor that a keyed index holds a collation, so REINDEX of one rebuilds every index. */
void lower_reindex(struct lowering *lowering, const struct qualified_name *object)
{
    const struct catalog_source *catalog = lowering->analysis->catalog;
    const struct catalog_table *table = NULL;
    const struct catalog_collation *collation = NULL;
    if (object->schema.text.data || !object->name.text.data) {
        return;
    }
    collato_status status = catalog->find_table(catalog->context, NO_TEXT, object->name.text, &table, NULL);
    if (status == COLLATO_OK && !table) {
        status = catalog->find_collation(catalog->context, NO_TEXT, object->name.text, NAMING_USER, &collation, NULL);
    }
    if (status == COLLATO_ERROR_MEMORY) {
        arena_escape(lowering->arena, status);
    }
    if (collation && collation->rules) {
        replace_by(lowering, object->name.span, "");
    }
}

void keep_result_names(struct lowering *lowering)
{
    edits_sort(lowering->edits);
    for (size_t i = 0; lowering->edits->sorted > 0 && i < lowering->analysis->result_count; i++) {
        const struct named_result *named = &lowering->analysis->results[i];
        struct expression *expression = named->result->expression;
        bool keeps_its_name = named->nested && without_collate(expression)->kind == EXPRESSION_COLUMN;
        if (!keeps_its_name && edits_touch(lowering->edits, expression->span)) {
            struct phrase alias = phrase_of(lowering->edits, " AS ");
            buffer_add_quoted(&alias.text, named->name, '"');
            edit_wrap(lowering->edits, expression->span, phrase_of(lowering->edits, ""), alias, EDIT_CONTEXT);
        }
    }
}
