/* The reference for the index tests: a sorted array, and seeded texts that are hard on an index. */
#ifndef TESTS_INDEX_MODEL_H
#define TESTS_INDEX_MODEL_H

#include "tests/support/test.h"

#include <collato/index.h>

enum {
    TEXT_ROOM = 1200
};

struct row {
    collato_text text;
    uint64_t id;
};

/* Rows in the order of collato_compare, then of id. It owns their texts. */
struct model {
    const collato_collation *collation;
    bool unique;
    struct row *rows;
    size_t count;
};

collato_collation *open_collation(const char *name);
int compare_texts(const collato_collation *collation, collato_text a, collato_text b);

/* Up to `pieces` letters, ignorable characters and ill-formed bytes, now and then after a long shared start. */
collato_text random_text(uint64_t *seed, size_t pieces, char room[TEXT_ROOM]);

void model_clear(struct model *model);
/* The first row that is not less than the text, or with `past` the first that is greater. */
size_t model_bound(const struct model *model, collato_text text, bool past);
/* The row with an equal text and this id, or without `id` the first with an equal text, or NULL. */
struct row *model_find(const struct model *model, collato_text text, const uint64_t *id);
void model_add(struct model *model, collato_text text, uint64_t id);
void model_remove(struct model *model, struct row *row);

#endif
