/* The only file that calls libpq. */
#include "core/postgres/driver.h"

#ifdef COLLATO_WITH_LIBPQ

#include "core/collation/utf.h"

#include <dlfcn.h>
#include <libpq-fe.h>
#include <pthread.h>
#include <stdlib.h>

/* clang-format off */
#define LIBPQ_FUNCTIONS(X) \
    X(PQclear) X(PQconnectdbParams) X(PQconninfoFree) X(PQconninfoParse) X(PQerrorMessage) X(PQexec) X(PQexecParams) \
    X(PQfinish) X(PQftype) X(PQgetisnull) X(PQgetlength) X(PQgetvalue) X(PQnfields) X(PQntuples) \
    X(PQresultErrorField) X(PQresultStatus) X(PQsetNoticeProcessor) X(PQstatus)
/* clang-format on */

#define POINTER_TO(name) __typeof__(name) *(name);
#define LOAD(name) loaded = loaded && (*(void **)&libpq.name = dlsym(library, #name));

#define LIBPQ_FILE "libpq.so.5"

static struct {
    LIBPQ_FUNCTIONS(POINTER_TO)
} libpq;
static bool loaded;

static void load(void)
{
    void *library = dlopen(LIBPQ_FILE, RTLD_NOW | RTLD_LOCAL);
    loaded = library != NULL;
    LIBPQ_FUNCTIONS(LOAD)
}

static collato_status fail_with_libpq_message(const PGconn *connection, const char *what, collato_error **error)
{
    collato_text message = text_of(libpq.PQerrorMessage(connection));
    message.length = strcspn(text_data(message), "\n");
    return error_set(error, COLLATO_ERROR_IO, "%s: %.*s", what, TEXT_ARGUMENTS(message));
}

/* A bare @ or / in a password makes libpq take the rest of it for the host, the port or the database. It also takes all
 * before the first @ for the user, even in host?password=a@b. */
static bool splits_password(const char *url)
{
    if (!driver_is_url(text_of(url))) {
        return false;
    }
    const char *authority = strstr(url, "://") + strlen("://");
    const char *rest = authority + strcspn(authority, "@/");
    const char *parameter = strstr(authority, "password=");
    return (*rest == '@' && parameter && parameter < rest) || (*rest && rest[1 + strcspn(rest + 1, "@?")] == '@');
}

/* libpq's messages show the user, the host, the port and the database, and the whole of a URL that it can't parse. In
 * user:password without a host, the password is the port. */
static bool is_readable(const char *url)
{
    PQconninfoOption *options = splits_password(url) ? NULL : libpq.PQconninfoParse(url, NULL);
    bool readable = options != NULL;
    for (const PQconninfoOption *option = options; readable && option->keyword; option++) {
        readable =
            strcmp(option->keyword, "port") != 0 || !option->val || !option->val[strspn(option->val, "0123456789,")];
    }
    libpq.PQconninfoFree(options);
    return readable;
}

static void ignore_notice(void *context, const char *message)
{
    (void)context;
    (void)message;
}

collato_status driver_connect(const char *url, struct driver **out, collato_error **error)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load);
    if (!loaded) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED, "can't load " LIBPQ_FILE ", which PostgreSQL needs");
        error_hint(error, "install PostgreSQL's client library; on Debian that is the package libpq5");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    if (!is_readable(url)) {
        error_set(error, COLLATO_ERROR_ARGUMENT,
                  "the PostgreSQL URL can't be read; it is not shown, as it may hold a password");
        error_hint(
            error,
            "write postgresql://USER@HOST:PORT/DATABASE, with %%40 for @, %%2F for / and %%25 for %% inside a part");
        return COLLATO_ERROR_ARGUMENT;
    }
    /* The URL beats what comes before it, and an empty value leaves the choice to the environment. */
    const char *const keywords[] = {"connect_timeout", "fallback_application_name", "dbname", "client_encoding", NULL};
    const char *const values[] = {getenv("PGCONNECT_TIMEOUT") ? "" : "15", "collato", url, "UTF8", NULL};
    PGconn *connection = libpq.PQconnectdbParams(keywords, values, 1);
    if (!connection) {
        return error_memory(error);
    }
    if (libpq.PQstatus(connection) != CONNECTION_OK) {
        fail_with_libpq_message(connection, "can't connect to PostgreSQL", error);
        error_hint(error, "check the URL, the PG… variables of the environment, and that the server runs");
        libpq.PQfinish(connection);
        return COLLATO_ERROR_IO;
    }
    libpq.PQsetNoticeProcessor(connection, ignore_notice, NULL);
    *out = (struct driver *)connection;
    return COLLATO_OK;
}

void driver_close(struct driver *driver)
{
    if (driver) {
        libpq.PQfinish((PGconn *)driver);
    }
}

static collato_status status_of(const char *state)
{
    static const struct {
        const char *start;
        collato_status status;
    } STATES[] = {
        {"0A", COLLATO_ERROR_UNSUPPORTED},   {"23", COLLATO_ERROR_CONSTRAINT}, {"40P01", COLLATO_ERROR_BUSY},
        {"42601", COLLATO_ERROR_SYNTAX},     {"42703", COLLATO_ERROR_NAME},    {"42704", COLLATO_ERROR_NAME},
        {"42883", COLLATO_ERROR_NAME},       {"42P01", COLLATO_ERROR_NAME},    {"42P21", COLLATO_ERROR_COLLATION},
        {"42P22", COLLATO_ERROR_COLLATION},  {"53100", COLLATO_ERROR_IO},      {"55P03", COLLATO_ERROR_BUSY},
        {"57014", COLLATO_ERROR_INTERRUPTED}};
    for (size_t i = 0; i < COUNT_OF(STATES); i++) {
        if (text_starts_with(text_of(state), text_of(STATES[i].start))) {
            return STATES[i].status;
        }
    }
    return COLLATO_ERROR_DATABASE;
}

/* The server counts characters, from 1. */
static void locate(const char *position, collato_text sql, collato_error **error)
{
    size_t offset = 0;
    for (long count = strtol(position, NULL, 10); count > 1 && offset < sql.length; count--) {
        utf8_next(sql, &offset);
    }
    error_locate(error, sql, (collato_span){offset, offset});
}

static collato_status fail(const PGconn *connection, const PGresult *result, const char *sql, collato_error **error)
{
    const char *state = libpq.PQresultErrorField(result, PG_DIAG_SQLSTATE);
    if (libpq.PQstatus(connection) != CONNECTION_OK) {
        return fail_with_libpq_message(connection, "lost the connection to PostgreSQL", error);
    }
    if (!state) {
        return fail_with_libpq_message(connection, "libpq failed", error);
    }
    const char *detail = libpq.PQresultErrorField(result, PG_DIAG_MESSAGE_DETAIL);
    const char *hint = libpq.PQresultErrorField(result, PG_DIAG_MESSAGE_HINT);
    const char *position = libpq.PQresultErrorField(result, PG_DIAG_STATEMENT_POSITION);
    collato_status status =
        error_set(error, status_of(state), "%s%s%s", libpq.PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY),
                  detail ? ": " : "", detail ? detail : "");
    if (hint) {
        error_hint(error, "%s", hint);
    }
    if (position) {
        locate(position, text_of(sql), error);
    }
    return status;
}

struct copy {
    const PGresult *result;
    struct arena *arena;
    struct rows *out;
};

static bool is_number(Oid type)
{
    enum {
        BIGINT = 20,
        SMALLINT = 21,
        INTEGER = 23,
        NUMERIC = 1700
    };
    return type == BIGINT || type == SMALLINT || type == INTEGER || type == NUMERIC;
}

static void copy_rows(void *context)
{
    const struct copy *copy = context;
    const PGresult *result = copy->result;
    struct rows rows = {.count = (size_t)libpq.PQntuples(result), .column_count = (size_t)libpq.PQnfields(result)};
    collato_text *cell = rows.cells = ARENA_ARRAY(copy->arena, collato_text, rows.count * rows.column_count);
    rows.is_number = ARENA_ARRAY(copy->arena, bool, rows.column_count);
    for (int column = 0; column < (int)rows.column_count; column++) {
        rows.is_number[column] = is_number(libpq.PQftype(result, column));
    }
    for (int row = 0; row < (int)rows.count; row++) {
        for (int column = 0; column < (int)rows.column_count; column++, cell++) {
            collato_text value = {libpq.PQgetvalue(result, row, column),
                                  (size_t)libpq.PQgetlength(result, row, column)};
            *cell = libpq.PQgetisnull(result, row, column) ? NO_TEXT : arena_copy(copy->arena, value);
        }
    }
    *copy->out = rows;
}

collato_status driver_run(struct driver *driver, const struct driver_query *query, struct arena *arena,
                          struct rows *out, collato_error **error)
{
    PGconn *connection = (PGconn *)driver;
    PGresult *result = query->is_script ? libpq.PQexec(connection, query->sql)
                                        : libpq.PQexecParams(connection, query->sql, (int)query->parameter_count, NULL,
                                                             query->parameters, NULL, NULL, 0);
    ExecStatusType outcome = libpq.PQresultStatus(result);
    collato_status status = COLLATO_OK;
    *out = (struct rows){0};
    if (outcome != PGRES_TUPLES_OK && outcome != PGRES_COMMAND_OK && outcome != PGRES_EMPTY_QUERY) {
        status = fail(connection, result, query->sql, error);
    } else if (outcome == PGRES_TUPLES_OK &&
               arena_run(arena, copy_rows, &(struct copy){result, arena, out}) != COLLATO_OK) {
        status = error_memory(error);
    }
    libpq.PQclear(result);
    return status;
}

#else

static collato_status refuse(collato_error **error)
{
    error_set(error, COLLATO_ERROR_UNSUPPORTED, "this build of Collato can't connect to PostgreSQL");
    error_hint(error, "install libpq's headers, on Debian the package libpq-dev, and build again");
    return COLLATO_ERROR_UNSUPPORTED;
}

collato_status driver_connect(const char *url, struct driver **out, collato_error **error)
{
    (void)url;
    (void)out;
    return refuse(error);
}

void driver_close(struct driver *driver)
{
    (void)driver;
}

collato_status driver_run(struct driver *driver, const struct driver_query *query, struct arena *arena,
                          struct rows *out, collato_error **error)
{
    (void)driver;
    (void)query;
    (void)arena;
    (void)out;
    return refuse(error);
}

#endif
