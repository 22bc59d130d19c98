/* Tables, columns, indexes and their collations, as plain data. Whoever made them owns them. */
#ifndef CORE_CATALOG_CATALOG_H
#define CORE_CATALOG_CATALOG_H

#include "core/collation/collation.h"

#define NO_COLUMN SIZE_MAX

/* A collation as a schema or a statement names it. */
struct catalog_collation {
    collato_text name;              /* As users write it. */
    collato_text stored;            /* As SQLite knows it; for a drifted one, as the file has it. */
    const collato_collation *rules; /* This machine's. NULL for an application's own, or one that can't be opened. */
    bool has_key;                   /* Keys and hashes can be made. */
    bool drifted;                   /* `stored` has another fingerprint than `rules`. */
    bool unversioned;               /* A locale that a schema names without a fingerprint. */
};

/* Whether two collations compare alike, under one name or two. */
static inline bool catalog_collations_agree(const struct catalog_collation *a, const struct catalog_collation *b)
{
    return a == b || (a->rules && b->rules ? collation_rules_id(a->rules) == collation_rules_id(b->rules)
                                           : name_equals(a->stored, b->stored));
}

enum affinity {
    AFFINITY_NONE, /* An expression's. */
    AFFINITY_BLOB,
    AFFINITY_TEXT,
    AFFINITY_NUMERIC,
    AFFINITY_INTEGER,
    AFFINITY_REAL
};

/* SQLite's affinity for a declared type. */
enum affinity affinity_of_type(collato_text type);

struct catalog_column {
    collato_text name;
    collato_text type;
    enum affinity affinity;
    const struct catalog_collation *collation; /* Never NULL. */
    bool declared;                             /* It has a COLLATE clause. */
    bool not_null;
    bool hidden; /* A virtual table's column that * leaves out. */
    bool generated;
    bool padded; /* On a server: character(n), or a domain over it. */
};

enum index_kind {
    INDEX_BTREE,
    INDEX_HASH,
    INDEX_SORTKEY
};

enum index_origin {
    INDEX_CREATED,
    INDEX_PRIMARY_KEY,
    INDEX_UNIQUE_CONSTRAINT
};

/* A term as its author wrote it, so a unique hash index has one for each column, not two. */
struct catalog_term {
    size_t column;           /* Its position in the table, or NO_COLUMN. */
    collato_text expression; /* For NO_COLUMN: the source text, without an outer COLLATE. */
    const struct catalog_collation *collation;
    bool declared; /* It names its collation instead of inheriting it. */
    bool keyed;    /* The file holds its hash or sort key. A term of such an index that needs neither is plain. */
    bool descending;
};

struct catalog_index {
    collato_text name;
    enum index_kind kind;
    enum index_origin origin;
    bool unique;
    bool ours; /* Its expressions have our meaning, not plain SQLite's. */
    struct catalog_term *terms;
    size_t term_count;
    collato_text where; /* The source text of a partial index's condition. */
};

struct catalog_foreign_key {
    collato_text parent;
    size_t *columns;
    collato_text *parent_columns; /* NULL for the parent's primary key. */
    size_t column_count;
};

enum table_kind {
    TABLE_ORDINARY,
    TABLE_VIEW,
    TABLE_VIRTUAL
};

struct catalog_table {
    collato_text schema;
    collato_text name;
    enum table_kind kind;
    collato_text sql; /* The CREATE statement as it is stored. */
    bool without_rowid;
    bool strict;
    size_t rowid_column; /* The INTEGER PRIMARY KEY, or NO_COLUMN. */
    /* A catalog_source gives a view without columns: the analysis derives them from `sql`. */
    struct catalog_column *columns;
    size_t column_count;
    struct catalog_index *indexes;
    size_t index_count;
    struct catalog_foreign_key *foreign_keys;
    size_t foreign_key_count;
};

#endif
