/* What the hand-written types share: their registration, the way to SWIG's handles, and the package's exceptions. */
#ifndef BINDINGS_PYTHON_NATIVE_MODULE_H
#define BINDINGS_PYTHON_NATIVE_MODULE_H

#include <Python.h>
#include <collato/error.h>
#include <stdbool.h>

#define TYPE_HEAD .ob_base = {PyObject_HEAD_INIT(NULL) 0}
#define FUNCTION(function) ((PyCFunction)(void (*)(void))(function))

extern PyTypeObject comparer_type, session_type, statement_type, cursor_type, row_type, key_type;

bool add_types(PyObject *module);

/* A sort key of `size` bytes, for the caller to write. */
PyObject *key_allocate(size_t size);

/* A new reference to a cursor's description, which is an empty tuple if it has none. */
PyObject *cursor_description(PyObject *cursor);

/* These two are in swig/module.i, where SWIG's runtime is. After take_handle the pointer is the caller's to release,
 * and the handle only borrows it. */
PyObject *wrap_error(collato_error *error);
void *take_handle(PyObject *handle, const char *type);

/* Raises the exception for an error, and takes the error over. Returns NULL. */
PyObject *raise_failure(collato_error *error);

/* Raises the exception of this name in collato._errors. Returns NULL. */
PyObject *raise_named(const char *name, const char *format, ...);

/* Takes the exception that is being raised, or NULL. */
PyObject *take_exception(void);

/* Raises it again, and takes over the reference. It may be NULL. */
void restore_exception(PyObject *exception);

#endif
