/* The live catalog: the rows of each file's sqlite_schema, from which `connection->source` reads tables on demand.
 * What it gives out lasts until the outermost connection_leave. */
#ifndef CORE_SQLITE_SCHEMA_H
#define CORE_SQLITE_SCHEMA_H

#include "core/sqlite/connection.h"

enum object_kind {
    OBJECT_TABLE, /* A virtual one too. */
    OBJECT_VIEW,
    OBJECT_INDEX,
    OBJECT_TRIGGER
};

/* "table", "view", "index" or "trigger". */
const char *object_kind_name(enum object_kind kind);

/* A row of sqlite_schema. A NUL follows each text. */
struct schema_object {
    enum object_kind kind;
    collato_text schema;
    collato_text name;
    collato_text table;
    collato_text sql; /* No text for the index of a constraint. */
    int64_t row_id;
    bool internal; /* SQLite's own table, or ours. */
};

/* Such as "view sales". */
collato_text object_describe(struct arena *arena, const struct schema_object *object);

enum freshness {
    FRESH_AS_SQLITE, /* As far as this handle has noticed. It takes no lock unless something happened. */
    FRESH_AS_FILES
};

/* Forgets what is stale. If there was any, `connection->generation` grows. */
collato_status schema_refresh(collato_connection *connection, enum freshness freshness, collato_error **error);

/* Forgets everything, for a change that the schema cookies don't show. */
void schema_forget(collato_connection *connection);

/* Lists the objects of one file, or of all if `schema` is no text: main, temp, then the attached ones, each in the
 * order of its rows. The list lives in the arena. Refresh first. */
collato_status schema_objects(collato_connection *connection, collato_text schema, struct arena *arena,
                              const struct schema_object ***objects, size_t *count, collato_error **error);

/* What CREATE COLLATION keeps in a file. */
struct collation_definition {
    collato_text schema;
    collato_text name;
    collato_text locale;
    collato_text rules;
};

/* Lists users' own collations in the same way. */
collato_status schema_definitions(collato_connection *connection, collato_text schema, struct arena *arena,
                                  struct collation_definition **definitions, size_t *count, collato_error **error);

#endif
