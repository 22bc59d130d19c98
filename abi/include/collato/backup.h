/* Copying a database, page by page, while it is in use. */
#ifndef COLLATO_BACKUP_H
#define COLLATO_BACKUP_H

#include <collato/connection.h>

COLLATO_BEGIN_DECLARATIONS

/** A copy that is under way. Every call on it uses both of its connections. */
typedef struct collato_backup collato_backup;

/** Starts to replace the main database of `target` by the database `schema` of `source`, such as "main". Both
 * connections stay open until the backup is closed, and until then nothing else may use `target`. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_backup_open(collato_connection *source, const char *schema COLLATO_LENGTH(schema_len), size_t schema_len,
                    collato_connection *target, collato_backup **out COLLATO_OUT COLLATO_OWNED,
                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Copies up to `page_count` pages, or all if it is not positive. The backup is complete once a step succeeds and no
 * page remains. It starts over if another connection writes to the source. After COLLATO_ERROR_BUSY it can go on. */
COLLATO_API COLLATO_BLOCKING collato_status collato_backup_step(
    collato_backup *backup, int32_t page_count, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** How many pages remained after the last step. */
COLLATO_API int64_t collato_backup_remaining_pages(const collato_backup *backup);

/** How many pages the source had at the last step. */
COLLATO_API int64_t collato_backup_total_pages(const collato_backup *backup);

/** Releases a backup. Unless it is complete, the target stays as it was. */
COLLATO_API void collato_backup_close(collato_backup *backup COLLATO_RELEASED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
