/* Statements that define tables, indexes, views and triggers. Their names are tied to the file that will hold them. */
#include "core/analysis/walk.h"

#include "core/sql/marks.h"

static void tie_to_file(struct walk *walk, collato_text schema)
{
    walk->mode.schema = name_equals(schema, TEXT("temp")) ? NO_TEXT : schema;
}

static struct scope *enter_table(struct walk *walk, const struct catalog_table *table)
{
    struct scope *scope = ARENA_NEW(walk->arena, struct scope);
    if (table) {
        scope_add(walk, scope, table->name, table);
    }
    walk->place.scope = scope;
    return scope;
}

/* Finds the table that an index, trigger or column belongs to, which decides the file. */
static const struct catalog_table *find_owner(struct walk *walk, const struct statement *statement,
                                              struct qualified_name name)
{
    if (!name.schema.text.data && !statement->temporary) {
        name.schema = statement->object.schema;
    }
    if (name_equals(name.schema.text, TEXT("temp")) && statement->kind == STATEMENT_CREATE_TRIGGER) {
        name.schema = (struct name){0};
    }
    const struct catalog_table *table = walk_find_table(walk, &name);
    bool temporary = statement->temporary || name_equals(statement->object.schema.text, TEXT("temp"));
    if (table && !temporary && !walk->stored) {
        tie_to_file(walk, table->schema);
    }
    return table;
}

/* The collations of columns and keys are stored without marks, so in a stored table their names are SQLite's. */
static const struct catalog_collation *declared_collation(struct walk *walk, const struct collate_clause *clause)
{
    return walk_find_collation(walk, clause, walk->stored ? NAMING_STORED : NAMING_USER);
}

static struct catalog_column describe_column(struct walk *walk, const struct column_definition *definition, bool strict)
{
    collato_text type = text_slice(walk->mode.source, definition->type_span);
    struct catalog_column column = {
        .name = definition->name.text,
        .type = type,
        .affinity = strict && name_equals(type, TEXT("any")) ? AFFINITY_BLOB : affinity_of_type(type),
        .collation = walk->analysis->catalog->binary,
    };
    for (size_t i = 0; i < definition->constraints.count; i++) {
        const struct constraint *constraint = &definition->constraints.items[i];
        if (constraint->kind == CONSTRAINT_COLLATE) {
            column.collation = declared_collation(walk, &constraint->collate);
            column.declared = true;
            walk_note_naming(walk, (struct naming_use){&constraint->collate, column.collation, NULL, true});
        }
    }
    return column;
}

static void analyse_key_column(struct walk *walk, struct expression *term)
{
    if (term->kind == EXPRESSION_COLLATE) {
        analyse_key_column(walk, operand_of(term, 0));
        bind_collate_as(walk, term, declared_collation(walk, term->collate), true);
    } else {
        analyse_expression(walk, term);
    }
}

static void analyse_constraints(struct walk *walk, struct constraint_list constraints)
{
    for (size_t i = 0; i < constraints.count; i++) {
        const struct constraint *constraint = &constraints.items[i];
        walk->mode.legacy = walk->stored && !marks_ours_before(walk->mode.source, constraint->body_span.start);
        analyse_expression(walk, constraint->expression);
        for (size_t t = 0; t < constraint->terms.count; t++) {
            analyse_key_column(walk, constraint->terms.items[t].expression);
        }
    }
}

/* Analyses columns in the scope of the table as it will be with them. */
static void analyse_columns(struct walk *walk, struct catalog_table before, const struct column_definition *definitions,
                            size_t count)
{
    struct catalog_table *table = ARENA_NEW(walk->arena, struct catalog_table);
    *table = before;
    table->column_count += count;
    if (table->column_count > COLUMN_LIMIT) {
        walk_refuse(walk, COLLATO_ERROR_LIMIT, definitions[count - 1].span,
                    "too many columns: SQLite's limit is 2,000");
    }
    table->columns = ARENA_ARRAY(walk->arena, struct catalog_column, table->column_count);
    for (size_t i = 0; i < table->column_count; i++) {
        table->columns[i] = i < before.column_count
                                ? before.columns[i]
                                : describe_column(walk, &definitions[i - before.column_count], table->strict);
    }
    enter_table(walk, table);
    for (size_t i = 0; i < count; i++) {
        analyse_constraints(walk, definitions[i].constraints);
    }
}

static collato_text new_object_file(const struct walk *walk, const struct statement *statement)
{
    if (walk->stored) {
        return walk->mode.schema.data ? walk->mode.schema : TEXT("temp");
    }
    if (statement->temporary) {
        return TEXT("temp");
    }
    return statement->object.schema.text.data ? statement->object.schema.text : TEXT("main");
}

static void analyse_create_table(struct walk *walk, const struct statement *statement)
{
    const struct create_table *create = statement->table;
    if (create->select) {
        analyse_select(walk, create->select, ROLE_TABLE, NULL);
        return;
    }
    struct catalog_table table = {.schema = new_object_file(walk, statement),
                                  .name = statement->object.name.text,
                                  .strict = create->strict,
                                  .without_rowid = create->without_rowid,
                                  .rowid_column = NO_COLUMN};
    tie_to_file(walk, table.schema);
    analyse_columns(walk, table, create->columns, create->column_count);
    analyse_constraints(walk, create->constraints);
}

static void analyse_add_column(struct walk *walk, const struct statement *statement)
{
    const struct catalog_table *table = find_owner(walk, statement, statement->object);
    struct catalog_table unknown = {.rowid_column = NO_COLUMN};
    analyse_columns(walk, table && table->kind != TABLE_VIEW ? *table : unknown, statement->alter->definitions, 1);
}

static void analyse_create_index(struct walk *walk, const struct statement *statement)
{
    const struct create_index *index = statement->index;
    enter_table(walk, find_owner(walk, statement, (struct qualified_name){.name = index->table}));
    for (size_t i = 0; i < index->terms.count; i++) {
        analyse_expression(walk, index->terms.items[i].expression);
        note_term(walk, USE_KEY, index->terms.items[i].expression);
    }
    analyse_expression(walk, index->where);
}

static void analyse_create_trigger(struct walk *walk, const struct statement *statement)
{
    const struct create_trigger *trigger = statement->trigger;
    const struct catalog_table *table = find_owner(walk, statement, trigger->table);
    struct scope *scope = enter_table(walk, NULL);
    static const char *const rows[] = {"new", "old"};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        struct relation *row = scope_add(walk, scope, text_of(rows[i]), table);
        row->qualified_only = row->unreliable = true;
    }
    analyse_expression(walk, trigger->when);
    for (size_t i = 0; i < trigger->step_count; i++) {
        analyse_any(walk, trigger->steps[i]);
    }
}

void analyse_definition(struct walk *walk, struct statement *statement)
{
    tie_to_file(walk, walk->mode.schema);
    walk->mode.legacy = walk->stored && !marks_present(walk->mode.source);
    switch (statement->kind) {
    case STATEMENT_CREATE_TABLE:
        analyse_create_table(walk, statement);
        break;
    case STATEMENT_ADD_COLUMN:
        analyse_add_column(walk, statement);
        break;
    case STATEMENT_ALTER_CONSTRAINT:
        enter_table(walk, find_owner(walk, statement, statement->object));
        analyse_constraints(walk, added_constraints(statement));
        break;
    case STATEMENT_CREATE_INDEX:
        analyse_create_index(walk, statement);
        break;
    case STATEMENT_CREATE_VIEW:
        tie_to_file(walk, new_object_file(walk, statement));
        analyse_select(walk, statement->view->select, ROLE_TABLE, NULL);
        break;
    default:
        analyse_create_trigger(walk, statement);
        break;
    }
}
