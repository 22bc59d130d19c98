/* Resolves column names by SQLite's rules. A name that is ambiguous gets its first match: SQLite then refuses it. */
#include "core/analysis/walk.h"

static bool is_json_table(const struct catalog_table *table)
{
    static const char *const names[] = {"json_each", "json_tree", "jsonb_each", "jsonb_tree"};
    for (size_t i = 0; table->kind == TABLE_VIRTUAL && i < COUNT_OF(names); i++) {
        if (name_equals(table->name, text_of(names[i]))) {
            return true;
        }
    }
    return false;
}

struct relation *scope_add(struct walk *walk, struct scope *scope, collato_text name, const struct catalog_table *table)
{
    struct relation *relation = ARENA_NEW(walk->arena, struct relation);
    relation->name = name;
    relation->table = table;
    if (table && table->kind == TABLE_VIEW) {
        relation->fields = view_fields(walk, table);
    }
    walk->unrepeatable += table && table->kind == TABLE_VIRTUAL && !is_json_table(table);
    *ARENA_APPEND(walk->arena, scope->relations, scope->relation_count) = relation;
    return relation;
}

static bool reads_catalog(const struct relation *relation)
{
    return !relation->fields.items && relation->table && relation->table->kind != TABLE_VIEW;
}

size_t relation_width(const struct relation *relation)
{
    return reads_catalog(relation) ? relation->table->column_count : relation->fields.count;
}

collato_text relation_column_name(const struct relation *relation, size_t position)
{
    return reads_catalog(relation) ? relation->table->columns[position].name : relation->fields.items[position].name;
}

/* SQLite calls a query's second column "a" "a:1", its third "a:2", and so on as far as "a:4". */
static size_t find_repeated(const struct relation *relation, collato_text name)
{
    if (name.length < 2 || name.data[name.length - 2] != ':') {
        return NO_COLUMN;
    }
    int repeats = name.data[name.length - 1] - '0';
    name.length -= 2;
    for (size_t i = 0; i < relation->fields.count; i++) {
        if (name_equals(relation->fields.items[i].name, name) && repeats-- == 0) {
            return i;
        }
    }
    return NO_COLUMN;
}

size_t relation_find(const struct relation *relation, collato_text name)
{
    size_t width = relation_width(relation);
    for (size_t i = 0; i < width; i++) {
        if (name_equals(relation_column_name(relation, i), name)) {
            return i;
        }
    }
    return find_repeated(relation, name);
}

static bool is_coercible(const struct catalog_table *table, const struct catalog_column *column)
{
    bool numeric = column->affinity == AFFINITY_INTEGER || column->affinity == AFFINITY_REAL;
    return (numeric && !column->declared) || is_json_table(table);
}

static struct field table_field(struct walk *walk, const struct relation *relation, size_t position)
{
    const struct catalog_table *table = relation->table;
    const struct catalog_column *column = &table->columns[position];
    struct field field = {.name = column->name, .hidden = column->hidden, .repeatable = true};
    field.unreliable = column->collation->drifted;
    field.value = value_coercible(walk);
    field.value.affinity = column->affinity;
    field.value.native.collation = position == table->rowid_column ? NULL : column->collation;
    field.value.lineage = (struct lineage){table, position, relation};
    if (!is_coercible(table, column)) {
        struct origin *origin = ARENA_NEW(walk->arena, struct origin);
        *origin = (struct origin){
            .collation = column->collation, .schema = table->schema, .table = table->name, .column = column->name};
        field.value.derivation = (struct derivation){column->collation, STRENGTH_IMPLICIT, origin, NULL};
        walk->analysis->collated |= column->collation != walk->analysis->catalog->binary;
    }
    return field;
}

struct field relation_field(struct walk *walk, const struct relation *relation, size_t position)
{
    struct field field =
        reads_catalog(relation) ? table_field(walk, relation, position) : relation->fields.items[position];
    field.expression = NULL;
    if (relation->unreliable) {
        /* It is a value in a register: no index holds it, and it may have lost its affinity too. */
        field.unreliable = field.value.affinity_varies = true;
        field.value.lineage = (struct lineage){0};
    }
    return field;
}

/* With `right`, only the merge that took in that relation's column. */
const struct merge *scope_find_merge(const struct scope *scope, const struct relation *right, collato_text name)
{
    for (size_t i = scope->merge_count; i-- > 0;) {
        const struct merge *merge = &scope->merges[i];
        if ((!right || merge->right == right) && name_equals(merge->field.name, name)) {
            return merge;
        }
    }
    return NULL;
}

const struct field *scope_find_alias(const struct scope *scope, collato_text name)
{
    for (size_t i = 0; scope->results && i < scope->results->count; i++) {
        collato_text alias = scope->results->items[i].alias.text;
        if (alias.data && name_equals(alias, name)) {
            return &scope->result_fields.items[scope->result_positions[i]];
        }
    }
    return NULL;
}

static bool answers_to(const struct relation *relation, collato_text schema, collato_text table)
{
    if (!table.data) {
        return !relation->qualified_only;
    }
    if (schema.data && relation->table && !name_equals(schema, relation->table->schema)) {
        return false;
    }
    return (relation->name.data && name_equals(table, relation->name)) ||
           (relation->group_name.data && name_equals(table, relation->group_name));
}

/* The merge of a nested join that took in this relation's column, or NULL. */
static const struct merge *find_nested_merge(const struct scope *scope, size_t position, collato_text name)
{
    for (size_t i = 0; position < scope->relation_count && i < scope->merge_count; i++) {
        const struct merge *merge = &scope->merges[i];
        if (merge->nested && merge->right == scope->relations[position] && name_equals(merge->field.name, name)) {
            return merge;
        }
    }
    return NULL;
}

/* In a nested join, SQLite lists the columns of USING before those of the relation on its left. */
static void add_nested_merges(struct walk *walk, const struct scope *scope, size_t left, struct field_list *fields)
{
    for (size_t i = 0; left + 1 < scope->relation_count && i < scope->merge_count; i++) {
        const struct merge *merge = &scope->merges[i];
        if (merge->nested && merge->right == scope->relations[left + 1] &&
            !scope_find_merge(scope, scope->relations[left], merge->field.name)) {
            *ARENA_APPEND(walk->arena, fields->items, fields->count) =
                scope_find_merge(scope, NULL, merge->field.name)->field;
        }
    }
}

void scope_expand_star(struct walk *walk, const struct scope *scope, const struct result_column *star,
                       struct field_list *fields)
{
    bool whole = !star->table.text.data;
    for (size_t r = 0; r < scope->relation_count; r++) {
        const struct relation *relation = scope->relations[r];
        if (whole) {
            add_nested_merges(walk, scope, r, fields);
        }
        for (size_t i = 0; answers_to(relation, NO_TEXT, star->table.text) && i < relation_width(relation); i++) {
            struct field field = relation_field(walk, relation, i);
            const struct merge *merge = scope_find_merge(scope, NULL, field.name);
            if (field.hidden ||
                (merge && whole &&
                 (scope_find_merge(scope, relation, field.name) || find_nested_merge(scope, r + 1, field.name)))) {
                continue;
            }
            if (merge && whole) {
                field = merge->field;
            } else if (merge) {
                field.unreliable |= merge->field.unreliable;
            }
            *ARENA_APPEND(walk->arena, fields->items, fields->count) = field;
        }
    }
}

static bool is_rowid(const struct relation *relation, collato_text name)
{
    return relation->table && relation->table->kind != TABLE_VIEW && !relation->table->without_rowid &&
           (name_equals(name, TEXT("rowid")) || name_equals(name, TEXT("oid")) || name_equals(name, TEXT("_rowid_")));
}

static bool find_in_relations(struct walk *walk, const struct scope *scope, const struct column_reference *reference,
                              struct field *out)
{
    collato_text name = reference->column.text;
    const struct merge *merge = reference->table.text.data ? NULL : scope_find_merge(scope, NULL, name);
    if (merge) {
        *out = merge->field;
        return true;
    }
    bool rowid = false;
    for (size_t r = 0; r < scope->relation_count; r++) {
        const struct relation *relation = scope->relations[r];
        if (answers_to(relation, reference->schema.text, reference->table.text)) {
            size_t position = relation_find(relation, name);
            if (position != NO_COLUMN) {
                *out = relation_field(walk, relation, position);
                return true;
            }
            rowid |= is_rowid(relation, name);
        }
    }
    if (rowid) {
        *out = (struct field){.name = name, .value = value_coercible(walk), .repeatable = true};
        out->value.affinity = AFFINITY_INTEGER;
    }
    return rowid;
}

/* Points a column's origin at this mention of it. A conflict keeps pointing at where it arose. */
static void locate_origin(struct walk *walk, struct derivation *derivation, collato_span span)
{
    if (derivation->origin && derivation->origin->column.data && !derivation->rival) {
        struct origin *origin = ARENA_NEW(walk->arena, struct origin);
        *origin = *derivation->origin;
        origin->span = walk_span(walk, span);
        derivation->origin = origin;
    }
}

void bind_column(struct walk *walk, struct expression *expression)
{
    struct expression_binding *binding = expression->binding;
    const struct column_reference *reference = expression->column;
    struct field *field = ARENA_NEW(walk->arena, struct field);
    for (const struct scope *scope = walk->place.scope; scope && !binding->field; scope = scope->outer) {
        binding->correlated = scope != walk->place.scope;
        if (find_in_relations(walk, scope, reference, field)) {
            binding->field = field;
        } else if (!reference->table.text.data) {
            binding->field = scope_find_alias(scope, reference->column.text);
            binding->alias = binding->field != NULL;
        }
    }
    if (binding->field) {
        binding->value = binding->field->value;
        locate_origin(walk, &binding->value.derivation, expression->span);
    } else {
        binding->value = value_coercible(walk);
        binding->value.affinity_varies = true;
        walk_note_unknown(walk, &reference->column, walk->place.scope);
    }
}

collato_text analysis_suggest(const struct analysis *analysis, const struct unknown_name *unknown)
{
    struct suggestion nearest = {.wanted = unknown->name};
    if (!unknown->scope) {
        analysis->catalog->suggest_table(analysis->catalog->context, &nearest);
    }
    for (const struct scope *scope = unknown->scope; scope; scope = scope->outer) {
        for (size_t r = 0; r < scope->relation_count; r++) {
            for (size_t i = 0; i < relation_width(scope->relations[r]); i++) {
                suggestion_offer(&nearest, relation_column_name(scope->relations[r], i));
            }
        }
    }
    /* The name itself is valid elsewhere, so the fault is in what qualifies it. */
    return nearest.distance == 0 ? NO_TEXT : nearest.best;
}
