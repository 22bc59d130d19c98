/* Keeps the live catalog fresh.
 *
 * A file's data version changes whenever this handle meets a commit, and asking for it takes no lock. While it stands
 * still, SQLite can't have read another connection's schema, so neither must we. Only when it moves, or inside a write
 * transaction, do we read the schema cookie. SQLite expires all statements when it rolls back a change of schema or
 * detaches a file, so the statement that reads the cookie also tells when an equal cookie proves nothing. */
#include "core/sqlite/live/files.h"

#include "core/sqlite/live/definitions.h"

#include <stdlib.h>

enum {
    NOT_OPEN = -1 /* The data version of a temp file that nothing has used yet. */
};

static int64_t data_version(const collato_connection *connection, int number, const struct schema_file *file)
{
    unsigned version = 0;
    const char *name = number == MAIN_FILE ? NULL : file->name.data;
    int code = sqlite3_file_control(connection->db, name, SQLITE_FCNTL_DATA_VERSION, &version);
    return code == SQLITE_OK ? (int64_t)version : NOT_OPEN;
}

static bool is_being_written(const collato_connection *connection, const struct schema_file *file)
{
    return sqlite3_txn_state(connection->db, file->name.data) == SQLITE_TXN_WRITE;
}

static void finalize_cookie_query(struct schema_file *file)
{
    sqlite3_stmt *query = file->cookie_query;
    file->cookie_query = NULL;
    sqlite3_finalize(query);
}

/* A statement from sqlite3_prepare gives the cause of its failure only when it is reset. */
static int step_cookie_query(struct schema_file *file, int64_t *cookie)
{
    if (sqlite3_step(file->cookie_query) == SQLITE_ROW) {
        *cookie = sqlite3_column_int64(file->cookie_query, 0);
    }
    return sqlite3_reset(file->cookie_query);
}

static collato_status read_cookie(collato_connection *connection, struct schema_file *file, int64_t *cookie,
                                  bool *expired, collato_error **error)
{
    int code = file->cookie_query ? step_cookie_query(file, cookie) : SQLITE_SCHEMA;
    *expired = code == SQLITE_SCHEMA;
    if (*expired) {
        finalize_cookie_query(file);
        char *sql = sqlite3_mprintf("PRAGMA \"%w\".schema_version", file->name.data);
        if (!sql) {
            return error_memory(error);
        }
        code = sqlite3_prepare(connection->db, sql, -1, &file->cookie_query, NULL);
        sqlite3_free(sql);
        code = code == SQLITE_OK ? step_cookie_query(file, cookie) : code;
        /* A statement that outlived the call would keep the host of the extension from closing its handle. */
        connection->untidy = connection->untidy || connection->users == 0;
    }
    return code == SQLITE_OK ? COLLATO_OK : connection_error(connection, error);
}

static void retire(collato_connection *connection, struct schema_file *file)
{
    finalize_cookie_query(file);
    file->next_retired = connection->schema.retired;
    connection->schema.retired = file;
    connection->untidy = true;
}

void files_forget_views(collato_connection *connection)
{
    view_memory_forget(&connection->schema.views);
    connection->untidy = true;
}

static void forget(collato_connection *connection, int number)
{
    files_forget_views(connection);
    retire(connection, connection->schema.files[number]);
    connection->schema.files[number] = NULL;
    connection->schema.temporary_checked = false;
    connection->generation++;
}

void schema_forget(collato_connection *connection)
{
    for (int number = 0; (size_t)number < connection->schema.count; number++) {
        if (connection->schema.files[number]) {
            forget(connection, number);
        }
    }
}

/* The cookie is read first. If another connection commits before the rows are, the next check sees that. */
static collato_status read_file(collato_connection *connection, int number, struct schema_file *file,
                                collato_error **error)
{
    file->data_version = data_version(connection, number, file);
    if (file->data_version == NOT_OPEN) {
        return COLLATO_OK;
    }
    bool expired = false;
    collato_status status = read_cookie(connection, file, &file->cookie, &expired, error);
    file->data_version = data_version(connection, number, file);
    file->tentative = is_being_written(connection, file);
    status = status ? status : file_read_rows(connection, file, error);
    /* This refuses a file in a newer format, whatever the statement. */
    return status ? status : definitions_read(connection, file, error);
}

static bool make_room(struct live_schema *schema, size_t count)
{
    if (count <= schema->count) {
        return true;
    }
    struct schema_file **files = realloc(schema->files, count * sizeof *files);
    if (!files) {
        return false;
    }
    memset(files + schema->count, 0, (count - schema->count) * sizeof *files);
    schema->files = files;
    schema->count = count;
    return true;
}

collato_status files_get(collato_connection *connection, int number, struct schema_file **out, collato_error **error)
{
    struct live_schema *schema = &connection->schema;
    *out = (size_t)number < schema->count ? schema->files[number] : NULL;
    const char *name = *out ? NULL : sqlite3_db_name(connection->db, number);
    if (!name) {
        return COLLATO_OK;
    }
    struct schema_file *file = make_room(schema, (size_t)number + 1) ? calloc(1, sizeof *file) : NULL;
    if (!file) {
        return error_memory(error);
    }
    file->name = arena_copy(&file->arena, text_of(name));
    collato_status status = file->name.data ? read_file(connection, number, file, error) : error_memory(error);
    if (status == COLLATO_OK) {
        *out = schema->files[number] = file;
        schema->temporary_checked = false;
    } else {
        retire(connection, file);
    }
    return status;
}

collato_status files_read_all(collato_connection *connection, collato_error **error)
{
    struct schema_file *file = NULL;
    collato_status status;
    int number = 0;
    do {
        status = files_get(connection, number++, &file, error);
    } while (file);
    return status;
}

int files_number(const collato_connection *connection, collato_text schema)
{
    const char *name;
    for (int number = 0; (name = sqlite3_db_name(connection->db, number)); number++) {
        if (name_equals(schema, text_of(name))) {
            return number;
        }
    }
    return name_equals(schema, TEXT("main")) ? MAIN_FILE : -1;
}

static bool has_expired(const struct schema_file *file)
{
    return !file->cookie_query || !sqlite_routines->expired || sqlite_routines->expired(file->cookie_query);
}

static bool may_have_changed(const collato_connection *connection, int number, const struct schema_file *file,
                             bool disturbed)
{
    return disturbed &&
           (file->tentative || is_being_written(connection, file) || (number > TEMP_FILE && has_expired(file)));
}

static collato_status check_file(collato_connection *connection, int number, enum freshness freshness, bool disturbed,
                                 collato_error **error)
{
    struct schema_file *file = connection->schema.files[number];
    int64_t version = data_version(connection, number, file);
    bool moved = number > TEMP_FILE && disturbed && files_number(connection, file->name) != number;
    if (moved || (version == NOT_OPEN) != (file->data_version == NOT_OPEN)) {
        forget(connection, number);
        return COLLATO_OK;
    }
    if (version == NOT_OPEN || (version == file->data_version && freshness == FRESH_AS_SQLITE &&
                                !may_have_changed(connection, number, file, disturbed))) {
        return COLLATO_OK;
    }
    int64_t cookie = 0;
    bool expired = false;
    collato_status status = read_cookie(connection, file, &cookie, &expired, error);
    if ((expired && (file->tentative || number > TEMP_FILE)) || (status == COLLATO_OK && cookie != file->cookie)) {
        forget(connection, number);
    } else if (status == COLLATO_OK) {
        file->data_version = data_version(connection, number, file);
        file->tentative = file->tentative && is_being_written(connection, file);
    }
    return status;
}

collato_status schema_refresh(collato_connection *connection, enum freshness freshness, collato_error **error)
{
    bool disturbed = !connection->undisturbed;
    collato_status status = COLLATO_OK;
    for (int number = 0; (size_t)number < connection->schema.count && status == COLLATO_OK; number++) {
        if (connection->schema.files[number]) {
            status = check_file(connection, number, freshness, disturbed, error);
        }
    }
    connection->undisturbed = status == COLLATO_OK && connection->owned;
    return status;
}

/* A query of a pragma's table can reload an attached file's schema unseen, but always checks the main file's. */
void files_pass_own_commits(collato_connection *connection)
{
    struct schema_file *file = connection->schema.count ? connection->schema.files[MAIN_FILE] : NULL;
    if (file && connection->undisturbed) {
        file->data_version = data_version(connection, MAIN_FILE, file);
    }
}

bool files_unchanged(const collato_connection *connection)
{
    for (int number = 0; (size_t)number < connection->schema.count; number++) {
        const struct schema_file *file = connection->schema.files[number];
        if (file && file->data_version != data_version(connection, number, file)) {
            return false;
        }
    }
    return true;
}

static bool has_new_entry(const struct schema_file *file, size_t first, collato_text name)
{
    for (size_t i = first; i < file->entries.count; i++) {
        if (name_equals(file->entries.items[i]->object.name, name)) {
            return true;
        }
    }
    return false;
}

/* A new table can hide one that a view read, and a new index changes the table that it is on. */
static bool new_entries_touch_views(const collato_connection *connection, const struct schema_file *file, size_t first)
{
    for (size_t i = first; i < file->entries.count; i++) {
        if (name_map_get(&connection->schema.views.consulted, file->entries.items[i]->object.table)) {
            return true;
        }
    }
    return false;
}

/* Both add 1 to the cookie; CREATE adds rows at the end, and DROP, which has no `created`, only removes some. Anything
 * else means that more has happened. */
static collato_status follow_change(collato_connection *connection, int number, collato_text created,
                                    collato_error **error)
{
    struct schema_file *file = connection->schema.files[number];
    size_t first = file->entries.count;
    int64_t cookie = 0;
    bool expired = false;
    bool followed = false;
    collato_status status = read_cookie(connection, file, &cookie, &expired, error);
    file->data_version = data_version(connection, number, file);
    file->tentative = is_being_written(connection, file);
    if (status == COLLATO_OK && cookie == file->cookie) {
        return COLLATO_OK;
    }
    if (status == COLLATO_OK && cookie == file->cookie + 1 && created.data) {
        status = file_read_rows(connection, file, error);
        followed = status == COLLATO_OK && has_new_entry(file, first, created);
    } else if (status == COLLATO_OK && cookie == file->cookie + 1) {
        status = file_follow_drop(connection, file, &followed, error);
        connection->schema.temporary_checked = false;
    }
    if (!created.data || new_entries_touch_views(connection, file, first)) {
        files_forget_views(connection);
    }
    if (followed) {
        file->cookie = cookie;
        connection->generation++;
    } else {
        forget(connection, number);
    }
    return status;
}

static collato_status follow_changes(collato_connection *connection, collato_text created, collato_error **error)
{
    collato_status status = COLLATO_OK;
    for (int number = 0; (size_t)number < connection->schema.count && status == COLLATO_OK; number++) {
        const struct schema_file *file = connection->schema.files[number];
        if (file && file->data_version != NOT_OPEN &&
            (file->data_version != data_version(connection, number, file) || is_being_written(connection, file))) {
            status = follow_change(connection, number, created, error);
        }
    }
    return status ? status : schema_refresh(connection, FRESH_AS_SQLITE, error);
}

collato_status files_note_created(collato_connection *connection, collato_text name, collato_error **error)
{
    return follow_changes(connection, name, error);
}

void files_note_dropped(collato_connection *connection)
{
    follow_changes(connection, NO_TEXT, NULL);
}

void files_finalize(collato_connection *connection)
{
    for (size_t i = 0; i < connection->schema.count; i++) {
        if (connection->schema.files[i]) {
            finalize_cookie_query(connection->schema.files[i]);
        }
    }
}

void files_free_retired(struct live_schema *schema)
{
    view_memory_tidy(&schema->views);
    while (schema->retired) {
        struct schema_file *file = schema->retired;
        schema->retired = file->next_retired;
        arena_free(&file->arena);
        free(file);
    }
}

void files_free(collato_connection *connection)
{
    schema_forget(connection);
    files_free_retired(&connection->schema);
    arena_free(&connection->schema.views.arena);
    free(connection->schema.files);
}
