/* Runs statements on one connection and prints what they give. */
#ifndef CLI_SQL_SESSION_H
#define CLI_SQL_SESSION_H

#include "cli/sql/rows.h"

struct session {
    collato_connection *connection;
    enum format format;
    bool raw;
    bool printed_table; /* The next one needs an empty line before it. */
};

/* A statement_visitor, whose context is the session. */
enum exit_status session_run(void *session, const struct place *place);

/* Reads statements from the terminal until the user leaves. */
enum exit_status shell_run(struct session *session);

#endif
