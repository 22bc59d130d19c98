/* Stored SQL as its author wrote it. Call these inside arena_run, on SQL whose edits have been undone. */
#ifndef CORE_SQLITE_AS_WRITTEN_H
#define CORE_SQLITE_AS_WRITTEN_H

#include "core/base/diagnostic.h"

/* The spans move along with the text. */
collato_text as_written(struct arena *arena, collato_text sql, collato_span **spans, size_t span_count);
void diagnostic_as_written(struct arena *arena, collato_diagnostic *diagnostic);

#endif
