/* What the collation tests share: opening by name, and seeded strings that are hard to compare and match. */
#ifndef TESTS_COLLATION_TEXTS_H
#define TESTS_COLLATION_TEXTS_H

#include "tests/support/test.h"

#include "core/collation/collation.h"

/* Fails the test if there is no such collation. "LOCALE:RULES" opens a custom one. */
collato_collation *open_named(const char *name);

extern const char *const pinned_collations[7];

/* Some pieces that tend to interact, between bars: "c|h|ch". */
struct palette {
    struct {
        size_t length;
        char data[16];
    } pieces[96];
    size_t count;
};

struct palette palette_of(const char *pieces);
collato_text palette_pick(const struct palette *palette, uint64_t *seed);
/* Pieces for this collation's language, of its contractions, or for any. In some palettes a few are ill-formed. */
struct palette palette_for(const collato_collation *collation, uint64_t *seed);

struct short_text {
    size_t length;
    char data[256];
};

static inline collato_text short_text_view(const struct short_text *text)
{
    return (collato_text){text->data, text->length};
}

void short_text_add(struct short_text *text, collato_text piece);
/* Adds up to `most` pieces. */
void short_text_grow(struct short_text *text, const struct palette *palette, size_t most, uint64_t *seed);

/* A copy on the heap with no byte to spare, so that a sanitizer sees any read outside it. Free its data. */
collato_text exact_copy(collato_text text);
/* The text with whatever is not printable ASCII escaped. The last four results stay valid. */
const char *escaped(collato_text text);

#endif
