/* How each shape of the generator's model looks from Python. Run SWIG with -python -builtin.
 *
 * - Text is str or bytes going in, and str or None coming out. A struct is a dict, and an array is a sequence.
 * - A length is no argument, except that of an array which the call fills.
 * - What a call writes through pointers follows its result; several results make a tuple.
 * - A failed call raises the exception that the package makes of its collato_error.
 * - An owned handle is released with its object, or earlier by its own function, after which using it is an error.
 *   A borrowed handle is good only for as long as the caller keeps its lender. */
%{
#include "conversions.h"
%}

%nodefaultctor;

%define %collato_enum(TYPE)
%{
DEFINE_SIGNED(TYPE)
%}
%enddef

%define %collato_handle(TYPE, RELEASE)
typedef struct TYPE {
    %extend {
        ~TYPE() { RELEASE($self); }
    }
} TYPE;
%enddef

%define %collato_lent_handle(TYPE)
%nodefaultdtor TYPE;
typedef struct TYPE {} TYPE;
%enddef

/* A call. ERROR is the wrapper's variable for the error parameter, or NULL. */

%define %collato_check(ERROR)
    collato_error **error = ERROR;
    if (error && *error) {
        raise_failure(*error);
        SWIG_fail;
    }
%enddef

%define %collato_call(NAME, ERROR)
%exception NAME {
    $action
    %collato_check(ERROR)
}
%enddef

%define %collato_blocking_call(NAME, ERROR)
%exception NAME {
    PyThreadState *thread = PyEval_SaveThread();
    $action
    PyEval_RestoreThread(thread);
    %collato_check(ERROR)
}
%enddef

/* Results. `resultobj` collects them in a list until the wrapper returns. */

%define %collato_give(OBJECT)
    if (!append_to(&resultobj, OBJECT)) {
        Py_CLEAR(resultobj);
        SWIG_fail;
    }
%enddef

%define %collato_finish(RESULT)
%typemap(ret) RESULT {
    PyObject *results = resultobj;
    resultobj = results_to_python(results);
    Py_XDECREF(results);
}
%enddef

%define %collato_returns_nothing(RESULT)
%typemap(out) RESULT "";
%collato_finish(RESULT)
%enddef

%define %collato_returns_status(RESULT)
%typemap(out) RESULT "(void)$1;";
%collato_finish(RESULT)
%enddef

%define %collato_returns_value(TYPE, RESULT)
%typemap(out) RESULT { %collato_give(TYPE##_to_python(&$1)) }
%collato_finish(RESULT)
%enddef

%define %collato_returns_reference(TYPE, RESULT)
%typemap(out) RESULT { %collato_give($1 ? TYPE##_to_python($1) : Py_NewRef(Py_None)) }
%collato_finish(RESULT)
%enddef

%define %collato_returns_pointer(RESULT, FLAGS)
%typemap(out) RESULT { %collato_give(SWIG_NewPointerObj($1, $1_descriptor, FLAGS)) }
%collato_finish(RESULT)
%enddef

/* Parameters that go in. */

%define %collato_in_value(TYPE, PARAMETER)
%typemap(in) PARAMETER (PyObject *kept = NULL) {
    if (!TYPE##_from_python($input, &$1, &kept)) SWIG_fail;
}
%typemap(freearg) PARAMETER "Py_XDECREF(kept$argnum);";
%enddef

%define %collato_in_count(TYPE, PARAMETER)
%typemap(in, numinputs = 0) PARAMETER "$1 = 0;";
%enddef

%define %collato_in_reference(TYPE, PARAMETER, NULLABLE)
%typemap(in) PARAMETER (TYPE value, PyObject *kept = NULL) {
    if (!NULLABLE || $input != Py_None) {
        if (!TYPE##_from_python($input, &value, &kept)) SWIG_fail;
        $1 = &value;
    }
}
%typemap(freearg) PARAMETER "Py_XDECREF(kept$argnum);";
%enddef

%define %collato_in_bytes(TYPE, PARAMETER, LENGTH, FIRST, NULLABLE)
%typemap(in) PARAMETER {
    collato_text text;
    if (!collato_text_from_python($input, &text, NULL) ||
        !require(text.data || NULLABLE, PyExc_TypeError, "expected str or bytes, not None") ||
        !set_length(&LENGTH, text.length, FIRST)) SWIG_fail;
    $1 = ($1_ltype)text.data;
}
%typemap(freearg) PARAMETER "";
%enddef

%define %collato_in_array(TYPE, PARAMETER, LENGTH, FIRST, NULLABLE)
%typemap(in) PARAMETER (PyObject *kept = NULL) {
    if (!NULLABLE || $input != Py_None) {
        PyObject *items = PySequence_Tuple($input);
        if (!append_to(&kept, items) || !set_length(&LENGTH, (size_t)PyTuple_GET_SIZE(items), FIRST)) SWIG_fail;
        if (!($1 = allocate_kept(&kept, LENGTH, sizeof(TYPE)))) SWIG_fail;
        for (size_t i = 0; i < LENGTH; i++) {
            if (!TYPE##_from_python(PyTuple_GET_ITEM(items, i), &$1[i], &kept)) SWIG_fail;
        }
    }
}
%typemap(freearg) PARAMETER "Py_XDECREF(kept$argnum);";
%enddef

%define %collato_in_handle(TYPE, PARAMETER, NULLABLE)
%typemap(in) PARAMETER {
    void *pointer = NULL;
    if (!require(SWIG_IsOK(SWIG_ConvertPtr($input, &pointer, $descriptor, 0)), PyExc_TypeError, "expected a TYPE") ||
        !require(pointer || (NULLABLE && $input == Py_None), PyExc_ValueError, "the TYPE is closed")) SWIG_fail;
    $1 = pointer;
}
%enddef

/* Releasing a borrowed handle, or one that is released already, does nothing. */
%define %collato_in_released(TYPE, PARAMETER)
%typemap(in) PARAMETER {
    void *pointer = NULL;
    int outcome = SWIG_ConvertPtr($input, &pointer, $descriptor, SWIG_POINTER_RELEASE);
    if (!require(SWIG_IsOK(outcome) || outcome == SWIG_ERROR_RELEASE_NOT_OWNED, PyExc_TypeError, "expected a TYPE"))
        SWIG_fail;
    $1 = SWIG_IsOK(outcome) ? pointer : NULL;
}
%enddef

/* Parameters that the call writes. */

%define %collato_in_error(TYPE, PARAMETER)
%typemap(in, numinputs = 0) PARAMETER (TYPE *pointer = NULL) "$1 = &pointer;";
%enddef

%define %collato_in_out_handle(TYPE, PARAMETER)
%collato_in_error(TYPE, PARAMETER)
%typemap(argout) PARAMETER { %collato_give(SWIG_NewPointerObj(*$1, $*1_descriptor, SWIG_POINTER_OWN)) }
%enddef

%define %collato_in_out_value(TYPE, PARAMETER)
%typemap(in, numinputs = 0) PARAMETER (TYPE value) "$1 = memset(&value, 0, sizeof value);";
%typemap(argout) PARAMETER { %collato_give(TYPE##_to_python($1)) }
%enddef

%define %collato_buffer(TYPE, PARAMETER, LENGTH)
%typemap(in, numinputs = 0) PARAMETER (PyObject *kept = NULL) "";
%typemap(check) PARAMETER {
    if (!($1 = allocate_kept(&kept$argnum, LENGTH, sizeof(TYPE)))) SWIG_fail;
}
%typemap(freearg) PARAMETER "Py_XDECREF(kept$argnum);";
%enddef

%define %collato_in_out_bytes(TYPE, PARAMETER, LENGTH)
%collato_buffer(TYPE, PARAMETER, LENGTH)
%typemap(argout) PARAMETER { %collato_give(Py_NewRef(PyList_GET_ITEM(kept$argnum, 0))) }
%enddef

%define %collato_in_out_array(TYPE, PARAMETER, LENGTH)
%collato_buffer(TYPE, PARAMETER, LENGTH)
%typemap(argout) PARAMETER {
    PyObject *items = PyList_New(0);
    for (size_t i = 0; items && i < LENGTH; i++) {
        if (!append_to(&items, TYPE##_to_python(&$1[i]))) Py_CLEAR(items);
    }
    %collato_give(items)
}
%enddef
