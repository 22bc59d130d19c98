/* The queries that find, before a change, the rows that it would leave breaking a constraint. */
#include "core/migrate/preview.h"
#include "core/sql/mentions.h"

/* A validation while it is being written. */
struct draft {
    struct preview rows;
    struct buffer constraint;
    struct buffer values; /* Each after a comma, as are the keys. */
    size_t value_count;
    struct buffer condition;
    struct buffer query;
};

static struct draft start_draft(struct planner *planner, const struct table_impact *impact)
{
    struct buffer empty = {.arena = planner->arena};
    struct draft draft = {preview_start(planner, impact, "collato_rows"), empty, empty, 0, empty, empty};
    preview_use_key(&draft.rows);
    return draft;
}

/* Drift has happened whether we like it or not, so it is stopped only by duplicates, which no index can hold. */
static void finish_draft(struct draft *draft, collato_validation_kind kind, const struct table_impact *cause,
                         unsigned causes)
{
    struct planner *planner = draft->rows.planner;
    const struct catalog_table *table = draft->rows.impact->table;
    struct plan_validation validation = {.info = {.kind = kind,
                                                  .schema = arena_copy(planner->arena, table->schema),
                                                  .table = arena_copy(planner->arena, table->name),
                                                  .constraint = buffer_text(&draft->constraint),
                                                  .query = buffer_text(&draft->query),
                                                  .key_count = draft->rows.key_count,
                                                  .value_count = draft->value_count},
                                         .key_names = draft->rows.key_names,
                                         .impact = (size_t)(cause - planner->plan->impacts),
                                         .blocking = kind == COLLATO_VALIDATION_DUPLICATES || (causes & CAUSE_CHANGE)};
    *ARENA_APPEND(planner->arena, planner->plan->validations, planner->plan->validation_count) = validation;
}

static void add_value(struct draft *draft, size_t column)
{
    buffer_add_string(&draft->values, ", ");
    preview_add_column(&draft->rows, &draft->values, column);
    draft->value_count++;
}

static void add_keys(const struct draft *draft, struct buffer *sql)
{
    for (size_t i = 0; i < draft->rows.key_count; i++) {
        buffer_add_string(sql, ", ");
        buffer_add_name(sql, draft->rows.key_names[i]);
    }
}

/* Adds "SELECT keys, values FROM ". */
static void add_select(struct draft *draft)
{
    struct buffer results = {.arena = draft->query.arena};
    add_keys(draft, &results);
    buffer_add(&results, buffer_text(&draft->values));
    buffer_format(&draft->query, "SELECT %s FROM ", results.length ? results.data + 2 : "1");
}

/* Ends a query whose common tables are written, with the rows of one that meet the draft's condition. */
static void select_where(struct draft *draft, collato_text rows)
{
    buffer_add_byte(&draft->query, ' ');
    add_select(draft);
    buffer_format(&draft->query, "%s WHERE %s", rows.data, draft->condition.data);
}

static void select_previewed(struct draft *draft)
{
    buffer_add_string(&draft->query, "WITH ");
    select_where(draft, preview_add_definition(&draft->rows, &draft->query));
}

static void add_column_names(struct buffer *out, const struct catalog_table *table, const size_t *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(out, i ? ", " : "(");
        buffer_add_name(out, table->columns[columns[i]].name);
    }
    buffer_add_byte(out, ')');
}

static void describe_key(struct buffer *out, const struct catalog_table *table, const struct catalog_index *index)
{
    buffer_add_string(out, index->origin == INDEX_PRIMARY_KEY ? "PRIMARY KEY " : "UNIQUE ");
    if (index->origin == INDEX_CREATED) {
        buffer_add_string(out, "INDEX ");
        buffer_add_name(out, index->name);
        buffer_add_byte(out, ' ');
    }
    for (size_t i = 0; i < index->term_count; i++) {
        const struct catalog_term *term = &index->terms[i];
        buffer_add_string(out, i ? ", " : "(");
        if (term->column == NO_COLUMN) {
            buffer_add(out, term->expression);
        } else {
            buffer_add_name(out, table->columns[term->column].name);
        }
    }
    buffer_add_byte(out, ')');
}

static void add_term(struct draft *draft, const struct catalog_index *index, const struct catalog_term *term)
{
    const struct catalog_collation *collation = impact_on_term(draft->rows.impact, index, term);
    buffer_add_string(&draft->values, ", ");
    if (term->column == NO_COLUMN) {
        preview_add_expression(&draft->rows, &draft->values, (struct row_expression){term->expression, index->ours});
    } else {
        preview_add_column(&draft->rows, &draft->values, term->column);
    }
    if (collation && (term->declared || term->column == NO_COLUMN)) {
        add_collate_clause(&draft->values, collation);
    }
    buffer_format(&draft->values, " AS term%zu", ++draft->value_count);
}

/* IN passes over a key that holds NULL, as a unique index does. */
static void validate_key(struct planner *planner, const struct table_impact *impact, const struct catalog_index *index)
{
    struct draft draft = start_draft(planner, impact);
    struct buffer terms = {.arena = planner->arena};
    struct buffer keys = {.arena = planner->arena};
    struct buffer named_keys = {.arena = planner->arena};
    describe_key(&draft.constraint, impact->table, index);
    for (size_t i = 0; i < draft.rows.key_count; i++) {
        buffer_add_name(&named_keys, draft.rows.key_names[i]);
        buffer_format(&named_keys, " AS key%zu, ", i + 1);
        buffer_format(&keys, ", key%zu", i + 1);
    }
    for (size_t i = 0; i < index->term_count; i++) {
        add_term(&draft, index, &index->terms[i]);
        buffer_format(&terms, "%sterm%zu", i ? ", " : "", i + 1);
    }
    if (index->where.length > 0) {
        buffer_add_string(&draft.condition, " WHERE ");
        preview_add_expression(&draft.rows, &draft.condition, (struct row_expression){index->where, index->ours});
    }
    buffer_add_string(&draft.query, "WITH ");
    collato_text rows = preview_add_definition(&draft.rows, &draft.query);
    buffer_format(&draft.query, ", collato_keys AS (SELECT %s%s FROM %s%s) ", buffer_text(&named_keys).data,
                  draft.values.data + 2, rows.data, buffer_text(&draft.condition).data);
    buffer_format(&draft.query,
                  "SELECT dense_rank() OVER (ORDER BY %s) AS duplicate%s, %s FROM collato_keys "
                  "WHERE (%s) IN (SELECT %s FROM collato_keys GROUP BY %s HAVING count(*) > 1) ORDER BY 1%s",
                  terms.data, buffer_text(&keys).data, terms.data, terms.data, terms.data, terms.data,
                  buffer_text(&keys).data);
    finish_draft(&draft, COLLATO_VALIDATION_DUPLICATES, impact, 0);
}

static void validate_check(struct planner *planner, const struct table_impact *impact, const struct table_check *check)
{
    unsigned causes = impact_on_expression(impact, check->condition.sql);
    if (!causes) {
        return;
    }
    struct draft draft = start_draft(planner, impact);
    buffer_add_string(&draft.condition, "NOT ");
    preview_add_expression(&draft.rows, &draft.condition, check->condition);
    buffer_add_string(&draft.constraint, "CHECK ");
    if (check->name.length > 0) {
        buffer_add_name(&draft.constraint, check->name);
        buffer_add_byte(&draft.constraint, ' ');
    }
    buffer_add_string(&draft.constraint, strchr(draft.condition.data, '('));
    for (size_t i = 0; i < impact->table->column_count; i++) {
        if (expression_mentions(check->condition.sql, impact->table->columns[i].name)) {
            add_value(&draft, i);
        }
    }
    select_previewed(&draft);
    finish_draft(&draft, COLLATO_VALIDATION_CHECK, impact, causes);
}

static void validate_not_null(struct planner *planner, const struct table_impact *impact, size_t column)
{
    struct draft draft = start_draft(planner, impact);
    buffer_add_string(&draft.constraint, "NOT NULL ");
    add_column_names(&draft.constraint, impact->table, &column, 1);
    add_value(&draft, column);
    preview_add_column(&draft.rows, &draft.condition, column);
    buffer_add_string(&draft.condition, " IS NULL");
    select_previewed(&draft);
    finish_draft(&draft, COLLATO_VALIDATION_CHECK, impact, CAUSE_CHANGE);
}

static const char *strict_type_of(enum affinity affinity)
{
    return affinity == AFFINITY_TEXT      ? "text"
           : affinity == AFFINITY_INTEGER ? "integer"
           : affinity == AFFINITY_REAL    ? "real"
                                          : "blob";
}

static void validate_strict_type(struct planner *planner, const struct table_impact *impact, size_t position)
{
    const struct catalog_column *column = &impact->table->columns[position];
    struct draft draft = start_draft(planner, impact);
    buffer_format(&draft.constraint, "the STRICT type %.*s ", TEXT_ARGUMENTS(column->type));
    add_column_names(&draft.constraint, impact->table, &position, 1);
    add_value(&draft, position);
    buffer_format(&draft.condition, "typeof(%s) COLLATE BINARY NOT IN ('null', '%s')", draft.values.data + 2,
                  strict_type_of(column->affinity));
    select_previewed(&draft);
    finish_draft(&draft, COLLATO_VALIDATION_CHECK, impact, impact->columns[position].value_causes);
}

/* A number in a column of text could be stored only by converting it. */
static void validate_type(struct planner *planner, const struct table_impact *impact, size_t column)
{
    struct draft draft = start_draft(planner, impact);
    buffer_format(&draft.constraint, "the new type %.*s ", TEXT_ARGUMENTS(impact->columns[column].type));
    add_column_names(&draft.constraint, impact->table, &column, 1);
    add_value(&draft, column);
    add_select(&draft);
    preview_add_table(impact, &draft.query);
    buffer_format(&draft.query, " WHERE typeof(%s) COLLATE BINARY IN ('integer', 'real')", draft.values.data + 2);
    finish_draft(&draft, COLLATO_VALIDATION_CHECK, impact, CAUSE_CHANGE);
}

void validations_for_table(struct planner *planner, const struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    for (size_t i = 0; i < table->index_count; i++) {
        if (impact->index_causes[i] && table->indexes[i].unique && table->indexes[i].term_count > 0) {
            validate_key(planner, impact, &table->indexes[i]);
        }
    }
    for (size_t i = 0; i < impact->check_count; i++) {
        validate_check(planner, impact, &impact->checks[i]);
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (impact->columns[i].value_causes && table->columns[i].not_null) {
            validate_not_null(planner, impact, i);
        }
        if (impact->columns[i].value_causes && table->strict && !name_equals(table->columns[i].type, TEXT("ANY"))) {
            validate_strict_type(planner, impact, i);
        }
        if (impact->columns[i].becomes_text) {
            validate_type(planner, impact, i);
        }
    }
}

/* One foreign key, with the impacts on both of its tables. */
struct family {
    const struct reference *reference;
    struct table_impact child;
    struct table_impact parent;
};

static const struct catalog_collation *key_collation(const struct family *family, size_t position, bool after)
{
    const struct reference *reference = family->reference;
    size_t column = reference->parent_columns[position];
    if (reference->primary_key && reference->primary_key->terms[position].declared) {
        return reference->primary_key->terms[position].collation;
    }
    return after ? family->parent.columns[column].collation : reference->parent->columns[column].collation;
}

/* Equal bytes stay equal under every collation, so a key that was compared by its bytes loses no child. */
static bool compares_bytes(const struct catalog_collation *collation)
{
    return collation->rules && (collation_family(collation->rules) == FAMILY_BINARY ||
                                collation_family(collation->rules) == FAMILY_ORDINAL);
}

static unsigned causes_in_parent(const struct family *family)
{
    unsigned causes = 0;
    for (size_t i = 0; i < family->reference->column_count; i++) {
        const struct column_impact *column = &family->parent.columns[family->reference->parent_columns[i]];
        bool safe = compares_bytes(key_collation(family, i, false)) && !column->becomes_text;
        causes |= column->value_causes | (safe ? 0 : column->order_causes);
    }
    return causes;
}

static unsigned causes_in_child(const struct family *family)
{
    unsigned causes = 0;
    for (size_t i = 0; i < family->reference->column_count; i++) {
        causes |= family->child.columns[family->reference->child_columns[i]].value_causes;
    }
    return causes;
}

/* Adds "(+child COLLATE c) IN (SELECT parent COLLATE c FROM ". The plus lets the parent's affinity decide. */
static void add_search(struct draft *draft, const struct family *family, bool after)
{
    const struct reference *reference = family->reference;
    for (size_t i = 0; i < reference->column_count; i++) {
        buffer_add_string(&draft->condition, i ? ", +" : "(+");
        preview_add_column(&draft->rows, &draft->condition, reference->child_columns[i]);
        add_collate_clause(&draft->condition, key_collation(family, i, after));
    }
    for (size_t i = 0; i < reference->column_count; i++) {
        buffer_add_string(&draft->condition, i ? ", " : ") IN (SELECT ");
        buffer_add_name(&draft->condition, reference->parent->columns[reference->parent_columns[i]].name);
        add_collate_clause(&draft->condition, key_collation(family, i, after));
    }
    buffer_add_string(&draft->condition, " FROM ");
}

static void add_bytes(struct buffer *sql, const struct catalog_table *table, const size_t *columns, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        buffer_add_string(sql, i ? ", +" : "+");
        buffer_add_name(sql, table->columns[columns[i]].name);
        buffer_add_string(sql, " COLLATE BINARY");
    }
}

/* Most children have their parent's very bytes. Two sorts and a merge rule those out far faster than searches would,
 * and IN passes over a key that holds NULL. */
static void add_unmatched_bytes(struct buffer *sql, const struct reference *reference, collato_text children,
                                collato_text parents)
{
    struct buffer child = {.arena = sql->arena};
    add_bytes(&child, reference->child, reference->child_columns, reference->column_count);
    buffer_format(sql, "(%s) IN (SELECT %s FROM %s EXCEPT SELECT ", child.data, child.data, children.data);
    add_bytes(sql, reference->parent, reference->parent_columns, reference->column_count);
    buffer_format(sql, " FROM %s ORDER BY 1)", parents.data);
}

static void describe_reference(struct buffer *out, const struct reference *reference)
{
    buffer_add_string(out, "FOREIGN KEY ");
    add_column_names(out, reference->child, reference->child_columns, reference->column_count);
    buffer_add_string(out, " REFERENCES ");
    buffer_add_name(out, reference->parent->name);
    buffer_add_byte(out, ' ');
    add_column_names(out, reference->parent, reference->parent_columns, reference->column_count);
}

void validations_for_reference(struct planner *planner, const struct reference *reference)
{
    const struct table_impact *child = impact_find(planner, reference->child);
    const struct table_impact *parent = impact_find(planner, reference->parent);
    if (!child && !parent) {
        return;
    }
    struct family family = {reference, child ? *child : impact_start(planner, reference->child),
                            parent ? *parent : impact_start(planner, reference->parent)};
    unsigned parent_causes = parent ? causes_in_parent(&family) : 0;
    unsigned child_causes = causes_in_child(&family);
    if (!parent_causes && !child_causes) {
        return;
    }
    struct draft draft = start_draft(planner, &family.child);
    struct preview parents = preview_start(planner, &family.parent, "collato_parents");
    describe_reference(&draft.constraint, reference);
    for (size_t i = 0; i < reference->column_count; i++) {
        add_value(&draft, reference->child_columns[i]);
        preview_use_column(&parents, reference->parent_columns[i]);
    }
    buffer_add_string(&draft.query, "WITH ");
    collato_text parent_rows = preview_add_definition(&parents, &draft.query);
    buffer_add_string(&draft.query, ", ");
    collato_text child_rows = preview_add_definition(&draft.rows, &draft.query);
    add_unmatched_bytes(&draft.condition, reference, child_rows, parent_rows);
    /* On several columns, NOT IN would scan all parents for each child that has none. */
    buffer_add_string(&draft.condition, " AND CASE WHEN ");
    add_search(&draft, &family, true);
    buffer_format(&draft.condition, "%s) THEN 0 ELSE 1 END", parent_rows.data);
    /* An old orphan is not the migration's doing. After drift the old rules are gone, and nobody can tell. */
    if ((parent_causes & CAUSE_CHANGE) && !child_causes) {
        buffer_add_string(&draft.condition, " AND ");
        add_search(&draft, &family, false);
        preview_add_table(&family.parent, &draft.condition);
        buffer_add_byte(&draft.condition, ')');
    }
    select_where(&draft, child_rows);
    finish_draft(&draft, COLLATO_VALIDATION_ORPHANS, parent_causes ? parent : child, parent_causes | child_causes);
}
