/* Registers the hand-written types, and raises the package's exceptions. */
#include "native/module.h"

#include "native/values.h"

static PyMethodDef functions[] = {{"set_adapter", set_adapter, METH_VARARGS, NULL}, {0}};

bool add_types(PyObject *module)
{
    PyTypeObject *types[] = {&comparer_type, &key_type, &session_type, &statement_type, &cursor_type, &row_type, NULL};
    for (PyTypeObject **type = types; *type; type++) {
        if (PyModule_AddType(module, *type) != 0) {
            return false;
        }
    }
    return PyModule_AddFunctions(module, functions) == 0;
}

/* Raises what a callable of collato._errors makes of the argument, whose reference it takes over. */
static PyObject *raise_made_by(const char *name, PyObject *argument)
{
    PyObject *module = argument ? PyImport_ImportModule("collato._errors") : NULL;
    restore_exception(module ? PyObject_CallMethod(module, name, "(O)", argument) : NULL);
    Py_XDECREF(module);
    Py_XDECREF(argument);
    return NULL;
}

PyObject *raise_failure(collato_error *error)
{
    return raise_made_by("exception_for", wrap_error(error));
}

PyObject *raise_named(const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    PyObject *message = PyUnicode_FromFormatV(format, arguments);
    va_end(arguments);
    return raise_made_by(name, message);
}

PyObject *take_exception(void)
{
    PyObject *type, *exception, *traceback;
    PyErr_Fetch(&type, &exception, &traceback);
    PyErr_NormalizeException(&type, &exception, &traceback);
    if (traceback) {
        PyException_SetTraceback(exception, traceback);
    }
    Py_XDECREF(type);
    Py_XDECREF(traceback);
    return exception;
}

void restore_exception(PyObject *exception)
{
    if (exception) {
        PyErr_Restore(Py_NewRef(Py_TYPE(exception)), exception, PyException_GetTraceback(exception));
    }
}
