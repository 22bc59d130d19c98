/* Room for the values of some rows, and for the objects that keep their bytes. */
#ifndef BINDINGS_PYTHON_NATIVE_BATCH_H
#define BINDINGS_PYTHON_NATIVE_BATCH_H

#include "native/module.h"

#include <collato/statement.h>

enum {
    FEW_VALUES = 16
};

struct batch {
    size_t width;
    size_t most_rows;
    collato_value *values;
    PyObject **keepers;
    collato_value few_values[FEW_VALUES];
    PyObject *few_keepers[FEW_VALUES];
};

/* Makes room for at most `wanted_rows`. Close it even if this fails. */
bool batch_open(struct batch *batch, size_t width, size_t wanted_rows);
void batch_close(struct batch *batch);

#endif
