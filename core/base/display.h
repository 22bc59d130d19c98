/* Any bytes as a terminal should show them. */
#ifndef CORE_BASE_DISPLAY_H
#define CORE_BASE_DISPLAY_H

#include "core/base/buffer.h"

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

/* One code point, or one ill-formed sequence. */
struct glyph {
    size_t length;     /* In the source. */
    size_t width;      /* In terminal columns. */
    uint32_t stand_in; /* The symbol shown in place of what could harm or mislead, or 0. */
};

/* Both count from 1, columns in code points. */
struct position {
    size_t line;
    size_t column;
};

struct glyph glyph_at(collato_text text, size_t offset);
/* The start of the character that holds this byte. */
size_t glyph_start(collato_text text, size_t offset);

size_t display_width(collato_text text);
void display_add(struct buffer *out, collato_text text);

struct position position_after(struct position start, collato_text text);

#endif
