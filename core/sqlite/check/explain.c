/* Says which collation each comparison of a statement has and why, and what SQLite is given and plans. */
#include "core/analysis/report.h"
#include "core/sql/lexer.h"
#include "core/sqlite/check/checker.h"
#include "core/sqlite/migration/hooks.h"

#include <stdlib.h>

struct explainer {
    struct examination examination;
    collato_explanation *explanation;
};

static collato_text operation_of(const struct use *use)
{
    static const char *const names[] = {[USE_COMPARISON] = "comparison",
                                        [USE_BETWEEN] = "BETWEEN",
                                        [USE_CASE] = "CASE",
                                        [USE_IN_LIST] = "IN",
                                        [USE_IN_SELECT] = "IN",
                                        [USE_JOIN_COLUMN] = "join",
                                        [USE_LIKE] = "LIKE",
                                        [USE_SEARCH] = "search",
                                        [USE_TERM] = "ordering or partition",
                                        [USE_DISTINCT] = "DISTINCT",
                                        [USE_SET] = "set operation",
                                        [USE_KEY] = "index term"};
    if (use->kind == USE_TERM && (use->clause == CLAUSE_ORDER_BY || use->clause == CLAUSE_GROUP_BY)) {
        return use->clause == CLAUSE_ORDER_BY ? TEXT("ORDER BY") : TEXT("GROUP BY");
    }
    if (use->kind == USE_FUNCTION) {
        const struct function *function = use->expression->binding->function;
        return function->role == FUNCTION_COMPARES ? text_of(function->name) : TEXT("DISTINCT");
    }
    return use->kind == USE_LIKE && use->expression->operation == OPERATION_ILIKE ? TEXT("ILIKE")
                                                                                  : text_of(names[use->kind]);
}

/* The weaker side's origin, if it has another collation. */
static const struct origin *overruled_by_strength(const struct use *use)
{
    const struct value *sides[] = {use->left_value, use->right_value};
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const struct derivation *side = sides[i] ? &sides[i]->derivation : NULL;
        if (side && side->origin && !catalog_collations_agree(side->collation, use->derivation.collation)) {
            return side->origin;
        }
    }
    return NULL;
}

static collato_text reason_for(const struct analysis *analysis, const struct use *use)
{
    const struct derivation *derivation = &use->derivation;
    if (use->legacy) {
        return TEXT("by plain SQLite's rules");
    }
    if (!derivation->origin) {
        return TEXT("the default, since no column or COLLATE clause gives one");
    }
    struct buffer reason = {.arena = analysis->arena};
    buffer_format(&reason, "%s, from %.*s", derivation->strength == STRENGTH_EXPLICIT ? "explicit" : "implicit",
                  TEXT_ARGUMENTS(origin_describe(analysis, derivation->origin).source));
    const struct origin *loser = derivation->rival ? derivation->rival : overruled_by_strength(use);
    if (loser) {
        collato_origin lost = origin_describe(analysis, loser);
        buffer_format(&reason, "; it beats %.*s from %.*s %s", TEXT_ARGUMENTS(lost.collation),
                      TEXT_ARGUMENTS(lost.source),
                      derivation->rival ? "only because it is on the left" : "because it is stronger");
    }
    if (use->kind == USE_LIKE && use->expression->operation == OPERATION_ILIKE) {
        buffer_add_string(&reason, "; ILIKE takes its case-ignoring form");
    }
    return buffer_text(&reason);
}

static bool holds_numbers(const struct value *value)
{
    return value && (value->affinity == AFFINITY_INTEGER || value->affinity == AFFINITY_REAL);
}

static bool is_number(const struct expression *expression)
{
    return expression && expression->kind == EXPRESSION_LITERAL &&
           (expression->literal.kind == LITERAL_INTEGER || expression->literal.kind == LITERAL_REAL);
}

static bool compares_numbers(const struct use *use)
{
    return !use->derivation.origin && (holds_numbers(use->left_value) || holds_numbers(use->right_value) ||
                                       is_number(use->right) || (use->kind != USE_TERM && is_number(use->left)));
}

static int compare_places(const void *first, const void *second)
{
    const struct use *a = *(const struct use *const *)first;
    const struct use *b = *(const struct use *const *)second;
    return a->span.start != b->span.start ? (a->span.start > b->span.start) - (a->span.start < b->span.start)
                                          : (a > b) - (a < b);
}

static bool says_the_same(const collato_explained_comparison *a, const collato_explained_comparison *b)
{
    return a->span.start == b->span.start && a->span.end == b->span.end && text_equals(a->operation, b->operation) &&
           text_equals(a->collation, b->collation) && text_equals(a->reason, b->reason);
}

static collato_text keep(struct explainer *explainer, collato_text text)
{
    collato_text copy = arena_copy(&explainer->explanation->diagnostics.arena, text);
    if (text.data && !copy.data) {
        arena_escape(&explainer->examination.arena, COLLATO_ERROR_MEMORY);
    }
    return copy;
}

static void *keep_array(struct explainer *explainer, size_t count, size_t size)
{
    void *items = arena_allocate(&explainer->explanation->diagnostics.arena, count + 1, size);
    if (!items) {
        arena_escape(&explainer->examination.arena, COLLATO_ERROR_MEMORY);
    }
    return items;
}

static void list_comparisons(struct explainer *explainer, const struct analysis *analysis)
{
    collato_explanation *explanation = explainer->explanation;
    const struct use **uses = ARENA_ARRAY(analysis->arena, const struct use *, analysis->use_count + 1);
    for (size_t i = 0; i < analysis->use_count; i++) {
        uses[i] = &analysis->uses[i];
    }
    qsort(uses, analysis->use_count, sizeof *uses, compare_places);
    explanation->comparisons = keep_array(explainer, analysis->use_count, sizeof *explanation->comparisons);
    for (size_t i = 0; i < analysis->use_count; i++) {
        collato_explained_comparison *next = &explanation->comparisons[explanation->comparison_count];
        *next = (collato_explained_comparison){uses[i]->span, operation_of(uses[i]),
                                               keep(explainer, uses[i]->derivation.collation->name),
                                               keep(explainer, reason_for(analysis, uses[i]))};
        bool repeats = explanation->comparison_count > 0 && says_the_same(next - 1, next);
        explanation->comparison_count += !repeats && !compares_numbers(uses[i]);
    }
}

static void fill(void *context)
{
    struct explainer *explainer = context;
    const struct examination *examination = &explainer->examination;
    collato_explanation *explanation = explainer->explanation;
    if (examination->lowered.analysis) {
        list_comparisons(explainer, examination->lowered.analysis);
    }
    explanation->lowered_sql = keep(explainer, examination->lowered.sql);
    explanation->plan.steps = keep_array(explainer, examination->plan.count, sizeof *explanation->plan.steps);
    for (; explanation->plan.count < examination->plan.count; explanation->plan.count++) {
        const collato_plan_step *step = &examination->plan.steps[explanation->plan.count];
        explanation->plan.steps[explanation->plan.count] =
            (collato_plan_step){step->depth, keep(explainer, step->detail)};
    }
}

static collato_status require_one_statement(collato_text sql, const struct statement *statement, collato_error **error)
{
    struct token next = token_next_significant(sql, statement->end);
    while (next.kind == TOKEN_SEMICOLON) {
        next = token_next_significant(sql, next.span.end);
    }
    if (next.kind != TOKEN_END) {
        error_set(error, COLLATO_ERROR_ARGUMENT, "a second statement starts here, and only one can be explained");
        error_locate(error, sql, next.span);
        return COLLATO_ERROR_ARGUMENT;
    }
    return statement->kind == STATEMENT_EMPTY
               ? error_set(error, COLLATO_ERROR_ARGUMENT, "there is no statement to explain")
               : COLLATO_OK;
}

collato_status explain_statement(collato_checker *checker, collato_text sql, collato_explanation *explanation,
                                 collato_error **error)
{
    struct explainer explainer = {.explanation = explanation};
    struct examination *examination = &explainer.examination;
    checker->connection->met_drift = false;
    collato_status status = examine_statement(checker, examination, sql, true, error);
    status = status == COLLATO_OK ? require_one_statement(sql, examination->statement, error) : status;
    if (status == COLLATO_OK && arena_run(&examination->arena, fill, &explainer) != COLLATO_OK) {
        status = error_memory(error);
    }
    for (size_t i = 0; status == COLLATO_OK && i < examination->diagnostics.count; i++) {
        if (!diagnostics_add(&explanation->diagnostics, &checker->severities, &examination->diagnostics.items[i])) {
            status = error_memory(error);
        }
    }
    /* Drift is why such a plan does without indexes that seem to fit. */
    if (status == COLLATO_OK && checker->connection->met_drift) {
        status = drift_diagnose(checker->connection, &checker->severities, &explanation->diagnostics, error);
    }
    examination_free(examination);
    return status;
}
