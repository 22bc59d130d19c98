/* What a statement's names refer to, which collation each expression has, and where text is compared.
 *
 * SQLite derives collations too, but loses them in nearly every expression. This one pass follows the design's rules
 * instead, and notes SQLite's choice beside ours. All results live in the statement's arena. */
#ifndef CORE_ANALYSIS_ANALYSIS_H
#define CORE_ANALYSIS_ANALYSIS_H

#include "core/analysis/functions.h"
#include "core/base/error.h"
#include "core/catalog/source.h"
#include "core/sql/statement.h"

enum strength {
    STRENGTH_COERCIBLE,
    STRENGTH_IMPLICIT,
    STRENGTH_EXPLICIT
};

/* Where a collation came from: a column or, with no `column`, a COLLATE clause. */
struct origin {
    const struct catalog_collation *collation;
    collato_text schema;
    collato_text table;
    collato_text column;
    collato_span span; /* Empty if it lies in a view. */
};

struct derivation {
    const struct catalog_collation *collation; /* BINARY where it is coercible. */
    enum strength strength;
    const struct origin *origin; /* NULL where it is coercible. */
    const struct origin *rival;  /* Another collation of the same strength that lost. */
};

/* What plain SQLite derives. An expression may have no collation there. */
struct native_derivation {
    const struct catalog_collation *collation;
    bool explicit;
};

/* The table column that a value is, through any COLLATE, subquery or view. All zeros if it is computed. */
struct lineage {
    const struct catalog_table *table;
    size_t column;
    const struct relation *relation; /* The mention of that table; it may lie in a view. */
};

struct value {
    struct derivation derivation;
    struct native_derivation native;
    struct lineage lineage;
    enum affinity affinity;
    bool affinity_varies; /* SQLite's versions disagree on it. */
};

/* A column of a table, view or query. */
struct field {
    collato_text name;
    struct value value;
    struct expression *expression; /* What gives it in the query's first arm. NULL for * and for tables. */
    bool hidden;
    bool repeatable; /* Reading it twice gives the same value, and costs little. */
    /* SQLite may not see `value`'s collation on it, even after lowering. */
    bool unreliable;
    /* The collation that USING needs it to have, since SQLite always takes the left side's. */
    const struct catalog_collation *joined_under;
};

struct field_list {
    struct field *items;
    size_t count;
};

/* An item of FROM. */
struct relation {
    collato_text name; /* Its alias, if it has one. */
    collato_text group_name;
    const struct source *source;
    const struct catalog_table *table;
    struct field_list fields; /* Empty for a table, whose fields are made when they are named. */
    bool qualified_only;      /* NEW, OLD and EXCLUDED. */
    bool unreliable;          /* Said of all its fields. */
    bool recollated;          /* A field has `joined_under`. */
};

struct expression_binding {
    struct value value;
    const struct field *field;       /* What a name refers to. NULL if it is unknown. */
    bool alias;                      /* The name or number stands for a result column, which is `field`. */
    bool correlated;                 /* It holds a name from an outer query; subqueries are not searched. */
    const struct function *function; /* For a call. */
    bool under_or;                   /* It is an operand of OR. */
    /* Notes of the back end. */
    const struct catalog_collation *forced;
    uint8_t holds_collate;
    bool rewritten;
    bool numbered;
};

enum select_role {
    ROLE_RESULT,    /* The statement's own rows. */
    ROLE_INSERTED,  /* Rows whose names and collations nobody sees. */
    ROLE_TABLE,     /* In FROM, a common table, a view or CREATE TABLE AS. */
    ROLE_EXPRESSION /* After IN or EXISTS, or as a value. */
};

struct arm_binding {
    struct field_list fields; /* The query's own list if there is one arm. */
    bool reads_query;         /* It is not recursive, and its FROM holds a subquery, common table or view. */
};

struct select_binding {
    enum select_role role;
    bool compares;   /* It is compound, and orders its rows or removes duplicates. */
    bool repeatable; /* It gives the same rows when it is run twice, and has no query in an expression. */
    bool repeatable_but_for_distinct;
    size_t first_parameter; /* Its run of the analysis's parameters. */
    size_t end_parameter;
    struct field_list fields; /* Merged over all arms. */
    struct arm_binding *arms;
};

enum clause {
    CLAUSE_OTHER,
    CLAUSE_WHERE,
    CLAUSE_ON,
    CLAUSE_GROUP_BY,
    CLAUSE_ORDER_BY
};

/* Beside each kind, what `left` and `right` are. */
enum use_kind {
    USE_COMPARISON,  /* The operands; for row values, one pair of elements. A subquery's side is NULL. */
    USE_BETWEEN,     /* The value and one bound. */
    USE_CASE,        /* The base and one WHEN. */
    USE_IN_LIST,     /* The value. */
    USE_IN_SELECT,   /* The value, or one element of it. */
    USE_JOIN_COLUMN, /* Of USING or NATURAL: neither. */
    USE_LIKE,        /* The text and the pattern. */
    USE_SEARCH,      /* A host's search: the text and the part. */
    USE_FUNCTION,    /* min, max, nullif or an aggregate's DISTINCT: the first argument. */
    USE_TERM,        /* A term of ORDER BY, GROUP BY or PARTITION BY. */
    USE_DISTINCT,    /* A result column; NULL for one of *. */
    USE_SET,         /* The first arm's column of a compound query that compares it; NULL for one of *. */
    USE_KEY          /* A term of an index. */
};

/* One place where text is compared. */
struct use {
    enum use_kind kind;
    enum clause clause;
    collato_span span;
    struct derivation derivation;
    const struct catalog_collation *native; /* Plain SQLite's choice. */
    struct expression *expression;          /* The whole comparison or call, if there is one. */
    struct expression *left;
    struct expression *right;
    const struct value *left_value;
    const struct value *right_value; /* NULL if there is no one right side. */
    size_t element;                  /* The position in a row value or among the result columns. */
    bool in_row;                     /* It compares one element of row values. */
    bool filters;                    /* Only AND and OR lie between it and its WHERE or ON. */
    bool legacy;                     /* Plain SQLite wrote it, so `derivation` has SQLite's choice. */
    struct select *select;           /* The query that it is directly in, if any. */
    struct arm *arm;
    struct field_list columns; /* For USE_DISTINCT and USE_SET: all result columns. */
    /* For USE_JOIN_COLUMN. */
    const struct relation *left_relation;
    const struct relation *right_relation;
    collato_text column;
};

/* A COLLATE clause. */
struct naming_use {
    const struct collate_clause *clause;
    const struct catalog_collation *collation;
    struct expression *expression; /* NULL for a column's. */
    bool is_stored_form;           /* Its stored name stands in the file for good, with no way back needed. */
};

/* A conflict target, and the unique index that it names. */
struct conflict_target {
    const struct upsert *upsert;
    const struct catalog_index *index;
    const struct catalog_term **terms; /* One for each term of the target. */
};

struct unknown_name {
    collato_text name;
    collato_span span;
    const struct scope *scope; /* NULL for a table. */
};

/* A result column that SQLite names after its text, since it has no alias. */
struct named_result {
    const struct result_column *result;
    collato_text name;
    bool nested;
};

/* Every list has inner parts of the statement before the parts around them. Views that it reads add nothing. */
struct analysis {
    struct arena *arena;
    const struct catalog_source *catalog;
    collato_text source;
    const struct statement *statement;
    bool collated; /* Some collation other than BINARY takes part. */

    struct use *uses;
    size_t use_count;
    struct naming_use *namings;
    size_t naming_count;
    struct expression **calls; /* Of functions with FUNCTION_CASING or FUNCTION_NAMES_COLLATION. */
    size_t call_count;
    struct expression **null_tests; /* The filters `x IS NULL` and `x ISNULL`. */
    size_t null_test_count;
    struct expression **parameters;
    size_t parameter_count;
    struct select **selects;
    size_t select_count;
    struct relation **recollated;
    size_t recollated_count;
    struct named_result *results;
    size_t result_count;
    struct conflict_target *targets;
    size_t target_count;
    struct unknown_name *unknown;
    size_t unknown_count;
};

struct analysis_options {
    /* The statement is a row of this file's sqlite_schema, with its edits undone and its OURS_MARKs kept. */
    collato_text stored_in;
};

/* Binds every expression of the statement. Unknown tables and columns are only noted, and count as coercible. */
collato_status analyse_statement(struct arena *arena, collato_text source, struct statement *statement,
                                 const struct catalog_source *catalog, const struct analysis_options *options,
                                 struct analysis **out, collato_error **error);

/* The valid name nearest to an unknown one, or no text. */
collato_text analysis_suggest(const struct analysis *analysis, const struct unknown_name *unknown);

#endif
