/* Which SQLite the library calls. */
#include "core/sqlite/api.h"

#include <pthread.h>

enum {
    OLDEST_SQLITE = 3040000
};

const sqlite3_api_routines *sqlite_routines;
static pthread_mutex_t routines_lock = PTHREAD_MUTEX_INITIALIZER;

collato_status sqlite_api_accept(const sqlite3_api_routines *routines, collato_error **error)
{
    if (routines->libversion_number() < OLDEST_SQLITE) {
        return error_set(error, COLLATO_ERROR_UNSUPPORTED, "Collato needs SQLite 3.40 or later, and this is %s",
                         routines->libversion());
    }
    pthread_mutex_lock(&routines_lock);
    if (!sqlite_routines) {
        sqlite_routines = routines;
    }
    const sqlite3_api_routines *taken = sqlite_routines;
    pthread_mutex_unlock(&routines_lock);
    if (taken->open_v2 == routines->open_v2) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_UNSUPPORTED,
              "Collato already serves another copy of SQLite (%s) in this process, so it can't serve this one (%s)",
              taken->libversion(), routines->libversion());
    error_hint(error, "use one SQLite in a process: two copies break each other's file locks");
    return COLLATO_ERROR_UNSUPPORTED;
}

bool sqlite_api_accepted(void)
{
    pthread_mutex_lock(&routines_lock);
    bool accepted = sqlite_routines != NULL;
    pthread_mutex_unlock(&routines_lock);
    return accepted;
}
