/* The routines of the SQLite that libcollato is linked to. SQLite shows them only to extensions, so for the length of
 * one open we are an automatic one. */
#define SQLITE_CORE 1 /* Here the sqlite3_ names are the linked functions. */
#include "core/sqlite/api.h"

#include <pthread.h>

static pthread_mutex_t asking = PTHREAD_MUTEX_INITIALIZER;
/* Another thread may open a database meanwhile, and so be shown them too. */
static _Thread_local const sqlite3_api_routines *shown;

static int note_routines(sqlite3 *db, char **message, const sqlite3_api_routines *routines)
{
    (void)db;
    (void)message;
    shown = routines;
    return SQLITE_OK;
}

collato_status sqlite_api_require(collato_error **error)
{
    if (sqlite_api_accepted()) {
        return COLLATO_OK;
    }
    sqlite3 *db = NULL;
    pthread_mutex_lock(&asking);
    sqlite3_auto_extension((void (*)(void))note_routines);
    int code = sqlite3_open(":memory:", &db);
    sqlite3_cancel_auto_extension((void (*)(void))note_routines);
    pthread_mutex_unlock(&asking);
    sqlite3_close(db);
    if (shown) {
        return sqlite_api_accept(shown, error);
    }
    return code == SQLITE_NOMEM
               ? error_memory(error)
               : error_set(error, COLLATO_ERROR_UNSUPPORTED, "this SQLite was built without support for extensions");
}
