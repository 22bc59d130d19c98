/* Our busy handler: short sleeps, with a look at interrupts and the progress callback between them. */
#include "core/sqlite/lock_wait.h"

#include "core/sqlite/query.h"

#include <limits.h>
#include <time.h>

enum {
    MOST_DOUBLINGS = 5 /* The pauses grow from 1 to 32 milliseconds. */
};

static int64_t milliseconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* The callback's wish counts as an interrupt, so that the same call begins no other wait. */
static bool must_stop(collato_connection *connection)
{
    if (connection->undoing) {
        return false;
    }
    if (connection->progress && connection->progress(connection->progress_context) != 0) {
        atomic_fetch_add_explicit(&connection->interrupts, 1, memory_order_relaxed);
    }
    return connection_check_interrupt(connection, connection->interrupts_before, NULL) != COLLATO_OK;
}

static int pause_and_retry(void *context, int tries)
{
    collato_connection *connection = context;
    struct lock_wait *wait = &connection->lock_wait;
    int64_t now = milliseconds_now();
    wait->start = tries == 0 ? now : wait->start;
    int64_t left = wait->start + wait->timeout - now;
    if (left <= 0 || must_stop(connection)) {
        return 0;
    }
    int pause = 1 << (tries < MOST_DOUBLINGS ? tries : MOST_DOUBLINGS);
    sqlite3_sleep(left < pause ? (int)left : pause);
    return 1;
}

void lock_wait_set_timeout(collato_connection *connection, int64_t milliseconds)
{
    connection->lock_wait.timeout = milliseconds < 0 ? 0 : milliseconds > INT_MAX ? INT_MAX : (int)milliseconds;
    if (connection->db && connection->owned) {
        sqlite3_busy_handler(connection->db, pause_and_retry, connection);
    } else if (connection->db) {
        sqlite3_busy_timeout(connection->db, connection->lock_wait.timeout);
    }
}

void lock_wait_before_pragma(collato_connection *connection)
{
    if (connection->owned) {
        sqlite3_busy_timeout(connection->db, connection->lock_wait.timeout);
    }
}

collato_status lock_wait_after_pragma(collato_connection *connection, collato_error **error)
{
    if (!connection->owned) {
        return COLLATO_OK;
    }
    int64_t timeout = 0;
    collato_status status = query_integer(connection, &timeout, error, "PRAGMA busy_timeout");
    lock_wait_set_timeout(connection, status == COLLATO_OK ? timeout : connection->lock_wait.timeout);
    return status;
}

collato_status lock_wait_check(const collato_connection *connection, int code, collato_error **error)
{
    bool waited = (code & 0xFF) == SQLITE_BUSY && connection->owned;
    return waited ? connection_check_interrupt(connection, connection->interrupts_before, error) : COLLATO_OK;
}
