/* Catalogs: the tables, indexes and collations of a database or of an ORM's model, as plain data.
 *
 * One struct describes each kind of object, both to read it and to add it. Set `size` in a struct that you pass;
 * fields marked "Read only" are then ignored. Collations have the names that users write. What a catalog returns lasts
 * until it is next changed or freed. */
#ifndef COLLATO_CATALOG_H
#define COLLATO_CATALOG_H

#include <collato/connection.h>

COLLATO_BEGIN_DECLARATIONS

/** A catalog, which owns all its data. Threads may share one that none of them changes. */
typedef struct collato_catalog collato_catalog;

/** The kind of database that SQL is written for. */
typedef enum collato_dialect {
    COLLATO_DIALECT_SQLITE = 0, /**< SQLite through Collato's front end. */
    COLLATO_DIALECT_POSTGRESQL = 1
} collato_dialect;

/** Facts about a whole database. */
typedef enum collato_catalog_flags {
    COLLATO_CATALOG_UTF16 = 1,      /**< An SQLite file that stores text as UTF-16. */
    COLLATO_CATALOG_HAS_HELPERS = 2 /**< A server that has Collato's helper functions. */
} collato_catalog_flags;

/** A database as a whole. */
typedef struct collato_catalog_info {
    size_t size;
    collato_dialect dialect;
    uint32_t flags;         /**< Any of collato_catalog_flags. */
    int32_t server_version; /**< PostgreSQL's, as in 150004, or 0. */
} collato_catalog_info;

/** What sort of table. */
typedef enum collato_table_kind {
    COLLATO_TABLE_ORDINARY = 0,
    COLLATO_TABLE_VIEW = 1,
    COLLATO_TABLE_VIRTUAL = 2
} collato_table_kind;

/** Facts about a table. */
typedef enum collato_table_flags {
    COLLATO_TABLE_WITHOUT_ROWID = 1,
    COLLATO_TABLE_STRICT = 2
} collato_table_flags;

/** A table or a view. */
typedef struct collato_table_info {
    size_t size;
    collato_text schema; /**< None stands for the database's default schema. */
    collato_text name;
    collato_table_kind kind;
    uint32_t flags;           /**< Any of collato_table_flags. */
    collato_text sql;         /**< Its CREATE statement as its author wrote it, or none. */
    size_t column_count;      /**< Read only. */
    size_t index_count;       /**< Read only. Keys and unique constraints count. */
    size_t foreign_key_count; /**< Read only. */
} collato_table_info;

/** Where a column or a term of an index got its collation. */
typedef enum collato_provenance {
    COLLATO_PROVENANCE_DEFAULT = 0,  /**< Nothing names one, so it is the database's. */
    COLLATO_PROVENANCE_DECLARED = 1, /**< Its own COLLATE clause. */
    COLLATO_PROVENANCE_INHERITED = 2 /**< A term's column or expression, or a view's query. */
} collato_provenance;

/** Facts about a column. */
typedef enum collato_column_flags {
    COLLATO_COLUMN_NOT_NULL = 1,
    COLLATO_COLUMN_GENERATED = 2,
    COLLATO_COLUMN_HIDDEN = 4, /**< A virtual table's column that * leaves out. */
    COLLATO_COLUMN_ROWID = 8   /**< The INTEGER PRIMARY KEY, a key that has no index. */
} collato_column_flags;

/** A column. */
typedef struct collato_column_info {
    size_t size;
    collato_text name;
    collato_text type;             /**< As declared. */
    collato_text collation;        /**< To add a column with the database's default, none. */
    uint32_t flags;                /**< Any of collato_column_flags. */
    collato_provenance provenance; /**< Read only. */
    size_t position;               /**< Read only. From 0. */
} collato_column_info;

/** How an index in a database stores its terms. */
typedef enum collato_index_kind {
    COLLATO_KIND_BTREE = 0,
    COLLATO_KIND_HASH = 1,
    COLLATO_KIND_SORTKEY = 2
} collato_index_kind;

/** Why an index exists. */
typedef enum collato_index_role {
    COLLATO_ROLE_INDEX = 0, /**< CREATE INDEX. */
    COLLATO_ROLE_UNIQUE_INDEX = 1,
    COLLATO_ROLE_UNIQUE_CONSTRAINT = 2,
    COLLATO_ROLE_PRIMARY_KEY = 3
} collato_index_role;

/** An index, a unique constraint or a primary key. */
typedef struct collato_index_info {
    size_t size;
    collato_text name;
    collato_index_kind kind;
    collato_index_role role;
    collato_text condition; /**< The WHERE clause of a partial index, or none. */
    size_t term_count;      /**< Read only. */
} collato_index_info;

/** Facts about a term of an index. */
typedef enum collato_term_flags {
    COLLATO_TERM_DESCENDING = 1
} collato_term_flags;

/** A column or an expression of an index. */
typedef struct collato_term_info {
    size_t size;
    collato_text column;           /**< None for an expression. */
    collato_text expression;       /**< None for a column. */
    collato_text collation;        /**< To add a term that inherits, none. */
    uint32_t flags;                /**< Any of collato_term_flags. */
    collato_provenance provenance; /**< Read only. */
} collato_term_info;

/** A foreign key. */
typedef struct collato_foreign_key_info {
    size_t size;
    collato_text parent_schema; /**< None for the child's own. */
    collato_text parent;
    size_t reference_count; /**< Read only. */
} collato_foreign_key_info;

/** One column of a foreign key. */
typedef struct collato_reference_info {
    size_t size;
    collato_text column;
    collato_text parent_column; /**< None, in all of a key's references, for the parent's primary key. */
} collato_reference_info;

/** A trigger. */
typedef struct collato_trigger_info {
    size_t size;
    collato_text schema;
    collato_text name;
    collato_text table;
    collato_text sql; /**< Its CREATE statement as its author wrote it. */
} collato_trigger_info;

/** Who implements a collation. */
typedef enum collato_provider {
    COLLATO_PROVIDER_COLLATO = 0,     /**< Collato, as for one that CREATE COLLATION defined. */
    COLLATO_PROVIDER_APPLICATION = 1, /**< The application, on its connection. */
    COLLATO_PROVIDER_ICU = 2,         /**< A server's ICU. */
    COLLATO_PROVIDER_LIBC = 3,        /**< A server's C library. */
    COLLATO_PROVIDER_BUILTIN = 4,     /**< The server itself. */
    COLLATO_PROVIDER_CITEXT = 5       /**< The citext type, which compares lower() of its text. */
} collato_provider;

/** Facts about a collation. */
typedef enum collato_collation_flags {
    COLLATO_COLLATION_NONDETERMINISTIC = 1 /**< On a server: different bytes may be equal. */
} collato_collation_flags;

/** A collation that the database defines: a user's own, an application's or a server's. */
typedef struct collato_collation_info {
    size_t size;
    collato_text name;
    collato_provider provider;
    uint32_t flags; /**< Any of collato_collation_flags. */
    collato_text locale;
    collato_text rules;
    collato_text server_name;      /**< Its name on a server, without quotes or schema. */
    collato_text recorded_version; /**< The version that a server recorded for it, or none. */
    collato_text actual_version;   /**< The version that the server's library has now, or none. */
} collato_collation_info;

/** Makes an empty catalog. Without `info` it is SQLite's. */
COLLATO_API collato_status collato_catalog_create(const collato_catalog_info *info COLLATO_NULLABLE,
                                                  collato_catalog **out COLLATO_OUT COLLATO_OWNED,
                                                  collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Releases a catalog. */
COLLATO_API void collato_catalog_free(collato_catalog *catalog COLLATO_RELEASED COLLATO_NULLABLE);

/** Defines a collation, which must come before its first use. Collato's own names need no definition. */
COLLATO_API collato_status
collato_catalog_add_collation(collato_catalog *catalog, const collato_collation_info *collation,
                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a table or a view. */
COLLATO_API collato_status collato_catalog_add_table(collato_catalog *catalog, const collato_table_info *table,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a column to the table that was added last. */
COLLATO_API collato_status collato_catalog_add_column(collato_catalog *catalog, const collato_column_info *column,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds an index or a key to the table that was added last. */
COLLATO_API collato_status collato_catalog_add_index(collato_catalog *catalog, const collato_index_info *index,
                                                     collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a term to the last table's last index. */
COLLATO_API collato_status collato_catalog_add_term(collato_catalog *catalog, const collato_term_info *term,
                                                    collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a foreign key to the table that was added last. Its parent may come later. */
COLLATO_API collato_status
collato_catalog_add_foreign_key(collato_catalog *catalog, const collato_foreign_key_info *foreign_key,
                                collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a column to the last table's last foreign key. */
COLLATO_API collato_status
collato_catalog_add_reference(collato_catalog *catalog, const collato_reference_info *reference,
                              collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Adds a trigger. */
COLLATO_API collato_status
collato_catalog_add_trigger(collato_catalog *catalog, const collato_trigger_info *trigger,
                            collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** The database as a whole. */
COLLATO_API const collato_catalog_info *collato_catalog_describe(const collato_catalog *catalog);

/** The number of tables and views. */
COLLATO_API size_t collato_catalog_table_count(const collato_catalog *catalog);

/** The table or view at a position, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_table_info *collato_catalog_table_at(const collato_catalog *catalog,
                                                                                size_t table);

/** A table's column, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_column_info *collato_catalog_column_at(const collato_catalog *catalog,
                                                                                  size_t table, size_t column);

/** A table's index or key, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_index_info *collato_catalog_index_at(const collato_catalog *catalog,
                                                                                size_t table, size_t index);

/** A term of a table's index, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_term_info *collato_catalog_term_at(const collato_catalog *catalog,
                                                                              size_t table, size_t index, size_t term);

/** A table's foreign key, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_foreign_key_info *
collato_catalog_foreign_key_at(const collato_catalog *catalog, size_t table, size_t foreign_key);

/** A column of a table's foreign key, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_reference_info *
collato_catalog_reference_at(const collato_catalog *catalog, size_t table, size_t foreign_key, size_t reference);

/** The trigger at a position, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_trigger_info *collato_catalog_trigger_at(const collato_catalog *catalog,
                                                                                    size_t trigger);

/** The defined collation at a position, or NULL past the end. */
COLLATO_API COLLATO_NULLABLE const collato_collation_info *collato_catalog_collation_at(const collato_catalog *catalog,
                                                                                        size_t collation);

/** Finds the position of a table or view. With an empty schema it is the first of that name. */
COLLATO_API collato_status collato_catalog_find_table(const collato_catalog *catalog,
                                                      const char *schema COLLATO_LENGTH(schema_len), size_t schema_len,
                                                      const char *name COLLATO_LENGTH(name_len), size_t name_len,
                                                      size_t *table COLLATO_OUT,
                                                      collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Finds a column by a path, TABLE.COLUMN or SCHEMA.TABLE.COLUMN, whose names may be quoted as in SQL. */
COLLATO_API collato_status
collato_catalog_find_column(const collato_catalog *catalog, const char *path COLLATO_LENGTH(path_len), size_t path_len,
                            size_t *table COLLATO_OUT, size_t *column COLLATO_OUT,
                            collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Reports as model-mismatch each table, column, key and index of `model` that `live` lacks or has under another
 * collation or kind. What only `live` has is no mismatch. Each fix is SQL for the live database. */
COLLATO_API collato_status collato_catalog_compare(const collato_catalog *model, const collato_catalog *live,
                                                   collato_diagnostics **out COLLATO_OUT COLLATO_OWNED,
                                                   collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

/** Copies the schema of every database of a connection, without SQLite's and Collato's own tables. */
COLLATO_API COLLATO_BLOCKING collato_status
collato_connection_catalog(collato_connection *connection, collato_catalog **out COLLATO_OUT COLLATO_OWNED,
                           collato_error **error COLLATO_OUT COLLATO_OWNED COLLATO_NULLABLE);

COLLATO_END_DECLARATIONS

#endif
