/* Finds suspects, which every prepare does, and so it allocates nothing where there are none. */
#include "core/sqlite/check/suspect.h"

#include "core/analysis/advice.h"
#include "core/analysis/shape.h"
#include "core/sqlite/function_names.h"

#include <stdlib.h>

static bool is_in_family(const struct function *function, const char *head)
{
    return text_starts_with(text_of(function->name), text_of(head));
}

bool expression_changes_case(const struct expression *expression)
{
    const struct function *function = expression->binding->function;
    /* Besides lower and upper, there are the families of ours that a host's ToLower and ToUpper become. */
    return function && expression->operands.count == 1 &&
           (function->role == FUNCTION_CASING || is_in_family(function, FUNCTION_LOWER) ||
            is_in_family(function, FUNCTION_UPPER));
}

static bool use_tests_equality(const struct use *use)
{
    return use_is_equality(use) || use->kind == USE_JOIN_COLUMN;
}

bool use_finds_extreme(const struct use *use)
{
    return use->kind == USE_FUNCTION && use->expression->binding->function->role == FUNCTION_COMPARES;
}

/* SQLite reads an aggregate's argument from an index only if the query has no groups and no other aggregate. */
static bool is_lone_aggregate(const struct use *use)
{
    const struct expression *call = use->expression;
    return call->operands.count == 1 && !call->call->over && use->arm && use->arm->group_by.count == 0 &&
           use->arm->results.count == 1;
}

/* Whether an index under the right collation could help at all. */
static bool could_use_index(const struct analysis *analysis, const struct use *use)
{
    switch (use->kind) {
    case USE_COMPARISON:
        return use->filters && use->expression->operation != OPERATION_NOT_EQUAL &&
               use->expression->operation != OPERATION_IS_NOT;
    case USE_LIKE:
        return use->filters && !pattern_starts_with_wildcard(analysis, use->right);
    case USE_BETWEEN:
    case USE_IN_LIST:
    case USE_IN_SELECT:
    case USE_JOIN_COLUMN:
    case USE_SEARCH:
        return use->filters;
    case USE_TERM:
        return use->clause == CLAUSE_ORDER_BY || use->clause == CLAUSE_GROUP_BY;
    case USE_DISTINCT:
        return true;
    case USE_FUNCTION:
        return is_lone_aggregate(use);
    default:
        return false;
    }
}

static bool holds_operand(const struct analysis *analysis, const struct suspect *suspect,
                          const struct catalog_index *index, const struct catalog_term *term)
{
    if (!suspect->computed) {
        return term->column == suspect->column.column;
    }
    return term->column == NO_COLUMN &&
           expression_is_term(analysis, suspect->operand, suspect->column.table, index, term);
}

static bool hides_column(const struct suspect *suspect)
{
    return suspect->computed && expression_changes_case(suspect->operand) &&
           operand_of(suspect->operand, 0)->binding->value.lineage.table;
}

/* OBSTACLE_NONE both for a term that serves and for one that has nothing to do with the operand. */
enum obstacle suspect_obstacle(const struct analysis *analysis, const struct suspect *suspect,
                               const struct catalog_index *index, const struct catalog_term *term)
{
    if (index->kind == INDEX_HASH && !use_tests_equality(suspect->use)) {
        return OBSTACLE_NONE;
    }
    if (!holds_operand(analysis, suspect, index, term)) {
        return term->column == suspect->column.column && hides_column(suspect) ? OBSTACLE_CASING : OBSTACLE_NONE;
    }
    if (suspect->computed && !index->ours && !suspect->use->legacy && sql_changes_case(term->expression)) {
        return OBSTACLE_SQLITE_CASING;
    }
    return catalog_collations_agree(term->collation, suspect->wanted) ? OBSTACLE_NONE : OBSTACLE_COLLATION;
}

/* The plan of min or max doesn't show whether it reads an end of an index or all of it, so for those a later term that
 * suits is given the benefit of the doubt. */
static bool is_served_by(const struct analysis *analysis, const struct suspect *suspect,
                         const struct catalog_index *index)
{
    bool any_term = use_finds_extreme(suspect->use);
    if ((index->where.data && !any_term) || (index->kind == INDEX_HASH && !use_tests_equality(suspect->use))) {
        return false;
    }
    for (size_t i = 0; i < index->term_count && (i == 0 || any_term); i++) {
        if (holds_operand(analysis, suspect, index, &index->terms[i]) &&
            suspect_obstacle(analysis, suspect, index, &index->terms[i]) == OBSTACLE_NONE) {
            return true;
        }
    }
    return false;
}

/* Of the indexes that are missed, prefers the one that is likeliest to have served. */
static bool is_better(const struct suspect *best, enum obstacle obstacle, const struct catalog_index *index,
                      size_t term)
{
    if (obstacle != best->obstacle || obstacle == OBSTACLE_NONE) {
        return obstacle > best->obstacle;
    }
    return term != best->term ? term < best->term : best->index->where.data && !index->where.data;
}

static bool choose_index(const struct analysis *analysis, struct suspect *suspect)
{
    const struct catalog_table *table = suspect->column.table;
    for (size_t i = 0; i < table->index_count; i++) {
        const struct catalog_index *index = &table->indexes[i];
        if (is_served_by(analysis, suspect, index)) {
            return false;
        }
        for (size_t term = 0; term < index->term_count; term++) {
            enum obstacle obstacle = suspect_obstacle(analysis, suspect, index, &index->terms[term]);
            if (is_better(suspect, obstacle, index, term)) {
                suspect->obstacle = obstacle;
                suspect->index = index;
                suspect->term = term;
            }
        }
    }
    return suspect->obstacle != OBSTACLE_NONE;
}

static bool is_ilike(const struct use *use)
{
    return use->kind == USE_LIKE && use->expression->operation == OPERATION_ILIKE;
}

/* NULL if no index can have the collation that it needs. */
static const struct catalog_collation *wanted_by(const struct analysis *analysis, const struct use *use)
{
    const struct catalog_collation *wanted = use->derivation.collation;
    if (!is_ilike(use) || !wanted->rules) {
        return wanted;
    }
    const struct catalog_source *catalog = analysis->catalog;
    collato_collation *ignoring;
    collato_status status = collation_open_ignoring_case(wanted->rules, &ignoring, NULL);
    if (status == COLLATO_OK) {
        status =
            catalog->find_collation(catalog->context, NO_TEXT, collation_name(ignoring), NAMING_USER, &wanted, NULL);
        collation_release(ignoring);
    }
    if (status == COLLATO_ERROR_MEMORY) {
        arena_escape(analysis->arena, status);
    }
    return status == COLLATO_OK ? wanted : NULL;
}

static void consider(const struct analysis *analysis, struct suspect suspect, const struct value *value,
                     struct suspects *suspects)
{
    if (suspect.operand) {
        suspect.operand = without_collate(suspect.operand);
        const struct expression_binding *binding = suspect.operand->binding;
        if (binding->alias && binding->field->expression) {
            suspect.operand = without_collate(binding->field->expression);
        }
    }
    suspect.column = value->lineage;
    if (!suspect.column.table && suspect.operand && suspect.operand->operands.count > 0) {
        const struct expression *first = expression_first_column(suspect.operand);
        suspect.column = first ? first->binding->value.lineage : suspect.column;
        suspect.computed = true;
    }
    if (!suspect.column.table || suspect.column.table->index_count == 0) {
        return;
    }
    suspect.wanted = wanted_by(analysis, suspect.use);
    if (suspect.wanted && choose_index(analysis, &suspect)) {
        *ARENA_APPEND(analysis->arena, suspects->items, suspects->count) = suspect;
    }
}

struct suspects suspects_find(const struct analysis *analysis)
{
    struct suspects suspects = {0};
    for (size_t i = 0; i < analysis->use_count; i++) {
        const struct use *use = &analysis->uses[i];
        if (!could_use_index(analysis, use) || !use->left_value) {
            continue;
        }
        bool joins = use->kind == USE_JOIN_COLUMN;
        if (use->left || joins) {
            consider(analysis, (struct suspect){.use = use, .operand = use->left, .other = use->right_value},
                     use->left_value, &suspects);
        }
        if ((use->kind == USE_COMPARISON && use->right) || joins) {
            consider(analysis, (struct suspect){.use = use, .operand = use->right, .other = use->left_value},
                     use->right_value, &suspects);
        }
    }
    return suspects;
}

struct edit {
    collato_span span;
    collato_text text;
};

struct edits {
    struct edit *items;
    size_t count;
};

static int compare_edits(const void *first, const void *second)
{
    const collato_span *a = first;
    const collato_span *b = second;
    return a->start != b->start ? (a->start > b->start) - (a->start < b->start) : (a->end > b->end) - (a->end < b->end);
}

/* A COLLATE around the first operand beats all others:   v = ? COLLATE NOCASE   (v) COLLATE "BINARY" = ? COLLATE NOCASE
 */
static void impose_collation(struct arena *arena, const struct suspect *suspect, struct edits *edits)
{
    const struct use *use = suspect->use;
    const struct catalog_collation *collation = suspect_index_collation(suspect);
    collato_span span = (use->left ? use->left : use->right)->span;
    struct buffer clause = {.arena = arena};
    buffer_add_string(&clause, ") COLLATE ");
    buffer_add_quoted(&clause, use->legacy ? collation->stored : collation->name, '"');
    *ARENA_APPEND(arena, edits->items, edits->count) = (struct edit){{span.start, span.start}, TEXT("(")};
    *ARENA_APPEND(arena, edits->items, edits->count) = (struct edit){{span.end, span.end}, buffer_text(&clause)};
    if (is_ilike(use)) {
        *ARENA_APPEND(arena, edits->items, edits->count) = (struct edit){use->expression->operator_span, TEXT("LIKE")};
    }
}

/* A needless COLLATE must be left out: inside an OR, it keeps newer versions of SQLite from using any index. */
static bool suits_without_call(const struct suspect *suspect)
{
    const struct catalog_collation *indexed = suspect_index_collation(suspect);
    return suspect->obstacle == OBSTACLE_CASING && !suspect->use->legacy && !is_ilike(suspect->use) &&
           catalog_collations_agree(indexed, suspect->wanted);
}

static void add_edited(struct buffer *out, collato_text source, collato_span span, struct edits edits)
{
    if (edits.count > 0) {
        qsort(edits.items, edits.count, sizeof *edits.items, compare_edits);
    }
    for (const struct edit *edit = edits.items; edits.count > 0; edit++, edits.count--) {
        if (edit->span.start >= span.start) {
            buffer_add(out, text_slice(source, (collato_span){span.start, edit->span.start}));
            buffer_add(out, edit->text);
            span.start = edit->span.end;
        }
    }
    buffer_add(out, text_slice(source, span));
}

size_t suspects_add_cured(const struct analysis *analysis, struct suspects suspects, size_t side, struct buffer *out)
{
    struct edits edits = {0};
    size_t contested = 0;
    for (size_t i = 0; i < suspects.count; i++) {
        const struct suspect *suspect = &suspects.items[i];
        const struct suspect *rival =
            side == 0 ? (i > 0 ? suspect - 1 : NULL) : (i + 1 < suspects.count ? suspect + 1 : NULL);
        if (!suspect_is_curable(suspect)) {
            continue;
        }
        if (suspect->obstacle == OBSTACLE_CASING) {
            *ARENA_APPEND(analysis->arena, edits.items, edits.count) =
                (struct edit){suspect->operand->call->name.span, TEXT("")};
        }
        if (rival && rival->use == suspect->use && suspect_is_curable(rival)) {
            contested += !catalog_collations_agree(suspect_index_collation(rival), suspect_index_collation(suspect));
        } else if (!suits_without_call(suspect)) {
            impose_collation(analysis->arena, suspect, &edits);
        }
    }
    add_edited(out, analysis->source, analysis->statement->span, edits);
    return contested;
}
