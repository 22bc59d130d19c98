/* A native connection, and the lock that gives it to one thread at a time.
 *
 * Native calls run without the GIL, and the garbage collector may drop a statement in any thread. So every use of the
 * connection lies between session_enter and session_leave, and a statement that can't be reset or closed now waits in
 * `abandoned` or `orphans`. The fields themselves are guarded by the GIL. */
#ifndef BINDINGS_PYTHON_NATIVE_SESSION_H
#define BINDINGS_PYTHON_NATIVE_SESSION_H

#include "native/module.h"

#include <collato/statement.h>

/* A native statement. It is apart from its Python object so that it can outlive it. */
struct prepared {
    collato_statement *native;
    struct prepared *next;
};

struct session {
    PyObject ob_base;
    collato_connection *connection; /* NULL once it is closed. */
    PyObject *handle;               /* The same pointer, for SWIG's functions. */
    PyThread_type_lock lock;
    unsigned long owner; /* The thread that holds the lock, `depth` times. */
    size_t depth;
    unsigned long home;          /* The only thread that may enter, or 0. */
    bool sealed;                 /* A callback is running that must not use the connection. */
    struct statement *abandoned; /* The list holds a reference to each. */
    struct prepared *orphans;
    struct callback *callbacks;
    PyObject *pending; /* What a callback raised, to be raised when the native call returns. */
    PyObject *progress;
    int64_t next_signal_check;
    PyObject *text_factory;
    int begin_mode; /* The collato_transaction_mode in which a change of rows begins a transaction, or -1. */
};

/* A statement that is ready to run, on one cursor at a time. */
struct statement {
    PyObject ob_base;
    struct session *session;
    struct prepared *prepared;
    struct statement *next_abandoned;
    PyObject *handle;
    PyObject *names;
    char changes_rows;
    bool claimed;
};

/* Raises unless the connection is open and this thread may use it. */
bool session_check(const struct session *session);

/* Checks, and waits for the lock. It can be entered again from a callback. */
bool session_enter(struct session *session);
void session_leave(struct session *session);

/* After a native call: raises what a callback raised, or else the error, which it takes over. True if neither is. */
bool session_succeeded(struct session *session, collato_error *error);

/* Resets a statement and lets another cursor claim it. If the connection is in other use, that happens afterwards. */
void statement_abandon(struct statement *statement);

#endif
