/* SQLite's errors in our terms: a status, the names that users know, and what to try. */
#include "core/sql/marks.h"
#include "core/sqlite/connection.h"

#define NO_SUCH_COLLATION "no such collation sequence: "
#define TOO_DEEP_HINT                                                                                                  \
    "before version 3.46 its limit is a stack of 100 entries, which about 90 parentheses, 24 CASEs or 16 subqueries "  \
    "fill; move the inner parts to a WITH clause"

/* What SQLite reports as a plain SQLITE_ERROR, by the start of its message. */
static const struct {
    const char *start;
    collato_status status;
    const char *hint;
} PLAIN_ERRORS[] = {
    {"no such ", COLLATO_ERROR_NAME, NULL},
    {"unknown database ", COLLATO_ERROR_NAME, NULL},
    {"ambiguous column name", COLLATO_ERROR_NAME, "put the table's name before it"},
    {"near \"", COLLATO_ERROR_SYNTAX, NULL},
    {"unrecognized token", COLLATO_ERROR_SYNTAX, NULL},
    {"incomplete input", COLLATO_ERROR_SYNTAX, NULL},
    {"Expression tree is too large", COLLATO_ERROR_LIMIT,
     "that is SQLite's limit on nesting, which each operator of a chain counts towards; use IN or group the terms"},
    {"too many terms in compound SELECT", COLLATO_ERROR_LIMIT,
     "SQLite's limit is 500 unless it was built with another; use VALUES or a temporary table"},
    {"too many ", COLLATO_ERROR_LIMIT, NULL},
    {"at most ", COLLATO_ERROR_LIMIT, NULL},
    {"variable number must be between", COLLATO_ERROR_LIMIT, NULL},
    {"LIKE or GLOB pattern too complex", COLLATO_ERROR_LIMIT, "the limit for a pattern is 50,000 bytes"},
};

static collato_status status_of_code(int code)
{
    switch (code & 0xFF) {
    case SQLITE_NOMEM:
        return COLLATO_ERROR_MEMORY;
    case SQLITE_CONSTRAINT:
    case SQLITE_MISMATCH:
        return COLLATO_ERROR_CONSTRAINT;
    case SQLITE_BUSY:
    case SQLITE_LOCKED:
        return COLLATO_ERROR_BUSY;
    case SQLITE_INTERRUPT:
        return COLLATO_ERROR_INTERRUPTED;
    case SQLITE_IOERR:
    case SQLITE_FULL:
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
    case SQLITE_PERM:
    case SQLITE_PROTOCOL:
        return COLLATO_ERROR_IO;
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return COLLATO_ERROR_FORMAT;
    case SQLITE_TOOBIG:
        return COLLATO_ERROR_LIMIT;
    case SQLITE_MISUSE:
    case SQLITE_RANGE:
        return COLLATO_ERROR_ARGUMENT;
    default:
        return COLLATO_ERROR_DATABASE;
    }
}

static const char *hint_of_code(int code)
{
    switch (code & 0xFF) {
    case SQLITE_BUSY:
        return "another connection is using the file; try again, or set a longer busy time-out";
    case SQLITE_READONLY:
        return "the connection is read-only, or the file or its folder can't be written";
    case SQLITE_FULL:
        return "free some space on the database's disk and on the one for temporary files";
    default:
        return NULL;
    }
}

collato_status connection_drift_error(collato_text stored, collato_error **error)
{
    collato_text fingerprint;
    collato_text name = stored_name_split(stored, &fingerprint);
    error_set(error, COLLATO_ERROR_DRIFT,
              "version-drift: the database was built under other rules for collation %.*s than this machine has",
              TEXT_ARGUMENTS(name));
    error_hint(error, "run `collato reindex` on the file");
    return COLLATO_ERROR_DRIFT;
}

static collato_status missing_collation_error(collato_connection *connection, collato_text stored,
                                              collato_error **error)
{
    if (connection->registry.refusal == COLLATO_ERROR_MEMORY) {
        return error_memory(error);
    }
    if (memchr(stored.data, '@', stored.length)) {
        return connection_drift_error(stored, error);
    }
    error_set(error, COLLATO_ERROR_COLLATION, NO_SUCH_COLLATION "%.*s", TEXT_ARGUMENTS(stored));
    error_hint(error, "the application that made the schema defines it; define it on this connection too");
    return COLLATO_ERROR_COLLATION;
}

/* A message can quote stored SQL, as that of a failed CHECK does. */
static collato_status quoting_error(collato_status status, const char *message, const char *hint, collato_error **error)
{
    struct buffer source = {0};
    if (strstr(message, "/*collato")) {
        marks_add_source(&source, text_of(message), false);
    }
    error_set(error, status, "%s", source.data && !source.failed ? source.data : message);
    if (hint) {
        error_hint(error, "%s", hint);
    }
    buffer_free(&source);
    return status;
}

static collato_status plain_error(collato_connection *connection, const char *message, collato_error **error)
{
    if (connection->failure_status && connection->failure_hash == name_hash(text_of(message))) {
        return quoting_error(connection->failure_status, message, NULL, error);
    }
    if (text_starts_with(text_of(message), TEXT(NO_SUCH_COLLATION))) {
        return missing_collation_error(connection, text_of(message + strlen(NO_SUCH_COLLATION)), error);
    }
    /* SQLite stops using an index whose collation is missing, and a WITHOUT ROWID table is nothing but one. */
    if (text_starts_with(text_of(message), TEXT("no query solution")) && connection->registry.drifted.data &&
        connection->met_drift) {
        return connection_drift_error(connection->registry.drifted, error);
    }
    if (text_starts_with(text_of(message), TEXT("parser stack overflow")) ||
        text_starts_with(text_of(message), TEXT("Recursion limit"))) {
        return quoting_error(COLLATO_ERROR_LIMIT, "the statement is past the nesting limit of SQLite's parser",
                             TOO_DEEP_HINT, error);
    }
    for (size_t i = 0; i < COUNT_OF(PLAIN_ERRORS); i++) {
        if (text_starts_with(text_of(message), text_of(PLAIN_ERRORS[i].start))) {
            return quoting_error(PLAIN_ERRORS[i].status, message, PLAIN_ERRORS[i].hint, error);
        }
    }
    return quoting_error(COLLATO_ERROR_DATABASE, message, NULL, error);
}

collato_status connection_error(collato_connection *connection, collato_error **error)
{
    int code = sqlite3_extended_errcode(connection->db);
    const char *message = sqlite3_errmsg(connection->db);
    connection->undisturbed = false;
    if (lock_wait_check(connection, code, error) != COLLATO_OK) {
        return COLLATO_ERROR_INTERRUPTED;
    }
    if (code == SQLITE_CONSTRAINT_COMMITHOOK && connection->owned) {
        error_set(error, COLLATO_ERROR_INTERRUPTED,
                  "the transaction was rolled back, since a collation was interrupted during one of its changes");
        error_set_sqlite_code(error, SQLITE_INTERRUPT);
        return COLLATO_ERROR_INTERRUPTED;
    }
    collato_status status = (code & 0xFF) == SQLITE_ERROR
                                ? plain_error(connection, message, error)
                                : quoting_error(status_of_code(code), message, hint_of_code(code), error);
    error_set_sqlite_code(error, code);
    return status;
}

collato_status connection_code_error(int code, collato_error **error)
{
    collato_status status = quoting_error(status_of_code(code), sqlite3_errstr(code), hint_of_code(code), error);
    error_set_sqlite_code(error, code);
    return status;
}

collato_status connection_open_error(sqlite3 *db, int code, collato_text path, collato_error **error)
{
    if (!db || code == SQLITE_NOMEM) {
        return error_memory(error);
    }
    collato_status status = status_of_code(code);
    if (code == SQLITE_NOTADB) {
        error_set(error, status, "'%.*s' is not a database", TEXT_ARGUMENTS(path));
        error_hint(error, "a database is an SQLite file, and this one is something else, encrypted or damaged");
    } else {
        int cause = (code & 0xFF) == SQLITE_CANTOPEN ? sqlite3_system_errno(db) : 0;
        char reason[128];
        bool has_reason = cause != 0 && strerror_r(cause, reason, sizeof reason) == 0;
        error_set(error, status, "can't open database '%.*s': %s", TEXT_ARGUMENTS(path),
                  has_reason ? reason : sqlite3_errmsg(db));
    }
    error_set_sqlite_code(error, sqlite3_extended_errcode(db));
    return status;
}

char *connection_message_for_sqlite(collato_connection *connection, const collato_error *error)
{
    char *message = sqlite3_mprintf("%s%s%s", error->message.data, error->hint.data ? "; " : "", error->hint.data);
    connection->failure_status = error->status;
    connection->failure_hash = name_hash(text_of(message));
    return message;
}
