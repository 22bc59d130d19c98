/* The loadable extension's entry points. It calls the SQLite that loaded it. */
#include "core/sqlite/connection.h"

COLLATO_API int sqlite3_collatosqlite_init(sqlite3 *db, char **message, const sqlite3_api_routines *routines);
COLLATO_API int sqlite3_extension_init(sqlite3 *db, char **message, const sqlite3_api_routines *routines);

collato_status sqlite_api_require(collato_error **error)
{
    if (sqlite_api_accepted()) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_ARGUMENT, "collato_sqlite has no SQLite to call, since none has loaded it yet");
    error_hint(error, "load it as an extension first, or link to libcollato instead");
    return COLLATO_ERROR_ARGUMENT;
}

static int install(sqlite3 *db, char **message, const sqlite3_api_routines *routines)
{
    collato_error *error = NULL;
    collato_connection *connection = NULL;
    if (sqlite_api_accept(routines, &error) == COLLATO_OK &&
        connection_install(db, &connection, &error) == COLLATO_OK) {
        return SQLITE_OK;
    }
    if (message) {
        *message = routines->mprintf("%s%s%s", error->message.data, error->hint.data ? "; " : "", error->hint.data);
    }
    error_free(error);
    return SQLITE_ERROR;
}

/* The name that SQLite derives from the file's. It suits sqlite3_auto_extension too. */
int sqlite3_collatosqlite_init(sqlite3 *db, char **message, const sqlite3_api_routines *routines)
{
    return install(db, message, routines);
}

/* The name that SQLite tries first. Adopted handles outlive the one that loaded us, so we must stay loaded. */
int sqlite3_extension_init(sqlite3 *db, char **message, const sqlite3_api_routines *routines)
{
    int code = install(db, message, routines);
    return code == SQLITE_OK ? SQLITE_OK_LOAD_PERMANENTLY : code;
}
