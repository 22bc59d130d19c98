/* collato/backup.h */
#include "core/sqlite/backup.h"

collato_status collato_backup_open(collato_connection *source, const char *schema, size_t schema_len,
                                   collato_connection *target, collato_backup **out, collato_error **error)
{
    return backup_open(source, (collato_text){schema, schema_len}, target, out, error);
}

collato_status collato_backup_step(collato_backup *backup, int32_t page_count, collato_error **error)
{
    return backup_step(backup, page_count, error);
}

int64_t collato_backup_remaining_pages(const collato_backup *backup)
{
    return backup->remaining_pages;
}

int64_t collato_backup_total_pages(const collato_backup *backup)
{
    return backup->total_pages;
}

void collato_backup_close(collato_backup *backup)
{
    if (backup) {
        backup_close(backup);
    }
}
