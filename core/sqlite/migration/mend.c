/* Runs the user's cure for duplicates that drift has made.
 *
 * A drifted table can't be written, and it can't be repaired while it has duplicates. So its drifted collations are
 * first relaxed to one under which only the same text is equal. The cure then runs, and the old names are put back for
 * the repair, which rebuilds all that was relaxed. None of these states may be committed. */
#include "core/sql/parser.h"
#include "core/sqlite/migration/run.h"
#include "core/sqlite/schema_edit.h"

static bool changes_only_rows(enum statement_kind kind)
{
    return kind == STATEMENT_INSERT || kind == STATEMENT_UPDATE || kind == STATEMENT_DELETE || kind == STATEMENT_EMPTY;
}

static collato_status check_script(struct run *run)
{
    collato_text rest = run->request->mend;
    while (rest.length > 0) {
        struct statement *statement = NULL;
        collato_status status = parse_statement(&run->arena, rest, DIALECT_COLLATO, &statement, run->error);
        if (status != COLLATO_OK) {
            return status;
        }
        if (!changes_only_rows(statement->kind)) {
            error_set(run->error, COLLATO_ERROR_ARGUMENT, "only INSERT, UPDATE and DELETE can mend rows");
            error_locate(run->error, rest, statement->span);
            return COLLATO_ERROR_ARGUMENT;
        }
        rest = (collato_text){rest.data + statement->end, rest.length - statement->end};
    }
    return COLLATO_OK;
}

/* Relaxing keeps the row id of every object that has SQL. */
static collato_status restore_names(struct run *run, struct object_list before)
{
    struct schema_edit *edits = ARENA_ARRAY(&run->arena, struct schema_edit, before.count + 1);
    if (!edits) {
        return error_memory(run->error);
    }
    size_t edit_count = 0;
    for (size_t i = 0; i < before.count; i++) {
        const struct schema_object *object = before.items[i];
        if (object->sql.data && memchr(object->sql.data, '@', object->sql.length) &&
            sqlite3_db_readonly(run->connection->db, object->schema.data) == 0) {
            edits[edit_count++] = (struct schema_edit){object, object->sql};
        }
    }
    return schema_replace(run->connection, edits, edit_count, run->error);
}

collato_status mend_rows(struct run *run)
{
    struct object_list before = {0};
    collato_status status = check_script(run);
    if (status == COLLATO_OK) {
        status = run_list_objects(run, &before);
    }
    if (status == COLLATO_OK) {
        run->relaxing = true;
        status = apply_plan(run);
        run->relaxing = false;
    }
    if (status == COLLATO_OK) {
        status = connection_execute(run->connection, run->request->mend, NULL, run->error);
    }
    return status == COLLATO_OK ? restore_names(run, before) : status;
}
