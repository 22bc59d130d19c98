/* Look-ups that can fail, and the lists that the walk fills. */
#include "core/analysis/walk.h"

#include "core/analysis/view.h"
#include "core/sql/marks.h"
#include "core/sql/parser.h"

/* Views and common tables add their depth to that of the statement, which the parser has limited. */
enum {
    DEPTH_LIMIT = 2 * NESTING_LIMIT
};

collato_span walk_span(const struct walk *walk, collato_span span)
{
    return walk->mode.foreign ? (collato_span){0, 0} : span;
}

void walk_check(struct walk *walk, collato_status status, collato_span span)
{
    if (status != COLLATO_OK) {
        if (!walk->mode.foreign) {
            error_locate(walk->error, walk->mode.source, span);
        }
        walk->reported = true;
        arena_escape(walk->arena, status);
    }
}

_Noreturn void walk_refuse(struct walk *walk, collato_status status, collato_span span, const char *message)
{
    walk_check(walk, error_set(walk->error, status, "%s", message), span);
    arena_escape(walk->arena, status);
}

void walk_reach(struct walk *walk, size_t depth, collato_span span)
{
    if (depth > DEPTH_LIMIT) {
        walk_refuse(walk, COLLATO_ERROR_LIMIT, span,
                    "with its views and common tables, the statement passes the limit of 1,000 levels of nesting");
    }
    walk->deepest = depth > walk->deepest ? depth : walk->deepest;
}

void walk_descend(struct walk *walk, collato_span span)
{
    walk_reach(walk, ++walk->depth, span);
}

void walk_stop_remembering(struct walk *walk)
{
    if (walk->memory) {
        arena_escape(walk->arena, COLLATO_ERROR_UNSUPPORTED);
    }
}

static bool has_drifted(const struct catalog_table *table)
{
    bool drifted = false;
    for (size_t i = 0; i < table->column_count; i++) {
        drifted |= table->columns[i].collation->drifted;
    }
    for (size_t i = 0; i < table->index_count; i++) {
        for (size_t t = 0; t < table->indexes[i].term_count; t++) {
            drifted |= table->indexes[i].terms[t].collation->drifted;
        }
    }
    return drifted;
}

/* A missing table can come with no change of schema, and the catalog must see each statement that meets drift. */
static void note_consulted(struct walk *walk, collato_text name, const struct catalog_table *table)
{
    name_map_put(&walk->memory->consulted, walk->arena, name, walk->memory);
    if (!table || has_drifted(table)) {
        walk_stop_remembering(walk);
    }
}

const struct catalog_table *walk_find_table(struct walk *walk, const struct qualified_name *name)
{
    const struct catalog_source *catalog = walk->analysis->catalog;
    const struct catalog_table *table = NULL;
    collato_text schema = name->schema.text.data ? name->schema.text : walk->mode.schema;
    walk_check(walk, catalog->find_table(catalog->context, schema, name->name.text, &table, walk->error),
               name->name.span);
    if (walk->memory) {
        note_consulted(walk, name->name.text, table);
    }
    if (!table) {
        walk_note_unknown(walk, &name->name, NULL);
    }
    return table;
}

static const struct catalog_collation *look_up(struct walk *walk, const struct collate_clause *clause,
                                               enum naming naming)
{
    const struct catalog_source *catalog = walk->analysis->catalog;
    const struct catalog_collation *collation = NULL;
    collato_status status =
        catalog->find_collation(catalog->context, walk->mode.schema, clause->name, naming, &collation, walk->error);
    walk_check(walk, status, clause->name_span);
    if (collation->drifted || !collation->rules) {
        walk_stop_remembering(walk);
    }
    return collation;
}

/* A name that is outdated in the statement itself gets this machine's fingerprint. */
const struct catalog_collation *walk_find_collation(struct walk *walk, const struct collate_clause *clause,
                                                    enum naming naming)
{
    bool as_stored = naming == NAMING_STORED || marks_sqlite_before(walk->mode.source, clause->name_span.start);
    const struct catalog_collation *collation = look_up(walk, clause, as_stored ? NAMING_STORED : NAMING_USER);
    bool outdated = collation->rules && (collation->drifted || (collation->unversioned && walk->stored));
    if (outdated && as_stored && !walk->mode.foreign) {
        collation = look_up(walk, clause, NAMING_USER);
    }
    walk->analysis->collated |= collation != walk->analysis->catalog->binary;
    return collation;
}

void walk_note_unknown(struct walk *walk, const struct name *name, const struct scope *scope)
{
    struct analysis *analysis = walk->analysis;
    if (!walk->mode.silent) {
        *ARENA_APPEND(walk->arena, analysis->unknown, analysis->unknown_count) =
            (struct unknown_name){name->text, name->span, scope};
    }
}

void walk_note_naming(struct walk *walk, struct naming_use naming)
{
    struct analysis *analysis = walk->analysis;
    if (!walk->mode.silent) {
        *ARENA_APPEND(walk->arena, analysis->namings, analysis->naming_count) = naming;
    }
}

static bool is_table_column(const struct value *value)
{
    return value && value->lineage.table && !value->native.explicit;
}

void walk_note_use(struct walk *walk, struct use use)
{
    struct analysis *analysis = walk->analysis;
    if (walk->mode.silent) {
        return;
    }
    use.clause = walk->place.clause;
    use.select = walk->place.select;
    use.arm = walk->place.arm;
    use.legacy = walk->mode.legacy;
    if (use.legacy) {
        if (use.native != use.derivation.collation) {
            use.derivation = (struct derivation){.collation = use.native};
        }
        /* SQLite too lets the left of two columns win, but it has no conflicts inside expressions. */
        if (!is_table_column(use.left_value) || !is_table_column(use.right_value)) {
            use.derivation.rival = NULL;
        }
    }
    *ARENA_APPEND(walk->arena, analysis->uses, analysis->use_count) = use;
}
