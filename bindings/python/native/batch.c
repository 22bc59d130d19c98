/* A batch is on the stack if it is small, as that of one `execute` usually is. */
#include "native/batch.h"

enum {
    BATCH_VALUES = 1024
};

bool batch_open(struct batch *batch, size_t width, size_t wanted_rows)
{
    size_t fitting = width == 0 ? BATCH_VALUES : width < BATCH_VALUES ? BATCH_VALUES / width : 1;
    batch->width = width;
    batch->most_rows = wanted_rows < fitting ? wanted_rows : fitting;
    size_t count = batch->most_rows * width;
    if (count <= FEW_VALUES) {
        batch->values = batch->few_values;
        batch->keepers = batch->few_keepers;
        return true;
    }
    batch->values = PyMem_Malloc(count * (sizeof(collato_value) + sizeof(PyObject *)));
    if (!batch->values) {
        PyErr_NoMemory();
        return false;
    }
    batch->keepers = (PyObject **)(batch->values + count);
    return true;
}

void batch_close(struct batch *batch)
{
    if (batch->values != batch->few_values) {
        PyMem_Free(batch->values);
    }
}
