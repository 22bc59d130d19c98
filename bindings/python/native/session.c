/* Session and Statement: who may use a connection, and when its statements are closed. */
#include "native/session.h"

#include "native/callbacks.h"

#include <structmember.h>

static bool check_thread(const struct session *session)
{
    if (session->home && session->home != PyThread_get_thread_ident()) {
        raise_named("ProgrammingError",
                    "SQLite objects created in a thread can only be used in that same thread. The object was created "
                    "in thread id %lu and this is thread id %lu.",
                    session->home, PyThread_get_thread_ident());
        return false;
    }
    return true;
}

static bool check_open(const struct session *session)
{
    if (!session->connection) {
        raise_named("ProgrammingError", "Cannot operate on a closed database.");
    }
    return session->connection != NULL;
}

bool session_check(const struct session *session)
{
    return check_thread(session) && check_open(session);
}

static bool is_held_here(const struct session *session)
{
    return session->depth > 0 && session->owner == PyThread_get_thread_ident();
}

static void note_entry(struct session *session)
{
    session->owner = PyThread_get_thread_ident();
    session->depth++;
}

static bool try_enter(struct session *session)
{
    bool entered = is_held_here(session) ? !session->sealed : PyThread_acquire_lock(session->lock, NOWAIT_LOCK);
    if (entered) {
        note_entry(session);
    }
    return entered;
}

static bool wait_to_enter(struct session *session)
{
    if (is_held_here(session)) {
        raise_named("ProgrammingError", "a collation or a progress handler can't use its connection");
        return false;
    }
    PyLockStatus status;
    do {
        PyThreadState *thread = PyEval_SaveThread();
        status = PyThread_acquire_lock_timed(session->lock, -1, 1);
        PyEval_RestoreThread(thread);
    } while (status != PY_LOCK_ACQUIRED && PyErr_CheckSignals() == 0);
    if (status == PY_LOCK_ACQUIRED) {
        note_entry(session);
    }
    return status == PY_LOCK_ACQUIRED;
}

bool session_enter(struct session *session)
{
    if (!check_thread(session) || !(try_enter(session) || wait_to_enter(session))) {
        return false;
    }
    if (!session->connection) {
        session_leave(session);
    }
    return check_open(session);
}

/* Stopping a statement finishes its aggregates. Nobody is left to hear what they raise. */
static void stop_quietly(struct session *session, collato_statement *native, bool close)
{
    PyObject *raised = take_exception(), *pending = session->pending;
    session->pending = NULL;
    if (close) {
        collato_statement_close(native);
    } else {
        collato_statement_reset(native, NULL);
    }
    Py_XSETREF(session->pending, pending);
    restore_exception(raised);
}

static void reset_abandoned(struct session *session)
{
    while (session->abandoned) {
        struct statement *statement = session->abandoned;
        session->abandoned = statement->next_abandoned;
        stop_quietly(session, statement->prepared->native, false);
        statement->claimed = false;
        Py_DECREF(statement);
    }
}

static void close_orphans(struct session *session)
{
    while (session->orphans) {
        struct prepared *orphan = session->orphans;
        session->orphans = orphan->next;
        stop_quietly(session, orphan->native, true);
        PyMem_Free(orphan);
    }
}

void session_leave(struct session *session)
{
    /* Either can run an aggregate's `finalize`, during which another thread may add to both. */
    while (session->abandoned || session->orphans) {
        reset_abandoned(session);
        close_orphans(session);
    }
    if (--session->depth == 0) {
        PyThread_release_lock(session->lock);
    }
}

bool session_succeeded(struct session *session, collato_error *error)
{
    PyObject *pending = session->pending;
    session->pending = NULL;
    if (pending) {
        collato_error_free(error);
        restore_exception(pending);
    } else if (error) {
        raise_failure(error);
    }
    return !pending && !error;
}

static void close_connection(struct session *self)
{
    collato_connection *connection = self->connection;
    self->connection = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    collato_connection_close(connection);
    PyEval_RestoreThread(thread);
    Py_CLEAR(self->pending);
    Py_CLEAR(self->progress);
}

static PyObject *session_close(struct session *self, PyObject *unused)
{
    (void)unused;
    if (is_held_here(self) && self->connection) {
        return raise_named("ProgrammingError", "a callback can't close its connection");
    }
    if (!check_thread(self) || !(try_enter(self) || wait_to_enter(self))) {
        return NULL;
    }
    close_connection(self);
    session_leave(self);
    Py_RETURN_NONE;
}

static PyObject *session_interrupt(struct session *self, PyObject *unused)
{
    (void)unused;
    if (!check_open(self)) {
        return NULL;
    }
    collato_connection_interrupt(self->connection);
    Py_RETURN_NONE;
}

static PyObject *session_enter_block(struct session *self, PyObject *unused)
{
    (void)unused;
    return session_enter(self) ? Py_NewRef(self->handle) : NULL;
}

static PyObject *session_exit_block(struct session *self, PyObject *unused)
{
    (void)unused;
    bool succeeded = session_succeeded(self, NULL);
    session_leave(self);
    return succeeded ? Py_NewRef(Py_None) : NULL;
}

static PyObject *session_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    (void)keywords;
    PyObject *handle;
    int same_thread;
    struct session *self =
        PyArg_ParseTuple(arguments, "Op", &handle, &same_thread) ? (void *)type->tp_alloc(type, 0) : NULL;
    if (!self) {
        return NULL;
    }
    self->handle = Py_NewRef(handle);
    self->text_factory = Py_NewRef(&PyUnicode_Type);
    self->home = same_thread ? PyThread_get_thread_ident() : 0;
    self->lock = PyThread_allocate_lock();
    self->connection = self->lock ? take_handle(handle, "collato_connection *") : (void *)PyErr_NoMemory();
    if (!self->connection) {
        Py_DECREF(self);
        return NULL;
    }
    watch_signals(self);
    return (PyObject *)self;
}

/* Every cycle through a session also runs through a function or a dict, so the collector needs no way to clear one. */
static int session_traverse(struct session *self, visitproc visit, void *arg)
{
    Py_VISIT(self->pending);
    Py_VISIT(self->progress);
    Py_VISIT(self->text_factory);
    return visit_callbacks(self, visit, arg);
}

static void session_free(struct session *self)
{
    PyObject_GC_UnTrack(self);
    PyObject *raised = take_exception();
    close_connection(self);
    restore_exception(raised);
    if (self->lock) {
        PyThread_free_lock(self->lock);
    }
    Py_XDECREF(self->handle);
    Py_XDECREF(self->text_factory);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef session_methods[] = {{"__enter__", FUNCTION(session_enter_block), METH_NOARGS, NULL},
                                        {"__exit__", FUNCTION(session_exit_block), METH_VARARGS, NULL},
                                        {"close", FUNCTION(session_close), METH_NOARGS, NULL},
                                        {"interrupt", FUNCTION(session_interrupt), METH_NOARGS, NULL},
                                        {"define_function", FUNCTION(define_function), METH_VARARGS, NULL},
                                        {"define_aggregate", FUNCTION(define_aggregate), METH_VARARGS, NULL},
                                        {"define_collation", FUNCTION(define_collation), METH_VARARGS, NULL},
                                        {"set_progress", FUNCTION(set_progress), METH_VARARGS, NULL},
                                        {0}};

static PyMemberDef session_members[] = {{"text_factory", T_OBJECT_EX, offsetof(struct session, text_factory), 0, NULL},
                                        {"begin_mode", T_INT, offsetof(struct session, begin_mode), 0, NULL},
                                        {0}};

PyTypeObject session_type = {TYPE_HEAD,
                             .tp_name = "collato._native.Session",
                             .tp_basicsize = sizeof(struct session),
                             .tp_flags = Py_TPFLAGS_HAVE_GC,
                             .tp_new = session_new,
                             .tp_traverse = (traverseproc)session_traverse,
                             .tp_dealloc = (destructor)session_free,
                             .tp_methods = session_methods,
                             .tp_members = session_members};

/* Otherwise whoever holds the session does it on leaving. */
static void tidy_if_free(struct session *session)
{
    if (try_enter(session)) {
        session_leave(session);
    }
}

void statement_abandon(struct statement *statement)
{
    struct session *session = statement->session;
    statement->next_abandoned = session->abandoned;
    session->abandoned = (struct statement *)Py_NewRef(statement);
    tidy_if_free(session);
}

static PyObject *statement_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    (void)keywords;
    PyObject *session, *handle, *names;
    int changes_rows;
    if (!PyArg_ParseTuple(arguments, "O!OO!p", &session_type, &session, &handle, &PyTuple_Type, &names,
                          &changes_rows)) {
        return NULL;
    }
    struct statement *self = (void *)type->tp_alloc(type, 0);
    if (!self) {
        return NULL;
    }
    self->session = (struct session *)Py_NewRef(session);
    self->handle = Py_NewRef(handle);
    self->names = Py_NewRef(names);
    self->changes_rows = (char)changes_rows;
    self->prepared = PyMem_Calloc(1, sizeof *self->prepared);
    if (self->prepared) {
        self->prepared->native = take_handle(handle, "collato_statement *");
    }
    if (!self->prepared || !self->prepared->native) {
        Py_DECREF(self);
        return PyErr_Occurred() ? NULL : PyErr_NoMemory();
    }
    return (PyObject *)self;
}

static int statement_traverse(struct statement *self, visitproc visit, void *arg)
{
    Py_VISIT(self->session);
    return 0;
}

static void statement_free(struct statement *self)
{
    PyObject_GC_UnTrack(self);
    if (self->prepared) {
        self->prepared->next = self->session->orphans;
        self->session->orphans = self->prepared;
        tidy_if_free(self->session);
    }
    Py_DECREF(self->handle);
    Py_DECREF(self->names);
    Py_DECREF(self->session);
    Py_TYPE(self)->tp_free(self);
}

static PyMemberDef statement_members[] = {{"handle", T_OBJECT, offsetof(struct statement, handle), READONLY, NULL},
                                          {0}};

PyTypeObject statement_type = {TYPE_HEAD,
                               .tp_name = "collato._native.Statement",
                               .tp_basicsize = sizeof(struct statement),
                               .tp_flags = Py_TPFLAGS_HAVE_GC,
                               .tp_new = statement_new,
                               .tp_traverse = (traverseproc)statement_traverse,
                               .tp_dealloc = (destructor)statement_free,
                               .tp_members = statement_members};
