/* The private module collato._native: the generated interface, joined to the hand-written types of ../native. */
%module _native

%{
#include "native/callbacks.h"
#include "native/module.h"
%}

/* From Python, a migration's callback and its context are one argument, the context of report_migration. */
%typemap(in) (collato_migration_callback progress, void *context) {
    $1 = report_migration;
    $2 = $input;
}

%include "collato.generated.i"

%{
PyObject *wrap_error(collato_error *error)
{
    PyObject *self = NULL;
    return SWIG_NewPointerObj(error, SWIGTYPE_p_collato_error, SWIG_POINTER_OWN);
}

void *take_handle(PyObject *handle, const char *type)
{
    void *pointer = NULL;
    int outcome = SWIG_ConvertPtr(handle, &pointer, SWIG_TypeQuery(type), SWIG_POINTER_DISOWN);
    return require(SWIG_IsOK(outcome) && pointer, PyExc_TypeError, "expected an open handle") ? pointer : NULL;
}
%}

%init %{
    if (!add_types(m)) {
        Py_DECREF(m);
        return NULL;
    }
%}
