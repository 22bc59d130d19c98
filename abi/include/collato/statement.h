/* Prepared statements. Parameters count from 1 and columns from 0, as in SQLite. */
#ifndef COLLATO_STATEMENT_H
#define COLLATO_STATEMENT_H

#include <collato/connection.h>

COLLATO_BEGIN_DECLARATIONS

/** A statement, ready to run. It follows changes of the schema, by any connection. */
typedef struct collato_statement collato_statement;

/** The type of a value. */
typedef enum collato_type {
    COLLATO_TYPE_NULL = 0,
    COLLATO_TYPE_INTEGER = 1,
    COLLATO_TYPE_REAL = 2,
    COLLATO_TYPE_TEXT = 3,
    COLLATO_TYPE_BLOB = 4
} collato_type;

/** A value of SQL. Only the field of its type counts. This struct never grows, so it can be kept in arrays. */
typedef struct collato_value {
    collato_type type;
    int64_t integer;
    double real;
    collato_text bytes; /**< Of text or a blob. */
} collato_value;

/** What a statement does. */
typedef enum collato_statement_kind {
    COLLATO_STATEMENT_EMPTY = 0, /**< Only white space, comments or a semicolon. Running it does nothing. */
    COLLATO_STATEMENT_QUERY = 1, /**< SELECT, VALUES or EXPLAIN. */
    COLLATO_STATEMENT_INSERT = 2,
    COLLATO_STATEMENT_UPDATE = 3,
    COLLATO_STATEMENT_DELETE = 4,
    COLLATO_STATEMENT_SCHEMA = 5,      /**< CREATE, DROP or ALTER. Its lowered SQL may be only part of its work. */
    COLLATO_STATEMENT_TRANSACTION = 6, /**< BEGIN, COMMIT, ROLLBACK, SAVEPOINT or RELEASE. */
    COLLATO_STATEMENT_OTHER = 7
} collato_statement_kind;

/** A part of the name of the table column that a result column comes from. */
typedef enum collato_name_part {
    COLLATO_NAME_SCHEMA = 0,
    COLLATO_NAME_TABLE = 1,
    COLLATO_NAME_COLUMN = 2
} collato_name_part;

/** Prepares the first statement of `sql`, and says after how many bytes the next one starts. */
COLLATO_API COLLATO_BLOCKING collato_status collato_connection_prepare(
    collato_connection *connection, const char *sql COLLATO_LENGTH(sql_len), size_t sql_len,
    collato_statement **out COLLATO_OUT COLLATO_OWNED, size_t *consumed COLLATO_OUT COLLATO_NULLABLE,
    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a statement. */
COLLATO_API void collato_statement_close(collato_statement *statement COLLATO_RELEASED COLLATO_NULLABLE);

/** What the statement does. */
COLLATO_API collato_statement_kind collato_statement_get_kind(const collato_statement *statement);

/** 1 if running the statement changes no file, else 0. */
COLLATO_API int32_t collato_statement_is_read_only(const collato_statement *statement);

/** What was found in the statement. The list lasts until the next step, which may renew it or add to it. */
COLLATO_API const collato_diagnostics *collato_statement_diagnostics(const collato_statement *statement);

/** The SQL that SQLite runs, or none for a statement that SQLite lacks. It lasts until the next step. */
COLLATO_API collato_text collato_statement_lowered_sql(const collato_statement *statement);

/** The highest parameter number. */
COLLATO_API size_t collato_statement_parameter_count(const collato_statement *statement);

/** A parameter's name with its prefix, such as ":name", or none if it has no name. */
COLLATO_API collato_text collato_statement_parameter_name(const collato_statement *statement, size_t number);

/** The number of the parameter with this name and prefix, or 0. */
COLLATO_API size_t collato_statement_parameter_number(const collato_statement *statement,
                                                      const char *name COLLATO_LENGTH(name_len), size_t name_len);

/** Binds a copy of a value, which stays until it is replaced. A statement that stands on a row must be reset first. */
COLLATO_API collato_status collato_statement_bind(collato_statement *statement, size_t number,
                                                  const collato_value *value,
                                                  collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds NULL. */
COLLATO_API collato_status collato_statement_bind_null(
    collato_statement *statement, size_t number, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds an integer. */
COLLATO_API collato_status
collato_statement_bind_integer(collato_statement *statement, size_t number, int64_t value,
                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds a real number. */
COLLATO_API collato_status
collato_statement_bind_real(collato_statement *statement, size_t number, double value,
                            collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds a copy of text. */
COLLATO_API collato_status
collato_statement_bind_text(collato_statement *statement, size_t number, const char *text COLLATO_LENGTH(len),
                            size_t len, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds a copy of a blob. */
COLLATO_API collato_status
collato_statement_bind_blob(collato_statement *statement, size_t number, const uint8_t *bytes COLLATO_LENGTH(len),
                            size_t len, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Binds NULL to every parameter. */
COLLATO_API collato_status collato_statement_clear_bindings(
    collato_statement *statement, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Runs to the next row, and sets `has_row` to 1 if there is one. At its end or after an error the statement is reset.
 */
COLLATO_API COLLATO_BLOCKING collato_status
collato_statement_step(collato_statement *statement, int32_t *has_row COLLATO_OUT,
                       collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Goes back to the start, and keeps the bindings. It can fail where leaving a RETURNING early commits. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_statement_reset(collato_statement *statement, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The number of columns. The first step may change it, if the schema changed. */
COLLATO_API size_t collato_statement_column_count(const collato_statement *statement);

/** A column's name, or none past the last. It lasts until the next step. */
COLLATO_API collato_text collato_statement_column_name(const collato_statement *statement, size_t column);

/** The declared type of a column that comes straight from a table, or none. It lasts until the next step. */
COLLATO_API collato_text collato_statement_column_declared_type(const collato_statement *statement, size_t column);

/** Where a column comes from, or none for an expression or if SQLite was built without column metadata. It lasts until
 * the next step. */
COLLATO_API collato_text collato_statement_column_source(const collato_statement *statement, size_t column,
                                                         collato_name_part part);

/** The type of a column in the current row. It is NULL where there is no such column or no row. */
COLLATO_API collato_type collato_statement_column_type(collato_statement *statement, size_t column);

/** A column as an integer, converted as by CAST. */
COLLATO_API int64_t collato_statement_column_integer(collato_statement *statement, size_t column);

/** A column as a real number, converted as by CAST. */
COLLATO_API double collato_statement_column_real(collato_statement *statement, size_t column);

/** A column as text, or a blob's bytes; none for NULL, or if memory ran out. It lasts until the next step or reset. */
COLLATO_API collato_text collato_statement_column_text(collato_statement *statement, size_t column);

/** A column in its own type. Its bytes last until the next step or reset. */
COLLATO_API collato_status
collato_statement_column_value(collato_statement *statement, size_t column, collato_value *out COLLATO_OUT,
                               collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The first `count` columns, each as collato_statement_column_value gives it. */
COLLATO_API collato_status collato_statement_row(collato_statement *statement,
                                                 collato_value *values COLLATO_OUT COLLATO_LENGTH(count), size_t count,
                                                 collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Copies the current row and steps, over and over, for at most as many whole rows as `values` holds. It stops early
 * after about a megabyte. `has_row` says whether the statement stands on a row that is still to be fetched. The bytes
 * last until the next fetch or the statement's close. After an error, `row_count` rows are still good. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_statement_fetch(collato_statement *statement, collato_value *values COLLATO_OUT COLLATO_LENGTH(capacity),
                        size_t capacity, size_t *row_count COLLATO_OUT, int32_t *has_row COLLATO_OUT,
                        collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Runs the statement to its end `row_count` times, each time with the next values as all its parameters, and leaves
 * them NULL. `changes` is the sum of the rows changed. It stops at the first error; the runs before that stand. */
COLLATO_API COLLATO_BLOCKING collato_status collato_statement_run_batch(
    collato_statement *statement, const collato_value *values COLLATO_LENGTH(value_count), size_t value_count,
    size_t row_count, int64_t *changes COLLATO_OUT, collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
