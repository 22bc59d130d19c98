/* What new collations do inside one table: to its generated columns, its indexes and the storage of its rows. */
#include "core/migrate/planner.h"
#include "core/sql/marks.h"
#include "core/sql/mentions.h"
#include "core/sql/parser.h"

struct table_impact *impact_find(const struct planner *planner, const struct catalog_table *table)
{
    for (size_t i = 0; i < planner->plan->impact_count; i++) {
        if (planner->plan->impacts[i].table == table) {
            return &planner->plan->impacts[i];
        }
    }
    return NULL;
}

static bool is_suspect(const struct table_impact *impact, const struct catalog_collation *collation)
{
    return impact->suspicion != SUSPECT_NOTHING && (collation->drifted || collation->unversioned);
}

struct table_impact impact_start(struct planner *planner, const struct catalog_table *table)
{
    const struct plan_input *input = planner->input;
    struct table_impact impact = {.table = table};
    impact.columns = ARENA_ARRAY(planner->arena, struct column_impact, table->column_count);
    impact.index_causes = ARENA_ARRAY(planner->arena, unsigned, table->index_count);
    for (size_t i = 0; input->suspicions && i < input->table_count; i++) {
        impact.suspicion = input->tables[i] == table ? input->suspicions[i] : impact.suspicion;
    }
    for (size_t i = 0; i < table->column_count; i++) {
        impact.columns[i].collation = table->columns[i].collation;
        impact.columns[i].order_causes = is_suspect(&impact, table->columns[i].collation) ? CAUSE_DRIFT : 0;
    }
    return impact;
}

static struct row_expression body_of(struct planner *planner, collato_text sql, const struct constraint *constraint)
{
    collato_span inside = {constraint->body_span.start + 1, constraint->body_span.end - 1};
    struct buffer source = {.arena = planner->arena};
    marks_add_source(&source, text_slice(sql, inside), false);
    return (struct row_expression){buffer_text(&source),
                                   !planner->input->stored || marks_ours_before(sql, constraint->body_span.start)};
}

/* SQLite makes one index for keys that agree in columns and collations, so a key that names a collation for a column
 * that changes may merge with another, or split from it. */
static bool key_may_merge(const struct table_impact *impact, collato_text sql, const struct constraint *key)
{
    for (size_t i = 0; i < key->terms.count; i++) {
        collato_text term = text_slice(sql, key->terms.items[i].span);
        if (sql_holds_token(term, KEYWORD_COLLATE) && impact_on_expression(impact, term)) {
            return true;
        }
    }
    return false;
}

static void read_constraints(struct planner *planner, struct table_impact *impact,
                             const struct constraint_list *constraints, struct column_impact *column)
{
    collato_text sql = impact->table->sql;
    for (size_t i = 0; i < constraints->count; i++) {
        const struct constraint *constraint = &constraints->items[i];
        if (constraint->kind == CONSTRAINT_CHECK) {
            struct table_check check = {constraint->name.text, body_of(planner, sql, constraint)};
            *ARENA_APPEND(planner->arena, impact->checks, impact->check_count) = check;
        } else if (constraint->kind == CONSTRAINT_GENERATED && column) {
            column->generator = body_of(planner, sql, constraint);
            column->stored = constraint->stored;
        } else if (constraint->kind == CONSTRAINT_PRIMARY_KEY || constraint->kind == CONSTRAINT_UNIQUE) {
            impact->rewrite |= key_may_merge(impact, sql, constraint);
        }
    }
}

/* Checks and generators are only in the table's SQL, which a catalog that was built by hand may lack. */
static void read_definition(struct planner *planner, struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    if (table->sql.length == 0) {
        return;
    }
    struct statement *statement = NULL;
    enum dialect dialect = planner->input->stored ? DIALECT_SQLITE : DIALECT_COLLATO;
    collato_status status = parse_statement(planner->arena, table->sql, dialect, &statement, planner->error);
    if (status == COLLATO_OK && statement->kind != STATEMENT_CREATE_TABLE) {
        status = error_set(planner->error, COLLATO_ERROR_ARGUMENT, "the SQL of table %.*s is no CREATE TABLE",
                           TEXT_ARGUMENTS(table->name));
    }
    if (status != COLLATO_OK) {
        planner_fail(planner, status);
    }
    for (size_t i = 0; i < statement->table->column_count; i++) {
        const struct column_definition *column = &statement->table->columns[i];
        bool known = i < table->column_count && name_equals(column->name.text, table->columns[i].name);
        read_constraints(planner, impact, &column->constraints, known ? &impact->columns[i] : NULL);
    }
    read_constraints(planner, impact, &statement->table->constraints, NULL);
}

unsigned impact_on_expression(const struct table_impact *impact, collato_text sql)
{
    unsigned causes = impact->suspicion != SUSPECT_NOTHING && sql_holds_token(sql, KEYWORD_COLLATE) ? CAUSE_DRIFT : 0;
    for (size_t i = 0; i < impact->table->column_count; i++) {
        unsigned own = impact->columns[i].order_causes | impact->columns[i].value_causes;
        if ((own & ~causes) && sql_mentions(sql, impact->table->columns[i].name)) {
            causes |= own;
        }
    }
    return causes;
}

static size_t level_of(const struct table_impact *impact, size_t column)
{
    size_t level = 1;
    for (size_t i = 0; i < impact->table->column_count; i++) {
        const struct column_impact *other = &impact->columns[i];
        if (i != column && other->level >= level &&
            expression_mentions(impact->columns[column].generator.sql, impact->table->columns[i].name)) {
            level = other->level + 1;
        }
    }
    return level;
}

/* Generators may use columns in any order. Mentions can suggest a cycle, so the rounds have a limit. */
static void spread_to_generated_columns(struct table_impact *impact)
{
    bool grew = true;
    for (size_t round = 0; grew && round < impact->table->column_count; round++) {
        grew = false;
        for (size_t i = 0; i < impact->table->column_count; i++) {
            struct column_impact *column = &impact->columns[i];
            unsigned causes = column->generator.sql.data ? impact_on_expression(impact, column->generator.sql) : 0;
            size_t level = causes ? level_of(impact, i) : 0;
            grew |= causes != column->value_causes || level != column->level;
            column->value_causes = causes;
            column->level = level;
        }
    }
}

const struct catalog_collation *impact_on_term(const struct table_impact *impact, const struct catalog_index *index,
                                               const struct catalog_term *term)
{
    if (term->declared) {
        return term->collation;
    }
    if (term->column != NO_COLUMN) {
        return impact->columns[term->column].collation;
    }
    return index->ours ? NULL : term->collation;
}

static unsigned impact_on_index(const struct table_impact *impact, const struct catalog_index *index)
{
    unsigned causes = impact->suspicion == SUSPECT_EVERYTHING ? CAUSE_DRIFT : 0;
    causes |= impact_on_expression(impact, index->where);
    for (size_t i = 0; i < index->term_count; i++) {
        const struct catalog_term *term = &index->terms[i];
        causes |= is_suspect(impact, term->collation) ? CAUSE_DRIFT : 0;
        if (term->column == NO_COLUMN) {
            causes |= impact_on_expression(impact, term->expression);
        } else {
            const struct column_impact *column = &impact->columns[term->column];
            causes |= column->value_causes | (term->declared ? 0 : column->order_causes);
        }
    }
    return causes;
}

void impact_spread(struct planner *planner, struct table_impact *impact)
{
    const struct catalog_table *table = impact->table;
    read_definition(planner, impact);
    spread_to_generated_columns(impact);
    for (size_t i = 0; i < table->column_count; i++) {
        impact->rewrite |= impact->columns[i].stored && impact->columns[i].value_causes;
    }
    for (size_t i = 0; i < table->index_count; i++) {
        const struct catalog_index *index = &table->indexes[i];
        impact->index_causes[i] = impact_on_index(impact, index);
        impact->rewrite |= table->without_rowid && index->origin == INDEX_PRIMARY_KEY && impact->index_causes[i];
    }
}
