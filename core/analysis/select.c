/* Derives the columns of a query, arm by arm. */
#include "core/analysis/walk.h"

static collato_text result_name(const struct walk *walk, const struct result_column *result, enum select_role role)
{
    if (result->alias.text.data) {
        return result->alias.text;
    }
    const struct expression *named = role == ROLE_RESULT ? result->expression : without_collate(result->expression);
    if (named->kind != EXPRESSION_COLUMN) {
        return text_slice(walk->mode.source, result->name_span);
    }
    return named->binding->field ? named->binding->field->name : named->column->column.text;
}

static struct field field_of(struct expression *expression, collato_text name)
{
    return (struct field){.name = name,
                          .value = expression->binding->value,
                          .expression = expression,
                          .repeatable = expression_is_repeatable(expression)};
}

static void add_result(struct walk *walk, const struct result_column *result, enum select_role role,
                       struct field_list *fields)
{
    struct analysis *analysis = walk->analysis;
    collato_text name = result_name(walk, result, role);
    *ARENA_APPEND(walk->arena, fields->items, fields->count) = field_of(result->expression, name);
    if (!result->alias.text.data && !walk->mode.silent) {
        *ARENA_APPEND(walk->arena, analysis->results, analysis->result_count) =
            (struct named_result){result, name, role != ROLE_RESULT};
    }
}

struct field_list analyse_results(struct walk *walk, struct scope *scope, const struct result_list *results,
                                  enum select_role role)
{
    struct field_list fields = {0};
    size_t *positions = ARENA_ARRAY(walk->arena, size_t, results->count);
    for (size_t i = 0; i < results->count; i++) {
        const struct result_column *result = &results->items[i];
        positions[i] = fields.count;
        if (result->expression) {
            analyse_expression(walk, result->expression);
            add_result(walk, result, role, &fields);
        } else {
            scope_expand_star(walk, scope, result, &fields);
        }
        if (fields.count > COLUMN_LIMIT) {
            walk_refuse(walk, COLLATO_ERROR_LIMIT, result->span, "too many columns: SQLite's limit is 2,000");
        }
    }
    scope->results = results;
    scope->result_fields = fields;
    scope->result_positions = positions;
    return fields;
}

static void merge_field(struct field *field, const struct field *later)
{
    const struct value *other = &later->value;
    struct value *value = &field->value;
    /* When SQLite copies a condition into the arms, each arm's own collation can show through. */
    field->unreliable |= other->derivation.collation != value->derivation.collation;
    value->derivation = derivation_merge(value->derivation, other->derivation);
    value->affinity_varies |= other->affinity_varies || other->affinity != value->affinity;
    value->lineage = (struct lineage){0};
    field->repeatable &= later->repeatable;
}

static struct field_list analyse_values(struct walk *walk, const struct arm *arm, enum select_role role)
{
    const struct expression_list *first = &arm->rows[0];
    struct field_list fields = {ARENA_ARRAY(walk->arena, struct field, first->count), first->count};
    for (size_t r = 0; r < arm->row_count; r++) {
        const struct expression_list *row = &arm->rows[r];
        analyse_expressions(walk, *row);
        for (size_t i = 0; i < row->count && i < fields.count; i++) {
            if (r == 0) {
                bool unseen = role == ROLE_INSERTED && walk->place.select->arm_count == 1;
                collato_text name = unseen ? NO_TEXT : arena_format(walk->arena, "column%zu", i + 1);
                fields.items[i] = field_of(row->items[i], name);
            } else {
                struct field later = field_of(row->items[i], NO_TEXT);
                merge_field(&fields.items[i], &later);
            }
        }
    }
    return fields;
}

static void note_column(struct walk *walk, enum use_kind kind, const struct field_list *fields, size_t position,
                        collato_span fallback)
{
    const struct field *field = &fields->items[position];
    struct value *value = ARENA_NEW(walk->arena, struct value);
    *value = field->value;
    walk_note_use(walk, (struct use){.kind = kind,
                                     .span = field->expression ? field->expression->span : fallback,
                                     .derivation = value->derivation,
                                     .native = native_choice(walk, value->native, value->native),
                                     .left = field->expression,
                                     .left_value = value,
                                     .element = position,
                                     .columns = *fields});
}

static struct field_list analyse_arm(struct walk *walk, struct arm *arm, struct scope *scope, enum select_role role)
{
    walk->place.arm = arm;
    walk->place.scope = scope->outer;
    *scope = (struct scope){.outer = scope->outer};
    analyse_sources(walk, scope, arm->from);
    walk->place.scope = scope;
    if (arm->row_count > 0) {
        return analyse_values(walk, arm, role);
    }
    struct field_list fields = analyse_results(walk, scope, &arm->results, role);
    analyse_source_conditions(walk, arm->from);
    analyse_condition(walk, arm->where, CLAUSE_WHERE);
    for (size_t i = 0; i < arm->group_by.count; i++) {
        analyse_term(walk, arm->group_by.items[i], CLAUSE_GROUP_BY, fields);
    }
    analyse_expression(walk, arm->having);
    for (size_t i = 0; i < arm->window_count; i++) {
        analyse_window(walk, &arm->windows[i]);
    }
    for (size_t i = 0; arm->distinct_span.end > 0 && i < fields.count; i++) {
        note_column(walk, USE_DISTINCT, &fields, i, arm->distinct_span);
    }
    return fields;
}

static struct field_list fields_copy(struct walk *walk, struct field_list fields)
{
    struct field_list copy = {ARENA_ARRAY(walk->arena, struct field, fields.count), fields.count};
    for (size_t i = 0; i < fields.count; i++) {
        copy.items[i] = fields.items[i];
    }
    return copy;
}

/* In legacy SQL the collation is SQLite's. */
static struct field_list fields_as_columns(struct walk *walk, struct field_list fields)
{
    struct field_list columns = fields_copy(walk, fields);
    for (size_t i = 0; i < columns.count; i++) {
        struct value *value = &columns.items[i].value;
        *value = value_as_column(walk, *value);
        if (walk->mode.legacy && value->native.collation != value->derivation.collation) {
            struct origin *origin = ARENA_NEW(walk->arena, struct origin);
            *origin = (struct origin){.collation = value->native.collation, .column = columns.items[i].name};
            value->derivation = (struct derivation){origin->collation, STRENGTH_IMPLICIT, origin, NULL};
        }
        value->derivation.rival = walk->mode.legacy ? NULL : value->derivation.rival;
    }
    return columns;
}

static bool names_table(const struct arm *arm, collato_text name)
{
    for (size_t i = 0; i < arm->from.count; i++) {
        const struct qualified_name *table = &arm->from.items[i].table;
        if (table->name.text.data && !table->schema.text.data && name_equals(table->name.text, name)) {
            return true;
        }
    }
    return false;
}

static void merge_arms(struct walk *walk, struct select *select, struct scope *scopes, size_t first, size_t end)
{
    struct select_binding *binding = select->binding;
    for (size_t a = first; a < end; a++) {
        struct field_list fields = analyse_arm(walk, &select->arms[a], &scopes[a], binding->role);
        binding->arms[a].fields = fields;
        for (size_t i = 0; i < fields.count && i < binding->fields.count; i++) {
            merge_field(&binding->fields.items[i], &fields.items[i]);
        }
    }
}

/* The recursive arms read the columns that they help to derive, so they are analysed twice: first in silence, to
 * learn what they add. */
static void merge_recursive_arms(struct walk *walk, struct select *select, struct scope *scopes, size_t first,
                                 const struct recursion *recursion)
{
    bool silent = walk->mode.silent;
    for (int pass = silent; pass < 2; pass++) {
        struct field_list fields = fields_as_columns(walk, select->binding->fields);
        for (size_t i = 0; i < fields.count; i++) {
            fields.items[i].unreliable = fields.items[i].value.affinity_varies = true;
            fields.items[i].value.lineage = (struct lineage){0};
        }
        recursion->binding->fields = fields_renamed(walk, fields, recursion->table->columns);
        walk->mode.silent = silent || pass == 0;
        merge_arms(walk, select, scopes, first, select->arm_count);
    }
}

static void note_set_uses(struct walk *walk, struct select *select, const struct scope *scopes)
{
    const struct field_list *fields = &select->binding->fields;
    bool *ordered = ARENA_ARRAY(walk->arena, bool, fields->count);
    for (size_t i = 0; i < select->tail.order.count; i++) {
        size_t position = analyse_compound_term(walk, select, scopes, select->tail.order.items[i].expression);
        if (position != NO_COLUMN) {
            ordered[position] = true;
        }
    }
    bool compares = false;
    for (size_t a = 1; a < select->arm_count; a++) {
        compares |= select->arms[a].compound != COMPOUND_UNION_ALL;
    }
    select->binding->compares = compares || select->tail.order.count > 0;
    walk->place.arm = NULL;
    for (size_t i = 0; i < fields->count; i++) {
        if (compares || ordered[i]) {
            note_column(walk, USE_SET, fields, i, select->arms[0].span);
        }
    }
}

static void analyse_compound(struct walk *walk, struct select *select, struct scope *scopes,
                             const struct recursion *recursion)
{
    size_t plain = 1;
    while (plain < select->arm_count &&
           !(recursion && names_table(&select->arms[plain], recursion->table->name.text))) {
        plain++;
    }
    select->binding->fields = fields_copy(walk, select->binding->arms[0].fields);
    merge_arms(walk, select, scopes, 1, plain);
    for (size_t a = 0; a < plain; a++) {
        for (size_t r = 0; r < scopes[a].relation_count; r++) {
            select->binding->arms[a].reads_query |= scopes[a].relations[r]->fields.count > 0;
        }
    }
    if (recursion && plain < select->arm_count) {
        merge_recursive_arms(walk, select, scopes, plain, recursion);
    }
    note_set_uses(walk, select, scopes);
}

static void check_counts(struct walk *walk, const struct select *select)
{
    if (select->arm_count > ARM_LIMIT) {
        walk_refuse(walk, COLLATO_ERROR_LIMIT, select->arms[ARM_LIMIT].span,
                    "too many terms in compound SELECT: SQLite's limit is 500");
    }
    bool too_many = select->tail.order.count > COLUMN_LIMIT;
    for (size_t a = 0; a < select->arm_count; a++) {
        const struct arm *arm = &select->arms[a];
        too_many |= arm->group_by.count > COLUMN_LIMIT || (arm->row_count > 0 && arm->rows[0].count > COLUMN_LIMIT);
    }
    if (too_many) {
        walk_refuse(walk, COLLATO_ERROR_LIMIT, select->span, "too many columns or terms: SQLite's limit is 2,000");
    }
}

/* Whatever keeps only some of its rows may keep others on a second run. */
static void note_repeatability(const struct select *select, bool parts_are_repeatable)
{
    bool repeatable = parts_are_repeatable && !select->tail.limit;
    bool distinct = false;
    for (size_t a = 0; a < select->arm_count; a++) {
        const struct arm *arm = &select->arms[a];
        repeatable &= arm->group_by.count == 0 && (a == 0 || arm->compound == COMPOUND_UNION_ALL);
        distinct |= arm->distinct_span.end > 0;
    }
    select->binding->repeatable = repeatable && !distinct;
    select->binding->repeatable_but_for_distinct = repeatable && select->arm_count == 1;
}

struct field_list analyse_select(struct walk *walk, struct select *select, enum select_role role,
                                 const struct recursion *recursion)
{
    struct analysis *analysis = walk->analysis;
    struct place outer = walk->place;
    struct select_binding *binding = select->binding = ARENA_NEW(walk->arena, struct select_binding);
    struct scope *scopes = ARENA_ARRAY(walk->arena, struct scope, select->arm_count);
    for (size_t a = 0; a < select->arm_count; a++) {
        scopes[a].outer = outer.scope;
    }
    check_counts(walk, select);
    walk_descend(walk, select->span);
    with_enter(walk, &select->with);
    walk->place = (struct place){.select = select};
    binding->role = role;
    binding->first_parameter = analysis->parameter_count;
    size_t unrepeatable = walk->unrepeatable;
    binding->arms = ARENA_ARRAY(walk->arena, struct arm_binding, select->arm_count);
    binding->fields = binding->arms[0].fields = analyse_arm(walk, &select->arms[0], &scopes[0], role);
    if (select->arm_count > 1) {
        analyse_compound(walk, select, scopes, recursion);
    } else {
        analyse_order(walk, select->tail.order, binding->fields);
    }
    walk->place = (struct place){.scope = outer.scope};
    analyse_expression(walk, select->tail.limit);
    analyse_expression(walk, select->tail.offset);
    with_leave(walk, &select->with);
    walk->place = outer;
    walk->depth--;
    binding->end_parameter = analysis->parameter_count;
    note_repeatability(select, walk->unrepeatable == unrepeatable);
    /* A repeated query inside another would double the text at each level. */
    walk->unrepeatable += !binding->repeatable || role == ROLE_EXPRESSION;
    if (!walk->mode.silent && !walk->mode.legacy) {
        *ARENA_APPEND(walk->arena, analysis->selects, analysis->select_count) = select;
    }
    return role == ROLE_TABLE ? fields_as_columns(walk, binding->fields) : binding->fields;
}
