/* Turns a failed parse into an error that says what, where and what to try. */
#ifndef CORE_SQL_PARSE_FAILURE_H
#define CORE_SQL_PARSE_FAILURE_H

#include "core/sql/parse/cursor.h"

/* `rule` is the work that failed, which takes a parser as its context. It is run again to try out repairs. */
collato_status failure_report(const struct parser *parser, collato_status status, void (*rule)(void *parser),
                              collato_error **error);

#endif
