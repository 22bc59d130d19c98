/* Derives a view's columns from its stored query: by our rules if we wrote it, and by SQLite's if not. */
#include "core/analysis/view.h"

#include "core/analysis/walk.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"

static struct field_list analyse_view(struct walk *walk, const struct catalog_table *view)
{
    bool ours = marks_present(view->sql);
    struct buffer source = {.arena = walk->arena};
    marks_add_source(&source, view->sql, false);
    walk->mode = (struct mode){.source = buffer_text(&source),
                               .schema = name_equals(view->schema, TEXT("temp")) ? NO_TEXT : view->schema,
                               .silent = true,
                               .foreign = true,
                               .legacy = !ours};
    walk->place = (struct place){0};
    struct statement *statement;
    walk_check(walk,
               parse_statement(walk->arena, walk->mode.source, ours ? DIALECT_COLLATO : DIALECT_SQLITE, &statement,
                               walk->error),
               (collato_span){0, 0});
    if (statement->kind != STATEMENT_CREATE_VIEW) {
        walk_refuse(walk, COLLATO_ERROR_FORMAT, statement->span, "sqlite_schema holds a view that is no CREATE VIEW");
    }
    return fields_renamed(walk, analyse_select(walk, statement->view->select, ROLE_TABLE, NULL),
                          statement->view->columns);
}

/* A view that names itself finds its own entry, still without fields, and SQLite refuses it later. */
struct field_list view_fields(struct walk *walk, const struct catalog_table *view)
{
    collato_text key = arena_format(walk->arena, "%p", (const void *)view);
    struct field_list *fields = name_map_get(&walk->views, key);
    if (!fields) {
        struct mode mode = walk->mode;
        struct place place = walk->place;
        fields = ARENA_NEW(walk->arena, struct field_list);
        name_map_put(&walk->views, walk->arena, key, fields);
        *fields = analyse_view(walk, view);
        walk->mode = mode;
        walk->place = place;
    }
    return *fields;
}

struct request {
    struct walk walk;
    const struct catalog_table *view;
    struct catalog_column *columns;
    size_t count;
};

static void describe_view(void *context)
{
    struct request *request = context;
    struct field_list fields = view_fields(&request->walk, request->view);
    collato_text *names = fields_distinct_names(request->walk.arena, fields);
    request->columns = ARENA_ARRAY(request->walk.arena, struct catalog_column, fields.count);
    request->count = fields.count;
    for (size_t i = 0; i < fields.count; i++) {
        const struct value *value = &fields.items[i].value;
        const struct lineage *lineage = &value->lineage;
        request->columns[i] = (struct catalog_column){
            .name = names[i],
            .type = lineage->table ? lineage->table->columns[lineage->column].type : TEXT(""),
            .affinity = value->affinity,
            .collation = value->derivation.collation,
        };
    }
}

collato_status analyse_view_columns(struct arena *arena, const struct catalog_table *view,
                                    const struct catalog_source *catalog, struct catalog_column **columns,
                                    size_t *count, collato_error **error)
{
    struct analysis analysis = {.arena = arena, .catalog = catalog};
    struct request request = {.walk = {.analysis = &analysis, .arena = arena, .error = error}, .view = view};
    collato_status status = walk_run(&request.walk, describe_view, &request);
    *columns = request.columns;
    *count = request.count;
    return status;
}
