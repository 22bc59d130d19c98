/* Makes the columns of a query carry their derived collations, for DISTINCT, set operations and outer queries.
 *
 * Mostly a COLLATE on the result does it. Where there is no expression to put one on, the rows go through a query
 * that has:  WITH collato_row(c1, c2) AS (...) SELECT c1 COLLATE x AS a, c2 COLLATE y AS b FROM collato_row */
#include "core/sqlite/lower/lowering.h"

#include "core/sql/lexer.h"

struct reselection {
    collato_span span;
    const char *open;  /* Before WITH. */
    const char *inner; /* Makes a query of the span. */
    const char *verb;
    const char *close;
    collato_text alias;
};

static void reselect(struct lowering *lowering, struct reselection how, struct field_list fields)
{
    struct phrase before = phrase_of(lowering->edits, how.open);
    struct phrase after = phrase_of(lowering->edits, ") ");
    phrase_add(&before, "WITH collato_row(");
    phrase_add(&after, how.verb);
    for (size_t i = 0, shown = 0; i < fields.count; i++) {
        const struct field *field = &fields.items[i];
        if (!field->hidden) {
            const char *comma = shown++ ? ", " : "";
            buffer_format(&before.text, "%sc%zu", comma, shown);
            buffer_format(&after.text, "%sc%zu", comma, shown);
            phrase_add_collate(&after, field->joined_under ? field->joined_under : field->value.derivation.collation);
            phrase_add(&after, " AS ");
            buffer_add_quoted(&after.text, field->name, '"');
        }
    }
    buffer_format(&before.text, ") AS (%s", how.inner);
    buffer_format(&after.text, " FROM collato_row%s", how.close);
    if (how.alias.data) {
        phrase_add(&after, " AS ");
        buffer_add_name(&after.text, how.alias);
    }
    edit_wrap(lowering->edits, how.span, before, after, EDIT_CONTEXT);
}

/* A field that passed through * still remembers the USING that it took part in, which no longer counts. */
static struct field_list as_derived(struct lowering *lowering, struct field_list fields)
{
    struct field_list copy = {ARENA_ARRAY(lowering->arena, struct field, fields.count), fields.count};
    for (size_t i = 0; i < fields.count; i++) {
        copy.items[i] = (struct field){.name = fields.items[i].name, .value = fields.items[i].value};
    }
    return copy;
}

static void reselect_arm(struct lowering *lowering, const struct arm *arm, const char *verb, struct field_list fields)
{
    reselect(lowering, (struct reselection){arm->span, "SELECT * FROM (", "", verb, ")", NO_TEXT},
             as_derived(lowering, fields));
}

static bool is_unreliable_star(const struct field *field)
{
    return !field->expression && field->unreliable;
}

/* Any other call may be an aggregate. */
static bool can_be_grouped(const struct arm *arm)
{
    bool plain = arm->group_by.count == 0 && !arm->having && arm->window_count == 0;
    for (size_t i = 0; plain && i < arm->results.count; i++) {
        plain = !arm->results.items[i].expression || expression_is_repeatable(arm->results.items[i].expression);
    }
    return plain;
}

/* Unlike a query around the arm, this leaves its tables in sight of ORDER BY, and two results with one name:
 *   SELECT DISTINCT * FROM ...   SELECT * FROM ... GROUP BY 1 COLLATE x, 2 COLLATE y */
static void group_by_results(struct lowering *lowering, const struct arm *arm, struct field_list fields)
{
    struct phrase clause = phrase_of(lowering->edits, " GROUP BY ");
    for (size_t i = 0; i < fields.count; i++) {
        buffer_format(&clause.text, "%s%zu", i > 0 ? ", " : "", i + 1);
        phrase_add_collate(&clause, fields.items[i].value.derivation.collation);
    }
    group_instead_of_distinct(lowering, arm, clause);
}

void group_instead_of_distinct(struct lowering *lowering, const struct arm *arm, struct phrase clause)
{
    edit_replace(lowering->edits, arm->distinct_span, phrase_of(lowering->edits, ""), EDIT_MEANING);
    edit_wrap(lowering->edits, arm->span, phrase_of(lowering->edits, ""), clause, EDIT_MEANING);
}

void pin_distinct_column(struct lowering *lowering, const struct use *use)
{
    if (use->left) {
        pin_expression(lowering, use->left, collation_to_force(lowering, use), false);
    }
    bool unreliable = false;
    for (size_t i = 0; use->element == 0 && i < use->columns.count; i++) {
        unreliable |= is_unreliable_star(&use->columns.items[i]);
    }
    if (unreliable && can_be_grouped(use->arm)) {
        group_by_results(lowering, use->arm, use->columns);
    } else if (unreliable) {
        reselect_arm(lowering, use->arm, "SELECT DISTINCT ", use->columns);
    }
}

void pin_row_subquery(struct lowering *lowering, const struct expression *subquery, const struct use *elements)
{
    struct field_list fields = as_derived(lowering, subquery->select->binding->fields);
    for (size_t i = 0; i < fields.count; i++) {
        fields.items[i].value.derivation = elements[i].derivation;
    }
    reselect(lowering, (struct reselection){subquery->span, "(", "SELECT * FROM ", "SELECT ", ")", NO_TEXT}, fields);
}

void recollate_relation(struct lowering *lowering, const struct relation *relation)
{
    if (relation->source->kind == SOURCE_FUNCTION) {
        for (size_t i = 0; i < relation->source->arguments.count; i++) {
            if (expression_first_column(relation->source->arguments.items[i])) {
                lowering_refuse(lowering, relation->source->span,
                                "USING can't give this function's column the other side's collation",
                                "write the join with ON");
            }
        }
    }
    reselect(lowering,
             (struct reselection){relation->source->span, "(", "SELECT * FROM ", "SELECT ", ")", relation->name},
             relation->fields);
}

/* Whether a COLLATE on the arm's results is impossible, or would change what its own DISTINCT keeps. */
static bool needs_reselection(const struct arm *arm, struct field_list own, struct field_list wanted)
{
    for (size_t i = 0; i < wanted.count; i++) {
        const struct field *field = &own.items[i];
        bool differs = field->value.derivation.collation != wanted.items[i].value.derivation.collation;
        if (is_unreliable_star(field) || (differs && (!field->expression || arm->distinct_span.end > 0))) {
            return true;
        }
    }
    return false;
}

static void pin_arm(struct lowering *lowering, const struct select *select, size_t position)
{
    struct field_list own = select->binding->arms[position].fields;
    struct field_list wanted = select->binding->fields;
    if (own.count != wanted.count) {
        return;
    }
    if (select->arm_count > 1 && needs_reselection(&select->arms[position], own, wanted)) {
        reselect_arm(lowering, &select->arms[position], "SELECT ", wanted);
        return;
    }
    for (size_t i = 0; i < own.count; i++) {
        if (own.items[i].expression) {
            pin_expression(lowering, own.items[i].expression, wanted.items[i].value.derivation.collation,
                           select->binding->compares);
        }
    }
}

/* SQLite takes a subquery's collation from the first arm, and a compound query's from the first arm that has one. But
 * where it flattens a UNION ALL into a later arm, it may take that arm's. */
void pin_select(struct lowering *lowering, const struct select *select)
{
    const struct select_binding *binding = select->binding;
    for (size_t a = 0; a < select->arm_count; a++) {
        if (a == 0 ? binding->compares || binding->role == ROLE_TABLE
                   : binding->compares && binding->arms[a].reads_query) {
            pin_arm(lowering, select, a);
        }
    }
}
