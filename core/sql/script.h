/* A script that is read as a stream. collato/script.h says what each function does. */
#ifndef CORE_SQL_SCRIPT_H
#define CORE_SQL_SCRIPT_H

#include "core/base/display.h"
#include "core/base/error.h"
#include "core/sql/script/decoder.h"
#include "core/sql/script/splitter.h"

struct collato_script {
    struct decoder decoder;
    struct buffer text;
    struct splitter splitter;
    bool unsplit;
    bool finished;
    size_t counted;           /* The offset in `text` up to which lines are counted. What is before it can go. */
    struct position position; /* Of that offset. */
    struct position reported; /* Of the last statement, or the last error's source. */
};

void script_start(struct collato_script *script, bool keep_line_ends);
void script_free(struct collato_script *script);
collato_status script_feed(struct collato_script *script, collato_text bytes, collato_error **error);
void script_finish(struct collato_script *script);
collato_status script_next(struct collato_script *script, collato_text *statement, collato_error **error);
bool script_is_unfinished(const struct collato_script *script);

#endif
