/* Builds a scope from a FROM clause, with the columns that USING and NATURAL join. */
#include "core/analysis/walk.h"

enum {
    SOURCE_LIMIT = 200 /* SQLite's. */
};

static collato_text source_name(const struct source *source)
{
    return source->alias.text.data ? source->alias.text : source->table.name.text;
}

struct relation *scope_add_stored(struct walk *walk, struct scope *scope, const struct source *source)
{
    struct relation *relation = scope_add(walk, scope, source_name(source), walk_find_table(walk, &source->table));
    relation->source = source;
    return relation;
}

static void add_query(struct walk *walk, struct scope *scope, const struct source *source, struct field_list fields)
{
    struct relation *relation = scope_add(walk, scope, source_name(source), NULL);
    relation->source = source;
    relation->fields = fields;
}

/* SQLite ignores the parentheses only of a first source without an alias. */
static void add_group(struct walk *walk, struct scope *scope, const struct source *source, bool is_first)
{
    size_t first_relation = scope->relation_count;
    size_t first_merge = scope->merge_count;
    analyse_sources(walk, scope, source->group);
    for (size_t r = first_relation; source->alias.text.data && r < scope->relation_count; r++) {
        scope->relations[r]->group_name = source->alias.text;
    }
    for (size_t m = first_merge; (source->alias.text.data || !is_first) && m < scope->merge_count; m++) {
        scope->merges[m].nested = true;
    }
}

static void add_source(struct walk *walk, struct scope *scope, const struct source *source, bool is_first)
{
    struct field_list fields;
    if (source->kind == SOURCE_GROUP) {
        add_group(walk, scope, source, is_first);
    } else if (source->kind == SOURCE_SUBQUERY) {
        add_query(walk, scope, source, analyse_select(walk, source->select, ROLE_TABLE, NULL));
    } else if (!source->table.schema.text.data && with_find(walk, source->table.name.text, &fields)) {
        add_query(walk, scope, source, fields);
    } else {
        scope_add_stored(walk, scope, source);
    }
}

/* One side of a join: a run of the scope's relations, and its column of some name. */
struct side {
    size_t first;
    size_t end;
    struct relation *relation;
    size_t position;
    struct field field;
    const struct merge *merge; /* The last join within the side that took in this column, if any. */
};

static const struct merge *find_merge_within(const struct scope *scope, const struct side *side, collato_text name)
{
    for (size_t r = side->end; r-- > side->first + 1;) {
        const struct merge *merge = scope_find_merge(scope, scope->relations[r], name);
        if (merge) {
            return merge;
        }
    }
    return NULL;
}

static bool side_find(struct walk *walk, const struct scope *scope, struct side *side, collato_text name)
{
    for (size_t r = side->first; r < side->end; r++) {
        side->relation = scope->relations[r];
        side->position = relation_find(side->relation, name);
        if (side->position != NO_COLUMN) {
            side->field = relation_field(walk, side->relation, side->position);
            side->merge = find_merge_within(scope, side, name);
            return true;
        }
    }
    return false;
}

/* Gives the side's relation fields of its own, and asks for one of them to be shown under another collation. */
static void recollate(struct walk *walk, struct side *side, const struct catalog_collation *collation)
{
    struct analysis *analysis = walk->analysis;
    struct relation *relation = side->relation;
    if (!relation->recollated) {
        size_t width = relation_width(relation);
        struct field *fields = ARENA_ARRAY(walk->arena, struct field, width);
        for (size_t i = 0; i < width; i++) {
            fields[i] = relation_field(walk, relation, i);
            fields[i].joined_under = NULL;
        }
        relation->fields = (struct field_list){fields, width};
        relation->recollated = true;
        if (!walk->mode.silent) {
            *ARENA_APPEND(walk->arena, analysis->recollated, analysis->recollated_count) = relation;
        }
    }
    struct field *field = &relation->fields.items[side->position];
    if (field->joined_under && !catalog_collations_agree(field->joined_under, collation)) {
        walk_refuse(walk, COLLATO_ERROR_UNSUPPORTED, relation->source->span,
                    "USING joins one column of this under two collations; write the joins with ON");
    }
    field->joined_under = collation;
    field->unreliable = side->field.unreliable = true;
}

static struct field merged_field(enum join_kind join, const struct field *left, const struct field *right)
{
    struct field merged = join == JOIN_RIGHT ? *right : *left;
    if (join == JOIN_FULL) {
        merged.value = (struct value){.derivation = derivation_merge(left->value.derivation, right->value.derivation),
                                      .affinity_varies = true};
        merged.repeatable &= right->repeatable;
    }
    merged.unreliable |= join == JOIN_RIGHT || join == JOIN_FULL;
    return merged;
}

static void join_column(struct walk *walk, struct scope *scope, const struct source *source, struct side *sides)
{
    struct value *values = ARENA_ARRAY(walk->arena, struct value, 2);
    struct field left = sides[0].merge ? sides[0].merge->field : sides[0].field;
    struct field right = sides[1].merge ? sides[1].merge->field : sides[1].field;
    values[0] = left.value;
    values[1] = right.value;
    struct derivation derivation = derivation_merge(values[0].derivation, values[1].derivation);
    /* Beside a RIGHT or FULL join SQLite's left side is a coalesce(), which leaves the choice to the right. */
    size_t deciding_sides = sides[0].merge && (left.unreliable || scope->has_right_join) ? 2 : 1;
    for (size_t i = 0; i < deciding_sides && walk->analysis->collated && !walk->mode.legacy; i++) {
        if (sides[i].field.unreliable || sides[i].field.value.derivation.collation != derivation.collation) {
            recollate(walk, &sides[i], derivation.collation);
        }
    }
    walk->place.clause = CLAUSE_ON;
    walk_note_use(walk, (struct use){.kind = USE_JOIN_COLUMN,
                                     .span = source->using_columns.count ? source->using_span : source->natural_span,
                                     .derivation = derivation,
                                     .native = native_choice(walk, values[0].native, values[1].native),
                                     .left_value = &values[0],
                                     .right_value = &values[1],
                                     .filters = true,
                                     .left_relation = sides[0].relation,
                                     .right_relation = sides[1].relation,
                                     .column = sides[0].field.name});
    walk->place.clause = CLAUSE_OTHER;
    left.unreliable |= sides[0].field.unreliable;
    right.unreliable |= sides[1].field.unreliable;
    *ARENA_APPEND(walk->arena, scope->merges, scope->merge_count) =
        (struct merge){sides[1].relation, merged_field(source->join, &left, &right)};
}

static void join_columns(struct walk *walk, struct scope *scope, const struct source *source, struct side *sides)
{
    for (size_t i = 0; i < source->using_columns.count; i++) {
        collato_text name = source->using_columns.items[i].text;
        if (side_find(walk, scope, &sides[0], name) && side_find(walk, scope, &sides[1], name)) {
            join_column(walk, scope, source, sides);
        }
    }
    bool natural = source->natural_span.end > source->natural_span.start;
    for (size_t r = sides[1].first; natural && r < sides[1].end; r++) {
        const struct relation *right = scope->relations[r];
        for (size_t i = 0; i < relation_width(right); i++) {
            collato_text name = relation_column_name(right, i);
            if (side_find(walk, scope, &sides[0], name) && side_find(walk, scope, &sides[1], name) &&
                sides[1].relation == right && !sides[0].field.hidden && !sides[1].field.hidden) {
                join_column(walk, scope, source, sides);
            }
        }
    }
}

/* Kept apart so that its large locals are not on the stack while subqueries nest. */
__attribute__((noinline)) static void join_source(struct walk *walk, struct scope *scope, const struct source *source,
                                                  size_t first, size_t middle)
{
    struct side sides[] = {{.first = first, .end = middle}, {.first = middle, .end = scope->relation_count}};
    join_columns(walk, scope, source, sides);
}

void analyse_sources(struct walk *walk, struct scope *scope, struct source_list sources)
{
    size_t first = scope->relation_count;
    if (sources.count > SOURCE_LIMIT) {
        walk_refuse(walk, COLLATO_ERROR_LIMIT, sources.items[SOURCE_LIMIT].span,
                    "FROM passes SQLite's limit of 200 tables");
    }
    for (size_t i = 0; i < sources.count; i++) {
        scope->has_right_join |= sources.items[i].join == JOIN_RIGHT || sources.items[i].join == JOIN_FULL;
    }
    for (size_t i = 0; i < sources.count; i++) {
        size_t middle = scope->relation_count;
        add_source(walk, scope, &sources.items[i], i == 0);
        if (i > 0) {
            join_source(walk, scope, &sources.items[i], first, middle);
        }
    }
}

void analyse_source_conditions(struct walk *walk, struct source_list sources)
{
    for (size_t i = 0; i < sources.count; i++) {
        const struct source *source = &sources.items[i];
        analyse_source_conditions(walk, source->group);
        analyse_expressions(walk, source->arguments);
        analyse_condition(walk, source->on, CLAUSE_ON);
    }
}
