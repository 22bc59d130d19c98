/* The dialect of Collato's own front end, which has every collation and derives it through functions. */
#include "core/collation/search.h"
#include "core/sql/lexer.h"
#include "core/translate/translator.h"

static collato_status check_search(const struct translator *translator, collato_error **error)
{
    const struct side *side = deciding_side(translator);
    const collato_collation *rules = translator->wanted ? translator->wanted : side->collation.rules;
    if (rules) {
        return search_check(rules, error);
    }
    if (side->defined) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "%.*s is the application's own collation, which can't search",
                  TEXT_ARGUMENTS(side->collation.name));
        error_hint(error, "name a comparison, such as Ordinal");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    return COLLATO_OK;
}

static collato_status prepare(struct translator *translator, collato_error **error)
{
    bool utf16 = translator->catalog && (translator->catalog->info.flags & COLLATO_CATALOG_UTF16);
    if (utf16 && translator->use == USE_ORDER && translator->wanted &&
        collation_family(translator->wanted) == FAMILY_BINARY) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "a UTF-16 file has no collation in code point order");
        error_hint(error, "compare with Ordinal, or copy the data to a UTF-8 file");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    return translator->use == USE_SEARCH ? check_search(translator, error) : COLLATO_OK;
}

static bool is_wanted(const struct translator *translator, const struct catalog_collation *collation)
{
    return collation->rules && collation_rules_id(collation->rules) == collation_rules_id(translator->wanted);
}

/* ORDINAL differs from BINARY only in its order. Locales with equal rules can still search differently if they ignore
 * accents, because .NET has a shortcut for English. */
static bool agrees(const struct translator *translator, const struct side *side)
{
    const collato_collation *rules = side->collation.rules;
    if (translator->use == USE_SEARCH && collation_family(translator->wanted) == FAMILY_LOCALE &&
        (collation_modifiers(translator->wanted) & COLLATO_COMPARE_IGNORE_NON_SPACE)) {
        return text_equals(side->collation.name, collation_name(translator->wanted));
    }
    return is_wanted(translator, &side->collation) ||
           (translator->use != USE_ORDER && collation_family(translator->wanted) == FAMILY_BINARY && rules &&
            collation_family(rules) == FAMILY_ORDINAL);
}

/* An expression may hold a COLLATE of its own, which would conflict with ours unless we cover it. */
static const struct node *convert(struct translator *translator, const struct side *side, const struct node *operand,
                                  bool decides)
{
    bool may_conflict = side->operand.kind == COLLATO_OPERAND_EXPRESSION && !side->agrees &&
                        translator->request.operation != COLLATO_OPERATION_IN;
    return decides || may_conflict
               ? node_new(translator, COLLATO_NODE_COLLATE, collation_name(translator->wanted), operand)
               : operand;
}

static const struct node *search(struct translator *translator, const struct node *text, const struct node *part)
{
    return node_call(translator, search_function(translator), search_type(translator), text, part);
}

static const struct node *change_case(struct translator *translator, const struct node *text)
{
    return node_call(translator, casing_function(translator), COLLATO_NODE_TYPE_TEXT, text, NULL);
}

static bool term_serves(const struct translator *translator, const struct side *side, const struct catalog_term *term)
{
    return term->column == side->position && !side->agrees && !side->needs_cast &&
           is_wanted(translator, term->collation);
}

static void add_fix(const struct translator *translator, const struct side *side, struct buffer *out)
{
    struct catalog_collation wanted = {.name = collation_name(translator->wanted)};
    dialect_add_column_change(&SQLITE_DIALECT, &side->operand, &wanted, out);
}

/* Two catalogs may give one user's collation different rules, so an equal name is not enough. */
static bool realises(const struct catalog_collation *model, const struct catalog_collation *live)
{
    return model->rules && live->rules ? catalog_collations_agree(model, live) : name_equals(model->name, live->name);
}

static void add_table_name(struct buffer *out, collato_text schema, collato_text table)
{
    if (schema.length && !name_equals(schema, TEXT("main"))) {
        buffer_add_name(out, schema);
        buffer_add_byte(out, '.');
    }
    buffer_add_name(out, table);
}

static void add_collate_clause(struct buffer *out, const struct catalog_collation *collation)
{
    buffer_add_string(out, " COLLATE ");
    buffer_add_name(out, collation->name);
}

const struct dialect SQLITE_DIALECT = {
    .has_our_collations = true,
    .prepare = prepare,
    .agrees = agrees,
    .convert = convert,
    .search = search,
    .change_case = change_case,
    .term_serves = term_serves,
    .add_fix = add_fix,
    .realises = realises,
    .add_name = buffer_add_name,
    .add_table_name = add_table_name,
    .add_collate_clause = add_collate_clause,
    .change_column = " MODIFY COLUMN ",
    .change_type = " ",
    .before_array = "json_each(",
    .after_array = ")",
    .nulls_sort_first = true,
    .allows_empty_list = true,
};
