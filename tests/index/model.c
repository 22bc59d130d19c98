/* A sorted array that does everything the slow and obvious way. */
#include "tests/index/model.h"

#include <stdlib.h>

collato_collation *open_collation(const char *name)
{
    collato_collation *collation = NULL;
    assert_int_equal(collato_collation_open(name, strlen(name), &collation, NULL), COLLATO_OK);
    return collation;
}

int compare_texts(const collato_collation *collation, collato_text a, collato_text b)
{
    return collato_compare(collation, a.data, a.length, b.data, b.length);
}

collato_text random_text(uint64_t *seed, size_t pieces, char room[TEXT_ROOM])
{
    static const char *const common[] = {"a", "A", "b", "c", "h", "s", "z", " "};
    static const char *const rare[] = {"",     "\x01", "%",  "_", "\\", "ch",     "aa",          "å",
                                       "ä",    "ß",    "İ",  "ı", "ї",  "\u0308", "\u00AD",      "\U0001F600",
                                       "\xFF", "\xC3", "10", "2", "-",  "\uFFFF", "\xED\xA0\x80"};
    static const size_t shared_starts[] = {7, 8, 55, 56, 57, 250, 400, 1000};
    size_t length = random_below(seed, 12) == 0 ? RANDOM_OF(seed, shared_starts) : 0;
    memset(room, 'h', length);
    for (size_t count = random_below(seed, pieces + 1); count > 0; count--) {
        const char *piece = random_below(seed, 4) ? RANDOM_OF(seed, common) : RANDOM_OF(seed, rare);
        /* The empty piece stands for NUL. */
        do {
            room[length++] = *piece;
        } while (*piece && *++piece);
    }
    return (collato_text){room, length};
}

void model_clear(struct model *model)
{
    while (model->count > 0) {
        model_remove(model, &model->rows[model->count - 1]);
    }
    free(model->rows);
    model->rows = NULL;
}

size_t model_bound(const struct model *model, collato_text text, bool past)
{
    size_t low = 0;
    for (size_t high = model->count; low < high;) {
        size_t middle = (low + high) / 2;
        int order = compare_texts(model->collation, model->rows[middle].text, text);
        if (order < 0 || (past && order == 0)) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

struct row *model_find(const struct model *model, collato_text text, const uint64_t *id)
{
    size_t end = model_bound(model, text, true);
    for (size_t i = model_bound(model, text, false); i < end; i++) {
        if (!id || model->rows[i].id == *id) {
            return &model->rows[i];
        }
    }
    return NULL;
}

void model_add(struct model *model, collato_text text, uint64_t id)
{
    size_t place = model_bound(model, text, false);
    for (size_t end = model_bound(model, text, true); place < end && model->rows[place].id < id;) {
        place++;
    }
    if ((model->count & (model->count - 1)) == 0) {
        model->rows = realloc(model->rows, (2 * model->count + 1) * sizeof *model->rows);
    }
    char *copy = memcpy(malloc(text.length + 1), text.data, text.length);
    memmove(model->rows + place + 1, model->rows + place, (model->count++ - place) * sizeof *model->rows);
    model->rows[place] = (struct row){{copy, text.length}, id};
}

void model_remove(struct model *model, struct row *row)
{
    free((char *)row->text.data);
    memmove(row, row + 1, (size_t)(model->rows + --model->count - row) * sizeof *row);
}
