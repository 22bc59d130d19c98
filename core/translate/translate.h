/* Translates a host's comparison: see collato/translate.h. */
#ifndef CORE_TRANSLATE_TRANSLATE_H
#define CORE_TRANSLATE_TRANSLATE_H

#include "core/catalog/model.h"

#include <collato/translate.h>

struct collato_translation {
    collato_translation_info info;
    collato_node *nodes;
    collato_diagnostics diagnostics;
    struct arena arena;
    max_align_t memory[64]; /* The arena's first block, which most translations don't outgrow. */
};

/* `catalog` and `right` may be NULL. */
collato_status translate(const collato_catalog *catalog, const collato_request *request, const collato_operand *left,
                         const collato_operand *right, collato_translation **out, collato_error **error);
void translation_free(collato_translation *translation);

#endif
