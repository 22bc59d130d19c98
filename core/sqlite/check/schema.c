/* Checks every object of a connection's schemas, and shows each finding in the SQL as its author wrote it. */
#include "core/sqlite/schema.h"

#include "core/analysis/schema_check.h"
#include "core/sql/lexer.h"
#include "core/sql/marks.h"
#include "core/sqlite/as_written.h"
#include "core/sqlite/check/checker.h"
#include "core/sqlite/migration/hooks.h"

static const char *const KIND_KEYWORDS[] = {
    [OBJECT_TABLE] = "TABLE", [OBJECT_VIEW] = "VIEW", [OBJECT_INDEX] = "INDEX", [OBJECT_TRIGGER] = "TRIGGER"};

struct survey {
    collato_checker *checker;
    collato_report *report;
    const struct schema_object **objects;
    size_t object_count;
    /* Of the object at hand. */
    const struct schema_object *object;
    struct examination examination;
    collato_error *found;
};

/* Dropping a table loses its rows, and dropping a view its triggers. What plain SQLite wrote would change its meaning,
 * and the SQL of an object outside the main file doesn't say where it belongs. */
static bool can_be_created_again(const struct survey *survey)
{
    const struct schema_object *object = survey->object;
    for (size_t i = 0; object->kind == OBJECT_VIEW && i < survey->object_count; i++) {
        if (survey->objects[i]->kind == OBJECT_TRIGGER && name_equals(survey->objects[i]->table, object->name)) {
            return false;
        }
    }
    return object->kind != OBJECT_TABLE && name_equals(object->schema, TEXT("main")) && marks_present(object->sql);
}

/* Stored SQL can't be edited in place, so an edit becomes the statements that put the edited object there. */
static void fix_by_creating_again(struct survey *survey, collato_diagnostic *diagnostic)
{
    struct buffer fix = {.arena = &survey->examination.arena};
    collato_text source = diagnostic->source;
    buffer_format(&fix, "DROP %s ", KIND_KEYWORDS[survey->object->kind]);
    buffer_add_name(&fix, survey->object->name);
    buffer_add_string(&fix, ";\n");
    buffer_add(&fix, text_slice(source, (collato_span){0, diagnostic->fix_span.start}));
    buffer_add(&fix, diagnostic->fix);
    buffer_add(&fix, text_slice(source, (collato_span){diagnostic->fix_span.end, source.length}));
    buffer_add_byte(&fix, ';');
    diagnostic->fix_kind = COLLATO_FIX_EXECUTE;
    diagnostic->fix = buffer_text(&fix);
    diagnostic->fix_span = (collato_span){0, 0};
}

static void add_diagnostic(struct survey *survey, collato_diagnostic diagnostic)
{
    struct arena *arena = &survey->examination.arena;
    diagnostic_as_written(arena, &diagnostic);
    diagnostic.object =
        diagnostic.object.data ? diagnostic.object : object_describe(&survey->examination.arena, survey->object);
    if (diagnostic.code == COLLATO_CODE_UNVERSIONED_COLLATION && diagnostic.fix_kind == COLLATO_FIX_NONE) {
        diagnostic.fix = reindex_command(survey->checker->connection, arena, survey->object->schema);
        diagnostic.fix_kind = diagnostic.fix.data ? COLLATO_FIX_HOST_CODE : COLLATO_FIX_NONE;
    }
    if (diagnostic.fix_kind == COLLATO_FIX_REPLACE && can_be_created_again(survey)) {
        fix_by_creating_again(survey, &diagnostic);
    }
    if (!diagnostics_add(&survey->report->diagnostics, &survey->checker->severities, &diagnostic)) {
        arena_escape(arena, COLLATO_ERROR_MEMORY);
    }
}

static bool is_key_term(const struct statement *statement, const struct expression *expression)
{
    for (size_t i = 0; statement->kind == STATEMENT_CREATE_TABLE && i < statement->table->constraints.count; i++) {
        const struct constraint *constraint = &statement->table->constraints.items[i];
        if (constraint->terms.count > 0 && constraint->span.start <= expression->span.start &&
            expression->span.end <= constraint->span.end) {
            return true;
        }
    }
    return false;
}

/* The catalog shows the names on columns and on the terms of indexes. These are the ones inside expressions. */
static void add_unversioned_names(struct survey *survey, const struct analysis *analysis)
{
    for (size_t i = 0; survey->object->kind != OBJECT_INDEX && i < analysis->naming_count; i++) {
        const struct naming_use *naming = &analysis->namings[i];
        const struct catalog_collation *collation = NULL;
        if (!naming->expression || !naming->is_stored_form || is_key_term(analysis->statement, naming->expression)) {
            continue;
        }
        if (analysis->catalog->find_collation(analysis->catalog->context, survey->object->schema, naming->clause->name,
                                              NAMING_STORED, &collation, NULL) == COLLATO_ERROR_MEMORY) {
            arena_escape(analysis->arena, COLLATO_ERROR_MEMORY);
        }
        if (collation && collation->unversioned) {
            collato_diagnostic diagnostic = unversioned_diagnostic(
                analysis->arena, object_describe(&survey->examination.arena, survey->object), collation);
            diagnostic.source = analysis->source;
            diagnostic.span = naming->clause->span;
            add_diagnostic(survey, diagnostic);
        }
    }
}

static void name_object_in_error(struct survey *survey)
{
    collato_error *found = survey->found;
    struct arena *arena = &survey->examination.arena;
    collato_span span = found->span;
    collato_text source = as_written(arena, found->source, (collato_span *[]){&span}, 1);
    collato_text message =
        arena_format(&found->diagnostics.arena, "in %s: %s",
                     object_describe(&survey->examination.arena, survey->object).data, found->message.data);
    found->message = message.data ? message : found->message;
    error_locate(&found, source, span);
}

static void add_findings(void *context)
{
    struct survey *survey = context;
    const struct examination *examination = &survey->examination;
    for (size_t i = 0; i < examination->diagnostics.count; i++) {
        add_diagnostic(survey, examination->diagnostics.items[i]);
    }
    if (examination->lowered.analysis) {
        add_unversioned_names(survey, examination->lowered.analysis);
    }
    if (survey->found && survey->found->status != COLLATO_ERROR_MEMORY) {
        name_object_in_error(survey);
    }
}

static collato_status check_table(struct survey *survey, collato_error **error)
{
    const struct catalog_source *catalog = &survey->checker->connection->source;
    const struct catalog_table *table = NULL;
    collato_status status =
        catalog->find_table(catalog->context, survey->object->schema, survey->object->name, &table, error);
    struct schema_check check = {.catalog = catalog};
    if (status != COLLATO_OK || !table) {
        return status;
    }
    struct buffer source = {.arena = &survey->examination.arena};
    struct catalog_table unlowered = *table;
    if (strstr(survey->object->sql.data, "/*collato")) {
        marks_add_source(&source, survey->object->sql, true);
        unlowered.sql = buffer_text(&source);
    }
    return source.failed ? error_memory(error)
                         : schema_check_table(&check, &unlowered, &survey->examination.diagnostics, error);
}

static collato_status check_object(struct survey *survey, collato_error **error)
{
    const struct schema_object *object = survey->object;
    survey->examination = (struct examination){0};
    survey->found = NULL;
    collato_status status = object->kind == OBJECT_TABLE ? check_table(survey, &survey->found) : COLLATO_OK;
    if (status == COLLATO_OK) {
        status = examine_stored(survey->checker, &survey->examination, object->schema, object->sql, &survey->found);
    }
    /* Drift has its own diagnostic. */
    if (status == COLLATO_ERROR_DRIFT) {
        error_free(survey->found);
        survey->found = NULL;
        status = COLLATO_OK;
    }
    if (arena_run(&survey->examination.arena, add_findings, survey) != COLLATO_OK) {
        error_free(survey->found);
        status = error_memory(&survey->found);
    }
    examination_free(&survey->examination);
    return findings_take_error(survey->report, status, survey->found, error);
}

collato_status check_schema(collato_checker *checker, collato_report *report, collato_error **error)
{
    struct arena arena = {0};
    struct survey survey = {.checker = checker, .report = report};
    collato_status status =
        schema_objects(checker->connection, NO_TEXT, &arena, &survey.objects, &survey.object_count, error);
    for (size_t i = 0; status == COLLATO_OK && i < survey.object_count; i++) {
        survey.object = survey.objects[i];
        if (!survey.object->internal && survey.object->sql.data) {
            status = check_object(&survey, error);
        }
    }
    if (status == COLLATO_OK) {
        status = drift_diagnose(checker->connection, &checker->severities, &report->diagnostics, error);
    }
    arena_free(&arena);
    return status;
}
