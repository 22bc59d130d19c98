/* Memory for sort keys. The caller holds the GIL. */
#ifndef BINDINGS_PYTHON_NATIVE_KEY_MEMORY_H
#define BINDINGS_PYTHON_NATIVE_KEY_MEMORY_H

#include <stddef.h>

/* NULL if there is none. */
void *key_memory_take(size_t size);
/* `size` is what it was taken with. */
void key_memory_give_back(void *block, size_t size);

#endif
