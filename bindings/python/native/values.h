/* Python objects to and from SQL's values, by the rules of the standard sqlite3 module. */
#ifndef BINDINGS_PYTHON_NATIVE_VALUES_H
#define BINDINGS_PYTHON_NATIVE_VALUES_H

#include "native/module.h"

#include <collato/statement.h>

/* From Python: the function that adapts a parameter, and whether int, float and str must go through it too. */
PyObject *set_adapter(PyObject *module, PyObject *arguments);

/* Converts an object as it is. Returns a reference to an immutable object that keeps the value's bytes, or NULL. For a
 * type that SQL lacks, that NULL comes without an exception. */
PyObject *value_from_python(PyObject *object, collato_value *value);

/* Converts one row of parameters, a sequence or a mapping. `names` has each parameter's name without its prefix, or
 * None. On success `keepers` holds a reference for each value. */
bool parameters_from_python(PyObject *parameters, PyObject *names, collato_value *values, PyObject **keepers);

void release_keepers(PyObject **keepers, size_t count);

/* `text_factory` is str, or a callable that takes bytes. */
PyObject *value_to_python(const collato_value *value, PyObject *text_factory);

#endif
