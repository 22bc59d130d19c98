/* Python objects to and from the ABI's plain types. Each type T has T_to_python and T_from_python, and the generated
 * interface builds those of structs from these. A conversion that fails returns NULL or false, with an exception set.
 *
 * `kept` is a list, made on first use, of the objects whose memory a call's arguments point into. */
#ifndef BINDINGS_PYTHON_SWIG_CONVERSIONS_H
#define BINDINGS_PYTHON_SWIG_CONVERSIONS_H

#include <Python.h>
#include <collato/base.h>
#include <stdbool.h>

/* Takes over the reference to `object`, which may be NULL after an error. */
static inline bool append_to(PyObject **list, PyObject *object)
{
    if (object && !*list) {
        *list = PyList_New(0);
    }
    bool appended = object && *list && PyList_Append(*list, object) == 0;
    Py_XDECREF(object);
    return appended;
}

static inline void *allocate_kept(PyObject **kept, size_t count, size_t size)
{
    if (count > (size_t)PY_SSIZE_T_MAX / size) {
        return PyErr_NoMemory();
    }
    PyObject *memory = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(count * size));
    return append_to(kept, memory) ? memset(PyBytes_AS_STRING(memory), 0, count * size) : NULL;
}

#define DEFINE_INTEGER(type, wide, to_python, from_python)                                                             \
    static inline PyObject *type##_to_python(const type *value)                                                        \
    {                                                                                                                  \
        return to_python(*value);                                                                                      \
    }                                                                                                                  \
    static inline bool type##_from_python(PyObject *object, type *value, PyObject **kept)                              \
    {                                                                                                                  \
        (void)kept;                                                                                                    \
        wide number = from_python(object);                                                                             \
        *value = (type)number;                                                                                         \
        if (!PyErr_Occurred() && (wide)(*value) != number) {                                                           \
            PyErr_SetString(PyExc_OverflowError, "the number is out of range");                                        \
        }                                                                                                              \
        return !PyErr_Occurred();                                                                                      \
    }
#define DEFINE_SIGNED(type) DEFINE_INTEGER(type, long long, PyLong_FromLongLong, PyLong_AsLongLong)
#define DEFINE_UNSIGNED(type)                                                                                          \
    DEFINE_INTEGER(type, unsigned long long, PyLong_FromUnsignedLongLong, PyLong_AsUnsignedLongLong)

DEFINE_SIGNED(int32_t)
DEFINE_SIGNED(int64_t)
DEFINE_UNSIGNED(uint16_t)
DEFINE_UNSIGNED(uint32_t)
DEFINE_UNSIGNED(uint64_t)
DEFINE_UNSIGNED(size_t)

static inline PyObject *double_to_python(const double *value)
{
    return PyFloat_FromDouble(*value);
}

static inline bool double_from_python(PyObject *object, double *value, PyObject **kept)
{
    (void)kept;
    *value = PyFloat_AsDouble(object);
    return !PyErr_Occurred();
}

/* Ill-formed bytes survive as lone surrogates, so that a blob can be had back. */
static inline PyObject *collato_text_to_python(const collato_text *text)
{
    return text->data ? PyUnicode_DecodeUTF8(text->data, (Py_ssize_t)text->length, "surrogateescape")
                      : Py_NewRef(Py_None);
}

/* Only immutable objects will do, since a call may release the GIL. */
static inline bool collato_text_from_python(PyObject *object, collato_text *text, PyObject **kept)
{
    (void)kept;
    Py_ssize_t length = 0;
    text->data = NULL;
    if (PyUnicode_Check(object)) {
        text->data = PyUnicode_AsUTF8AndSize(object, &length);
    } else if (PyBytes_Check(object)) {
        text->data = PyBytes_AS_STRING(object);
        length = PyBytes_GET_SIZE(object);
    } else if (object != Py_None) {
        PyErr_Format(PyExc_TypeError, "expected str or bytes, not %s", Py_TYPE(object)->tp_name);
    }
    text->length = (size_t)length;
    return !PyErr_Occurred();
}

static inline bool require(bool holds, PyObject *type, const char *message)
{
    if (!holds) {
        PyErr_SetString(type, message);
    }
    return holds;
}

static inline bool require_dict(PyObject *object)
{
    return require(PyDict_Check(object), PyExc_TypeError, "expected a dict of the struct's fields");
}

/* Arrays that share a length: the first sets it, and the others must agree. */
static inline bool set_length(size_t *shared, size_t length, bool first)
{
    *shared = first ? length : *shared;
    return require(*shared == length, PyExc_ValueError, "the sequences differ in length");
}

/* Takes over the reference to `item`. On failure it drops the dict. */
static inline void put_field(PyObject **dict, const char *name, PyObject *item)
{
    if (*dict && (!item || PyDict_SetItemString(*dict, name, item) != 0)) {
        Py_CLEAR(*dict);
    }
    Py_XDECREF(item);
}

/* A field that the dict lacks stays zero. */
#define READ_FIELD(type, name)                                                                                         \
    (!PyDict_GetItemString(object, #name) ||                                                                           \
     (append_to(kept, Py_NewRef(PyDict_GetItemString(object, #name))) &&                                               \
      type##_from_python(PyDict_GetItemString(object, #name), &value->name, kept)))

/* A call's results: None, the only one, or a tuple. */
static inline PyObject *results_to_python(PyObject *results)
{
    if (!results) {
        return Py_NewRef(Py_None);
    }
    return PyList_GET_SIZE(results) == 1 ? Py_NewRef(PyList_GET_ITEM(results, 0)) : PyList_AsTuple(results);
}

#endif
