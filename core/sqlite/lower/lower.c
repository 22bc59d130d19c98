/* The order of the rewrites. Each wraps the ones before it, so meaning comes first and aliases last. */
#include "core/sqlite/lower/lowering.h"

#include "core/analysis/report.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"

_Noreturn void lowering_refuse(struct lowering *lowering, collato_span span, const char *message, const char *hint)
{
    error_set(lowering->error, COLLATO_ERROR_UNSUPPORTED, "%s", message);
    error_hint(lowering->error, "%s", hint);
    error_locate(lowering->error, lowering->analysis->source, span);
    lowering->reported = true;
    arena_escape(lowering->arena, COLLATO_ERROR_UNSUPPORTED);
}

static bool is_copy(const struct statement *statement)
{
    return statement->kind == STATEMENT_CREATE_TABLE && statement->table->select;
}

static bool is_definition(const struct statement *statement)
{
    return (statement->kind == STATEMENT_CREATE_TABLE && !is_copy(statement)) ||
           statement->kind == STATEMENT_ADD_COLUMN || statement->kind == STATEMENT_ALTER_CONSTRAINT ||
           statement->kind == STATEMENT_CREATE_INDEX || statement->kind == STATEMENT_CREATE_VIEW ||
           statement->kind == STATEMENT_CREATE_TRIGGER;
}

static struct use_group group_at(const struct analysis *analysis, size_t first)
{
    struct use_group group = {&analysis->uses[first], 1};
    while (group.uses->expression && first + group.count < analysis->use_count &&
           group.uses[group.count].expression == group.uses->expression) {
        group.count++;
    }
    return group;
}

static void lower_uses(struct lowering *lowering)
{
    const struct analysis *analysis = lowering->analysis;
    bool rewrites = !lowering->options->no_rewrites;
    for (size_t i = 0; i < analysis->use_count;) {
        struct use_group group = group_at(analysis, i);
        const struct use *use = group.uses;
        i += group.count;
        if (use->legacy) {
            continue;
        }
        if (use->kind == USE_LIKE || use->kind == USE_SEARCH) {
            if (lower_match(lowering, use) && rewrites) {
                narrow_to_prefix(lowering, use);
            }
        } else if (!(rewrites && probe_keyed_index(lowering, group)) && analysis->collated) {
            force_uses(lowering, group);
        }
    }
}

static void lower_queries(struct lowering *lowering)
{
    const struct analysis *analysis = lowering->analysis;
    bool sorts = analysis->collated && !lowering->options->no_rewrites;
    for (size_t i = 0; sorts && i < analysis->select_count; i++) {
        sort_on_keys(lowering, analysis->selects[i]);
    }
    lower_uses(lowering);
    for (size_t i = 0; !lowering->options->no_rewrites && i < analysis->null_test_count; i++) {
        probe_null_test(lowering, analysis->null_tests[i]);
    }
    for (size_t i = 0; analysis->collated && i < analysis->select_count; i++) {
        pin_select(lowering, analysis->selects[i]);
    }
    for (size_t i = 0; i < analysis->recollated_count; i++) {
        recollate_relation(lowering, analysis->recollated[i]);
    }
    for (size_t i = 0; i < analysis->target_count; i++) {
        lower_conflict_target(lowering, &analysis->targets[i]);
    }
}

static void note_copied_collations(struct lowering *lowering, const struct select *select, struct lowered *out)
{
    const struct field_list *fields = &select->binding->fields;
    out->copied = ARENA_ARRAY(lowering->arena, const struct catalog_collation *, fields->count);
    out->copied_count = fields->count;
    for (size_t i = 0; i < fields->count; i++) {
        out->copied[i] = fields->items[i].value.derivation.collation;
    }
}

/* A comment after the last result column is part of that column's name, so a query keeps it. */
static collato_span lowered_span(const struct lowering *lowering, const struct statement *statement)
{
    collato_text source = lowering->analysis->source;
    if (lowering->stored) {
        return (collato_span){0, source.length};
    }
    if (statement->kind < STATEMENT_SELECT || statement->kind > STATEMENT_DELETE) {
        return statement->span;
    }
    bool closed = statement->end > statement->span.end && source.data[statement->end - 1] == ';';
    return (collato_span){statement->span.start, statement->end - closed};
}

struct request {
    struct lowering lowering;
    collato_diagnostics *diagnostics;
    struct lowered *out;
};

static void lower_request(void *context)
{
    struct request *request = context;
    struct lowering *lowering = &request->lowering;
    const struct analysis *analysis = lowering->analysis;
    const struct statement *statement = analysis->statement;
    if (request->diagnostics) {
        report_uses(analysis, lowering->options->severities, lowering->options->notes, request->diagnostics);
    }
    lowering->edits = ARENA_NEW(lowering->arena, struct edit_list);
    *lowering->edits =
        (struct edit_list){.arena = lowering->arena, .source = analysis->source, .marked = is_definition(statement)};
    lower_calls(lowering);
    lower_queries(lowering);
    if (statement->kind == STATEMENT_CREATE_INDEX && (!lowering->stored || marks_present(analysis->source))) {
        lower_index_terms(lowering, statement->index);
    }
    if (statement->kind == STATEMENT_REINDEX) {
        lower_reindex(lowering, &statement->object);
    }
    lower_collation_names(lowering);
    if (!lowering->stored || marks_present(analysis->source)) {
        keep_result_names(lowering);
    }
    if (is_definition(statement)) {
        finish_definition(lowering, statement);
    } else if (is_copy(statement) && analysis->collated) {
        note_copied_collations(lowering, statement->table->select, request->out);
    }
    request->out->edits = lowering->edits;
    request->out->sql = edits_apply(lowering->edits, lowered_span(lowering, statement));
}

static collato_status lower(struct request request, collato_text source, struct statement *statement,
                            const struct catalog_source *catalog)
{
    struct lowering *lowering = &request.lowering;
    struct analysis_options options = {0};
    if (lowering->stored) {
        options.stored_in = lowering->options->schema.data ? lowering->options->schema : TEXT("main");
    }
    struct analysis *analysis;
    *request.out = (struct lowered){0};
    collato_status status =
        analyse_statement(lowering->arena, source, statement, catalog, &options, &analysis, lowering->error);
    if (status != COLLATO_OK) {
        return status;
    }
    request.out->analysis = lowering->analysis = analysis;
    status = arena_run(lowering->arena, lower_request, &request);
    if (status != COLLATO_OK) {
        return lowering->reported ? status : error_memory(lowering->error);
    }
    return request.diagnostics ? diagnostics_raise(request.diagnostics, lowering->error) : COLLATO_OK;
}

collato_status lower_statement(struct arena *arena, collato_text source, struct statement *statement,
                               const struct catalog_source *catalog, const struct lower_options *options,
                               collato_diagnostics *diagnostics, struct lowered *out, collato_error **error)
{
    struct lowering lowering = {.arena = arena, .options = options, .error = error};
    return lower((struct request){lowering, diagnostics, out}, source, statement, catalog);
}

collato_status lower_stored(struct arena *arena, collato_text stored, const struct catalog_source *catalog,
                            const struct lower_options *options, collato_diagnostics *diagnostics, struct lowered *out,
                            collato_error **error)
{
    struct buffer source = {.arena = arena};
    marks_add_source(&source, stored, true);
    if (source.failed) {
        return error_memory(error);
    }
    struct statement *statement;
    enum dialect dialect = marks_present(stored) ? DIALECT_COLLATO : DIALECT_SQLITE;
    collato_status status = parse_statement(arena, buffer_text(&source), dialect, &statement, error);
    if (status != COLLATO_OK) {
        return status;
    }
    struct lowering lowering = {.arena = arena, .options = options, .error = error, .stored = true};
    return lower((struct request){lowering, diagnostics, out}, buffer_text(&source), statement, catalog);
}
