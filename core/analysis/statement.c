/* The entry to the analysis. */
#include "core/analysis/walk.h"

/* Notes a missing table, so that SQLite's error can get a suggestion. */
static void check_table(struct walk *walk, const struct statement *statement)
{
    if (!statement->conditional) {
        walk_find_table(walk, &statement->object);
    }
}

void analyse_any(struct walk *walk, struct statement *statement)
{
    switch (statement->kind) {
    case STATEMENT_SELECT:
        analyse_select(walk, statement->select, ROLE_RESULT, NULL);
        break;
    case STATEMENT_INSERT:
    case STATEMENT_UPDATE:
    case STATEMENT_DELETE:
        analyse_change(walk, statement->change);
        break;
    case STATEMENT_CREATE_TABLE:
    case STATEMENT_ADD_COLUMN:
    case STATEMENT_ALTER_CONSTRAINT:
    case STATEMENT_CREATE_INDEX:
    case STATEMENT_CREATE_VIEW:
    case STATEMENT_CREATE_TRIGGER:
        analyse_definition(walk, statement);
        break;
    case STATEMENT_DROP_TABLE:
    case STATEMENT_DROP_VIEW:
    case STATEMENT_RENAME_TABLE:
        check_table(walk, statement);
        break;
    case STATEMENT_ATTACH:
    case STATEMENT_DETACH:
    case STATEMENT_VACUUM:
        analyse_expressions(walk, statement->arguments);
        break;
    default:
        break;
    }
}

collato_status walk_run(struct walk *walk, void (*work)(void *context), void *context)
{
    collato_status status = arena_run(walk->arena, work, context);
    return status == COLLATO_OK || walk->reported ? status : error_memory(walk->error);
}

struct request {
    struct walk walk;
    struct statement *statement;
};

static void analyse_request(void *context)
{
    struct request *request = context;
    analyse_any(&request->walk, request->statement);
}

collato_status analyse_statement(struct arena *arena, collato_text source, struct statement *statement,
                                 const struct catalog_source *catalog, const struct analysis_options *options,
                                 struct analysis **out, collato_error **error)
{
    struct analysis *analysis = *out = ARENA_NEW(arena, struct analysis);
    if (!analysis) {
        return error_memory(error);
    }
    *analysis = (struct analysis){.arena = arena, .catalog = catalog, .source = source, .statement = statement};
    struct request request = {.walk = {.analysis = analysis,
                                       .arena = arena,
                                       .error = error,
                                       .stored = options->stored_in.data != NULL,
                                       .mode = {.source = source, .schema = options->stored_in}},
                              .statement = statement};
    return walk_run(&request.walk, analyse_request, &request);
}
