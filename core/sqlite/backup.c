/* A backup counts as one more user of both its connections, so the three may be closed in any order. */
#include "core/sqlite/backup.h"

#include "core/sqlite/schema.h"

#include <stdlib.h>

static collato_status enter_both(const collato_backup *backup, collato_error **error)
{
    collato_status status = connection_enter(backup->source, error);
    if (status == COLLATO_OK) {
        status = connection_enter(backup->target, error);
        if (status != COLLATO_OK) {
            connection_leave(backup->source);
        }
    }
    return status;
}

static void leave_both(const collato_backup *backup)
{
    connection_leave(backup->target);
    connection_leave(backup->source);
}

collato_status backup_open(collato_connection *source, collato_text schema, collato_connection *target,
                           collato_backup **out, collato_error **error)
{
    *out = NULL;
    if (memchr(text_data(schema), '\0', schema.length)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a database's name can't hold a NUL");
    }
    collato_backup *backup = calloc(1, sizeof *backup + schema.length + 1);
    if (!backup) {
        return error_memory(error);
    }
    memcpy(backup->schema, text_data(schema), schema.length);
    backup->source = connection_retain(source);
    backup->target = connection_retain(target);
    source->users++;
    target->users++;
    collato_status status = enter_both(backup, error);
    if (status == COLLATO_OK) {
        backup->native = sqlite3_backup_init(target->db, "main", source->db, backup->schema);
        status = backup->native ? COLLATO_OK : connection_error(target, error);
        leave_both(backup);
    }
    if (status == COLLATO_OK) {
        *out = backup;
    } else {
        backup_close(backup);
    }
    return status;
}

static collato_status copy_pages(collato_backup *backup, int page_count, collato_error **error)
{
    /* SQLite would call this busy, and whoever tried again would wait for themselves. */
    if (sqlite3_txn_state(backup->source->db, backup->schema) == SQLITE_TXN_WRITE) {
        error_set(error, COLLATO_ERROR_ARGUMENT, "a database can't be copied while its connection is changing it");
        error_hint(error, "commit or roll back first");
        return COLLATO_ERROR_ARGUMENT;
    }
    int code = sqlite3_backup_step(backup->native, page_count > 0 ? page_count : -1);
    backup->remaining_pages = sqlite3_backup_remaining(backup->native);
    backup->total_pages = sqlite3_backup_pagecount(backup->native);
    if (code == SQLITE_DONE) {
        schema_forget(backup->target);
    }
    if (code == SQLITE_OK || code == SQLITE_DONE) {
        return COLLATO_OK;
    }
    collato_status status = lock_wait_check(backup->source, code, error);
    status = status ? status : lock_wait_check(backup->target, code, error);
    return status ? status : connection_code_error(code, error);
}

collato_status backup_step(collato_backup *backup, int page_count, collato_error **error)
{
    collato_status status = enter_both(backup, error);
    if (status == COLLATO_OK) {
        status = copy_pages(backup, page_count, error);
        leave_both(backup);
    }
    return status;
}

void backup_close(collato_backup *backup)
{
    sqlite3_backup_finish(backup->native);
    backup->target->undisturbed = false;
    connection_close(backup->target);
    connection_close(backup->source);
    free(backup);
}
