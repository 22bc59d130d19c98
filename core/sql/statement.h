/* The syntax tree of statements. tree.h has its conventions. */
#ifndef CORE_SQL_STATEMENT_H
#define CORE_SQL_STATEMENT_H

#include "core/sql/tree.h"

struct assignment {
    struct name_list columns;
    struct expression *value;
};

struct assignment_list {
    struct assignment *items;
    size_t count;
};

struct upsert {
    struct ordering_list target;
    struct expression *target_where;
    struct assignment_list assignments;
    struct expression *where;
};

/* INSERT, UPDATE or DELETE. */
struct change {
    struct with with;
    struct source target;
    struct name_list columns;
    struct select *select; /* What INSERT inserts, VALUES too. */
    struct upsert *upserts;
    size_t upsert_count;
    struct assignment_list assignments;
    struct source_list from;
    struct expression *where;
    struct result_list returning;
    struct tail tail;
};

enum constraint_kind {
    CONSTRAINT_PRIMARY_KEY,
    CONSTRAINT_UNIQUE,
    CONSTRAINT_NOT_NULL,
    CONSTRAINT_CHECK,
    CONSTRAINT_DEFAULT,
    CONSTRAINT_COLLATE,
    CONSTRAINT_FOREIGN_KEY,
    CONSTRAINT_GENERATED,
    CONSTRAINT_OTHER /* NULL, DEFERRABLE, and a name alone. */
};

struct constraint {
    enum constraint_kind kind;
    struct name name;
    collato_span span;
    /* Of CHECK, DEFAULT and AS. A bare name after DEFAULT is a string literal. The span is without the parentheses
     * of the syntax, which `body_span` has; that is empty for a DEFAULT without them. */
    struct expression *expression;
    collato_span body_span;
    bool stored; /* A STORED generated column. */
    struct collate_clause collate;
    struct ordering_list terms; /* Of a table's PRIMARY KEY or UNIQUE. */
    bool descending;            /* A column's PRIMARY KEY DESC. */
    bool autoincrement;
    collato_span auto_span;     /* The word AUTO, our short form of AUTOINCREMENT. */
    collato_span conflict_span; /* ON CONFLICT and its action. */
    struct name_list columns;   /* Of a table's FOREIGN KEY. */
    struct name parent;
    struct name_list parent_columns;
};

struct constraint_list {
    struct constraint *items;
    size_t count;
};

struct column_definition {
    struct name name;
    collato_span type_span; /* Empty, at the end of the name, if it has no type. */
    struct constraint_list constraints;
    collato_span span;
};

struct create_table {
    struct column_definition *columns;
    size_t column_count;
    struct constraint_list constraints;
    bool without_rowid;
    bool strict;
    struct select *select;
};

enum index_method {
    INDEX_METHOD_DEFAULT, /* Also USING BTREE. */
    INDEX_METHOD_HASH,
    INDEX_METHOD_SORTKEY
};

struct create_index {
    struct name table;
    bool unique;
    enum index_method method;
    collato_span method_span; /* USING and its word. */
    struct ordering_list terms;
    struct expression *where;
};

struct create_view {
    struct name_list columns;
    struct select *select;
};

struct create_trigger {
    struct qualified_name table;
    struct expression *when;
    struct statement **steps;
    size_t step_count;
};

struct create_collation {
    collato_text locale;
    collato_text rules;
};

struct alter_table {
    struct name column;                    /* What RENAME, DROP or ALTER COLUMN names. */
    struct name new_name;                  /* Of RENAME. */
    struct column_definition *definitions; /* One for ADD. MODIFY may have several, with commas between. */
    size_t definition_count;
    struct constraint *constraint; /* The CHECK that ADD gives the table. */
};

enum statement_kind {
    STATEMENT_EMPTY, /* Nothing but white space, comments or a semicolon. */
    STATEMENT_SELECT,
    STATEMENT_INSERT,
    STATEMENT_UPDATE,
    STATEMENT_DELETE,
    STATEMENT_CREATE_TABLE,
    STATEMENT_CREATE_VIRTUAL_TABLE,
    STATEMENT_CREATE_INDEX,
    STATEMENT_CREATE_VIEW,
    STATEMENT_CREATE_TRIGGER,
    STATEMENT_CREATE_COLLATION,
    STATEMENT_DROP_TABLE,
    STATEMENT_DROP_INDEX,
    STATEMENT_DROP_VIEW,
    STATEMENT_DROP_TRIGGER,
    STATEMENT_DROP_COLLATION,
    STATEMENT_RENAME_TABLE,
    STATEMENT_RENAME_COLUMN,
    STATEMENT_ADD_COLUMN,
    STATEMENT_DROP_COLUMN,
    STATEMENT_MODIFY_COLUMN,
    STATEMENT_BEGIN,
    STATEMENT_COMMIT,
    STATEMENT_ROLLBACK, /* Also ROLLBACK TO. */
    STATEMENT_SAVEPOINT,
    STATEMENT_RELEASE,
    STATEMENT_ATTACH,
    STATEMENT_DETACH,
    STATEMENT_PRAGMA,
    STATEMENT_VACUUM,
    STATEMENT_ANALYZE,
    STATEMENT_REINDEX,
    STATEMENT_ALTER_CONSTRAINT /* ALTER TABLE with ADD CHECK, DROP CONSTRAINT, or SET or DROP NOT NULL. */
};

enum explain_kind {
    EXPLAIN_NONE,
    EXPLAIN_PROGRAM,
    EXPLAIN_PLAN
};

struct statement {
    enum statement_kind kind;
    enum explain_kind explain;
    collato_span span; /* From the first token, EXPLAIN included, through the last; without the semicolon. */
    size_t end;        /* Where the next statement starts. */
    /* What CREATE, DROP, ALTER, PRAGMA, ANALYZE or REINDEX names. */
    struct qualified_name object;
    bool temporary;
    bool conditional; /* IF EXISTS or IF NOT EXISTS. */
    /* By number, from 1: each parameter's name with its prefix, or no text for a bare question mark or a gap. */
    collato_text *parameter_names;
    size_t parameter_count;
    union {
        struct select *select;
        struct change *change;
        struct create_table *table;
        struct create_index *index;
        struct create_view *view;
        struct create_trigger *trigger;
        struct create_collation *collation;
        struct alter_table *alter;
        struct expression_list arguments; /* Of ATTACH, DETACH and VACUUM INTO. */
    };
};

#endif
