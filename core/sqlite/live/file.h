/* One file's sqlite_schema, as it was at one moment. */
#ifndef CORE_SQLITE_LIVE_FILE_H
#define CORE_SQLITE_LIVE_FILE_H

#include "core/sql/mentions.h"
#include "core/sqlite/schema.h"

struct schema_entry {
    struct schema_object object;
    const struct catalog_table *table; /* Of a table or view, once it was asked for. */
    bool drifted;                      /* That table has a drifted collation. */
    bool dropped;                      /* Only `mentions` still has it. */
    struct schema_entry **indexes;     /* Of a table: those that CREATE INDEX made. */
    size_t index_count;
};

struct entry_list {
    struct schema_entry **items;
    size_t count;
};

struct schema_file {
    struct arena arena;
    collato_text name;
    struct entry_list entries;
    size_t dropped_count; /* Entries that are gone, but still take memory. */
    int64_t last_row_id;
    struct name_map tables;   /* Entries of tables and views. */
    struct name_map indexes;  /* Entries of indexes. */
    struct name_map implicit; /* Tables that have no row: sqlite_schema itself, and table-valued functions. */
    struct name_map mentions; /* For each word in our views and triggers, the entries that hold it. */
    size_t mentions_read;     /* How many entries that covers. */
    struct collation_definition *definitions;
    size_t definition_count;
    bool definitions_read;

    /* What files.c needs to tell whether all this is stale. */
    int64_t data_version;
    int64_t cookie;
    bool tentative; /* It was read inside a write transaction, so after a rollback its cookie may be used again. */
    sqlite3_stmt *cookie_query;
    struct schema_file *next_retired;
};

/* Reads the rows after the last that it has. */
collato_status file_read_rows(collato_connection *connection, struct schema_file *file, collato_error **error);

/* Takes out the entries whose rows are gone. `*followed` is false if that is not all that happened, or if the file is
 * better read anew; it must be then. */
collato_status file_follow_drop(collato_connection *connection, struct schema_file *file, bool *followed,
                                collato_error **error);

/* The entries of our views and triggers whose SQL holds this name, or NULL. */
collato_status file_find_mentions(struct schema_file *file, collato_text name, const struct mentioners **out,
                                  collato_error **error);

#endif
