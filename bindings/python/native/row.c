/* Row, the base of collato.Row. Many programs make one for every row, so it is here and not in Python. */
#include "native/module.h"

#include <structmember.h>

struct row {
    PyObject ob_base;
    PyObject *description;
    PyObject *values;
};

static PyObject *row_new(PyTypeObject *type, PyObject *arguments, PyObject *keywords)
{
    (void)keywords;
    PyObject *cursor, *values;
    if (!PyArg_ParseTuple(arguments, "O!O!:Row", &cursor_type, &cursor, &PyTuple_Type, &values)) {
        return NULL;
    }
    struct row *self = (void *)type->tp_alloc(type, 0);
    if (self) {
        self->values = Py_NewRef(values);
        self->description = cursor_description(cursor);
    }
    if (self && !self->description) {
        Py_CLEAR(self);
    }
    return (PyObject *)self;
}

/* As in sqlite3, only a name that is all ASCII may be given in another case. */
static bool is_same_name(PyObject *name, PyObject *key)
{
    Py_ssize_t length = PyUnicode_GET_LENGTH(key);
    if (PyUnicode_GET_LENGTH(name) != length) {
        return false;
    }
    if (!PyUnicode_IS_ASCII(name) || !PyUnicode_IS_ASCII(key)) {
        return PyUnicode_Compare(name, key) == 0;
    }
    const Py_UCS1 *a = PyUnicode_1BYTE_DATA(name), *b = PyUnicode_1BYTE_DATA(key);
    while (length > 0 && Py_TOLOWER(a[length - 1]) == Py_TOLOWER(b[length - 1])) {
        length--;
    }
    return length == 0;
}

static PyObject *row_item(struct row *self, Py_ssize_t position)
{
    return Py_XNewRef(PyTuple_GetItem(self->values, position));
}

static PyObject *row_subscript(struct row *self, PyObject *key)
{
    if (PyIndex_Check(key) || PySlice_Check(key)) {
        return PyObject_GetItem(self->values, key);
    }
    if (!PyUnicode_Check(key)) {
        return PyErr_Format(PyExc_IndexError, "Index must be int or string");
    }
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(self->description); i++) {
        if (is_same_name(PyTuple_GET_ITEM(PyTuple_GET_ITEM(self->description, i), 0), key)) {
            return row_item(self, i);
        }
    }
    return PyErr_Format(PyExc_IndexError, "No item with that key");
}

static Py_ssize_t row_length(struct row *self)
{
    return PyTuple_GET_SIZE(self->values);
}

static PyObject *row_iterate(struct row *self)
{
    return PyObject_GetIter(self->values);
}

static int row_traverse(struct row *self, visitproc visit, void *arg)
{
    Py_VISIT(self->values);
    return 0;
}

static void row_free(struct row *self)
{
    PyObject_GC_UnTrack(self);
    Py_XDECREF(self->description);
    Py_DECREF(self->values);
    Py_TYPE(self)->tp_free(self);
}

static PySequenceMethods as_sequence = {.sq_length = (lenfunc)row_length, .sq_item = (ssizeargfunc)row_item};
static PyMappingMethods as_mapping = {.mp_length = (lenfunc)row_length, .mp_subscript = (binaryfunc)row_subscript};

static PyMemberDef members[] = {{"_description", T_OBJECT, offsetof(struct row, description), READONLY, NULL},
                                {"_values", T_OBJECT, offsetof(struct row, values), READONLY, NULL},
                                {0}};

PyTypeObject row_type = {TYPE_HEAD,
                         .tp_name = "collato._native.Row",
                         .tp_basicsize = sizeof(struct row),
                         .tp_flags = Py_TPFLAGS_BASETYPE | Py_TPFLAGS_HAVE_GC,
                         .tp_new = row_new,
                         .tp_traverse = (traverseproc)row_traverse,
                         .tp_dealloc = (destructor)row_free,
                         .tp_iter = (getiterfunc)row_iterate,
                         .tp_as_sequence = &as_sequence,
                         .tp_as_mapping = &as_mapping,
                         .tp_members = members};
