/* The life of a connection: opening, adopting, installing on a handle, and closing in any order. */
#include "core/sqlite/connection.h"

#include "core/base/handoff.h"
#include "core/sqlite/functions/functions.h"
#include "core/sqlite/live/source.h"
#include "core/sqlite/lower.h"
#include "core/sqlite/statement/statement.h"
#include "core/sqlite/tables.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    KNOWN_FLAGS = COLLATO_OPEN_READ_ONLY | COLLATO_OPEN_CREATE | COLLATO_OPEN_URI | COLLATO_OPEN_STRICT |
                  COLLATO_OPEN_SQLITE_LIKE | COLLATO_OPEN_NO_REWRITES,
    FIRST_SOUND_BLOOM_FILTER = 3042000,
    FIRST_SOUND_INDEXED_EXPRESSIONS = 3053000,
    BLOOM_FILTER_OPTIMIZATION = 0x80000,
    INDEXED_EXPRESSION_OPTIMIZATION = 0x1000000
};

/* Every handle that we are installed on. SQLite 3.40 has no place on a handle for an extension's data. */
static collato_connection *installed;
static pthread_mutex_t installed_lock = PTHREAD_MUTEX_INITIALIZER;

static collato_connection *find_installed(const sqlite3 *db)
{
    pthread_mutex_lock(&installed_lock);
    collato_connection *connection = installed;
    while (connection && connection->db != db) {
        connection = connection->next;
    }
    pthread_mutex_unlock(&installed_lock);
    return connection;
}

static void add_installed(collato_connection *connection)
{
    pthread_mutex_lock(&installed_lock);
    connection->next = installed;
    installed = connection;
    pthread_mutex_unlock(&installed_lock);
}

static void forget_handle(collato_connection *connection)
{
    pthread_mutex_lock(&installed_lock);
    collato_connection **link = &installed;
    while (*link && *link != connection) {
        link = &(*link)->next;
    }
    if (*link) {
        *link = connection->next;
    }
    connection->db = NULL;
    pthread_mutex_unlock(&installed_lock);
}

collato_connection *connection_retain(collato_connection *connection)
{
    connection->references++;
    return connection;
}

static void free_connection(collato_connection *connection)
{
    files_free(connection);
    patterns_free(&connection->patterns);
    registry_free(&connection->registry);
    diagnostics_clear(&connection->drift_memory.findings);
    free(connection);
}

void connection_release(collato_connection *connection)
{
    if (--connection->references > 0) {
        return;
    }
    if (connection->depth == 0) {
        free_connection(connection);
    } else {
        connection->untidy = true;
    }
}

/* Lets go of the handle. This runs no SQL: a host may have closed it already, leaving it to our last statement. */
static void detach(collato_connection *connection)
{
    if (connection->progress) {
        connection->progress = NULL;
        connection_restore_progress(connection);
    }
    statements_finalize(connection);
    files_finalize(connection);
    sqlite3 *db = connection->db;
    if (connection->owned && db) {
        forget_handle(connection);
        sqlite3_close_v2(db);
    }
}

void connection_tidy(collato_connection *connection)
{
    connection->depth++;
    if (connection->users == 0 && connection->db) {
        detach(connection);
    }
    files_free_retired(&connection->schema);
    connection->untidy = false;
    connection->depth--;
    if (connection->references == 0) {
        free_connection(connection);
    }
}

void connection_close(collato_connection *connection)
{
    connection->depth++;
    connection->users--;
    connection->references--;
    connection->untidy = true;
    connection_leave(connection);
}

collato_status connection_closed_error(collato_error **error)
{
    return error_set(error, COLLATO_ERROR_ARGUMENT, "the connection is closed");
}

static void report_version(sqlite3_context *context, int count, sqlite3_value **arguments)
{
    (void)count;
    (void)arguments;
    sqlite3_result_text(context, COLLATO_VERSION_TEXT, -1, SQLITE_STATIC);
}

static void handle_closed(void *connection)
{
    forget_handle(connection);
    connection_release(connection);
}

/* Up to SQLite 3.41 the Bloom filter hashes text by its length, so a join loses equal strings of different length.
 * And a key that is read from its index instead of computed comes out NULL in the unmatched rows of an outer join. That
 * is so up to 3.52. */
static collato_status avoid_faulty_optimizations(collato_connection *connection, collato_error **error)
{
    int version = sqlite3_libversion_number();
    int faulty = (version < FIRST_SOUND_BLOOM_FILTER ? BLOOM_FILTER_OPTIMIZATION : 0) |
                 (version < FIRST_SOUND_INDEXED_EXPRESSIONS ? INDEXED_EXPRESSION_OPTIMIZATION : 0);
    if (!faulty) {
        return COLLATO_OK;
    }
    if (!sqlite_routines->compileoption_used || !sqlite3_compileoption_used("UNTESTABLE")) {
        sqlite3_test_control(SQLITE_TESTCTRL_OPTIMIZATIONS, connection->db, faulty);
        return COLLATO_OK;
    }
    if (faulty & BLOOM_FILTER_OPTIMIZATION) {
        error_set(error, COLLATO_ERROR_UNSUPPORTED,
                  "SQLite %s loses rows in collated joins, and this build of it can't be told not to",
                  sqlite3_libversion());
        error_hint(error, "use SQLite 3.42 or later, or build it without SQLITE_UNTESTABLE");
        return COLLATO_ERROR_UNSUPPORTED;
    }
    connection->misreads_keys = true;
    return COLLATO_OK;
}

static collato_status register_all(collato_connection *connection, collato_error **error)
{
    sqlite3 *db = connection->db;
    collato_status status = avoid_faulty_optimizations(connection, error);
    status = status ? status : source_start(connection, error);
    status = status ? status : functions_register(connection, error);
    status = status ? status : tables_register(connection, error);
    if (status != COLLATO_OK) {
        return status;
    }
    /* This function's destructor is how we learn that the handle closes. */
    if (sqlite3_create_function_v2(db, "collato_version", 0, SQLITE_UTF8 | SQLITE_INNOCUOUS,
                                   connection_retain(connection), report_version, NULL, NULL,
                                   handle_closed) != SQLITE_OK) {
        return error_memory(error);
    }
    registry_answer_requests(connection);
    add_installed(connection);
    return COLLATO_OK;
}

collato_status connection_install(sqlite3 *db, collato_connection **out, collato_error **error)
{
    *out = find_installed(db);
    if (*out) {
        return COLLATO_OK;
    }
    collato_connection *connection = calloc(1, sizeof *connection);
    if (!connection) {
        error_memory(error);
        return COLLATO_ERROR_MEMORY;
    }
    connection->db = db;
    connection->references = 1;
    collato_status status = register_all(connection, error);
    if (status != COLLATO_OK) {
        connection_release(connection);
        return status;
    }
    connection->references--; /* The registrations keep it from here on. */
    *out = connection;
    return COLLATO_OK;
}

static collato_status read_options(const collato_connection_options *given, collato_connection_options *options,
                                   collato_error **error)
{
    collato_status status = options_read(options, sizeof *options, given, error);
    if (status == COLLATO_OK && ((options->flags & ~KNOWN_FLAGS) || (unsigned)options->drift > COLLATO_DRIFT_REFUSE)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "the options hold an unknown flag or drift policy");
    }
    return status ? status : sqlite_api_require(error);
}

static collato_status use_handle(sqlite3 *db, const collato_connection_options *options, collato_connection **out,
                                 collato_error **error)
{
    collato_status status = connection_install(db, out, error);
    if (status != COLLATO_OK) {
        return status;
    }
    collato_connection *connection = connection_retain(*out);
    struct severities severities = {0};
    if (options->flags & COLLATO_OPEN_STRICT) {
        severities.of[COLLATO_CODE_COLLATION_CONFLICT] = COLLATO_SEVERITY_ERROR;
    }
    connection->generation += connection->flags != options->flags;
    connection->severities = severities;
    connection->flags = options->flags;
    connection->drift = options->drift;
    connection->users++;
    if (options->busy_timeout > 0) {
        lock_wait_set_timeout(connection, options->busy_timeout);
    }
    return COLLATO_OK;
}

collato_status connection_adopt(sqlite3 *db, const collato_connection_options *options, collato_connection **out,
                                collato_error **error)
{
    collato_connection_options known;
    *out = NULL;
    collato_status status = read_options(options, &known, error);
    if (status == COLLATO_OK && !db) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "there is no SQLite handle to adopt");
    }
    return status ? status : use_handle(db, &known, out, error);
}

static collato_status open_handle(collato_text path, uint32_t flags, sqlite3 **db, collato_error **error)
{
    if (memchr(text_data(path), '\0', path.length)) {
        return error_set(error, COLLATO_ERROR_ARGUMENT, "a database's path can't hold a NUL");
    }
    int mode = flags & COLLATO_OPEN_READ_ONLY ? SQLITE_OPEN_READONLY
               : flags & COLLATO_OPEN_CREATE  ? SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE
                                              : SQLITE_OPEN_READWRITE;
    mode |= SQLITE_OPEN_NOMUTEX | (flags & COLLATO_OPEN_URI ? SQLITE_OPEN_URI : 0);
    /* Some builds of SQLite take any name that starts like a URI for one. */
    bool like_uri = !(flags & COLLATO_OPEN_URI) && path.length >= 5 && memcmp(path.data, "file:", 5) == 0;
    struct buffer name = {0};
    buffer_add_string(&name, like_uri ? "./" : "");
    buffer_add(&name, path);
    int code = name.failed ? SQLITE_NOMEM : sqlite3_open_v2(name.data, db, mode, NULL);
    buffer_free(&name);
    if (code == SQLITE_OK) {
        /* SQLite reads nothing until it must. Other faults, such as a lock, are left for the first statement. */
        code = sqlite3_exec(*db, "PRAGMA schema_version", NULL, NULL, NULL);
        code = code == SQLITE_NOTADB ? code : SQLITE_OK;
    }
    return code == SQLITE_OK ? COLLATO_OK : connection_open_error(*db, code, path, error);
}

collato_status connection_open(collato_text path, const collato_connection_options *options, collato_connection **out,
                               collato_error **error)
{
    collato_connection_options known;
    sqlite3 *db = NULL;
    *out = NULL;
    collato_status status = read_options(options, &known, error);
    status = status ? status : open_handle(path, known.flags, &db, error);
    status = status ? status : use_handle(db, &known, out, error);
    if (status == COLLATO_OK) {
        (*out)->owned = true;
        lock_wait_set_timeout(*out, known.busy_timeout);
    } else if (db) {
        sqlite3_close_v2(db);
    }
    return status;
}

void connection_lower_options(const collato_connection *connection, struct lower_options *out)
{
    *out = (struct lower_options){.severities = &connection->severities,
                                  .sqlite_like = connection->flags & COLLATO_OPEN_SQLITE_LIKE,
                                  .no_rewrites =
                                      connection->misreads_keys || (connection->flags & COLLATO_OPEN_NO_REWRITES)};
}

static int report_progress(void *context)
{
    collato_connection *connection = context;
    return !connection->undoing && connection->progress(connection->progress_context) != 0;
}

void connection_restore_progress(collato_connection *connection)
{
    if (connection->db) {
        sqlite3_progress_handler(connection->db, connection->progress_interval,
                                 connection->progress ? report_progress : NULL, connection);
    }
}

collato_status connection_check_interrupt(const collato_connection *connection, unsigned before, collato_error **error)
{
    if (atomic_load_explicit(&connection->interrupts, memory_order_relaxed) == before) {
        return COLLATO_OK;
    }
    error_set(error, COLLATO_ERROR_INTERRUPTED, "interrupted");
    error_set_sqlite_code(error, SQLITE_INTERRUPT);
    return COLLATO_ERROR_INTERRUPTED;
}
