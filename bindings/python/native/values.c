/* Python objects to and from SQL's values. */
#include "native/values.h"

static PyObject *adapter;
static int adapts_plain_types;

PyObject *set_adapter(PyObject *module, PyObject *arguments)
{
    (void)module;
    PyObject *function;
    if (!PyArg_ParseTuple(arguments, "Op", &function, &adapts_plain_types)) {
        return NULL;
    }
    Py_XSETREF(adapter, Py_NewRef(function));
    Py_RETURN_NONE;
}

/* A mutable buffer is copied, since another thread could change it while the GIL is released. */
static PyObject *blob_from_python(PyObject *object, collato_value *value)
{
    PyObject *bytes = PyBytes_FromObject(object);
    if (bytes) {
        value->type = COLLATO_TYPE_BLOB;
        value->bytes = (collato_text){PyBytes_AS_STRING(bytes), (size_t)PyBytes_GET_SIZE(bytes)};
    }
    return bytes;
}

PyObject *value_from_python(PyObject *object, collato_value *value)
{
    if (PyUnicode_Check(object)) {
        Py_ssize_t length = 0;
        const char *data = PyUnicode_AsUTF8AndSize(object, &length);
        *value = (collato_value){.type = COLLATO_TYPE_TEXT, .bytes = {data, (size_t)length}};
        return data ? Py_NewRef(object) : NULL;
    }
    if (PyLong_Check(object)) {
        int overflow;
        value->type = COLLATO_TYPE_INTEGER;
        value->integer = PyLong_AsLongLongAndOverflow(object, &overflow);
        return overflow ? PyErr_Format(PyExc_OverflowError, "Python int too large to convert to SQLite INTEGER")
                        : Py_NewRef(Py_None);
    }
    if (object == Py_None) {
        value->type = COLLATO_TYPE_NULL;
        Py_RETURN_NONE;
    }
    if (PyFloat_Check(object)) {
        value->type = COLLATO_TYPE_REAL;
        value->real = PyFloat_AS_DOUBLE(object);
        Py_RETURN_NONE;
    }
    return PyObject_CheckBuffer(object) ? blob_from_python(object, value) : NULL;
}

static bool is_plain(PyObject *object)
{
    return PyUnicode_CheckExact(object) || PyLong_CheckExact(object) || PyFloat_CheckExact(object) ||
           object == Py_None || PyBytes_CheckExact(object) || PyBool_Check(object);
}

static PyObject *parameter_from_python(PyObject *object, Py_ssize_t position, collato_value *value)
{
    if (is_plain(object) && !adapts_plain_types) {
        return value_from_python(object, value);
    }
    PyObject *adapted = PyObject_CallOneArg(adapter, object);
    PyObject *keeper = adapted ? value_from_python(adapted, value) : NULL;
    if (adapted && !keeper && !PyErr_Occurred()) {
        raise_named("ProgrammingError", "Error binding parameter %zd: type '%s' is not supported", position + 1,
                    Py_TYPE(adapted)->tp_name);
    }
    Py_XDECREF(adapted);
    return keeper;
}

static PyObject *named_item(PyObject *mapping, PyObject *name, Py_ssize_t position)
{
    if (name == Py_None) {
        return raise_named("ProgrammingError",
                           "Binding %zd has no name, but you supplied a dictionary (which has only names).",
                           position + 1);
    }
    PyObject *item = PyObject_GetItem(mapping, name);
    if (!item && PyErr_ExceptionMatches(PyExc_LookupError)) {
        PyErr_Clear();
        raise_named("ProgrammingError", "You did not supply a value for binding parameter :%U.", name);
    }
    return item;
}

static bool require_sequence(PyObject *parameters, Py_ssize_t wanted)
{
    if (!PySequence_Check(parameters)) {
        raise_named("ProgrammingError", "parameters are of unsupported type");
        return false;
    }
    Py_ssize_t given = PySequence_Size(parameters);
    if (given >= 0 && given != wanted) {
        raise_named("ProgrammingError",
                    "Incorrect number of bindings supplied. The current statement uses %zd, and there are %zd "
                    "supplied.",
                    wanted, given);
    }
    return given == wanted;
}

bool parameters_from_python(PyObject *parameters, PyObject *names, collato_value *values, PyObject **keepers)
{
    Py_ssize_t count = PyTuple_GET_SIZE(names);
    bool by_name = PyType_HasFeature(Py_TYPE(parameters), Py_TPFLAGS_MAPPING);
    if (!by_name && !require_sequence(parameters, count)) {
        return false;
    }
    for (Py_ssize_t i = 0; i < count; i++) {
        PyObject *item =
            by_name ? named_item(parameters, PyTuple_GET_ITEM(names, i), i) : PySequence_GetItem(parameters, i);
        keepers[i] = item ? parameter_from_python(item, i, &values[i]) : NULL;
        Py_XDECREF(item);
        if (!keepers[i]) {
            release_keepers(keepers, (size_t)i);
            return false;
        }
    }
    return true;
}

void release_keepers(PyObject **keepers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        Py_DECREF(keepers[i]);
    }
}

PyObject *value_to_python(const collato_value *value, PyObject *text_factory)
{
    if (value->type == COLLATO_TYPE_NULL) {
        Py_RETURN_NONE;
    }
    if (value->type == COLLATO_TYPE_INTEGER) {
        return PyLong_FromLongLong(value->integer);
    }
    if (value->type == COLLATO_TYPE_REAL) {
        return PyFloat_FromDouble(value->real);
    }
    const char *data = value->bytes.data ? value->bytes.data : "";
    Py_ssize_t length = (Py_ssize_t)value->bytes.length;
    if (value->type == COLLATO_TYPE_TEXT && text_factory == (PyObject *)&PyUnicode_Type) {
        return PyUnicode_DecodeUTF8(data, length, NULL);
    }
    PyObject *result = PyBytes_FromStringAndSize(data, length);
    if (result && value->type == COLLATO_TYPE_TEXT) {
        Py_SETREF(result, PyObject_CallOneArg(text_factory, result));
    }
    return result;
}
