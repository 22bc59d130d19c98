/* Changes to a statement's text. They are collected in any order and applied at once, inside arena_run. */
#ifndef CORE_SQLITE_LOWER_EDITS_H
#define CORE_SQLITE_LOWER_EDITS_H

#include "core/base/buffer.h"

/* A place in new text where a span of the source is repeated, with the edits that give it its meaning. */
struct copy {
    size_t offset;
    collato_span span;
};

/* New text. */
struct phrase {
    struct buffer text;
    struct copy *copies;
    size_t copy_count;
};

enum edit_purpose {
    EDIT_MEANING,  /* Part of what its span means, so every copy of that span has it. */
    EDIT_CONTEXT,  /* Fits its span to its surroundings: a COLLATE, a key, an alias. */
    EDIT_PERMANENT /* As EDIT_MEANING, but never undone, so it is stored without marks. */
};

struct edit_list {
    struct arena *arena;
    collato_text source;
    bool marked; /* The result goes into sqlite_schema. */
    struct edit *items;
    size_t count;
    size_t sorted;
    size_t start; /* Of the text that was last applied to. */
};

struct phrase phrase_of(const struct edit_list *edits, const char *text);
void phrase_add(struct phrase *phrase, const char *text);
void phrase_add_copy(struct phrase *phrase, collato_span span);

void edit_replace(struct edit_list *edits, collato_span span, struct phrase phrase, enum edit_purpose purpose);
/* Puts text around a span. Of two around one span, context is outside meaning, and else the later is the outer. Either
 * phrase may be empty. */
void edit_wrap(struct edit_list *edits, collato_span span, struct phrase before, struct phrase after,
               enum edit_purpose purpose);
/* Inserts text after everything that wraps what ends at this offset. */
void edit_insert(struct edit_list *edits, size_t offset, struct phrase phrase, enum edit_purpose purpose);

/* Puts the edits so far in order, for edits_touch. */
void edits_sort(struct edit_list *edits);
bool edits_touch(const struct edit_list *edits, collato_span span);

collato_text edits_apply(struct edit_list *edits, collato_span span);
/* The offset in the source that an offset in the applied text came from. */
size_t edits_source_offset(const struct edit_list *edits, size_t offset);

#endif
