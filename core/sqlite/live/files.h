/* Which files' schemas the live catalog holds, and how it keeps them as fresh as SQLite's own without taking a lock
 * for each statement. */
#ifndef CORE_SQLITE_LIVE_FILES_H
#define CORE_SQLITE_LIVE_FILES_H

#include "core/analysis/view.h"

typedef struct collato_connection collato_connection;

/* SQLite's numbers for a connection's files. The attached ones follow. */
enum {
    MAIN_FILE,
    TEMP_FILE
};

struct live_schema {
    struct schema_file **files; /* By number; NULL until one is read. */
    size_t count;
    struct schema_file *retired; /* Stale, but a call under way may still point into them. */
    struct view_memory views;
    bool temporary_checked; /* Temporary views and triggers were lowered under these very files. */
};

/* The number of the file with this schema name, or -1. */
int files_number(const collato_connection *connection, collato_text schema);
/* Reads the file's rows if they are not there. `*out` is NULL past the last file. */
collato_status files_get(collato_connection *connection, int number, struct schema_file **out, collato_error **error);
collato_status files_read_all(collato_connection *connection, collato_error **error);

/* Takes the connection's own commits for what they are, if nothing else can have happened since the last check. */
void files_pass_own_commits(collato_connection *connection);
/* Whether SQLite has met no commit, its own or another's, since the last check. */
bool files_unchanged(const collato_connection *connection);
/* Refreshes after a CREATE of this name that began on a fresh catalog, reading only the new rows. */
collato_status files_note_created(collato_connection *connection, collato_text name, collato_error **error);
/* The same after a DROP. If it fails, the catalog is only read again later. */
void files_note_dropped(collato_connection *connection);

/* Forgets what was derived of views, after a change to anything that they may have read. */
void files_forget_views(collato_connection *connection);

/* Finalizes the statements that the catalog keeps. */
void files_finalize(collato_connection *connection);
void files_free_retired(struct live_schema *schema);
void files_free(collato_connection *connection);

#endif
