/* Drift: objects that were stored under other collation rules than this machine's. Finds it, repairs it for a
 * statement that met it, and says why it is still there. */
#include "core/sqlite/migration/hooks.h"
#include "core/sqlite/migration/run.h"
#include "core/sqlite/migration/stored_names.h"

static void add_shell_word(struct buffer *out, const char *word)
{
    buffer_add_byte(out, '\'');
    for (; *word; word++) {
        buffer_add(out, *word == '\'' ? TEXT("'\\''") : (collato_text){word, 1});
    }
    buffer_add_byte(out, '\'');
}

collato_text reindex_command(collato_connection *connection, struct arena *arena, collato_text schema)
{
    const char *path = sqlite3_db_filename(connection->db, arena_copy(arena, schema).data);
    if (!path || !*path) {
        return NO_TEXT;
    }
    struct buffer command = {.arena = arena};
    buffer_add_string(&command, "collato reindex ");
    add_shell_word(&command, path);
    return buffer_text(&command);
}

struct drifted_object {
    collato_connection *connection;
    const struct schema_object *object;
    const struct catalog_collation *collation;
    struct arena *arena;
    collato_diagnostic diagnostic;
};

static void describe_drift(void *context)
{
    struct drifted_object *drift = context;
    const struct schema_object *object = drift->object;
    collato_diagnostic *diagnostic = &drift->diagnostic;
    diagnostic->code = COLLATO_CODE_VERSION_DRIFT;
    diagnostic->object = object_describe(drift->arena, object);
    diagnostic->message = arena_format(drift->arena, "%s was stored under other rules for %.*s than this machine has%s",
                                       diagnostic->object.data, TEXT_ARGUMENTS(drift->collation->name),
                                       object->kind == OBJECT_TABLE ? ", so its indexes may be out of order" : "");
    diagnostic->first = (collato_origin){.collation = drift->collation->name, .source = diagnostic->object};
    diagnostic->help = TEXT("ICU has changed; a connection that can write repairs this when it first meets it");
    diagnostic->fix = reindex_command(drift->connection, drift->arena, object->schema);
    diagnostic->fix_kind = diagnostic->fix.data ? COLLATO_FIX_HOST_CODE : COLLATO_FIX_NONE;
}

collato_status drift_diagnose(collato_connection *connection, const struct severities *severities,
                              collato_diagnostics *diagnostics, collato_error **error)
{
    struct arena arena = {0};
    const struct schema_object **objects = NULL;
    size_t count = 0;
    collato_status status = schema_refresh(connection, FRESH_AS_FILES, error);
    if (status == COLLATO_OK) {
        status = schema_objects(connection, NO_TEXT, &arena, &objects, &count, error);
    }
    for (size_t i = 0; i < count && status == COLLATO_OK; i++) {
        struct stored_names names;
        status = stored_names_find(connection, objects[i], &names, error);
        struct drifted_object drift = {connection, objects[i], names.drifted, &arena, {0}};
        if (status == COLLATO_OK && names.drifted &&
            (arena_run(&arena, describe_drift, &drift) != COLLATO_OK ||
             !diagnostics_add(diagnostics, severities, &drift.diagnostic))) {
            status = error_memory(error);
        }
    }
    arena_free(&arena);
    return status;
}

/* Adds one diagnostic for all that is in the list, with the first as its example. */
static bool add_summary(collato_diagnostics *out, const struct severities *severities, const collato_diagnostics *drift,
                        const char *ending, collato_text help)
{
    struct buffer message = {0};
    collato_diagnostic summary = drift->items[0];
    buffer_format(&message, "ICU's rules for %.*s have changed since %.*s", TEXT_ARGUMENTS(summary.first.collation),
                  TEXT_ARGUMENTS(summary.object));
    if (drift->count > 1) {
        buffer_format(&message, " and %zu more", drift->count - 1);
    }
    buffer_format(&message, " %s stored; %s", drift->count > 1 ? "were" : "was", ending);
    summary.message = buffer_text(&message);
    summary.help = help;
    summary.first = (collato_origin){0};
    if (!help.data) {
        summary.fix_kind = COLLATO_FIX_NONE;
        summary.fix = NO_TEXT;
    }
    bool added = !message.failed && diagnostics_add(out, severities, &summary);
    buffer_free(&message);
    return added;
}

/* Why drift is left, and what to do about it. */
struct obstacle {
    struct buffer reason;
    collato_text help;
    bool passing; /* It may be gone without any change of the files. */
};

static collato_status note_outcome(const collato_migration_outcome *outcome, const struct severities *severities,
                                   collato_diagnostics *diagnostics, struct obstacle *obstacle, collato_error **error)
{
    bool added = true;
    for (size_t i = 0; i < outcome->violation_count && added; i++) {
        const struct violation *violation = &outcome->violations[i];
        if (violation->info.blocking) {
            buffer_add_string(&obstacle->reason, obstacle->reason.length ? "\n" : "it can't be repaired, since ");
            violation_describe(violation, &obstacle->reason);
            obstacle->help = TEXT(MEND_HINT);
            continue;
        }
        struct buffer message = {0};
        buffer_add_string(&message, "under ICU's new rules ");
        violation_describe(violation, &message);
        collato_diagnostic diagnostic = {.code = COLLATO_CODE_VERSION_DRIFT, .message = buffer_text(&message)};
        added = !message.failed && diagnostics_add(diagnostics, severities, &diagnostic);
        buffer_free(&message);
    }
    return added ? COLLATO_OK : error_memory(error);
}

/* A repair that can't be made now is only an obstacle, unless the statement must fail with it. */
static collato_status try_repair(collato_connection *connection, collato_diagnostics *diagnostics,
                                 struct obstacle *obstacle, collato_error **error)
{
    int autocommit = sqlite3_get_autocommit(connection->db);
    collato_migration_outcome *outcome = NULL;
    collato_error *failure = NULL;
    collato_status status =
        migration_run(connection, &(struct run_request){.purpose = PURPOSE_REPAIR}, &outcome, &failure);
    if (status == COLLATO_OK) {
        status = note_outcome(outcome, &connection->severities, diagnostics, obstacle, error);
        outcome_free(outcome);
        return status;
    }
    if (status == COLLATO_ERROR_MEMORY || status == COLLATO_ERROR_INTERRUPTED ||
        autocommit != sqlite3_get_autocommit(connection->db)) {
        error_forward(error, failure);
        return status;
    }
    buffer_format(&obstacle->reason, "the repair failed: %s", failure->message.data);
    obstacle->passing = true;
    error_free(failure);
    return COLLATO_OK;
}

static collato_status read_data_version(collato_connection *connection, int64_t *out, collato_error **error)
{
    return query_integer(connection, out, error, "PRAGMA data_version");
}

static collato_status remember(collato_connection *connection, const collato_diagnostics *left,
                               struct obstacle *obstacle, collato_error **error)
{
    struct drift_memory *memory = &connection->drift_memory;
    if (obstacle->reason.length == 0) {
        buffer_add_string(&obstacle->reason, connection->drift == COLLATO_DRIFT_REPAIR
                                                 ? "it can't be repaired, since the file is read-only"
                                                 : "this connection is set not to repair that");
    }
    if (obstacle->reason.failed ||
        (left->count > 0 && !add_summary(&memory->findings, NULL, left, obstacle->reason.data, obstacle->help))) {
        return error_memory(error);
    }
    collato_status status = read_data_version(connection, &memory->data_version, error);
    memory->generation = connection->generation;
    memory->policy = connection->drift;
    memory->settled = status == COLLATO_OK && !obstacle->passing;
    return status;
}

static collato_status settle(collato_connection *connection, collato_diagnostics *diagnostics, collato_error **error)
{
    collato_diagnostics found = {0};
    collato_diagnostics left = {0};
    struct obstacle obstacle = {.help =
                                    TEXT("nothing uses those indexes until `collato reindex`, or a connection that may "
                                         "write, has rebuilt them")};
    collato_status status = drift_diagnose(connection, NULL, &found, error);
    if (status == COLLATO_OK && found.count > 0 && connection->drift == COLLATO_DRIFT_REPAIR &&
        !(connection->flags & COLLATO_OPEN_READ_ONLY)) {
        status = try_repair(connection, diagnostics, &obstacle, error);
    }
    if (status == COLLATO_OK) {
        status = drift_diagnose(connection, NULL, &left, error);
    }
    if (status == COLLATO_OK && found.count > 0 && left.count == 0 &&
        !add_summary(diagnostics, &connection->severities, &found, "what depends on them has been rebuilt", NO_TEXT)) {
        status = error_memory(error);
    }
    if (status == COLLATO_OK) {
        status = remember(connection, &left, &obstacle, error);
    }
    buffer_free(&obstacle.reason);
    diagnostics_clear(&left);
    diagnostics_clear(&found);
    return status;
}

collato_status drift_resolve(collato_connection *connection, collato_diagnostics *diagnostics, bool *repaired,
                             collato_error **error)
{
    struct drift_memory *memory = &connection->drift_memory;
    uint64_t generation = connection->generation;
    int64_t data_version = 0;
    collato_status status = schema_refresh(connection, FRESH_AS_FILES, error);
    if (status == COLLATO_OK) {
        status = read_data_version(connection, &data_version, error);
    }
    if (status == COLLATO_OK && !(memory->settled && memory->generation == connection->generation &&
                                  memory->data_version == data_version && memory->policy == connection->drift)) {
        memory->settled = false;
        diagnostics_clear(&memory->findings);
        status = settle(connection, diagnostics, error);
    }
    /* Another connection may have been first. */
    *repaired = status == COLLATO_OK && generation != connection->generation;
    for (size_t i = 0; i < memory->findings.count && status == COLLATO_OK; i++) {
        collato_diagnostic finding = memory->findings.items[i];
        status = diagnostics_add(diagnostics, &connection->severities, &finding) ? COLLATO_OK : error_memory(error);
    }
    return status;
}

void drift_explain(const collato_connection *connection, collato_error **error)
{
    const collato_diagnostics *findings = &connection->drift_memory.findings;
    if (!error || findings->count == 0) {
        return;
    }
    const collato_diagnostic *finding = &findings->items[0];
    collato_error *symptom = *error;
    error_set(error, COLLATO_ERROR_DRIFT, "version-drift: %.*s", TEXT_ARGUMENTS(finding->message));
    error_hint(error, "%.*s", TEXT_ARGUMENTS(finding->help));
    error_set_sqlite_code(error, symptom->sqlite_code);
    error_free(symptom);
}
