/* SQLite's online backup, between two of our connections. */
#ifndef CORE_SQLITE_BACKUP_H
#define CORE_SQLITE_BACKUP_H

#include "core/sqlite/connection.h"

#include <collato/backup.h>

struct collato_backup {
    collato_connection *source;
    collato_connection *target;
    sqlite3_backup *native;
    int64_t remaining_pages;
    int64_t total_pages;
    char schema[];
};

collato_status backup_open(collato_connection *source, collato_text schema, collato_connection *target,
                           collato_backup **out, collato_error **error);
collato_status backup_step(collato_backup *backup, int page_count, collato_error **error);
void backup_close(collato_backup *backup);

#endif
