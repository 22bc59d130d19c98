/* The form in which a server compares a column under one of our collations, and the index that holds that form. */
#ifndef CORE_TRANSLATE_POSTGRESQL_INDEX_H
#define CORE_TRANSLATE_POSTGRESQL_INDEX_H

#include "core/translate/postgresql/collations.h"

#include <collato/postgres.h>

/* helper(column) COLLATE name */
struct server_form {
    const char *helper; /* NULL for the column itself. */
    struct server_name collation;
};

struct server_form server_form_of(const collato_collation *collation, bool for_order);
/* Whether a term of an index is a column in this form. */
bool server_form_matches(const struct server_form *form, const struct catalog_table *table, size_t column,
                         const struct catalog_term *term);
/* These add CREATE INDEX, and don't read the target's `collation`. A name that they make ends with the suffix. */
void server_add_index_in_form(struct buffer *out, const collato_postgres_target *target, const struct server_form *form,
                              collato_text suffix);
void server_add_index(struct buffer *out, const collato_postgres_target *target, const collato_collation *collation);

#endif
