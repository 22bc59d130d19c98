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

struct derived_view {
    struct field_list fields;
    size_t height; /* The levels of nesting that it adds to a statement. */
    bool collated;
    bool repeatable;
    bool whole; /* Not while it is being derived, and never if that was given up. */
};

static collato_text key_of(struct walk *walk, const struct catalog_table *view)
{
    return arena_format(walk->arena, "%p", (const void *)view);
}

/* A view that names itself finds its own entry, still without fields, and SQLite refuses it later. */
static const struct derived_view *derive_view(struct walk *walk, struct name_map *views,
                                              const struct catalog_table *view)
{
    struct derived_view *derived = ARENA_NEW(walk->arena, struct derived_view);
    name_map_put(views, walk->arena, key_of(walk, view), derived);
    struct mode mode = walk->mode;
    struct place place = walk->place;
    size_t deepest = walk->deepest;
    size_t unrepeatable = walk->unrepeatable;
    bool collated = walk->analysis->collated;
    walk->deepest = walk->depth;
    walk->analysis->collated = false;
    struct field_list fields = analyse_view(walk, view);
    *derived = (struct derived_view){.fields = fields,
                                     .height = walk->deepest - walk->depth,
                                     .collated = walk->analysis->collated,
                                     .repeatable = walk->unrepeatable == unrepeatable,
                                     .whole = true};
    walk->mode = mode;
    walk->place = place;
    walk->deepest = deepest;
    walk->analysis->collated = collated;
    return derived;
}

struct remembering {
    struct walk walk;
    const struct catalog_table *view;
};

static void remember_view(void *context)
{
    struct remembering *remembering = context;
    derive_view(&remembering->walk, &remembering->walk.memory->views, remembering->view);
}

/* Derives the view on a walk of its own, in the memory's arena. If that fails, the statement's walk will too, and say
 * why. Kept apart so that its large locals are not on the stack while views nest. */
__attribute__((noinline)) static void remember(struct walk *walk, const struct catalog_table *view)
{
    const struct catalog_source *catalog = walk->analysis->catalog;
    struct arena *arena = &catalog->views->arena;
    struct analysis analysis = {.arena = arena, .catalog = catalog};
    struct remembering remembering = {
        {.analysis = &analysis, .arena = arena, .memory = catalog->views, .depth = walk->depth}, view};
    if (arena_run(arena, remember_view, &remembering) == COLLATO_ERROR_MEMORY) {
        arena_escape(walk->arena, COLLATO_ERROR_MEMORY);
    }
}

struct field_list view_fields(struct walk *walk, const struct catalog_table *view)
{
    struct view_memory *memory = walk->analysis->catalog->views;
    collato_text key = key_of(walk, view);
    const struct derived_view *derived = memory ? name_map_get(&memory->views, key) : NULL;
    if (!derived && walk->memory) {
        derived = derive_view(walk, &walk->memory->views, view);
    } else if (!derived && memory) {
        remember(walk, view);
        derived = name_map_get(&memory->views, key);
    }
    if (!derived || !derived->whole) {
        walk_stop_remembering(walk);
        derived = name_map_get(&walk->views, key);
        derived = derived ? derived : derive_view(walk, &walk->views, view);
    }
    walk_reach(walk, walk->depth + derived->height, (collato_span){0, 0});
    walk->analysis->collated |= derived->collated;
    walk->unrepeatable += !derived->repeatable;
    return derived->fields;
}

void view_memory_forget(struct view_memory *memory)
{
    memory->holds_garbage |= memory->views.count > 0;
    memory->views = memory->consulted = (struct name_map){0};
}

void view_memory_tidy(struct view_memory *memory)
{
    if (memory->holds_garbage) {
        arena_free(&memory->arena);
        *memory = (struct view_memory){0};
    }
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
