/* Questions about the shape of expressions. */
#ifndef CORE_ANALYSIS_SHAPE_H
#define CORE_ANALYSIS_SHAPE_H

#include "core/analysis/analysis.h"

static inline struct expression *operand_of(const struct expression *expression, size_t position)
{
    return expression->operands.items[position];
}

static inline struct expression *without_collate(struct expression *expression)
{
    while (expression->kind == EXPRESSION_COLLATE) {
        expression = operand_of(expression, 0);
    }
    return expression;
}

/* IN ((SELECT ...)), which is a list of one value up to SQLite 3.40 and a subquery after it. */
static inline bool is_list_or_subquery(const struct expression *in)
{
    return in->kind == EXPRESSION_IN_LIST && in->operands.count == 2 && operand_of(in, 1)->kind == EXPRESSION_SUBQUERY;
}

/* What a STATEMENT_ALTER_CONSTRAINT adds: one check, or nothing. */
static inline struct constraint_list added_constraints(const struct statement *statement)
{
    return (struct constraint_list){statement->alter->constraint, statement->alter->constraint != NULL};
}

/* Whether COLLATE can follow it without parentheses around it. */
bool expression_is_primary(const struct expression *expression);

/* Whether two expressions, each with its own source text, are written alike but for spacing, letter case, the tables
 * before their column names and an outer COLLATE. */
bool expressions_match(collato_text a_source, struct expression *a, collato_text b_source, struct expression *b);

/* Whether an expression is written as the term of an index is. Runs inside arena_run. */
bool expression_is_term(const struct analysis *analysis, struct expression *expression,
                        const struct catalog_table *table, const struct catalog_index *index,
                        const struct catalog_term *term);

/* For a bound expression: whether evaluating it twice is cheap and changes nothing. */
bool expression_is_repeatable(const struct expression *expression);

/* For a bound expression: its first name that refers to a column, or NULL. Subqueries are not searched. */
const struct expression *expression_first_column(const struct expression *expression);

/* The names by which an outer query knows these fields: SQLite calls a second "a" "a:1". Runs inside arena_run. */
collato_text *fields_distinct_names(struct arena *arena, struct field_list fields);

/* Such a pattern has no range in an index, and a walk through a whole index is slower than a scan. */
bool pattern_starts_with_wildcard(const struct analysis *analysis, struct expression *pattern);

bool use_is_equality(const struct use *use);

#endif
