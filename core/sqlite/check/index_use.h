/* The diagnostic index-unusable. Call this between connection_enter and connection_leave. */
#ifndef CORE_SQLITE_CHECK_INDEX_USE_H
#define CORE_SQLITE_CHECK_INDEX_USE_H

#include "core/sqlite/connection.h"
#include "core/sqlite/lower.h"

/* `options` are those that the statement was lowered with, and its arena is still alive. Unless the catalog shows a
 * comparison and an index that don't suit each other, it asks SQLite nothing. What SQLite can't plan has no finding. */
collato_status index_use_diagnose(collato_connection *connection, const struct lowered *lowered,
                                  const struct lower_options *options, collato_diagnostics *diagnostics,
                                  collato_error **error);

struct plan;
/* The same for a caller that has the statement's plan. */
collato_status index_use_diagnose_planned(collato_connection *connection, const struct lowered *lowered,
                                          const struct plan *plan, const struct lower_options *options,
                                          collato_diagnostics *diagnostics, collato_error **error);

/* Whether index_use_diagnose would need the plan. Running out of memory counts as yes. */
bool index_use_needs_plan(const struct lowered *lowered, const struct lower_options *options);

#endif
