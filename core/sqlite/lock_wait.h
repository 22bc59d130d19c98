/* Waiting for another connection's lock in a way that can be interrupted, which SQLite's own wait can't. */
#ifndef CORE_SQLITE_LOCK_WAIT_H
#define CORE_SQLITE_LOCK_WAIT_H

#include <collato/connection.h>

struct lock_wait {
    int timeout;   /* In milliseconds. */
    int64_t start; /* Of the wait that is under way, in milliseconds of the monotonic clock. */
};

/* An adopted handle gets SQLite's wait, since its host runs statements that we don't see. */
void lock_wait_set_timeout(collato_connection *connection, int64_t milliseconds);

/* PRAGMA busy_timeout reads and sets the time of SQLite's wait while it is prepared, so these two go around that. */
void lock_wait_before_pragma(collato_connection *connection);
collato_status lock_wait_after_pragma(collato_connection *connection, collato_error **error);

/* Fails as interrupted if that is why SQLite's result `code` tells of a lock. */
collato_status lock_wait_check(const collato_connection *connection, int code, collato_error **error);

#endif
