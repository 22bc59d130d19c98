/* The little that we need of libpq. It is loaded on first use, so only those who reach a server need it. */
#ifndef CORE_POSTGRES_DRIVER_H
#define CORE_POSTGRES_DRIVER_H

#include "core/base/error.h"

struct driver;

/* A result, copied to an arena. A NUL follows each cell, and NULL is no text. */
struct rows {
    size_t count;
    size_t column_count;
    collato_text *cells;
    bool *is_number; /* For each column. */
};

struct driver_query {
    const char *sql;
    const char *const *parameters;
    size_t parameter_count;
    bool is_script; /* Several statements without parameters. Otherwise the server takes only one. */
};

static inline bool driver_is_url(collato_text text)
{
    return text_starts_with(text, TEXT("postgresql://")) || text_starts_with(text, TEXT("postgres://"));
}

/* The client's encoding is UTF-8. No error holds any part of a password. */
collato_status driver_connect(const char *url, struct driver **out, collato_error **error);
void driver_close(struct driver *driver);

/* It never leaves by a jump. A lost connection is COLLATO_ERROR_IO. An error that the server placed has the SQL as its
 * source. */
collato_status driver_run(struct driver *driver, const struct driver_query *query, struct arena *arena,
                          struct rows *out, collato_error **error);

static inline const collato_text *row_at(const struct rows *rows, size_t row)
{
    return rows->cells + row * rows->column_count;
}

static inline bool is_true(collato_text cell)
{
    return cell.data && cell.data[0] == 't';
}

#endif
