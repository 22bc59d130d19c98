/* PostgreSQL: the SQL that prepares a server for translated comparisons, and connections to one.
 *
 * The functions that write SQL need neither a server nor libpq. Their statements can be run again without harm, need
 * no superuser, and create unqualified names, so in the first schema of the search path. */
#ifndef COLLATO_POSTGRES_H
#define COLLATO_POSTGRES_H

#include <collato/migrate.h>

COLLATO_BEGIN_DECLARATIONS

/** Choices for SQL that is written for a server. */
typedef enum collato_postgres_flags {
    COLLATO_POSTGRES_UNIQUE = 1,   /**< For an index. */
    COLLATO_POSTGRES_FOR_ORDER = 2 /**< For an index: serve order and ranges, not equality and prefixes. */
} collato_postgres_flags;

/** What to write SQL for. Each function says which fields it reads, beside `server_version`. */
typedef struct collato_postgres_target {
    size_t size;
    int32_t server_version; /**< As in 160002. The default is 15. */
    uint32_t flags;         /**< Any of collato_postgres_flags. */
    collato_text collation; /**< One of Collato's names, such as "NOCASE" or "sv_SE_NOCASE". */
    collato_text schema;
    collato_text table;
    collato_text column;
    collato_text type;       /**< The column's type. None is text. */
    collato_text index_name; /**< None makes one of the table, column and collation. */
} collato_postgres_target;

/** The statements that create the helper functions, which are immutable and need no extension. */
COLLATO_API collato_status collato_postgres_helpers_sql(
    collato_string **out COLLATO_OUT COLLATO_OWNED, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The unquoted name of the server's collation that is nearest to `collation`, for a column's COLLATE clause. Where it
 * is only near, `diagnostics` has one that says exactly what differs. */
COLLATO_API collato_status
collato_postgres_collation_name(const collato_postgres_target *target, collato_string **out COLLATO_OUT COLLATO_OWNED,
                                collato_diagnostics **diagnostics COLLATO_OUT COLLATO_OWNED,
                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The statement that creates that collation. It is empty if every server has it. */
COLLATO_API collato_status
collato_postgres_collation_sql(const collato_postgres_target *target, collato_string **out COLLATO_OUT COLLATO_OWNED,
                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The statement that creates the index which serves comparisons of `column` under `collation`. The helpers and the
 * collation must exist. */
COLLATO_API collato_status collato_postgres_index_sql(const collato_postgres_target *target,
                                                      collato_string **out COLLATO_OUT COLLATO_OWNED,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The statement that gives `column` the collation nearest to `collation`, which must exist. */
COLLATO_API collato_status
collato_postgres_column_sql(const collato_postgres_target *target, collato_string **out COLLATO_OUT COLLATO_OWNED,
                            collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** A connection to a PostgreSQL server. */
typedef struct collato_postgres collato_postgres;

/** Whether the text starts as a libpq URL does: 1 or 0. */
COLLATO_API int32_t collato_postgres_is_url(const char *text COLLATO_LENGTH(text_len), size_t text_len);

/** Connects by a URL or connection string and libpq's environment. It loads libpq, and no error shows a password. */
COLLATO_API COLLATO_BLOCKING collato_status collato_postgres_open(
    const char *url COLLATO_LENGTH(url_len), size_t url_len, collato_postgres **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Closes a connection. */
COLLATO_API void collato_postgres_close(collato_postgres *server COLLATO_RELEASED COLLATO_NULLABLE);

/** Silences a code, or gives it another severity, in later migrations. One that counts as an error stops them. */
COLLATO_API collato_status
collato_postgres_set_severity(collato_postgres *server, collato_code code, collato_severity severity,
                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Copies the schemas of the database, without the system's own. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_postgres_catalog(collato_postgres *server, collato_catalog **out COLLATO_OUT COLLATO_OWNED,
                         collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Plans a migration, and writes nothing. Its SQL is for one transaction, and creates the helpers if they are missing.
 * A collation is one of Collato's, of which the column gets the nearest, or else one that the server has. */
COLLATO_API COLLATO_BLOCKING collato_status collato_postgres_plan(
    collato_postgres *server, const collato_migration *migration,
    const collato_migration_options *options COLLATO_NULLABLE, collato_migration_plan **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Validates and applies a migration in one transaction, as collato_connection_migrate does. It waits for a lock as
 * long as the session's lock_timeout says, or else five seconds. */
COLLATO_API COLLATO_BLOCKING collato_status collato_postgres_migrate(
    collato_postgres *server, const collato_migration *migration,
    const collato_migration_options *options COLLATO_NULLABLE, collato_migration_callback progress COLLATO_NULLABLE,
    void *context COLLATO_NULLABLE, collato_migration_outcome **out COLLATO_OUT COLLATO_OWNED,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
