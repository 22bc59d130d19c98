/* Finds where statements end in text that keeps growing. It looks at each byte once, however the text arrives. */
#ifndef CORE_SQL_SCRIPT_SPLITTER_H
#define CORE_SQL_SCRIPT_SPLITTER_H

#include "core/base/buffer.h"

/* What the next byte is in the middle of. */
enum split_mode {
    MODE_BETWEEN_TOKENS,
    MODE_WORD,
    MODE_SUBSCRIPT, /* Of a parameter such as $a(b). */
    MODE_QUOTES,
    MODE_LINE_COMMENT,
    MODE_BLOCK_COMMENT
};

/* How far the tokens have got. Only in a trigger's body does a semicolon not end the statement. */
enum split_phase {
    PHASE_BEFORE_STATEMENT,
    PHASE_EXPLAIN,
    PHASE_CREATE,
    PHASE_TRIGGER_HEAD,
    PHASE_TRIGGER_STEP,
    PHASE_AFTER_STEP,
    PHASE_ORDINARY,
    PHASE_COMPLETE
};

/* All zeros is a splitter at the start of the text. */
struct splitter {
    size_t offset; /* Of the next byte. */
    size_t start;  /* Of the statement, once it has begun. */
    size_t word_length;
    enum split_mode mode;
    enum split_phase phase;
    char closer;
    bool keep_line_ends; /* Otherwise a CR outside quotes is rewritten as LF. */
};

/* Goes on until the phase is PHASE_COMPLETE or the text is used up. Unless that is the last of it, it may leave a
 * final byte whose meaning depends on the next. */
void splitter_run(struct splitter *splitter, struct buffer *text, bool last);

#endif
