/* A connection to a server, and the transactions in which all our work on it happens. */
#ifndef CORE_POSTGRES_SERVER_H
#define CORE_POSTGRES_SERVER_H

#include "core/catalog/model.h"
#include "core/postgres/driver.h"

#include <collato/postgres.h>

enum {
    FIRST_SERVER_WITH_LOOSE_LIKE = 180000 /* It takes LIKE under a nondeterministic collation. */
};

struct collato_postgres {
    struct driver *driver;
    int32_t version;
    struct severities severities; /* For migrations. */
};

collato_status server_open(collato_text url, collato_postgres **out, collato_error **error);
void server_close(collato_postgres *server);
/* In catalog.c. */
collato_status server_catalog(collato_postgres *server, collato_catalog **out, collato_error **error);

/* Work inside one transaction and one arena_run, which any failure leaves by a jump. */
struct task {
    collato_postgres *server;
    struct arena *arena;
    collato_error **error;
    void (*work)(struct task *task);
    void *context;
    bool commit; /* The work sets it. Otherwise all that it did is rolled back. */
    bool failed; /* The error is stored. */
};

#define BEGIN_READING "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"
/* Each statement must see what others committed while we waited for a lock. */
#define BEGIN_WRITING "BEGIN ISOLATION LEVEL READ COMMITTED"

collato_status task_run(struct task *task, const char *begin);
/* Leaves the work, unless the status is COLLATO_OK. The error must be stored. */
void task_require(struct task *task, collato_status status);

/* One statement, with the parameters of an array that NULL ends. */
struct rows task_query(struct task *task, const char *sql, const char *const *parameters);
#define PARAMETERS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define NO_PARAMETERS ((const char *const[]){NULL})
/* The first cell of the first row, or no text. */
collato_text task_value(struct task *task, const char *sql, const char *const *parameters);
void task_script(struct task *task, const char *sql);
void task_report(struct task *task, collato_diagnostics *list, const struct severities *severities,
                 const collato_diagnostic *diagnostic);

/* In catalog.c. The catalog is stored before it is filled, and is the caller's to free even after a jump. */
void task_read_catalog(struct task *task, collato_catalog **out);

/* A condition on pg_namespace n: the schema is the user's. */
#define USER_SCHEMA "n.nspname <> 'information_schema' AND n.nspname !~ '^pg_'"
/* The object ids of the collations "default" and "C". */
#define DEFAULT_COLLATION "100"
#define C_COLLATION "950"
/* A condition on pg_index i and `term`, the text of one of its terms: that has a COLLATE clause. */
#define TERM_NAMES_COLLATION "strpos(pg_get_indexdef(i.indexrelid, 0, true), term || ' COLLATE ') > 0"

#endif
