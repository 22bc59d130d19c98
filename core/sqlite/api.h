/* The one SQLite that this copy of the library calls. Every sqlite3_ name below this header goes through its routines,
 * so the same code serves libcollato and the loadable extension. Only routines of SQLite 3.40 may be used. */
#ifndef CORE_SQLITE_API_H
#define CORE_SQLITE_API_H

#include "core/base/error.h"

#define sqlite3_api sqlite_routines
#include <sqlite3ext.h>

extern const sqlite3_api_routines *sqlite_routines __attribute__((visibility("hidden")));

/* Makes sure that there are routines to call. api_linked.c and api_hosted.c each have their own way. */
collato_status sqlite_api_require(collato_error **error);

/* Takes these routines, unless they are too old or another SQLite's were taken before. */
collato_status sqlite_api_accept(const sqlite3_api_routines *routines, collato_error **error);
bool sqlite_api_accepted(void);

#endif
