/* Cursor, the base of collato.Cursor: binding, running and fetching, with one native call for many rows. */
#include "native/batch.h"
#include "native/session.h"
#include "native/values.h"

#include <structmember.h>

struct cursor {
    PyObject ob_base;
    struct session *session;
    struct statement *statement; /* The one that it has claimed, while that has rows left. */
    PyObject *description;
    PyObject *row_factory;
    PyObject *converters; /* A tuple with a callable or None for each column, or else anything. */
    PyObject *last_row_id;
    long long row_count;
    int array_size;
    bool running;
    bool closed;
};

/* Marks the cursor as running, so that neither a callback nor another thread changes it. */
static bool begin(struct cursor *self)
{
    const char *wrong = !self->session  ? "Base Cursor.__init__ not called."
                        : self->closed  ? "Cannot operate on a closed cursor."
                        : self->running ? "Recursive use of cursors not allowed."
                                        : NULL;
    if (wrong) {
        raise_named("ProgrammingError", "%s", wrong);
        return false;
    }
    if (!session_check(self->session)) {
        return false;
    }
    self->running = true;
    return true;
}

static collato_statement *native_of(const struct cursor *self)
{
    return self->statement->prepared->native;
}

static void drop_statement(struct cursor *self)
{
    struct statement *statement = self->statement;
    self->statement = NULL;
    if (statement) {
        statement_abandon(statement);
        Py_DECREF(statement);
    }
}

/* The statement ran to its end, which has reset it. */
static void finish_statement(struct cursor *self)
{
    if (self->statement->changes_rows) {
        self->row_count = collato_connection_changes(self->session->connection);
    }
    self->statement->claimed = false;
    Py_CLEAR(self->statement);
}

static bool end(struct cursor *self, bool succeeded)
{
    if (!succeeded) {
        self->row_count = -1;
        drop_statement(self);
    }
    self->running = false;
    return succeeded;
}

/* Lets go of the last statement, and claims another unless that is None or in use. Says whether it did. */
static PyObject *cursor_claim(struct cursor *self, PyObject *candidate)
{
    if (!begin(self)) {
        return NULL;
    }
    drop_statement(self);
    Py_CLEAR(self->description);
    self->row_count = -1;
    struct statement *statement = (struct statement *)candidate;
    bool available = Py_IS_TYPE(candidate, &statement_type) && !statement->claimed;
    if (available) {
        statement->claimed = true;
        self->statement = (struct statement *)Py_NewRef(candidate);
    }
    end(self, true);
    return PyBool_FromLong(available);
}

static bool begin_claimed(struct cursor *self)
{
    if (!self->statement) {
        raise_named("ProgrammingError", "the cursor was used by another thread or a callback");
        return false;
    }
    return begin(self);
}

/* sqlite3's implicit BEGIN, before a change of rows. */
static bool begin_transaction(struct cursor *self)
{
    struct session *session = self->session;
    int mode = session->begin_mode;
    if (mode < 0 || !self->statement->changes_rows || collato_connection_in_transaction(session->connection)) {
        return true;
    }
    collato_error *error = NULL;
    PyThreadState *thread = PyEval_SaveThread();
    collato_connection_begin(session->connection, (collato_transaction_mode)mode, &error);
    PyEval_RestoreThread(thread);
    return session_succeeded(session, error);
}

static PyObject *describe(const collato_statement *native)
{
    size_t count = collato_statement_column_count(native);
    PyObject *description = count ? PyTuple_New((Py_ssize_t)count) : Py_NewRef(Py_None);
    for (size_t i = 0; description && i < count; i++) {
        collato_text text = collato_statement_column_name(native, i);
        PyObject *name = PyUnicode_DecodeUTF8(text.data, (Py_ssize_t)text.length, "replace");
        PyObject *column = name ? PyTuple_Pack(7, name, Py_None, Py_None, Py_None, Py_None, Py_None, Py_None) : NULL;
        Py_XDECREF(name);
        if (column) {
            PyTuple_SET_ITEM(description, i, column);
        } else {
            Py_CLEAR(description);
        }
    }
    return description;
}

static bool run_to_first_row(struct cursor *self, const struct batch *batch, size_t *diagnostic_count)
{
    collato_statement *native = native_of(self);
    collato_error *error = NULL;
    int32_t has_row = 0;
    collato_status status = COLLATO_OK;
    PyThreadState *thread = PyEval_SaveThread();
    for (size_t i = 0; i < batch->width && status == COLLATO_OK; i++) {
        status = collato_statement_bind(native, i + 1, &batch->values[i], &error);
    }
    if (status == COLLATO_OK) {
        status = collato_statement_step(native, &has_row, &error);
    }
    /* PRAGMA incremental_vacuum does its work in rows that have no columns. */
    while (status == COLLATO_OK && has_row && collato_statement_column_count(native) == 0) {
        status = collato_statement_step(native, &has_row, &error);
    }
    PyEval_RestoreThread(thread);
    if (!session_succeeded(self->session, error)) {
        return false;
    }
    *diagnostic_count = collato_diagnostics_count(collato_statement_diagnostics(native));
    Py_XSETREF(self->description, describe(native));
    Py_XSETREF(self->last_row_id, PyLong_FromLongLong(collato_connection_last_row_id(self->session->connection)));
    self->row_count = self->statement->changes_rows ? 0 : -1;
    if (!has_row) {
        finish_statement(self);
    }
    return self->description && self->last_row_id;
}

/* Runs the claimed statement to its first row. Returns the number of its diagnostics. */
static PyObject *cursor_run(struct cursor *self, PyObject *parameters)
{
    if (!begin_claimed(self)) {
        return NULL;
    }
    struct batch batch;
    size_t diagnostic_count = 0;
    bool succeeded = false;
    if (batch_open(&batch, (size_t)PyTuple_GET_SIZE(self->statement->names), 1) && session_enter(self->session)) {
        if (begin_transaction(self) &&
            parameters_from_python(parameters, self->statement->names, batch.values, batch.keepers)) {
            succeeded = run_to_first_row(self, &batch, &diagnostic_count);
            release_keepers(batch.keepers, batch.width);
        }
        session_leave(self->session);
    }
    batch_close(&batch);
    return end(self, succeeded) ? PyLong_FromSize_t(diagnostic_count) : NULL;
}

/* Stops short at the iterator's end, or with an exception set. */
static size_t fill_batch(struct batch *batch, PyObject *iterator, PyObject *names)
{
    size_t count = 0;
    for (bool converted = true; converted && count < batch->most_rows; count += converted) {
        PyObject *row = PyIter_Next(iterator);
        size_t first = count * batch->width;
        converted = row && parameters_from_python(row, names, batch->values + first, batch->keepers + first);
        Py_XDECREF(row);
    }
    return count;
}

static bool run_batch(struct cursor *self, const struct batch *batch, size_t count, size_t *diagnostic_count)
{
    if (!session_enter(self->session)) {
        return false;
    }
    bool succeeded = begin_transaction(self);
    if (succeeded) {
        collato_error *error = NULL;
        int64_t changes = 0;
        PyThreadState *thread = PyEval_SaveThread();
        collato_statement_run_batch(native_of(self), batch->values, count * batch->width, count, &changes, &error);
        PyEval_RestoreThread(thread);
        self->row_count += changes;
        *diagnostic_count = collato_diagnostics_count(collato_statement_diagnostics(native_of(self)));
        succeeded = session_succeeded(self->session, error);
    }
    session_leave(self->session);
    return succeeded;
}

/* The rows before a bad one are run all the same, as they would be one at a time. */
static bool run_batches(struct cursor *self, struct batch *batch, PyObject *iterator, size_t *diagnostic_count)
{
    self->row_count = self->statement->changes_rows ? 0 : -1;
    for (bool first = true;; first = false) {
        size_t count = fill_batch(batch, iterator, self->statement->names);
        PyObject *raised = take_exception();
        bool succeeded = (count == 0 && !first) || run_batch(self, batch, count, diagnostic_count);
        release_keepers(batch->keepers, count * batch->width);
        if (!succeeded) {
            Py_XDECREF(raised);
            return false;
        }
        restore_exception(raised);
        if (raised || PyErr_CheckSignals() != 0) {
            return false;
        }
        if (count < batch->most_rows) {
            return true;
        }
    }
}

/* Runs the claimed statement for each row. Returns the number of its diagnostics. */
static PyObject *cursor_run_many(struct cursor *self, PyObject *rows)
{
    if (!begin_claimed(self)) {
        return NULL;
    }
    /* Another iterable may look at the database, so each of its rows runs before the next is asked for. */
    size_t ahead = PyList_CheckExact(rows) || PyTuple_CheckExact(rows) ? SIZE_MAX : 1;
    struct batch batch;
    size_t diagnostic_count = 0;
    bool succeeded = false;
    if (batch_open(&batch, (size_t)PyTuple_GET_SIZE(self->statement->names), ahead)) {
        PyObject *iterator = PyObject_GetIter(rows);
        succeeded = iterator && run_batches(self, &batch, iterator, &diagnostic_count);
        Py_XDECREF(iterator);
    }
    batch_close(&batch);
    drop_statement(self);
    return end(self, succeeded) ? PyLong_FromSize_t(diagnostic_count) : NULL;
}

static PyObject *column_to_python(const struct cursor *self, const collato_value *value, size_t column)
{
    PyObject *converters = self->converters;
    if (converters && PyTuple_CheckExact(converters) && column < (size_t)PyTuple_GET_SIZE(converters) &&
        PyTuple_GET_ITEM(converters, column) != Py_None) {
        PyObject *raw = value_to_python(value, (PyObject *)&PyBytes_Type);
        PyObject *converted = raw ? PyObject_CallOneArg(PyTuple_GET_ITEM(converters, column), raw) : NULL;
        Py_XDECREF(raw);
        return converted;
    }
    PyObject *factory = Py_NewRef(self->session->text_factory);
    PyObject *object = value_to_python(value, factory);
    if (!object && factory == (PyObject *)&PyUnicode_Type && PyErr_ExceptionMatches(PyExc_UnicodeDecodeError)) {
        PyErr_Clear();
        collato_text name = collato_statement_column_name(native_of(self), column);
        raise_named("OperationalError", "Could not decode to UTF-8 column '%s'; set text_factory to read it",
                    name.data ? name.data : "");
    }
    Py_DECREF(factory);
    return object;
}

static PyObject *row_to_python(const struct cursor *self, const collato_value *values, size_t width)
{
    PyObject *row = PyTuple_New((Py_ssize_t)width);
    bool plain = true;
    for (size_t i = 0; row && i < width; i++) {
        PyObject *item = column_to_python(self, &values[i], i);
        if (item) {
            plain = plain && !PyType_IS_GC(Py_TYPE(item));
            PyTuple_SET_ITEM(row, i, item);
        } else {
            Py_CLEAR(row);
        }
    }
    /* Such a row is in no cycle. The collector would find that out itself, at a cost for each row. */
    if (row && plain) {
        PyObject_GC_UnTrack(row);
    }
    return row;
}

static bool fetch_batch(struct cursor *self, struct batch *batch, size_t wanted, PyObject *rows)
{
    collato_error *error = NULL;
    size_t count = 0, capacity = (wanted < batch->most_rows ? wanted : batch->most_rows) * batch->width;
    int32_t has_row = 0;
    PyThreadState *thread = PyEval_SaveThread();
    collato_statement_fetch(native_of(self), batch->values, capacity, &count, &has_row, &error);
    PyEval_RestoreThread(thread);
    bool succeeded = session_succeeded(self->session, error);
    for (size_t i = 0; succeeded && i < count; i++) {
        PyObject *row = row_to_python(self, batch->values + i * batch->width, batch->width);
        succeeded = row && PyList_Append(rows, row) == 0;
        Py_XDECREF(row);
    }
    if (succeeded && !has_row) {
        finish_statement(self);
    }
    return succeeded;
}

static bool fetch_tuples(struct cursor *self, size_t wanted, PyObject *rows)
{
    if (!self->statement || !self->description || self->description == Py_None) {
        return true;
    }
    struct batch batch;
    bool succeeded = batch_open(&batch, collato_statement_column_count(native_of(self)), wanted);
    while (succeeded && self->statement && (size_t)PyList_GET_SIZE(rows) < wanted) {
        succeeded = (PyList_GET_SIZE(rows) == 0 || PyErr_CheckSignals() == 0) && session_enter(self->session);
        if (succeeded) {
            succeeded = fetch_batch(self, &batch, wanted - (size_t)PyList_GET_SIZE(rows), rows);
            session_leave(self->session);
        }
    }
    batch_close(&batch);
    return succeeded;
}

static bool apply_row_factory(struct cursor *self, PyObject *rows)
{
    if (!self->row_factory || self->row_factory == Py_None) {
        return true;
    }
    PyObject *factory = Py_NewRef(self->row_factory);
    bool succeeded = true;
    for (Py_ssize_t i = 0; succeeded && i < PyList_GET_SIZE(rows); i++) {
        PyObject *row = PyObject_CallFunctionObjArgs(factory, self, PyList_GET_ITEM(rows, i), NULL);
        succeeded = row && PyList_SetItem(rows, i, row) == 0;
    }
    Py_DECREF(factory);
    return succeeded;
}

static PyObject *fetch(struct cursor *self, size_t wanted)
{
    PyObject *rows = PyList_New(0);
    if (rows && !(begin(self) && end(self, fetch_tuples(self, wanted, rows)) && apply_row_factory(self, rows))) {
        Py_CLEAR(rows);
    }
    return rows;
}

static PyObject *cursor_next(struct cursor *self)
{
    PyObject *rows = fetch(self, 1);
    PyObject *row = rows && PyList_GET_SIZE(rows) ? Py_NewRef(PyList_GET_ITEM(rows, 0)) : NULL;
    Py_XDECREF(rows);
    return row;
}

static PyObject *cursor_fetch_one(struct cursor *self, PyObject *unused)
{
    (void)unused;
    PyObject *row = cursor_next(self);
    return row || PyErr_Occurred() ? row : Py_NewRef(Py_None);
}

static PyObject *cursor_fetch_many(struct cursor *self, PyObject *arguments, PyObject *keywords)
{
    static char *names[] = {"size", NULL};
    int size = self->array_size;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "|i:fetchmany", names, &size)) {
        return NULL;
    }
    return fetch(self, size < 0 ? SIZE_MAX : (size_t)size);
}

static PyObject *cursor_fetch_all(struct cursor *self, PyObject *unused)
{
    (void)unused;
    return fetch(self, SIZE_MAX);
}

static PyObject *cursor_close(struct cursor *self, PyObject *unused)
{
    (void)unused;
    if (!self->closed) {
        if (!begin(self)) {
            return NULL;
        }
        drop_statement(self);
        self->closed = end(self, true);
    }
    Py_RETURN_NONE;
}

static PyObject *cursor_attach(struct cursor *self, PyObject *session)
{
    if (!Py_IS_TYPE(session, &session_type) || self->session) {
        return raise_named("ProgrammingError", "a cursor belongs to one open connection");
    }
    if (!session_check((struct session *)session)) {
        return NULL;
    }
    self->session = (struct session *)Py_NewRef(session);
    self->row_count = -1;
    self->array_size = 1;
    Py_RETURN_NONE;
}

static PyObject *cursor_describe(struct cursor *self, PyObject *description)
{
    Py_XSETREF(self->description, Py_NewRef(description));
    Py_RETURN_NONE;
}

PyObject *cursor_description(PyObject *cursor)
{
    PyObject *description = ((struct cursor *)cursor)->description;
    return description && description != Py_None ? Py_NewRef(description) : PyTuple_New(0);
}

static int cursor_traverse(struct cursor *self, visitproc visit, void *arg)
{
    Py_VISIT(self->session);
    Py_VISIT(self->statement);
    Py_VISIT(self->row_factory);
    Py_VISIT(self->converters);
    return 0;
}

static int cursor_clear(struct cursor *self)
{
    drop_statement(self);
    Py_CLEAR(self->session);
    Py_CLEAR(self->description);
    Py_CLEAR(self->row_factory);
    Py_CLEAR(self->converters);
    Py_CLEAR(self->last_row_id);
    return 0;
}

static void cursor_free(struct cursor *self)
{
    PyObject_GC_UnTrack(self);
    cursor_clear(self);
    Py_TYPE(self)->tp_free(self);
}

static PyMethodDef methods[] = {
    {"fetchone", FUNCTION(cursor_fetch_one), METH_NOARGS, "fetchone($self, /)\n--\n\nThe next row, or None."},
    {"fetchmany", FUNCTION(cursor_fetch_many), METH_VARARGS | METH_KEYWORDS,
     "fetchmany($self, /, size=1)\n--\n\nUp to `size` rows; by default, `arraysize`."},
    {"fetchall", FUNCTION(cursor_fetch_all), METH_NOARGS, "fetchall($self, /)\n--\n\nAll the rows that are left."},
    {"close", FUNCTION(cursor_close), METH_NOARGS, "close($self, /)\n--\n\nDrops the rows that are left, for good."},
    {"_attach", FUNCTION(cursor_attach), METH_O, NULL},
    {"_describe", FUNCTION(cursor_describe), METH_O, NULL},
    {"_claim", FUNCTION(cursor_claim), METH_O, NULL},
    {"_run", FUNCTION(cursor_run), METH_O, NULL},
    {"_run_many", FUNCTION(cursor_run_many), METH_O, NULL},
    {0}};

static PyMemberDef members[] = {
    {"description", T_OBJECT, offsetof(struct cursor, description), READONLY, "Each column's name, and six Nones."},
    {"rowcount", T_LONGLONG, offsetof(struct cursor, row_count), READONLY, "The rows last changed, or -1."},
    {"lastrowid", T_OBJECT, offsetof(struct cursor, last_row_id), READONLY, "The row id last inserted."},
    {"arraysize", T_INT, offsetof(struct cursor, array_size), 0, "How many rows `fetchmany` gives."},
    {"row_factory", T_OBJECT, offsetof(struct cursor, row_factory), 0, "Makes a row of the cursor and a tuple."},
    {"_converters", T_OBJECT, offsetof(struct cursor, converters), 0, NULL},
    {0}};

PyTypeObject cursor_type = {TYPE_HEAD,
                            .tp_name = "collato._native.Cursor",
                            .tp_basicsize = sizeof(struct cursor),
                            .tp_flags = Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
                            .tp_new = PyType_GenericNew,
                            .tp_traverse = (traverseproc)cursor_traverse,
                            .tp_clear = (inquiry)cursor_clear,
                            .tp_dealloc = (destructor)cursor_free,
                            .tp_iter = PyObject_SelfIter,
                            .tp_iternext = (iternextfunc)cursor_next,
                            .tp_methods = methods,
                            .tp_members = members};
