/* The engine's calls into Python: functions, aggregates, collations and progress. Each takes the GIL, and leaves what
 * Python raised in its session. */
#ifndef BINDINGS_PYTHON_NATIVE_CALLBACKS_H
#define BINDINGS_PYTHON_NATIVE_CALLBACKS_H

#include "native/session.h"

/* Methods of Session. None in place of a callable removes it. */
PyObject *define_function(struct session *session, PyObject *arguments);
PyObject *define_aggregate(struct session *session, PyObject *arguments);
PyObject *define_collation(struct session *session, PyObject *arguments);
PyObject *set_progress(struct session *session, PyObject *arguments);

/* Lets Python's signal handlers run during a long statement, and stop it by raising. */
void watch_signals(struct session *session);

/* A collato_migration_callback. Its context is a tuple: what keeps an exception, and a callable or None. The first is
 * the session or, since a server has none, a list. */
int32_t report_migration(void *context, const char *activity, size_t activity_len, int64_t done, int64_t total);

int visit_callbacks(const struct session *session, visitproc visit, void *arg);

#endif
