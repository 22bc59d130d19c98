/* Finds what a model has and a live catalog lacks or has otherwise, and writes the SQL that would mend it. */
#include "core/translate/model_mismatch.h"

#include "core/translate/translator.h"

struct comparison {
    struct arena arena;
    const collato_catalog *model_catalog;
    const collato_catalog *live_catalog;
    const struct dialect *dialect;
    collato_diagnostics *out;
    const struct catalog_table *model;
    const struct catalog_table *live; /* NULL if it is missing. */
    struct buffer fix;
};

/* Reports the diagnostic with the fix that has been written, and starts a new fix. */
static void report(struct comparison *comparison, collato_diagnostic *diagnostic)
{
    diagnostic->code = COLLATO_CODE_MODEL_MISMATCH;
    if (comparison->fix.length) {
        diagnostic->fix_kind = COLLATO_FIX_EXECUTE;
        diagnostic->fix = buffer_text(&comparison->fix);
        diagnostic->help = TEXT("migrate the database, or change the model to match it");
    }
    if (!diagnostics_add(comparison->out, NULL, diagnostic)) {
        arena_escape(&comparison->arena, COLLATO_ERROR_MEMORY);
    }
    comparison->fix = (struct buffer){.arena = &comparison->arena};
}

static void report_missing(struct comparison *comparison, collato_text object)
{
    report(comparison, &(collato_diagnostic){.message = arena_format(&comparison->arena,
                                                                     "the model has the %s, but the database lacks it",
                                                                     object.data),
                                             .object = object,
                                             .help = TEXT("apply the model's migrations")});
}

static collato_text label(struct comparison *comparison, const char *what, collato_text member)
{
    return arena_format(&comparison->arena, "%s %.*s%s%.*s", what, TEXT_ARGUMENTS(comparison->model->name),
                        member.data ? "." : "", TEXT_ARGUMENTS(member));
}

static void add_table_name(struct comparison *comparison)
{
    const struct catalog_table *table = comparison->live ? comparison->live : comparison->model;
    comparison->dialect->add_table_name(&comparison->fix, table->schema, table->name);
}

/* Adds what must exist before a collation of the model's can be named. */
static void define(struct comparison *comparison, const struct catalog_collation *collation)
{
    const collato_collation_info *info = &model_collation_of(collation)->info;
    struct buffer *fix = &comparison->fix;
    if (comparison->dialect->add_definition) {
        comparison->dialect->add_definition(fix, collation, comparison->live_catalog->info.server_version);
    } else if (collation->rules && collation_is_custom(collation->rules) &&
               !model_collation_named(comparison->live_catalog, collation->name)) {
        buffer_add_string(fix, "CREATE COLLATION IF NOT EXISTS ");
        comparison->dialect->add_name(fix, collation->name);
        buffer_add_string(fix, " (LOCALE = ");
        buffer_add_quoted(fix, info->locale.length ? info->locale : TEXT("und"), '\'');
        buffer_add_string(fix, ", RULES = ");
        buffer_add_quoted(fix, info->rules, '\'');
        buffer_add_string(fix, ");\n");
    }
}

static void add_column_definition(struct comparison *comparison, const struct catalog_column *column)
{
    comparison->dialect->add_name(&comparison->fix, column->name);
    buffer_format(&comparison->fix, " %.*s", TEXT_ARGUMENTS(column->type.length ? column->type : TEXT("TEXT")));
    if (column->declared) {
        comparison->dialect->add_collate_clause(&comparison->fix, column->collation);
    }
}

/* Columns */

static void compare_column(struct comparison *comparison, const struct catalog_column *column)
{
    const struct catalog_table *live = comparison->live;
    size_t position = model_column_named(live, column->name);
    if (position != NO_COLUMN && comparison->dialect->realises(column->collation, live->columns[position].collation)) {
        return;
    }
    collato_text object = label(comparison, "column", column->name);
    if (position == NO_COLUMN) {
        /* A catalog has no defaults or expressions, which any other column would need. */
        if (live->kind == TABLE_ORDINARY && !column->not_null && !column->generated) {
            define(comparison, column->collation);
            buffer_add_string(&comparison->fix, "ALTER TABLE ");
            add_table_name(comparison);
            buffer_add_string(&comparison->fix, " ADD COLUMN ");
            add_column_definition(comparison, column);
            buffer_add_byte(&comparison->fix, ';');
        }
        report_missing(comparison, object);
        return;
    }
    const struct catalog_column *found = &live->columns[position];
    bool one_name = name_equals(column->collation->name, found->collation->name);
    if (live->kind == TABLE_ORDINARY && !one_name) {
        collato_operand changed = {
            .schema = live->schema, .table = live->name, .column = found->name, .type = found->type};
        define(comparison, column->collation);
        dialect_add_column_change(comparison->dialect, &changed, column->collation, &comparison->fix);
    }
    report(comparison,
           &(collato_diagnostic){
               .message = arena_format(&comparison->arena, "the %s has %s in the model, but %s%s in the database",
                                       object.data, column->collation->name.data, found->collation->name.data,
                                       one_name ? " with other rules" : ""),
               .object = object,
               .first = {column->collation->name, TEXT("the model")},
               .second = {found->collation->name, TEXT("the database")},
               .help = one_name ? TEXT("give the collation with the new rules a new name")
                                : TEXT("change the column that this one comes from, or the model")});
}

/* Indexes */

/* An inherited collation is left to the column's own diagnostic, whose fix changes the index too. */
static bool same_term(const struct comparison *comparison, const struct catalog_term *model,
                      const struct catalog_term *live)
{
    if (model->column == NO_COLUMN || live->column == NO_COLUMN) {
        return model->column == live->column && name_equals(model->expression, live->expression) &&
               (!model->declared || comparison->dialect->realises(model->collation, live->collation));
    }
    return name_equals(comparison->model->columns[model->column].name, comparison->live->columns[live->column].name) &&
           ((!model->declared && !live->declared) || comparison->dialect->realises(model->collation, live->collation));
}

/* A server's B-tree stands in for a sort key index. */
static enum index_kind kind_in(const struct dialect *dialect, const struct catalog_index *index)
{
    return index->kind == INDEX_SORTKEY && !dialect->has_our_collations ? INDEX_BTREE : index->kind;
}

static bool same_index(const struct comparison *comparison, const struct catalog_index *model,
                       const struct catalog_index *live)
{
    bool same = kind_in(comparison->dialect, model) == live->kind && model->unique == live->unique &&
                model->term_count == live->term_count && !model->where.length == !live->where.length;
    for (size_t i = 0; same && i < model->term_count; i++) {
        same = same_term(comparison, &model->terms[i], &live->terms[i]);
    }
    return same;
}

static void add_terms(const struct dialect *dialect, const struct catalog_table *table,
                      const struct catalog_index *index, struct buffer *out)
{
    static const char *const KINDS[] = {
        [INDEX_BTREE] = "(", [INDEX_HASH] = "USING HASH (", [INDEX_SORTKEY] = "USING SORTKEY ("};
    buffer_add_string(out, KINDS[kind_in(dialect, index)]);
    for (size_t i = 0; i < index->term_count; i++) {
        const struct catalog_term *term = &index->terms[i];
        buffer_add_string(out, i ? ", " : "");
        if (term->column == NO_COLUMN) {
            buffer_format(out, "(%s)", term->expression.data);
        } else {
            dialect->add_name(out, table->columns[term->column].name);
        }
        if (term->declared) {
            dialect->add_collate_clause(out, term->collation);
        }
        buffer_add_string(out, term->descending ? " DESC" : "");
    }
    buffer_add_byte(out, ')');
    if (index->where.length) {
        buffer_format(out, " WHERE %s", index->where.data);
    }
}

static collato_text describe(struct comparison *comparison, const struct catalog_table *table,
                             const struct catalog_index *index)
{
    struct buffer out = {.arena = &comparison->arena};
    buffer_add_string(&out, index->unique ? "UNIQUE " : "");
    add_terms(comparison->dialect, table, index, &out);
    return buffer_text(&out);
}

/* A constraint's index has no name that a statement may use, so its stand-in gets one from its columns. */
static collato_text index_name(struct comparison *comparison, const struct catalog_index *index)
{
    if (index->origin == INDEX_CREATED && index->name.length) {
        return index->name;
    }
    struct buffer name = {.arena = &comparison->arena};
    buffer_add(&name, comparison->model->name);
    for (size_t i = 0; i < index->term_count; i++) {
        size_t column = index->terms[i].column;
        buffer_format(&name, "_%s", column == NO_COLUMN ? "expression" : comparison->model->columns[column].name.data);
    }
    buffer_add_string(&name, index->unique ? "_key" : "_index");
    return buffer_text(&name);
}

static void add_create_index(struct comparison *comparison, const struct catalog_index *index, collato_text name)
{
    const struct dialect *dialect = comparison->dialect;
    struct buffer *fix = &comparison->fix;
    for (size_t i = 0; i < index->term_count; i++) {
        if (index->terms[i].declared) {
            define(comparison, index->terms[i].collation);
        }
    }
    /* SQLite puts the schema before the index, and PostgreSQL before the table. */
    collato_text schema = comparison->live->schema;
    buffer_format(fix, "CREATE %sINDEX ", index->unique ? "UNIQUE " : "");
    dialect->add_table_name(fix, dialect->has_our_collations ? schema : NO_TEXT, name);
    buffer_add_string(fix, " ON ");
    dialect->add_table_name(fix, dialect->has_our_collations ? NO_TEXT : schema, comparison->live->name);
    buffer_add_byte(fix, ' ');
    add_terms(dialect, comparison->model, index, fix);
    buffer_add_byte(fix, ';');
}

static bool is_rowid_key(const struct comparison *comparison, const struct catalog_index *index)
{
    size_t rowid = comparison->live->rowid_column;
    return index->unique && index->term_count == 1 && rowid != NO_COLUMN && index->terms[0].column != NO_COLUMN &&
           name_equals(comparison->model->columns[index->terms[0].column].name, comparison->live->columns[rowid].name);
}

/* Any index of the same shape will do, whatever its name. */
static void compare_index(struct comparison *comparison, const struct catalog_index *index)
{
    const struct catalog_table *live = comparison->live;
    const struct catalog_index *namesake = NULL;
    collato_text name = index_name(comparison, index);
    for (size_t i = 0; i < live->index_count; i++) {
        if (same_index(comparison, index, &live->indexes[i])) {
            return;
        }
        if (live->indexes[i].origin == INDEX_CREATED && name_equals(live->indexes[i].name, name)) {
            namesake = &live->indexes[i];
        }
    }
    if (live->kind != TABLE_ORDINARY || index->term_count == 0 || is_rowid_key(comparison, index)) {
        return;
    }
    collato_text object = arena_format(&comparison->arena, "index %.*s", TEXT_ARGUMENTS(name));
    collato_text found = TEXT("missing");
    if (namesake) {
        found = describe(comparison, live, namesake);
        buffer_add_string(&comparison->fix, "DROP INDEX ");
        comparison->dialect->add_table_name(&comparison->fix, live->schema, namesake->name);
        buffer_add_string(&comparison->fix, ";\n");
    }
    add_create_index(comparison, index, name);
    collato_diagnostic diagnostic = {
        .message =
            arena_format(&comparison->arena, "the %s on %s is %s in the model, but %s in the database", object.data,
                         live->name.data, describe(comparison, comparison->model, index).data, found.data),
        .object = object,
        .first = {index->terms[0].collation->name, TEXT("the model")}};
    if (namesake && namesake->term_count) {
        diagnostic.second = (collato_origin){namesake->terms[0].collation->name, TEXT("the database"), {0, 0}};
    }
    report(comparison, &diagnostic);
}

static void compare_tables(void *context)
{
    struct comparison *comparison = context;
    for (size_t i = 0; i < comparison->model_catalog->table_count; i++) {
        const struct catalog_table *model = &comparison->model_catalog->tables[i]->table;
        const struct model_table *live = model_table_named(comparison->live_catalog, model->schema, model->name);
        comparison->model = model;
        comparison->live = live ? &live->table : NULL;
        if (!live) {
            /* A catalog lacks the defaults and checks that a whole CREATE needs, unless it has the statement. */
            if (model->sql.length) {
                buffer_format(&comparison->fix, "%s;", model->sql.data);
            }
            report_missing(comparison, label(comparison, model->kind == TABLE_VIEW ? "view" : "table", NO_TEXT));
            continue;
        }
        for (size_t j = 0; j < model->column_count; j++) {
            compare_column(comparison, &model->columns[j]);
        }
        for (size_t j = 0; j < model->index_count; j++) {
            compare_index(comparison, &model->indexes[j]);
        }
    }
}

collato_status model_mismatches(const collato_catalog *model, const collato_catalog *live, collato_diagnostics *out,
                                collato_error **error)
{
    struct comparison comparison = {
        .model_catalog = model, .live_catalog = live, .dialect = dialect_of(live->info.dialect), .out = out};
    comparison.fix.arena = &comparison.arena;
    collato_status status = arena_run(&comparison.arena, compare_tables, &comparison);
    arena_free(&comparison.arena);
    return status == COLLATO_OK ? COLLATO_OK : error_memory(error);
}
