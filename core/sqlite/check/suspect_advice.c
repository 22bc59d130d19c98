/* The words and the fix of index-unusable. */
#include "core/analysis/advice.h"
#include "core/analysis/report.h"
#include "core/analysis/shape.h"
#include "core/sql/lexer.h"
#include "core/sql/marks.h"
#include "core/sqlite/check/suspect.h"
#include "core/sqlite/function_names.h"

static const char *activity_of(const struct suspect *suspect)
{
    const struct use *use = suspect->use;
    if (use->kind == USE_TERM) {
        return use->clause == CLAUSE_GROUP_BY ? "grouping" : "sort";
    }
    if (use_needs_order(use)) {
        return use_finds_extreme(use) ? use->expression->binding->function->name : "DISTINCT";
    }
    return use->clause == CLAUSE_ON || (suspect->other && suspect->other->lineage.table) ? "join" : "filter";
}

/* The operand as an index must spell it: with no table before a column's name, which may be a view's for it. */
static void add_unqualified(const struct analysis *analysis, const struct expression *expression, size_t *copied,
                            struct buffer *out)
{
    const struct lineage *lineage = &expression->binding->value.lineage;
    if (expression->kind == EXPRESSION_COLUMN && lineage->table) {
        buffer_add(out, text_slice(analysis->source, (collato_span){*copied, expression->span.start}));
        buffer_add_name(out, lineage->table->columns[lineage->column].name);
        *copied = expression->span.end;
    }
    for (size_t i = 0; i < expression->operands.count; i++) {
        add_unqualified(analysis, operand_of(expression, i), copied, out);
    }
}

static collato_text operand_text(const struct analysis *analysis, const struct suspect *suspect)
{
    if (!suspect->computed) {
        return advice_describe_column(analysis->arena, suspect->column.table, suspect->column.column);
    }
    struct buffer text = {.arena = analysis->arena};
    size_t copied = suspect->operand->span.start;
    add_unqualified(analysis, suspect->operand, &copied, &text);
    buffer_add(&text, text_slice(analysis->source, (collato_span){copied, suspect->operand->span.end}));
    return buffer_text(&text);
}

static void suit_term(const struct analysis *analysis, const struct suspect *suspect, struct catalog_term *term)
{
    const struct catalog_collation *inherited = suspect->column.table->columns[suspect->column.column].collation;
    if (suspect->obstacle == OBSTACLE_CASING) {
        term->column = NO_COLUMN;
        term->expression = operand_text(analysis, suspect);
    }
    if (suspect->obstacle == OBSTACLE_CASING && suspect->use->legacy) {
        term->expression = arena_format(analysis->arena, SQLITE_MARK "(%s)", term->expression.data);
    }
    term->collation = suspect->wanted;
    term->declared = term->collation != inherited || (suspect->computed && !expression_changes_case(suspect->operand));
}

/* The missed index again, with each term that the statement misses as the statement needs it. */
static collato_text new_index(const struct analysis *analysis, struct suspects all, const struct suspect *suspect)
{
    struct catalog_index index = advice_index_like(analysis->arena, suspect->index);
    for (const struct suspect *other = all.items; other < all.items + all.count; other++) {
        if (other->confirmed && other->index == suspect->index && other->column.relation == suspect->column.relation) {
            suit_term(analysis, other, &index.terms[other->term]);
        }
    }
    suit_term(analysis, suspect, &index.terms[suspect->term]);
    index.name = advice_index_name(analysis->arena, analysis->catalog, suspect->column.table, &index);
    struct buffer fix = {.arena = analysis->arena};
    advice_add_index(&fix, suspect->column.table, &index, true);
    return buffer_text(&fix);
}

static bool ignores_case(const struct catalog_collation *collation)
{
    enum collation_family family = collation->rules ? collation_family(collation->rules) : FAMILY_BINARY;
    return family == FAMILY_NOCASE || family == FAMILY_CASEFOLD ||
           (family == FAMILY_LOCALE && collation_modifiers(collation->rules) & COLLATO_COMPARE_IGNORE_CASE);
}

/* Whether the call only ignores case, which the index does already: lower(a) = lower(b), or any equality under the
 * index's own collation. */
static bool casing_is_needless(const struct suspect *suspect)
{
    const struct use *use = suspect->use;
    const struct catalog_collation *indexed = suspect_index_collation(suspect);
    if (suspect->obstacle != OBSTACLE_CASING || !use_is_equality(use) || !ignores_case(indexed)) {
        return false;
    }
    /* Turkish casing pairs other letters than the index may. */
    const char *call = suspect->operand->binding->function->name;
    if (strcmp(call, FUNCTION_LOWER_TURKISH) == 0 || strcmp(call, FUNCTION_UPPER_TURKISH) == 0) {
        return false;
    }
    return catalog_collations_agree(indexed, use->derivation.collation) ||
           (use->right && expression_changes_case(use->left) && expression_changes_case(use->right) &&
            use->left->binding->function == use->right->binding->function);
}

static void add_argument(const struct analysis *analysis, const struct expression *side, struct buffer *out)
{
    const struct expression *argument = expression_changes_case(side) ? operand_of(side, 0) : side;
    buffer_format(out, argument == side || expression_is_primary(argument) ? "%.*s" : "(%.*s)",
                  TEXT_ARGUMENTS(text_slice(analysis->source, argument->span)));
}

/*   lower(email) = lower(?)     email = ?     or     email COLLATE NOCASE = ?   */
static void advise_dropping_the_call(const struct analysis *analysis, const struct suspect *suspect,
                                     collato_diagnostic *diagnostic)
{
    const struct use *use = suspect->use;
    const struct catalog_collation *indexed = suspect_index_collation(suspect);
    bool both = use->right && expression_changes_case(use->left) && expression_changes_case(use->right);
    const struct expression *first = both ? use->left : suspect->operand;
    struct buffer fix = {.arena = analysis->arena};
    add_argument(analysis, first, &fix);
    if (!catalog_collations_agree(indexed, use->derivation.collation)) {
        buffer_add_string(&fix, " COLLATE ");
        buffer_add_name(&fix, indexed->name);
    }
    if (both) {
        buffer_add(&fix, text_slice(analysis->source, (collato_span){first->span.end, use->right->span.start}));
        add_argument(analysis, use->right, &fix);
    }
    diagnostic->help = arena_format(analysis->arena, "%.*s ignores case already, so compare the column itself",
                                    TEXT_ARGUMENTS(indexed->name));
    diagnostic->fix_kind = COLLATO_FIX_REPLACE;
    diagnostic->fix = buffer_text(&fix);
    diagnostic->fix_span = (collato_span){first->span.start, (both ? use->right : first)->span.end};
}

static void word(const struct analysis *analysis, const struct suspect *suspect, collato_diagnostic *diagnostic)
{
    struct arena *arena = analysis->arena;
    const char *index = diagnostic->second.source.data;
    const char *activity = activity_of(suspect);
    const char *operand = operand_text(analysis, suspect).data;
    switch (suspect->obstacle) {
    case OBSTACLE_COLLATION:
        diagnostic->message = arena_format(arena, "this %s compares %s under %.*s, so it can't use %s, which is %.*s",
                                           activity, operand, TEXT_ARGUMENTS(diagnostic->first.collation), index,
                                           TEXT_ARGUMENTS(diagnostic->second.collation));
        diagnostic->help =
            arena_format(arena, "add an index under %.*s, or compare under %.*s",
                         TEXT_ARGUMENTS(diagnostic->first.collation), TEXT_ARGUMENTS(diagnostic->second.collation));
        break;
    case OBSTACLE_CASING:
        diagnostic->message = arena_format(
            arena, "%s() hides %s from %s, so this %s can't use it", suspect->operand->binding->function->name,
            advice_describe_column(arena, suspect->column.table, suspect->column.column).data, index, activity);
        diagnostic->help =
            TEXT("index the expression, or drop the call and give the column a collation that ignores case");
        break;
    default:
        diagnostic->message = arena_format(arena, "this %s on %s can't use %s", activity, operand, index);
        diagnostic->help = TEXT(ADVICE_SQLITE_CASING);
    }
}

collato_diagnostic suspect_describe(const struct analysis *analysis, struct suspects all, const struct suspect *suspect)
{
    const struct use *use = suspect->use;
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_INDEX_UNUSABLE,
        .source = analysis->source,
        .span = use->span,
        .first = origin_describe(analysis, use->derivation.origin),
        .second = {.collation = suspect_index_collation(suspect)->name,
                   .source = advice_describe_index(analysis->arena, suspect->column.table, suspect->index)},
    };
    if (suspect->wanted != use->derivation.collation) {
        diagnostic.first = (collato_origin){suspect->wanted->name, TEXT("ILIKE"), use->expression->operator_span};
    } else if (use->legacy) {
        diagnostic.first = (collato_origin){.collation = suspect->wanted->name, .source = TEXT("SQLite's own rules")};
    }
    word(analysis, suspect, &diagnostic);
    if (casing_is_needless(suspect) && !use->legacy) {
        advise_dropping_the_call(analysis, suspect, &diagnostic);
    } else {
        diagnostic.fix_kind = COLLATO_FIX_EXECUTE;
        diagnostic.fix = new_index(analysis, all, suspect);
    }
    return diagnostic;
}
