/* Compares an ORM's model with a live catalog. */
#ifndef CORE_TRANSLATE_MODEL_MISMATCH_H
#define CORE_TRANSLATE_MODEL_MISMATCH_H

#include "core/catalog/model.h"

/* Adds a model-mismatch for each difference, with a fix in the dialect of `live`. */
collato_status model_mismatches(const collato_catalog *model, const collato_catalog *live, collato_diagnostics *out,
                                collato_error **error);

#endif
