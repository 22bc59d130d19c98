/* Checks a server's schema: version-drift, foreign-key-mismatch, and the query of each view. */
#include "core/postgres/check/check.h"
#include "core/postgres/check/lexer.h"
#include "core/postgres/foreign_keys.h"

/* Each collation in use whose library has changed, with the indexes that rest on it. The database's default has its
 * version in pg_database. */
static const char DRIFTED[] =
    "WITH versions(oid, name, recorded, actual, refresh) AS ("
    "  SELECT oid, oid::regcollation::text, collversion, pg_collation_actual_version(oid),"
    "    format('ALTER COLLATION %s REFRESH VERSION;', oid::regcollation)"
    "  FROM pg_collation WHERE collversion IS NOT NULL AND oid IN (SELECT attcollation FROM pg_attribute"
    "    UNION SELECT refobjid FROM pg_depend WHERE refclassid = 'pg_collation'::regclass)"
    "  UNION ALL SELECT " DEFAULT_COLLATION ", 'default', datcollversion, pg_database_collation_actual_version(oid),"
    "    format('ALTER DATABASE %I REFRESH COLLATION VERSION;', datname)"
    "  FROM pg_database WHERE datname = current_database()) "
    "SELECT name, recorded, actual, indexes.names, concat(indexes.rebuild, refresh) FROM versions, LATERAL ("
    "  SELECT string_agg(c.oid::regclass::text, ', ' ORDER BY c.oid),"
    "    string_agg(format(E'REINDEX INDEX %s;\\n', c.oid::regclass), '' ORDER BY c.oid)"
    "  FROM pg_index i JOIN pg_class c ON c.oid = indexrelid JOIN pg_namespace n ON n.oid = relnamespace"
    "  WHERE relkind = 'i' AND " USER_SCHEMA " AND (versions.oid = ANY (indcollation) OR EXISTS ("
    "    SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid"
    "      AND refclassid = 'pg_collation'::regclass AND refobjid = versions.oid) OR EXISTS ("
    "    SELECT FROM pg_depend JOIN pg_attribute ON attrelid = refobjid AND attnum = refobjsubid"
    "    WHERE classid = c.tableoid AND objid = c.oid AND attcollation = versions.oid AND indpred IS NOT NULL))"
    "  ) AS indexes(names, rebuild) "
    "WHERE recorded <> actual ORDER BY name";

static void report_drift(struct task *task, const struct server_check *check, const collato_text *row)
{
    enum {
        NAME,
        RECORDED,
        ACTUAL,
        INDEXES,
        FIX
    };
    collato_diagnostic diagnostic = {
        .code = COLLATO_CODE_VERSION_DRIFT,
        .object = arena_format(task->arena, "collation %s", row[NAME].data),
        .message =
            arena_format(task->arena, "the collation %s was recorded at version %s, but the server now has %s%s%s",
                         row[NAME].data, row[RECORDED].data, row[ACTUAL].data,
                         row[INDEXES].data ? ", so these indexes may be out of order: " : "", text_data(row[INDEXES])),
        .first = {row[NAME], arena_format(task->arena, "recorded as %s", row[RECORDED].data)},
        .second = {row[NAME], arena_format(task->arena, "now %s", row[ACTUAL].data)},
        .help = TEXT("rebuild what rests on it, and only then record the new version, which its owner must do"),
        .fix_kind = COLLATO_FIX_EXECUTE,
        .fix = row[FIX]};
    task_report(task, &check->report->diagnostics, check->severities, &diagnostic);
}

static void check_collations(struct task *task)
{
    const struct server_check *check = task->context;
    struct rows drifted = task_query(task, DRIFTED, NO_PARAMETERS);
    for (size_t i = 0; i < drifted.count; i++) {
        report_drift(task, check, row_at(&drifted, i));
    }
    size_t count;
    const struct key_pair *pairs = key_pairs_list(task, check->catalog, &count);
    for (size_t i = 0; i < count; i++) {
        key_pair_examine(task, &pairs[i], check->severities, &check->report->diagnostics);
    }
}

static collato_text query_of_view(collato_text definition)
{
    struct lexeme lexeme = {0};
    do {
        lexeme = lexeme_after(definition, lexeme);
    } while (lexeme.kind != LEXEME_END && !lexeme_is(lexeme, "as"));
    return text_slice(definition, statement_after(definition, lexeme.span.end));
}

static collato_status check_view(const struct server_check *check, const struct catalog_table *view,
                                 collato_error **error)
{
    collato_diagnostics found = {0};
    collato_error *refusal = NULL;
    collato_status status = server_check_statement(check, query_of_view(view->sql), &found, &refusal);
    if (status != COLLATO_OK && status != COLLATO_ERROR_IO) {
        error_hint(&refusal, "so the view %s could not be checked", view->name.data);
    }
    status = findings_take_error(check->report, status, refusal, error);
    for (size_t i = 0; status == COLLATO_OK && i < found.count; i++) {
        found.items[i].object = arena_format(&found.arena, "view %s", view->name.data);
        if (!found.items[i].object.data ||
            !diagnostics_add(&check->report->diagnostics, check->severities, &found.items[i])) {
            status = error_memory(error);
        }
    }
    diagnostics_clear(&found);
    return status;
}

collato_status server_check_schema(const struct server_check *check, collato_error **error)
{
    struct arena arena = {0};
    collato_status status = task_run(
        &(struct task){check->server, &arena, error, check_collations, .context = (void *)check}, BEGIN_READING);
    arena_free(&arena);
    for (size_t i = 0; status == COLLATO_OK && i < check->catalog->table_count; i++) {
        const struct catalog_table *table = &check->catalog->tables[i]->table;
        status = table->kind == TABLE_VIEW ? check_view(check, table, error) : COLLATO_OK;
    }
    return status;
}
