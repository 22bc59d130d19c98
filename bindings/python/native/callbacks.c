/* The engine's calls into Python. */
#define PY_SSIZE_T_CLEAN
#include "native/callbacks.h"

#include "native/values.h"

#include <collato/function.h>
#include <time.h>

enum {
    INSTRUCTIONS_PER_REPORT = 2000,
    /* Taking the GIL can mean waiting for a busy thread, so it is done seldom. */
    MILLISECONDS_PER_SIGNAL_CHECK = 50
};

/* The context of one definition. Its session lists it, for the garbage collector to see the callables. */
struct callback {
    struct session *session;
    PyObject *callable;
    PyObject *key;
    struct callback *next;
};

int visit_callbacks(const struct session *session, visitproc visit, void *arg)
{
    for (const struct callback *callback = session->callbacks; callback; callback = callback->next) {
        Py_VISIT(callback->callable);
        Py_VISIT(callback->key);
    }
    return 0;
}

static void release_callback(void *context)
{
    struct callback *callback = context;
    if (!callback) {
        return;
    }
    PyGILState_STATE gil = PyGILState_Ensure();
    struct callback **link = &callback->session->callbacks;
    while (*link != callback) {
        link = &(*link)->next;
    }
    *link = callback->next;
    /* Dropping a callable can run any code, in the middle of a change to the connection. */
    bool sealed = callback->session->sealed;
    callback->session->sealed = true;
    Py_DECREF(callback->callable);
    Py_DECREF(callback->key);
    callback->session->sealed = sealed;
    PyMem_Free(callback);
    PyGILState_Release(gil);
}

/* Enters the session and makes the context, which is NULL for None. */
static bool begin_definition(struct session *session, PyObject *callable, PyObject *key, struct callback **out)
{
    *out = NULL;
    if (!session_enter(session)) {
        return false;
    }
    if (callable == Py_None) {
        return true;
    }
    *out = PyMem_Malloc(sizeof **out);
    if (!*out) {
        session_leave(session);
        PyErr_NoMemory();
        return false;
    }
    **out = (struct callback){session, Py_NewRef(callable), Py_NewRef(key), session->callbacks};
    session->callbacks = *out;
    return true;
}

static PyObject *end_definition(struct session *session, collato_error *error)
{
    bool succeeded = session_succeeded(session, error);
    session_leave(session);
    return succeeded ? Py_NewRef(Py_None) : NULL;
}

/* The first exception is the cause, and any later ones follow from it. */
static void keep_exception(struct session *session)
{
    PyObject *exception = take_exception();
    if (session->pending) {
        Py_XDECREF(exception);
    } else {
        session->pending = exception;
    }
}

/* As in sqlite3 this is an OperationalError, but it has the cause, and KeyboardInterrupt passes as it is. */
static void fail_call(struct session *session, collato_call *call, const char *what)
{
    if (PyErr_ExceptionMatches(PyExc_Exception) && !PyErr_ExceptionMatches(PyExc_MemoryError)) {
        PyObject *cause = take_exception();
        raise_named(PyErr_GivenExceptionMatches(cause, PyExc_OverflowError) ? "DataError" : "OperationalError", "%s",
                    what);
        PyObject *exception = take_exception();
        PyException_SetCause(exception, cause);
        restore_exception(exception);
    }
    keep_exception(session);
    collato_call_fail(call, what, strlen(what));
}

static PyObject *call_with_values(PyObject *callable, const collato_value *values, size_t count)
{
    PyObject *arguments = PyTuple_New((Py_ssize_t)count);
    for (size_t i = 0; arguments && i < count; i++) {
        PyObject *argument = value_to_python(&values[i], (PyObject *)&PyUnicode_Type);
        if (argument) {
            PyTuple_SET_ITEM(arguments, i, argument);
        } else {
            Py_CLEAR(arguments);
        }
    }
    PyObject *result = arguments ? PyObject_Call(callable, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return result;
}

/* Takes over `result`, which is NULL after an exception. */
static bool give_result(collato_call *call, PyObject *result)
{
    collato_value value;
    PyObject *keeper = result ? value_from_python(result, &value) : NULL;
    if (keeper) {
        collato_call_return(call, &value);
    } else if (result && !PyErr_Occurred()) {
        PyErr_Format(PyExc_TypeError, "SQL has no value of type '%s'", Py_TYPE(result)->tp_name);
    }
    bool given = keeper != NULL;
    Py_XDECREF(keeper);
    Py_XDECREF(result);
    return given;
}

static void call_function(void *context, collato_call *call, const collato_value *values, size_t count)
{
    struct callback *callback = context;
    PyGILState_STATE gil = PyGILState_Ensure();
    if (!give_result(call, call_with_values(callback->callable, values, count))) {
        fail_call(callback->session, call, "user-defined function raised exception");
    }
    PyGILState_Release(gil);
}

PyObject *define_function(struct session *session, PyObject *arguments)
{
    const char *name;
    int count, flags;
    PyObject *function;
    struct callback *callback;
    if (!PyArg_ParseTuple(arguments, "siiO", &name, &count, &flags, &function) ||
        !begin_definition(session, function, Py_None, &callback)) {
        return NULL;
    }
    collato_error *error = NULL;
    collato_connection_define_function(session->connection, name, strlen(name), count, (uint32_t)flags,
                                       callback ? call_function : NULL, callback, release_callback, &error);
    return end_definition(session, error);
}

/* Calls a method of the group's aggregate, which is made if `may_create`. A group without one is NULL. */
static void call_aggregate(struct callback *callback, collato_call *call, const char *name, bool may_create,
                           const collato_value *values, size_t count)
{
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *aggregate = collato_call_state(call);
    if (!aggregate && may_create) {
        aggregate = PyObject_CallNoArgs(callback->callable);
        collato_call_set_state(call, aggregate);
    }
    if (aggregate) {
        PyObject *method = PyObject_GetAttrString(aggregate, name);
        PyObject *result = method ? call_with_values(method, values, count) : NULL;
        bool has_result = strcmp(name, "value") == 0 || strcmp(name, "finalize") == 0;
        if (has_result) {
            give_result(call, result);
        } else {
            Py_XDECREF(result);
        }
        Py_XDECREF(method);
    }
    if (PyErr_Occurred()) {
        char what[80];
        snprintf(what, sizeof what, "user-defined aggregate's '%s' method raised error", aggregate ? name : "__init__");
        fail_call(callback->session, call, what);
    }
    PyGILState_Release(gil);
}

static void step_aggregate(void *context, collato_call *call, const collato_value *values, size_t count)
{
    call_aggregate(context, call, "step", true, values, count);
}

static void remove_from_window(void *context, collato_call *call, const collato_value *values, size_t count)
{
    call_aggregate(context, call, "inverse", true, values, count);
}

static void read_window(void *context, collato_call *call, const collato_value *values, size_t count)
{
    call_aggregate(context, call, "value", true, values, count);
}

static void finish_aggregate(void *context, collato_call *call, const collato_value *values, size_t count)
{
    call_aggregate(context, call, "finalize", false, values, count);
    PyGILState_STATE gil = PyGILState_Ensure();
    Py_XDECREF((PyObject *)collato_call_state(call));
    PyGILState_Release(gil);
}

PyObject *define_aggregate(struct session *session, PyObject *arguments)
{
    const char *name;
    int count, window;
    PyObject *factory;
    struct callback *callback;
    if (!PyArg_ParseTuple(arguments, "sipO", &name, &count, &window, &factory) ||
        !begin_definition(session, factory, Py_None, &callback)) {
        return NULL;
    }
    collato_error *error = NULL;
    if (callback) {
        collato_connection_define_aggregate(session->connection, name, strlen(name), count, 0, step_aggregate,
                                            finish_aggregate, window ? read_window : NULL,
                                            window ? remove_from_window : NULL, callback, release_callback, &error);
    } else {
        collato_connection_define_function(session->connection, name, strlen(name), count, 0, NULL, NULL, NULL, &error);
    }
    return end_definition(session, error);
}

/* Calls Python from where the connection must not be used. After an exception it calls nothing more. */
static PyObject *call_sealed(struct session *session, PyObject *callable, const char *format, ...)
{
    if (session->pending) {
        return NULL;
    }
    va_list values;
    va_start(values, format);
    bool sealed = session->sealed;
    session->sealed = true;
    PyObject *arguments = Py_VaBuildValue(format, values);
    PyObject *result = arguments ? PyObject_Call(callable, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    session->sealed = sealed;
    va_end(values);
    return result;
}

static int32_t sign_of(PyObject *number)
{
    int overflow = 0;
    if (PyFloat_Check(number)) {
        return (PyFloat_AS_DOUBLE(number) > 0) - (PyFloat_AS_DOUBLE(number) < 0);
    }
    long value = PyLong_AsLongAndOverflow(number, &overflow);
    return overflow ? overflow : (value > 0) - (value < 0);
}

/* A comparison can't fail, so an exception interrupts the statement. */
static int32_t call_compare(void *context, const char *a, size_t a_len, const char *b, size_t b_len)
{
    struct callback *callback = context;
    struct session *session = callback->session;
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *result = call_sealed(session, callback->callable, "(s#s#)", a ? a : "", (Py_ssize_t)a_len, b ? b : "",
                                   (Py_ssize_t)b_len);
    int32_t sign = result ? sign_of(result) : 0;
    bool failed = !result || PyErr_Occurred();
    Py_XDECREF(result);
    if (failed) {
        keep_exception(session);
        collato_connection_interrupt(session->connection);
    }
    PyGILState_Release(gil);
    return sign;
}

static size_t call_key(void *context, const char *text, size_t len, uint8_t *out, size_t capacity)
{
    struct callback *callback = context;
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *key = call_sealed(callback->session, callback->key, "(s#)", text ? text : "", (Py_ssize_t)len);
    char *bytes = NULL;
    Py_ssize_t size = -1;
    if (key && PyBytes_AsStringAndSize(key, &bytes, &size) == 0 && size > 0 && (size_t)size <= capacity) {
        memcpy(out, bytes, (size_t)size);
    }
    Py_XDECREF(key);
    keep_exception(callback->session);
    PyGILState_Release(gil);
    return size < 0 ? SIZE_MAX : (size_t)size;
}

PyObject *define_collation(struct session *session, PyObject *arguments)
{
    const char *name;
    PyObject *compare, *key;
    struct callback *callback;
    if (!PyArg_ParseTuple(arguments, "sOO", &name, &compare, &key) ||
        !begin_definition(session, compare, key, &callback)) {
        return NULL;
    }
    collato_error *error = NULL;
    collato_connection_define_collation(session->connection, name, strlen(name), callback ? call_compare : NULL,
                                        callback && key != Py_None ? call_key : NULL, callback, release_callback,
                                        &error);
    return end_definition(session, error);
}

/* Runs the signal handlers. True if the statement must stop, since they or a callback raised. */
static bool must_stop(struct session *session)
{
    if (!session->pending && !PyErr_Occurred()) {
        bool sealed = session->sealed;
        session->sealed = true;
        PyErr_CheckSignals();
        session->sealed = sealed;
    }
    keep_exception(session);
    return session->pending != NULL;
}

static int32_t check_signals(void *context)
{
    struct session *session = context;
    struct timespec clock;
    clock_gettime(CLOCK_MONOTONIC, &clock);
    int64_t now = (int64_t)clock.tv_sec * 1000 + clock.tv_nsec / 1000000;
    if (now < session->next_signal_check) {
        return 0;
    }
    session->next_signal_check = now + MILLISECONDS_PER_SIGNAL_CHECK;
    PyGILState_STATE gil = PyGILState_Ensure();
    bool stop = must_stop(session);
    PyGILState_Release(gil);
    return stop;
}

void watch_signals(struct session *session)
{
    collato_connection_set_progress(session->connection, INSTRUCTIONS_PER_REPORT, check_signals, session);
}

static int32_t call_progress(void *context)
{
    struct session *session = context;
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *answer = call_sealed(session, session->progress, "()");
    bool stop = answer && PyObject_IsTrue(answer) != 0;
    Py_XDECREF(answer);
    stop = must_stop(session) || stop;
    PyGILState_Release(gil);
    return stop;
}

PyObject *set_progress(struct session *session, PyObject *arguments)
{
    PyObject *handler;
    int interval;
    if (!PyArg_ParseTuple(arguments, "Oi", &handler, &interval) || !session_enter(session)) {
        return NULL;
    }
    if (handler == Py_None || interval < 1) {
        watch_signals(session);
    } else {
        collato_connection_set_progress(session->connection, interval, call_progress, session);
    }
    Py_XSETREF(session->progress, Py_NewRef(handler));
    return end_definition(session, NULL);
}

static bool report_for_session(struct session *session, PyObject *report, PyObject *arguments)
{
    if (arguments && report != Py_None) {
        Py_XDECREF(call_sealed(session, report, "O", arguments));
    }
    return must_stop(session);
}

static bool report_for_server(PyObject *raised, PyObject *report, PyObject *arguments)
{
    if (arguments && PyErr_CheckSignals() == 0 && report != Py_None) {
        Py_XDECREF(PyObject_Call(report, arguments, NULL));
    }
    PyObject *exception = take_exception();
    bool stop = exception != NULL;
    if (exception && PyList_Append(raised, exception) != 0) {
        PyErr_Clear();
    }
    Py_XDECREF(exception);
    return stop;
}

int32_t report_migration(void *context, const char *activity, size_t activity_len, int64_t done, int64_t total)
{
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *keeper = PyTuple_GET_ITEM((PyObject *)context, 0), *report = PyTuple_GET_ITEM((PyObject *)context, 1);
    PyObject *arguments = Py_BuildValue("(NLL)", PyUnicode_DecodeUTF8(activity, (Py_ssize_t)activity_len, "replace"),
                                        (long long)done, (long long)total);
    bool stop = PyList_Check(keeper) ? report_for_server(keeper, report, arguments)
                                     : report_for_session((struct session *)keeper, report, arguments);
    Py_XDECREF(arguments);
    PyGILState_Release(gil);
    return stop;
}
